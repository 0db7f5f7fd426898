using InfraSynth.Flow;
using InfraSynth.Networks;
using InfraSynth.Spatial;

namespace InfraSynth.IO;

/// <summary>A system's layers, with the columns of its CSV tables.</summary>
internal static class SystemLayers
{
    public static void Add(GeoPackageWriter file, InfrastructureSystem system, FlowSolution? solution)
    {
        Dictionary<string, PlanePoint> places = SystemParts.NodesOf(system).ToDictionary(item => item.Node.Id, item => item.Node.Position);
        foreach (Network network in system.Networks)
            file.Add($"{network.Sector.Name()}_nodes", "id,role,elevation_m,population,capacity,demand,served,supply,pressure_pa,angle_rad", network.Nodes.Select(NodeRow));

        ILookup<string, string> feeders = system.Interdependencies.Feeds.ToLookup(feed => feed.Pipe, feed => feed.Node);
        foreach (IGrouping<string, Link> links in SystemParts.LinksOf(system).GroupBy(item => item.Network, item => item.Link))
            file.Add($"{links.Key}_links", "id,from,to,length_m,diameter_m,susceptance_w_rad,capacity,fed_by,flow,power_w", links.Select(LinkRow));

        MapRow NodeRow(Node node)
        {
            NodeFlow? state = solution?.Node(node.Id);
            return new MapRow([node.Position], node.Id, Words.Of(node.Role), node.ElevationM, node.Population, node.Capacity,
                state?.Demand, state?.Served, state?.Supply, state?.PressurePa, state?.AngleRad);
        }

        MapRow LinkRow(Link link)
        {
            LinkFlow? state = solution?.Link(link.Id);
            return new MapRow([places[link.From], .. link.Bends, places[link.To]], link.Id, link.From, link.To, link.LengthM, link.DiameterM,
                link.SusceptanceWPerRad, link.Capacity, string.Join(", ", feeders[link.Id]), state?.Flow, state?.PowerW);
        }
    }
}
