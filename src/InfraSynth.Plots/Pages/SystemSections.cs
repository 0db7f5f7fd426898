using InfraSynth.Flow;
using InfraSynth.Networks;
using InfraSynth.PowerFlow;

namespace InfraSynth.Plots;

/// <summary>The sections that reports on systems and flows are made of.</summary>
internal static class SystemSections
{
    private const int BusiestBranches = 20;

    public static HtmlPage System(this HtmlPage page, InfrastructureSystem system)
    {
        page.Figure(SystemMap.Of(system)).Heading("Networks").Table(
            ["Network", "Supply nodes", "Transmission nodes", "Demand nodes", "Links", "Length (km)", "People", "Supply capacity"],
            system.Networks.Select(network => new object?[]
            {
                network.Sector, network.Supplies.Count, network.Transmissions.Count, network.Demands.Count, network.Links.Count,
                network.Links.Sum(link => link.LengthM) / 1000, network.Demands.Sum(node => node.Population),
                network.Supplies.All(node => node.Capacity is not null) ? network.Sector.Amount(network.Supplies.Sum(node => node.Capacity) ?? 0) : "not set",
            }));
        if (system.Networks.Count == 1)
            return page;
        InterdependencyLayer layer = system.Interdependencies;
        return page.Facts(("Cooling pipes to plants", layer.WaterToPower.Count), ("Fuel pipes to plants", layer.GasToPower.Count), ("Feeds from substations to pipes", layer.Feeds.Count))
            .Figure(SystemMap.Panels(system));
    }

    public static HtmlPage Hour(this HtmlPage page, FlowSolution solution)
    {
        FlowProblem problem = solution.Problem;
        page.Heading($"{problem.Season}, {problem.Hour:00}:00")
            .Facts(("Formulation", HtmlPage.Word(problem.Formulation)), ("Cost per hour", 3600 * solution.CostPerSecond),
                ("Pumps and compressors", Sector.Power.Amount(solution.Links.Sum(link => link.PowerW) ?? 0)))
            .Table(["Network", "Residents' demand", "Served (%)", "Supply"], problem.System.Networks.Select(network => network.Sector)
                .Select(sector => new object?[] { sector, sector.Amount(solution.TotalDemand(sector)), 100 * solution.ServedFraction(sector), sector.Amount(solution.TotalSupply(sector)) }))
            .Figure(SystemMap.Of(solution));
        return !problem.System.Has(Sector.Power) ? page : page.Table(["Plant", "Output (MW)", "Capacity (MW)", "Load (%)"], problem.System.Power.Supplies.Select(plant =>
        {
            double output = solution.Node(plant.Id).Supply ?? 0;
            return new object?[] { plant.Id, Math.Round(output / 1e6, 3), plant.Capacity / 1e6, plant.Capacity is { } capacity ? Math.Round(100 * output / capacity, 1) : null };
        }));
    }

    public static HtmlPage DcFlow(this HtmlPage page, DcFlowSolution solution)
    {
        Figure chart = Chart.Of(solution);
        PowerCase grid = solution.Case;
        page.Facts(("Buses", grid.Buses.Count), ("Generators", grid.Generators.Count), ("Branches", grid.Branches.Count), ("Islands with power", solution.IslandCount),
            ("Generation", Sector.Power.Amount(solution.OutputsW.Sum())), ("Load not served", Sector.Power.Amount(solution.UnservedLoadW)),
            ("Branches over their rating", solution.OverloadedCount));
        foreach (string warning in solution.Warnings)
            page.Paragraph(warning);
        IEnumerable<int> busiest = Enumerable.Range(0, grid.Branches.Count).OrderByDescending(solution.Loading).ThenByDescending(row => Math.Abs(solution.FlowsW[row]));
        return page.Figure(chart).Heading("Busiest branches").Table(["Row", "From bus", "To bus", "Flow (MW)", "Rating (MW)", "Loading (%)"],
            busiest.Take(BusiestBranches).Select(row => new object?[]
            {
                $"{row + 1}", $"{grid.Branches[row].From}", $"{grid.Branches[row].To}", solution.FlowsW[row] / 1e6, grid.Branches[row].RatingW / 1e6, 100 * solution.Loading(row),
            }));
    }
}
