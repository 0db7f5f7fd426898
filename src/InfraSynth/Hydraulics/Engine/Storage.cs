using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Hydraulics.Engine;

/// <summary>The tanks of one simulation.</summary>
internal sealed class Storage
{
    private readonly TankState?[] tankAt;
    private readonly TankState[] tanks;
    private readonly bool isStrict;

    public Storage(NetworkState state)
    {
        isStrict = state.Options.StrictTanks;
        tankAt = new TankState?[state.Head.Length];
        foreach (int node in state.FixedNodes)
        {
            if (state.Model.Nodes[node] is not Tank tank)
                continue;
            state.Head[node] = state.Datum[node] + NetworkState.Feet(tank.InitialLevelM);
            tankAt[node] = tank.DiameterM > 0 ? new TankState(state, node, tank) : null;
        }

        tanks = [.. tankAt.OfType<TankState>()];
    }

    /// <summary>The tank at a node, or null where no level follows the flow.</summary>
    public TankState? this[int node] => tankAt[node];

    /// <summary>Whether a flow through a link would overfill or overdraw a tank at either end.</summary>
    public bool Blocks(Device link, double flow) => Blocks(tankAt[link.From], -flow) || Blocks(tankAt[link.To], flow);

    /// <summary>The step, cut short where a tank would fill or empty.</summary>
    public long Limit(long step)
    {
        foreach (TankState tank in tanks)
        {
            if (tank.SecondsTo(tank.Inflow > 0 ? tank.MaxVolume : tank.MinVolume) is { } seconds && (seconds > 0 || isStrict))
                step = Math.Clamp(seconds, 1, step);
        }

        return step;
    }

    public void Advance(long seconds)
    {
        foreach (TankState tank in tanks)
            tank.Advance(seconds);
    }

    private static bool Blocks(TankState? tank, double inflow) =>
        tank is not null && ((inflow > 0 && tank.RefusesInflow) || (inflow < 0 && tank.RefusesOutflow));
}

/// <summary>One tank's volume, in ft³.</summary>
internal sealed class TankState
{
    /// <summary>
    /// How long a strict tank stays shut after it leaves a limit, in seconds, unless the step is shorter. If it reopened at once, two
    /// tanks could take turns at reaching their limits, each cutting the other's step shorter, down to a second.
    /// </summary>
    private const long LongestRest = 60;

    private readonly NetworkState state;
    private readonly int node;
    private readonly Curve? curve;
    private readonly double area;
    private readonly long rest;

    // The seconds for which it still refuses to give water, and to take it.
    private long restAfterEmpty, restAfterFull;

    public TankState(NetworkState state, int node, Tank tank)
    {
        (this.state, this.node, CanOverflow) = (state, node, tank.CanOverflow);
        curve = tank.VolumeCurve?.Scaled(1 / WaterUnits.Foot, Math.Pow(WaterUnits.Foot, -3));
        area = NetworkState.AreaOf(tank.DiameterM);
        rest = state.Options.StrictTanks ? Math.Min(LongestRest, state.Model.Times.StepSeconds) : 0;
        (MinVolume, MaxVolume, Volume) = (VolumeAt(tank.MinLevelM), VolumeAt(tank.MaxLevelM), VolumeAt(tank.InitialLevelM));
    }

    public double MinVolume { get; }

    public double MaxVolume { get; }

    public double Volume { get; private set; }

    public bool CanOverflow { get; }

    /// <summary>Whether it gave water that it did not hold, since this was last cleared.</summary>
    public bool WasOverdrawn { get; set; }

    public double Inflow => state.Outflow[node];

    public bool IsFull => Volume >= MaxVolume;

    public bool IsEmpty => Volume <= MinVolume;

    public bool RefusesInflow => !CanOverflow && (IsFull || (restAfterFull > 0 && !IsEmpty));

    public bool RefusesOutflow => IsEmpty || (restAfterEmpty > 0 && !IsFull);

    public double VolumeAt(double levelM) => curve?.YAt(NetworkState.Feet(levelM)) ?? area * NetworkState.Feet(levelM);

    /// <summary>The whole seconds until the present inflow brings it to a volume. Null if it never does.</summary>
    public long? SecondsTo(double volume) =>
        Math.Abs(Inflow) > NetworkState.NoFlow && (volume - Volume) / Inflow is > 0 and < 1e15 and var seconds ? (long)(seconds + 0.5) : null;

    /// <summary>Loses all its water down to its lowest level, at once.</summary>
    public void Drain()
    {
        Volume = MinVolume;
        UpdateHead();
    }

    /// <summary>Steps are whole seconds, so a tank within a second of full counts as full. EPANET gives no such margin at empty.</summary>
    public void Advance(long seconds)
    {
        restAfterEmpty = (IsEmpty ? rest : restAfterEmpty) - seconds;
        restAfterFull = (IsFull ? rest : restAfterFull) - seconds;

        // A trickle of rounding errors must not move it off its limit, which would reopen its links.
        if ((IsFull || IsEmpty) && Math.Abs(Inflow) <= NetworkState.NoFlow)
            return;
        Volume += Inflow * seconds;
        WasOverdrawn |= Inflow < -NetworkState.NoFlow && Volume - 2 * Inflow < MinVolume;
        if (Volume + Inflow >= MaxVolume)
            Volume = MaxVolume;
        else if ((state.Options.StrictTanks ? Volume + Inflow : Volume - Inflow) <= MinVolume)
            Volume = MinVolume;
        UpdateHead();
    }

    private void UpdateHead() => state.Head[node] = state.Datum[node] + (curve?.XAt(Volume) ?? Volume / area);
}
