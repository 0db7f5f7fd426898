using InfraSynth.Networks;
using InfraSynth.PowerFlow;

namespace InfraSynth.Plots;

/// <summary>The part of a page that shows an AC power flow.</summary>
internal static class AcFlowSections
{
    private const int BusiestBranches = 15;

    public static HtmlPage AcFlow(this HtmlPage page, AcFlowSolution solution)
    {
        Figure chart = Chart.Of(solution);
        PowerCase grid = solution.Case;
        page.Facts(
            ("Buses", grid.Buses.Count),
            ("Generation", Sector.Power.Amount(solution.OutputsVa.Sum(output => output.Real))),
            ("Losses", Sector.Power.Amount(solution.LossW)),
            ("Load not served", Sector.Power.Amount(solution.UnservedLoadW)),
            ("Lowest voltage (pu)", solution.LowestVoltagePu),
            ("Highest voltage (pu)", solution.HighestVoltagePu),
            ("Branches over their rating", solution.OverloadedCount));
        foreach (string warning in solution.Warnings)
            page.Paragraph(warning);

        IEnumerable<int> busiest = Enumerable.Range(0, grid.Branches.Count).OrderByDescending(solution.Loading).ThenByDescending(solution.ApparentVa);
        return page.Figure(chart).Heading("Busiest branches").Table(["Row", "From bus", "To bus", "Flow (MVA)", "Rating (MVA)", "Loading (%)"],
            busiest.Take(BusiestBranches).Select(row => new object?[]
            {
                $"{row + 1}", $"{grid.Branches[row].From}", $"{grid.Branches[row].To}", solution.ApparentVa(row) / 1e6, grid.Branches[row].RatingW / 1e6, 100 * solution.Loading(row),
            }));
    }
}
