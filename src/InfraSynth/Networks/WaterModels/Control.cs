namespace InfraSynth.Networks.WaterModels;

/// <summary>What a control or a rule does to a link.</summary>
public sealed record LinkAction
{
    internal LinkAction(string link, LinkStatus status, double? setting = null) => (Link, Status, Setting) = (link, status, setting);

    /// <summary>The id of the link.</summary>
    public string Link { get; }

    /// <summary>Open, closed, or active for an action that gives a setting.</summary>
    public LinkStatus Status { get; }

    /// <summary>A pump's new relative speed, or a valve's new setting in the unit that <see cref="ValveKind"/> gives.</summary>
    public double? Setting { get; }

    /// <summary>Opens a pipe, runs a pump at normal speed, or holds a valve fully open.</summary>
    public static LinkAction Open(string link) => new(link, LinkStatus.Open);

    /// <summary>Closes a pipe or a valve, or stops a pump.</summary>
    public static LinkAction Close(string link) => new(link, LinkStatus.Closed);

    /// <summary>Gives a pump a relative speed, or a valve a setting.</summary>
    public static LinkAction Set(string link, double setting) => new(link, LinkStatus.Active, setting);

    internal void Validate(WaterLink link, string owner)
    {
        Require.That(link is not Pipe { HasCheckValve: true }, $"{owner} acts on pipe '{Link}', which has a check valve and cannot be controlled. Remove one of the two.");
        if (Setting is not { } setting)
            return;
        Require.That(link is Pump or Valve { Kind: not ValveKind.GeneralPurpose }, $"{owner} gives a setting to link '{Link}', which has none. Open or close it instead.");
        Require.That(double.IsFinite(setting) && (link is Valve || setting >= 0),
            $"{owner} gives link '{Link}' the setting {setting}. It must be a finite number, and 0 or more for a pump.");
    }
}

/// <summary>What sets off a simple control.</summary>
public enum ControlTrigger
{
    /// <summary>A tank's level or a junction's pressure is at or above a value.</summary>
    Above,

    /// <summary>A tank's level or a junction's pressure is at or below a value.</summary>
    Below,

    /// <summary>A time since the start is reached.</summary>
    Time,

    /// <summary>A time of day is reached, on every day.</summary>
    ClockTime,
}

/// <summary>A simple control: one action on one trigger. Where several act on a link at once, the last one wins.</summary>
public sealed record Control : WaterElement
{
    private Control(ControlTrigger trigger, LinkAction action) => (Trigger, Action) = (trigger, action);

    /// <summary>What sets it off.</summary>
    public ControlTrigger Trigger { get; }

    /// <summary>What it does.</summary>
    public LinkAction Action { get; }

    /// <summary>The id of the node that it watches, or null for a timed control.</summary>
    public string? Node { get; private init; }

    /// <summary>The level or pressure at which it acts, in m.</summary>
    public double LevelM { get; private init; }

    /// <summary>When a timed control acts, in whole seconds.</summary>
    public TimeSpan Time { get; private init; }

    /// <summary>Whether it is in use.</summary>
    public bool IsEnabled { get; init; } = true;

    internal override string Label => $"The control on link '{Action?.Link}'";

    /// <summary>Acts while a tank's level or a junction's pressure is at or above a value in m.</summary>
    public static Control Above(string node, double levelM, LinkAction action) => new(ControlTrigger.Above, action) { Node = node, LevelM = levelM };

    /// <summary>Acts while a tank's level or a junction's pressure is at or below a value in m.</summary>
    public static Control Below(string node, double levelM, LinkAction action) => new(ControlTrigger.Below, action) { Node = node, LevelM = levelM };

    /// <summary>Acts once, at a time since the start.</summary>
    public static Control AtTime(TimeSpan time, LinkAction action) => new(ControlTrigger.Time, action) { Time = time };

    /// <summary>Acts every day, at a time since midnight.</summary>
    public static Control AtClockTime(TimeSpan timeOfDay, LinkAction action) => new(ControlTrigger.ClockTime, action) { Time = timeOfDay };

    internal override void Validate(WaterModel model)
    {
        WaterLink link = RequireLink(model, Action?.Link);
        Action!.Validate(link, Label);
        RequireFinite(LevelM, "level");
        RequireNonNegative(Time.TotalSeconds, "time");
        if (Trigger is ControlTrigger.Above or ControlTrigger.Below)
            RequireNode(model, Node);
    }
}

/// <summary>A time during which a link carries no flow, whatever its controls, rules and pattern say.</summary>
/// <param name="Link">The id of the link.</param>
/// <param name="Start">When it fails, since the start of the simulation.</param>
/// <param name="End">When it is back in service, or null for never.</param>
public sealed record Outage(string Link, TimeSpan Start = default, TimeSpan? End = null) : WaterElement
{
    internal override string Label => $"The outage of link '{Link}'";

    internal bool Covers(long second) => second >= Start.WholeSeconds() && !(second >= End?.WholeSeconds());

    internal override void Validate(WaterModel model)
    {
        RequireLink(model, Link);
        RequireNonNegative(Start.TotalSeconds, "start");
        Require.That(!(End?.WholeSeconds() <= Start.WholeSeconds()), $"{Label} starts at {Start} and ends at {End}. It must end after it starts.");
    }
}
