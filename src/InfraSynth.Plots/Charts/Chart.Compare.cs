using InfraSynth.Coupled;
using InfraSynth.Hydraulics;
using InfraSynth.Networks;
using InfraSynth.Resilience;
using ScottPlot;

namespace InfraSynth.Plots;

// Charts that put several results, or a user's own values, on the same axes.
public static partial class Chart
{
    private const string HoursAxis = "Hours since the start", ServedAxis = "Demand served (%)";

    /// <summary>Lines through values of your own. A value that is NaN leaves a gap.</summary>
    /// <exception cref="InvalidInputException">There are no lines or over ten, or one has no point or an infinite value.</exception>
    public static Figure Lines(string xLabel, string yLabel, params IEnumerable<(string Name, IEnumerable<(double X, double Y)> Points)> lines)
    {
        (string Name, Coordinates[] Points)[] all = Named(lines.Select(line => (line.Name, line.Points?.Select(point => new Coordinates(point.X, point.Y)).ToArray()!)));
        foreach ((string name, Coordinates[] points) in all)
        {
            bool isDrawable = points.Any(point => !double.IsNaN(point.Y)) && points.All(point => double.IsFinite(point.X) && !double.IsInfinity(point.Y));
            Require.That(isDrawable, $"The line '{name}' has no point, or a value that is not finite. Give numbers, with NaN only for a missing y.");
        }

        return new Figure($"{yLabel} against {xLabel}.", 2 * PanelWidth - 200, PanelHeight + 80, () => NamedLines.Of(xLabel, yLabel, "", all, marksPoints: true));
    }

    /// <summary>The service in several simulations, with a panel for each sector.</summary>
    /// <exception cref="InvalidInputException">There are no results, or over ten.</exception>
    public static Figure Compare(params IEnumerable<(string Name, History History)> results) => BySector("Service at every step of each simulation.", HoursAxis, ServedAxis, results,
        history => history.Model.Sectors, (history, sector) => NamedLines.Stairs(history.Steps(sector).Select(step => new Coordinates(step.Hour, 100 * step.Share))));

    /// <summary>The mean recovery in several disaster studies, with a panel for each sector.</summary>
    /// <exception cref="InvalidInputException">There are no results, or over ten.</exception>
    public static Figure Compare(params IEnumerable<(string Name, DisasterSummary Summary)> results) => BySector("The mean service in each study.", HoursAxis, ServedAxis, results,
        summary => summary.Sectors, (summary, sector) => [.. summary.Recovery(sector).Select(band => new Coordinates(band.Hour, 100 * band.Mean.Mean))]);

    /// <summary>The chance of each loss in several campaigns, with a panel for each sector.</summary>
    /// <exception cref="InvalidInputException">There are no results, or over ten.</exception>
    public static Figure Compare(params IEnumerable<(string Name, StressSummary Summary)> results)
    {
        (string Name, StressSummary Summary)[] all = Named(results);
        var words = ServiceWords.Of(all.Select(result => result.Summary.IsTopological));
        return BySector($"{words.Exceedance}.", words.LostAxis, "Chance of losing more (%)", all, summary => summary.Sectors,
            (summary, sector) => [.. Enumerable.Range(0, 200).Select(step => new Coordinates(step / 2.0, 100 * summary.ChanceBelow(1 - step / 200.0, sector).Mean))]);
    }

    /// <summary>The resilience curves of several recoveries, with a panel for each sector.</summary>
    /// <exception cref="InvalidInputException">There are no results, or over ten.</exception>
    public static Figure Compare(params IEnumerable<(string Name, Recovery Recovery)> results)
    {
        (string Name, Recovery Recovery)[] all = Named(results);
        double end = Math.Max(1, 1.05 * all.Max(result => result.Recovery.Hours));
        var words = ServiceWords.Of(all.Select(result => result.Recovery.IsTopological));
        return BySector("Service as the damage is repaired.", "Hours after the event", words.KeptAxis, all, recovery => recovery.Damage.Intact.Networks.Select(network => network.Sector),
            (recovery, sector) => NamedLines.Stairs(recovery.Curve.Append((Hour: end, recovery.Curve[^1].Service)).Select(step => new Coordinates(step.Hour, 100 * step.Service[sector] ?? double.NaN))));
    }

    /// <summary>The share of demand that is served in several hydraulic simulations.</summary>
    /// <exception cref="InvalidInputException">There are no results, or over ten.</exception>
    public static Figure Compare(params IEnumerable<(string Name, HydraulicResult Result)> results) => BySector("Service at the report times of each run.", HoursAxis, ServedAxis, results,
        _ => [Sector.Water], (result, _) => [.. result.Snapshots.Select(snapshot => new Coordinates(snapshot.Time.TotalHours, 100 * snapshot.ServedFraction))]);

    private static (string Name, T Result)[] Named<T>(IEnumerable<(string Name, T Result)> results)
    {
        (string Name, T Result)[] all = [.. results];
        Require.Between(all.Length, 1, NamedLines.Most, "The number of results in a chart");
        Require.That(all.All(result => result is (not null, not null)), $"A result or its name is null. Give both.");
        return all;
    }

    /// <summary>A panel in percent for each sector. A result keeps its colour in a panel that lacks another.</summary>
    private static Figure BySector<T>(string description, string xLabel, string yLabel, IEnumerable<(string Name, T Result)> results,
        Func<T, IEnumerable<Sector>> sectorsOf, Func<T, Sector, Coordinates[]> lineOf)
    {
        (string Name, T Result)[] all = Named(results);
        Sector[] sectors = [.. all.SelectMany(result => sectorsOf(result.Result)).Distinct().Order()];
        return new Figure(description, 2, sectors.Length == 1 ? 2 * PanelWidth - 200 : PanelWidth, PanelHeight, [.. sectors.Select(sector => (Func<Plot>)(() => Panel(sector)))]);

        Plot Panel(Sector sector)
        {
            (string, Coordinates[] Points)[] lines = Array.ConvertAll(all, each => (each.Name, sectorsOf(each.Result).Contains(sector) ? lineOf(each.Result, sector) : []));
            Plot plot = NamedLines.Of(xLabel, yLabel, $"{sector}", lines, marksPoints: false);
            plot.Axes.SetLimits(0, lines.SelectMany(line => line.Points).Select(point => point.X).Append(1).Max(), -3, 103);
            return plot;
        }
    }
}
