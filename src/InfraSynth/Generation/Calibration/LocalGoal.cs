using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace InfraSynth.Generation.Calibration;

/// <summary>
/// The tally that a profile asks of a network, and the energy of missing it: Σ weight × error² / nodes. Past a few percent the
/// square gives way to a line (Huber's loss), so a feature that these sites cannot reach does not spoil the others.
/// </summary>
internal sealed class LocalGoal
{
    private const double DefaultCrossingsPerLink = 0.02, DefaultSharpAnglesPerLink = 0.08;
    private const double SpreadWeight = 1, DegreeWeight = 0.7, ClusteringWeight = 3, LoopWeight = 0.3;
    private const double AssortativityWeight = 0.1, CrossingWeight = 0.5, AngleWeight = 0.2, LengthWeight = 0.05, RoleWeight = 0.15;
    private readonly double[] targets = new double[Feature.Count], weights = new double[Feature.Count];
    private readonly double nodes, links, knee;

    public LocalGoal(NetworkProfile profile, Layout layout, int linkCount)
    {
        (nodes, links, knee) = (layout.Count, linkCount, 3 + 0.03 * layout.Count);
        LengthLimits = [.. (profile.LinkLengths ?? ShelbyProfiles.Water.LinkLengths!).Skip(1)];
        for (int bin = 0; bin < Feature.LengthBins; bin++)
            Aim(Feature.LinksNoLongerThan + bin, links * (bin + 1) / Feature.LengthBins, LengthWeight);
        AimAtDegrees(profile);
        AimAtRoles(profile, layout);
        Aim(Feature.Clustering, nodes * profile.Clustering, ClusteringWeight);
        for (int size = 0; size < 3; size++)
            Aim(Feature.Loops + size, nodes * profile.LoopsPerNode?[size] * LoopScale(profile), LoopWeight / (1 + size));
        Aim(Feature.Assortativity, links * profile.Assortativity, AssortativityWeight);
        Aim(Feature.Crossings, links * (profile.CrossingsPerLink ?? (profile.MeanDegree <= 4 ? DefaultCrossingsPerLink : null)), CrossingWeight);
        Aim(Feature.SharpAngles, links * (profile.SharpAnglesPerLink ?? (profile.MeanDegree <= 4 ? DefaultSharpAnglesPerLink : null)), AngleWeight);
    }

    /// <summary>The upper end of each length bin, in node spacings.</summary>
    public double[] LengthLimits { get; }

    /// <summary>The energy of a range of features.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Energy(double[] values, int from, int to)
    {
        ReadOnlySpan<Vector256<double>> value = Part(values), target = Part(targets), weight = Part(weights);
        Vector256<double> sum = default, knees = Vector256.Create(knee);
        for (int i = 0; i < value.Length; i++)
        {
            Vector256<double> error = Vector256.Abs(value[i] - target[i]), near = Vector256.MinNative(error, knees);
            sum += weight[i] * near * (error + error - near);
        }

        return sum[0] + sum[1] + (sum[2] + sum[3]);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        ReadOnlySpan<Vector256<double>> Part(double[] all) => MemoryMarshal.Cast<double, Vector256<double>>(all.AsSpan(from, to - from));
    }

    /// <summary>The degree shares, unless the user has changed a figure that they imply.</summary>
    private static IReadOnlyList<double>? ConsistentShares(NetworkProfile profile)
    {
        if (profile.DegreeShares is not { Count: > 1 } shares)
            return null;
        double mean = shares.Select((share, degree) => share * degree).Sum(), spread = Math.Sqrt(shares.Select((share, degree) => share * Math.Pow(degree - mean, 2)).Sum());
        return Agrees(profile.MeanDegree, mean) && Agrees(profile.DegreeSpread, spread) && Agrees(profile.DeadEndShare, shares[1]) ? shares : null;

        static bool Agrees(double? stated, double implied) => Math.Abs((stated ?? implied) - implied) <= 0.02;
    }

    /// <summary>A connected network has E − N + 1 independent loops, so a small one has more per node than a large one can.</summary>
    private double LoopScale(NetworkProfile profile) =>
        profile is { Nodes: int fitted, MeanDegree: >= 2 } ? Math.Min(1, (profile.MeanDegree / 2 - 1 + 1 / nodes) / (profile.MeanDegree / 2 - 1 + 1.0 / fitted)) : 1;

    private void AimAtDegrees(NetworkProfile profile)
    {
        Aim(Feature.Spread, nodes * profile.DegreeSpread, SpreadWeight);
        Aim(Feature.NodesOfDegreeAtLeast, nodes * (1 - profile.DeadEndShare), DegreeWeight);
        if (ConsistentShares(profile) is not { } shares)
            return;
        for (int step = 0; step < Feature.DegreeSteps.Length; step++)
            Aim(Feature.NodesOfDegreeAtLeast + step, nodes * shares.Skip(Feature.DegreeSteps[step]).Sum(), DegreeWeight);
    }

    /// <summary>Both sets of targets are scaled to their totals, since the mix of roles may differ from the profile's.</summary>
    private void AimAtRoles(NetworkProfile profile, Layout layout)
    {
        if (profile.RoleAffinities is { } affinities)
            AimAtShares(Feature.RolePairs, [.. Feature.PairShares(layout.Roles).Zip(affinities, (pairs, affinity) => pairs * affinity)], links);
        if (profile.DeadEndSharesByRole is { } shares)
            AimAtShares(Feature.DeadEndsByRole, [.. Feature.NodesByRole(layout.Roles).Zip(shares, (count, share) => count * share)], nodes * profile.DeadEndShare);
    }

    private void AimAtShares(int first, double[] parts, double? total)
    {
        for (int i = 0; i < parts.Length && parts.Sum() > 0; i++)
            Aim(first + i, parts[i] * (total / parts.Sum() ?? 1), RoleWeight);
    }

    private void Aim(int feature, double? target, double weight) => (targets[feature], weights[feature]) = target is double value ? (value, weight / nodes) : default;
}
