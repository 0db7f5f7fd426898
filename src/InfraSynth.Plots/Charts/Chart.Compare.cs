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
        (string Name, Coordinates[] Points)[] all = [.. Named(lines).Select(line => (line.Name, Drawable(line.Name, line.Result)))];
        return new Figure($"{yLabel} against {xLabel}.", WideWidth, WideHeight, () => NamedLines.Of(xLabel, yLabel, "", all, marksPoints: true));
    }

    /// <summary>The service in several simulations, with a panel for each sector.</summary>
    /// <exception cref="InvalidInputException">There are no results, or over ten.</exception>
    public static Figure Compare(params IEnumerable<(string Name, History History)> results)
    {
        var captions = new Captions("Service at every step of each simulation.", HoursAxis, ServedAxis);
        return BySector(captions, Named(results), history => history.Model.Sectors, Service);

        static Coordinates[] Service(History history, Sector sector) =>
            NamedLines.Stairs(history.Steps(sector).Select(step => InPercent(step.Hour, step.Share)));
    }

    /// <summary>The mean recovery in several disaster studies, with a panel for each sector.</summary>
    /// <exception cref="InvalidInputException">There are no results, or over ten.</exception>
    public static Figure Compare(params IEnumerable<(string Name, DisasterSummary Summary)> results)
    {
        var captions = new Captions("The mean service in each study.", HoursAxis, ServedAxis);
        return BySector(captions, Named(results), summary => summary.Sectors, MeanService);

        static Coordinates[] MeanService(DisasterSummary summary, Sector sector) =>
            [.. summary.Recovery(sector).Select(band => InPercent(band.Hour, band.Mean.Mean))];
    }

    /// <summary>The chance of each loss in several campaigns, with a panel for each sector.</summary>
    /// <exception cref="InvalidInputException">There are no results, or over ten.</exception>
    public static Figure Compare(params IEnumerable<(string Name, StressSummary Summary)> results)
    {
        (string Name, StressSummary Summary)[] all = Named(results);
        var words = ServiceWords.Of(all.Select(result => result.Summary.IsTopological));
        var captions = new Captions($"{words.Exceedance}.", words.LostAxis, "Chance of losing more (%)");
        return BySector(captions, all, summary => summary.Sectors, Exceedance, leastRight: 100);

        static Coordinates[] Exceedance(StressSummary summary, Sector sector) =>
            [.. ResiliencePanels.ChancesOfLoss(summary, sector).Select(point => InPercent(point.Loss, point.Chance.Mean))];
    }

    /// <summary>The resilience curves of several recoveries, with a panel for each sector.</summary>
    /// <exception cref="InvalidInputException">There are no results, or over ten.</exception>
    public static Figure Compare(params IEnumerable<(string Name, Recovery Recovery)> results)
    {
        (string Name, Recovery Recovery)[] all = Named(results);
        double end = Math.Max(1, 1.05 * all.Max(result => result.Recovery.Hours));
        var words = ServiceWords.Of(all.Select(result => result.Recovery.IsTopological));
        var captions = new Captions("The recovery as the damage is repaired.", "Hours after the event", words.KeptAxis);
        return BySector(captions, all, SectorsOf, Service);

        static IEnumerable<Sector> SectorsOf(Recovery recovery) => recovery.Damage.Intact.Networks.Select(network => network.Sector);

        // Every curve runs on to the end of the slowest.
        Coordinates[] Service(Recovery recovery, Sector sector)
        {
            Coordinates[] steps = [.. recovery.Curve.Select(step => InPercent(step.Hour, step.Service[sector] ?? double.NaN))];
            return NamedLines.Stairs([.. steps, new Coordinates(end, steps[^1].Y)]);
        }
    }

    /// <summary>The share of demand that is served in several hydraulic simulations.</summary>
    /// <exception cref="InvalidInputException">There are no results, or over ten.</exception>
    public static Figure Compare(params IEnumerable<(string Name, HydraulicResult Result)> results)
    {
        var captions = new Captions("Service at the report times of each run.", HoursAxis, ServedAxis);
        return BySector(captions, Named(results), _ => [Sector.Water], (result, _) => Service(result));

        static Coordinates[] Service(HydraulicResult result) =>
            [.. result.Snapshots.Select(snapshot => InPercent(snapshot.Time.TotalHours, snapshot.ServedFraction))];
    }

    private static Coordinates InPercent(double x, double share) => new(x, 100 * share);

    private static (string Name, T Result)[] Named<T>(IEnumerable<(string Name, T Result)> results)
    {
        (string Name, T Result)[] all = [.. results];
        Require.Between(all.Length, 1, NamedLines.Most, "The number of results in a chart");
        Require.That(all.All(result => result is (not null, not null)), $"A result or its name is null. Give both.");
        return all;
    }

    private static Coordinates[] Drawable(string name, IEnumerable<(double X, double Y)> line)
    {
        Coordinates[] points = [.. line.Select(point => new Coordinates(point.X, point.Y))];
        bool hasValue = points.Any(point => !double.IsNaN(point.Y));
        bool isBounded = points.All(point => double.IsFinite(point.X) && !double.IsInfinity(point.Y));
        Require.That(hasValue && isBounded,
            $"The line '{name}' has no point, or a value that is not finite. Give numbers, with NaN only for a missing y.");
        return points;
    }

    /// <summary>A panel in percent for each sector. A result keeps its colour in a panel that lacks another.</summary>
    private static Figure BySector<T>(Captions captions, (string Name, T Result)[] results,
        Func<T, IEnumerable<Sector>> sectorsOf, Func<T, Sector, Coordinates[]> lineOf, double leastRight = 1)
    {
        Sector[] sectors = [.. results.SelectMany(each => sectorsOf(each.Result)).Distinct().Order()];
        Func<Plot>[] panels = Array.ConvertAll<Sector, Func<Plot>>(sectors, sector => () => Panel(sector));
        int width = sectors.Length == 1 ? WideWidth : PanelWidth;
        return new Figure(captions.Description, columns: 2, width, PanelHeight, panels);

        Coordinates[] LineIfAny(T result, Sector sector) => sectorsOf(result).Contains(sector) ? lineOf(result, sector) : [];

        Plot Panel(Sector sector)
        {
            (string, Coordinates[] Points)[] lines = Array.ConvertAll(results, each => (each.Name, LineIfAny(each.Result, sector)));
            double right = lines.SelectMany(line => line.Points).Select(point => point.X).Append(leastRight).Max();
            Plot plot = NamedLines.Of(captions.XLabel, captions.YLabel, $"{sector}", lines, marksPoints: false);
            plot.Axes.SetLimits(0, right, -3, 103);
            return plot;
        }
    }

    private sealed record Captions(string Description, string XLabel, string YLabel);
}
