namespace InfraSynth.Coupled;

/// <summary>Opens and closes the outages of one simulation, and traces each to its root.</summary>
internal sealed class OutageLog
{
    /// <summary>A chain that is longer than this has gone round a loop of dependencies.</summary>
    private const int LongestChain = 24;

    private readonly Scene scene;
    private readonly int[] watched;
    private readonly Side[] sides;
    private readonly ServiceOutage?[] open;
    private readonly List<ServiceOutage> all = [];
    private readonly List<int> opened = [];

    public OutageLog(Scene scene)
    {
        this.scene = scene;
        IEnumerable<int> customers = scene.Model.Customers.Nodes.SelectMany(nodes => nodes);
        IEnumerable<int> consumers = scene.Supplies.Select(supply => supply.Need.Consumer);
        IEnumerable<int> others = scene.Sides.SelectMany(side => side?.Watched ?? []);
        watched = [.. scene.Conditions.Struck.Concat(consumers).Concat(others).Concat(customers).Distinct()];
        sides = Array.ConvertAll(watched, scene.SideOf);
        open = new ServiceOutage?[scene.Index.Count];
    }

    public IReadOnlyList<ServiceOutage> Outages => all.AsReadOnly();

    /// <summary>Brings the outages up to date, once an instant has settled.</summary>
    public void Update(double hour)
    {
        opened.Clear();
        for (int place = 0; place < watched.Length; place++)
        {
            int asset = watched[place];
            OutageCause? cause = CauseOf(asset, sides[place]);
            if (Family(cause) == Family(open[asset]?.Cause))
                continue;
            open[asset]?.EndHour = hour;
            open[asset] = cause is null ? null : new ServiceOutage(scene.Index[asset], cause.Value, hour);
            if (open[asset] is not { } outage)
                continue;
            all.Add(outage);
            opened.Add(asset);
        }

        foreach (int asset in opened)
            LinkToCause(asset);
        foreach (int asset in opened.Where(asset => open[asset]!.Because is null))
            open[asset]!.Root = RootOf(asset);
    }

    /// <summary>The event that an asset's shortfall traces back to now, or null if none that still holds explains it.</summary>
    public AssetEvent? RootOf(int asset)
    {
        int root = asset;
        for (int links = 0; links < LongestChain && Behind(root) is >= 0 and int next; links++)
            root = next;
        return scene.Conditions[root].Event;
    }

    // A node that has lost its pressure is in one outage, whether or not some tank is empty just then.
    private static OutageCause? Family(OutageCause? cause) => cause == OutageCause.EmptyTank ? OutageCause.LowPressure : cause;

    private OutageCause? CauseOf(int asset, Side side)
    {
        ref readonly Condition condition = ref scene.Conditions[asset];
        if (condition.LostCapacity > 0 || condition.IsBroken)
            return OutageCause.Damage;
        return condition.IsIsolated ? OutageCause.Isolation : scene.Unmet(asset)?.Need.CauseWhenUnmet ?? side.CauseOf(asset);
    }

    /// <summary>The asset that holds another back, or -1 at the root of a chain.</summary>
    private int Behind(int asset)
    {
        if (scene.Conditions[asset].Event is not null)
            return -1;
        int next = scene.Unmet(asset)?.Need.Suppliers[0] ?? scene.SideOf(asset).Culprit(asset);
        return next == asset ? -1 : next;
    }

    /// <summary>Links an outage to the first one behind it, unless that would close a loop.</summary>
    private void LinkToCause(int asset)
    {
        ServiceOutage outage = open[asset]!;
        int next = Behind(asset);
        for (int links = 0; links < LongestChain && next >= 0 && open[next] is null; links++)
            next = Behind(next);
        if (next >= 0 && open[next] is { } cause && !cause.Chain.Contains(outage))
            outage.Because = cause;
    }
}
