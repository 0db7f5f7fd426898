namespace InfraSynth.Coupled;

/// <summary>The curves that turn a hazard into damage, and everything about damage that they leave to the modeller.</summary>
public sealed record DamageSettings
{
    /// <summary>The classes and their curves.</summary>
    public FragilityTable Fragilities { get; init; } = FragilityTable.Hazus;

    /// <summary>Whether facilities whose site names no class have anchored equipment.</summary>
    public bool IsAnchored { get; init; }

    /// <summary>The class of a water pipe that neither its site nor its EPANET tag gives one.</summary>
    public string WaterPipeClass { get; init; } = "brittle";

    /// <summary>The class of a gas pipe whose site names none.</summary>
    public string GasPipeClass { get; init; } = "ductile";

    /// <summary>The hour of the simulation at which the hazard strikes.</summary>
    public double StartHour { get; init; }

    /// <summary>
    /// The share of its capacity that a facility keeps in each state. A bus sheds the rest of its own load, and a station loses that share
    /// of its pumps, rounded down. Equipment that cannot work in part works while it keeps half.
    /// </summary>
    public ByState CapacityLeft { get; init; } = new(1, 0.5, 0, 0);

    /// <summary>The area of a leak in a water pipe, as a share of its bore.</summary>
    public double LeakAreaShare { get; init; } = 0.03;

    /// <summary>The area of a leak in a gas pipe, as a share of its bore.</summary>
    public double GasLeakAreaShare { get; init; } = 0.002;

    /// <summary>The area of a break, as a share of the pipe's bore.</summary>
    public double BreakAreaShare { get; init; } = 0.2;

    /// <summary>The hours in which one crew mends a leak. With four workers and 16 hours to the day, this is Hazus's one leak for each worker and day.</summary>
    public double LeakWorkHours { get; init; } = 4;

    /// <summary>The hours in which one crew mends a break.</summary>
    public double BreakWorkHours { get; init; } = 8;

    /// <summary>How many times as long a pipe of over 20 inches takes. Transcriptions of Hazus give 2.5 and 1.5.</summary>
    public double LargePipeWorkFactor { get; init; } = 2.5;

    /// <summary>Whether facilities wait for crews. By default they are restored in Hazus's calendar times, which include all waiting.</summary>
    public bool CrewsRepairFacilities { get; init; }

    /// <summary>What an hour of a crew's work on a pipe or a line costs, with its materials.</summary>
    public double CostPerWorkHour { get; init; } = 1000;

    /// <summary>The depth of water at which a facility stops, in m. Hazus puts most equipment 3 ft above the ground.</summary>
    public double FloodStopDepthM { get; init; } = 0.9144;

    /// <summary>How long a flood stands. A flooded facility then takes the time of moderate damage.</summary>
    public double FloodHours { get; init; } = 48;

    /// <summary>How long a standby that fails to start stays out of action.</summary>
    public double StandbyRepairHours { get; init; } = 48;

    /// <summary>Whether similar soils lie together, for which Jayaram and Baker correlate acceleration over 40.7 km, and not 8.5.</summary>
    public bool IsSoilClustered { get; init; } = true;

    /// <summary>The correlation between the event terms of acceleration and velocity. Their terms within an event are independent.</summary>
    public double MotionCorrelation { get; init; } = 0.7;

    internal DamageSettings Validated()
    {
        Require.That(Fragilities is not null, $"The fragility table is null. Use FragilityTable.Hazus.");
        Require.At(nameof(WaterPipeClass), () => Fragilities.Get<PipeClass>(WaterPipeClass));
        Require.At(nameof(GasPipeClass), () => Fragilities.Get<PipeClass>(GasPipeClass));
        Require.That(CapacityLeft.All(share => share is >= 0 and <= 1), $"{nameof(CapacityLeft)} is {CapacityLeft}. Each must be from 0 to 1.");
        Require.Between(StartHour, 0, 100_000, nameof(StartHour));
        Require.Between(LeakAreaShare, 1e-9, 2, nameof(LeakAreaShare));
        Require.Between(GasLeakAreaShare, 1e-9, 2, nameof(GasLeakAreaShare));
        Require.Between(BreakAreaShare, 1e-9, 2, nameof(BreakAreaShare));
        Require.Positive(LeakWorkHours, nameof(LeakWorkHours));
        Require.Positive(BreakWorkHours, nameof(BreakWorkHours));
        Require.Positive(LargePipeWorkFactor, nameof(LargePipeWorkFactor));
        Require.NonNegative(CostPerWorkHour, nameof(CostPerWorkHour));
        Require.Positive(FloodStopDepthM, nameof(FloodStopDepthM));
        Require.NonNegative(FloodHours, nameof(FloodHours));
        Require.Positive(StandbyRepairHours, nameof(StandbyRepairHours));
        Require.Between(MotionCorrelation, -1, 1, nameof(MotionCorrelation));
        return this;
    }
}
