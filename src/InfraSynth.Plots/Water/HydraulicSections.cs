using InfraSynth.Hydraulics;

namespace InfraSynth.Plots;

/// <summary>The parts of a report on a hydraulic simulation.</summary>
internal static class HydraulicSections
{
    private const int MostJunctions = 10;

    public static HtmlPage Page(HydraulicResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        var page = new HtmlPage("Hydraulic simulation");
        if (result.Model.Title.Length > 0)
            page.Paragraph(result.Model.Title.Split('\n')[0]);
        page.Facts(("Model", result.Model), ("Duration", HydraulicWarning.Clock(result.Model.Times.Duration)),
            ("Demand", result.Model.Options.PressureDriven is null ? "Drawn in full at any pressure" : "Depends on pressure"),
            ("Outcome", !result.IsComplete ? "Stopped early" : result.Converged ? "Converged" : "Not converged"), ("Demand served (%)", 100 * result.ServedFraction));
        if (result.Warnings.Count > 0)
            page.Heading("Warnings");
        foreach (HydraulicWarning warning in result.Warnings)
            page.Paragraph(warning.ToString());
        if (result.Snapshots.Count > 1)
            page.Heading("Through the run").Figure(Chart.Of(result));
        if ((result.LowestPressureState ?? result.Find(TimeSpan.Zero)) is not { } worst)
            return page;

        page.Heading($"The lowest pressures, at {HydraulicWarning.Clock(worst.Time)}");
        if (PressureDrawing.CanDraw(result.Model))
            page.Figure(SystemMap.Of(worst));
        else
            page.Paragraph("The model has no coordinates, so there is no map.");
        return page.Table(["Junction", "Pressure (m)", "Asked for (L/s)", "Served (L/s)"],
            worst.Users.OrderBy(node => node.PressureM).Take(MostJunctions).Select(node => new object?[] { node.Id, node.PressureM, 1000 * node.RequiredM3S, 1000 * node.ServedM3S }));
    }
}
