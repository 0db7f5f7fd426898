using InfraSynth.Networks;
using InfraSynth.Numerics;
using InfraSynth.Physics;
using InfraSynth.WaterSynthesis;

namespace InfraSynth.Engineering;

/// <summary>
/// Engineers a layout's water network. Demand nodes and pipes keep their ids. A supply becomes a reservoir with pumps, and a
/// transmission node a tank, each under its own id.
/// </summary>
internal static class LayoutWater
{
    /// <param name="stated">The network, with its people. The diameters and capacities that it has are kept, and the others are designed.</param>
    /// <param name="layout">The system that it is part of. Its water network may be sized, and no pipe or plant is then made smaller.</param>
    /// <param name="options">What to design for.</param>
    /// <param name="coolingM3S">The steady flow that power plants draw, by the id of the node that they draw at, or null for none.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static EngineeredWater Design(Network stated, InfrastructureSystem layout, WaterDesignOptions options,
        IReadOnlyDictionary<string, double>? coolingM3S = null, CancellationToken cancellation = default)
    {
        DesignBasis basis = BasisOf(layout, options.Validated());
        Network water = Sized(layout, cancellation);
        var plan = new PipePlan(water.Projection, NodesOf(water, layout.Demand, coolingM3S), LinksOf(water, stated), []);
        RequireSupply(plan);
        var works = new Waterworks(plan, basis);
        PlantCapacities.Set(works, [.. stated.Supplies.Where(node => node.Capacity is not null).Select(node => node.Id)], cancellation);

        EngineeredWater designed = EngineeredDesign.Run(works, cancellation);
        return designed with { People = water.Demands.Where(node => node.Population > 0).ToDictionary(node => node.Id, node => node.Population!.Value) };
    }

    /// <summary>The layout's own sizing gives every link of a loop a useful width, and each plant its share.</summary>
    private static Network Sized(InfrastructureSystem layout, CancellationToken cancellation)
    {
        Network water = layout.Water;
        foreach (Node node in water.Demands)
            Require.That(node.Population is not null, $"Node '{node.Id}' has no population, so its demand is unknown. Give it one.");
        if (water.Links.All(link => link.DiameterM is not null) && water.Supplies.All(node => node.Capacity is not null))
            return water;
        var alone = new InfrastructureSystem([water], parameters: layout.Parameters, demand: layout.Demand);
        return SystemSizing.Size(alone, SystemSizing.DefaultMargin, cancellation).Water;
    }

    /// <summary>A system's own shape of water use, if it has one, gives the mean day, and may raise the peak day.</summary>
    private static DesignBasis BasisOf(InfrastructureSystem layout, WaterDesignOptions options)
    {
        LoadShape shape = layout.Demand.WaterShape;
        if (shape.Equals(LoadShape.Flat))
            return new DesignBasis(options, layout.Parameters);
        double[] day = [.. Enumerable.Range(0, LoadShape.HoursPerDay).Select(hour => Enum.GetValues<Season>().Average(season => shape[season, hour]))];
        double peakDay = Math.Max(options.PeakDayFactor, shape.Factors.Max() / day.Max());
        return new DesignBasis(options with { PeakDayFactor = peakDay }, layout.Parameters) { Day = day };
    }

    private static List<PlanNode> NodesOf(Network water, DemandModel demand, IReadOnlyDictionary<string, double>? coolingM3S)
    {
        double levelM = water.Nodes.Average(node => node.ElevationM) ?? 0;
        return [.. water.Nodes.Select(node =>
        {
            double steadyM3S = coolingM3S?.GetValueOrDefault(node.Id) ?? 0;
            return new PlanNode(node.Position, node.Id)
            {
                ElevationM = Math.Round(node.ElevationM ?? levelM, 2),
                DemandM3S = (node.Population ?? 0) * demand.WaterPerPersonM3S + steadyM3S,
                SteadyM3S = steadyM3S,
                Plant = node.Role == NodeRole.Supply ? new WaterPlant(node.Position.X, node.Position.Y, node.Capacity!.Value) : null,
                HoldsTank = node.Role == NodeRole.Transmission,
            };
        })];
    }

    private static List<PlanLink> LinksOf(Network water, Network stated)
    {
        HashSet<string> kept = [.. stated.Links.Where(link => link.DiameterM is not null).Select(link => link.Id)];
        return [.. water.Links.Zip(water.Ends, (link, ends) => new PlanLink(ends.From, ends.To, link.Course(water.Nodes[ends.From].Position, water.Nodes[ends.To].Position))
        {
            Name = link.Id,
            LengthM = link.LengthM,
            DiameterM = link.DiameterM!.Value,
            Origin = kept.Contains(link.Id) ? PipeOrigin.Known : PipeOrigin.Flow,
        })];
    }

    private static void RequireSupply(PipePlan plan)
    {
        Require.That(plan.Nodes.Any(node => node.DemandM3S > 0), $"The water network serves nobody. Give its demand nodes their populations.");
        DisjointSets pieces = plan.Pieces();
        HashSet<int> fed = [.. plan.Plants.Select(pieces.Find)];
        foreach ((int index, PlanNode node) in plan.Nodes.Index())
            Require.That(node.DemandM3S == 0 || fed.Contains(pieces.Find(index)), $"Water node '{node.Name}' is joined to no supply. Join it to one, or add one.");
    }
}
