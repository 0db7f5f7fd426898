using InfraSynth.Ensembles;
using InfraSynth.Measures;
using InfraSynth.Networks;

namespace InfraSynth.Plots;

/// <summary>The tables and sections of reports on measures and ensembles.</summary>
internal static class MeasureSections
{
    public static string[] ComparisonHeadings => ["Network", "Measure", "Mean", "Spread", "Real", "Error (%)"];

    public static string[] Headings((Network Network, IReadOnlyList<Measure> Values)[] measured) =>
        ["Measure", .. measured.Select(each => measured.Length == 1 ? "Value" : each.Network.Sector.ToString())];

    public static IEnumerable<object?[]> Rows((Network Network, IReadOnlyList<Measure> Values)[] measured) => measured[0].Values.Index()
        .Where(row => measured.Any(each => each.Values[row.Index].Value is not null))
        .Select(row => (object?[])[MeasureNames.Label(row.Item.Name), .. measured.Select(each => Cell(each.Values[row.Index]))]);

    public static IEnumerable<object?[]> Rows(IEnumerable<ComparisonRow> rows) => rows.Select(row => new object?[]
    {
        row.Sector, MeasureNames.Label(row.Measure), row.Mean, row.Spread < 1e-12 * Math.Abs(row.Mean) ? 0 : row.Spread, row.Real,
        row.RelativeError is { } error ? Math.Round(100 * error, 1) : null,
    });

    public static HtmlPage Measures(this HtmlPage page, (Network Network, IReadOnlyList<Measure> Values)[] measured, MeasureConvention convention)
    {
        page.Lead($"The measures follow the {HtmlPage.Word(convention)} convention.").Table(Headings(measured), Rows(measured));
        foreach ((Network network, _) in measured)
            page.Heading(network.ToString()).Map(SystemMap.Of(network));
        return page;
    }

    public static HtmlPage Comparison(this HtmlPage page, EnsembleComparison comparison) =>
        page.Lead($"The ensemble has {Prose.Count(comparison.Members.DistinctBy(member => member.Index).Count(), "member")}.", Farthest(comparison))
            .Figure(Chart.Of(comparison)).Table(ComparisonHeadings, Rows(comparison.Rows));

    private static string? Farthest(EnsembleComparison comparison) =>
        comparison.Rows.Where(MeasureNames.IsHeadline).MaxBy(row => Math.Abs(row.RelativeError ?? 0)) is { RelativeError: { } error } row
            ? $"Of the main measures, the farthest from its real value is {MeasureNames.Label(row.Measure)} of {row.Sector.Name()}, by {Looks.Percent(Math.Abs(error))}."
            : null;

    // An error too small to show in the printed digits is left out.
    private static object? Cell(Measure measure) => measure.Value is { } value && measure.Uncertainty > 1e-4 * Math.Abs(value)
        ? $"{HtmlPage.Format(value)} ± {HtmlPage.Format(measure.Uncertainty, 2)}"
        : measure.Value;
}
