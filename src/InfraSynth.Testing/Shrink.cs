using InfraSynth.Coupled;
using InfraSynth.Networks;

namespace InfraSynth.Testing;

/// <summary>Cuts a failing case down to a small one that still fails, so that a person can see why.</summary>
public static class Shrink
{
    /// <summary>Removes nodes, links and damage for as long as the case still fails. No single further removal keeps it failing.</summary>
    /// <param name="failing">The case. An undamaged system will do.</param>
    /// <param name="fails">Whether a case shows the fault. One that the library refuses as bad input counts as passing.</param>
    /// <param name="cancellation">Ends the search with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidInputException">The given case does not fail.</exception>
    public static DamagedSystem ToSmallest(DamagedSystem failing, Func<DamagedSystem, bool> fails, CancellationToken cancellation = default)
    {
        if (!fails(failing))
            throw new InvalidInputException("The case to shrink does not fail. Pass one that does.");
        InfrastructureSystem whole = failing.Intact;
        List<object> parts =
        [
            .. failing.FailedNodes.Concat<object>(failing.FailedLinks).Select(element => new Fault(element)),
            .. whole.Networks.SelectMany(network => network.Nodes.Concat<object>(network.Links)), .. whole.Interdependencies.WaterToPower, .. whole.Interdependencies.GasToPower,
        ];

        List<object> fewest = Fewest(parts, kept => fails(Assemble(whole, [.. kept])), cancellation);
        return fewest.Count == parts.Count ? failing : Assemble(whole, [.. fewest]);
    }

    /// <summary>Removes events for as long as the rest still fail. No single further removal keeps them failing.</summary>
    /// <param name="failing">The events.</param>
    /// <param name="fails">Whether some events show the fault. Those that the library refuses as bad input count as passing.</param>
    /// <param name="cancellation">Ends the search with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidInputException">The given events do not fail.</exception>
    public static IReadOnlyList<AssetEvent> ToSmallest(IEnumerable<AssetEvent> failing, Func<IReadOnlyList<AssetEvent>, bool> fails, CancellationToken cancellation = default)
    {
        List<AssetEvent> events = [.. failing];
        if (!fails(events))
            throw new InvalidInputException("The events to shrink do not fail. Pass some that do.");
        return Fewest(events, fails, cancellation);
    }

    /// <summary>Delta debugging: drops ever smaller runs of parts, and then single parts until none can go.</summary>
    private static List<T> Fewest<T>(List<T> parts, Func<List<T>, bool> fails, CancellationToken cancellation)
    {
        for (int run = parts.Count, before = -1; run > 1 || before != parts.Count;)
        {
            (run, before) = ((run + 1) / 2, parts.Count);
            for (int first = 0; first < parts.Count; first += run)
            {
                cancellation.ThrowIfCancellationRequested();
                List<T> fewer = [.. parts.Take(first), .. parts.Skip(first + run)];
                if (StillFails(() => fails(fewer)))
                    (parts, first) = (fewer, first - run);
            }
        }

        return parts;
    }

    private static bool StillFails(Func<bool> fails)
    {
        try
        {
            return fails();
        }
        catch (InvalidInputException)
        {
            return false;
        }
    }

    private static DamagedSystem Assemble(InfrastructureSystem whole, HashSet<object> kept)
    {
        Dictionary<string, Node> nodes = whole.Networks.SelectMany(network => network.Nodes).Where(kept.Contains).ToDictionary(node => node.Id);
        Network[] networks = [.. whole.Networks.Where(network => network.Nodes.Any(kept.Contains))
            .Select(network => new Network(network.Sector, network.Nodes.Where(kept.Contains), Left(network.Links), network.Projection))];
        (Link[] cooling, Link[] fuel) = (Left(whole.Interdependencies.WaterToPower), Left(whole.Interdependencies.GasToPower));
        Dictionary<string, Link> links = networks.SelectMany(network => network.Links).Concat(cooling).Concat(fuel).ToDictionary(link => link.Id);
        IEnumerable<PowerFeed> feeds = whole.Interdependencies.Feeds.Where(feed => links.ContainsKey(feed.Pipe) && nodes.ContainsKey(feed.Node)).GroupBy(feed => feed.Pipe)
            .SelectMany(pipe => pipe.Select(feed => feed with { Share = feed.Share / pipe.Sum(other => other.Share) }));
        return new InfrastructureSystem(networks, new InterdependencyLayer(cooling, fuel, feeds), whole.Region, whole.Parameters, whole.Demand)
            .Without(nodes.Values.Where(IsDamaged)).Without(links.Values.Where(IsDamaged));

        Link[] Left(IEnumerable<Link> all) => [.. all.Where(link => kept.Contains(link) && nodes.ContainsKey(link.From) && nodes.ContainsKey(link.To))];

        bool IsDamaged(object element) => kept.Contains(new Fault(element));
    }

    /// <summary>The damage to a node or link, as a part that can go on its own.</summary>
    private sealed record Fault(object Element);
}
