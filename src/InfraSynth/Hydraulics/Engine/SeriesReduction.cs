namespace InfraSynth.Hydraulics.Engine;

/// <summary>A node that is taken out of a graph, with its two edges and the nodes beyond them. The first edge then joins those nodes.</summary>
/// <remarks>A dead end names its one neighbour twice, and its second edge is the one after the graph's last.</remarks>
internal readonly record struct Elimination(int Node, int FirstEdge, int SecondEdge, int First, int Second);

/// <summary>Takes dead ends and nodes in series out of a graph, which leaves a small part of a water network.</summary>
internal sealed class SeriesReduction
{
    // Edge e has the halves 2e and 2e + 1. A node's halves fill the slots from its start.
    private readonly int[] nodeOfHalf, slotOfHalf, halfInSlot, start, degree;
    private readonly bool[] isEdgeGone;
    private readonly Queue<int> ready = new();

    public SeriesReduction(int size, (int From, int To)[] ends)
    {
        (nodeOfHalf, slotOfHalf, halfInSlot) = (new int[2 * ends.Length], new int[2 * ends.Length], new int[2 * ends.Length]);
        (start, degree, isEdgeGone) = (new int[size + 1], new int[size], new bool[ends.Length + 1]);
        ListHalves(ends);
        List<Elimination> steps = new(size);
        bool[] isNodeGone = new bool[size];
        for (int node = 0; node < size; node++)
        {
            if (degree[node] <= 2)
                ready.Enqueue(node);
        }

        while (ready.TryDequeue(out int node))
        {
            if (degree[node] == 0)
                continue;
            steps.Add(Eliminate(node));
            isNodeGone[node] = true;
        }

        Steps = [.. steps];
        CoreNodes = [.. Enumerable.Range(0, size).Where(node => !isNodeGone[node])];
        CoreEdges = [.. Enumerable.Range(0, ends.Length).Where(edge => !isEdgeGone[edge])];
    }

    public Elimination[] Steps { get; }

    /// <summary>The nodes that remain, in order.</summary>
    public int[] CoreNodes { get; }

    public int[] CoreEdges { get; }

    /// <summary>The place in <see cref="CoreNodes"/> of one end, 0 or 1, of each core edge.</summary>
    public int[] CoreEnds(int side) => Array.ConvertAll(CoreEdges, edge => Array.BinarySearch(CoreNodes, nodeOfHalf[2 * edge + side]));

    private void ListHalves((int From, int To)[] ends)
    {
        for (int half = 0; half < nodeOfHalf.Length; half++)
            slotOfHalf[half] = degree[nodeOfHalf[half] = half % 2 == 0 ? ends[half / 2].From : ends[half / 2].To]++;
        for (int node = 0; node < degree.Length; node++)
            start[node + 1] = start[node] + degree[node];
        for (int half = 0; half < nodeOfHalf.Length; half++)
            halfInSlot[slotOfHalf[half] += start[nodeOfHalf[half]]] = half;
    }

    private Elimination Eliminate(int node)
    {
        int first = -1, second = -1;
        foreach (int half in halfInSlot.AsSpan(start[node]..start[node + 1]))
        {
            if (!isEdgeGone[half / 2])
                (first, second) = (half, first);
        }

        int near = nodeOfHalf[first ^ 1], far = second < 0 ? near : nodeOfHalf[second ^ 1];
        var step = new Elimination(node, first / 2, second < 0 ? isEdgeGone.Length - 1 : second / 2, near, far);
        (isEdgeGone[step.SecondEdge], isEdgeGone[step.FirstEdge]) = (true, near == far);
        if (near != far)
        {
            nodeOfHalf[first] = far;
            halfInSlot[slotOfHalf[first] = slotOfHalf[second ^ 1]] = first;
        }
        else
        {
            degree[near] -= degree[node];
            if (degree[near] <= 2)
                ready.Enqueue(near);
        }

        degree[node] = 0;
        return step;
    }
}
