namespace InfraSynth.Coupled;

/// <summary>How badly a facility is damaged, in the terms of Hazus.</summary>
public enum DamageState
{
    /// <summary>It is whole.</summary>
    None,

    /// <summary>It has light damage, and usually works.</summary>
    Slight,

    /// <summary>Some of its equipment has failed.</summary>
    Moderate,

    /// <summary>Most of its equipment has failed.</summary>
    Extensive,

    /// <summary>It is destroyed.</summary>
    Complete,
}

/// <summary>A value for each of the four states of damage.</summary>
/// <param name="Slight">The value for slight damage.</param>
/// <param name="Moderate">The value for moderate damage.</param>
/// <param name="Extensive">The value for extensive damage.</param>
/// <param name="Complete">The value for complete damage.</param>
public readonly record struct ByState(double Slight, double Moderate, double Extensive, double Complete)
{
    /// <summary>The value for a state other than <see cref="DamageState.None"/>.</summary>
    public double this[DamageState state] => state switch
    {
        DamageState.Slight => Slight,
        DamageState.Moderate => Moderate,
        DamageState.Extensive => Extensive,
        DamageState.Complete => Complete,
        _ => throw new ArgumentOutOfRangeException(nameof(state)),
    };

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{Slight:G4}, {Moderate:G4}, {Extensive:G4} and {Complete:G4}");

    internal static ByState Of(Func<DamageState, double> value) =>
        new(value(DamageState.Slight), value(DamageState.Moderate), value(DamageState.Extensive), value(DamageState.Complete));

    internal bool All(Func<double, bool> holds) => holds(Slight) && holds(Moderate) && holds(Extensive) && holds(Complete);
}

/// <summary>An entry of a <see cref="FragilityTable"/>.</summary>
public abstract record FragilityEntry
{
    private protected FragilityEntry(string id) => Id = id;

    /// <summary>Its name, which no other entry has.</summary>
    public string Id { get; init; }

    /// <summary>Where its figures come from.</summary>
    public string Source { get; init; } = "the user";

    internal abstract void Validate();

    private protected static bool IsPositive(double value) => value is > 0 and < double.PositiveInfinity;

    private protected static bool IsShare(double value) => value is >= 0 and <= 1;
}

/// <summary>A class of facility. The chance of a state or worse at an intensity x is Φ(ln(x / median) / beta).</summary>
/// <param name="Id">Its name, such as "substation/low_voltage/anchored".</param>
/// <param name="Component">The id of the <see cref="FacilityComponent"/> that gives its repair times and costs.</param>
/// <param name="Medians">Each state's median: in g, or in m if it <see cref="UsesDisplacement"/>.</param>
/// <param name="Betas">Each state's standard deviation of the natural logarithm.</param>
public sealed record FacilityClass(string Id, string Component, ByState Medians, ByState Betas) : FragilityEntry(Id)
{
    /// <summary>Whether its curves take the ground's displacement, and not its acceleration.</summary>
    public bool UsesDisplacement { get; init; }

    /// <summary>The chance of each state or worse. Where the curves cross in a tail, a worse state is held to the one before it.</summary>
    public ByState ChancesAt(double intensity)
    {
        double ceiling = 1;
        return ByState.Of(state => ceiling = Math.Min(ceiling, Lognormal.Chance(intensity, Medians[state], Betas[state])));
    }

    internal override void Validate()
    {
        Require.That(Medians.All(IsPositive) && Betas.All(IsPositive), $"Class '{Id}' has the medians {Medians}, and the betas {Betas}. All must be above 0.");
        Require.That(Medians.Slight <= Medians.Moderate && Medians.Moderate <= Medians.Extensive && Medians.Extensive <= Medians.Complete,
            $"Class '{Id}' has the medians {Medians}. They must not fall from slight to complete.");
    }
}

/// <summary>What damage means for one kind of facility, whatever its class.</summary>
/// <param name="Id">Its name, such as "substation".</param>
/// <param name="MeanDays">The mean calendar time until it is restored.</param>
/// <param name="SpreadDays">The standard deviation of that time.</param>
/// <param name="DamageRatios">The cost of repair, as a share of the cost of replacement.</param>
public sealed record FacilityComponent(string Id, ByState MeanDays, ByState SpreadDays, ByState DamageRatios) : FragilityEntry(Id)
{
    /// <summary>The share of its capacity that it keeps, or null for <see cref="DamageSettings.CapacityLeft"/>.</summary>
    public ByState? CapacityLeft { get; init; }

    /// <summary>The share of the cost of replacement that a flood destroys, at depths of 0, 1, 2 and more feet. Empty if floods spare it.</summary>
    public IReadOnlyList<double> FloodRatios { get; init => field = [.. value ?? []]; } = [];

    /// <summary>What it costs to replace. The built-in figures are round assumptions in US dollars.</summary>
    public double ReplacementCost { get; init; }

    internal override void Validate()
    {
        Require.That(MeanDays.All(IsPositive) && SpreadDays.All(days => days == 0 || IsPositive(days)),
            $"Component '{Id}' has mean times of {MeanDays} days, and spreads of {SpreadDays}. The means must be above 0, and the spreads 0 or more.");
        Require.That(DamageRatios.All(IsShare) && FloodRatios.All(IsShare) && CapacityLeft?.All(IsShare) != false,
            $"Component '{Id}' has a damage ratio or a capacity outside 0 to 1. Give shares, not percentages.");
        Require.NonNegative(ReplacementCost, $"The replacement cost of component '{Id}'");
    }
}

/// <summary>The repairs that a pipe needs per km: factor × x^exponent.</summary>
/// <param name="Factor">The repairs per km at an x of 1.</param>
/// <param name="Exponent">The power of x.</param>
/// <param name="BreakShare">The share of repairs that are breaks. The rest are leaks.</param>
public readonly record struct RepairRate(double Factor, double Exponent, double BreakShare)
{
    internal double At(double x) => x > 0 ? Factor * Math.Pow(x, Exponent) : 0;
}

/// <summary>A class of water or gas pipe.</summary>
/// <param name="Id">Its name, such as "brittle".</param>
/// <param name="Shaking">Its rate against the peak velocity in cm/s, as it is published.</param>
/// <param name="GroundFailure">Its rate against the ground's displacement in inches, as it is published. It is multiplied by the chance of that failure.</param>
public sealed record PipeClass(string Id, RepairRate Shaking, RepairRate GroundFailure) : FragilityEntry(Id)
{
    internal override void Validate()
    {
        foreach (RepairRate rate in (RepairRate[])[Shaking, GroundFailure])
        {
            Require.That((rate.Factor == 0 || IsPositive(rate.Factor)) && IsPositive(rate.Exponent) && IsShare(rate.BreakShare),
                $"Pipe class '{Id}' has a factor of {rate.Factor}, an exponent of {rate.Exponent} and a break share of {rate.BreakShare}. They must be 0 or more, above 0, and from 0 to 1.");
        }
    }
}

/// <summary>A class of overhead line. Each of its towers or poles falls with the chance Φ(ln(wind / median) / beta).</summary>
/// <param name="Id">Its name, such as "tower".</param>
/// <param name="MedianMS">The wind speed at which half fall, in m/s.</param>
/// <param name="Beta">The standard deviation of its natural logarithm.</param>
/// <param name="SpanM">The distance between them.</param>
/// <param name="WorkHours">The hours in which one crew puts one up again.</param>
public sealed record LineClass(string Id, double MedianMS, double Beta, double SpanM, double WorkHours) : FragilityEntry(Id)
{
    internal override void Validate() => Require.That(IsPositive(MedianMS) && IsPositive(Beta) && IsPositive(SpanM) && IsPositive(WorkHours),
        $"Line class '{Id}' needs a median, a beta, a span and hours of work that are all above 0.");
}
