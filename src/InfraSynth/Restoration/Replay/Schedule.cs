using InfraSynth.Optimization.Linear;
using InfraSynth.Restoration.Model;

namespace InfraSynth.Restoration.Replay;

/// <summary>What a plan tells the crews to do in one scenario: switch states and set points, in SI. Arrays are by element, then step.</summary>
internal sealed record Schedule
{
    public required ScenarioView View { get; init; }

    public required Dictionary<CaseKey, bool[]> Conducts { get; init; }

    public required double[][] GeneratorW { get; init; }

    public required double[][] SolarW { get; init; }

    public required (double StartJ, double[] ChargeW, double[] LocalChargeW, double[] DischargeW)[] Batteries { get; init; }

    /// <summary>The replay reads those of pumps and of pipes with a fitting, and works out the rest.</summary>
    public required double[][] FlowM3S { get; init; }

    /// <summary>What each node sends into the links. The replay checks it against the heads.</summary>
    public required double[][] InflowM3S { get; init; }

    /// <summary>The replay reads one for each part of the network whose head no tank or reservoir sets, as behind a throttled pump.</summary>
    public required double[][] HeadM { get; init; }

    /// <summary>Whom the plan means to supply. The replay reads it only for a junction that is at its least pressure, where either is right.</summary>
    public required bool[][] ClaimsWater { get; init; }

    /// <summary>By node.</summary>
    public required Dictionary<int, (double StartM3, double[] DrainedM3S)> Tanks { get; init; }

    public static IEnumerable<Schedule> Read(RestorationModel model, IReadOnlyList<double> values)
    {
        Units units = model.Units;
        return model.Scenarios.Select(scenario => new Schedule
        {
            View = scenario.Frame.View,
            Conducts = model.Case.Elements.OfType<Switchable>().ToDictionary(element => element.Key, element => scenario.Frame.EachStep(step => scenario.Frame.Conducts(element, step).IsSetIn(values))),
            GeneratorW = [.. scenario.Feeder.Output.Select(Watts)],
            SolarW = [.. scenario.Feeder.Solar.Select(Watts)],
            Batteries = [.. scenario.Feeder.Batteries.Select(battery =>
                (Series(battery.Stored, units.EnergyJ)[0], Watts(battery.Charge), Watts(battery.LocalCharge), Watts(battery.Discharge)))],
            FlowM3S = [.. scenario.Mains.Flow.Select(flows => Series(flows, units.FlowM3S))],
            InflowM3S = [.. scenario.Mains.Inflow.Select(flows => Series(flows, units.FlowM3S))],
            HeadM = [.. model.Case.Nodes.Select((_, node) => Series(scenario.Mains.Heads[node], 1))],
            ClaimsWater = [.. scenario.Mains.Supplied.Select(states => scenario.Frame.EachStep(step => states?[step].IsSetIn(values) == true))],
            Tanks = scenario.Mains.Tanks.ToDictionary(tank => tank.Key, tank => (Series(tank.Value.Stored, units.VolumeM3)[0], Series(tank.Value.Drained, units.FlowM3S))),
        });

        double[] Watts(Sum[] powers) => Series(powers, units.PowerW);

        double[] Series(Sum[] sums, double unit) => Array.ConvertAll(sums, sum => sum.ValueIn(values) is var value && Math.Abs(value) > 1e-9 ? unit * value : 0);
    }
}
