using System.Runtime.CompilerServices;

namespace InfraSynth.Optimization;

/// <summary>
/// A basis of the network simplex method: a spanning tree from an extra root, with every other arc empty or full. Flow that
/// the first tree cannot carry goes by extra arcs, dearer than any path. The tree always has room for more flow from the
/// root to every node, which rules out cycling (Cunningham's rule).
/// </summary>
internal sealed class SimplexTree
{
    private const sbyte Empty = 1, Full = -1, Basic = 0;
    private const int None = -1;
    private readonly int realArcs, root;
    private readonly int[] from, to, parent, inlet, size, firstChild, nextSibling, previousSibling;
    private readonly long[] capacity, cost, flow, potential;
    private readonly sbyte[] state;
    private int cursor;

    public SimplexTree(IReadOnlyList<long> supplies, IReadOnlyList<FlowArc> arcs)
    {
        (realArcs, root) = (arcs.Count, supplies.Count);
        int all = realArcs + root;
        (from, to, capacity, cost, flow, state) = (new int[all], new int[all], new long[all], new long[all], new long[all], new sbyte[all]);
        (parent, inlet, firstChild, nextSibling, previousSibling) = (Nones(root + 1), Nones(root + 1), Nones(root + 1), Nones(root + 1), Nones(root + 1));
        (size, potential) = (new int[root + 1], new long[root + 1]);
        long dear = 1;
        for (int arc = 0; arc < realArcs; arc++)
        {
            (from[arc], to[arc], capacity[arc], cost[arc]) = arcs[arc];
            (state[arc], dear) = (capacity[arc] > 0 ? Empty : Basic, dear + Math.Abs(cost[arc]));
        }

        List<int> order = ShortestPaths(supplies);
        long[] loads = [.. supplies.Select(supply => -supply), 0];
        foreach (int node in Enumerable.Reverse(order))
        {
            int arc = inlet[node], above = arc == None ? root : from[arc];
            long left = loads[node];
            if (arc != None)
                (flow[arc], state[arc], left) = left < capacity[arc] ? (left, Basic, 0) : (capacity[arc], Full, left - capacity[arc]);
            if (arc == None || state[arc] == Full)
            {
                arc = realArcs + node;
                (from[arc], to[arc]) = left >= 0 ? (above, node) : (node, above);
                (capacity[arc], cost[arc], flow[arc]) = (long.MaxValue, dear, Math.Abs(left));
            }

            Attach(node, above, arc);
            loads[above] += loads[node];
            size[above] += ++size[node];
        }

        size[root]++;
        foreach (int node in order)
            potential[node] = potential[parent[node]] + (to[inlet[node]] == node ? cost[inlet[node]] : -cost[inlet[node]]);
    }

    /// <summary>The optimal flows, or null if the extra arcs cannot be emptied.</summary>
    public long[]? Optimise(CancellationToken cancellation)
    {
        for (int arc; (arc = Entering()) != None; Pivot(arc))
            cancellation.ThrowIfCancellationRequested();
        return flow.AsSpan(realArcs).ContainsAnyExcept(0) ? null : flow[..realArcs];
    }

    private static int[] Nones(int count) => [.. Enumerable.Repeat(None, count)];

    /// <summary>Sets each node's inlet from the nearest supply, and returns every node after its parent.</summary>
    private List<int> ShortestPaths(IReadOnlyList<long> supplies)
    {
        int[] firstOut = Nones(root), nextOut = new int[realArcs];
        for (int arc = 0; arc < realArcs; arc++)
            (nextOut[arc], firstOut[from[arc]]) = (firstOut[from[arc]], arc);
        long[] distance = [.. supplies.Select(supply => supply > 0 ? 0 : long.MaxValue)];
        PriorityQueue<int, long> open = new(Enumerable.Range(0, root).Where(node => distance[node] == 0).Select(node => (node, 0L)));
        List<int> order = new(root);
        while (open.TryDequeue(out int node, out long reached))
        {
            if (reached > distance[node])
                continue;
            order.Add(node);
            for (int arc = firstOut[node]; arc != None; arc = nextOut[arc])
            {
                long farther = reached + Math.Max(0, cost[arc]);
                if (capacity[arc] == 0 || farther >= distance[to[arc]])
                    continue;
                (distance[to[arc]], inlet[to[arc]]) = (farther, arc);
                open.Enqueue(to[arc], farther);
            }
        }

        order.AddRange(Enumerable.Range(0, root).Where(node => distance[node] == long.MaxValue));
        return order;
    }

    /// <summary>The arc that gains most in the next block of arcs that has any that gains.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Entering()
    {
        int block = 16 + (int)Math.Sqrt(realArcs), best = None, arc = cursor;
        long least = 0;
        for (int seen = 0, left = block; seen < realArcs; seen++)
        {
            long reduced = state[arc] * (cost[arc] + potential[from[arc]] - potential[to[arc]]);
            if (reduced < least)
                (least, best) = (reduced, arc);
            arc = arc + 1 == realArcs ? 0 : arc + 1;
            if (--left <= 0 && best != None)
                break;
        }

        cursor = arc;
        return best;
    }

    /// <summary>Sends flow round the arc's cycle: down from the apex to its tail, along it, and up from its head. The first arc to block leaves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pivot(int arc)
    {
        (int tail, int head) = state[arc] == Empty ? (from[arc], to[arc]) : (to[arc], from[arc]);
        int apex = tail;
        for (int other = head; apex != other;)
            (apex, other) = size[apex] < size[other] ? (parent[apex], other) : (apex, parent[other]);
        (long room, int cut, bool onTailSide) = (capacity[arc], None, false);
        for (int node = tail; node != apex; node = parent[node])
        {
            if ((to[inlet[node]] == node ? capacity[inlet[node]] - flow[inlet[node]] : flow[inlet[node]]) is var spare && spare <= room)
                (room, cut, onTailSide) = (spare, node, true);
        }

        for (int node = head; node != apex; node = parent[node])
        {
            if ((from[inlet[node]] == node ? capacity[inlet[node]] - flow[inlet[node]] : flow[inlet[node]]) is var spare && spare < room)
                (room, cut, onTailSide) = (spare, node, false);
        }

        flow[arc] += state[arc] * room;
        for (int node = tail; room > 0 && node != apex; node = parent[node])
            flow[inlet[node]] += to[inlet[node]] == node ? room : -room;
        for (int node = head; room > 0 && node != apex; node = parent[node])
            flow[inlet[node]] += from[inlet[node]] == node ? room : -room;
        if (cut == None)
        {
            state[arc] = (sbyte)-state[arc];
            return;
        }

        (state[inlet[cut]], state[arc]) = (flow[inlet[cut]] == 0 ? Empty : Full, Basic);
        Rehang(onTailSide ? tail : head, onTailSide ? head : tail, arc, cut, apex);
    }

    /// <summary>Cuts off a node's subtree, and hangs it by one of its nodes from a node outside it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rehang(int inside, int outside, int arc, int cut, int apex)
    {
        int moved = size[cut];
        for (int node = parent[cut]; node != apex; node = parent[node])
            size[node] -= moved;
        for (int node = outside; node != apex; node = parent[node])
            size[node] += moved;
        long shift = potential[outside] + (to[arc] == inside ? cost[arc] : -cost[arc]) - potential[inside];
        for (int node = inside, above = outside, sizeBelow = 0; above != cut;)
        {
            (int next, int nextArc) = (parent[node], inlet[node]);
            Detach(node);
            Attach(node, above, arc);
            (size[node], sizeBelow) = (moved - sizeBelow, size[node]);
            (above, node, arc) = (node, next, nextArc);
        }

        for (int node = inside; ;)
        {
            potential[node] += shift;
            if (firstChild[node] != None)
            {
                node = firstChild[node];
                continue;
            }

            while (node != inside && nextSibling[node] == None)
                node = parent[node];
            if (node == inside)
                return;
            node = nextSibling[node];
        }
    }

    private void Attach(int node, int above, int arc)
    {
        (parent[node], inlet[node], previousSibling[node], nextSibling[node]) = (above, arc, None, firstChild[above]);
        if (firstChild[above] != None)
            previousSibling[firstChild[above]] = node;
        firstChild[above] = node;
    }

    private void Detach(int node)
    {
        if (previousSibling[node] == None)
            firstChild[parent[node]] = nextSibling[node];
        else
            nextSibling[previousSibling[node]] = nextSibling[node];
        if (nextSibling[node] != None)
            previousSibling[nextSibling[node]] = previousSibling[node];
    }
}
