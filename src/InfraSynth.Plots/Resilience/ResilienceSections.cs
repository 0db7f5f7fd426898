using InfraSynth.Networks;
using InfraSynth.Resilience;

namespace InfraSynth.Plots;

/// <summary>The parts of a page that show campaigns.</summary>
internal static class ResilienceSections
{
    private const int MostRows = 50;

    public static string[] StressHeadings { get; } = ["Service", "Mean (%)", "95% from", "to", "Chance of under half (%)"];

    public static IEnumerable<object?[]> Rows(StressSummary summary) => summary.Sectors.Select(sector => (Sector?)sector).Prepend(null).Select(sector =>
        new object?[] { sector?.ToString() ?? "Overall", 100 * summary.Service(sector).Mean, 100 * summary.Service(sector).Low, 100 * summary.Service(sector).High, 100 * summary.ChanceBelow(0.5, sector).Mean });

    public static HtmlPage Stress(this HtmlPage page, StressSummary summary) =>
        page.Facts(("Runs", (double)summary.Runs), ("Unsolved", (double)summary.Unsolved)).Table(StressHeadings, Rows(summary)).Figure(Chart.Of(summary));

    public static HtmlPage Cascade(this HtmlPage page, Cascade cascade) => page.Paragraph($"{cascade}.").Figure(SystemMap.Of(cascade)).Heading("Rounds")
        .Table(["Round", "Cause", "Count", "Elements"], cascade.Failures.GroupBy(failure => (failure.Round, failure.Cause), failure => failure.Element.Id)
            .Select(step => new object?[] { (double)step.Key.Round, step.Key.Cause.ToString(), (double)step.Count(), string.Join(", ", step.Take(12)) + (step.Count() > 12 ? ", …" : "") }));

    public static HtmlPage Recovery(this HtmlPage page, Recovery recovery) => page.Paragraph($"{recovery}.").Figure(Chart.Of(recovery))
        .Heading(recovery.Jobs.Count > MostRows ? $"The first {MostRows} jobs" : "Jobs")
        .Table(["Element", "Crew", "Start (h)", "End (h)"], recovery.Jobs.Take(MostRows).Select(job => new object?[] { job.Element.ToString(), (double)job.Crew, job.StartHour, job.EndHour }));
}
