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
        string tried = schedule.TriedEveryOrder ? "Every order was tried." : $"{Prose.Count(schedule.Simulations, "order was", "orders were")} simulated.";
        return FormattableString.Invariant(
            $"{schedule}. {tried} In the cheap model of flows this order has {schedule.FlowModelPersonHours:N0} person-hours, and none has under {schedule.FlowModelBound:N0}.");
    }

    public static HtmlPage Page(CrewSchedule schedule, Exposure? exposure) =>
        HistorySections.Page(schedule.History, exposure, $"In the order that the search found, {schedule}.")
            .Heading("Order of repairs").Paragraph(InWords(schedule)).Table(RuleHeadings, Rows(schedule));

    public static IEnumerable<object?[]> Rows(RepairSequence plan) => plan.Steps.Select((step, index) =>
        new object?[] { index + 1.0, step.RepairCost + step.SiteCost, step.FlowCost, Math.Round(step.Penalty, 3), string.Join(", ", step.Repairs) });

    /// <param name="page">The page.</param>
    /// <param name="plan">The repairs.</param>
    /// <param name="outcome">What the solve proved of them, if that is known.</param>
    public static HtmlPage Repairs(this HtmlPage page, RepairSequence plan, string? outcome = null) => page
        .Lead($"The plan makes {plan}.", outcome)
        .Paragraph("Each step pays for its repairs and their sites, for its flows, and penalties for demand that is not met and supply that is not used.")
        .Table(Headings, Rows(plan))
        .Assumptions(plan.Notes);
}
