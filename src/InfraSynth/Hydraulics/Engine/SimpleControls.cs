using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Hydraulics.Engine;

/// <summary>Applies a model's simple controls and outages, and says when the next one is due.</summary>
internal sealed class SimpleControls
{
    private const long Day = SimulationTimes.SecondsPerDay;

    private readonly NetworkState state;
    private readonly long clockAtStart;

    // Controls on time and on tanks act before a solution. Those on a junction's pressure act within it.
    private readonly Bound[] beforeSolution, onPressure;
    private readonly (Outage Outage, Device Link)[] outages;

    public SimpleControls(NetworkState state, Storage storage)
    {
        this.state = state;
        clockAtStart = state.Model.Times.StartClockTime.WholeSeconds();
        Bound[] all = [.. state.Model.Controls.Where(control => control.IsEnabled).Select(Bind)];
        onPressure = Array.FindAll(all, WatchesJunction);
        beforeSolution = Array.FindAll(all, control => !WatchesJunction(control));
        outages = [.. state.Model.Outages.Select(outage => (outage, state.DeviceNamed(outage.Link)))];

        bool WatchesJunction(Bound control) => control.Node is { } node && state.IsJunction[node];

        Bound Bind(Control control)
        {
            Device link = state.DeviceNamed(control.Action.Link);
            int? node = control.Node is null ? null : state.Model.IndexOfNode(control.Node);
            TankState? tank = node is null ? null : storage[node.Value];
            double threshold = node is null ? 0 : tank?.VolumeAt(control.LevelM) ?? state.Datum[node.Value] + NetworkState.Feet(control.LevelM);
            return new Bound(control.Trigger, link, link.TargetOf(control.Action), control.Time.WholeSeconds(), node, tank, threshold);
        }
    }

    public void Apply(long now)
    {
        foreach (Bound control in beforeSolution)
        {
            (Device link, (Mode mode, double? setting)) = (control.Link, control.Target);
            if (IsDue(control, now) && (mode != (link.Mode <= Mode.Closed ? Mode.Closed : Mode.Open) || setting != link.Setting))
                link.MoveTo(control.Target);
        }

        ApplyOutages(now);
    }

    /// <summary>Applies the controls on junctions' pressures, and says whether any changed a link.</summary>
    public bool ApplyPressureControls()
    {
        bool changed = false;
        foreach (Bound control in onPressure)
        {
            double excess = state.Head[control.Node!.Value] - control.Threshold;
            (Device link, (Mode mode, double? setting)) = (control.Link, control.Target);
            if (Reaches(control, excess, state.Options.HeadToleranceFt) && (setting != link.Setting || (setting is null && mode != link.Mode)))
            {
                link.MoveTo(control.Target);
                changed = true;
            }
        }

        return changed;
    }

    /// <summary>The step, cut short where a control would change its link or an outage starts or ends.</summary>
    public long Limit(long now, long step)
    {
        foreach (Bound control in beforeSolution)
        {
            if (SecondsUntil(control, now) is > 0 and long wait && wait < step && control.Target != (control.Link.Mode, control.Link.Setting))
                step = wait;
        }

        foreach ((Outage outage, _) in outages)
        {
            if ((outage.Start.WholeSeconds() > now ? outage.Start : outage.End)?.WholeSeconds() - now is > 0 and long wait)
                step = Math.Min(step, wait);
        }

        return step;
    }

    private static bool Reaches(Bound control, double excess, double tolerance) => control.Trigger == ControlTrigger.Above ? excess >= -tolerance : excess <= tolerance;

    private void ApplyOutages(long now)
    {
        if (outages.Length == 0)
            return;
        HashSet<Device> failed = [.. outages.Where(pair => pair.Outage.Covers(now)).Select(pair => pair.Link)];
        foreach ((_, Device link) in outages)
        {
            if (link is PumpDevice { HasOutage: true } pump && !failed.Contains(link))
                pump.Restart();
            link.HasOutage = failed.Contains(link);
        }
    }

    // A level counts as reached within one second's flow. As in EPANET, a reservoir has no volume and so meets every level.
    private bool IsDue(Bound control, long now) => control.Node is null
        ? SecondsUntil(control, now) == 0
        : control.Tank is not { } tank || Reaches(control, tank.Volume - control.Threshold, Math.Abs(tank.Inflow));

    private long? SecondsUntil(Bound control, long now) => control.Trigger switch
    {
        ControlTrigger.Time => control.Second - now,
        ControlTrigger.ClockTime => (control.Second + Day - (now + clockAtStart) % Day) % Day,
        _ => control.Tank is { } tank && tank.Inflow > 0 == (control.Trigger == ControlTrigger.Above) ? tank.SecondsTo(control.Threshold) : null,
    };

    /// <summary>A control tied to the engine's objects. Its threshold is a tank's volume or a junction's head.</summary>
    private sealed record Bound(ControlTrigger Trigger, Device Link, (Mode Mode, double? Setting) Target, long Second, int? Node, TankState? Tank, double Threshold);
}
