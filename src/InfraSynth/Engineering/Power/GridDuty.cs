using InfraSynth.Networks;
using InfraSynth.Numerics;

namespace InfraSynth.Engineering;

/// <summary>What a grid must do at its peak: the layout, the load at each node, and what each plant gives.</summary>
internal sealed class GridDuty
{
    private readonly double[] availableW;

    public GridDuty(Network layout, double[] loadsW, Plant[] plants, int peakHour, PowerAssumptions assumptions)
    {
        (Layout, LoadsW, Plants, Assumptions) = (layout, loadsW, plants, assumptions);
        Graph = new Adjacency(layout.Nodes.Count, layout.Ends);
        availableW = Array.ConvertAll(plants, plant => plant.CapacityW * assumptions.Available(plant.Kind, peakHour));

        DisjointSets pieces = layout.Pieces();
        Dictionary<int, double> pieceLoadsW = loadsW.Index().AggregateBy(load => pieces.Find(load.Index), 0.0, (sum, load) => sum + load.Item).ToDictionary();
        Islands = [.. Enumerable.Range(0, plants.Length).GroupBy(plant => pieces.Find(plants[plant].Node), (piece, rows) =>
            new Island([.. rows], rows.Where(row => plants[row].IsFirm).MaxBy(row => plants[row].CapacityW), pieceLoadsW[piece]))];

        HashSet<int> fed = [.. plants.Select(plant => pieces.Find(plant.Node))];
        foreach ((int node, double loadW) in loadsW.Index())
            Require.That(loadW == 0 || fed.Contains(pieces.Find(node)), $"Power node '{layout.Nodes[node].Id}' is joined to no supply. Join it to one, or add one.");
        Require.That(loadsW.Sum() > 0, $"The power network serves nobody. Give its demand nodes their populations.");
    }

    public Network Layout { get; }

    public Adjacency Graph { get; }

    public double[] LoadsW { get; }

    public Plant[] Plants { get; }

    public PowerAssumptions Assumptions { get; }

    public Island[] Islands { get; }

    /// <summary>The most that a plant can give at the peak.</summary>
    public double AvailableW(int plant) => availableW[plant];

    /// <summary>Each plant's output. Solar and wind give what they can, and the firm plants share the rest by capacity.</summary>
    /// <param name="lossShare">The losses to cover, as a share of the load.</param>
    public double[] OutputsW(double lossShare = 0)
    {
        double[] outputs = new double[Plants.Length];
        foreach (Island island in Islands)
        {
            double neededW = island.LoadW * (1 + lossShare);
            double variableW = island.Plants.Where(row => !Plants[row].IsFirm).Sum(row => availableW[row]);
            double firmW = island.Plants.Where(row => Plants[row].IsFirm).Sum(row => availableW[row]);
            double variableShare = variableW > neededW ? neededW / variableW : 1, firmShare = Math.Clamp((neededW - variableW) / firmW, 0, 1);
            foreach (int row in island.Plants)
                outputs[row] = availableW[row] * (Plants[row].IsFirm ? firmShare : variableShare);
        }

        return outputs;
    }

    /// <summary>The plants as a DC flow sees them, in which each island's reference takes up any imbalance.</summary>
    public Infeed[] Infeeds(double[] outputsW, Func<int, int> busOfNode)
    {
        double[] balanced = [.. outputsW];
        foreach (Island island in Islands)
            balanced[island.Reference] += island.LoadW - island.Plants.Sum(row => outputsW[row]);
        return [.. Plants.Select((plant, row) => new Infeed(busOfNode(plant.Node), balanced[row], plant.IsFirm ? Math.Max(0, plant.CapacityW - balanced[row]) : 0))];
    }

    /// <summary>The rating that an edge of a study needs.</summary>
    public double NeedW(OutageStudy study, int edge) =>
        Math.Max(Assumptions.SecurityLevel * study.Worst[edge], Math.Abs(study.Flows[edge]) / Assumptions.HighestLoading);

    /// <summary>A piece of the layout that has plants. They and the largest firm one are given by their rows.</summary>
    public sealed record Island(int[] Plants, int Reference, double LoadW);
}
