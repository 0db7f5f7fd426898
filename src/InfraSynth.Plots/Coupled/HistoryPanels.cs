using InfraSynth.Coupled;
using InfraSynth.Networks;
using ScottPlot;

namespace InfraSynth.Plots;

/// <summary>The panels that follow a coupled simulation through time.</summary>
internal sealed class HistoryPanels(History history)
{
    private const int MostInLegend = 8, HoursPerDay = 24;

    /// <summary>Over more hours than this, a tank's daily swings run together.</summary>
    private const int MostHoursInDetail = 240;

    private static readonly Color[] Colours = [PlotStyle.Blue, PlotStyle.Vermilion, PlotStyle.Green, PlotStyle.Orange, PlotStyle.Purple];

    public IEnumerable<Func<Plot>> All()
    {
        yield return Service;
        yield return PersonHours;
        string[] tanks = [.. history.Model.Assets.Where(asset => asset.Kind == AssetKind.Tank).Select(tank => tank.Id)];
        if (tanks.Length > 0)
            yield return () => Tanks(tanks);

        (string Name, IReadOnlyList<double> Percent)[] used = [.. history.Details.Standbys
            .Select(standby => (Asset: history.Model.Index[standby.Consumer], standby.Sector))
            .Select(standby => ($"{standby.Asset}", (IReadOnlyList<double>)[.. history.StandbyLeft(standby.Asset, standby.Sector).Select(left => 100 * left)]))
            .Where(standby => standby.Item2[^1] < standby.Item2[0])];
        if (used.Length > 0)
            yield return () => Each($"Standby that was used ({used.Length})", "Left (%)", used);
    }

    public static void AddLine(Plot plot, IEnumerable<Coordinates> points, string label, Color colour, bool dashed = false)
    {
        var line = plot.Add.ScatterLine(points.ToArray(), colour);
        line.LegendText = label;
        line.LineWidth = label.Length > 0 ? 2 : 1;
        line.LinePattern = dashed ? LinePattern.DenselyDashed : LinePattern.Solid;
    }

    private Plot Service()
    {
        Plot plot = NewPlot("Service", "Demand served (%)");
        foreach (Sector sector in history.Model.Sectors)
        {
            Coordinates[] corners = NamedLines.Stairs(history.Steps(sector).Select(step => new Coordinates(step.Hour, 100 * step.Share)));
            AddLine(plot, corners, sector.ToString(), sector.Colour());
        }

        return Finish(plot, highest: 100);
    }

    private Plot PersonHours()
    {
        double most = history.Model.Sectors.Max(sector => history.PersonHoursWithout(sector));
        (double unit, string name) = PlotStyle.Magnitude(most);
        Plot plot = NewPlot("Time without service so far", $"Person-hours{name}");
        foreach (Sector sector in history.Model.Sectors)
        {
            IEnumerable<Coordinates> points = history.Details.PersonHoursByHour.Column((int)sector).Select((total, hour) => new Coordinates(hour, total / unit));
            AddLine(plot, points, sector.ToString(), sector.Colour());
        }

        return Finish(plot, Math.Max(1, most / unit));
    }

    private Plot Tanks(string[] tanks)
    {
        bool isDaily = history.Hours > MostHoursInDetail;
        IReadOnlyList<double> LevelsOf(string tank) => isDaily
            ? [.. history.TankLevelsM(tank).SkipLast(1).Chunk(HoursPerDay).SelectMany(day => Enumerable.Repeat(day.Min(), day.Length))]
            : history.TankLevelsM(tank);
        return Each($"Tanks ({tanks.Length})", isDaily ? "Each day's lowest level (m)" : "Level (m)", [.. tanks.Select(tank => (tank, LevelsOf(tank)))]);
    }

    private Plot Each(string title, string axis, (string Name, IReadOnlyList<double> Values)[] series)
    {
        Plot plot = NewPlot(title, axis);
        bool isNamed = series.Length <= MostInLegend;
        foreach ((int index, (string name, IReadOnlyList<double> values)) in series.Index())
        {
            IEnumerable<Coordinates> points = values.Select((value, hour) => new Coordinates(hour, value));
            AddLine(plot, points, isNamed ? name : "", Colours[index % Colours.Length], dashed: isNamed && index >= Colours.Length);
        }

        return Finish(plot, Math.Max(1, series.Max(each => each.Values.Max())), isNamed);
    }

    private static Plot NewPlot(string title, string axis) => PlotStyle.NewPlot("Hours since the start", axis, title);

    private Plot Finish(Plot plot, double highest, bool hasLegend = true)
    {
        plot.Axes.SetLimits(0, Math.Max(1, history.Hours), -0.03 * highest, 1.03 * highest);
        if (hasLegend)
            PlotStyle.LegendBelow(plot);
        return plot;
    }
}
