using InfraSynth.Coupled;
using InfraSynth.Engineering;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Hydraulics;
using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.WaterSynthesis;

namespace InfraSynth.Tests;

public sealed class EngineeredWaterTiesTests
{
    private static readonly Region Square = Region.Plane(2000, 2000).WithPopulation((_, _) => 1, total: 10_000);

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(42)]
    public void A_dark_county_has_water_for_hours_but_not_for_a_week_and_recovers(int seed)
    {
        const int Dark = 6, Repaired = Dark + 168;
        CoupledModel county = new SystemBuilder(Region.SampleCounty, seed).AddWater(9, 6, 34).AddPower(9, 14, 37).AddGas(3, 7, 6).Engineer();

        History history = county.Simulate(Blackout(county, Dark, Repaired), TimeSpan.FromHours(Repaired + 96));

        Assert.InRange(history.Service(Sector.Water)[8], 0.9, 1);
        Assert.InRange(history.Service(Sector.Gas)[8], 0.5, 1);
        Assert.InRange(history.Service(Sector.Water)[Repaired - 1], 0, 0.5);
        Assert.All(county.Sectors, sector => Assert.All(history.Service(sector).TakeLast(24), share => Assert.Equal(1, share, tolerance: 1e-3)));
        Assert.Empty(history.UnconvergedHours);
    }

    [Fact]
    public void A_town_keeps_its_hydraulics_and_its_stations_load_the_grid()
    {
        SyntheticWaterNetwork town = Town(new() { Engineering = new() });
        var assumptions = new EngineeringAssumptions { Ties = new() { StandbyShare = 0, TownCoolingShare = 0 } };

        CoupledModel model = new SystemBuilder(Square, seed: 1).AddWater(town).AddPower(2, 2, 6).Engineer(assumptions);

        HydraulicSnapshot alone = town.Model.Simulate().Snapshots[^1], joined = model.Water.Simulate().Snapshots[^1];
        Assert.Equal(alone.Nodes, joined.Nodes);
        Assert.Equal(10_000, model.Sites.Where(site => site.Asset.Sector == Sector.Water).Sum(site => site.People ?? 0), tolerance: 1e-3);
        Tie[] ties = [.. model.Ties.Where(tie => tie.Consumer.Sector == Sector.Water)];
        Assert.Equal(model.Water.Links.OfType<Pump>().Select(pump => Asset.Pump(pump.Id)).Append(Asset.Reservoir("R1")).ToHashSet(), ties.Select(tie => tie.Consumer).ToHashSet());
        double residentsW = 10_000 * new DemandModel().PeakPerPerson(Sector.Power);
        Assert.Equal(residentsW + town.Engineered.Stations.Sum(station => station.PowerW), model.Power.Buses.Sum(bus => bus.LoadW), tolerance: 20);

        IReadOnlyList<double> water = model.Simulate(Blackout(model, 0, 96), TimeSpan.FromHours(144)).Service(Sector.Water);
        Assert.Equal([1, 0, 1], new[] { water[12], water[95], water[144] }.Select(share => Math.Round(share, 3)));
    }

    [Fact]
    public void A_town_that_is_not_engineered_is_refused() =>
        Assert.Contains("Engineering", Assert.Throws<InvalidInputException>(() => new SystemBuilder(Square).AddWater(Town(new())).Engineer()).Message);

    private static SyntheticWaterNetwork Town(WaterSynthesisOptions options)
    {
        var site = new WaterSite(new WaterPlant(0, -50, 0.1)) { Use = WaterUse.OfPeople(Square), Terrain = new((x, _) => 0.06 * x) };
        return WaterSynthesisProblem.For(RoadGraph.Of(Streets.Grid(11, 200)), site).Solve(null, options).Solution;
    }

    private static IEnumerable<AssetEvent> Blackout(CoupledModel model, double startHour, double repairHour) =>
        model.Assets.Where(asset => asset.Kind == AssetKind.Bus).Select(bus => AssetEvent.Outage(bus, startHour, repairHour));
}
