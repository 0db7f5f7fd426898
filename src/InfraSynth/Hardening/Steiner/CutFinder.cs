using InfraSynth.Numerics;

namespace InfraSynth.Hardening.Steiner;

/// <summary>
/// Finds the rows that arc values break. Cuts come from Dinic's maximum flow to each target, nested one around another. A terminal that
/// has had its turn counts as a source, as in Hao and Orlin's method, and a small extra capacity favours cuts of few arcs, as in Koch and Martin's.
/// </summary>
internal sealed class CutFinder(ArcGraph graph, RandomStream random, Func<bool> mustStop)
{
    private const int MostNested = 6, LayersPastSource = 4;
    private const double MostExtra = 0.02, LeastExtra = 1e-5, NodeTolerance = 0.01, CutTolerance = 0.002;

    // The extra capacity falls when there are few cuts for each target, and rises when there are many.
    private const double Few = 0.3, Many = 1;
    private readonly int[] first = graph.First, tail = graph.Tail, reverse = graph.Reverse;
    private readonly int[] capacity = new int[graph.ArcCount], residual = new int[graph.ArcCount];
    private readonly int[] level = new int[graph.NodeCount], seenIn = new int[graph.NodeCount], nextArc = new int[graph.NodeCount];
    private readonly bool[] isSource = new bool[graph.NodeCount];
    private readonly List<int> sinks = [], reached = [], entering = [], touched = [], path = [];
    private double extra = MostExtra;
    private int search;

    /// <summary>Adds broken rows, and returns how many cuts were new.</summary>
    public int AddTo(CutRelaxation relaxation)
    {
        relaxation.Add(AtNodes(relaxation.Shares));
        int found = relaxation.Add(Cuts(relaxation.Shares));
        if (found > Many * graph.Targets.Length)
            extra = Math.Min(MostExtra, 1.5 * extra);
        for (bool again = found < Few * graph.Targets.Length; again && extra > LeastExtra; again = found == 0)
        {
            extra /= found == 0 ? 8 : 2;
            found += relaxation.Add(Cuts(relaxation.Shares));
        }

        return found;
    }

    private IEnumerable<CutRow> AtNodes(double[] shares)
    {
        for (int node = 0; node < graph.NodeCount; node++)
        {
            if (node == graph.Root)
                continue;
            double inflow = 0, outflow = 0;
            for (int arc = first[node]; arc < first[node + 1]; arc++)
                (inflow, outflow) = (inflow + shares[arc], outflow + shares[reverse[arc]]);
            if (inflow > 1 + NodeTolerance)
                yield return CutRow.OfOneParent(graph, node);
            if (inflow > outflow + NodeTolerance && graph.TargetsAt[node].Length == 0)
                yield return CutRow.OfNoLeaf(graph, node);
            for (int arc = first[node]; arc < first[node + 1]; arc++)
            {
                if (shares[reverse[arc]] > inflow - shares[arc] + NodeTolerance)
                    yield return CutRow.OfFed(graph, reverse[arc]);
            }
        }
    }

    /// <summary>The cuts that are broken even with the extra value on each open arc. Flows are whole multiples of it.</summary>
    private List<CutRow> Cuts(double[] shares)
    {
        double unit = 1 / extra;
        for (int arc = 0; arc < capacity.Length; arc++)
            residual[arc] = capacity[arc] = graph.IsOpen[arc] ? (int)(unit * (shares[arc] + extra) + 0.5) : 0;
        Array.Clear(isSource);
        isSource[graph.Root] = true;
        int[][] targets = [.. graph.Targets.Where(target => target[0] != graph.Root)];
        random.Shuffle(targets.AsSpan());
        List<CutRow> cuts = [];
        foreach (int[] target in targets.TakeWhile(_ => !mustStop()))
        {
            AddCutsAround(target, (int)(unit * (1 - CutTolerance)), cuts);
            isSource[target[0]] = graph.IsTerminal[target[0]];
            foreach (int arc in touched)
                (residual[arc], residual[reverse[arc]]) = (capacity[arc], capacity[reverse[arc]]);
            touched.Clear();
        }

        return cuts;
    }

    private void AddCutsAround(int[] target, int missing, List<CutRow> cuts)
    {
        sinks.Clear();
        sinks.AddRange(target);
        for (int nested = 0; nested < MostNested; nested++)
        {
            while (Layer())
            {
                foreach (int sink in sinks)
                {
                    if ((missing -= Drain(sink, missing)) == 0)
                        return;
                }
            }

            entering.Clear();
            foreach (int node in reached)
            {
                for (int arc = first[node]; arc < first[node + 1]; arc++)
                {
                    if (graph.IsOpen[arc] && seenIn[tail[arc]] != search)
                        entering.Add(arc);
                }
            }

            cuts.Add(CutRow.OfCut(graph, reached, entering));
            sinks.Clear();
            sinks.AddRange(reached);
            sinks.AddRange(entering.Select(arc => tail[arc]).Where(node => !isSource[node]).Distinct());
            if (sinks.Count == reached.Count || mustStop())
                return;
        }
    }

    /// <summary>Numbers the nodes by their residual distance to the sinks, to a little past the nearest source. False if there is none.</summary>
    private bool Layer()
    {
        search++;
        reached.Clear();
        foreach (int sink in sinks)
            Reach(sink, 0);
        int last = int.MaxValue;
        for (int i = 0; i < reached.Count && level[reached[i]] < last; i++)
        {
            int node = reached[i];
            if (isSource[node])
                continue;
            for (int arc = first[node], end = first[node + 1]; arc < end; arc++)
            {
                if (residual[arc] == 0 || seenIn[tail[arc]] == search)
                    continue;
                Reach(tail[arc], level[node] + 1);
                if (isSource[tail[arc]] && last == int.MaxValue)
                    last = level[node] + 1 + LayersPastSource;
            }
        }

        return last != int.MaxValue;
    }

    private void Reach(int node, int depth)
    {
        (seenIn[node], level[node], nextArc[node]) = (search, depth, first[node]);
        reached.Add(node);
    }

    /// <summary>Sends flow to a sink along the layers, and returns how much.</summary>
    private int Drain(int sink, int wanted)
    {
        int sent = 0;
        path.Clear();
        for (int node = sink; sent < wanted;)
        {
            if (isSource[node])
            {
                int amount = wanted - sent;
                foreach (int step in path)
                    amount = Math.Min(amount, residual[step]);
                foreach (int step in path)
                    (residual[step], residual[reverse[step]]) = (residual[step] - amount, residual[reverse[step]] + amount);
                touched.AddRange(path);
                (sent, node) = (sent + amount, sink);
                path.Clear();
                continue;
            }

            int arc = nextArc[node], end = first[node + 1];
            while (arc < end && (residual[arc] == 0 || seenIn[tail[arc]] != search || level[tail[arc]] != level[node] + 1))
                arc++;
            nextArc[node] = arc;
            if (arc < end)
            {
                path.Add(arc);
                node = tail[arc];
                continue;
            }

            if (path.Count == 0)
                break;
            node = graph.Head[path[^1]];
            nextArc[node]++;
            path.RemoveAt(path.Count - 1);
        }

        return sent;
    }
}
