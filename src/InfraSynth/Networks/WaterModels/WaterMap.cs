using InfraSynth.Spatial;

namespace InfraSynth.Networks.WaterModels;

/// <summary>Reads a model's drawing, whose unit a file does not state and which may leave nodes out.</summary>
internal static class WaterMap
{
    /// <summary>The median of the pipes' lengths over their drawn lengths, taken for a metre or a foot within 5%. 1 if no pipe is drawn.</summary>
    public static double MetresPerUnit(WaterModel model)
    {
        double[] ratios = [.. model.Links.OfType<Pipe>().Select(pipe => pipe.LengthM / DrawnLength(model, pipe)).Where(ratio => ratio is > 0 and < double.PositiveInfinity).Order()];
        double median = ratios.Length == 0 ? 1 : ratios[ratios.Length / 2];
        return Math.Abs(median - 1) < 0.05 ? 1 : Math.Abs(median / WaterUnits.Foot - 1) < 0.05 ? WaterUnits.Foot : median;
    }

    /// <summary>Each node's position or, if it has none, that of the fewest links away. Null for a piece with no position at all.</summary>
    public static PlanePoint?[] Positions(WaterModel model)
    {
        PlanePoint?[] positions = [.. model.Nodes.Select(node => node.Position)];
        ILookup<int, int> unplaced = model.Ends.SelectMany(ends => new[] { ends, (From: ends.To, To: ends.From) })
            .Where(ends => positions[ends.To] is null).ToLookup(ends => ends.From, ends => ends.To);
        var placed = new Queue<int>(Enumerable.Range(0, positions.Length).Where(node => positions[node] is not null));
        while (placed.TryDequeue(out int node))
        {
            foreach (int neighbour in unplaced[node].Where(neighbour => positions[neighbour] is null))
            {
                positions[neighbour] = positions[node];
                placed.Enqueue(neighbour);
            }
        }

        return positions;
    }

    private static double DrawnLength(WaterModel model, Pipe pipe) => (model.Node(pipe.From).Position, model.Node(pipe.To).Position) is ({ } from, { } to)
        ? pipe.Vertices.Prepend(from).Zip(pipe.Vertices.Append(to), (start, end) => start.DistanceTo(end)).Sum()
        : 0;
}
