using System.Globalization;
using InfraSynth.Hardening.Model;
using InfraSynth.Spatial;

namespace InfraSynth.Hardening;

/// <summary>Coverage groups from a grid over the network: for each cell that holds a node, the pipes around the node nearest to its centre.</summary>
public sealed record CoverageGrid
{
    /// <summary>The longest side of a cell in m. The default is 0.7 miles.</summary>
    public double CellM { get; init; } = 1126.5408;

    /// <summary>The number of cells from west to east, or null to take it from <see cref="CellM"/>.</summary>
    public int? Columns { get; init; }

    /// <summary>The number of cells from south to north, or null to take it from <see cref="CellM"/>.</summary>
    public int? Rows { get; init; }

    /// <summary>A group holds every pipe of every path of this many pipes from its node.</summary>
    public int Hops { get; init; } = 3;

    /// <summary>The groups around the given nodes, which are those that water can reach.</summary>
    internal IEnumerable<CoverageGroup> GroupsOf(PipeNetwork network, int[] nodes)
    {
        Require.Between(CellM, 1, 1e7, "The side of a coverage cell, in m,");
        Require.Between(Columns ?? 1, 1, 1_000_000, "The number of columns of the coverage grid");
        Require.Between(Rows ?? 1, 1, 1_000_000, "The number of rows of the coverage grid");
        Require.Between(Hops, 1, 100, "The number of hops of a coverage group");
        network.RequireMap("A coverage grid");
        if (nodes.Length == 0)
            return [];
        PlanePoint[] places = Array.ConvertAll(nodes, node => network.Positions[node]!.Value);
        var across = new Axis(places.Min(place => place.X), places.Max(place => place.X), Columns, CellM);
        var up = new Axis(places.Min(place => place.Y), places.Max(place => place.Y), Rows, CellM);
        var tree = new KdTree(places);
        ILookup<int, int> pipesAt = network.Ends.Index().SelectMany(pipe => new[] { (Node: pipe.Item.From, pipe.Index), (Node: pipe.Item.To, pipe.Index) })
            .ToLookup(end => end.Node, end => end.Index);
        return places.Select(place => (Row: up.CellOf(place.Y), Column: across.CellOf(place.X))).Distinct().Order()
            .Select(cell => (cell, Node: nodes[tree.Nearest(new PlanePoint(across.Centre(cell.Column), up.Centre(cell.Row))).Index])).DistinctBy(centre => centre.Node)
            .Select(centre => new CoverageGroup(string.Create(CultureInfo.InvariantCulture, $"cell-{centre.cell.Column + 1}-{centre.cell.Row + 1}"), Around(centre.Node)));

        string[] Around(int centre)
        {
            SortedSet<int> pipes = [.. pipesAt[centre]];
            for (int hop = 1; hop < Hops; hop++)
                pipes.UnionWith([.. pipes.SelectMany(pipe => pipesAt[network.Ends[pipe].From].Concat(pipesAt[network.Ends[pipe].To]))]);
            return [.. pipes.Select(pipe => network.Pipes[pipe].Id)];
        }
    }

    private sealed class Axis(double low, double high, int? cells, double cellM)
    {
        private readonly int count = cells ?? (int)Math.Max(1, Math.Ceiling((high - low) / cellM));

        public int CellOf(double value) => high > low ? Math.Min(count - 1, (int)((value - low) / (high - low) * count)) : 0;

        public double Centre(int cell) => low + (cell + 0.5) * (high - low) / count;
    }
}
