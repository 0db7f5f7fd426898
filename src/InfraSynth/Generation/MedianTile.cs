using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using InfraSynth.Geography;
using InfraSynth.Numerics;
using InfraSynth.Spatial;

namespace InfraSynth.Generation;

/// <summary>
/// Anneals a few sites against their clients. Sites take turns. Each client's distance to the nearest of the other
/// sites is kept up to date, so a move costs one SIMD pass over the clients, whatever the number of sites.
/// </summary>
/// <remarks>Vectors are always 8 wide, so sums come out the same on every processor.</remarks>
internal sealed class MedianTile : IDisposable
{
    // Rows of the table, each with a value per client. Row Later + s is the squared distance to the nearest of the sites from s on.
    private const int X = 0, Y = 1, Weight = 2, Earlier = 3, Others = 4, Later = 5;

    // Sites on a square grid are this many mean client distances apart.
    private const double SpacingPerDistance = 2.6;

    private readonly PlanePoint[] sites;
    private readonly int[] members;
    private readonly PopulationCell[] clients;
    private readonly List<int> served;
    private readonly BuildableLand land;
    private readonly PlanePoint origin;
    private readonly float[] table;
    private readonly int width;

    public MedianTile(PlanePoint[] sites, int[] members, PopulationCell[] clients, List<int> served, BuildableLand land)
    {
        (this.sites, this.members, this.clients, this.served, this.land) = (sites, members, clients, served, land);
        origin = clients[served[0]].Centre;
        width = (served.Count + 7) / 8 * 8;
        table = ArrayPool<float>.Shared.Rent((Later + members.Length + 1) * width);
        table.AsSpan(0, Earlier * width).Clear();
        double total = served.Sum(client => clients[client].People);
        for (int i = 0; i < served.Count; i++)
        {
            (PlanePoint centre, double people, _) = clients[served[i]];
            table[X * width + i] = (float)(centre.X - origin.X);
            table[Y * width + i] = (float)(centre.Y - origin.Y);
            table[Weight * width + i] = (float)(people / total);
        }
    }

    public void Dispose() => ArrayPool<float>.Shared.Return(table);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Anneal(AnnealingLevel[] levels, RandomStream random, CancellationToken cancellation)
    {
        double meanDistance = 0;
        foreach (AnnealingLevel level in levels)
        {
            Row(Earlier).Fill(Vector256.Create(float.MaxValue));
            Row(Later + members.Length).Fill(Vector256.Create(float.MaxValue));
            for (int member = members.Length - 1; member >= 0; member--)
                Include(sites[members[member]], Row(Later + member + 1), Row(Later + member));
            if (meanDistance == 0)
                meanDistance = Cost(sites[members[0]], Row(Later));

            for (int member = 0; member < members.Length; member++)
            {
                Span<Vector256<float>> others = Row(Others), earlier = Row(Earlier), later = Row(Later + member + 1);
                for (int i = 0; i < others.Length; i++)
                    others[i] = Vector256.MinNative(earlier[i], later[i]);
                Move(ref sites[members[member]], level, meanDistance, random, cancellation);
                Include(sites[members[member]], earlier, earlier);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(ref PlanePoint site, AnnealingLevel level, double meanDistance, RandomStream random, CancellationToken cancellation)
    {
        const double Hopeless = 16;
        double temperature = level.Temperature * meanDistance / members.Length / 2, step = level.Step * SpacingPerDistance * meanDistance;
        Span<Vector256<float>> others = Row(Others);
        double cost = Cost(site, others);
        for (int move = 0; move < level.Moves; move++)
        {
            cancellation.ThrowIfCancellationRequested();
            PlanePoint next = random.NextDouble() < level.JumpShare
                ? clients[served[random.Next(served.Count)]].Centre
                : new PlanePoint(site.X + random.NextDouble(-step, step), site.Y + random.NextDouble(-step, step));
            double nextCost = Cost(next, others), rise = nextCost - cost;

            // The Metropolis rule.
            if ((rise <= 0 || (rise < Hopeless * temperature && random.NextDouble() < Math.Exp(-rise / temperature))) && land.Allows(next))
                (site, cost) = (next, nextCost);
        }
    }

    /// <summary>The clients' mean distance to the nearer of a site and the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Cost(PlanePoint site, Span<Vector256<float>> others)
    {
        Span<Vector256<float>> x = Row(X), y = Row(Y), weight = Row(Weight);
        Vector256<float> atX = Vector256.Create((float)(site.X - origin.X)), atY = Vector256.Create((float)(site.Y - origin.Y)), sum = default;
        for (int i = 0; i < x.Length; i++)
        {
            Vector256<float> dx = x[i] - atX, dy = y[i] - atY;
            sum += weight[i] * Vector256.Sqrt(Vector256.MinNative(others[i], dx * dx + dy * dy));
        }

        Vector128<float> half = sum.GetLower() + sum.GetUpper();
        return (double)(half[0] + half[1]) + (half[2] + half[3]);
    }

    /// <summary>Lowers squared distances to those from one more site.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Include(PlanePoint site, Span<Vector256<float>> before, Span<Vector256<float>> after)
    {
        Span<Vector256<float>> x = Row(X), y = Row(Y);
        Vector256<float> atX = Vector256.Create((float)(site.X - origin.X)), atY = Vector256.Create((float)(site.Y - origin.Y));
        for (int i = 0; i < x.Length; i++)
        {
            Vector256<float> dx = x[i] - atX, dy = y[i] - atY;
            after[i] = Vector256.MinNative(before[i], dx * dx + dy * dy);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Vector256<float>> Row(int row) => MemoryMarshal.Cast<float, Vector256<float>>(table.AsSpan(row * width, width));
}
