namespace InfraSynth.Engineering;

/// <summary>The kinds of supply in an engineered grid.</summary>
internal enum SupplyKind { Import, Gas, Thermal, Hydro, Solar, Wind }

/// <summary>A number for each kind of supply, such as its share of the capacity or its cost.</summary>
public sealed record BySupplyKind
{
    /// <summary>For ties to the grid outside the region.</summary>
    public double Import { get; init; }

    /// <summary>For gas-fired plants.</summary>
    public double Gas { get; init; }

    /// <summary>For other thermal plants, which keep their own fuel. A power case calls them coal.</summary>
    public double Thermal { get; init; }

    /// <summary>For hydro plants.</summary>
    public double Hydro { get; init; }

    /// <summary>For solar plants.</summary>
    public double Solar { get; init; }

    /// <summary>For wind farms.</summary>
    public double Wind { get; init; }

    internal double Of(SupplyKind kind) => ((ReadOnlySpan<double>)[Import, Gas, Thermal, Hydro, Solar, Wind])[(int)kind];
}

/// <summary>What an engineered grid is designed for.</summary>
public sealed record PowerAssumptions
{
    /// <summary>The firm capacity that a grid needs, as a multiple of its peak load. The excess covers losses.</summary>
    internal const double LeastFirmOverLoad = 1.04;

    internal static readonly BySupplyKind DefaultMix = new() { Import = 0.35, Gas = 0.35, Thermal = 0.15, Hydro = 0.05, Solar = 0.05, Wind = 0.05 };

    /// <summary>
    /// Each kind's share of the capacity. The shares must add up to 1. Null means 35% imports, 35% gas, 15% other thermal and 5% each
    /// of hydro, solar and wind, less the last of these kinds where there are too few supplies for all.
    /// </summary>
    public BySupplyKind? Mix { get; init; }

    /// <summary>What a MWh of each kind costs.</summary>
    public BySupplyKind CostPerMwh { get; init; } = new() { Import = 45, Gas = 40, Thermal = 30, Hydro = 5 };

    /// <summary>The supplies' capacity over the peak load. What is above 1 is the reserve.</summary>
    public double CapacityOverLoad { get; init; } = 1.6;

    /// <summary>The share of its capacity that a solar plant gives at noon. It gives nothing at night.</summary>
    public double NoonSolarShare { get; init; } = 0.8;

    /// <summary>The share of its capacity that a wind farm gives, at every hour.</summary>
    public double WindShare { get; init; } = 0.3;

    /// <summary>
    /// How well the grid stands the loss of one branch or supply, from 0 to 1. Each branch is rated for this share of its worst flow,
    /// and at most (1 − level) / 2 of the branch outages overload another branch. At 1, none does.
    /// </summary>
    public double SecurityLevel { get; init; } = 0.8;

    /// <summary>The most of its rating that a branch carries at the peak with nothing out.</summary>
    public double HighestLoading { get; init; } = 0.65;

    /// <summary>At least half of the lines carry no more than this share of their ratings then, which leaves room for growth.</summary>
    public double MedianLoading { get; init; } = 0.4;

    /// <summary>The loads' real power over their apparent power.</summary>
    public double PowerFactor { get; init; } = 0.96;

    /// <summary>The lowest voltage level, in V. Null chooses it from the flows. The levels above it are added as the flows need them.</summary>
    public double? LowestVoltageV { get; init; }

    internal void Validate()
    {
        Require.That(CostPerMwh is not null, $"{nameof(CostPerMwh)} is null. Leave it out to take the default costs.");
        Require.Between(CapacityOverLoad, LeastFirmOverLoad, 20, nameof(CapacityOverLoad));
        Require.Between(NoonSolarShare, 0, 1, nameof(NoonSolarShare));
        Require.Between(WindShare, 0, 1, nameof(WindShare));
        Require.Between(SecurityLevel, 0, 1, nameof(SecurityLevel));
        Require.Between(HighestLoading, 0.05, 1, nameof(HighestLoading));
        Require.Between(MedianLoading, 0.05, 1, nameof(MedianLoading));
        Require.Between(PowerFactor, 0.7, 1, nameof(PowerFactor));
        Require.That(LowestVoltageV is null || VoltageClass.Lowest.Any(level => level.VoltageV == LowestVoltageV),
            $"{nameof(LowestVoltageV)} is {LowestVoltageV}. It must be one of {string.Join(", ", VoltageClass.Lowest.Select(level => (int)level.VoltageV))}.");
        foreach (SupplyKind kind in Enum.GetValues<SupplyKind>())
        {
            Require.Finite(CostPerMwh.Of(kind), $"{nameof(CostPerMwh)}.{kind}");
            Require.Between(Mix?.Of(kind) ?? 0, 0, 1, $"{nameof(Mix)}.{kind}");
        }

        if (Mix is null)
            return;
        double total = Enum.GetValues<SupplyKind>().Sum(Mix.Of), firm = total - Mix.Solar - Mix.Wind;
        Require.That(Math.Abs(total - 1) <= 0.011, $"The shares of {nameof(Mix)} add up to {total:G4}. They must add up to 1.");
        Require.That(firm * CapacityOverLoad >= LeastFirmOverLoad,
            $"{nameof(Mix)} has too little firm capacity: without solar and wind it is {firm:G3} of the whole, which at a {nameof(CapacityOverLoad)} of {CapacityOverLoad} is {firm * CapacityOverLoad:G3} times the peak load. It must be at least {LeastFirmOverLoad}. Lower the shares of solar and wind, or raise {nameof(CapacityOverLoad)}.");
    }

    /// <summary>The share of its capacity that a kind can give in an hour of the day. The sun is up from 6:00 to 20:00.</summary>
    internal double Available(SupplyKind kind, int hour) => kind switch
    {
        SupplyKind.Solar => hour is > 6 and < 20 ? Math.Round(NoonSolarShare * Math.Sin(Math.PI * (hour - 6) / 14), 3) : 0,
        SupplyKind.Wind => WindShare,
        _ => 1,
    };
}
