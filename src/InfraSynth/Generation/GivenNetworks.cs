using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Spatial;

namespace InfraSynth.Generation;

/// <summary>Fits a user's own networks into a system. What they state is kept, and what they leave out is filled in.</summary>
internal static class GivenNetworks
{
    /// <summary>The network in the system's projection, with elevations and populations.</summary>
    public static Network Adopt(Network network, Region? region, Projection? projection, Towns? towns, CancellationToken cancellation)
    {
        Require.That(network.Projection is null == projection is null,
            $"The {network.Sector.Name()} network is {Where(network.Projection)}, but the rest of the system is {Where(projection)}. Give all of it in degrees or all of it in metres.");
        Node[] nodes = [.. network.Nodes.Select(node => node with { Position = Projection.Move(node.Position, network.Projection, projection) })];
        FillElevations(nodes, region, cancellation);
        FillPopulations(nodes, network.Sector, region, towns, cancellation);
        IEnumerable<Link> links = network.Links.Select(link => link with { Bends = [.. link.Bends.Select(bend => Projection.Move(bend, network.Projection, projection))] });
        return new Network(network.Sector, nodes, links, projection);

        static string Where(Projection? projection) => projection is null ? "on a plane" : "on the globe";
    }

    /// <summary>The network, with its sector's letter before every id if any of them is also used by another network.</summary>
    public static Network WithOwnIds(Network network, IEnumerable<Network> all)
    {
        HashSet<string> linkIds = [.. network.Links.Select(link => link.Id)];
        if (!all.Any(other => other != network && (other.Nodes.Any(node => network.Contains(node.Id)) || other.Links.Any(link => linkIds.Contains(link.Id)))))
            return network;
        string prefix = $"{network.Sector.Letter()}-";
        return new Network(network.Sector, network.Nodes.Select(node => node with { Id = prefix + node.Id }),
            network.Links.Select(link => link with { Id = prefix + link.Id, From = prefix + link.From, To = prefix + link.To }), network.Projection);
    }

    /// <summary>Without terrain, a node takes the elevation of the nearest that has one, so that no false cliff appears.</summary>
    private static void FillElevations(Node[] nodes, Region? region, CancellationToken cancellation)
    {
        Node[] known = region is { HasTerrain: true } ? [] : Array.FindAll(nodes, node => node.ElevationM is not null);
        KdTree? tree = known.Length == 0 ? null : new KdTree(Array.ConvertAll(known, node => node.Position), cancellation);
        foreach (ref Node node in nodes.AsSpan())
        {
            cancellation.ThrowIfCancellationRequested();
            if (node.ElevationM is null)
                node = node with { ElevationM = tree is null ? region?.ElevationAt(node.Position) ?? 0 : known[tree.Nearest(node.Position).Index].ElevationM };
        }
    }

    private static void FillPopulations(Node[] nodes, Sector sector, Region? region, Towns? towns, CancellationToken cancellation)
    {
        int[] demands = [.. Enumerable.Range(0, nodes.Length).Where(node => nodes[node].Role == NodeRole.Demand)];
        Node? unknown = demands.Select(node => nodes[node]).FirstOrDefault(node => node.Population is null);
        if (unknown is null)
            return;
        Require.That(region is { Population: > 0 },
            $"Demand node '{unknown.Id}' of the {sector.Name()} network has no population. Give it one, or give the builder a region with people.");
        PlanePoint[] sites = Array.ConvertAll(demands, node => nodes[node].Position);
        RequireNearby(sites, sector, region);
        double[] people = towns?.People(sites, cancellation) ?? Catchments.People(region, sites, cancellation);
        for (int i = 0; i < demands.Length; i++)
            nodes[demands[i]] = nodes[demands[i]] with { Population = nodes[demands[i]].Population ?? people[i] };
    }

    private static void RequireNearby(PlanePoint[] sites, Sector sector, Region region)
    {
        NetTopologySuite.Geometries.Envelope box = region.Boundary.EnvelopeInternal;
        box.ExpandBy(box.Diameter);
        Require.That(sites.Any(site => box.Contains(site.X, site.Y)),
            $"The {sector.Name()} network lies far outside the region, so it cannot serve the region's people. Give the region that it stands in, or give its demand nodes their populations.");
    }
}
