using InfraSynth.Numerics;

namespace InfraSynth.Hardening.Steiner;

/// <summary>What a whole solve shares.</summary>
/// <param name="MustStop">Whether time is up. It may throw, to cancel.</param>
/// <param name="Random">Varies the heuristics and the order of cuts.</param>
internal sealed record SearchContext(Func<bool> MustStop, RandomStream Random)
{
    /// <summary>After how many rounds of cuts a graph with few targets is finished by <see cref="SubsetRecursion"/>.</summary>
    public int RoundsBeforeRecursion { get; init; } = 4;
}

/// <summary>A part of the search: a graph, a bound on its trees, and the rows that gave the bound.</summary>
internal sealed record Branch(SteinerGraph Graph, double Bound, (RowMeaning Meaning, double Dual)[]? Rows = null, int Depth = 0);

/// <summary>Branch and cut for the cheapest tree that costs less than a cutoff.</summary>
internal sealed class SteinerSearch(SearchContext context, double cutoff = double.PositiveInfinity)
{
    // Beyond this the newest branch goes first, which bounds the memory.
    private const int MostWaiting = 200;
    private const int MostParts = 8;
    private readonly List<Branch> waiting = [];

    public SearchContext Context => context;

    /// <summary>The best tree, or null if none beats the cutoff.</summary>
    public Purchase? Best { get; private set; }

    /// <summary>What a tree must beat.</summary>
    public double Cutoff => Best?.Cost ?? cutoff;

    /// <summary>The search may end once the bound is within this share of the best cost.</summary>
    public double RelativeGap { get; init; }

    /// <summary>For a search that serves as a heuristic, how many rounds of cuts it may still take.</summary>
    public int? RoundsLeft { get; set; }

    /// <summary>Told of the best cost and the bound after each round of cuts.</summary>
    public Action<double, double>? OnProgress { get; init; }

    public bool MustStop => RoundsLeft <= 0 || context.MustStop();

    /// <summary>Searches, and returns a bound: no tree costs less. It equals <see cref="Cutoff"/> when the search is complete.</summary>
    public double Run(Branch start)
    {
        waiting.Add(start);
        double settled = double.PositiveInfinity;
        do
        {
            int next = waiting.Count > MostWaiting ? waiting.Count - 1 : waiting.Index().MinBy(branch => (branch.Item.Bound, -branch.Index)).Index;
            Branch branch = waiting[next];
            waiting.RemoveAt(next);
            if (!Settles(branch.Bound))
                branch = new BranchSolve(this, branch).Run();
            if (Settles(branch.Bound) || MustStop)
                settled = Math.Min(settled, branch.Bound);
            else if (Parts(branch.Graph) is { Count: > 1 } parts)
                settled = Math.Min(settled, Math.Max(branch.Bound, SolveApart(branch, parts)));
            else
                Split(branch);
        }
        while (waiting.Count > 0 && !MustStop);
        return waiting.Select(branch => branch.Bound).Append(settled).Append(Cutoff).Min();
    }

    public void Offer(Purchase tree)
    {
        if (tree.Cost < Cutoff)
            Best = tree;
    }

    /// <summary>Counts a round of cuts in a branch with this bound.</summary>
    public void EndRound(double bound)
    {
        RoundsLeft--;
        OnProgress?.Invoke(Cutoff, waiting.Select(branch => branch.Bound).Append(bound).Append(Cutoff).Min());
    }

    /// <summary>Whether a branch with this bound needs no more work.</summary>
    public bool Settles(double bound) => bound >= Cutoff * (1 - RelativeGap);

    /// <summary>The parts that share nothing but the root, smallest first. Many parts come in bundles.</summary>
    private static List<SteinerGraph> Parts(SteinerGraph graph)
    {
        var sets = new DisjointSets(graph.Nodes.Count);
        foreach (SteinerEdge edge in graph.Edges.Where(edge => edge.From != graph.Root && edge.To != graph.Root))
            sets.Join(edge.From.Index, edge.To.Index);
        graph.Groups.ForEach(group => group.ForEach(node => sets.Join(node.Index, group[0].Index)));
        int[] names = [.. graph.Nodes.Where(node => node != graph.Root).CountBy(node => sets.Find(node.Index)).OrderBy(part => part.Value).Select(part => part.Key)];
        return names.Length < 2 ? [graph] : [.. names.Chunk((names.Length + MostParts - 1) / MostParts).Select(bundle => bundle.ToHashSet()).Select(bundle =>
            graph.Copy(node => bundle.Contains(sets.Find(node.Index)), _ => true, graph.Groups.Where(group => bundle.Contains(sets.Find(group[0].Index)))))];
    }

    private double SolveApart(Branch whole, List<SteinerGraph> parts)
    {
        (Purchase sum, double bound) = (whole.Graph.Fixed, whole.Graph.Fixed.Cost);
        foreach (SteinerGraph part in parts)
        {
            part.Fixed = default;
            var search = new SteinerSearch(context, Cutoff - bound) { RoundsLeft = RoundsLeft };
            bound += search.Run(whole with { Graph = part, Bound = 0 });
            RoundsLeft = search.RoundsLeft;
            if (search.Best is not { } tree)
                return bound;
            sum += tree;
        }

        Offer(sum);
        return bound;
    }

    /// <summary>Branches on the node that the relaxation is least sure of: a tree holds it or does not.</summary>
    private void Split(Branch branch)
    {
        int label = branch.Graph.Nodes.Where(node => !node.IsTerminal).MaxBy(Doubt)!.Label;
        foreach (bool holds in new[] { false, true })
        {
            SteinerGraph graph = branch.Graph.Copy();
            SteinerNode node = graph.Nodes.Find(node => node.Label == label)!;
            if (holds)
                graph.MakeTerminal(node);
            else
                SteinerGraph.Remove(node);
            waiting.Add(branch with { Graph = graph, Depth = branch.Depth + 1 });
        }

        static double Doubt(SteinerNode node)
        {
            double share = node.Edges.Sum(edge => edge.Entering(node).Share);
            return Math.Min(share, 1 - share) * (0.5 + node.Edges.Sum(edge => edge.Leaving(node).Share) / Math.Max(share, 1e-9));
        }
    }
}
