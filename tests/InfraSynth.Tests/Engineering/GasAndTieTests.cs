using InfraSynth.Coupled;
using InfraSynth.GasFlow;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Networks;

namespace InfraSynth.Tests.Engineering;

public sealed class GasAndTieTests
{
    private static readonly SystemBuilder Builder = new SystemBuilder(Region.SampleCounty, seed: 42).WithWiring(Wiring.Calibrated with { Effort = 0.2 })
        .AddWater(9, 6, 34).AddPower(9, 14, 37).AddGas(3, 7, 6);

    private static readonly Lazy<CoupledModel> County = new(() => Builder.Engineer());

    [Fact]
    public void Every_asset_has_a_position_and_every_sector_serves_all_the_people()
    {
        CoupledModel model = County.Value;

        Assert.All(model.Assets, asset => Assert.NotNull(model.PositionOf(asset)));
        Assert.All(model.Sectors, sector => Assert.Equal(927_644, model.Sites.Where(site => site.Asset.Sector == sector).Sum(site => site.People ?? 0), tolerance: 1e-3));
    }

    [Fact]
    public void The_grid_carries_its_people_and_its_pumps()
    {
        CoupledModel model = County.Value;

        double pumpsW = model.Ties.Where(tie => tie.IsInCase).Sum(tie => tie.Draw.Value);

        Assert.Equal(927_644 * 2240 + pumpsW, model.Power.Buses.Sum(bus => bus.LoadW), tolerance: 1e3);
        Assert.Equal(model.Assets.Where(asset => asset.Kind is AssetKind.Pump or AssetKind.Reservoir).ToHashSet(), model.Ties.Where(tie => tie.IsInCase).Select(tie => tie.Consumer).ToHashSet());
    }

    [Fact]
    public void Only_gas_plants_need_gas_and_they_stop_without_it()
    {
        CoupledModel model = County.Value;
        HashSet<Asset> burners = [.. model.Power.Generators.Index().Where(plant => plant.Item.Fuel == "ng").Select(plant => Asset.Generator(plant.Index + 1))];
        IEnumerable<AssetEvent> gatesShut = model.Gas.Nodes.Where(node => node.SourcePressurePa is not null).Select(gate => AssetEvent.Outage(Asset.GasNode(gate.Id), 0));

        History day = model.Simulate(gatesShut, TimeSpan.FromHours(24));

        Assert.Equal(burners, day.Outages.Select(outage => outage.Asset).Where(asset => asset.Kind == AssetKind.Generator).ToHashSet());
        Assert.InRange(day.PersonHoursWithout(Sector.Power), 0, 0.1 * 24 * 927_644);
    }

    [Fact]
    public void A_county_needs_no_compressor_and_stands_the_loss_of_any_gate_in_winter()
    {
        CoupledModel model = Builder.Engineer(new() { Season = Season.Winter });

        Assert.Empty(model.Gas.Links.OfType<Compressor>());
        Assert.All(model.Gas.Nodes.Where(node => node.SourcePressurePa is not null), gate =>
        {
            var without = new GasModel(model.Gas.Nodes.Select(node => node == gate ? node with { SourcePressurePa = null, SourceCapacityM3S = null } : node), model.Gas.Links);
            Assert.Equal(1, without.Solve().Solution.ServedFraction, tolerance: 1e-6);
        });
    }

    [Theory]
    [InlineData(Season.Winter, 1.9)]
    [InlineData(Season.Summer, 0.4)]
    [InlineData(Season.Spring, 0.85)]
    public void Gas_demand_follows_the_season(Season season, double factor)
    {
        CoupledModel model = new SystemBuilder(Region.SampleCounty).AddGas(1, 1, 3).Engineer(new() { Season = season });

        Assert.Equal(factor * 927_644 * 1.834e-5, model.Profiles.GasDemand.Average() * model.Gas.Nodes.Sum(node => node.DemandM3S), tolerance: 0.01);
    }

    // By Weymouth, 34.8 m³/s in 400 mm uses up the range from 60 to 35 bar in 128 km, so 700 km needs five stations.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Compressors_stand_where_the_pressure_runs_out_and_a_share_are_electric(bool reversed)
    {
        Node[] ends = [new("gate", NodeRole.Supply, new(0, 0)), new("city", NodeRole.Demand, new(700e3, 0)) { Population = 1e6 }];
        var pipeline = new Network(Sector.Gas, ends, [new Link("main", ends[reversed ? 1 : 0].Id, ends[reversed ? 0 : 1].Id) { DiameterM = 0.4 }]);
        var grid = new Network(Sector.Power, [new Node("tie", NodeRole.Supply, new(0, 0)), new Node("town", NodeRole.Demand, new(5000, 0)) { Population = 1e4 }], [new Link("line", "tie", "town")]);

        CoupledModel model = new SystemBuilder().Add(pipeline).Add(grid).Engineer(new() { Gas = new() { ElectricCompressorShare = 0.4 } });

        Compressor[] stations = [.. model.Gas.Links.OfType<Compressor>()];
        GasSolution flow = model.Gas.Solve().Solution;
        Assert.Equal(5, stations.Length);
        Assert.Equal(1, flow.ServedFraction, tolerance: 1e-6);
        Assert.All(stations, station => Assert.InRange(flow.PressurePa(station.From), 35e5, 36e5));
        Assert.Equal(700e3, model.Gas.Links.OfType<GasPipe>().Sum(pipe => pipe.LengthM), tolerance: 1);
        Assert.Equal(stations.Where(station => station.IsElectric).Select(station => Asset.Compressor(station.Id)).ToHashSet(), model.Ties.Select(tie => tie.Consumer).ToHashSet());
        Assert.Equal(2, model.Ties.Count);
    }

    [Fact]
    public void A_meshed_country_is_served_through_its_compressors()
    {
        Region country = Region.Plane(1500e3, 1500e3).WithPopulation((_, _) => 20);

        CoupledModel model = new SystemBuilder(country, seed: 2).AddGas(2, 10, 30, new CalibratedWiring { Profile = new() { MeanDegree = 2.5 } }).Engineer();

        Assert.NotEmpty(model.Gas.Links.OfType<Compressor>());
        Assert.Equal(1, model.Gas.Solve().Solution.ServedFraction, tolerance: 1e-6);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.3, 3)]
    [InlineData(1, 9)]
    public void A_share_of_the_stations_have_standby_for_all_their_units(double share, int stations)
    {
        CoupledModel model = Builder.Engineer(new() { Ties = new() { StandbyShare = share, StandbyHours = 7 } });

        Tie[] backed = [.. model.Ties.Where(tie => tie is { IsInCase: true, Standby: not null })];
        Assert.Equal((stations, 3 * stations), (backed.Count(tie => tie.Consumer.Kind == AssetKind.Reservoir), backed.Count(tie => tie.Consumer.Kind == AssetKind.Pump)));
        Assert.All(backed, tie => Assert.Equal(TimeSpan.FromHours(7), tie.Standby.Duration));
    }

    [Fact]
    public void The_model_does_not_depend_on_the_threads()
    {
        CoupledModel[] models = [.. ((int[])[1, 3]).Select(threads => new SystemBuilder(Region.SampleCounty, 5).WithMaxThreads(threads).AddPower(4, 4, 12).AddGas(2, 2, 4).Engineer())];

        Assert.Equal(models[0].Power.Branches, models[1].Power.Branches);
        Assert.Equal(models[0].Gas.Links, models[1].Gas.Links);
        Assert.Equal(models[0].Ties, models[1].Ties);
    }
}
