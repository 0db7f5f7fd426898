using System.Runtime.CompilerServices;
using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Hydraulics.Engine;

/// <summary>Sets the demands, reservoir heads and pump speeds that a model's patterns give at a time.</summary>
internal sealed class PatternClock
{
    private readonly NetworkState state;
    private readonly long start, step;

    // The factor of each pattern in the present period. A last factor of 1 serves whatever has no pattern.
    private readonly double[] factors;
    private readonly (int Node, int Pattern, double Base)[] demands;
    private readonly (int Node, int Pattern)[] reservoirs;
    private readonly (Device Pump, int Pattern)[] pumps;
    private long period = -1;

    public PatternClock(NetworkState state)
    {
        this.state = state;
        WaterModel model = state.Model;
        (start, step) = (model.Times.PatternStart.WholeSeconds(), model.Times.PatternStep.WholeSeconds());
        Draw = new double[model.Nodes.Count];
        factors = [.. Enumerable.Repeat(1.0, model.Patterns.Count + 1)];
        List<(int, int, double)> uses = new(model.Nodes.Count);
        double scale = model.Options.DemandMultiplier / state.Units.Cfs;
        for (int node = 0; node < model.Nodes.Count; node++)
        {
            foreach (WaterDemand demand in (model.Nodes[node] as Junction)?.Demands ?? [])
            {
                if (demand.BaseM3S != 0)
                    uses.Add((node, IndexOf(demand.Pattern), demand.BaseM3S * scale));
            }
        }

        demands = [.. uses];
        reservoirs = [.. state.FixedNodes.Where(node => model.Nodes[node] is Reservoir).Select(node => (node, IndexOf(((Reservoir)model.Nodes[node]).HeadPattern)))];
        pumps = [.. model.Links.OfType<Pump>().Where(pump => pump.SpeedPattern is not null).Select(pump => (state.DeviceNamed(pump.Id), IndexOf(pump.SpeedPattern)))];

        int IndexOf(string? pattern) => pattern is null ? model.Patterns.Count : model.PatternIndex[pattern];
    }

    /// <summary>The steady demand that each junction has on top of its own.</summary>
    public double[] Draw { get; }

    /// <summary>Sets a junction's draw. True if that is a change.</summary>
    public bool SetDraw(int node, double flow)
    {
        if (Draw[node] == flow)
            return false;
        (Draw[node], period) = (flow, -1);
        return true;
    }

    public void Apply(long now)
    {
        if (PeriodAt(now) != period)
            Enter(period = PeriodAt(now));
        foreach ((Device pump, int pattern) in pumps)
            pump.Adjust(factors[pattern]);
    }

    /// <summary>The seconds to the next period's solution. As in EPANET, a pattern start shifts the factors but delays this time.</summary>
    public long SecondsToNextPeriod(long now) => (PeriodAt(now) + 1) * step - now;

    private long PeriodAt(long now) => (now + start) / step;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Enter(long next)
    {
        foreach ((int i, Pattern pattern) in state.Model.Patterns.Index())
            factors[i] = pattern.Factors[(int)(next % pattern.Factors.Count)];
        Draw.CopyTo(state.Demand, 0);
        foreach ((int node, int pattern, double flow) in demands)
            state.Demand[node] += flow * factors[pattern];
        foreach ((int node, int pattern) in reservoirs)
            state.Head[node] = state.Datum[node] * factors[pattern];
    }
}
