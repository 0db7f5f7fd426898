namespace InfraSynth.Coupled;

/// <summary>
/// A dependency. A consumer works while it has one working supplier from each sector that it is tied to, and one with no
/// tie is supplied from outside the model. Its values are checked when a <see cref="CoupledModel"/> takes it.
/// </summary>
/// <param name="Consumer">A pump, a reservoir, a compressor, a gas source or a generator.</param>
/// <param name="Supplier">A bus. A generator may also be tied to a gas node for its fuel, and to a junction for cooling water.</param>
public sealed record Tie(Asset Consumer, Asset Supplier)
{
    /// <summary>What keeps the consumer working when every supplier of this sector has failed, or null for nothing.</summary>
    public Standby? Standby { get; init; }

    /// <summary>
    /// What the consumer takes: W from a bus or m³/s from a junction while it runs, or standard m³/s of gas at a generator's
    /// full capacity. If null, a pump or a compressor takes the power of its duty, a generator burns twice the energy that it gives,
    /// and others take nothing.
    /// </summary>
    public double? Draw { get; init; }

    /// <summary>Whether the bus's load in the power case already includes the draw, so that it is not added again.</summary>
    public bool IsInCase { get; init; }
}

/// <summary>A standby generator, or a store of fuel or cooling water. It lasts for a time, for its fuel, or for whichever ends first.</summary>
/// <param name="Duration">How long it covers lost supply in all, or null if only its fuel limits it.</param>
public sealed record Standby(TimeSpan? Duration)
{
    /// <summary>The electricity that a diesel set makes from its fuel, in J per m³: 3 kWh a litre, or 30% of the fuel's heat.</summary>
    internal const double JoulesPerM3 = 3 * 3.6e6 * 1000;

    /// <summary>A standby generator's diesel in m³, or null if only the time limits it. It burns 1 litre for 3 kWh of the consumer's draw.</summary>
    public double? FuelM3 { get; init; }

    /// <summary>The chance that it starts. A hazard draws a failure to start along with the damage.</summary>
    public double StartChance { get; init; } = 1;
}
