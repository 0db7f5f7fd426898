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
        if (search.Context.MustStop())
            return;
        double[] lengths = [.. graph.Cost.Select((cost, arc) => cost * (1.001 - Math.Min(1, share(arc))) * search.Context.Random.NextDouble(1, 1.05))];
        Improve(NodeTree.Grow(graph, start, lengths));
    }

    /// <summary>Draws a tree from the relaxation: each target walks back to the tree, along arcs chosen by their shares.</summary>
    public void Sample(double[] shares)
    {
        bool[] walked = new bool[graph.ArcCount], holds = new bool[graph.NodeCount];
        holds[graph.Root] = true;
        foreach (int[] target in graph.Targets.Where(target => !Array.Exists(target, node => holds[node])))
        {
            int arc = Draw(target.SelectMany(graph.OpenInto), shares);
            for (; arc >= 0 && !holds[graph.Head[arc]]; arc = Draw(graph.OpenInto(graph.Tail[arc]).Where(next => next != graph.Reverse[arc]), shares))
                holds[graph.Head[arc]] = walked[arc] = walked[graph.Reverse[arc]] = true;
        }

        Follow(graph.Root, arc => walked[arc] ? 0.95 : 0.5 * (shares[arc] + shares[graph.Reverse[arc]]));
    }

    /// <summary>An arc with a chance in proportion to its share, or −1 if none has one.</summary>
    private int Draw(IEnumerable<int> arcs, double[] shares)
    {
        (int drawn, double sum) = (-1, 0);
        foreach (int arc in arcs.Where(arc => shares[arc] > 0))
            drawn = search.Context.Random.NextDouble() * (sum += shares[arc]) <= shares[arc] ? arc : drawn;
        return drawn;
    }

    private void Improve(NodeTree start)
    {
        NodeTree tree = localSearch.Improve(start);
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
        if (!poolIsNew || search.RoundsLeft is not null || search.MustStop)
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
