using System.Numerics;
using InfraSynth.Optimization.Linear;

namespace InfraSynth.Restoration.Model;

/// <summary>
/// Cuts on the cost of uneven supply. A linear relaxation gives every node the same fraction of a step, and so finds no unevenness.
/// But nodes miss whole steps. Let L be the whole number nearest their mean, f the mean less L, and d a node's steps less L. While |f|
/// lies in a band from a to b, (d − f)² ≥ a² + |d| ((1 − b)² − a²) for every whole d. Branching on L and the band raises the bound.
/// </summary>
internal sealed class WholeStepCuts
{
    private const int MostQuanta = 200;
    private static readonly double[] BandEdges = [0.04, 0.13, 0.3, 0.5];
    private readonly Unknown level;
    private readonly (double Weight, Sum Steps, Unknown Distance)[] nodes;

    // A band is a range of Σ d, which is f times the number of nodes. It carries Σ weight × |d| while it is chosen.
    private readonly (int Least, int Most, Unknown Chosen, Unknown Carried)[] bands;

    /// <summary>Adds the cuts.</summary>
    /// <param name="model">The model.</param>
    /// <param name="name">The network and scenario.</param>
    /// <param name="quantumHours">A length of which every step is a multiple.</param>
    /// <param name="horizonHours">The length of all steps.</param>
    /// <param name="demands">Each node's weight, hours missed, and squared distance from the mean in hours².</param>
    public WholeStepCuts(LinearModel model, string name, double quantumHours, double horizonHours, (double Weight, Sum Missed, Unknown Square)[] demands)
    {
        double quanta = Math.Round(horizonHours / quantumHours);
        double totalWeight = demands.Sum(node => node.Weight);
        level = model.AddInteger($"steps missed {name}", 0, quanta);
        nodes = [.. demands.Select(node => (node.Weight, node.Missed / quantumHours, model.AddContinuous($"steps apart {name}", 0, quanta)))];
        bands = [.. Bands(nodes.Length).Select(band =>
            (band.Least, band.Most, model.AddBinary($"band {name}"), model.AddContinuous($"carried {name}", 0, totalWeight * quanta)))];

        foreach ((double _, Sum steps, Unknown distance) in nodes)
        {
            model.Require($"steps above {name}", distance >= steps - level);
            model.Require($"steps below {name}", distance >= level - steps);
        }

        var excess = Sum.Of(nodes, node => node.Steps - level);
        model.Require($"one band {name}", Sum.Of(bands, band => band.Chosen).EqualTo(1));
        model.Require($"band from {name}", excess >= Sum.Of(bands, band => band.Least * band.Chosen));
        model.Require($"band to {name}", excess <= Sum.Of(bands, band => band.Most * band.Chosen));
        model.Require($"carried {name}", Sum.Of(bands, band => band.Carried).EqualTo(Sum.Of(nodes, node => node.Weight * node.Distance)));

        Sum floor = 0;
        foreach ((int least, int most, Unknown chosen, Unknown carried) in bands)
        {
            double near = (double)Math.Max(0, Math.Max(least, -most)) / nodes.Length;
            double far = (double)Math.Max(most, -least) / nodes.Length;
            model.Require($"carried in band {name}", carried <= totalWeight * quanta * chosen);
            floor += near * near * totalWeight * chosen + (Math.Pow(1 - far, 2) - near * near) * carried;
        }

        model.Require($"whole steps {name}", Sum.Of(demands, node => node.Weight * node.Square) >= quantumHours * quantumHours * floor);
    }

    /// <summary>The integers that the cuts add.</summary>
    public IEnumerable<int> Integers => bands.Select(band => band.Chosen.Index).Append(level.Index);

    /// <summary>The longest time of which every step is a multiple, or null if it is too short to be of use.</summary>
    public static double? QuantumHours(RestorationCase study)
    {
        long ticks = (long)study.Steps.Aggregate(BigInteger.Zero, (divisor, step) => BigInteger.GreatestCommonDivisor(divisor, step.Ticks));
        return study.Starts[^1].Ticks / ticks <= MostQuanta ? new TimeSpan(ticks).TotalHours : null;
    }

    /// <summary>Gives the cuts' variables the values that the supply implies.</summary>
    public void Settle(double[] values)
    {
        double[] steps = [.. nodes.Select(node => Math.Round(node.Steps.ValueIn(values)))];
        double nearest = values[level.Index] = Math.Round(steps.Average());
        for (int node = 0; node < nodes.Length; node++)
            values[nodes[node].Distance.Index] = Math.Abs(steps[node] - nearest);
        double excess = steps.Sum() - nearest * nodes.Length;
        double spread = nodes.Sum(node => node.Weight * values[node.Distance.Index]);
        foreach ((int least, int most, Unknown chosen, Unknown carried) in bands)
        {
            values[chosen.Index] = excess >= least && excess <= most ? 1 : 0;
            values[carried.Index] = values[chosen.Index] * spread;
        }
    }

    private static IEnumerable<(int Least, int Most)> Bands(int count)
    {
        int[] edges = [.. BandEdges.Select(edge => (int)(edge * count)).Distinct()];
        yield return (-edges[0], edges[0]);
        for (int band = 1; band < edges.Length; band++)
        {
            yield return (edges[band - 1] + 1, edges[band]);
            yield return (-edges[band], -edges[band - 1] - 1);
        }
    }
}
