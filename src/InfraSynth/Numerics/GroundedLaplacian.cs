namespace InfraSynth.Numerics;

/// <summary>
/// Solves for the potentials of a graph whose edges carry conductance × (difference in potential), with some nodes held
/// at 0. Every piece of the graph needs such a grounded node. One instance serves one thread.
/// </summary>
internal sealed class GroundedLaplacian
{
    private readonly (int From, int To)[] edges;
    private readonly int nodeCount;
    private readonly double[] entries;
    private readonly SparseLdl ldl;

    public GroundedLaplacian(int nodeCount, (int From, int To)[] edges, CancellationToken cancellation = default)
    {
        (this.nodeCount, this.edges) = (nodeCount, edges);
        entries = new double[nodeCount + edges.Length];
        int[] rows = [.. Enumerable.Range(0, nodeCount), .. edges.Select(edge => edge.From)];
        int[] columns = [.. Enumerable.Range(0, nodeCount), .. edges.Select(edge => edge.To)];
        ldl = new SparseLdl(new SparseLdlPattern(nodeCount, rows, columns, cancellation));
    }

    /// <summary>The potentials at which each node that is not grounded sends its injection into the edges.</summary>
    public double[] Potentials(ReadOnlySpan<double> conductance, ReadOnlySpan<bool> grounded, ReadOnlySpan<double> injection)
    {
        Array.Clear(entries);
        for (int edge = 0; edge < edges.Length; edge++)
        {
            (int from, int to) = edges[edge];
            entries[from] += conductance[edge];
            entries[to] += conductance[edge];
            entries[nodeCount + edge] = grounded[from] || grounded[to] ? 0 : -conductance[edge];
        }

        double[] potentials = injection.ToArray();
        for (int node = 0; node < nodeCount; node++)
        {
            if (grounded[node])
                (entries[node], potentials[node]) = (1, 0);
        }

        Require.That(ldl.Factorise(entries), $"The network's links differ too much in length or size to be solved. Merge nodes that almost coincide.");
        ldl.Solve(potentials);
        return potentials;
    }
}
