using InfraSynth.Networks;

namespace InfraSynth.Resilience;

/// <summary>Which damaged element a free crew takes next.</summary>
public enum RepairRule
{
    /// <summary>
    /// What restores the most service per hour of work. The order is built from its end, by putting last what is missed
    /// least, so it also finds repairs that help only together. For k elements it judges k²/2 states.
    /// </summary>
    MostService,

    /// <summary>The quickest job.</summary>
    Quickest,

    /// <summary>Supplies, then transmission nodes, then links, then demand nodes, each with the largest first.</summary>
    Upstream,
}

/// <summary>Who repairs damage, how fast and in what order. A crew keeps to its sector, does one job at a time and travels in no time.</summary>
public sealed record RepairCrews
{
    private const int MostCrews = 100_000;

    /// <summary>The number of water crews.</summary>
    public int Water { get; init; } = 2;

    /// <summary>The number of power crews.</summary>
    public int Power { get; init; } = 2;

    /// <summary>The number of gas crews.</summary>
    public int Gas { get; init; } = 2;

    /// <summary>The hours that one crew needs for an element. The default is illustrative: 72 for a supply, 36 for another node and 12 for a link.</summary>
    public Func<Element, double> Hours { get; init; } = element => element.Node is null ? 12 : element.Node.Role == NodeRole.Supply ? 72 : 36;

    /// <summary>The order of the jobs, unless <see cref="Priority"/> is given.</summary>
    public RepairRule Rule { get; init; }

    /// <summary>An order of your own, highest first, or null to follow <see cref="Rule"/>.</summary>
    public Func<Element, double>? Priority { get; init; }

    internal int Of(Sector sector) => sector switch { Sector.Water => Water, Sector.Power => Power, _ => Gas };

    internal RepairCrews Validated()
    {
        foreach (Sector sector in Enum.GetValues<Sector>())
            Require.Between(Of(sector), 1, MostCrews, $"The number of {sector.Name()} crews");
        Require.Defined(Rule);
        return this;
    }
}
