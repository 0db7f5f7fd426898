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
        .Select(set => Row(Looks.InWords(set.Select(sector => sector.Name())), summary.PersonHoursWithout(set)));

    /// <param name="summary">The study.</param>
    /// <param name="model">Its model, or null if that is not known.</param>
    public static HtmlPage Page(DisasterSummary summary, CoupledModel? model)
    {
        Exposure? exposure = summary.Origin?.Exposure;
        HtmlPage page = new HtmlPage("Disaster study").Lead(Story(summary));
        if (model is not null)
            page.Map(HazardMaps.OutageChances(summary, model, exposure));
        page.Heading("Service").Table(Headings, Rows(summary)).Figure(Chart.Of(summary));
        page.Heading("Damage").Table(["", "Mean", "95% from", "to"], [Row("Leaks", summary.Leaks, 1), Row("Breaks", summary.Breaks, 1), Row("Cost of repairs", summary.Cost)]);
        page.TableIfAny("The searched order beside each rule", RepairSections.StudyRuleHeadings, RepairSections.Rows(summary));
        if (summary.CriticalAssets.Count > 0)
            page.Heading("The assets that matter most").Figure(Chart.CriticalAssets(summary));
        IEnumerable<object?[]> nodes = summary.OutageChances.Zip(summary.Frame.People)
            .Where(node => node.First.Chance.Mean > 0)
            .OrderByDescending(node => node.First.Chance.Mean * node.Second)
            .Take(MostNodes)
            .Select(node => (object?[])[node.First.Node, Math.Round(node.Second), .. Numbers(node.First.Chance, scale: 100, digits: 1)]);
        page.TableIfAny("Where most people are likely to lose service", ["Node", "People", "Chance of an outage (%)", "95% from", "to"], nodes);
        if (exposure is not null)
            page.Heading("The hazard").Figure(SystemMap.Of(exposure));
        return page.Input("Model", model).Input("Hazard", summary.Frame.Hazard).Seed(summary.Origin?.Seed).Input("Events", summary.Runs).Input("Hours", summary.Frame.Hours)
            .Assumptions([.. summary.Notes, .. model?.Notes ?? []]);
    }

    private static IEnumerable<string?> Story(DisasterSummary summary)
    {
        IEnumerable<string> losses = summary.Sectors.Select(sector => $"{Looks.Roughly(summary.PersonHoursWithout(sector).Mean)} without {sector.Name()}");
        yield return $"This sums up {Prose.Count(summary.Runs, "event")} of {summary.Frame.Hazard}, each followed for {Prose.Count(summary.Frame.Hours, "hour")}.";
        yield return $"In person-hours, an event costs a mean of {Looks.InWords(losses)}.";
        if (summary.CriticalAssets is [var (asset, personHours), ..])
            yield return $"The damage that costs the most is to {asset}, with a mean of {Looks.Roughly(personHours.Mean)}.";
    }

    private static object?[] Row(string name, Estimate estimate, int digits = 0) => [name, .. Numbers(estimate, 1, digits)];

    private static IEnumerable<object?> Numbers(Estimate estimate, double scale, int digits) =>
        ((double[])[estimate.Mean, estimate.Low, estimate.High]).Select(value => (object?)(double.IsFinite(value) ? Math.Round(scale * value, digits) : double.NaN));
}
