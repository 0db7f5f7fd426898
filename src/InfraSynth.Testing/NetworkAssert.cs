using InfraSynth.Networks;

namespace InfraSynth.Testing;

/// <summary>Assertions on one network and on the results of your own model. Each throws a <see cref="SystemAssertionException"/>.</summary>
public static class NetworkAssert
{
    /// <summary>Every node can be reached from every other.</summary>
    public static void IsConnected(Network network)
    {
        HashSet<string> reached = Reached(network, [network.Nodes[0]]);
        SystemAssertionException.ThrowIfAny(network.Nodes.Where(node => !reached.Contains(node.Id))
            .Select(FormattableString (node) => $"Node '{node.Id}' is not connected to node '{network.Nodes[0].Id}'."));
    }

    /// <summary>Every node that is said to be served is undamaged and has a path of undamaged elements to a supply.</summary>
    /// <param name="damage">The system and what is out.</param>
    /// <param name="isServed">Your model's answer for a demand node.</param>
    public static void ServesOnlyConnectedNodes(DamagedSystem damage, Func<Node, bool> isServed)
    {
        HashSet<string> reached = [.. damage.Intact.Networks.Select(network => damage.Remaining(network.Sector)).OfType<Network>().SelectMany(left => Reached(left, left.Supplies))];
        SystemAssertionException.ThrowIfAny(damage.Intact.Networks.SelectMany(network => network.Demands).Where(node => isServed(node) && !reached.Contains(node.Id))
            .Select(FormattableString (node) => $"Node '{node.Id}' is served, but no path joins it to a supply."));
    }

    /// <summary>At every node, what comes in equals what goes out.</summary>
    /// <param name="network">The network.</param>
    /// <param name="flow">A link's flow, positive from its start to its end.</param>
    /// <param name="injection">What a node puts into the network: its supply less all that it takes.</param>
    /// <param name="tolerance">The imbalance allowed, in the units of the flows.</param>
    public static void Conserves(Network network, Func<Link, double> flow, Func<Node, double> injection, double tolerance)
    {
        Dictionary<string, double> surplus = network.Nodes.ToDictionary(node => node.Id, injection);
        foreach (Link link in network.Links)
        {
            double carried = flow(link);
            surplus[link.From] -= carried;
            surplus[link.To] += carried;
        }

        SystemAssertionException.ThrowIfAny(surplus.Where(node => !(Math.Abs(node.Value) <= tolerance))
            .Select(FormattableString (node) => $"At node '{node.Key}', inflow less outflow is {node.Value:G6}, not 0."));
    }

    /// <summary>No link carries more than its capacity, either way.</summary>
    /// <param name="links">The links.</param>
    /// <param name="flow">A link's flow, in m³/s or W.</param>
    /// <param name="tolerance">The excess allowed, in m³/s or W.</param>
    public static void WithinCapacity(IEnumerable<Link> links, Func<Link, double> flow, double tolerance) =>
        SystemAssertionException.ThrowIfAny(links.Where(link => !(Math.Abs(flow(link)) <= (link.Capacity ?? double.PositiveInfinity) + tolerance))
            .Select(FormattableString (link) => $"Link '{link.Id}' carries {Math.Abs(flow(link)):G6}, and its capacity is {link.Capacity:G6}."));

    private static HashSet<string> Reached(Network network, IEnumerable<Node> starts)
    {
        ILookup<string, string> neighbours = network.Links.SelectMany(link => new[] { (link.From, link.To), (From: link.To, To: link.From) }).ToLookup(way => way.From, way => way.To);
        HashSet<string> reached = [.. starts.Select(node => node.Id)];
        for (var open = new Stack<string>(reached); open.TryPop(out string? node);)
        {
            foreach (string next in neighbours[node].Where(reached.Add))
                open.Push(next);
        }

        return reached;
    }
}
