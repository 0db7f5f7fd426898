using InfraSynth.Hydraulics;

namespace InfraSynth.Plots;

/// <summary>The parts of a report on a hydraulic simulation.</summary>
internal static class HydraulicSections
{
    private const int MostJunctions = 10;

    public static HtmlPage Page(HydraulicResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        HydraulicSnapshot? worst = WorstState(result);
        HtmlPage page = new HtmlPage("Hydraulic simulation").Input("Title", result.Model.Title.Length > 0 ? result.Model.Title.Split('\n')[0] : null).Lead(Story(result));
        if (!WaterMaps.CanDraw(result.Model))
            page.Paragraph("The model has no coordinates, so there is no map.");
        else if (worst is not null)
            page.Map(new WaterMaps(result.Model).Pressures(result, worst));
        page.Facts(("Model", result.Model), ("Duration", HydraulicWarning.Clock(result.Model.Times.Duration)),
            ("Demand", result.Model.Options.PressureDriven is null ? "Drawn in full at any pressure" : "Depends on pressure"),
            ("Outcome", !result.IsComplete ? "Stopped early" : result.Converged ? "Converged" : "Not converged"), ("Demand served (%)", 100 * result.ServedFraction));
        if (result.Warnings.Count > 0)
            page.Heading("Warnings");
        foreach (HydraulicWarning warning in result.Warnings)
            page.Paragraph(warning.ToString());
        if (result.Snapshots.Count > 1)
            page.Heading("Through the run").Figure(Chart.Of(result));
        if (worst is null)
            return page;

        page.Heading($"The lowest pressures, at {HydraulicWarning.Clock(worst.Time)}");
        return page.Table(["Junction", "Pressure (m)", "Asked for (L/s)", "Served (L/s)"],
            worst.Users.OrderBy(node => node.PressureM).Take(MostJunctions).Select(node => new object?[] { node.Id, node.PressureM, 1000 * node.RequiredM3S, 1000 * node.ServedM3S }));
    }

    /// <summary>The report time that serves the least or, if all serve everything, the state with the lowest pressure.</summary>
    private static HydraulicSnapshot? WorstState(HydraulicResult result) =>
        result.Snapshots.Where(state => state.ServedFraction < Marks.Whole).MinBy(state => state.ServedFraction) ?? result.LowestPressureState ?? result.Find(TimeSpan.Zero);

    private static IEnumerable<string> Story(HydraulicResult result)
    {
        yield return $"The network serves {Looks.Percent(result.ServedFraction)} of its demand.";
        if (result.LowestPressureState is { LowestPressure: { } lowest } state)
            yield return $"The lowest pressure of a connected user is {HtmlPage.Format(lowest.PressureM, 3)} m, at junction {lowest.Id} at {HydraulicWarning.Clock(state.Time)}.";
        int cutOff = result.Snapshots.Select(each => each.Nodes.Count(node => node is { RequiredM3S: > 0, IsConnected: false })).DefaultIfEmpty().Max();
        if (cutOff > 0)
            yield return $"At worst, {Prose.Count(cutOff, "user")} had no source.";
        if (!result.IsComplete || !result.Converged)
            yield return "The solver did not finish or did not converge, so these figures may be wrong.";
    }
}
