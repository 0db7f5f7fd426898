using System.Runtime.CompilerServices;
using InfraSynth.Networks;

namespace InfraSynth.Physics;

/// <summary>One way of passing along a link, named by its element.</summary>
internal readonly record struct Passage(int From, int To, int Element, bool IsDownhill);

/// <summary>What depends on what in a system, in flat arrays for fast walks. Immutable.</summary>
internal sealed class DependencyGraph
{
    private static readonly ConditionalWeakTable<SystemGraph, DependencyGraph> Cache = [];

    private DependencyGraph(SystemGraph graph)
    {
        int nodes = graph.Nodes.Length;
        Passage[] all = [.. graph.Links.Index().Where(link => !link.Item.ToPlant).SelectMany(link => new[] { Along(link.Index, 1), Along(link.Index, -1) })];
        Passages = [.. all.OrderBy(passage => passage.From)];
        FirstPassage = new int[nodes + 1];
        foreach (Passage passage in all)
            FirstPassage[passage.From + 1]++;
        for (int node = 0; node < nodes; node++)
            FirstPassage[node + 1] += FirstPassage[node];

        Members = [.. Enum.GetValues<Sector>().Select(sector => Enumerable.Range(0, nodes).Where(node => graph.Nodes[node].Sector == sector).ToArray())];
        Supplies = Array.ConvertAll(Members, members => Array.FindAll(members, node => graph.Nodes[node].Node.Role == NodeRole.Supply));
        Customers = [.. Members.Select(members => Array.FindAll(members, node => graph.Nodes[node].Node.Role == NodeRole.Demand)).Select(demands =>
        {
            bool peopled = demands.All(node => graph.Nodes[node].Node.Population is not null);
            return Array.ConvertAll(demands, node => (node, peopled ? graph.Nodes[node].Node.Population.GetValueOrDefault() : 1));
        })];
        DrivenPipes = [.. graph.Feeds.Index().Where(pipe => pipe.Item.Length > 0)
            .Select(pipe => (nodes + pipe.Index, graph.Links[pipe.Index].Sector, Array.ConvertAll(pipe.Item, feed => feed.Node)))];

        // Gas comes first, so a plant that loses both at once has no fuel.
        Intakes = [.. graph.Links.Index().Where(link => link.Item.ToPlant).GroupBy(link => (link.Item.To, link.Item.Sector)).OrderByDescending(pipes => pipes.Key.Sector)
            .Select(pipes => (pipes.Key.To, pipes.Key.Sector == Sector.Gas ? FailureCause.NoFuel : FailureCause.NoCooling, pipes.Select(pipe => Along(pipe.Index, 1)).ToArray()))];

        Passage Along(int link, int direction)
        {
            (_, Sector sector, int from, int to, _) = graph.Links[link];
            (from, to) = direction > 0 ? (from, to) : (to, from);
            return new Passage(from, to, nodes + link, sector == Sector.Water && WaterPipeLaw.RiseM(graph.Nodes[from].Node, graph.Nodes[to].Node) < 0);
        }
    }

    /// <summary>Both ways along every link inside a network, ordered by their start.</summary>
    public Passage[] Passages { get; }

    public int[] FirstPassage { get; }

    /// <summary>The nodes of each sector.</summary>
    public int[][] Members { get; }

    /// <summary>The supply nodes of each sector.</summary>
    public int[][] Supplies { get; }

    /// <summary>The demand nodes of each sector with their people, or with 1 each if any has no population.</summary>
    public (int Node, double People)[][] Customers { get; }

    public (int Element, Sector Sector, int[] Substations)[] DrivenPipes { get; }

    /// <summary>The pipes that bring one need of a plant, and what it means to lose them all.</summary>
    public (int Plant, FailureCause Lack, Passage[] Pipes)[] Intakes { get; }

    public static DependencyGraph Of(SystemGraph graph) => Cache.GetValue(graph, key => new DependencyGraph(key));
}
