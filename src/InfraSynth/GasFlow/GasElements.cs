namespace InfraSynth.GasFlow;

/// <summary>
/// A point where gas pipes meet, and where gas may be supplied or drawn. Pressures are absolute, and flows are in standard
/// m³/s. Its values are checked when a <see cref="GasModel"/> is made from it.
/// </summary>
/// <param name="Id">A name that no other gas node has.</param>
public sealed record GasNode(string Id)
{
    /// <summary>What its customers ask for, without any power plant.</summary>
    public double DemandM3S { get; init; }

    /// <summary>The pressure that serves all its demand. Null for half the gauge pressure at which its tier is fed.</summary>
    public double? RequiredPressurePa { get; init; }

    /// <summary>The pressure at which its customers get nothing. Null for half the required gauge pressure.</summary>
    public double? CutOffPressurePa { get; init; }

    /// <summary>The pressure that a source here holds, or null if it is no source. A source takes no gas back.</summary>
    public double? SourcePressurePa { get; init; }

    /// <summary>The most that a source here gives, or null for no limit. At its limit, its pressure falls.</summary>
    public double? SourceCapacityM3S { get; init; }
}

/// <summary>A gas pipe, a compressor or a regulator. Flow is positive from <see cref="From"/> to <see cref="To"/>.</summary>
public abstract record GasLink
{
    private protected GasLink(string id, string from, string to) => (Id, From, To) = (id, from, to);

    /// <summary>A name that no other gas link has.</summary>
    public string Id { get; init; }

    /// <summary>The id of the node where it starts.</summary>
    public string From { get; init; }

    /// <summary>The id of the node where it ends.</summary>
    public string To { get; init; }
}

/// <summary>A pipe that follows Weymouth's equation.</summary>
/// <param name="Id">A name that no other gas link has.</param>
/// <param name="From">The id of the node where it starts.</param>
/// <param name="To">The id of the node where it ends.</param>
/// <param name="LengthM">Its length in m.</param>
/// <param name="DiameterM">Its inner diameter in m.</param>
public sealed record GasPipe(string Id, string From, string To, double LengthM, double DiameterM) : GasLink(Id, From, To);

/// <summary>A station that raises the pressure, one way only. Without power, gas passes it forwards with no lift.</summary>
/// <param name="Id">A name that no other gas link has.</param>
/// <param name="From">The id of the node that it draws from.</param>
/// <param name="To">The id of the node that it delivers to.</param>
/// <param name="OutletPressurePa">The absolute pressure that it aims to hold at its outlet.</param>
public sealed record Compressor(string Id, string From, string To, double OutletPressurePa) : GasLink(Id, From, To)
{
    /// <summary>The highest ratio of outlet to inlet pressure that it can give.</summary>
    public double MaxRatio { get; init; } = 2;

    /// <summary>Whether a motor drives it, so that a nearest-supplier rule ties it to a bus.</summary>
    public bool IsElectric { get; init; }
}

/// <summary>A station that lets gas down to a lower tier, one way only. It stands wide open while its inlet is below its setting.</summary>
/// <param name="Id">A name that no other gas link has.</param>
/// <param name="From">The id of the node upstream.</param>
/// <param name="To">The id of the node downstream.</param>
/// <param name="OutletPressurePa">The absolute pressure that it aims to hold at its outlet.</param>
public sealed record Regulator(string Id, string From, string To, double OutletPressurePa) : GasLink(Id, From, To)
{
    /// <summary>The most that it passes in standard m³/s, or null for no limit.</summary>
    public double? CapacityM3S { get; init; }
}
