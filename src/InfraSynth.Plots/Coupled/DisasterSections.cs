using InfraSynth.Coupled;
using InfraSynth.Networks;
using InfraSynth.Resilience;

namespace InfraSynth.Plots;

/// <summary>The parts of a page that sum up many disasters.</summary>
internal static class DisasterSections
{
    private const int MostNodes = 15;

    public static string[] Headings { get; } = ["Without", "Mean person-hours", "95% from", "to"];

    public static IEnumerable<object?[]> Rows(DisasterSummary summary) => SectorSet.All(summary.Sectors, summary.Frame.KnowsCommunities)
        .Select(set => Row(string.Join(" and ", set.Select(sector => sector.Name())), summary.PersonHoursWithout(set)));

    public static HtmlPage Disasters(this HtmlPage page, DisasterSummary summary)
    {
        page.Paragraph($"The hazard is {summary.Frame.Hazard}. {summary}.").Table(Headings, Rows(summary)).Figure(Chart.Of(summary));
        page.Heading("Damage").Table(["", "Mean", "95% from", "to"], [Row("Leaks", summary.Leaks, 1), Row("Breaks", summary.Breaks, 1), Row("Cost of repairs", summary.Cost)]);
        page.TableIfAny("The searched order beside each rule", RepairSections.StudyRuleHeadings, RepairSections.Rows(summary));
        if (summary.CriticalAssets.Count > 0)
            page.Heading("The assets that matter most").Figure(Chart.CriticalAssets(summary));
        IEnumerable<object?[]> nodes = summary.OutageChances.Zip(summary.Frame.People)
            .Where(node => node.First.Chance.Mean > 0)
            .OrderByDescending(node => node.First.Chance.Mean * node.Second)
            .Take(MostNodes)
            .Select(node => (object?[])[node.First.Node, Math.Round(node.Second), .. Numbers(node.First.Chance, scale: 100, digits: 1)]);
        return page.TableIfAny("Where most people are likely to lose service", ["Node", "People", "Chance of an outage (%)", "95% from", "to"], nodes).Assumptions(summary.Notes);
    }

    private static object?[] Row(string name, Estimate estimate, int digits = 0) => [name, .. Numbers(estimate, 1, digits)];

    private static IEnumerable<object?> Numbers(Estimate estimate, double scale, int digits) =>
        ((double[])[estimate.Mean, estimate.Low, estimate.High]).Select(value => (object?)(double.IsFinite(value) ? Math.Round(scale * value, digits) : double.NaN));
}
