using System.Numerics;

namespace InfraSynth.Hardening.Steiner;

/// <summary>Dreyfus and Wagner's recursion: the cheapest tree from each node to each subset of the targets. It suits large graphs with few targets.</summary>
internal sealed class SubsetRecursion(ArcGraph graph, Func<bool> mustStop)
{
    // 80 MB of costs, and about a second of sums.
    private const double MostCells = 1e7, MostSums = 2e9;
    private readonly int[][] targets = [.. graph.Targets.Where(target => target[0] != graph.Root)];
    private readonly List<double[]> costs = [[]];

    public bool Fits => Math.Pow(2, targets.Length) * graph.NodeCount <= MostCells && Math.Pow(3, targets.Length) * (graph.NodeCount + 20) <= MostSums;

    /// <summary>Fills the table as far as a limit on the cost. False if time ran out.</summary>
    public bool Fill(double limit)
    {
        for (int set = 1; set < 1 << targets.Length; set++)
        {
            if (mustStop())
                return false;
            double[] row = new double[graph.NodeCount];
            Array.Fill(row, double.PositiveInfinity);
            foreach (int node in int.IsPow2(set) ? targets[int.Log2(set)] : [])
                row[node] = 0;
            for (int part = (set - 1) & set; part > (set ^ part); part = (part - 1) & set)
                LowerToSum(row, costs[part], costs[set ^ part]);
            Extend(row, limit);
            costs.Add(row);
        }

        return true;
    }

    /// <summary>The cheapest tree, or null if it costs more than the limit that the table was filled to.</summary>
    public NodeTree? Cheapest(double limit)
    {
        if (!(costs[^1][graph.Root] <= limit))
            return null;
        bool[] holds = new bool[graph.NodeCount];
        Stack<(int Set, int Node)> open = new([(costs.Count - 1, graph.Root)]);
        while (open.TryPop(out (int Set, int Node) next))
        {
            int fork = PathToFork(next.Set, next.Node, holds);
            if (PartAt(next.Set, fork) is > 0 and int part)
            {
                open.Push((part, fork));
                open.Push((next.Set ^ part, fork));
            }
        }

        return new NodeTree(graph, holds);
    }

    private static void LowerToSum(double[] row, double[] a, double[] b)
    {
        int i = 0;
        for (; i + Vector<double>.Count <= row.Length; i += Vector<double>.Count)
            Vector.MinNative(new Vector<double>(row, i), new Vector<double>(a, i) + new Vector<double>(b, i)).CopyTo(row, i);
        for (; i < row.Length; i++)
            row[i] = Math.Min(row[i], a[i] + b[i]);
    }

    private void Extend(double[] row, double limit)
    {
        PriorityQueue<int, double> open = new(Enumerable.Range(0, row.Length).Where(node => row[node] <= limit).Select(node => (node, row[node])));
        while (open.TryDequeue(out int node, out double cost) && cost <= limit)
        {
            for (int arc = graph.First[node]; arc < graph.First[node + 1] && cost == row[node]; arc++)
            {
                if (graph.IsOpen[arc] && cost + graph.Cost[arc] < row[graph.Tail[arc]])
                    open.Enqueue(graph.Tail[arc], row[graph.Tail[arc]] = cost + graph.Cost[arc]);
            }
        }
    }

    /// <summary>Marks a cheapest path to the node where a set's tree forks or ends. It is a search, since free arcs can form cycles.</summary>
    private int PathToFork(int set, int start, bool[] holds)
    {
        Dictionary<int, int> previous = new() { [start] = -1 };
        Queue<int> open = new([start]);
        int fork = open.Dequeue();
        for (; int.IsPow2(set) ? !targets[int.Log2(set)].Contains(fork) : PartAt(set, fork) == 0; fork = open.Dequeue())
        {
            foreach (int arc in graph.OpenOutOf(fork))
            {
                if (costs[set][fork] == graph.Cost[arc] + costs[set][graph.Head[arc]] && previous.TryAdd(graph.Head[arc], fork))
                    open.Enqueue(graph.Head[arc]);
            }
        }

        for (int node = fork; node >= 0; node = previous[node])
            holds[node] = true;
        return fork;
    }

    /// <summary>One side of a cheapest fork of a set at a node, or 0 if there is none.</summary>
    private int PartAt(int set, int node)
    {
        int part = (set - 1) & set;
        while (part > 0 && costs[part][node] + costs[set ^ part][node] != costs[set][node])
            part = (part - 1) & set;
        return part;
    }
}
