using System.Runtime.CompilerServices;
using InfraSynth.Measures;
using InfraSynth.Spatial;

namespace InfraSynth.Generation.Calibration;

/// <summary>An undirected network whose links can change, with the questions that rewiring asks of it. One instance serves one thread.</summary>
internal sealed class Draft : IAdjacency
{
    private readonly int[][] neighbours;
    private readonly int[] degrees, queue;

    // A node is marked while its entry equals the current mark, so no search has to clear them.
    private readonly int[] marks, walks;
    private int mark;

    public Draft(Layout layout, IEnumerable<(int From, int To)> links)
    {
        Layout = layout;
        neighbours = Array.ConvertAll(layout.Original, _ => new int[6]);
        (degrees, marks, queue, walks) = (new int[NodeCount], new int[NodeCount], new int[NodeCount], new int[NodeCount]);
        foreach ((int from, int to) in links)
            Add(from, to);
    }

    public Layout Layout { get; }

    public int NodeCount => neighbours.Length;

    public int LinkCount { get; private set; }

    public int Degree(int node) => degrees[node];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Neighbours(int node) => neighbours[node].AsSpan(0, degrees[node]);

    public List<(int From, int To)> Links()
    {
        var links = new List<(int From, int To)>(LinkCount);
        for (int node = 0; node < NodeCount; node++)
        {
            foreach (int other in Neighbours(node))
            {
                if (node < other)
                    links.Add((node, other));
            }
        }

        return links;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Has(int a, int b)
    {
        bool found = false;
        foreach (int neighbour in Neighbours(a))
            found |= neighbour == b;
        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int a, int b)
    {
        Attach(a, b);
        Attach(b, a);
        LinkCount++;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Remove(int a, int b)
    {
        Detach(a, b);
        Detach(b, a);
        LinkCount--;
    }

    /// <summary>The simple paths of two, three and four links between unlinked nodes: the loops that a link would close.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Two, int Three, int Four) ShortPaths(int a, int b)
    {
        int two = 0, three = 0, four = 0;
        CountWalks(a, 1);
        foreach (int next in Neighbours(b))
        {
            three += walks[next];
            foreach (int middle in Neighbours(next))
            {
                // A walk that passes one common neighbour twice is not a path.
                four += middle == a ? 2 - degrees[next] : walks[middle];
            }
        }

        two = walks[b];
        CountWalks(a, -1);
        return (two, three, four - two * degrees[b]);
    }

    /// <summary>The links at either of two unlinked nodes that would meet a link between them at under 30°.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SharpAngles(int a, int b) => SharpAnglesAt(a, b) + SharpAnglesAt(b, a);

    /// <summary>The links near a segment that properly cross it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Crossings(int a, int b)
    {
        PlanePoint[] at = Layout.Positions;
        PlanePoint p = at[a], q = at[b];
        int crossings = 0, seen = NewMark();
        marks[a] = marks[b] = seen;
        for (int end = 0; end < 2; end++)
        {
            foreach (int c in Layout.Nearby(end == 0 ? a : b))
            {
                if (marks[c] == seen)
                    continue;
                marks[c] = seen;
                double side = Side(p, q, at[c]);
                foreach (int d in Neighbours(c))
                    crossings += (marks[d] != seen) & (side * Side(p, q, at[d]) < 0) & (Side(at[c], at[d], p) * Side(at[c], at[d], q) < 0) ? 1 : 0;
            }
        }

        return crossings;
    }

    public double AllCrossings(CancellationToken cancellation) => Links().Sum(link =>
    {
        cancellation.ThrowIfCancellationRequested();
        return Crossings(link.From, link.To) / 2.0;
    });

    /// <summary>1 if two segments properly cross, else 0.</summary>
    public int Cross((int A, int B) first, (int A, int B) second)
    {
        (PlanePoint p, PlanePoint q, PlanePoint r, PlanePoint s) = (Layout.Positions[first.A], Layout.Positions[first.B], Layout.Positions[second.A], Layout.Positions[second.B]);
        return Side(p, q, r) * Side(p, q, s) < 0 && Side(r, s, p) * Side(r, s, q) < 0 ? 1 : 0;
    }

    /// <summary>How many nodes searches from two nodes visit before they meet, or 0 if they do not within the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int VisitsToMeet(int a, int b, int mostVisits)
    {
        int fromA = NewMark(), fromB = NewMark(), count = 2, waitingOfA = 1;
        (marks[a], marks[b], queue[0], queue[1]) = (fromA, fromB, a, b);
        for (int next = 0; next < mostVisits && waitingOfA > 0 && waitingOfA < count - next; next++)
        {
            int side = marks[queue[next]], before = count;
            foreach (int neighbour in Neighbours(queue[next]))
            {
                if (marks[neighbour] == fromA + fromB - side)
                    return next + 1;
                if (marks[neighbour] != side)
                    (marks[neighbour], queue[count++]) = (side, neighbour);
            }

            waitingOfA += side == fromA ? count - before - 1 : 0;
        }

        return 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Side(PlanePoint from, PlanePoint to, PlanePoint point) => (to.X - from.X) * (point.Y - from.Y) - (to.Y - from.Y) * (point.X - from.X);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SharpAnglesAt(int node, int towards)
    {
        const double Cot30 = 1.7320508075688772;
        PlanePoint corner = Layout.Positions[node], end = Layout.Positions[towards];
        int count = 0;
        foreach (int neighbour in Neighbours(node))
        {
            PlanePoint other = Layout.Positions[neighbour];
            count += (end.X - corner.X) * (other.X - corner.X) + (end.Y - corner.Y) * (other.Y - corner.Y) > Cot30 * Math.Abs(Side(corner, end, other)) ? 1 : 0;
        }

        return count;
    }

    private int NewMark()
    {
        if (mark == int.MaxValue)
        {
            Array.Clear(marks);
            mark = 0;
        }

        return ++mark;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CountWalks(int from, int sign)
    {
        foreach (int next in Neighbours(from))
        {
            foreach (int end in Neighbours(next))
                walks[end] += sign;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Attach(int node, int other)
    {
        if (degrees[node] == neighbours[node].Length)
            Array.Resize(ref neighbours[node], 2 * degrees[node]);
        neighbours[node][degrees[node]++] = other;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Detach(int node, int other)
    {
        int[] list = neighbours[node];
        int place = 0;
        while (list[place] != other)
            place++;
        list[place] = list[--degrees[node]];
    }
}
