using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Hydraulics;
using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.PowerFlow;
using InfraSynth.Resilience;
using InfraSynth.Restoration;

namespace InfraSynth.Tests.Resilience;

/// <summary>A water model as a layout. As in EPANET's examples, its nodes and links share ids.</summary>
public sealed class LayoutSeamTests
{
    private static readonly WaterModel Model = new(
    [
        new Reservoir("9", 0) { Position = new(0, 0) },
        new Junction("10", 0) { Position = new(10, 0) },
        new Junction("11", 0, 0.02) { Position = new(510, 0) },
        new Tank("2", 40, 1, 0, 2, 10) { Position = new(510, 100) },
        new Pump("9", "9", "10") { HeadCurve = new Curve((0, 60), (0.5, 45), (0.833, 25)), Status = LinkStatus.Closed },
        new Pipe("10", "10", "11", 500, 0.3, 130),
        new Pipe("11", "11", "2", 100, 0.3, 130),
        new Pipe("bypass", "9", "10", 10, 0.3, 130) { Status = LinkStatus.Closed },
        Control.AtTime(TimeSpan.FromHours(1), LinkAction.Open("9")),
    ]);

    [Fact]
    public void A_network_leaves_closed_links_out_keeps_pump_capacity_and_says_what_it_drops()
    {
        Network network = Model.ToNetwork();

        Assert.Equal([("9", 0.833), ("10", null), ("11", null)], network.Links.Select(link => (link.Id, link.Capacity)));
        Assert.Contains("Closed links are left out: bypass.", network.Notes);
        Assert.Contains("A network drops the storage of 1 tank.", network.Notes);
        Assert.Equal(0.833, Sized().Water.Links[0].Capacity);
    }

    [Fact]
    public void The_other_conversions_say_what_they_drop()
    {
        var grid = new PowerCase([new Bus(1), new Bus(2) { LoadW = 1e6 }], [new Generator(1, 1e6)], [new Branch(1, 2, 0.1), new Branch(1, 2, 0.1) { InService = false }]);

        Assert.Contains("A network drops the case's branches that are out of service: 1 in all.", grid.ToNetworkIn(Region.SampleCounty).Notes);
        Assert.Contains(Sized().ToWaterModel().Notes, note => note.Contains("store nothing"));
    }

    [Fact]
    public void Sparing_an_id_that_a_node_and_a_link_share_spares_the_link()
    {
        var system = new InfrastructureSystem([Model.ToNetwork()]);

        DamagedSystem damage = Hazard.Random(1, 1).Sparing("10").SparingNodes("11").Strike(system);

        Assert.Equal(["9", "10", "2"], damage.FailedNodes.Select(node => node.Id));
        Assert.Equal(["9", "11"], damage.FailedLinks.Select(link => link.Id));
    }

    [Fact]
    public void An_earthquake_spares_junctions_but_not_tanks_and_sources()
    {
        var quake = new Earthquake(0, 0, 8) { Fragility = _ => new Fragility(0.001, 0.1) };

        Assert.Equal(["9", "2"], Hazard.Of(quake).Strike(new InfrastructureSystem([Model.ToNetwork()])).FailedNodes.Select(node => node.Id));
    }

    [Fact]
    public void A_damaged_pipe_does_not_damage_the_junction_of_its_id_in_a_restoration_case()
    {
        InfrastructureSystem system = Sized();

        RestorationCase restoration = new RestorationBuilder(2, TimeSpan.FromHours(1)).AddSystem(system.Without(system.Water.Links.Single(link => link.Id == "11"))).Build();

        Assert.IsType<MainsPipe>(Assert.Single(restoration.Elements.OfType<Equipment>(), element => element.IsDamaged));
    }

    private static InfrastructureSystem Sized()
    {
        Node[] nodes = [new("plant", NodeRole.Supply, new(0, 50)), new("homes", NodeRole.Demand, new(400, 50)) { Population = 500 }];
        return new SystemBuilder().Add(Model.ToNetwork()).Add(new Network(Sector.Power, nodes, [new Link("line", "plant", "homes")])).Build();
    }
}
