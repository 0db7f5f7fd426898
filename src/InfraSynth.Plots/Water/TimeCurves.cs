using InfraSynth.Hydraulics;
using InfraSynth.Networks.WaterModels;
using ScottPlot;

namespace InfraSynth.Plots;

/// <summary>The panels that follow a hydraulic simulation through time.</summary>
internal sealed class TimeCurves
{
    private const int MostInLegend = 10;
    private const double LitresPerM3 = 1000;

    /// <summary>An axis reaches at least this high, in L/s or m, so that the solver's trickle through a dry pump looks like none.</summary>
    private const double LeastTop = 0.1;

    private static readonly Color[] Colours = [PlotStyle.Blue, PlotStyle.Vermilion, PlotStyle.Green, PlotStyle.Orange, PlotStyle.Purple];

    private readonly HydraulicResult result;

    public TimeCurves(HydraulicResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        Require.That(result.Snapshots.Count > 1, $"The result has fewer than two times, so it has no time chart. Give the model a duration, or draw a map.");
        this.result = result;
    }

    public IEnumerable<Func<Plot>> Panels(HydraulicResult? baseline)
    {
        yield return () => Supply(baseline);
        yield return () => UserPressures(baseline);
        string[] tanks = [.. result.Model.Nodes.OfType<Tank>().Select(tank => tank.Id)], pumps = [.. result.Model.Links.OfType<Pump>().Select(pump => pump.Id)];
        if (tanks.Length > 0)
            yield return () => Each(tanks, $"Tanks ({tanks.Length})", "Level (m)", (snapshot, id) => snapshot.Node(id).PressureM);
        if (pumps.Length > 0)
            yield return () => Each(pumps, $"Pumps ({pumps.Length})", "Flow (L/s)", (snapshot, id) => LitresPerM3 * snapshot.Link(id).FlowM3S);
    }

    public Plot Pressures(string[] nodes) => Each(nodes, "", "Pressure (m)", (snapshot, id) => snapshot.Node(id) is { IsConnected: true } node ? node.PressureM : null);

    /// <summary>A user who is cut off has no pressure. Leaving such users out would make the mean rise as supply fails.</summary>
    internal static IEnumerable<double?> PressuresOfUsers(HydraulicSnapshot snapshot) =>
        snapshot.Nodes.Where(node => node.RequiredM3S > 0).Select(node => (double?)(node.IsConnected ? node.PressureM : 0));

    private static void Add(Plot plot, HydraulicResult? run, string label, Color colour, Func<HydraulicSnapshot, double?> value, bool dashed = false)
    {
        if (run is not { Snapshots.Count: > 0 })
            return;
        var curve = plot.Add.ScatterLine(run.Snapshots.Select(snapshot => new Coordinates(snapshot.Time.TotalHours, value(snapshot) ?? double.NaN)).ToArray(), colour);
        (curve.LegendText, curve.LineWidth, curve.LinePattern) = (label, label.Length > 0 ? 2 : 1, dashed ? LinePattern.DenselyDashed : LinePattern.Solid);

        // A value between two gaps has no line to show it.
        if (run.Snapshots.Any(snapshot => value(snapshot) is null))
            curve.MarkerSize = 4;
    }

    private Plot Supply(HydraulicResult? baseline)
    {
        Plot plot = NewPlot("Demand", "Flow (L/s)");

        // A baseline mostly serves all that is asked for, so it is a solid line under the dashes.
        Add(plot, baseline, "Served in the baseline", PlotStyle.Orange, snapshot => LitresPerM3 * snapshot.ServedM3S);
        Add(plot, result, "Served", PlotStyle.Blue, snapshot => LitresPerM3 * snapshot.ServedM3S);
        Add(plot, result, "Asked for", PlotStyle.Ink, snapshot => LitresPerM3 * snapshot.RequiredM3S, dashed: true);
        return Finish(plot);
    }

    private Plot UserPressures(HydraulicResult? baseline)
    {
        Plot plot = NewPlot("Users' pressure", "Pressure (m)");
        Add(plot, result, "Mean", PlotStyle.Blue, snapshot => PressuresOfUsers(snapshot).Average());
        Add(plot, result, "Lowest", PlotStyle.Vermilion, snapshot => PressuresOfUsers(snapshot).Min());
        Add(plot, baseline, "Lowest in the baseline", PlotStyle.Orange, snapshot => PressuresOfUsers(snapshot).Min(), dashed: true);
        return Finish(plot);
    }

    private Plot Each(string[] ids, string title, string axis, Func<HydraulicSnapshot, string, double?> value)
    {
        Plot plot = NewPlot(title, axis);
        bool isNamed = ids.Length <= MostInLegend;
        foreach ((int i, string id) in ids.Index())
            Add(plot, result, isNamed ? id : "", Colours[i % Colours.Length], snapshot => value(snapshot, id), dashed: isNamed && i >= Colours.Length);
        return Finish(plot, isNamed);
    }

    private static Plot NewPlot(string title, string axis) => PlotStyle.NewPlot("Hours since the start", axis, title);

    /// <summary>The axis includes 0, so that rounding in a steady value does not look like a trend.</summary>
    private Plot Finish(Plot plot, bool hasLegend = true)
    {
        double[] values = [0, .. plot.GetPlottables<ScottPlot.Plottables.Scatter>().SelectMany(curve => curve.Data.GetScatterPoints(), (_, point) => point.Y).Where(double.IsFinite)];
        double low = values.Min(), high = Math.Max(values.Max(), LeastTop), margin = 0.04 * (high - low);
        plot.Axes.SetLimits(0, result.Snapshots[^1].Time.TotalHours, low - margin, high + margin);
        if (hasLegend)
            PlotStyle.LegendBelow(plot);
        return plot;
    }
}
