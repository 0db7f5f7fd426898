namespace InfraSynth.Coupled;

/// <summary>What can happen to an asset.</summary>
public enum EventKind
{
    /// <summary>It is out of service, whatever its controls say.</summary>
    Outage,

    /// <summary>A pipe or a junction loses water or gas through a hole, and goes on carrying it.</summary>
    Leak,

    /// <summary>A pipe loses water or gas until it is isolated, and is then shut. A tank loses all that it holds.</summary>
    Break,

    /// <summary>A consumer's standby does not start.</summary>
    NoStart,
}

/// <summary>
/// Something that happens to an asset. It holds from its start up to, but not including, its repair. Times are hours from the
/// start of the simulation, and count in whole seconds.
/// </summary>
/// <param name="Kind">What happens.</param>
/// <param name="Asset">What it happens to.</param>
/// <param name="StartHour">When it starts.</param>
/// <param name="RepairHour">When it ends, or null for never.</param>
public sealed record AssetEvent(EventKind Kind, Asset Asset, double StartHour, double? RepairHour = null)
{
    /// <summary>The latest time that an event or a simulation may have: 100 years.</summary>
    internal const double MostHours = 876_000;

    /// <summary>The area of the hole in m². A leak needs one. If a pipe's break has none, it is the pipe's whole bore.</summary>
    public double? AreaM2 { get; init; }

    /// <summary>When crews shut a leaking or broken pipe, until its repair. Null if they never do.</summary>
    public double? IsolateHour { get; init; }

    /// <summary>
    /// The share of its capacity that an asset keeps during an outage: a generator's or a gas source's of its limit, and a bus's
    /// of its own load. It must be 0 for the other kinds.
    /// </summary>
    public double Capacity { get; init; }

    /// <summary>An asset out of service, from one hour until another or for good.</summary>
    public static AssetEvent Outage(Asset asset, double startHour, double? repairHour = null) => new(EventKind.Outage, asset, startHour, repairHour);

    /// <summary>A hole of an area in m², from one hour until another or for good.</summary>
    public static AssetEvent Leak(Asset asset, double areaM2, double startHour, double? repairHour = null) =>
        new(EventKind.Leak, asset, startHour, repairHour) { AreaM2 = areaM2 };

    /// <summary>A pipe that loses water or gas through an area in m² until it is isolated, and is then shut until its repair.</summary>
    public static AssetEvent Break(Asset pipe, double areaM2, double startHour, double? isolateHour = null, double? repairHour = null) =>
        new(EventKind.Break, pipe, startHour, repairHour) { AreaM2 = areaM2, IsolateHour = isolateHour };

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant(
        $"{(Kind == EventKind.NoStart ? "failed standby" : Kind.ToString().ToLowerInvariant())} of {Asset} at hour {StartHour:0.##}");

    /// <summary>Whether an asset can work at part of its capacity.</summary>
    internal static bool CanBeDerated(CoupledModel model, Asset asset) => asset.Kind switch
    {
        AssetKind.Bus => true,
        AssetKind.Generator => model.Power!.Generators[model.Index.NumberOf(asset) - model.Index.FirstGenerator].CapacityW is < double.PositiveInfinity,
        AssetKind.GasNode => model.Gas!.Nodes[model.Gas.IndexOfNode(asset.Id)].SourceCapacityM3S is not null,
        _ => false,
    };

    /// <summary>Throws unless it fits a model.</summary>
    internal void Check(CoupledModel model)
    {
        Require.Defined(Kind);
        model.Index.NumberOf(Asset);
        CheckTimes();
        bool isPipe = Asset.Kind is AssetKind.Pipe or AssetKind.GasPipe;
        bool isHole = Kind is EventKind.Leak or EventKind.Break;
        Require.That(Kind != EventKind.Leak || isPipe || Asset.Kind == AssetKind.Junction, $"{Asset} cannot leak. Only a pipe, a gas pipe or a junction can. Use an outage.");
        Require.That(Kind != EventKind.Break || isPipe || Asset.Kind == AssetKind.Tank, $"{Asset} cannot break. Only a pipe, a gas pipe or a tank can. Use an outage.");
        Require.That(Kind != EventKind.Leak || AreaM2 is not null, $"The {this} has no area. Give the size of the hole in m².");
        Require.That(AreaM2 is null or 0 || (isHole && Asset.Kind != AssetKind.Tank), $"The {this} has an area, which only a leak or a pipe's break can have.");
        Require.That(AreaM2 is null or (> 0 and <= 100) || !isHole, $"The {this} has an area of {AreaM2} m². It must be above 0 and at most 100.");
        Require.That(IsolateHour is null || (isHole && isPipe), $"The {this} has a time of isolation, which only a pipe's leak or break can have.");
        Require.That(Capacity is >= 0 and < 1, $"The {this} leaves {Capacity} of the capacity. It must be 0 or more, and below 1.");
        Require.That(Capacity == 0 || (Kind == EventKind.Outage && CanBeDerated(model, Asset)),
            $"The {this} leaves some capacity. Only an outage of a bus, or of a generator or a gas source with a limit, can.");
    }

    private void CheckTimes()
    {
        Require.That(StartHour is >= 0 and <= MostHours, $"The {this} must start between hour 0 and hour {MostHours:N0}.");
        Require.That(RepairHour is null || RepairHour >= StartHour, $"The {this} is repaired at hour {RepairHour}, before its start. Correct one of the two.");
        Require.That(IsolateHour is null || IsolateHour >= StartHour, $"The {this} is isolated at hour {IsolateHour}, before its start. Correct one of the two.");
        Require.That(!(IsolateHour > RepairHour), $"The {this} is isolated at hour {IsolateHour}, after its repair at hour {RepairHour}. Correct one of the two.");
    }
}
