namespace InfraSynth.Numerics;

/// <summary>Union-find over the items 0 to count − 1. Each set is named by its lowest item.</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] parent = [.. Enumerable.Range(0, count)];

    public int SetCount { get; private set; } = count;

    public int Find(int item)
    {
        while (parent[item] != item)
            item = parent[item] = parent[parent[item]];
        return item;
    }

    /// <summary>Joins two items' sets, and says whether they were apart.</summary>
    public bool Join(int a, int b)
    {
        (a, b) = (Find(a), Find(b));
        if (a == b)
            return false;
        parent[Math.Max(a, b)] = Math.Min(a, b);
        SetCount--;
        return true;
    }
}
