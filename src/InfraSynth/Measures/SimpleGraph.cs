using InfraSynth.Networks;

namespace InfraSynth.Measures;

/// <summary>Arcs in compressed rows, sorted by their end. Of parallel arcs only the shortest is kept.</summary>
internal sealed class SimpleGraph : IAdjacency
{
    private readonly int[] start, ends;
    private readonly double[] lengths;

    public SimpleGraph(int nodeCount, IEnumerable<(int From, int To, double Length)> arcs)
    {
        (int From, int To, double Length)[] given = [.. arcs];
        long[] keys = Array.ConvertAll(given, arc => (long)arc.From * nodeCount + arc.To);
        Array.Sort(keys, given);
        (start, ends, lengths) = (new int[nodeCount + 1], new int[given.Length], new double[given.Length]);
        for (int i = 0; i < given.Length; i++)
        {
            if (i > 0 && keys[i] == keys[i - 1])
            {
                lengths[ArcCount - 1] = Math.Min(lengths[ArcCount - 1], given[i].Length);
                continue;
            }

            start[given[i].From + 1]++;
            (ends[ArcCount], lengths[ArcCount]) = (given[i].To, given[i].Length);
            ArcCount++;
        }

        for (int node = 0; node < nodeCount; node++)
            start[node + 1] += start[node];
    }

    public int NodeCount => start.Length - 1;

    public int ArcCount { get; }

    /// <summary>Each link as two arcs, with lengths in km.</summary>
    public static SimpleGraph Undirected(Network network) => new(network.Nodes.Count, network.Ends.SelectMany((ends, i) =>
        new[] { (ends.From, ends.To, network.Links[i].LengthM / 1000), (ends.To, ends.From, network.Links[i].LengthM / 1000) }));

    public int Degree(int node) => start[node + 1] - start[node];

    public ReadOnlySpan<int> Neighbours(int node) => ends.AsSpan(start[node], Degree(node));

    public ReadOnlySpan<double> Lengths(int node) => lengths.AsSpan(start[node], Degree(node));

    /// <summary>Each link of an undirected graph once.</summary>
    public IEnumerable<(int From, int To)> Edges()
    {
        for (int node = 0; node < NodeCount; node++)
        {
            for (int arc = start[node]; arc < start[node + 1]; arc++)
            {
                if (node < ends[arc])
                    yield return (node, ends[arc]);
            }
        }
    }

    /// <summary>The arcs that join two of a node's out-neighbours.</summary>
    public long ArcsAmongNeighbours(int node)
    {
        long count = 0;
        foreach (int neighbour in Neighbours(node))
        {
            (int few, int many) = Degree(neighbour) < Degree(node) ? (neighbour, node) : (node, neighbour);
            foreach (int third in Neighbours(few))
                count += Neighbours(many).BinarySearch(third) >= 0 ? 1 : 0;
        }

        return count;
    }
}
