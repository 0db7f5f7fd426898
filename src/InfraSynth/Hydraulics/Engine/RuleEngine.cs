using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Hydraulics.Engine;

/// <summary>Checks a model's rules between solutions, while tanks move and everything else keeps its last value.</summary>
internal sealed class RuleEngine
{
    /// <summary>How near two values are to count as equal, in the units of the model's file.</summary>
    private const double Tolerance = 1e-3;
    private const long Day = SimulationTimes.SecondsPerDay;

    private readonly NetworkState state;
    private readonly Storage storage;
    private readonly (Rule Rule, Test[] Tests)[] rules;
    private readonly Dictionary<string, (LinkAction Action, double Priority)> chosen = new(StringComparer.Ordinal);
    private readonly long ruleStep, clockAtStart;
    private double? systemDemand;

    public RuleEngine(NetworkState state, Storage storage)
    {
        (this.state, this.storage) = (state, storage);
        WaterModel model = state.Model;
        (ruleStep, clockAtStart) = (model.Times.RuleStepSeconds, model.Times.StartClockTime.WholeSeconds());
        rules = [.. model.Rules.Where(rule => rule.IsEnabled).Select(rule => (rule, rule.If.Select(Bind).ToArray()))];

        Test Bind(RuleCondition condition)
        {
            int element = condition.Element is null ? -1 : condition.IsOnLink ? model.IndexOfLink(condition.Element) : model.IndexOfNode(condition.Element);
            return new Test(condition, element, Tolerance * state.Units.Of(condition.Variable, condition.IsOnLink ? model.Links[element] : null));
        }
    }

    /// <summary>Moves the tanks on by a step, or until a rule changes a link. Returns the seconds that passed.</summary>
    public long Advance(long now, long step, CancellationToken cancellation)
    {
        systemDemand = null;
        for (long time = now, end = now + step; time < end;)
        {
            cancellation.ThrowIfCancellationRequested();
            long next = rules.Length == 0 ? end : Math.Min(end, time + ruleStep - time % ruleStep);
            storage.Advance(next - time);
            if (Fire(time, next))
                return next - now;
            time = next;
        }

        return step;
    }

    // EPANET's tolerance makes < and > hold at equality, and ≤ and ≥ fail there. Models are tuned to that.
    private static bool Compare(double excess, RuleRelation relation, double tolerance) => relation switch
    {
        RuleRelation.Equal => Math.Abs(excess) <= tolerance,
        RuleRelation.NotEqual => Math.Abs(excess) >= tolerance,
        RuleRelation.Below => excess <= tolerance,
        RuleRelation.AtMost => excess <= -tolerance,
        RuleRelation.Above => excess >= -tolerance,
        _ => excess >= tolerance,
    };

    private bool Fire(long lastCheck, long now)
    {
        chosen.Clear();
        foreach ((Rule rule, Test[] tests) in rules)
        {
            foreach (LinkAction action in AllHold(tests, lastCheck, now) ? rule.Then : rule.Else)
            {
                if (!chosen.TryGetValue(action.Link, out (LinkAction, double Priority) rival) || rule.Priority > rival.Priority)
                    chosen[action.Link] = (action, rule.Priority);
            }
        }

        bool changed = false;
        foreach ((LinkAction action, _) in chosen.Values)
            changed |= Take(action, state.DeviceNamed(action.Link));
        return changed;
    }

    private static bool Take(LinkAction action, Device link)
    {
        if (action.Setting is { } setting)
        {
            if (link.Setting is { } present && Math.Abs(setting / link.SettingUnit - present) <= Tolerance)
                return false;
            link.Adjust(setting / link.SettingUnit);
            return true;
        }

        if (action.Status != (link.Mode <= Mode.Closed ? LinkStatus.Open : LinkStatus.Closed))
            return false;
        link.MoveTo(link.TargetOf(action));
        return true;
    }

    private bool AllHold(Test[] tests, long lastCheck, long now)
    {
        bool holds = true;
        foreach (Test test in tests)
        {
            if (!holds && !test.Condition.IsAlternative)
                return false;
            holds = (holds && test.Condition.IsAlternative) || Holds(test, lastCheck, now);
        }

        return holds;
    }

    private bool Holds(Test test, long lastCheck, long now)
    {
        (_, RuleVariable variable, RuleRelation relation, double value) = test.Condition;
        if (test.Condition.IsOnTime)
            return TimeHolds(test.Condition, lastCheck, now);
        if (variable == RuleVariable.Status)
            return relation <= RuleRelation.NotEqual && (int)state.DeviceOf[test.Element]!.Status == value == (relation == RuleRelation.Equal);
        return Measure(variable, test.Element) is { } measured && Compare(measured - value, relation, test.Tolerance);
    }

    private bool TimeHolds(RuleCondition condition, long lastCheck, long now)
    {
        long time = (long)condition.Value, first = lastCheck + 1;
        if (condition.Variable == RuleVariable.ClockTime)
            (first, now) = ((first + clockAtStart) % Day, (now + clockAtStart) % Day);
        bool passed = first <= now ? time >= first && time <= now : time >= first || time <= now;
        return condition.Relation switch
        {
            RuleRelation.Equal => passed,
            RuleRelation.NotEqual => !passed,
            RuleRelation.Below => now < time,
            RuleRelation.AtMost => now <= time,
            RuleRelation.Above => now > time,
            _ => now >= time,
        };
    }

    /// <summary>A variable's value in SI, or null if it has none now.</summary>
    private double? Measure(RuleVariable variable, int element) => variable switch
    {
        RuleVariable.Demand => state.Units.Cfs * (element < 0 ? systemDemand ??= state.Demand.Sum(demand => Math.Max(0, demand)) : state.Outflow[element]),
        RuleVariable.Head => WaterUnits.Foot * state.Head[element],
        RuleVariable.Level or RuleVariable.Pressure => WaterUnits.Foot * (state.Head[element] - state.Datum[element]),
        RuleVariable.Flow => state.Units.Cfs * Math.Abs(state.Flow[element]),
        RuleVariable.Setting => state.DeviceOf[element]!.Setting * state.DeviceOf[element]!.SettingUnit,
        RuleVariable.FillTime => storage[element] is { Inflow: > NetworkState.NoFlow } tank ? (tank.MaxVolume - tank.Volume) / tank.Inflow : null,
        _ => storage[element] is { Inflow: < -NetworkState.NoFlow } tank ? (tank.MinVolume - tank.Volume) / tank.Inflow : null,
    };

    private sealed record Test(RuleCondition Condition, int Element, double Tolerance);
}
