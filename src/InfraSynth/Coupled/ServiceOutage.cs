namespace InfraSynth.Coupled;

/// <summary>Why an asset is out of service.</summary>
public enum OutageCause
{
    /// <summary>An event struck it.</summary>
    Damage,

    /// <summary>Closed valves or failed links cut it off from every source.</summary>
    Isolation,

    /// <summary>None of its buses has power, or no generator runs in its island.</summary>
    NoPower,

    /// <summary>It gets less gas than it would burn.</summary>
    NoFuel,

    /// <summary>None of its junctions gives cooling water.</summary>
    NoCooling,

    /// <summary>It is a tank that has run dry, or such a tank served it.</summary>
    EmptyTank,

    /// <summary>Its pressure serves less than half of its demand.</summary>
    LowPressure,

    /// <summary>Its bus has power, but some of its load is shed.</summary>
    Shedding,
}

/// <summary>A time during which an asset is out of service for one cause. Immutable.</summary>
public sealed class ServiceOutage
{
    internal ServiceOutage(Asset asset, OutageCause cause, double startHour) => (Asset, Cause, StartHour) = (asset, cause, startHour);

    /// <summary>The asset.</summary>
    public Asset Asset { get; }

    /// <summary>Why it is out.</summary>
    public OutageCause Cause { get; }

    /// <summary>When it went out.</summary>
    public double StartHour { get; }

    /// <summary>When it came back or its cause changed, or null if it was still out at the end.</summary>
    public double? EndHour { get; internal set; }

    /// <summary>The outage that did most to bring this one about, or null if it follows straight from an event or from none.</summary>
    public ServiceOutage? Because { get; internal set; }

    /// <summary>The event at the root of its chain, or null if the model falls short by itself.</summary>
    public AssetEvent? Root { get => Because?.Root ?? field; internal set; }

    /// <summary>This outage, the one behind it, and so on.</summary>
    public IReadOnlyList<ServiceOutage> Chain => Because is null ? [this] : [this, .. Because.Chain];

    /// <summary>The assets of its chain, and then that of its root if that is not out itself, as a leaking pipe is not.</summary>
    internal IReadOnlyList<Asset> AssetsToRoot => [.. Chain.Select(outage => outage.Asset), .. EndsAtEvent ? [] : (Asset[])[Root!.Asset]];

    private bool EndsAtEvent => Root is null || Root.Asset == Chain[^1].Asset;

    /// <summary>Its chain in words, such as "pump:10 has no power, because bus:30 is cut off, because branch:25 is damaged".</summary>
    public override string ToString()
    {
        IEnumerable<string> links = Chain.Select(outage => $"{outage.Asset} {outage.State}");
        return string.Join(", because ", links) + (EndsAtEvent ? "" : $", after the {Root}");
    }

    /// <summary>Its cause as the end of a sentence, such as "has no power".</summary>
    internal string State => Cause switch
    {
        OutageCause.Damage => "is damaged",
        OutageCause.Isolation => "is cut off",
        OutageCause.NoPower => "has no power",
        OutageCause.NoFuel => "is short of gas",
        OutageCause.NoCooling => "has no cooling water",
        OutageCause.EmptyTank => Asset.Kind == AssetKind.Tank ? "is empty" : "has no water",
        OutageCause.LowPressure => "has low pressure",
        _ => "sheds load",
    };
}
