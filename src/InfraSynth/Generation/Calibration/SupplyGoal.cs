using System.Runtime.CompilerServices;
using InfraSynth.Measures;

namespace InfraSynth.Generation.Calibration;

/// <summary>
/// The energy of missing a profile's three distributions about supplies. Each counts by the area between its cumulative curve and
/// the profile's (Wasserstein's distance), relative to the profile's mean.
/// </summary>
internal sealed class SupplyGoal
{
    private const double HopWeight = 3, DegreeWeight = 1, BridgeWeight = 3, Knee = 0.15;
    private readonly SupplyStructure structure;
    private readonly Target? hops, degrees, bridges;

    private SupplyGoal(NetworkProfile profile, Draft draft, int fixedSupplies)
    {
        Layout layout = draft.Layout;
        structure = new SupplyStructure(draft, layout.Roles);
        Pinned = Array.ConvertAll(layout.Original, site => site < fixedSupplies);

        // On a plane, hops grow with the root of the nodes that share a supply.
        double nodesPerSupply = layout.Count / Feature.NodesByRole(layout.Roles)[0];
        hops = Target.Of(profile.SupplyHopShares, stretch: Math.Sqrt(nodesPerSupply / (profile.NodesPerSupply ?? nodesPerSupply)));
        degrees = Target.Of(profile.SupplyDegreeShares, stretch: 1);
        bridges = Target.Of(profile.SupplyBridgeShares, stretch: 1);
    }

    /// <summary>Whether each node must keep its role.</summary>
    public bool[] Pinned { get; }

    /// <summary>The goal, or null if the profile says nothing about supplies.</summary>
    /// <param name="profile">The character to match.</param>
    /// <param name="draft">The network to judge.</param>
    /// <param name="fixedSupplies">How many of the first sites, in the order given, must stay supplies.</param>
    public static SupplyGoal? For(NetworkProfile profile, Draft draft, int fixedSupplies) =>
        (profile.SupplyHopShares ?? profile.SupplyDegreeShares ?? profile.SupplyBridgeShares) is null ? null : new SupplyGoal(profile, draft, fixedSupplies);

    /// <summary>The energy, or else some part of it that is already above a limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Energy(double limit = double.PositiveInfinity)
    {
        double energy = DegreeWeight * (degrees?.Loss(structure.SuppliesByDegree()) ?? 0);
        if (energy <= limit)
            energy += HopWeight * (hops?.Loss(structure.DemandsByHops()) ?? 0);
        if (energy <= limit)
            energy += BridgeWeight * (bridges?.Loss(structure.DemandsByBridges()) ?? 0);
        return energy;
    }

    /// <summary>The share that is wanted above 0, 1, 2…, and the size against which a miss is judged.</summary>
    private sealed record Target(double[] SharesAbove, double Scale)
    {
        public static Target? Of(IReadOnlyList<double>? shares, double stretch)
        {
            if (shares is null)
                return null;
            double[] above = new double[shares.Count + 1];
            for (int value = shares.Count - 2; value >= 0; value--)
                above[value] = above[value + 1] + shares[value + 1];
            double[] stretched = [.. Enumerable.Range(0, (int)Math.Ceiling((shares.Count - 1) * stretch)).Select(value => Between(value / stretch))];
            return new Target(stretched, 1 + stretched.Sum());

            double Between(double value) => double.Lerp(above[(int)value], above[(int)value + 1], value % 1);
        }

        /// <summary>Huber's loss of the relative distance.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Loss(ReadOnlySpan<int> histogram)
        {
            double total = 0, area = 0;
            foreach (int count in histogram)
                total += count;
            double above = total;
            for (int value = 0; value < Math.Max(histogram.Length, SharesAbove.Length); value++)
            {
                above -= value < histogram.Length ? histogram[value] : 0;
                area += Math.Abs(above / total - (value < SharesAbove.Length ? SharesAbove[value] : 0));
            }

            double distance = area / Scale, near = Math.Min(distance, Knee);
            return near * (2 * distance - near);
        }
    }
}
