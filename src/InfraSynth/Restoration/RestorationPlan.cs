using InfraSynth.Networks;
using InfraSynth.Restoration.Model;
using InfraSynth.Restoration.Replay;

namespace InfraSynth.Restoration;

/// <summary>The switches to install, and how to operate each scenario. Its figures come from its replay. Immutable and safe to share between threads.</summary>
public sealed class RestorationPlan
{
    internal RestorationPlan(RestorationCase study, IEnumerable<Schedule> schedules, IEnumerable<SearchStage> stages)
    {
        List<string> faults = [];
        var units = Units.Of(study);
        (Case, Stages, Faults) = (study, [.. stages], faults);
        Scenarios = [.. schedules.Select(schedule => new ScenarioPlan(schedule, units, new FaultLog(schedule.View, faults)))];
        HashSet<CaseKey> operated = [.. Scenarios.SelectMany(scenario => scenario.Switchings, (_, action) => action.Element)];
        NewSwitches = [.. study.Elements.OfType<Switchable>().Where(element => element.Switch == SwitchSite.Candidate && operated.Contains(element.Key)).Select(element => element.Key)];
        Objective = study.Settings.SwitchWeight * NewSwitches.Count + Expected(scenario => scenario.Cost);
    }

    /// <summary>The case.</summary>
    public RestorationCase Case { get; }

    /// <summary>Where to install a switch. Pass them to <see cref="RestorationCase.WithSwitches"/> to plan other days with them.</summary>
    public IReadOnlyList<CaseKey> NewSwitches { get; }

    /// <summary>The operation of each scenario, in the case's order.</summary>
    public IReadOnlyList<ScenarioPlan> Scenarios { get; }

    /// <summary>The stages of the search, with the bounds that hold only for restricted models.</summary>
    public IReadOnlyList<SearchStage> Stages { get; }

    /// <summary>What to know before using it: that it serves no water or no load, or may be far from the best, and why.</summary>
    public IReadOnlyList<string> Warnings { get; internal set; } = [];

    /// <summary>The expected fuel that all generators burn, in litres.</summary>
    public double FuelL => Expected(scenario => scenario.FuelL);

    internal double Objective { get; }

    internal double ExpectedActions => Expected(scenario => scenario.Switchings.Length);

    /// <summary>What the replay found broken.</summary>
    internal IReadOnlyList<string> Faults { get; }

    /// <summary>The expected share of a network's node-hours that are supplied.</summary>
    public double ServedFraction(Sector sector) => Expected(scenario => scenario.ServedFraction(sector));

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant(
        $"{100 * ServedFraction(Sector.Water):0.#}% of water and {100 * ServedFraction(Sector.Power):0.#}% of electric load-hours served with {FuelL:0.#} l of fuel; new switches: {NewSwitches.Count}");

    private double Expected(Func<ScenarioPlan, double> value) => Scenarios.Sum(scenario => scenario.Scenario.Probability * value(scenario));
}
