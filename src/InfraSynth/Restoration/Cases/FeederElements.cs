namespace InfraSynth.Restoration;

/// <summary>A node that may have a demand, which is met in full or not at all.</summary>
internal interface IDemandNode
{
    CaseKey Key { get; }

    /// <summary>The demand before its profile, in W or m³/s.</summary>
    double Demand { get; }

    string? Profile { get; }

    double Priority { get; }
}

/// <summary>A bus. Its load, solar plants, batteries, generators and pumps connect to the feeder together.</summary>
/// <param name="Id">A name that no other bus has.</param>
/// <param name="LoadW">Its load in W, before the profile.</param>
/// <param name="Profile">The id of the profile that scales the load, or null for a constant one.</param>
public sealed record FeederBus(string Id, double LoadW = 0, string? Profile = null) : Switchable(Id), IDemandNode
{
    /// <summary>The weight of an hour without supply here.</summary>
    public double Priority { get; init; } = 1;

    /// <summary>The most that its pumps may draw from the feeder in W, or null for no limit.</summary>
    public double? PumpImportLimitW { get; init; }

    /// <summary>The reactive power that its load draws for each W: tan φ. It matters only for voltages.</summary>
    public double VarPerW { get; init; }

    double IDemandNode.Demand => LoadW;

    internal override CaseKind Kind => CaseKind.Bus;

    internal override void Validate(RestorationCase owner)
    {
        Require.NonNegative(LoadW, Its("load"));
        Require.NonNegative(Priority, Its("priority"));
        Require.Finite(VarPerW, Its("reactive power for each W"));
        Require.NonNegative(PumpImportLimitW ?? 0, Its("pump import limit"));
        RequireProfile(owner, Profile);
    }
}

/// <summary>A line of the feeder.</summary>
/// <param name="Id">A name that no other line has.</param>
/// <param name="From">The id of one bus.</param>
/// <param name="To">The id of the other.</param>
/// <param name="SusceptanceWPerRad">The power that it carries for each radian between its ends, in W. It is V² / x, and matters only in a loop and for voltages.</param>
public sealed record FeederLine(string Id, string From, string To, double SusceptanceWPerRad) : Switchable(Id)
{
    /// <summary>The most that it carries in W, or null for no limit.</summary>
    public double? LimitW { get; init; }

    /// <summary>Its resistance over its reactance. It matters only for voltages.</summary>
    public double ResistanceRatio { get; init; }

    internal override CaseKind Kind => CaseKind.Line;

    internal override void Validate(RestorationCase owner)
    {
        RequireEnds(owner, CaseKind.Bus, From, To);
        Require.Positive(SusceptanceWPerRad, Its("susceptance"));
        Require.NonNegative(ResistanceRatio, Its("resistance over reactance"));
        Require.NonNegative(LimitW ?? 0, Its("limit"));
    }
}

/// <summary>An emergency generator. It forms a grid while its bus is connected, and drives the pumps at that bus either way.</summary>
/// <param name="Id">A name that no other generator has.</param>
/// <param name="Bus">The id of its bus.</param>
/// <param name="RatingW">Its greatest output in W.</param>
/// <param name="FuelL">The fuel in its tank, in litres.</param>
public sealed record Genset(string Id, string Bus, double RatingW, double FuelL) : Equipment(Id)
{
    /// <summary>Electric energy over the fuel's heat.</summary>
    public double Efficiency { get; init; } = 0.4;

    /// <summary>The heat of a litre of its fuel in J. The default, 10 kWh, is diesel's.</summary>
    public double HeatingValueJPerL { get; init; } = 36e6;

    /// <summary>What it burns in each hour that it forms a grid, on top of the fuel for its output, in litres.</summary>
    public double IdleFuelLPerH { get; init; }

    internal override CaseKind Kind => CaseKind.Generator;

    internal double LitresPerJ => 1 / (Efficiency * HeatingValueJPerL);

    internal override void Validate(RestorationCase owner)
    {
        RequireKnown(owner, CaseKind.Bus, Bus);
        Require.Positive(RatingW, Its("rating"));
        Require.NonNegative(FuelL, Its("fuel"));
        RequireEfficiency(Efficiency);
        Require.Positive(HeatingValueJPerL, Its("heating value"));
        Require.NonNegative(IdleFuelLPerH, Its("idle fuel"));
    }
}

/// <summary>A grid-following plant. It feeds only a live grid, or else a battery at its own bus.</summary>
/// <param name="Id">A name that no other solar plant has.</param>
/// <param name="Bus">The id of its bus.</param>
/// <param name="PeakW">Its output in W, before the profile.</param>
/// <param name="Profile">The id of the profile of what is available, or null for a constant output.</param>
public sealed record SolarPlant(string Id, string Bus, double PeakW, string? Profile) : Equipment(Id)
{
    internal override CaseKind Kind => CaseKind.Solar;

    internal override void Validate(RestorationCase owner)
    {
        RequireKnown(owner, CaseKind.Bus, Bus);
        Require.NonNegative(PeakW, Its("peak"));
        RequireProfile(owner, Profile);
    }
}

/// <summary>A battery.</summary>
/// <param name="Id">A name that no other battery has.</param>
/// <param name="Bus">The id of its bus.</param>
/// <param name="CapacityJ">The most that it holds, in J. A kWh is 3.6e6 J.</param>
/// <param name="PowerW">The most that it gives, in W.</param>
public sealed record Battery(string Id, string Bus, double CapacityJ, double PowerW) : Equipment(Id)
{
    /// <summary>The most that it takes in W, or null for as much as it gives.</summary>
    public double? ChargeW { get; init; }

    /// <summary>The share that is kept on charging, and again on discharging.</summary>
    public double Efficiency { get; init; } = 0.9;

    /// <summary>What it holds at the start in J, unless storage is cyclic.</summary>
    public double InitialJ { get; init; }

    /// <summary>Whether its inverter can form a grid.</summary>
    public bool FormsGrid { get; init; }

    internal override CaseKind Kind => CaseKind.Battery;

    internal override void Validate(RestorationCase owner)
    {
        RequireKnown(owner, CaseKind.Bus, Bus);
        Require.Positive(CapacityJ, Its("capacity"));
        Require.Positive(PowerW, Its("power"));
        Require.NonNegative(ChargeW ?? 0, Its("charging power"));
        RequireEfficiency(Efficiency);
        Require.Between(InitialJ, 0, CapacityJ, Its("starting charge"));
    }
}
