namespace InfraSynth.Networks;

/// <summary>What a network carries.</summary>
public enum Sector
{
    /// <summary>Water. Flows and capacities are in m³/s.</summary>
    Water,

    /// <summary>Electricity. Flows and capacities are in W.</summary>
    Power,

    /// <summary>Natural gas. Flows and capacities are in standard m³/s.</summary>
    Gas,
}

/// <summary>The words for sectors in messages and files.</summary>
internal static class SectorWords
{
    public static string Name(this Sector sector) => sector switch { Sector.Water => "water", Sector.Power => "power", _ => "gas" };

    /// <summary>The letter that starts the ids of a generated network.</summary>
    public static char Letter(this Sector sector) => "WPG"[(int)sector];
}
