using InfraSynth.Coupled;
using InfraSynth.Resilience;
using ScottPlot;

namespace InfraSynth.Plots;

/// <summary>The chart and the parts of a page that show what upgrades save.</summary>
internal static class UpgradeSections
{
    /// <summary>More numbers than this would cover the chart.</summary>
    private const int MostNumbered = 12;

    private const int LongestName = 44;

    public static string[] Headings { get; } = ["", "Option alone", "Cost", "Person-hours saved", "95% from", "to", "Chosen"];

    public static IEnumerable<object?[]> Rows(UpgradeChoice choice) => choice.Ranking.Select((option, place) =>
    {
        Estimate saved = option.Saving.PersonHours;
        bool isChosen = choice.Chosen.Upgrades.Contains(option.Upgrades[0]);
        return new object?[] { place + 1.0, $"{option}", option.Cost, Math.Round(saved.Mean), Math.Round(saved.Low), Math.Round(saved.High), isChosen ? "yes" : "" };
    });

    public static string WhichEvents(UpgradeChoice choice) => FormattableString.Invariant(
        $"Quote that figure, with its interval. The options are compared on the events that chose the set, which tend to flatter it: there it saves {choice.Chosen.Saving.PersonHours.Mean:N0}.");

    public static HtmlPage Upgrades(this HtmlPage page, UpgradeChoice choice) =>
        page.Lead($"{choice}.", WhichEvents(choice)).Figure(Chart.Of(choice)).Table(Headings, Rows(choice)).Assumptions(choice.Notes);

    public static Plot SavingAgainstCost(UpgradeChoice choice)
    {
        UpgradeSet[] shown = [.. choice.Tried.Where(set => set.Upgrades.Count == 1 || set.Cost <= choice.Budget || set == choice.Chosen)];
        double mostCost = shown.Select(set => set.Cost).Append(choice.Budget).Append(1e-9).Max();
        double mostSaved = shown.Select(set => set.Saving.PersonHours.High).Append(1).Max();
        double leastSaved = shown.Select(set => set.Saving.PersonHours.Low).Append(0).Min();
        (double costUnit, string costWords) = PlotStyle.Magnitude(mostCost);
        (double unit, string words) = PlotStyle.Magnitude(mostSaved);
        Plot plot = PlotStyle.NewPlot($"Cost{costWords}", $"Person-hours saved in an event{words}");
        Coordinates At(UpgradeSet set) => new(set.Cost / costUnit, set.Saving.PersonHours.Mean / unit);

        AddPoints(shown.Where(set => set.Upgrades.Count > 1), "Sets", Colors.Gray.WithAlpha(0.5), size: 5);
        HistoryPanels.AddLine(plot, Frontier(shown.Select(At), mostCost / costUnit), "Best found", PlotStyle.Ink);
        Coordinates[] budget = [new(choice.Budget / costUnit, leastSaved / unit), new(choice.Budget / costUnit, 1.05 * mostSaved / unit)];
        HistoryPanels.AddLine(plot, budget, "", Colors.Gray, dashed: true);
        AddText(plot, "Budget", new Coordinates(choice.Budget / costUnit, leastSaved / unit), Colors.Gray, Alignment.LowerRight);
        AddWithIntervals(choice.Ranking, "One option", PlotStyle.Blue, size: 8);
        AddWithIntervals([choice.Chosen], "Chosen", PlotStyle.Vermilion, size: 12);

        // Options that lie together share one label.
        double margin = 0.05 * (mostSaved - leastSaved);
        bool AreNear(UpgradeSet one, UpgradeSet other) =>
            Math.Abs(one.Cost - other.Cost) < 0.04 * mostCost && Math.Abs(one.Saving.PersonHours.Mean - other.Saving.PersonHours.Mean) < margin;
        foreach (IGrouping<UpgradeSet, int> near in choice.Ranking.Take(MostNumbered).Index().GroupBy(option => choice.Ranking.First(other => AreNear(option.Item, other) || other == option.Item), option => option.Index + 1))
            AddText(plot, string.Join(", ", near), At(near.Key), PlotStyle.Blue, Alignment.LowerLeft);

        plot.Axes.SetLimits(0, 1.06 * mostCost / costUnit, (leastSaved - margin) / unit, (mostSaved + margin) / unit);
        PlotStyle.LegendBelow(plot);
        return plot;

        void AddPoints(IEnumerable<UpgradeSet> sets, string name, Color colour, float size)
        {
            if (sets.Select(At).ToArray() is not { Length: > 0 } points)
                return;
            var dots = plot.Add.ScatterPoints(points, colour);
            (dots.MarkerSize, dots.LegendText) = (size, name);
        }

        void AddWithIntervals(IReadOnlyList<UpgradeSet> sets, string name, Color colour, float size)
        {
            foreach (UpgradeSet set in sets)
            {
                Estimate saved = set.Saving.PersonHours;
                plot.Add.ScatterLine(new Coordinates[] { new(At(set).X, saved.Low / unit), new(At(set).X, saved.High / unit) }, colour).LineWidth = 1.5f;
            }

            AddPoints(sets, name, colour, size);
        }
    }

    /// <summary>The options that save the most alone, by name. The chosen ones stand out.</summary>
    public static Plot Ranking(UpgradeChoice choice) => IntervalBars.Of("Person-hours saved", choice.Ranking.Take(MostNumbered).Select((option, place) =>
    {
        string name = $"{option}";
        string label = $"{place + 1}. {(name.Length > LongestName ? name[..(LongestName - 1)] + "…" : name)}";
        return (label, option.Saving.PersonHours, choice.Chosen.Upgrades.Contains(option.Upgrades[0]) ? PlotStyle.Vermilion : PlotStyle.Blue);
    }));

    private static void AddText(Plot plot, string words, Coordinates at, Color colour, Alignment alignment)
    {
        var text = plot.Add.Text(words, at);
        (text.LabelFontName, text.LabelFontSize, text.LabelFontColor) = (PlotStyle.FontName, PlotStyle.TextSize, colour);
        (text.LabelAlignment, text.OffsetX) = (alignment, alignment == Alignment.LowerLeft ? 6 : -6);
    }

    /// <summary>The steps of the most that was saved for each cost, from points that come cheapest first.</summary>
    private static List<Coordinates> Frontier(IEnumerable<Coordinates> points, double lastCost)
    {
        List<Coordinates> steps = [new(0, 0)];
        foreach (Coordinates point in points.Where(point => point.Y > steps[^1].Y))
            steps.AddRange(new(point.X, steps[^1].Y), point);
        steps.Add(new(lastCost, steps[^1].Y));
        return steps;
    }
}
