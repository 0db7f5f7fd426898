using InfraSynth.Numerics;

namespace InfraSynth.Engineering;

/// <summary>Joins the parts of an upper tier by short paths, after Mehlhorn's approximation of a Steiner tree.</summary>
internal static class Backbone
{
    /// <summary>Marks more edges, the shortest paths first, until the marked edges and the terminals are joined.</summary>
    /// <param name="graph">The whole network.</param>
    /// <param name="lengths">Each edge's length.</param>
    /// <param name="marked">Whether each edge is in the tier.</param>
    /// <param name="terminals">Nodes that belong to the tier, besides the ends of its edges.</param>
    /// <param name="mostEdges">No path is added that would make the tier larger than this.</param>
    public static void Join(Adjacency graph, double[] lengths, bool[] marked, IEnumerable<int> terminals, int mostEdges = int.MaxValue)
    {
        int[] edges = [.. Enumerable.Range(0, marked.Length)];
        IEnumerable<int> ends = edges.Where(edge => marked[edge]).SelectMany(edge => (int[])[graph.Ends[edge].From, graph.Ends[edge].To]);
        var nearest = new PathForest(graph, terminals.Concat(ends), lengths);
        DisjointSets parts = graph.Pieces(edge => marked[edge]);
        int count = marked.Count(isMarked => isMarked);

        // An edge between two nodes with different nearest parts closes the shortest path through it between those parts.
        foreach (int edge in edges.Where(edge => double.IsFinite(PathLength(edge))).OrderBy(PathLength))
        {
            (int from, int to) = graph.Ends[edge];
            if (parts.Find(nearest.Source[from]) == parts.Find(nearest.Source[to]))
                continue;
            int[] added = [.. nearest.PathBack(from).Concat(nearest.PathBack(to)).Append(edge).Where(step => !marked[step])];
            if (added.Length > mostEdges - count)
                continue;
            parts.Join(nearest.Source[from], nearest.Source[to]);
            Array.ForEach(added, step => marked[step] = true);
            count += added.Length;
        }

        double PathLength(int edge) => nearest.Distance[graph.Ends[edge].From] + lengths[edge] + nearest.Distance[graph.Ends[edge].To];
    }
}
