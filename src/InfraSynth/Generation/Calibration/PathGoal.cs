using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using InfraSynth.Measures;

namespace InfraSynth.Generation.Calibration;

/// <summary>
/// The energy of missing a profile's figures for whole paths. They are found afresh for each move, from many sources at
/// once: hops with a bit per source, and lengths with a SIMD lane per source.
/// </summary>
internal sealed class PathGoal
{
    private const int HopSources = 64, LengthSources = 32;
    private const int AlwaysUpTo = 200, NeverAbove = 2500;

    // A visit that carries lengths costs as much as this many that carry hops.
    private const int SweepCost = 4;
    private const double HopWeight = 20, DiameterWeight = 4, DetourWeight = 30, BridgeWeight = 15;

    private readonly Draft draft;
    private readonly BridgeCounter bridges;
    private readonly double? meanHops, diameter, efficiency, detour, bridgeShare;
    private readonly Lanes[] lengths, startLengths, inverseStraight;
    private readonly ulong[] startReach;
    private ulong[] reach, nextReach;

    private PathGoal(Draft draft, NetworkProfile profile, double? growth)
    {
        (this.draft, bridges) = (draft, new BridgeCounter(draft));

        // On a plane, hops grow with the root of the number of nodes.
        (meanHops, diameter, efficiency) = (profile.MeanHops * growth, profile.HopDiameter * growth, profile.GlobalEfficiency / growth);
        (detour, bridgeShare) = (profile.DetourRatio, profile.BridgeShare);
        int count = draft.NodeCount;
        (startReach, reach, nextReach) = (new ulong[count], new ulong[count], new ulong[count]);
        foreach ((int bit, int source) in Spread(HopSources).Index())
            startReach[source] = 1UL << bit;

        int[] sources = Spread(LengthSources);
        lengths = new Lanes[count];
        startLengths = Table((node, source) => node == source ? 0 : float.MaxValue);
        inverseStraight = Table((node, source) => node == source || source < 0 ? 0 : 1 / (Length(node, source) * sources.Length * (count - 1)));

        int[] Spread(int most) => [.. Enumerable.Range(0, Math.Min(most, count)).Select(i => (int)((i + 0.5) * count / Math.Min(most, count)))];

        Lanes[] Table(Func<int, int, float> value) => [.. Enumerable.Range(0, count).Select(node =>
            Lanes.From([.. Enumerable.Range(0, LengthSources).Select(lane => value(node, lane < sources.Length ? sources[lane] : -1))]))];
    }

    /// <summary>The work done so far, in visits to a node.</summary>
    public long Visits { get; private set; }

    /// <summary>The goal, or null if the profile states no path figure for a network of this size.</summary>
    public static PathGoal? For(NetworkProfile profile, Draft draft)
    {
        double ratio = (double)draft.NodeCount / (profile.Nodes ?? draft.NodeCount);
        bool similar = ratio is >= 0.5 and <= 2;
        bool stated = (profile.DetourRatio ?? profile.BridgeShare) is not null || (similar && (profile.MeanHops ?? profile.HopDiameter ?? profile.GlobalEfficiency) is not null);
        return stated && draft.NodeCount <= (similar ? NeverAbove : AlwaysUpTo) ? new PathGoal(draft, profile, similar ? Math.Sqrt(ratio) : null) : null;
    }

    /// <summary>The energy of the hop figures and the bridges. The draft must be connected.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double HopEnergy()
    {
        double pairs = 0, sum = 0, inverseSum = 0;
        int hops = 0;
        startReach.CopyTo(reach, 0);
        for (int found = Widen(); found > 0; found = Widen())
        {
            hops++;
            (pairs, sum, inverseSum) = (pairs + found, sum + (double)found * hops, inverseSum + (double)found / hops);
        }

        return HopWeight * (Loss(sum / pairs / meanHops - 1) + Loss(inverseSum / pairs / efficiency - 1)) + DiameterWeight * Loss(hops / diameter - 1)
            + BridgeWeight * Loss((double)bridges.Count() / draft.LinkCount - bridgeShare);
    }

    /// <summary>The energy of the detour ratio, by Bellman–Ford sweeps that run to and fro across the plane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double DetourEnergy()
    {
        if (detour is null)
            return 0;
        startLengths.CopyTo(lengths, 0);
        for (bool forward = true; Sweep(forward);)
            forward = !forward;
        Vector256<float> sum = default;
        for (int node = 0; node < lengths.Length; node++)
            sum += lengths[node].Dot(inverseStraight[node]);
        return DetourWeight * Loss(((double)sum[0] + sum[1] + sum[2] + sum[3] + sum[4] + sum[5] + sum[6] + sum[7]) / detour - 1);
    }

    /// <summary>Huber's loss with its knee at 15%. It is 0 for a figure that is not stated.</summary>
    private static double Loss(double? error)
    {
        double size = Math.Abs(error ?? 0), near = Math.Min(size, 0.15);
        return near * (2 * size - near);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Length(int a, int b) => MathF.Max(1, MathF.Sqrt((float)draft.Layout.Positions[a].SquaredDistanceTo(draft.Layout.Positions[b])));

    /// <summary>Lets every source reach one hop further, and counts the new pairs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Widen()
    {
        (ulong[] before, ulong[] after) = (reach, nextReach);
        int found = 0;
        Visits += before.Length;
        for (int node = 0; node < before.Length; node++)
        {
            ulong sources = before[node];
            foreach (int neighbour in draft.Neighbours(node))
                sources |= before[neighbour];
            found += BitOperations.PopCount(sources ^ before[node]);
            after[node] = sources;
        }

        (reach, nextReach) = (after, before);
        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Sweep(bool forward)
    {
        bool changed = false;
        Visits += SweepCost * lengths.Length;
        for (int i = 0; i < lengths.Length; i++)
        {
            int node = forward ? i : lengths.Length - 1 - i;
            Lanes best = lengths[node];
            foreach (int neighbour in draft.Neighbours(node))
                best = best.OrVia(lengths[neighbour], Vector256.Create(Length(node, neighbour)));
            changed |= best.Differs(lengths[node]);
            lengths[node] = best;
        }

        return changed;
    }

    /// <summary>A value for each of 32 sources.</summary>
    private readonly record struct Lanes(Vector256<float> A, Vector256<float> B, Vector256<float> C, Vector256<float> D)
    {
        public static Lanes From(float[] values) => new(Vector256.Create(values, 0), Vector256.Create(values, 8), Vector256.Create(values, 16), Vector256.Create(values, 24));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Lanes OrVia(in Lanes other, Vector256<float> step) =>
            new(Vector256.MinNative(A, other.A + step), Vector256.MinNative(B, other.B + step), Vector256.MinNative(C, other.C + step), Vector256.MinNative(D, other.D + step));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Differs(in Lanes other) => ((A ^ other.A) | (B ^ other.B) | (C ^ other.C) | (D ^ other.D)).AsInt32() != Vector256<int>.Zero;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<float> Dot(in Lanes other) => A * other.A + B * other.B + C * other.C + D * other.D;
    }
}
