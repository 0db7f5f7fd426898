using System.Runtime.CompilerServices;

namespace InfraSynth.Hardening.Steiner;

/// <summary>
/// The linear relaxation of the directed-cut model, over the rows found so far. It is solved a little further each round by the restarted,
/// reflected Halpern primal-dual method of Lu and Yang. The bound needs no convergence, since any duals that are not negative give one.
/// </summary>
internal sealed class CutRelaxation
{
    private const int Restarts = 3, StepsPerRestart = 60, MostIdleRounds = 3, MostFirstEntries = 10_000_000;
    private const double TightSlack = 0.01, PricedShare = 0.3, StepMargin = 0.99, Adaptation = 0.15;

    // A variable's weight is the root of its value plus a floor. Duals count in medians, up to a ceiling.
    private const double ShareFloor = 0.05, DualFloor = 0.5, DualCeiling = 20;
    private readonly ArcGraph graph;
    private readonly Func<bool> mustStop;
    private readonly Dictionary<long, CutRow> known = [];
    private double balance = 1;

    /// <summary>Starts from the rows of an earlier graph, and the cuts that dual ascent adds to them.</summary>
    public CutRelaxation(ArcGraph graph, IEnumerable<(RowMeaning Meaning, double Dual)> earlier, Func<bool> mustStop)
    {
        (this.graph, this.mustStop, Shares) = (graph, mustStop, graph.Shares());
        var transfer = new RowTransfer(graph);
        Add(earlier.TakeWhile(_ => !mustStop()).Select(row => transfer.Restate(row.Meaning, row.Dual)).OfType<CutRow>());

        // In a large graph dual ascent makes more cuts than can be kept, so every nth stands for those between.
        (DualBound start, long size, long count) = (Bound(), 0, 0);
        DualAscent.Raise(start, graph.IsOpen, mustStop, (inside, entering, _) => size += entering.Count + LabelSet.SizeOf(graph, inside.Count));
        long nth = 1 + size / MostFirstEntries;
        DualAscent.Raise(start, graph.IsOpen, mustStop, (inside, entering, charge) =>
        {
            if (++count % nth == 0)
                Add([CutRow.OfCut(graph, inside, entering, nth * charge)]);
        });
    }

    public List<CutRow> Rows { get; } = [];

    /// <summary>Each arc's value, from 0 to 1.</summary>
    public double[] Shares { get; }

    public double Objective => graph.Source.Fixed.Cost + Shares.Select((share, arc) => share * graph.Cost[arc]).Sum();

    /// <summary>Adds rows, and returns how many were new.</summary>
    public int Add(IEnumerable<CutRow> rows)
    {
        int before = Rows.Count;
        foreach (CutRow row in rows)
        {
            long signature = row.Signature;
            if (known.TryAdd(signature, row))
                Rows.Add(row);
            else if (known[signature] != row)
                known[signature].Dual += row.Dual;
        }

        return Rows.Count - before;
    }

    /// <summary>Drops closed arcs, and rows that have been idle or have become the same.</summary>
    public void Tidy()
    {
        for (int arc = 0; arc < Shares.Length; arc++)
            Shares[arc] = graph.IsOpen[arc] ? Shares[arc] : 0;
        foreach (CutRow row in Rows)
        {
            row.Keep(graph.IsOpen);
            row.IdleRounds = row.Dual > 0 ? 0 : row.IdleRounds + 1;
        }

        CutRow[] kept = [.. Rows.Where(row => row.IdleRounds < MostIdleRounds || row.SlackAt(Shares) < TightSlack)];
        Rows.Clear();
        known.Clear();
        Add(kept);
    }

    /// <summary>The Lagrangian bound of the present duals, in which each terminal takes its cheapest arc and each other node at most one.</summary>
    public DualBound Bound()
    {
        double[] reduced = [.. graph.Cost];
        double value = graph.Source.Fixed.Cost, size = value;
        foreach (CutRow row in Rows.Where(row => row.Dual > 0))
        {
            // On a binary grid the sums below are exact for all but huge costs.
            double dual = Math.Floor(row.Dual * 1048576) / 1048576;
            (value, size) = (value + row.Least * dual, size + dual);
            foreach (int arc in row.Plus)
                reduced[arc] -= dual;
            foreach (int arc in row.Minus)
                reduced[arc] += dual;
        }

        for (int node = 0; node < graph.NodeCount; node++)
        {
            double least = graph.IsTerminal[node] && node != graph.Root ? double.PositiveInfinity : 0;
            for (int arc = graph.First[node]; arc < graph.First[node + 1]; arc++)
                least = graph.IsOpen[arc] ? Math.Min(least, reduced[arc]) : least;
            (value, size) = (value + least, size + (double.IsFinite(least) ? Math.Abs(least) : 0));
            for (int arc = graph.First[node]; arc < graph.First[node + 1]; arc++)
                reduced[arc] = Math.Max(0, reduced[arc] - least);
        }

        return new DualBound(graph, graph.Root, value - 1e-12 * size, reduced);
    }

    /// <summary>Takes some steps over the arcs that are in use or nearly paid for.</summary>
    public void Iterate(int effort)
    {
        if (mustStop())
            return;
        double[] reduced = Bound().Reduced;
        int[] arcs = [.. Enumerable.Range(0, graph.ArcCount).Where(arc => graph.IsOpen[arc] && (Shares[arc] > 0 || reduced[arc] <= PricedShare * graph.Cost[arc]))];
        int[] columnOf = new int[graph.ArcCount];
        Array.Fill(columnOf, -1);
        foreach ((int column, int arc) in arcs.Index())
            columnOf[arc] = column;
        var byRow = SignMatrix.Of(Rows, columnOf, arcs.Length);
        var primal = new Side(byRow.Transposed(), [.. arcs.Select(arc => Shares[arc])], [.. arcs.Select(arc => graph.Cost[arc])], 1);
        var dual = new Side(byRow, [.. Rows.Select(row => row.Dual)], [.. Rows.Select(row => (double)row.Least)], double.MaxValue);
        for (int restart = 0; restart < Restarts && !mustStop(); restart++)
        {
            double[] positive = [.. dual.Point.Where(value => value > 0).Order()];
            double typical = positive.Length > 0 ? positive[positive.Length / 2] : 1;
            double[] columnWeights = Array.ConvertAll(primal.Point, share => Math.Sqrt(share + ShareFloor));
            double[] rowWeights = Array.ConvertAll(dual.Point, value => typical * Math.Sqrt(Math.Min(value / typical, DualCeiling) + DualFloor));
            primal.Restart(columnWeights, rowWeights, 1 / balance);
            dual.Restart(rowWeights, columnWeights, -balance);
            for (int step = 0; step < effort * StepsPerRestart && (step % 4 != 3 || !mustStop()); step++)
            {
                primal.Step(dual.Current, step);
                dual.Step(primal.Reflected, step);
            }

            // Steps are best when both sides move equally far in their own norms.
            (double primalMove, double dualMove) = (primal.Movement(), dual.Movement());
            if (primalMove > 0 && dualMove > 0)
                balance = Math.Clamp(balance * Math.Pow(dualMove / primalMove, Adaptation), 1e-3, 1e3);
        }

        foreach ((int column, int arc) in arcs.Index())
            Shares[arc] = primal.Point[column];
        foreach ((int index, CutRow row) in Rows.Index())
            row.Dual = dual.Point[index];
    }

    /// <summary>The primal or the dual variables. A step is point ← clamp(point + size × (matrix × other − offset)).</summary>
    private sealed class Side(SignMatrix matrix, double[] point, double[] offset, double most)
    {
        private readonly double[] anchor = new double[point.Length], sizes = new double[point.Length], product = new double[point.Length];

        public double[] Point => point;

        public double[] Current { get; } = new double[point.Length];

        public double[] Reflected { get; } = new double[point.Length];

        /// <summary>Pock and Chambolle's step sizes, which are stable for any positive weights. Large values get long steps.</summary>
        public void Restart(double[] weights, double[] otherWeights, double factor)
        {
            matrix.Multiply(otherWeights, product, sign: 1);
            for (int i = 0; i < point.Length; i++)
                (sizes[i], anchor[i], Current[i]) = (StepMargin * factor * weights[i] / (product[i] > 0 ? product[i] : 1), point[i], point[i]);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Step(double[] other, int step)
        {
            matrix.Multiply(other, product);
            (double[] current, double[] reflected, double pull) = (Current, Reflected, 1.0 / (step + 2));
            for (int i = 0; i < point.Length; i++)
            {
                double next = double.MinNative(double.MaxNative(current[i] + sizes[i] * (product[i] - offset[i]), 0), most), mirror = 2 * next - current[i];
                (point[i], reflected[i], current[i]) = (next, mirror, mirror + pull * (anchor[i] - mirror));
            }
        }

        public double Movement() => point.Select((value, i) => (value - anchor[i]) * (value - anchor[i]) / Math.Abs(sizes[i])).Sum();
    }
}
