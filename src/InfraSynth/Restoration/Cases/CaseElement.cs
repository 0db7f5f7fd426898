namespace InfraSynth.Restoration;

/// <summary>The kinds of element in a restoration case. Ids are unique within each.</summary>
public enum CaseKind
{
    /// <summary>A <see cref="FeederBus"/>.</summary>
    Bus,

    /// <summary>A <see cref="FeederLine"/>.</summary>
    Line,

    /// <summary>A <see cref="Genset"/>.</summary>
    Generator,

    /// <summary>A <see cref="SolarPlant"/>.</summary>
    Solar,

    /// <summary>A <see cref="Restoration.Battery"/>.</summary>
    Battery,

    /// <summary>A junction, a reservoir or a tank.</summary>
    WaterNode,

    /// <summary>A pipe or a pump.</summary>
    WaterLink,

    /// <summary>A <see cref="StepProfile"/>.</summary>
    Profile,

    /// <summary>A <see cref="BlackoutScenario"/>.</summary>
    Scenario,
}

/// <summary>Names an element of a restoration case.</summary>
/// <param name="Kind">Its kind.</param>
/// <param name="Id">Its id.</param>
public readonly record struct CaseKey(CaseKind Kind, string Id)
{
    /// <inheritdoc/>
    public override string ToString() => $"{Noun(Kind)} '{Id}'";

    internal static string Noun(CaseKind kind) => kind switch
    {
        CaseKind.Solar => "solar plant",
        CaseKind.WaterNode => "water node",
        CaseKind.WaterLink => "water link",
        _ => kind.ToString().ToLowerInvariant(),
    };
}

/// <summary>Whether an element has a switch: a breaker in the feeder, or a valve in the water network.</summary>
public enum SwitchSite
{
    /// <summary>A plan may install one.</summary>
    Candidate,

    /// <summary>It has one, which costs nothing more.</summary>
    Installed,

    /// <summary>It has none and gets none, so it keeps its starting state.</summary>
    None,
}

/// <summary>A part of a restoration case. Its values are checked when the case is built.</summary>
public abstract record CaseElement
{
    private protected CaseElement(string id) => Id = id;

    /// <summary>A name that no other element of its kind has.</summary>
    public string Id { get; init; }

    /// <summary>Its kind and id.</summary>
    public CaseKey Key => new(Kind, Id);

    internal abstract CaseKind Kind { get; }

    internal virtual string Noun => CaseKey.Noun(Kind);

    internal string Label => $"{Noun} '{Id}'";

    /// <inheritdoc/>
    public sealed override string ToString() => Label;

    internal abstract void Validate(RestorationCase owner);

    private protected string Its(string what) => $"The {what} of {Label}";

    private protected void RequireKnown(RestorationCase owner, CaseKind kind, string? id) => Require.That(id is not null && owner.Has(new CaseKey(kind, id)),
        $"The {Label} names {new CaseKey(kind, id ?? "")}, which is not in the case. Add it, or correct the id.");

    private protected void RequireProfile(RestorationCase owner, string? id)
    {
        if (id is not null)
            RequireKnown(owner, CaseKind.Profile, id);
    }

    private protected void RequireEnds(RestorationCase owner, CaseKind kind, string from, string to)
    {
        RequireKnown(owner, kind, from);
        RequireKnown(owner, kind, to);
        Require.That(from != to, $"The {Label} starts and ends at '{from}'. Give it two different ends.");
    }

    private protected void RequireEfficiency(double value) => Require.Between(value, 0.01, 1, Its("efficiency"));
}

/// <summary>An element that can be damaged.</summary>
public abstract record Equipment : CaseElement
{
    private protected Equipment(string id)
        : base(id)
    {
    }

    /// <summary>Whether it is out of service throughout. A damaged bus or water node takes its lines or links with it.</summary>
    public bool IsDamaged { get; init; }
}

/// <summary>A line or a link, which a switch cuts, or a node, whose one switch parts all that stands there from the network.</summary>
public abstract record Switchable : Equipment
{
    private protected Switchable(string id)
        : base(id)
    {
    }

    /// <summary>Whether it has a switch, or may get one.</summary>
    public SwitchSite Switch { get; init; }

    /// <summary>Whether it conducts before the first step: a closed breaker or an open valve.</summary>
    public bool StartsConducting { get; init; } = true;
}

/// <summary>Factors that scale a load, a demand or a solar plant.</summary>
/// <param name="Id">A name that no other profile has.</param>
/// <param name="Factors">One factor for each time step.</param>
public sealed record StepProfile(string Id, IReadOnlyList<double> Factors) : CaseElement(Id)
{
    /// <summary>One factor for each time step.</summary>
    public IReadOnlyList<double> Factors { get; init => field = [.. value ?? []]; } = [.. Factors ?? []];

    internal override CaseKind Kind => CaseKind.Profile;

    internal override void Validate(RestorationCase owner)
    {
        Require.That(Factors.Count == owner.Steps.Count, $"The {Label} has {Factors.Count} factors, and the case has {owner.Steps.Count} steps. Give one factor for each step.");
        foreach (double factor in Factors)
            Require.NonNegative(factor, $"A factor of {Label}");
    }
}

/// <summary>One way that the blackout may go. Switches are placed for all scenarios together, and operated for each.</summary>
/// <param name="Id">A name that no other scenario has.</param>
/// <param name="Probability">Its weight, above 0. Those of a case sum to 1.</param>
public sealed record BlackoutScenario(string Id, double Probability) : CaseElement(Id)
{
    /// <summary>Scales every electric load.</summary>
    public double LoadFactor { get; init; } = 1;

    /// <summary>Scales every water demand.</summary>
    public double WaterFactor { get; init; } = 1;

    /// <summary>Scales every solar plant.</summary>
    public double SolarFactor { get; init; } = 1;

    /// <summary>Profiles that replace the case's of the same ids.</summary>
    public IReadOnlyList<StepProfile> Profiles { get; init => field = [.. value ?? []]; } = [];

    /// <summary>What is damaged in this scenario alone.</summary>
    public IReadOnlyList<CaseKey> Damaged { get; init => field = [.. value ?? []]; } = [];

    internal override CaseKind Kind => CaseKind.Scenario;

    internal override void Validate(RestorationCase owner)
    {
        Require.Positive(Probability, Its("probability"));
        Require.NonNegative(LoadFactor, Its("load factor"));
        Require.NonNegative(WaterFactor, Its("water factor"));
        Require.NonNegative(SolarFactor, Its("solar factor"));
        foreach (StepProfile profile in Profiles)
        {
            RequireKnown(owner, CaseKind.Profile, profile?.Id);
            Require.That(Profiles.Count(other => other?.Id == profile!.Id) == 1, $"The {Label} replaces {profile!.Label} twice. Remove one.");
            (profile! with { Id = $"{profile.Id}' of scenario '{Id}" }).Validate(owner);
        }

        foreach (CaseKey key in Damaged)
        {
            RequireKnown(owner, key.Kind, key.Id);
            Require.That(owner[key] is Equipment, $"The {Label} lists {key} as damaged, which only equipment can be. Remove it from the list.");
        }
    }
}
