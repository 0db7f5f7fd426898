using InfraSynth.Coupled;
using InfraSynth.Repair;

namespace InfraSynth.Plots;

/// <summary>The parts of a page that show an order of repairs.</summary>
internal static class RepairSections
{
    public static string[] Headings { get; } = ["Step", "Repairs and sites", "Flows", "Penalties", "What is repaired"];

    public static string[] RuleHeadings { get; } = ["Order of repairs", "Person-hours without service"];

    public static string[] StudyRuleHeadings { get; } = ["Crew rule", "Mean person-hours", "Saved by the search", "95% from", "to"];

    public static IEnumerable<object?[]> Rows(CrewSchedule schedule) => schedule.Rules.OrderBy(rule => rule.PersonHours)
        .Prepend((Rule: "searched", schedule.PersonHours))
        .Select(order => new object?[] { order.Rule, Math.Round(order.PersonHours) });

    public static IEnumerable<object?[]> Rows(DisasterSummary summary) => summary.Rules.Select(rule =>
        new object?[] { rule.Rule, Math.Round(rule.PersonHours.Mean), Math.Round(rule.Saved.Mean), Math.Round(rule.Saved.Low), Math.Round(rule.Saved.High) });

    public static string InWords(CrewSchedule schedule)
    {
        string tried = schedule.TriedEveryOrder ? "Every order was tried." : $"{schedule.Simulations} orders were simulated.";
        return FormattableString.Invariant(
            $"{schedule}. {tried} In the cheap model of flows this order has {schedule.FlowModelPersonHours:N0} person-hours, and none has under {schedule.FlowModelBound:N0}.");
    }

    public static HtmlPage Page(CrewSchedule schedule, Exposure? exposure) =>
        HistorySections.Page(schedule.History, exposure).Heading("Order of repairs").Paragraph(InWords(schedule)).Table(RuleHeadings, Rows(schedule));

    public static IEnumerable<object?[]> Rows(RepairSequence plan) => plan.Steps.Select((step, index) =>
        new object?[] { index + 1.0, step.RepairCost + step.SiteCost, step.FlowCost, Math.Round(step.Penalty, 3), string.Join(", ", step.Repairs) });

    public static HtmlPage Repairs(this HtmlPage page, RepairSequence plan) => page.Lead($"{plan}.").Table(Headings, Rows(plan));
}
