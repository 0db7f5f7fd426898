using InfraSynth.Networks;
using QuikGraph.Algorithms;

namespace InfraSynth.Tests.Generation;

/// <summary>Checks what the published and calibrated wirings promise, with QuikGraph's algorithms.</summary>
internal static class Guarantees
{
    public static void Hold(Network network)
    {
        var graph = network.ToGraph();
        Assert.Equal(1, graph.WeaklyConnectedComponents(new Dictionary<Node, int>()));
        Assert.True(graph.IsDirectedAcyclicGraph());

        // In an acyclic graph every node is reached from some root.
        Assert.All(graph.Roots(), root => Assert.Equal(NodeRole.Supply, root.Role));
        Assert.Equal(network.Links.Count, network.Links.Select(link => string.Join('|', new[] { link.From, link.To }.Order())).Distinct().Count());
    }
}
