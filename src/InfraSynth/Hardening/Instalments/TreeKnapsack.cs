namespace InfraSynth.Hardening.Instalments;

/// <summary>An item that can be taken only with its parent, which comes earlier in the list or is −1.</summary>
internal readonly record struct TreeItem(int Parent, double Cost, double Utility);

/// <summary>
/// The knapsack problem on a forest. In preorder, taking an item leads to the next and leaving it leads past its subtree. Each place keeps
/// the pairs of cost and utility that nothing beats, so costs need no rounding.
/// </summary>
internal static class TreeKnapsack
{
    private const int PairsInAll = 4_000_000;

    /// <summary>The cheapest of the sets with the most utility within a budget. Exact unless a place has more pairs than there are items and than it has room for.</summary>
    public static List<int> Solve(IReadOnlyList<TreeItem> items, double budget)
    {
        (int[] order, int[] past) = Preorder(items);
        int room = Math.Max(items.Count(item => item.Utility > 0) + 1, PairsInAll / (order.Length + 1));
        var fronts = new Pair[order.Length + 1][];
        fronts[^1] = [default];
        List<Pair> merged = [];
        for (int place = order.Length - 1; place >= 0; place--)
        {
            Merge(fronts[place + 1], items[order[place]], fronts[past[place]], budget, merged);
            fronts[place] = merged.Count <= room ? [.. merged] : Thinned(merged, room);
        }

        List<int> taken = [];
        for (int place = 0, index = fronts[0].Length - 1; place < order.Length;)
        {
            Pair pair = fronts[place][index];
            if (pair.Takes)
                taken.Add(order[place]);
            (place, index) = (pair.Takes ? place + 1 : past[place], pair.Next);
        }

        return taken;
    }

    /// <summary>The items that lead to some utility, and for each the place after its subtree.</summary>
    private static (int[] Order, int[] Past) Preorder(IReadOnlyList<TreeItem> items)
    {
        // Entry 0 is a root above all, and entry i + 1 is item i.
        int[] size = new int[items.Count + 1], nextFree = new int[items.Count + 1];
        for (int i = items.Count - 1; i >= 0; i--)
        {
            if (size[i + 1] > 0 || items[i].Utility > 0)
                size[items[i].Parent + 1] += ++size[i + 1];
        }

        int[] order = new int[size[0]], past = new int[size[0]];
        foreach (int i in Enumerable.Range(0, items.Count).Where(i => size[i + 1] > 0))
        {
            int place = nextFree[items[i].Parent + 1];
            (order[place], nextFree[i + 1]) = (i, place + 1);
            nextFree[items[i].Parent + 1] = past[place] = place + size[i + 1];
        }

        return (order, past);
    }

    private static void Merge(Pair[] ifTaken, TreeItem item, Pair[] ifLeft, double budget, List<Pair> merged)
    {
        merged.Clear();
        for (int t = 0, l = 0; t < ifTaken.Length || l < ifLeft.Length;)
        {
            Pair next = l == ifLeft.Length || (t < ifTaken.Length && ifTaken[t].Cost + item.Cost < ifLeft[l].Cost)
                ? new Pair(ifTaken[t].Cost + item.Cost, ifTaken[t].Utility + item.Utility, t++, Takes: true)
                : ifLeft[l] with { Next = l++, Takes = false };
            if (next.Cost > budget)
                return;
            if (merged.Count > 0 && next.Utility <= merged[^1].Utility * (1 + 1e-14))
                continue;
            if (merged.Count > 0 && next.Cost == merged[^1].Cost)
                merged[^1] = next;
            else
                merged.Add(next);
        }
    }

    // The cheapest pair in each of some equal bands of utility, and the best pair.
    private static Pair[] Thinned(List<Pair> pairs, int bands) => [.. pairs.DistinctBy(pair => (int)(pair.Utility / pairs[^1].Utility * bands))];

    private readonly record struct Pair(double Cost, double Utility, int Next, bool Takes);
}
