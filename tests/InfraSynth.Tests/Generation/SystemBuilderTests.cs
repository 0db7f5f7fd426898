using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Spatial;

namespace InfraSynth.Tests.Generation;

public class SystemBuilderTests
{
    private static readonly InfrastructureSystem County = Shelby(42).Build();

    [Fact]
    public void The_fluent_example_has_the_counts_ids_people_and_sizes_asked_for()
    {
        Assert.All(County.Networks, network =>
        {
            Assert.Equal(FacilityCounts.Shelby(network.Sector), FacilityCounts.Of(network));
            Assert.Equal(927_644, network.Demands.Sum(node => node.Population.Value), tolerance: 1e-3);
            Assert.All(network.Nodes, node => Assert.InRange(node.ElevationM.Value, 50, 130));
            Assert.All(network.Links, link => Assert.True((link.DiameterM ?? link.SusceptanceWPerRad) > 0));
            Guarantees.Hold(network);
        });
        Assert.Equal(["W-S1", "P-T2", "G-D3", "W-L7", "WP-1", "GP-18"], [County.Water.Supplies[0].Id, County.Power.Transmissions[1].Id, County.Gas.Demands[2].Id,
            County.Water.Links[6].Id, County.Interdependencies.WaterToPower[0].Id, County.Interdependencies.GasToPower[^1].Id]);
    }

    [Fact]
    public void Demand_nodes_get_the_people_nearest_them()
    {
        ILookup<Node, double> people = Region.SampleCounty.Cells.ToLookup(cell => County.Gas.Demands.MinBy(node => node.Position.DistanceTo(cell.Centre)), cell => cell.People);

        Assert.All(County.Gas.Demands, node => Assert.Equal(people[node].Sum(), node.Population.Value, tolerance: 1e-6));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(8)]
    public void Plants_and_pipes_depend_on_their_nearest_demand_nodes(int redundancy)
    {
        InfrastructureSystem system = Shelby(1).Couple(redundancy).Build();
        InterdependencyLayer layer = system.Interdependencies;
        Dictionary<string, PlanePoint> at = system.Networks.SelectMany(network => network.Nodes).ToDictionary(node => node.Id, node => node.Position);
        IEnumerable<string> Nearest(Network network, PlanePoint place) => network.Demands.OrderBy(node => node.Position.DistanceTo(place)).Take(redundancy).Select(node => node.Id);

        foreach (Node plant in system.Power.Supplies)
        {
            Assert.Equal(Nearest(system.Water, plant.Position), layer.WaterToPower.Where(pipe => pipe.To == plant.Id).Select(pipe => pipe.From));
            Assert.Equal(Nearest(system.Gas, plant.Position), layer.GasToPower.Where(pipe => pipe.To == plant.Id).Select(pipe => pipe.From));
        }

        foreach (Link pipe in (Link[])[.. system.Water.Links, .. system.Gas.Links, .. layer.WaterToPower, .. layer.GasToPower])
            Assert.Equal(Nearest(system.Power, at[pipe.From].MidpointTo(at[pipe.To])), layer.Feeds.Where(feed => feed.Pipe == pipe.Id).Select(feed => feed.Node));
    }

    [Theory]
    [InlineData(Sector.Water)]
    [InlineData(Sector.Power)]
    [InlineData(Sector.Gas)]
    [InlineData(Sector.Water, Sector.Gas)]
    [InlineData(Sector.Power, Sector.Water)]
    [InlineData(Sector.Gas, Sector.Power)]
    public void One_or_two_networks_are_coupled_as_far_as_they_go_and_keep_their_shape(params Sector[] sectors)
    {
        InfrastructureSystem system = sectors.Aggregate(new SystemBuilder(Region.SampleCounty, 42), (builder, sector) => builder.Add(sector, FacilityCounts.Shelby(sector))).Couple().Build();

        Assert.Equal(system.Has(Sector.Power) && system.Has(Sector.Water) ? 18 : 0, system.Interdependencies.WaterToPower.Count);
        Assert.Equal(system.Has(Sector.Power) && system.Has(Sector.Gas) ? 18 : 0, system.Interdependencies.GasToPower.Count);
        Assert.Equal(system.Has(Sector.Power) && sectors.Length > 1, system.Interdependencies.Feeds.Count > 0);
        Assert.All(system.Networks, network => Assert.Equal(County[network.Sector].Ends, network.Ends));
    }

    [Fact]
    public void The_thread_count_changes_nothing()
    {
        InfrastructureSystem Build(int threads) => new SystemBuilder(Region.SampleCounty, 7).AddWater(20, 50, 400).AddPower(9, 14, 37).Couple().WithMaxThreads(threads).Build();
        InfrastructureSystem one = Build(1), many = Build(5);

        Assert.Equal(one.Networks.SelectMany(network => network.Nodes), many.Networks.SelectMany(network => network.Nodes));
        Assert.Equal(one.Networks.SelectMany(network => network.Links), many.Networks.SelectMany(network => network.Links));
    }

    [Fact]
    public void Progress_rises_to_one_and_cancelling_stops_the_build()
    {
        var fractions = new List<double>();
        using var stop = new CancellationTokenSource();

        Shelby(1).Build(new ProgressLog(report => fractions.Add(report.Fraction)));

        Assert.Equal(fractions.Order(), fractions);
        Assert.Equal(1, fractions[^1]);
        Assert.ThrowsAny<OperationCanceledException>(() => Shelby(1).Build(new ProgressLog(_ => stop.Cancel()), stop.Token));
    }

    [Fact]
    public void Bad_input_names_its_cause()
    {
        static void Refused(string words, Func<SystemBuilder, object> call) =>
            Assert.Contains(words, Assert.Throws<InvalidInputException>(() => call(new SystemBuilder(Region.SampleCounty))).Message);

        Refused("water network has a supply count of -1", builder => builder.AddWater(-1, 2, 3));
        Refused("transmission count of -2", builder => builder.AddGas(1, -2, 3));
        Refused("demand count of 0", builder => builder.AddPower(1, 2, 0));
        Refused("limit", builder => builder.AddPower(int.MaxValue, int.MaxValue, 5));
        Refused("limit", builder => builder.AddPower(1, 1, 1_500_000).AddGas(1, 1, 1_500_000));
        Refused("already", builder => builder.AddGas(1, 1, 1).Add(County.Gas));
        Refused("no network", builder => builder.Build());
        Refused("redundancy is 0", builder => builder.Couple(0));
        Refused("margin is NaN", builder => builder.WithMargin(double.NaN));
        Refused("Lambda is NaN", builder => builder.WithWiring(new PublishedWiring { Lambda = double.NaN }));
        Refused("cooling ratio is 1", builder => builder.WithSiting(new AnnealedSiting { CoolingRatio = 1 }));
        Refused("nobody to serve", _ => new SystemBuilder(Region.Plane(10, 10)).AddGas(1, 1, 1));
        Refused("no room", _ => new SystemBuilder(Region.Plane(2, 2).WithPopulation((_, _) => 1)).AddGas(5, 5, 50).Build());
        Refused("elevation", _ => new SystemBuilder(Region.SampleCounty.WithTerrain((_, _) => double.NaN)).AddGas(1, 1, 1).AddWater(1, 1, 1).Build());
    }

    private static SystemBuilder Shelby(int seed) => new SystemBuilder(Region.SampleCounty, seed)
        .AddWater(supply: 9, transmission: 6, demand: 34)
        .AddPower(supply: 9, transmission: 14, demand: 37)
        .AddGas(supply: 3, transmission: 7, demand: 6)
        .Couple(redundancy: 2);
}
