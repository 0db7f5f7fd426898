namespace InfraSynth.Hardening.Steiner;

/// <summary>Finds good trees in one graph and offers them to a search.</summary>
internal sealed class TreeFinder(ArcGraph graph, SteinerSearch search)
{
    private const int PoolSize = 6, RoundsToRecombine = 12;
    private const double Favoured = 0.2;
    private readonly LocalSearch localSearch = new(graph, search.Context.MustStop);
    private readonly List<NodeTree> pool = [];
    private bool poolIsNew;

    /// <summary>Grows a tree that favours the arcs with a share near 1, and improves it.</summary>
    public void Follow(int start, Func<int, double> share)
    {
        double[] lengths = [.. graph.Cost.Select((cost, arc) => cost * (1.001 - Math.Min(1, share(arc))) * search.Context.Random.NextDouble(1, 1.05))];
        NodeTree tree = localSearch.Improve(NodeTree.Grow(graph, start, lengths));
        if (graph.Source.Fixed.Cost + tree.Cost < search.Cutoff)
            search.Offer(graph.PriceOf(tree.Arcs));
        if (pool.Exists(other => other.Cost == tree.Cost))
            return;
        pool.Add(tree);
        poolIsNew = true;
        if (pool.Count > PoolSize)
            pool.Remove(pool.Where(other => other != pool.MinBy(best => best.Cost)).First());
    }

    /// <summary>Searches the union of the best tree, the latest ones and the arcs that the relaxation favours, which is small.</summary>
    public void Recombine(double[] shares)
    {
        if (!poolIsNew || search.RoundsLeft is not null)
            return;
        poolIsNew = false;
        HashSet<SteinerEdge> edges = [.. pool.SelectMany(tree => tree.Arcs).Concat(Enumerable.Range(0, shares.Length).Where(arc => shares[arc] > Favoured)).Select(arc => graph.Edge[arc])];
        SteinerGraph union = graph.Source.Copy(_ => true, edges.Contains, graph.Source.Groups);
        foreach (SteinerEdge edge in union.Edges)
            edge.Forward = edge.Backward = new Way(true, 0);
        var inner = new SteinerSearch(search.Context, search.Cutoff) { RoundsLeft = RoundsToRecombine };
        inner.Run(new Branch(union, 0));
        if (inner.Best is { } tree)
            search.Offer(tree);
    }
}
