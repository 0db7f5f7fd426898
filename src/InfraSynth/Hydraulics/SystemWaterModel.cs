using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Hydraulics;

/// <summary>Turns a system's water network into a model with heads, which EPANET can run.</summary>
public static class SystemWaterModel
{
    private const string DemandPattern = "daily";

    /// <summary>
    /// One day of the water network. Nodes and pipes keep their ids. Each supply S becomes a reservoir "S-source", a pump
    /// "S-pump" and a valve "S-limit" that holds it to its capacity. The pumps keep a pressure at every node in the peak hour.
    /// </summary>
    /// <param name="system">A system with a sized water network.</param>
    /// <param name="season">The season of the day, or null for the one in which water use peaks.</param>
    /// <param name="leastPressureM">The pressure to keep, in m.</param>
    /// <param name="coolingM3S">What each pipe to a power plant draws, such as its flow in a flow solution. Null for residents' demand alone.</param>
    /// <param name="cancellation">Ends the design with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidInputException">The water network is missing, lacks a size or a population, or has too little supply.</exception>
    public static WaterModel ToWaterModel(this InfrastructureSystem system, Season? season = null, double leastPressureM = 20, Func<Link, double>? coolingM3S = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(system);
        Network water = system.Find(Sector.Water) ?? throw Require.Bad($"The system has no water network, so it has no water model. Add one.");
        Season day = season ?? system.Demand.PeakHour(Sector.Water).Season;
        ILookup<string, Link> plantPipes = system.Interdependencies.WaterToPower.ToLookup(pipe => pipe.From);
        var pattern = new Pattern(DemandPattern, [.. Enumerable.Range(0, LoadShape.HoursPerDay).Select(hour => system.Demand.WaterShape[day, hour])]);
        var design = new SupplyDesign(water, system.Parameters, DemandsOf, pattern, system.Demand.WaterShape.Factors.Max());
        WaterModel model = design.Build(leastPressureM, new SimulationTimes { Duration = TimeSpan.FromHours(LoadShape.HoursPerDay) }, cancellation);
        string[] dropped =
        [
            "The links' capacities and their ties to power are dropped. Pumps stand at the supplies only, and transmission nodes store nothing.",
            .. coolingM3S is null && plantPipes.Count > 0 ? ["The cooling water of power plants is left out."] : Array.Empty<string>(),
        ];
        return model.WithNotes(dropped);

        WaterDemand[] DemandsOf(Node node)
        {
            if (node.Role != NodeRole.Demand)
                return [];
            double people = node.Population ?? throw Require.Bad($"Node '{node.Id}' has no population, so its demand is unknown. Give it one.");
            double cooling = plantPipes[node.Id].Sum(pipe => Require.Finite(coolingM3S?.Invoke(pipe) ?? 0, $"The cooling water in pipe '{pipe.Id}'"));
            var residents = new WaterDemand(people * system.Demand.WaterPerPersonM3S, DemandPattern);
            return cooling == 0 ? [residents] : [residents, new WaterDemand(cooling, Category: "cooling")];
        }
    }
}
