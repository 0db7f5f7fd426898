using InfraSynth.Hydraulics;
using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Plots;

/// <summary>Pressure maps and time charts of hydraulic simulations.</summary>
public static class HydraulicPlots
{
    private const int MapWidth = 1000, PanelWidth = 500, PanelHeight = 380;
    private const string AboutMap = "The scale follows from the pipes' lengths.";

    /// <summary>The pressure at every junction.</summary>
    /// <exception cref="InvalidInputException">The model has no coordinates.</exception>
    public static Figure PressureMap(HydraulicSnapshot snapshot)
    {
        var drawing = new PressureDrawing(snapshot);
        return new Figure($"Pressures at {HydraulicWarning.Clock(snapshot.Time)}. {AboutMap}", MapWidth, drawing.HeightFor(MapWidth), drawing.Pressures);
    }

    /// <summary>How far each junction's pressure lies below a baseline's.</summary>
    /// <exception cref="InvalidInputException">The model has no coordinates, or the baseline lacks one of its junctions.</exception>
    public static Figure PressureDropMap(HydraulicSnapshot snapshot, HydraulicSnapshot baseline)
    {
        ArgumentNullException.ThrowIfNull(baseline);
        var drawing = new PressureDrawing(snapshot);
        Dictionary<string, double> drops = snapshot.Model.Nodes.OfType<Junction>().ToDictionary(node => node.Id, node => snapshot.PressureDropM(node.Id, baseline));
        return new Figure($"Pressure lost against the baseline at {HydraulicWarning.Clock(snapshot.Time)}. {AboutMap}", MapWidth, drawing.HeightFor(MapWidth), () => drawing.Drops(drops));
    }

    /// <summary>Demand, users' pressures, tank levels and pump flows through the run, perhaps beside a baseline's supply and lowest pressure.</summary>
    /// <exception cref="InvalidInputException">The result has fewer than two times.</exception>
    public static Figure TimeChart(HydraulicResult result, HydraulicResult? baseline = null) =>
        new("The run at its report times. Users are the junctions that ask for water and are joined to a source.", 2, PanelWidth, PanelHeight, [.. new TimeCurves(result).Panels(baseline)]);

    /// <summary>The pressure at some nodes through the run. A curve has a gap while its node is cut off.</summary>
    /// <exception cref="InvalidInputException">The result has fewer than two times, or a node is unknown.</exception>
    public static Figure PressureChart(HydraulicResult result, params IEnumerable<string> nodes)
    {
        var curves = new TimeCurves(result);
        string[] ids = [.. nodes.Select(id => result.Model.Node(id).Id)];
        Require.That(ids.Length > 0, $"The chart has no nodes. Name at least one.");
        return new Figure("Pressures at the report times.", 2 * PanelWidth, PanelHeight, () => curves.Pressures(ids));
    }
}
