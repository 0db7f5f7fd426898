using InfraSynth.Flow;
using InfraSynth.Networks;
using InfraSynth.Resilience;

namespace InfraSynth.Plots;

/// <summary>The sections that reports on systems and flows are made of.</summary>
internal static class SystemSections
{
    private const int MostRows = 25;

    public static HtmlPage Page(InfrastructureSystem system)
    {
        Figure map = SystemMap.Of(system);
        IEnumerable<string> networks = system.Networks.Select(network =>
            $"a {network.Sector.Name()} network of {Prose.Count(network.Nodes.Count, "node")} and {HtmlPage.Format(network.Links.Sum(link => link.LengthM) / 1000, 3)} km");
        double people = system.Networks.Max(network => network.Demands.Sum(node => node.Population) ?? 0);
        return new HtmlPage("Infrastructure system")
            .Lead($"The system has {Looks.InWords(networks)}.", people > 0 ? $"It serves {Looks.Roughly(people)} people." : null)
            .Map(map)
            .Networks(system);
    }

    public static HtmlPage Page(FlowSolution solution, FlowSchedule? schedule)
    {
        ArgumentNullException.ThrowIfNull(solution);
        HtmlPage page = new HtmlPage("Infrastructure system and its operation").Hour(solution);
        if (schedule is not null)
            page.Heading("Daily operation").Figure(Chart.Of(schedule));
        return page.Networks(solution.Problem.System).Figure(SystemMap.Of(solution.Problem.System));
    }

    public static HtmlPage Hour(this HtmlPage page, FlowSolution solution)
    {
        FlowProblem problem = solution.Problem;
        Sector[] sectors = [.. problem.System.Networks.Select(network => network.Sector)];
        Element[] damaged = [.. Cascade.Of(problem.Damage).Failures.Where(failure => failure.Round == 0).Select(failure => failure.Element)];
        string damage = damaged.Length switch { 0 => "", <= 3 => $" without {Looks.InWords(damaged.Select(element => $"{element}"))}", _ => $" with {damaged.Length:N0} elements out" };
        string served = sectors.All(sector => solution.ServedFraction(sector) >= 0.9995) ? "All demand is served."
            : $"It serves {Looks.InWords(sectors.Select(sector => $"{Looks.Percent(solution.ServedFraction(sector))} of the demand for {sector.Name()}"))}.";
        return page.Lead($"This is how the system runs at {problem.Hour:00}:00 in {HtmlPage.Word(problem.Season)}{damage}.", served)
            .Map(SystemMap.Of(solution))
            .Heading($"{problem.Season}, {problem.Hour:00}:00")
            .Facts(("Cost per hour", 3600 * solution.CostPerSecond), ("Pumps and compressors", Sector.Power.Amount(solution.Links.Sum(link => link.PowerW) ?? 0)))
            .Table(["Network", "Residents' demand", "Served (%)", "Supply"], sectors.Select(sector =>
                new object?[] { sector, sector.Amount(solution.TotalDemand(sector)), 100 * solution.ServedFraction(sector), sector.Amount(solution.TotalSupply(sector)) }))
            .TableIfAny("Damage", ["Id", "Network", "Kind"], damaged.Select(element => new object?[] { element.Id, element.Sector, element.Kind }))
            .TableIfAny("Where most people are short", ["Node", "Network", "People", "Served (%)"], Shortfalls(solution))
            .TableIfAny("Plants", ["Plant", "Output (MW)", "Capacity (MW)", "Load (%)"], Plants(solution))
            .Input("System", problem.System)
            .Input("Formulation", HtmlPage.Word(problem.Formulation));
    }

    private static HtmlPage Networks(this HtmlPage page, InfrastructureSystem system)
    {
        page.Heading("Networks").Table(
            ["Network", "Supply nodes", "Transmission nodes", "Demand nodes", "Links", "Length (km)", "People", "Supply capacity"],
            system.Networks.Select(network => new object?[]
            {
                network.Sector, network.Supplies.Count, network.Transmissions.Count, network.Demands.Count, network.Links.Count,
                network.Links.Sum(link => link.LengthM) / 1000, network.Demands.Sum(node => node.Population),
                network.Supplies.All(node => node.Capacity is not null) ? network.Sector.Amount(network.Supplies.Sum(node => node.Capacity) ?? 0) : "not set",
            }));
        var maps = new LayoutMaps(system);
        if (!maps.IsCoupled)
            return page;
        InterdependencyLayer layer = system.Interdependencies;
        var dependencies = new Figure("Dashed pipes bring cooling water and fuel to plants, and thin lines join each pipe's middle to the substations that drive it.",
            new MapPanel(maps.Networks(), LayoutMaps.Dependencies, [LayoutMaps.Dependencies]));
        return page.Facts(("Cooling pipes to plants", layer.WaterToPower.Count), ("Fuel pipes to plants", layer.GasToPower.Count), ("Feeds from substations to pipes", layer.Feeds.Count))
            .Figure(dependencies);
    }

    private static IEnumerable<object?[]> Shortfalls(FlowSolution solution) => solution.Problem.Damage.Graph.Nodes.Zip(solution.Nodes)
        .Where(each => each.Second.Demand > 0)
        .Select(each => (each.First.Node, each.First.Sector, Share: (each.Second.Served ?? 0) / each.Second.Demand!.Value))
        .Where(each => each.Share < Marks.Whole)
        .OrderByDescending(each => (1 - each.Share) * (each.Node.Population ?? 1))
        .Take(MostRows)
        .Select(each => new object?[] { each.Node.Id, each.Sector, Looks.Count(each.Node.Population), Math.Round(100 * each.Share, 1) });

    private static IEnumerable<object?[]> Plants(FlowSolution solution) => (solution.Problem.System.Find(Sector.Power)?.Supplies ?? []).Select(plant =>
    {
        double output = solution.Node(plant.Id).Supply ?? 0;
        return new object?[] { plant.Id, Math.Round(output / 1e6, 3), plant.Capacity / 1e6, plant.Capacity is { } capacity ? Math.Round(100 * output / capacity, 1) : null };
    });
}
