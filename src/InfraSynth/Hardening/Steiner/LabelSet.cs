using System.Numerics;

namespace InfraSynth.Hardening.Steiner;

/// <summary>The labels of some nodes, as a list or as bits, whichever is smaller. Immutable.</summary>
internal sealed class LabelSet
{
    private readonly int[] items;
    private readonly bool isBits;

    public LabelSet(ArcGraph graph, List<int> nodes)
    {
        items = new int[SizeOf(graph, nodes.Count)];
        isBits = items.Length < nodes.Count;
        for (int i = 0; i < nodes.Count; i++)
        {
            int label = graph.Labels[nodes[i]];
            if (isBits)
                items[label >> 5] |= 1 << label;
            else
                items[i] = label;
        }
    }

    /// <summary>The number of integers that a set takes.</summary>
    public static int SizeOf(ArcGraph graph, int count) => Math.Min(count, graph.Source.LabelCount / 32 + 1);

    public void CopyTo(List<int> labels)
    {
        labels.Clear();
        if (!isBits)
            labels.AddRange(items);
        for (int word = 0; isBits && word < items.Length; word++)
        {
            for (int bits = items[word]; bits != 0; bits &= bits - 1)
                labels.Add(32 * word + BitOperations.TrailingZeroCount(bits));
        }
    }
}
