namespace InfraSynth.Hardening.Steiner;

/// <summary>States the rows of an earlier graph in a smaller one.</summary>
internal sealed class RowTransfer
{
    private const int Gone = -1;
    private readonly ArcGraph graph;
    private readonly int[] nodeOf, mergedInto, insideIn;
    private readonly List<int> labels = [], entering = [];
    private int turn;

    public RowTransfer(ArcGraph graph)
    {
        this.graph = graph;
        (nodeOf, mergedInto, insideIn) = ([.. Enumerable.Repeat(Gone, graph.Source.LabelCount)], [.. Enumerable.Range(0, graph.Source.LabelCount)], new int[graph.Source.LabelCount]);
        foreach ((int node, int label) in graph.Labels.Index())
            nodeOf[label] = node;
        graph.Source.Contracted.ForEach(arc => mergedInto[arc.Head] = arc.Tail);
    }

    /// <summary>The row with its dual, or null if it no longer holds or a contracted arc has met it.</summary>
    public CutRow? Restate(RowMeaning meaning, double dual)
    {
        CutRow? row = meaning switch
        {
            Cut cut => Restate(cut),
            OneParent(int label) when nodeOf[label] is not Gone and int node => CutRow.OfOneParent(graph, node),
            NoLeaf(int label) when nodeOf[label] is not Gone and int node && graph.TargetsAt[node].Length == 0 => CutRow.OfNoLeaf(graph, node),
            Fed(int tail, int head) when nodeOf[tail] != graph.Root && nodeOf[head] != Gone =>
                graph.OpenInto(nodeOf[head]).Where(arc => graph.Tail[arc] == nodeOf[tail]).Select(arc => CutRow.OfFed(graph, arc)).FirstOrDefault(),
            _ => null,
        };
        row?.Dual = dual;
        return row;
    }

    private CutRow? Restate(Cut cut)
    {
        cut.Inside.CopyTo(labels);
        turn++;
        entering.Clear();
        foreach (int label in labels)
            insideIn[label] = turn;
        bool holdsTarget = false;
        foreach (int label in labels)
        {
            int node = nodeOf[label];
            if (node == graph.Root || insideIn[mergedInto[label]] != turn)
                return null;
            if (node == Gone)
                continue;
            foreach (int target in graph.TargetsAt[node])
                holdsTarget = holdsTarget || (graph.Targets[target][0] == node && Array.TrueForAll(graph.Targets[target], IsInside));
            for (int arc = graph.First[node]; arc < graph.First[node + 1]; arc++)
            {
                if (graph.IsOpen[arc] && !IsInside(graph.Tail[arc]))
                    entering.Add(arc);
            }
        }

        return holdsTarget ? new CutRow(cut, [.. entering], [], 1) : null;
    }

    private bool IsInside(int node) => insideIn[graph.Labels[node]] == turn;
}
