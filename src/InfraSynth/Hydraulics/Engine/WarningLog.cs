namespace InfraSynth.Hydraulics.Engine;

/// <summary>Gathers the warnings of a simulation, one for each kind.</summary>
internal sealed class WarningLog
{
    private readonly SortedDictionary<HydraulicProblem, Entry> entries = [];

    /// <summary>Notes a problem in the solution at a time, perhaps at a node or a link.</summary>
    public void Add(HydraulicProblem problem, long second, string? element = null)
    {
        if (!entries.TryGetValue(problem, out Entry? entry))
            entries[problem] = entry = new Entry(second);
        if (entry.Last != second)
            (entry.Last, entry.Solutions) = (second, entry.Solutions + 1);
        if (element is not null && entry.Seen.Add(element))
            entry.Elements.Add(element);
    }

    public IReadOnlyList<HydraulicWarning> ToList() =>
    [
        .. entries.Select(pair => new HydraulicWarning(
            pair.Key, TimeSpan.FromSeconds(pair.Value.First), TimeSpan.FromSeconds(pair.Value.Last), pair.Value.Solutions, [.. pair.Value.Elements])),
    ];

    private sealed class Entry(long first)
    {
        public long First { get; } = first;

        public long Last { get; set; } = first;

        public int Solutions { get; set; } = 1;

        public List<string> Elements { get; } = [];

        public HashSet<string> Seen { get; } = new(StringComparer.Ordinal);
    }
}
