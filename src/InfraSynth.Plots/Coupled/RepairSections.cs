using InfraSynth.Repair;

namespace InfraSynth.Plots;

/// <summary>The parts of a page that show an order of repairs.</summary>
internal static class RepairSections
{
    public static string[] Headings { get; } = ["Step", "Repairs and sites", "Flows", "Penalties", "What is repaired"];

    public static IEnumerable<object?[]> Rows(RepairSequence plan) => plan.Steps.Select((step, index) =>
        new object?[] { index + 1.0, step.RepairCost + step.SiteCost, step.FlowCost, Math.Round(step.Penalty, 3), string.Join(", ", step.Repairs) });

    public static HtmlPage Repairs(this HtmlPage page, RepairSequence plan) => page.Paragraph($"{plan}.").Table(Headings, Rows(plan));
}
