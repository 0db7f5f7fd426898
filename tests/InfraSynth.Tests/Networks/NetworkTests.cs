using InfraSynth.Networks;
using QuikGraph.Algorithms;

namespace InfraSynth.Tests.Networks;

public class NetworkTests
{
    private static readonly Node Well = new("well", NodeRole.Supply, new(0, 0)), Town = new("town", NodeRole.Demand, new(300, 400));
    private static readonly Link Pipe = new("pipe", "well", "town");
    private static readonly Network Water = new(Sector.Water, [Well, Town], [Pipe]);
    private static readonly Network Power = new(Sector.Power, [Well with { Id = "plant" }, Town with { Id = "bus" }], [new Link("line", "plant", "bus")]);
    private static readonly Link Cooling = new("cooling", "town", "plant") { LengthM = 500 };

    [Fact]
    public void A_link_with_no_length_is_straight_and_a_given_length_is_kept()
    {
        List<Link> links = [Pipe, Pipe with { Id = "bent", LengthM = 900 }];

        var network = new Network(Sector.Water, [Well, Town], links);
        links.Clear();

        Assert.Equal([500, 900], network.Links.Select(link => link.LengthM));
    }

    [Fact]
    public void The_QuikGraph_view_carries_the_links()
    {
        Network grid = SmallNetworks.Grid(4, 3);

        Assert.True(grid.ToGraph().ShortestPathsDijkstra(edge => edge.Tag.LengthM, grid["0"])(grid["11"], out var path));
        Assert.Equal(5000, path.Sum(edge => edge.Tag.LengthM));
    }

    [Fact]
    public void A_bad_network_names_the_element_and_the_cause()
    {
        static void Refused(string words, Node[] nodes, params Link[] links) =>
            Assert.Contains(words, Assert.Throws<InvalidInputException>(() => new Network(Sector.Water, nodes, links)).Message);

        Refused("no nodes", []);
        Refused("two nodes with the id 'well'", [Well, Well]);
        Refused("two links with the id 'pipe'", [Well, Town], Pipe, Pipe);
        Refused("names node 'town'", [Well], Pipe);
        Refused("starts and ends", [Well], Pipe with { To = "well" });
        Refused("diameter of -1", [Well, Town], Pipe with { DiameterM = -1 });
        Refused("x NaN", [Well with { Position = new(double.NaN, 0) }]);
        Refused("population of NaN", [Town with { Population = double.NaN }]);
        Refused("not a demand node", [Well with { Population = 5 }]);
        Refused("not a supply node", [Town with { Capacity = 5 }]);
    }

    [Fact]
    public void A_system_built_by_hand_lists_its_networks_in_order()
    {
        var system = new InfrastructureSystem([Power, Water], new InterdependencyLayer([Cooling], [], [new("pipe", "bus", 1), new("cooling", "bus", 1)]));

        Assert.Equal([Water, Power], system.Networks);
        Assert.Contains("no gas network", Assert.Throws<InvalidOperationException>(() => system.Gas).Message);
    }

    [Fact]
    public void A_system_whose_parts_do_not_fit_is_refused()
    {
        static void Refused(string words, Network[] networks, Link[] cooling, params PowerFeed[] feeds) =>
            Assert.Contains(words, Assert.Throws<InvalidInputException>(() => new InfrastructureSystem(networks, new InterdependencyLayer(cooling, [], feeds))).Message);

        Refused("two water networks", [Water, Water], []);
        Refused("both have a node 'well'", [Water, new Network(Sector.Gas, [Well], [])], []);
        Refused("not a water demand node", [Water, Power], [Cooling with { From = "well" }]);
        Refused("not a power supply node", [Water], [Cooling]);
        Refused("two links with the id 'line'", [Water, Power], [Cooling with { Id = "line" }]);
        Refused("not a water or gas pipe", [Water, Power], [], new PowerFeed("line", "bus", 1));
        Refused("not a power demand node", [Water, Power], [], new PowerFeed("pipe", "plant", 1));
        Refused("add up to 0.5", [Water, Power], [], new PowerFeed("pipe", "bus", 0.5));
    }
}
