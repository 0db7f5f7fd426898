using InfraSynth.Coupled;
using InfraSynth.PowerFlow;

namespace InfraSynth.Restoration.Replay;

/// <summary>A coupled model in a blackout, with a plan's sources added to it, and the plan's switching as events.</summary>
internal sealed class ScheduledCoupledModel
{
    // An outage with no capacity left would take a bus's lines with it, and an open breaker parts only its load.
    private const double NoLoad = 1e-9;
    private const double StationReactancePu = 1e-4;
    private readonly ScenarioPlan plan;
    private readonly RestorationCase study;
    private readonly CoupledModel source;
    private readonly List<Bus> buses = [];
    private readonly List<Generator> generators;
    private readonly List<Branch> branches = [];
    private readonly List<Tie> ties;
    private readonly Dictionary<string, int> numbers, stations = [];

    public ScheduledCoupledModel(ScenarioPlan plan, CoupledModel source)
    {
        (this.plan, study, this.source) = (plan, plan.Case, source);
        PowerCase grid = source.Power!;
        numbers = grid.Buses.ToDictionary(bus => FeederImport.Id(bus.Number), bus => bus.Number);
        generators = [.. grid.Generators.Select(generator => generator with { InService = false })];
        ties = [.. source.Ties.Where(tie => tie.Consumer.Kind is not (AssetKind.Pump or AssetKind.Generator))];

        AddBuses(grid);
        AddLines(grid);
        AddGenerators();
        AddSolarPlants();
        AddBatteries();
        TiePumps();

        var water = source.Water is null ? null : new ScheduledWaterModel(plan, study.WaterModel!).Model;
        CoupledModel model = CoupledModel.Of(water, new PowerCase(buses, generators, branches, grid.BasePowerW), source.Gas);
        HashSet<Asset> assets = [.. model.Assets];
        model = model.With(source.Sites.Where(site => assets.Contains(site.Asset))).With(ties).With(source.Profiles);
        Model = source.Projection is null ? model : model.With(source.Projection);
    }

    public CoupledModel Model { get; }

    public List<AssetEvent> Events { get; } = [];

    private int NumberOf(string bus) => numbers.TryGetValue(bus, out int number) ? number
        : throw Require.Bad($"The bus '{bus}' is not in the case's coupled model, so the plan cannot be replayed there. Add it to the model.");

    private bool IsSupplied(string bus, int step) => plan.IsSupplied(new(CaseKind.Bus, bus), step);

    private void AddBuses(PowerCase grid)
    {
        foreach (Bus bus in grid.Buses)
        {
            var planned = (FeederBus)study[new(CaseKind.Bus, FeederImport.Id(bus.Number))];

            // The load that other tied equipment takes is in the case's load already.
            buses.Add(bus with { LoadW = planned.LoadW * plan.Scenario.LoadFactor, ShuntW = 0 });
            TakeOut(Asset.Bus(bus.Number), step => !plan.Conducts(planned.Key, step), plan.Schedule.View.IsOut(planned) ? 0 : NoLoad);
        }
    }

    private void AddLines(PowerCase grid)
    {
        foreach (FeederLine line in study.Lines)
        {
            branches.Add(new Branch(NumberOf(line.From), NumberOf(line.To), grid.BasePowerW / line.SusceptanceWPerRad) { RatingW = line.LimitW });
            TakeOut(Asset.Branch(branches.Count), step => !plan.Conducts(line.Key, step));
        }
    }

    /// <summary>The pumps and generators at a bus stand at a bus of their own, which is joined to it while it is supplied.</summary>
    private int StationAt(string bus)
    {
        if (stations.TryGetValue(bus, out int known))
            return known;
        int station = stations[bus] = buses.Max(each => each.Number) + 1;
        buses.Add(new Bus(station) { Name = $"station at {bus}" });
        branches.Add(new Branch(NumberOf(bus), station, StationReactancePu));
        TakeOut(Asset.Branch(branches.Count), step => !IsSupplied(bus, step));
        return station;
    }

    private void AddGenerators()
    {
        foreach (Genset unit in study.Generators.Where(plan.Schedule.View.CanRun))
            AddSource(StationAt(unit.Bus), unit.RatingW, "diesel", step => IsSupplied(unit.Bus, step) || plan.PowerW(unit.Key, step) > 0);
    }

    /// <summary>The model's own plants follow its hourly weather. Others give what the case makes available in each step.</summary>
    private void AddSolarPlants()
    {
        foreach (SolarPlant plant in study.SolarPlants.Where(plant => !plan.Schedule.View.IsOut(plant)))
        {
            if (CoupledImport.FuelOf(plant, source) is { } fuel)
            {
                AddSource(NumberOf(plant.Bus), plant.PeakW * plan.Scenario.SolarFactor, fuel, step => IsSupplied(plant.Bus, step));
                continue;
            }

            foreach (int only in plan.Steps.Where(step => IsSupplied(plant.Bus, step)))
                AddSource(NumberOf(plant.Bus), plan.Schedule.View.AvailableW(plant, only), null, step => step == only);
        }
    }

    private void AddBatteries()
    {
        foreach (Battery battery in study.Batteries.Where(battery => !plan.Schedule.View.IsOut(battery)))
            AddSource(NumberOf(battery.Bus), battery.PowerW, null, step => plan.PowerW(battery.Key, step) > 0);
    }

    private void AddSource(int bus, double capacityW, string? fuel, Func<int, bool> runs)
    {
        generators.Add(new Generator(bus, 0) { CapacityW = capacityW, Fuel = fuel });
        TakeOut(Asset.Generator(generators.Count), step => !runs(step));
    }

    /// <summary>A tie has one draw, so a throttled pump takes its mean power whenever it runs.</summary>
    private void TiePumps()
    {
        foreach (MainsPump pump in study.Pumps)
        {
            int[] running = [.. plan.Steps.Where(step => plan.Runs(pump, step))];
            double energyWh = running.Sum(step => study.Hours[step] * plan.PowerW(pump.Key, step));
            double meanW = running.Length == 0 ? 0 : energyWh / running.Sum(step => study.Hours[step]);

            // Rounding must not put a pump above the generator that was sized for it.
            ties.Add(new Tie(Asset.Pump(pump.Id), Asset.Bus(StationAt(pump.Bus))) { Draw = (1 - 1e-6) * meanW });
        }
    }

    private void TakeOut(Asset asset, Func<int, bool> isOut, double capacity = 0)
    {
        foreach ((TimeSpan start, TimeSpan? end) in plan.Spells(isOut))
            Events.Add(AssetEvent.Outage(asset, start.TotalHours, end?.TotalHours) with { Capacity = capacity });
    }
}
