using System.Numerics;

namespace InfraSynth.Hardening.Model;

/// <summary>Turns costs into whole numbers, so that a bound within 1 of a plan is a proof. Bounds stay true.</summary>
internal sealed class WholeCosts
{
    // Sums must stay exact in a double. Costs with many digits are rounded down to this share of the mean cost of a pipe in a plan.
    private const double LargestSum = 4e15, Resolution = 1e-9;
    private readonly double scale = 1, divisor = 1, ceiling;

    public WholeCosts(ContractedNetwork network)
    {
        // A pipe that costs more than a whole plan is never chosen, however much more that is.
        double[] plan = [.. NearestFirst.Paths(network).SelectMany(path => path).Select(edge => edge.Cost)];
        ceiling = 2 * plan.Sum();
        double[] costs = [.. network.Edges.Select(edge => edge.Cost).Where(cost => cost > 0 && cost < ceiling)];
        if (costs.Length == 0)
            return;
        double largest = Math.Min(LargestSum / (costs.Sum() + ceiling), 1e300), fine = Math.Min(largest, 2 * plan.Length / ceiling / Resolution);
        double finest = Math.Min(largest, Math.Max(1, fine / 1000));
        while (scale <= finest && !Array.TrueForAll(costs, cost => Math.Abs(cost * scale - Math.Round(cost * scale)) <= 4e-16 * cost * scale))
            scale *= 10;
        IsExact = scale <= finest;
        if (IsExact)
            divisor = costs.Aggregate(0L, (common, cost) => (long)BigInteger.GreatestCommonDivisor(common, (long)Math.Round(cost * scale)));
        else
            scale = fine;
    }

    /// <summary>Whether no cost that matters was rounded.</summary>
    public bool IsExact { get; } = true;

    public double ToWhole(double cost) => cost > 0 && cost >= ceiling ? Math.Max(1, Math.Floor(ceiling * scale / divisor))
        : IsExact ? Math.Round(cost * scale) / divisor
        : Math.Floor(cost * scale);

    public double FromWhole(double whole) => whole * divisor / scale;
}
