using InfraSynth.Coupled;
using InfraSynth.Generation;
using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Numerics;
using InfraSynth.WaterSynthesis;

namespace InfraSynth.Engineering;

/// <summary>
/// Engineers a layout's networks in the order of their needs: plants ask for cooling water, pumps for power and plants for gas, and
/// the grid then carries them all. One instance designs one model.
/// </summary>
internal sealed class ModelDesign
{
    private readonly SystemLayout layout;
    private readonly InfrastructureSystem system;
    private readonly EngineeringAssumptions assumptions;
    private readonly RandomStream random;
    private readonly (TieDesign Ties, SupplyPlan Supplies)? power;

    public ModelDesign(SystemLayout layout, EngineeringAssumptions assumptions, long seed)
    {
        (this.layout, system, this.assumptions, random) = (layout, layout.System, assumptions, new RandomStream(seed).Fork("engineering"));
        if (!system.Has(Sector.Power))
            return;
        var ties = new TieDesign(system.Power, system.Demand, assumptions.Ties, random.Fork("ties"));
        power = (ties, new SupplyPlan(system.Power, ties.LoadsW, assumptions.Power, random.Fork("supplies")));
    }

    /// <param name="town">The town that the layout's water network is, or null to design that network here.</param>
    /// <param name="work">Told of progress.</param>
    public CoupledModel Run(SyntheticWaterNetwork? town, Workload work)
    {
        work.Report("Designing the water network", 0);
        EngineeredWater? water = town is not null ? AdoptTown(town) : system.Has(Sector.Water) ? DesignWater(work) : null;
        Plant[] plants = Plants();
        work.Report("Designing the gas network", 0.3);
        EngineeredGas? gas = system.Has(Sector.Gas) ? DesignGas(plants, work) : null;
        EngineeredGrid? grid = DesignGrid(plants, work.Part(0.4, 1));

        CoupledModel model = CoupledModel.Of(water?.Model, grid?.Case, gas?.Model)
            .With([.. WaterSites(water), .. GridSites(grid), .. gas?.Sites ?? []])
            .With(power?.Ties.Ties ?? [])
            .With(SeasonsProfiles())
            .WithBackdrop(system.Region?.Boundary, layout.Router.Roads?.Courses ?? [])
            .WithNotes([.. layout.Router.Notes(), .. water?.NotesInFull() ?? [], .. grid?.Notes ?? [], .. gas?.Notes ?? []]);
        work.Report("Done", 1);
        return system.Projection is { } projection ? model.With(projection) : model;
    }

    private static IEnumerable<Site> WaterSites(EngineeredWater? water) => water?.Model.Nodes.Select(node =>
    {
        Asset asset = node switch { Tank => Asset.Tank(node.Id), Reservoir => Asset.Reservoir(node.Id), _ => Asset.Junction(node.Id) };
        return new Site(asset) { Position = node.Position, People = water.People.TryGetValue(node.Id, out double people) ? people : null };
    }) ?? [];

    /// <summary>The plants for the loads so far.</summary>
    private Plant[] Plants() => power?.Supplies.PlantsFor(power.Value.Ties.LoadsW) ?? [];

    private EngineeredWater DesignWater(Workload work)
    {
        Dictionary<string, double>? coolingM3S = power?.Ties.CoolPlants(Plants(), system.Water.Demands, system.Parameters);
        EngineeredWater water = LayoutWater.Design(system.Water, system, assumptions.Water, coolingM3S, work.Cancellation);
        power?.Ties.PowerStations(water.Stations);

        // The network is sized with the cooling water, but the ties draw it, and only while the plants run.
        IEnumerable<Junction> coolers = coolingM3S?.Keys.Select(id => (Junction)water.Model.Node(id)) ?? [];
        return water with { Model = water.Model.With(coolers.Select(node => node with { Demands = [.. node.Demands.Where(demand => demand.Category != "cooling")] })) };
    }

    private EngineeredWater AdoptTown(SyntheticWaterNetwork town)
    {
        EngineeredWater water = GivenTown.Adopt(town, system);
        power?.Ties.CoolPlants(Plants(), GivenTown.Users(water), system.Parameters, GivenTown.SpareM3S(water));
        power?.Ties.PowerStations(water.Stations);
        return water;
    }

    private EngineeredGas DesignGas(Plant[] plants, Workload work)
    {
        Burner[] burners = power?.Ties.Burners(plants, system.Parameters) ?? [];
        EngineeredGas gas = GasNetworkDesign.Run(layout, burners, assumptions.Gas, random.Fork("gas"), work);
        power?.Ties.FuelPlants(burners, gas.Inlets);
        power?.Ties.PowerCompressors(gas.Motors);
        return gas;
    }

    private EngineeredGrid? DesignGrid(Plant[] plants, Workload work)
    {
        if (power?.Ties is not { } ties)
            return null;
        var duty = new GridDuty(system.Power, ties.LoadsW, plants, system.Demand.PeakHour(Sector.Power).Hour, assumptions.Power);
        EngineeredGrid grid = GridDesign.Run(duty, work);
        ties.StartPlants(plants, grid.Case);
        return grid;
    }

    private IEnumerable<Site> GridSites(EngineeredGrid? grid) => grid?.NodeOfBus.Select((index, bus) =>
    {
        Node node = system.Power.Nodes[index];
        return new Site(Asset.Bus(bus + 1)) { Position = node.Position, People = bus == index ? node.Population : null };
    }) ?? [];

    /// <summary>A day of the season from midnight, as factors on the year's peaks, which the case and the gas model hold.</summary>
    private Profiles SeasonsProfiles()
    {
        DemandModel demand = assumptions.Gas.WithSeasons(system.Demand);
        return new Profiles
        {
            PowerLoad = Day(hour => OfPeak(Sector.Power, hour)),
            GasDemand = Day(hour => OfPeak(Sector.Gas, hour)),
            Sun = Day(hour => assumptions.Power.Available(SupplyKind.Solar, hour)),
            Wind = Day(hour => assumptions.Power.Available(SupplyKind.Wind, hour)),
        };

        double OfPeak(Sector sector, int hour) => Math.Round(demand.PerPerson(sector, assumptions.Season, hour) / demand.PeakPerPerson(sector), 4);

        static double[] Day(Func<int, double> factor) => [.. Enumerable.Range(0, LoadShape.HoursPerDay).Select(factor)];
    }
}
