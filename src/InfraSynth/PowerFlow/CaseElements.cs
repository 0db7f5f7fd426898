namespace InfraSynth.PowerFlow;

/// <summary>A bus's part in a power flow. The numbers are MATPOWER's.</summary>
public enum BusKind
{
    /// <summary>A PQ bus.</summary>
    Load = 1,

    /// <summary>A PV bus. The first with a running generator becomes the reference of an island that has none.</summary>
    Generation = 2,

    /// <summary>A bus that keeps its angle, and whose generator makes up the balance.</summary>
    Reference = 3,

    /// <summary>A bus that is out of service, with everything connected to it.</summary>
    Isolated = 4,
}

/// <summary>A bus. Its values are checked when a <see cref="PowerCase"/> is made from it.</summary>
/// <param name="Number">A number that no other bus of the case has.</param>
public sealed record Bus(int Number)
{
    /// <summary>Its part in a power flow.</summary>
    public BusKind Kind { get; init; } = BusKind.Load;

    /// <summary>The real power that its load takes, in W. It may be negative.</summary>
    public double LoadW { get; init; }

    /// <summary>The real power that its shunt takes at rated voltage, in W.</summary>
    public double ShuntW { get; init; }

    /// <summary>The reactive power that its load takes, in var.</summary>
    public double LoadVar { get; init; }

    /// <summary>The reactive power that its shunt gives at rated voltage, in var: positive for a capacitor, negative for a reactor.</summary>
    public double ShuntVar { get; init; }

    /// <summary>The voltage from which an AC flow starts, per unit of the rated one.</summary>
    public double VoltagePu { get; init; } = 1;

    /// <summary>The voltage angle that it keeps if it is a reference, in radians.</summary>
    public double AngleRad { get; init; }

    /// <summary>Its rated voltage in V, or 0 when unknown.</summary>
    public double BaseVoltageV { get; init; }

    /// <summary>Its name, if it has one.</summary>
    public string? Name { get; init; }

    internal SourceRow? Source { get; init; }
}

/// <summary>A generator. Its values are checked when a <see cref="PowerCase"/> is made from it.</summary>
/// <param name="Bus">The number of its bus.</param>
/// <param name="OutputW">The real power that it is set to give, in W.</param>
public sealed record Generator(int Bus, double OutputW)
{
    /// <summary>Whether it runs.</summary>
    public bool InService { get; init; } = true;

    /// <summary>The most that it can give in W, or null for no limit. A power flow does not enforce it.</summary>
    public double? CapacityW { get; init; }

    /// <summary>What it runs on, as MATPOWER's genfuel names it, such as "ng", "coal", "hydro", "solar" or "wind". Null when unknown.</summary>
    public string? Fuel { get; init; }

    /// <summary>
    /// What 1 J of its output costs, or null when unknown. For a cost curve from a file, it is the curve's mean slope, and the
    /// curve is written back unless this is changed.
    /// </summary>
    public double? CostPerJ { get; init; }

    /// <summary>The voltage that it holds at a PV or reference bus, per unit of the rated one.</summary>
    public double VoltagePu { get; init; } = 1;

    /// <summary>The reactive power that it is set to give, in var. It counts only at a PQ bus.</summary>
    public double OutputVar { get; init; }

    /// <summary>The most reactive power that it can give in var, or null for no limit.</summary>
    public double? MostVar { get; init; }

    /// <summary>The least reactive power that it can give in var, usually negative, or null for no limit.</summary>
    public double? LeastVar { get; init; }

    internal SourceRow? Source { get; init; }

    internal SourceRow? CostCurve { get; init; }

    internal bool BurnsGas => Fuel?.ToUpperInvariant() is "NG" or "GAS";
}

/// <summary>A line or a transformer. Its values are checked when a <see cref="PowerCase"/> is made from it.</summary>
/// <param name="From">The number of the bus where it starts, on the side of its tap.</param>
/// <param name="To">The number of the bus where it ends.</param>
/// <param name="ReactancePu">Its series reactance, per unit of the case's base. It may be negative. With 0, a DC flow gives its two buses one angle.</param>
public sealed record Branch(int From, int To, double ReactancePu)
{
    /// <summary>Its series resistance, per unit of the case's base. A DC flow ignores it.</summary>
    public double ResistancePu { get; init; }

    /// <summary>Its charging susceptance, half of which lies at each end, per unit of the case's base. A DC flow ignores it.</summary>
    public double ChargingPu { get; init; }

    /// <summary>A transformer's off-nominal turns ratio. It is 1 for a line.</summary>
    public double TapRatio { get; init; } = 1;

    /// <summary>A phase shifter's angle in radians. A positive angle lowers the flow.</summary>
    public double PhaseShiftRad { get; init; }

    /// <summary>Whether it is closed.</summary>
    public bool InService { get; init; } = true;

    /// <summary>Its long-term rating in W, or null for no limit. A power flow does not enforce it.</summary>
    public double? RatingW { get; init; }

    internal SourceRow? Source { get; init; }
}

/// <summary>The row that an element was read from, so that the values that no flow uses can be written back.</summary>
internal sealed record SourceRow(double[] Values)
{
    public bool Equals(SourceRow? other) => other is not null && Values.AsSpan().SequenceEqual(other.Values);

    public override int GetHashCode() => Values.Length;
}
