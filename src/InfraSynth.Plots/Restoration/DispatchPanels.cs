using InfraSynth.Networks;
using InfraSynth.Restoration;
using ScottPlot;

namespace InfraSynth.Plots;

/// <summary>The panels of a plan's dispatch: stacked sources, stepped demands, and the stores' contents.</summary>
internal sealed class DispatchPanels(ScenarioPlan plan)
{
    public const string TimeAxis = "Hours since the start";
    private readonly RestorationCase study = plan.Case;

    public static void Block(Plot plot, double left, double right, double bottom, double top, Color colour)
    {
        var block = plot.Add.Rectangle(left, right, bottom, top);
        (block.FillColor, block.LineWidth, block.FillStyle.AntiAlias) = (colour, 0, false);
    }

    public IEnumerable<Func<Plot>> All()
    {
        yield return Power;
        if (study.Nodes.Length > 0)
            yield return Water;
        if (study.Batteries.Length > 0 || study.Generators.Length > 0)
            yield return Energy;
        if (study.Nodes.OfType<MainsTank>().Any())
            yield return Tanks;
    }

    private Plot Power()
    {
        Plot plot = PlotStyle.NewPlot(TimeAxis, "Power (kW)", "Power");
        Stack(plot, ("Generators", PlotStyle.Vermilion, Kilowatts<Genset>), ("Solar", PlotStyle.Orange, Kilowatts<SolarPlant>), ("Batteries", PlotStyle.Green, Kilowatts<Battery>));
        Stairs(plot, "Pumps", PlotStyle.Blue, Kilowatts<MainsPump>);
        Stairs(plot, "Load served", PlotStyle.Ink, step => plan.Demand(Sector.Power, step, servedOnly: true) / 1e3);
        Stairs(plot, "Load", PlotStyle.Ink, step => plan.Demand(Sector.Power, step, servedOnly: false) / 1e3, dashed: true);
        return Finish(plot);
    }

    private Plot Water()
    {
        Plot plot = PlotStyle.NewPlot(TimeAxis, "Flow (L/s)", "Water");
        Stack(plot, ("Reservoirs", PlotStyle.Blue, Litres<MainsReservoir>), ("Tanks", PlotStyle.Purple, Litres<MainsTank>));
        Stairs(plot, "Served", PlotStyle.Ink, step => 1e3 * plan.Demand(Sector.Water, step, servedOnly: true));
        Stairs(plot, "Demand", PlotStyle.Ink, step => 1e3 * plan.Demand(Sector.Water, step, servedOnly: false), dashed: true);
        return Finish(plot);
    }

    private Plot Energy()
    {
        Plot plot = PlotStyle.NewPlot(TimeAxis, "Share of capacity (%)", "Fuel and charge");
        Contents<Genset>(plot, "Fuel", PlotStyle.Vermilion, study.Generators.Sum(generator => plan.Stored(generator.Key, 0)) / 100);
        Contents<Battery>(plot, "Batteries", PlotStyle.Green, study.Batteries.Sum(battery => battery.CapacityJ) / 100);
        return Finish(plot);
    }

    private Plot Tanks()
    {
        Plot plot = PlotStyle.NewPlot(TimeAxis, "Volume (m³)", "Stored water");
        Contents<MainsTank>(plot, "Tanks", PlotStyle.Purple, 1);
        return Finish(plot);
    }

    private double Kilowatts<T>(int step) => study.Elements.Where(element => element is T).Sum(element => plan.PowerW(element.Key, step)) / 1e3;

    private double Litres<T>(int step) => 1e3 * study.Elements.Where(element => element is T).Sum(element => plan.FlowM3S(element.Key, step));

    private void Stack(Plot plot, params (string Label, Color Colour, Func<int, double> Value)[] parts)
    {
        foreach (int step in plan.Steps)
        {
            double[] edges = [0, 0];
            foreach ((_, Color colour, Func<int, double> value) in parts)
            {
                (double height, int side) = (value(step), value(step) < 0 ? 0 : 1);
                Block(plot, study.Starts[step].TotalHours, study.Starts[step + 1].TotalHours, edges[side], edges[side] += height, colour.Lighten(0.35));
            }
        }

        plot.Legend.ManualItems.AddRange(parts.Where(part => plan.Steps.Any(step => part.Value(step) != 0)).Select(part => new LegendItem { LabelText = part.Label, FillColor = part.Colour.Lighten(0.35) }));
    }

    private void Stairs(Plot plot, string label, Color colour, Func<int, double> value, bool dashed = false) =>
        Line(plot, label, colour, plan.Steps.SelectMany(step => study.Starts[step..(step + 2)].Select(time => new Coordinates(time.TotalHours, value(step)))), dashed);

    private void Contents<T>(Plot plot, string label, Color colour, double unit)
    {
        if (unit > 0)
            Line(plot, label, colour, study.Starts.Select((time, step) => new Coordinates(time.TotalHours, study.Elements.Where(element => element is T).Sum(store => plan.Stored(store.Key, step)) / unit)), false);
    }

    private static void Line(Plot plot, string label, Color colour, IEnumerable<Coordinates> points, bool dashed)
    {
        var line = plot.Add.ScatterLine(points.ToArray(), colour);
        (line.LegendText, line.LineWidth, line.LinePattern) = (label, dashed ? 1.5f : 2, dashed ? LinePattern.DenselyDashed : LinePattern.Solid);
    }

    private Plot Finish(Plot plot)
    {
        plot.Axes.AutoScale();
        AxisLimits limits = plot.Axes.GetLimits();
        plot.Axes.SetLimits(0, study.HorizonHours, Math.Min(0, limits.Bottom), limits.Top);
        PlotStyle.LegendBelow(plot);
        return plot;
    }
}
