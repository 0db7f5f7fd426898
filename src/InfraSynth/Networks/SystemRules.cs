namespace InfraSynth.Networks;

/// <summary>The rules that tie a system's networks and interdependency layer together.</summary>
internal static class SystemRules
{
    public static void Check(InfrastructureSystem system)
    {
        foreach (Network network in system.Networks)
        {
            Require.That(system.Find(network.Sector) == network && system.Networks.Count(other => other == network) == 1,
                $"The system has two {network.Sector.Name()} networks. Merge them into one, which may be in several pieces.");
            Require.That(network.Projection == (system.Region is { } region ? region.Projection : system.Projection),
                $"The {network.Sector.Name()} network is not in the same projection as the rest of the system. Give all of it in degrees or all of it in metres.");
            foreach (Network earlier in system.Networks.TakeWhile(other => other != network))
            {
                Node? twin = network.Nodes.FirstOrDefault(node => earlier.Contains(node.Id));
                Require.That(twin is null, $"The {earlier.Sector.Name()} and {network.Sector.Name()} networks both have a node '{twin!.Id}'. Rename one.");
            }
        }

        InterdependencyLayer layer = system.Interdependencies;
        var isPipe = new Dictionary<string, bool>(system.Networks.Sum(network => network.Links.Count), StringComparer.Ordinal);
        foreach (Sector sector in Enum.GetValues<Sector>())
        {
            foreach (Link link in (system.Find(sector)?.Links ?? []).Concat(layer.PlantPipes(sector)))
                Require.That(isPipe.TryAdd(link.Id, sector != Sector.Power), $"The system has two links with the id '{link.Id}'. Rename one.");
            CheckPlantPipes(system, sector);
        }

        CheckFeeds(layer.Feeds, system.Find(Sector.Power), isPipe);
    }

    private static void CheckPlantPipes(InfrastructureSystem system, Sector sector)
    {
        Network? source = system.Find(sector), power = system.Find(Sector.Power);
        foreach (Link pipe in system.Interdependencies.PlantPipes(sector))
        {
            Require.That(HasRole(source, pipe.From, NodeRole.Demand),
                $"Pipe '{pipe.Id}' starts at '{pipe.From}', which is not a {sector.Name()} demand node. A pipe to a plant must start at one.");
            Require.That(HasRole(power, pipe.To, NodeRole.Supply),
                $"Pipe '{pipe.Id}' ends at '{pipe.To}', which is not a power supply node. A pipe to a plant must end at one.");
        }
    }

    private static void CheckFeeds(IReadOnlyList<PowerFeed> feeds, Network? power, Dictionary<string, bool> isPipe)
    {
        var shares = new Dictionary<string, double>(StringComparer.Ordinal);
        foreach (PowerFeed feed in feeds)
        {
            Require.That(isPipe.GetValueOrDefault(feed.Pipe), $"Node '{feed.Node}' feeds '{feed.Pipe}', which is not a water or gas pipe of the system. Correct the id.");
            Require.That(HasRole(power, feed.Node, NodeRole.Demand), $"Pipe '{feed.Pipe}' is fed by '{feed.Node}', which is not a power demand node. Correct the id.");
            shares[feed.Pipe] = shares.GetValueOrDefault(feed.Pipe) + feed.Share;
        }

        foreach ((string pipe, double total) in shares)
            Require.That(Math.Abs(total - 1) <= 1e-9, $"The shares of pipe '{pipe}' add up to {total}. They must add up to 1.");
    }

    private static bool HasRole(Network? network, string id, NodeRole role) => network is not null && network.Contains(id) && network[id].Role == role;
}
