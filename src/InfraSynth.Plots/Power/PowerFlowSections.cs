using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.PowerFlow;
using InfraSynth.Spatial;

namespace InfraSynth.Plots;

/// <summary>The pages of DC and AC power flows.</summary>
internal static class PowerFlowSections
{
    private const int BusiestBranches = 20;

    public static HtmlPage Page(DcFlowSolution solution, IReadOnlyDictionary<int, PlanePoint>? positions = null, Projection? projection = null)
    {
        Figure chart = Chart.Of(solution);
        PowerCase grid = solution.Case;
        return new HtmlPage("DC power flow")
            .Lead(Outcome(solution.OutputsW.Sum(), solution.UnservedLoadW), Loading(grid, solution.Loading, solution.OverloadedCount))
            .GridMap(grid, positions, () => SystemMap.Of(solution, positions, projection))
            .Facts(
                ("Buses", grid.Buses.Count),
                ("Generators", grid.Generators.Count),
                ("Branches", grid.Branches.Count),
                ("Islands with power", solution.IslandCount),
                ("Generation", Sector.Power.Amount(solution.OutputsW.Sum())),
                ("Load not served", Sector.Power.Amount(solution.UnservedLoadW)),
                ("Branches over their rating", solution.OverloadedCount))
            .Paragraphs(solution.Warnings)
            .Figure(chart)
            .Busiest(grid, "MW", row => solution.FlowsW[row], solution.Loading)
            .Input("Case", grid)
            .Assumptions(["The DC flow has no losses and no reactive power, and every voltage is 1 pu."]);
    }

    public static HtmlPage Page(AcFlowSolution solution, IReadOnlyDictionary<int, PlanePoint>? positions = null, Projection? projection = null)
    {
        Figure chart = Chart.Of(solution);
        PowerCase grid = solution.Case;
        double generationW = solution.OutputsVa.Sum(output => output.Real);
        string voltages = $"Voltages run from {HtmlPage.Format(solution.LowestVoltagePu)} to {HtmlPage.Format(solution.HighestVoltagePu)} pu.";
        return new HtmlPage("AC power flow")
            .Lead(Outcome(generationW, solution.UnservedLoadW), voltages, Loading(grid, solution.Loading, solution.OverloadedCount))
            .GridMap(grid, positions, () => SystemMap.Of(solution, positions, projection))
            .Facts(
                ("Buses", grid.Buses.Count),
                ("Generation", Sector.Power.Amount(generationW)),
                ("Losses", Sector.Power.Amount(solution.LossW)),
                ("Load not served", Sector.Power.Amount(solution.UnservedLoadW)),
                ("Lowest voltage (pu)", solution.LowestVoltagePu),
                ("Highest voltage (pu)", solution.HighestVoltagePu),
                ("Branches over their rating", solution.OverloadedCount))
            .Paragraphs(solution.Warnings)
            .Figure(chart)
            .Busiest(grid, "MVA", solution.ApparentVa, solution.Loading)
            .Input("Case", grid);
    }

    private static string Outcome(double generationW, double unservedW) =>
        $"The generators give {Sector.Power.Amount(generationW)}, and {(unservedW > 0 ? $"{Sector.Power.Amount(unservedW)} of load is not" : "all load is")} served.";

    private static string Loading(PowerCase grid, Func<int, double?> loadingOf, int overloaded)
    {
        int busiest = Enumerable.Range(0, grid.Branches.Count).DefaultIfEmpty(-1).MaxBy(row => row < 0 ? 0 : loadingOf(row) ?? -1);
        if (busiest < 0 || loadingOf(busiest) is not { } loading)
            return "No branch has a rating.";
        string over = overloaded == 0 ? "No branch is over its rating" : $"Branches over their rating: {HtmlPage.PlainText(overloaded)}";
        return $"The busiest branch, from bus {grid.Branches[busiest].From} to bus {grid.Branches[busiest].To}, carries {Looks.Percent(loading)} of its rating. {over}.";
    }

    private static HtmlPage GridMap(this HtmlPage page, PowerCase grid, IReadOnlyDictionary<int, PlanePoint>? positions, Func<Figure> map) =>
        positions is null && grid.Buses.Count > Plots.GridMap.MostBusesInDiagram
            ? page.Paragraph("The case has no positions and is too large for a diagram, so there is no map.")
            : page.Map(map());

    private static HtmlPage Busiest(this HtmlPage page, PowerCase grid, string unit, Func<int, double> flowOf, Func<int, double?> loadingOf)
    {
        IEnumerable<int> busiest = Enumerable.Range(0, grid.Branches.Count).OrderByDescending(loadingOf).ThenByDescending(row => Math.Abs(flowOf(row)));
        return page.Heading("Busiest branches").TableOfFilled(["Row", "From bus", "To bus", $"Flow ({unit})", $"Rating ({unit})", "Loading (%)"],
            busiest.Take(BusiestBranches).Select(row => new object?[]
            {
                $"{row + 1}", $"{grid.Branches[row].From}", $"{grid.Branches[row].To}", flowOf(row) / 1e6, grid.Branches[row].RatingW / 1e6, 100 * loadingOf(row),
            }));
    }
}
