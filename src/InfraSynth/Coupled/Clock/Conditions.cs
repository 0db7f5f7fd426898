using InfraSynth.GasFlow;
using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Coupled;

/// <summary>What the events that hold now do to one asset.</summary>
internal struct Condition
{
    /// <summary>The share of its capacity that outages have taken: 0 for none, and 1 when it is out.</summary>
    public double LostCapacity;

    /// <summary>The area of all its open holes.</summary>
    public double HoleAreaM2;

    /// <summary>Whether crews have shut it, with its segment.</summary>
    public bool IsIsolated;

    public bool IsBroken, StandbyFails;

    /// <summary>The gravest of its events, or null if none damages it.</summary>
    public AssetEvent? Event;

    public readonly bool IsOut => LostCapacity == 1;
}

/// <summary>Plays a list of events, and keeps each asset's condition.</summary>
internal sealed class Conditions
{
    private readonly CoupledModel model;
    private readonly Condition[] conditions;
    private readonly ILookup<int, AssetEvent> eventsOf;
    private readonly (long Second, int Asset)[] changes;
    private int next;

    public Conditions(CoupledModel model, AssetEvent[] events)
    {
        this.model = model;
        conditions = new Condition[model.Index.Count];
        eventsOf = events.ToLookup(happening => model.Index.NumberOf(happening.Asset));
        Struck = [.. eventsOf.Select(group => group.Key).Order()];
        changes = [.. eventsOf.SelectMany(group => group.SelectMany(Times).Select(second => (second, group.Key))).Distinct().Order()];
    }

    /// <summary>The assets that have any event, at any time.</summary>
    public int[] Struck { get; }

    /// <summary>The second at which a water pipe last broke.</summary>
    public long LastWaterBreak { get; private set; }

    public long NextChange => next < changes.Length ? changes[next].Second : long.MaxValue;

    public ref readonly Condition this[int asset] => ref conditions[asset];

    /// <summary>Whether an asset ever has a hole.</summary>
    public bool EverLeaks(int asset) => model.Index[asset].Kind != AssetKind.Tank && eventsOf[asset].Any(happening => happening.Kind is EventKind.Leak or EventKind.Break);

    /// <summary>Applies all that is due, and returns the sectors that it touched, with one bit for each.</summary>
    public int MoveTo(long now)
    {
        int touched = 0;
        for (; NextChange <= now; next++)
        {
            int asset = changes[next].Asset;
            conditions[asset] = ConditionAt(asset, now);
            if (eventsOf[asset].Any(happening => happening is { Kind: EventKind.Break, Asset.Kind: AssetKind.Pipe } && Second(happening.StartHour) == now))
                LastWaterBreak = now;
            touched |= 1 << (int)model.Index[asset].Sector;
        }

        return touched;
    }

    private static long Second(double? hour) => hour <= AssetEvent.MostHours ? (long)Math.Round(hour.Value * 3600) : long.MaxValue;

    private static long[] Times(AssetEvent happening) => [Second(happening.StartHour), Second(happening.IsolateHour), Second(happening.RepairHour)];

    private Condition ConditionAt(int asset, long now)
    {
        Condition condition = default;
        foreach (AssetEvent happening in eventsOf[asset].Where(each => Second(each.StartHour) <= now && now < Second(each.RepairHour)))
        {
            if (happening.Kind == EventKind.NoStart)
            {
                condition.StandbyFails = true;
                continue;
            }

            if (happening.Kind == EventKind.Outage || happening.Asset.Kind == AssetKind.Tank)
                condition.LostCapacity = Math.Max(condition.LostCapacity, 1 - happening.Capacity);
            else if (Second(happening.IsolateHour) <= now)
                condition.IsIsolated = true;
            else
                condition.HoleAreaM2 += happening.AreaM2 ?? BoreM2(happening.Asset);
            condition.IsBroken |= happening.Kind == EventKind.Break;
            if (condition.Event is null or { Kind: EventKind.Leak })
                condition.Event = happening;
        }

        return condition;
    }

    private double BoreM2(Asset pipe)
    {
        double diameterM = pipe.Kind == AssetKind.Pipe
            ? ((Pipe)model.Water!.Link(pipe.Id)).DiameterM
            : ((GasPipe)model.Gas!.Links[model.Gas.IndexOfLink(pipe.Id)]).DiameterM;
        return Math.PI / 4 * diameterM * diameterM;
    }
}
