namespace InfraSynth.Networks;

/// <summary>A substation's part in driving a pipe's pump or compressor.</summary>
/// <param name="Pipe">The id of a water or gas pipe, which may be one that leads to a plant.</param>
/// <param name="Node">The id of a power demand node.</param>
/// <param name="Share">The part of the pipe's power that this node gives. A pipe's shares add up to 1.</param>
public sealed record PowerFeed(string Pipe, string Node, double Share);

/// <summary>The four kinds of dependency between networks. Immutable and safe to share between threads.</summary>
public sealed class InterdependencyLayer
{
    /// <summary>Creates a layer. It is checked against the networks when an <see cref="InfrastructureSystem"/> is made from it.</summary>
    /// <param name="waterToPower">One-way pipes from water demand nodes to power plants, for cooling.</param>
    /// <param name="gasToPower">One-way pipes from gas demand nodes to power plants, for fuel.</param>
    /// <param name="feeds">The substations that drive each water and gas pipe.</param>
    /// <exception cref="InvalidInputException">A length, size or share is out of range.</exception>
    public InterdependencyLayer(IEnumerable<Link> waterToPower, IEnumerable<Link> gasToPower, IEnumerable<PowerFeed> feeds)
    {
        WaterToPower = Array.AsReadOnly<Link>([.. waterToPower]);
        GasToPower = Array.AsReadOnly<Link>([.. gasToPower]);
        Feeds = Array.AsReadOnly<PowerFeed>([.. feeds]);
        foreach (Link pipe in WaterToPower.Concat(GasToPower))
        {
            Require.That(pipe is not null, $"A pipe to a power plant is null. Remove it.");
            pipe.Validate();
        }

        foreach (PowerFeed feed in Feeds)
        {
            Require.That(feed is { Pipe: not null, Node: not null }, $"A power feed lacks its pipe or its node. Give both ids.");
            Require.That(feed.Share is > 0 and <= 1, $"Node '{feed.Node}' has a share of {feed.Share} in pipe '{feed.Pipe}'. It must be above 0 and at most 1.");
        }
    }

    /// <summary>The layer of networks that do not depend on each other.</summary>
    public static InterdependencyLayer None { get; } = new([], [], []);

    /// <summary>One-way pipes from water demand nodes to power plants, for cooling.</summary>
    public IReadOnlyList<Link> WaterToPower { get; }

    /// <summary>One-way pipes from gas demand nodes to power plants, for fuel.</summary>
    public IReadOnlyList<Link> GasToPower { get; }

    /// <summary>The substations that drive each water and gas pipe.</summary>
    public IReadOnlyList<PowerFeed> Feeds { get; }

    /// <summary>The pipes that bring a sector's water or gas to plants.</summary>
    internal IReadOnlyList<Link> PlantPipes(Sector sector) =>
        sector switch { Sector.Water => WaterToPower, Sector.Gas => GasToPower, _ => [] };
}
