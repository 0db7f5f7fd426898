using InfraSynth.Coupled;
using ScottPlot;

namespace InfraSynth.Plots;

/// <summary>The pages of a hazard, of one event's damage, and of the crews' work on it.</summary>
internal static class HazardSections
{
    private const int MostRows = 15;

    public static HtmlPage Page(Exposure exposure)
    {
        ArgumentNullException.ThrowIfNull(exposure);
        IReadOnlyList<AssetExposure> assets = exposure.Assets;
        HazardMeasure measure = exposure.Field.Measures[0];
        double[] medians = [.. assets.Where(row => row.Medians.ContainsKey(measure)).Select(row => row.Medians[measure])];
        string? range = medians.Length == 0 ? null
            : $"{HazardMaps.NameOf(measure)} at the assets runs from {HtmlPage.Format(medians.Min(), 3)} to {HtmlPage.Format(medians.Max(), 3)}, at the median.";
        IEnumerable<object?[]> facilities = assets.Where(row => row.Chances?.Moderate > 0).OrderByDescending(row => row.Chances?.Moderate).Take(MostRows)
            .Select(row => new object?[] { row.Asset, 100 * row.Chances?.Moderate, row.Class });
        IEnumerable<object?[]> lines = assets.Where(row => row.ExpectedRepairs > 0).OrderByDescending(row => row.ExpectedRepairs).Take(MostRows)
            .Select(row => new object?[] { row.Asset, row.Class, row.LengthM / 1000, row.ExpectedRepairs });
        return new HtmlPage("Exposure")
            .Lead($"The hazard is {exposure.Field.Description}.", range)
            .Map(SystemMap.Of(exposure))
            .TableIfAny("The facilities most at risk", ["Asset", "Moderate damage or worse (%)", "Class"], facilities)
            .TableIfAny("The pipes and lines with the most repairs", ["Asset", "Class", "Length (km)", "Expected repairs"], lines)
            .Input("Model", exposure.Model)
            .Assumptions(exposure.Notes);
    }

    public static HtmlPage Page(Damage damage)
    {
        Figure map = SystemMap.Of(damage);
        IEnumerable<object?[]> dearest = damage.Items.OrderByDescending(item => item.Cost).Take(MostRows).Select(item => new object?[]
        {
            item.Asset,
            item.State == DamageState.None ? Looks.Noun(item.Kind) : $"{Looks.Noun(item.Kind)}, {HtmlPage.Word(item.State)}",
            Looks.Count(item.Cost),
            item.WaitHours,
            item.WorkHours,
        });
        return new HtmlPage("Damage")
            .Lead($"The damage is {damage}.")
            .Map(map)
            .TableIfAny("The most costly repairs", ["Asset", "Damage", "Cost", "Wait (h)", "A crew's work (h)"], dearest)
            .Input("Model", damage.Model)
            .Input("Hazard", damage.Draw?.Hazard)
            .Seed(damage.Draw?.Seed)
            .Assumptions(damage.Notes);
    }

    public static HtmlPage Page(CrewPlan plan)
    {
        ArgumentNullException.ThrowIfNull(plan);
        var page = new HtmlPage("The crews' work");
        if (plan.Jobs.Count == 0)
            return page.Lead("The crews have nothing to do.");
        double end = plan.Jobs.Max(job => job.EndHour);
        IEnumerable<object?[]> first = plan.Jobs.OrderBy(job => job.StartHour).Take(MostRows).Select(job =>
            new object?[] { job.Item.Asset, job.IsIsolation ? "Isolate" : "Repair", job.Crew, job.StartHour, job.EndHour });
        return page.Lead($"The crews do {Prose.Count(plan.Jobs.Count, "job")}, and finish at hour {HtmlPage.Format(Math.Round(end, 1))}.")
            .Figure(new Figure("The jobs that are still to be finished.", 800, 400, () => JobsLeft(plan, end)))
            .TableIfAny("The first jobs", ["Asset", "Job", "Crew", "Start (h)", "End (h)"], first)
            .Assumptions(plan.Notes);
    }

    /// <summary>A seed is written whole, so that it can be typed in again.</summary>
    public static HtmlPage Seed(this HtmlPage page, long? seed) => page.Input("Seed", seed?.ToString(System.Globalization.CultureInfo.InvariantCulture));

    private static Plot JobsLeft(CrewPlan plan, double end)
    {
        Plot plot = PlotStyle.NewPlot("Hours since the start", "Jobs left");
        foreach (var jobs in plan.Jobs.GroupBy(job => job.Item.Asset.Sector).OrderBy(jobs => jobs.Key))
        {
            double[] hours = [0, .. jobs.Select(job => job.EndHour).Order()];
            IEnumerable<Coordinates> left = hours.Select((hour, done) => new Coordinates(hour, hours.Length - 1 - done)).Append(new Coordinates(end, 0));
            HistoryPanels.AddLine(plot, NamedLines.Stairs(left), $"{jobs.Key}", jobs.Key.Colour());
        }

        plot.Axes.Left.TickGenerator = PlotStyle.Ticks(areWhole: true);
        PlotStyle.LegendBelow(plot);
        return plot;
    }
}
