using InfraSynth.Coupled;
using InfraSynth.Networks.WaterModels;
using InfraSynth.PowerFlow;

namespace InfraSynth.Restoration;

/// <summary>Turns a coupled model into elements of a case: its feeder, its water network, its pumps' ties and their standby.</summary>
internal sealed class CoupledImport(RestorationBuilder builder, CoupledModel model)
{
    private const string LoadProfile = "load";
    private const double CriticalPriority = 10;
    private readonly PowerCase grid = model.Power ?? throw Require.Bad($"The coupled model has no power case, so it has no feeder to restore. Add one.");
    private readonly ILookup<Asset, Tie> powerTies = model.Ties.Where(tie => tie.Supplier.Kind == AssetKind.Bus).ToLookup(tie => tie.Consumer);

    /// <summary>The fuel of the model's generator that a plant was made from, or null if the plant is the case's own.</summary>
    public static string? FuelOf(SolarPlant plant, CoupledModel model) =>
        model.Power!.Generators.Where((generator, row) => plant.Id == PlantId(row) && plant.Profile == WeatherOf(generator)).FirstOrDefault()?.Fuel;

    public void AddAll(double minPressureM, CancellationToken cancellation)
    {
        AddFeeder();
        AddPlants();
        if (model.Water is { } water)
        {
            Dictionary<string, string> buses = water.Links.OfType<Pump>().ToDictionary(pump => pump.Id, pump => FirstTie(pump).Supplier.Id);
            builder.AddWater(water, buses, minPressureM, cancellation);
            foreach (Pump pump in water.Links.OfType<Pump>())
                AddStation(pump);
            InstallValves();
        }

        NoteIf(model.Gas is not null, "The gas network counts only in the coupled replay.");
        NoteIf(powerTies.Any(ties => ties.Key.Kind == AssetKind.Pump && ties.Count() > 1), "A pump with several buses draws on the first.");
        string others = Listing.Of(powerTies.Select(ties => ties.Key).Where(consumer => consumer.Kind is not (AssetKind.Pump or AssetKind.Generator)));
        NoteIf(others.Length > 0, $"These are taken to need no power, except in the coupled replay: {others}.");
    }

    private static string PlantId(int row) => Asset.Generator(row + 1).ToString();

    /// <summary>The profile that a generator follows, or null if it is not driven by the weather.</summary>
    private static string? WeatherOf(Generator generator) =>
        Dispatcher.WeatherShare(generator, sun: 0, wind: 1) == 0 ? "sun" : Dispatcher.WeatherShare(generator, sun: 1, wind: 0) == 0 ? "wind" : null;

    private void AddFeeder()
    {
        var withoutPlants = new PowerCase(grid.Buses, grid.Generators.Where(generator => WeatherOf(generator) is null), grid.Branches, grid.BasePowerW);
        builder.AddHourlyProfile(LoadProfile, model.Profiles.PowerLoad).AddFeeder(withoutPlants, LoadProfile);
        builder.Replace(grid.Buses.Select(bus => (Bus: Added<FeederBus>(FeederImport.Id(bus.Number)), Site: model.SiteOf(Asset.Bus(bus.Number))))
            .Select(at => at.Bus with { Priority = at.Site.Priority ?? (at.Site.CriticalUsers.Count > 0 ? CriticalPriority : 1) }));
    }

    private void AddPlants()
    {
        HashSet<string> profiles = [];
        foreach ((int row, Generator generator) in grid.Generators.Index().Where(each => each.Item.InService))
        {
            if (WeatherOf(generator) is not { } weather)
                continue;
            if (profiles.Add(weather))
                builder.AddHourlyProfile(weather, weather == "sun" ? model.Profiles.Sun : model.Profiles.Wind);
            double peakW = generator.CapacityW is { } capacity && double.IsFinite(capacity) ? capacity : generator.OutputW;
            builder.Add(new SolarPlant(PlantId(row), FeederImport.Id(generator.Bus), Math.Max(0, peakW), weather));
        }

        NoteIf(profiles.Count > 0, "Solar and wind plants run wherever a grid is formed.");
    }

    private Tie FirstTie(Pump pump) => powerTies[Asset.Pump(pump.Id)].FirstOrDefault()
        ?? throw Require.Bad($"The pump '{pump.Id}' is tied to no bus, so the blackout would not stop it. Tie it to one.");

    /// <summary>At its duty flow a pump draws what its tie says, and its standby is rated for that.</summary>
    private void AddStation(Pump pump)
    {
        Tie tie = FirstTie(pump);
        MainsPump planned = Added<MainsPump>(pump.Id);
        double drawW = tie.Draw is > 0 ? tie.Draw.Value : Need.PumpPowerW(pump);
        double dutyM3S = pump.HeadCurve is null ? planned.MaxFlowM3S / 2 : pump.DutyFlowM3S;
        builder.Replace(planned with { PowerLiftM = drawW * planned.Efficiency / (MainsPump.WaterWeightNPerM3 * dutyM3S) });
        if (tie.IsInCase)
        {
            FeederBus bus = Added<FeederBus>(tie.Supplier.Id);
            builder.Replace(bus with { LoadW = Math.Max(0, bus.LoadW - drawW) });
        }

        double? storedJ = powerTies[tie.Consumer].Select(each => each.Standby).OfType<Standby>().Max(standby =>
            (double?)Math.Min(standby.Duration?.TotalSeconds * drawW ?? double.PositiveInfinity, standby.FuelM3 * Standby.JoulesPerM3 ?? double.PositiveInfinity));
        if (storedJ is null)
            return;
        const double JoulesPerL = Standby.JoulesPerM3 / 1000;
        var standby = new Genset($"standby {pump.Id}", tie.Supplier.Id, drawW, storedJ.Value / JoulesPerL);
        builder.Add(standby with { Efficiency = JoulesPerL / standby.HeatingValueJPerL });
    }

    private void InstallValves() => builder.Replace(
        model.IsolationValves.Select(valve => valve.Link).Distinct().Select(link => Added<MainsLink>(link) with { Switch = SwitchSite.Installed }));

    private T Added<T>(string id)
        where T : CaseElement => builder.Elements.OfType<T>().First(element => element.Id == id);

    private void NoteIf(bool applies, string note)
    {
        if (applies)
            builder.Note(note);
    }
}
