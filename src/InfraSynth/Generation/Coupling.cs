using System.Globalization;
using InfraSynth.Networks;
using InfraSynth.Spatial;

namespace InfraSynth.Generation;

/// <summary>Ties each plant to its nearest water and gas demand nodes, and each pipe to the substations nearest its middle.</summary>
internal static class Coupling
{
    public static InterdependencyLayer Between(IReadOnlyList<Network> networks, int redundancy, LinkRouter router, CancellationToken cancellation)
    {
        Network? power = networks.FirstOrDefault(network => network.Sector == Sector.Power);
        if (power is null || networks.Count == 1)
            return InterdependencyLayer.None;
        List<Link> waterToPower = [], gasToPower = [];
        var feeds = new List<PowerFeed>();
        KdTree substations = DemandTree(power, cancellation);
        var near = new Neighbour[Math.Min(redundancy, substations.Count)];
        foreach (Network network in networks.Where(network => network != power))
        {
            for (int i = 0; i < network.Links.Count; i++)
                Feed(network.Links[i], network.Nodes[network.Ends[i].From], network.Nodes[network.Ends[i].To]);

            KdTree sources = DemandTree(network, cancellation);
            (List<Link> pipes, string prefix) = network.Sector == Sector.Water ? (waterToPower, "WP-") : (gasToPower, "GP-");
            foreach (Node plant in power.Supplies)
            {
                foreach (Node source in sources.Nearest(plant.Position, redundancy).Select(found => network.Demands[found.Index]))
                {
                    string id = string.Create(CultureInfo.InvariantCulture, $"{prefix}{pipes.Count + 1}");
                    pipes.Add(router.Lay(new Link(id, source.Id, plant.Id), source.Position, plant.Position));
                    Feed(pipes[^1], source, plant);
                }
            }
        }

        return new InterdependencyLayer(waterToPower, gasToPower, feeds);

        void Feed(Link pipe, Node from, Node to)
        {
            cancellation.ThrowIfCancellationRequested();
            substations.Nearest(from.Position.MidpointTo(to.Position), near);
            foreach (Neighbour substation in near)
                feeds.Add(new PowerFeed(pipe.Id, power.Demands[substation.Index].Id, 1.0 / near.Length));
        }
    }

    private static KdTree DemandTree(Network network, CancellationToken cancellation)
    {
        Require.That(network.Demands.Count > 0, $"The {network.Sector.Name()} network has no demand node, so it cannot be coupled. Give it one, or leave the networks uncoupled.");
        return new KdTree([.. network.Demands.Select(node => node.Position)], cancellation);
    }
}
