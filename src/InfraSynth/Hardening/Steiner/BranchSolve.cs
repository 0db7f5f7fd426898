namespace InfraSynth.Hardening.Steiner;

/// <summary>Works on one branch until it is settled or must be split: reductions, dual ascent, and then rounds of cuts.</summary>
internal sealed class BranchSolve(SteinerSearch search, Branch branch)
{
    private const int RoundsToRecombine = 8, MostTargetsToSample = 200;
    private const double WorthRestarting = 0.75;
    private readonly Func<bool> mustStop = search.Context.MustStop;
    private (RowMeaning Meaning, double Dual)[]? rows = branch.Rows;
    private SteinerGraph graph = branch.Graph;
    private double bound = branch.Bound;

    private bool IsOver => search.Settles(bound) || search.MustStop;

    // Costs are whole, so a better tree is cheaper by at least 1.
    private double Limit => search.Cutoff - 1 + 1e-6 + 1e-12 * search.Cutoff;

    /// <summary>The branch as it stands afterwards.</summary>
    public Branch Run()
    {
        for (int pass = 0, idle = 0; rows is null && idle < 2 && Reduce(); pass++)
            idle = Ascend(pass) ? 0 : idle + 1;
        for (bool stalled = false; Reduce() && !stalled;)
            stalled = !CutUntilSmaller();
        return branch with { Graph = graph, Bound = bound, Rows = rows };
    }

    /// <summary>Shrinks the graph. False if the branch needs no more work.</summary>
    private bool Reduce()
    {
        if (IsOver && double.IsFinite(search.Cutoff))
            return false;
        if (!new Reductions(graph, mustStop).Apply())
        {
            bound = double.PositiveInfinity;
            return false;
        }

        graph = graph.Copy();
        Prove(graph.Fixed.Cost);
        if (graph.Nodes.TrueForAll(node => node.IsTerminal) || graph.IsSolved)
        {
            // Only a spanning tree is left to choose.
            var arcs = new ArcGraph(graph);
            search.Offer(arcs.PriceOf(new NodeTree(arcs, arcs.IsTerminal).Arcs));
            bound = double.PositiveInfinity;
        }

        return !IsOver || !double.IsFinite(search.Cutoff);
    }

    private void Prove(double value) => bound = Math.Max(bound, Math.Ceiling(value - 1e-6));

    /// <summary>Dual ascent from some root, with the trees that it suggests and the edges that it rules out. True if those are many.</summary>
    private bool Ascend(int pass)
    {
        var arcs = new ArcGraph(graph);
        var trees = new TreeFinder(arcs, search);
        if (double.IsPositiveInfinity(search.Cutoff))
            search.Offer(arcs.PriceOf(NodeTree.Grow(arcs, arcs.Root, arcs.Cost).Arcs));
        if (IsOver)
            return false;
        int root = pass == 0 ? arcs.Root : AnyTerminal(arcs);
        DualBound dual = DualAscent.Raise(new DualBound(arcs, root, graph.Fixed.Cost, arcs.Cost), arcs.IsOpen, mustStop);
        Prove(dual.Value);
        if (IsOver)
            return false;
        trees.Follow(root, arc => dual.Reduced[arc] == 0 ? 0.9 : 0);
        if (pass == 0)
            trees.Follow(root, _ => 0);
        if (IsOver)
            return false;
        bool[] usable = dual.ArcsWithin(Limit, arcs.IsOpen);
        for (int arc = 0; arc < usable.Length; arc++)
            arcs.IsOpen[arc] = usable[arc] || usable[arcs.Reverse[arc]];
        arcs.WriteBack(new double[arcs.ArcCount]);
        return graph.EdgeCount < 0.95 * arcs.ArcCount / 2;
    }

    /// <summary>Rounds of cuts. True if they ended because the graph can be made much smaller.</summary>
    private bool CutUntilSmaller()
    {
        var arcs = new ArcGraph(graph);
        Array.Fill(arcs.IsOpen, false, arcs.First[arcs.Root], graph.Root.Edges.Count);
        var relaxation = new CutRelaxation(arcs, rows ?? [], mustStop);
        var finder = new CutFinder(arcs, search.Context.Random, mustStop);
        var trees = new TreeFinder(arcs, search);
        var pace = new Pace();
        graph.Contracted.Clear();
        bool isSmaller = false;
        for (int round = 0; !IsOver && !isSmaller && !pace.HasStalled; round++)
        {
            if (round == search.Context.RoundsBeforeRecursion && FinishByRecursion(arcs))
                break;
            relaxation.Iterate(pace.Effort);
            if (mustStop())
                break;
            DualBound dual = DualAscent.Raise(relaxation.Bound(), arcs.IsOpen, mustStop);
            Prove(dual.Value);
            if (IsOver)
                break;
            (double[] shares, double objective) = (relaxation.Shares, relaxation.Objective);
            trees.Follow(round % 2 == 0 ? arcs.Root : AnyTerminal(arcs), arc => shares[arc] + shares[arcs.Reverse[arc]]);
            for (int more = 0; more < pace.Effort && search.RoundsLeft is null && arcs.Targets.Length <= MostTargetsToSample && !IsOver; more++)
                trees.Sample(shares);
            if (round % RoundsToRecombine == RoundsToRecombine - 1)
                trees.Recombine(shares);
            if (IsOver)
                break;
            dual.ArcsWithin(Limit, arcs.IsOpen).CopyTo(arcs.IsOpen, 0);
            relaxation.Tidy();
            pace.Record(dual.Value, objective, search.Cutoff, finder.AddTo(relaxation));
            search.EndRound(bound);
            isSmaller = arcs.OpenEdgeCount < WorthRestarting * arcs.ArcCount / 2;
        }

        if (IsOver)
            return false;
        if (pace.HasStalled && branch.Depth == 0)
            trees.Recombine(relaxation.Shares);
        arcs.WriteBack(relaxation.Shares);
        rows = [.. relaxation.Rows.Select(row => (row.Meaning, row.Dual))];
        return isSmaller;
    }

    private bool FinishByRecursion(ArcGraph arcs)
    {
        (var recursion, double limit) = (new SubsetRecursion(arcs, mustStop), Limit - graph.Fixed.Cost);
        if (search.RoundsLeft is not null || !recursion.Fits || !recursion.Fill(limit))
            return false;
        if (recursion.Cheapest(limit) is { } tree)
            search.Offer(arcs.PriceOf(tree.Arcs));
        bound = double.PositiveInfinity;
        return true;
    }

    private int AnyTerminal(ArcGraph arcs) => arcs.Terminals[search.Context.Random.Next(arcs.Terminals.Length)];

    /// <summary>Gives the relaxation more steps as its bound slows down, and then says that branching would gain more.</summary>
    private sealed class Pace
    {
        private const int Window = 6, MostEffort = 4;
        private const double LeastGain = 0.05, Converged = 0.02;
        private readonly List<double> bounds = [];
        private double best;

        public int Effort { get; private set; } = 1;

        public bool HasStalled { get; private set; }

        public void Record(double bound, double objective, double cutoff, int newCuts)
        {
            bounds.Add(best = Math.Max(best, bound));
            HasStalled = newCuts == 0 && bounds.Count > 1 && Math.Abs(objective - bound) < Converged * (cutoff - best);
            if (bounds.Count <= Window || best - bounds[^(Window + 1)] > LeastGain * Math.Max(0, cutoff - best))
                return;
            HasStalled |= Effort >= MostEffort;
            Effort *= 2;
            bounds.Clear();
        }
    }
}
