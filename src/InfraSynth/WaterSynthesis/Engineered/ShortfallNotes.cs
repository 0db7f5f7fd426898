namespace InfraSynth.WaterSynthesis;

/// <summary>Words a design's shortfalls as notes, one for each criterion.</summary>
internal static class ShortfallNotes
{
    private const int FewNodes = 5;

    /// <summary>A few of the nodes, for a town, which also has a table of them all.</summary>
    public static IEnumerable<string> InBrief(IEnumerable<WaterShortfall> shortfalls) => shortfalls.GroupBy(missed => missed.Criterion, (_, alike) => Note([.. alike], FewNodes));

    /// <summary>Every node, for a system, with a note for each cause. The cause is a reason's first sentence.</summary>
    public static IEnumerable<string> InFull(IEnumerable<WaterShortfall> shortfalls) =>
        shortfalls.GroupBy(missed => (missed.Criterion, Cause: missed.Reason.Split(". ")[0]), (_, alike) => Note([.. alike], int.MaxValue));

    private static string Note(WaterShortfall[] alike, int mostNodes)
    {
        string[] nodes = [.. alike.Select(missed => missed.Node).Distinct()];
        string named = string.Join(", ", nodes.Take(mostNodes)) + (nodes.Length > mostNodes ? " and more" : "");
        return $"{Words(alike[0].Criterion)} at {Prose.Count(nodes.Length, "node")}: {named}. At {alike[0].Node}: {alike[0].Reason}";
    }

    private static string Words(WaterCriterion criterion) => criterion switch
    {
        WaterCriterion.LowPressure => "The pressure is too low",
        WaterCriterion.HighPressure => "The pressure is too high",
        WaterCriterion.FireFlow => "The fire flow is not met",
        WaterCriterion.Storage => "Storage falls short",
        _ => "Supply falls short",
    };
}
