namespace InfraSynth.Networks.WaterModels;

/// <summary>What a rule's condition looks at.</summary>
public enum RuleVariable
{
    /// <summary>A node's outflow in m³/s or, with no element, the demand of the whole system.</summary>
    Demand,

    /// <summary>A node's head in m.</summary>
    Head,

    /// <summary>A tank's level in m.</summary>
    Level,

    /// <summary>A node's pressure in m.</summary>
    Pressure,

    /// <summary>The seconds until a tank is full. False unless it is filling.</summary>
    FillTime,

    /// <summary>The seconds until a tank is empty. False unless it is draining.</summary>
    DrainTime,

    /// <summary>The size of a link's flow in m³/s.</summary>
    Flow,

    /// <summary>A link's status. See <see cref="RuleCondition.StatusIs"/>.</summary>
    Status,

    /// <summary>A pump's speed or a valve's setting.</summary>
    Setting,

    /// <summary>The seconds since the start.</summary>
    Time,

    /// <summary>The seconds since midnight.</summary>
    ClockTime,
}

/// <summary>How a rule's condition compares its variable with its value.</summary>
public enum RuleRelation
{
    /// <summary>The variable equals the value. A time does when it was passed since the last check.</summary>
    Equal,

    /// <summary>The variable differs from the value.</summary>
    NotEqual,

    /// <summary>The variable is below the value.</summary>
    Below,

    /// <summary>The variable is at most the value.</summary>
    AtMost,

    /// <summary>The variable is above the value.</summary>
    Above,

    /// <summary>The variable is at least the value.</summary>
    AtLeast,
}

/// <summary>One comparison in a rule.</summary>
/// <param name="Element">The id of the node or link, or null for the system's demand and times.</param>
/// <param name="Variable">What is compared.</param>
/// <param name="Relation">How it is compared.</param>
/// <param name="Value">What it is compared with, in the unit that <see cref="RuleVariable"/> gives.</param>
public sealed record RuleCondition(string? Element, RuleVariable Variable, RuleRelation Relation, double Value)
{
    /// <summary>Whether it joins the condition before by OR instead of AND. OR binds more tightly.</summary>
    public bool IsAlternative { get; init; }

    internal bool IsOnLink => Variable is RuleVariable.Flow or RuleVariable.Status or RuleVariable.Setting;

    internal bool IsOnTime => Variable is RuleVariable.Time or RuleVariable.ClockTime;

    /// <summary>The condition that a link has a status.</summary>
    public static RuleCondition StatusIs(string link, LinkStatus status) => new(link, RuleVariable.Status, RuleRelation.Equal, (int)status);
}

/// <summary>Actions that are taken when conditions hold. Rules are checked at every <see cref="SimulationTimes.RuleStep"/> after the start.</summary>
/// <param name="Id">Its name.</param>
/// <param name="If">Its conditions.</param>
/// <param name="Then">What it does when they hold.</param>
public sealed record Rule(string Id, IReadOnlyList<RuleCondition> If, IReadOnlyList<LinkAction> Then) : WaterElement
{
    /// <summary>Its conditions.</summary>
    public IReadOnlyList<RuleCondition> If { get; init => field = [.. value ?? []]; } = [.. If ?? []];

    /// <summary>What it does when they hold.</summary>
    public IReadOnlyList<LinkAction> Then { get; init => field = [.. value ?? []]; } = [.. Then ?? []];

    /// <summary>What it does when they do not.</summary>
    public IReadOnlyList<LinkAction> Else { get; init => field = [.. value ?? []]; } = [];

    /// <summary>Where rules act on one link at once, the highest priority wins, and then the first rule.</summary>
    public double Priority { get; init; }

    /// <summary>Whether it is in use.</summary>
    public bool IsEnabled { get; init; } = true;

    internal override string Label => $"Rule '{Id}'";

    internal override void Validate(WaterModel model)
    {
        Require.That(!string.IsNullOrWhiteSpace(Id), $"A rule has no id. Give every rule one.");
        Require.That(If.Count > 0 && Then.Count > 0 && If.All(condition => condition is not null), $"{Label} is incomplete. Give it a condition and an action.");
        RequireFinite(Priority, "priority");
        foreach (RuleCondition condition in If)
            Validate(model, condition);
        foreach (LinkAction action in Then.Concat(Else))
        {
            WaterLink link = RequireLink(model, action?.Link);
            action!.Validate(link, Label);
        }
    }

    private void Validate(WaterModel model, RuleCondition condition)
    {
        RequireFinite(condition.Value, "value");
        Require.Defined(condition.Relation);
        RuleVariable variable = Require.Defined(condition.Variable);
        if (condition.IsOnLink)
            RequireLink(model, condition.Element);
        else if (variable is RuleVariable.FillTime or RuleVariable.DrainTime)
            Require.That(RequireNode(model, condition.Element) is not Junction, $"{Label} asks when junction '{condition.Element}' fills or drains. Name a tank.");
        else if (condition.IsOnTime)
            Require.That(condition is { Element: null, Value: >= 0 and < 1e11 }, $"{Label} has a bad condition on time. Give it no element, and a time of 0 or more.");
        else if (variable != RuleVariable.Demand || condition.Element is not null)
            RequireNode(model, condition.Element);
        Require.That(variable != RuleVariable.Status || condition.Value is 0 or 1 or 2, $"{Label} compares a status with {condition.Value}. Use RuleCondition.StatusIs.");
    }
}
