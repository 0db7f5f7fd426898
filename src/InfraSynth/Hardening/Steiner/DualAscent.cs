namespace InfraSynth.Hardening.Steiner;

/// <summary>Wong's dual ascent: grows a set of nodes around each target, and charges the arcs that enter it. The set with the fewest goes first.</summary>
internal static class DualAscent
{
    private const double Patience = 1.25;

    /// <summary>Raises a bound. It is valid whenever it stops, and infinite if a target cannot be reached.</summary>
    /// <param name="start">The bound to raise.</param>
    /// <param name="isOpen">The arcs that may be used.</param>
    /// <param name="mustStop">Whether time is up.</param>
    /// <param name="onCut">Told of each set, the arcs into it and their charge. The lists are reused.</param>
    public static DualBound Raise(DualBound start, bool[] isOpen, Func<bool> mustStop, Action<List<int>, List<int>, double>? onCut = null)
    {
        (ArcGraph graph, int root, double value, double[] reduced) = start with { Reduced = [.. start.Reduced] };
        (int[] first, int[] tail) = (graph.First, graph.Tail);
        bool[] isActive = [.. graph.IsTerminal];
        int[] insideIn = new int[graph.NodeCount];
        List<int> inside = [], entering = [];
        PriorityQueue<int, double> waiting = new(Enumerable.Range(0, graph.Targets.Length).Where(target => graph.Targets[target][0] != root).Select(target => (target, 0.0)));
        int turn = 0, scanned = 0;
        while (waiting.TryDequeue(out int target, out _) && !mustStop())
        {
            turn++;
            int[] members = graph.Targets[target];
            inside.Clear();
            entering.Clear();
            scanned = 0;
            isActive[members[0]] = false;
            Array.ForEach(members, node => Add(node));
            double rival = waiting.TryPeek(out _, out double size) ? size : double.PositiveInfinity;
            for (int step = 1; Close(); step++)
            {
                if (entering.Count == 0)
                    return new DualBound(graph, root, double.PositiveInfinity, reduced);
                if (entering.Count > Patience * rival || step % 64 == 0)
                {
                    isActive[members[0]] = graph.IsTerminal[members[0]];
                    waiting.Enqueue(target, entering.Count);
                    break;
                }

                double charge = double.PositiveInfinity;
                foreach (int arc in entering)
                    charge = reduced[arc] < charge ? reduced[arc] : charge;
                value += charge;
                onCut?.Invoke(inside, entering, charge);
                bool joined = false;
                foreach (int arc in entering)
                    joined |= (reduced[arc] -= charge) <= 0 && insideIn[tail[arc]] != turn && Add(tail[arc]);
                if (joined)
                    break;
            }
        }

        return new DualBound(graph, root, value, reduced);

        // True if the node is the root, or a terminal that will be joined to it anyway.
        bool Add(int node)
        {
            insideIn[node] = turn;
            inside.Add(node);
            return isActive[node];
        }

        // Takes in all that reaches the set for free. False once the set needs no more.
        bool Close()
        {
            for (; scanned < inside.Count; scanned++)
            {
                for (int arc = first[inside[scanned]], end = first[inside[scanned] + 1]; arc < end; arc++)
                {
                    if (!isOpen[arc] || insideIn[tail[arc]] == turn)
                        continue;
                    if (reduced[arc] > 0)
                        entering.Add(arc);
                    else if (Add(tail[arc]))
                        return false;
                }
            }

            int kept = 0;
            for (int i = 0; i < entering.Count; i++)
            {
                if (insideIn[tail[entering[i]]] != turn)
                    entering[kept++] = entering[i];
            }

            entering.RemoveRange(kept, entering.Count - kept);
            return true;
        }
    }
}
