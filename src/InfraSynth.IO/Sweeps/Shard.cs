namespace InfraSynth.IO;

/// <summary>One of the parts of a sweep: the items whose number, divided by the count of parts, leaves the index.</summary>
internal readonly record struct Shard(int Index, int Count)
{
    public const int MostCount = 10_000;

    public static Shard Whole { get; } = new(0, 1);

    public bool IsValid => Index >= 0 && Index < Count && Count <= MostCount;

    /// <summary>How many of a sweep's items it holds.</summary>
    public int SizeIn(int items) => (int)(((long)items - Index + Count - 1) / Count);

    public override string ToString() => FormattableString.Invariant($"{Index}/{Count}");
}
