using InfraSynth.Hydraulics;
using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Restoration.Replay;
using static System.FormattableString;

namespace InfraSynth.Restoration;

/// <summary>A place and step where the nonlinear hydraulics give less than the plan counted on.</summary>
/// <param name="Element">A junction, a pump or a tank.</param>
/// <param name="Step">The step, from 0.</param>
/// <param name="Planned">A junction's least pressure in m, a pump's flow in m³/s, or a tank's volume after the step in m³.</param>
/// <param name="Replayed">The lowest pressure, the mean flow or the volume in the replay.</param>
public readonly record struct HydraulicShortfall(CaseKey Element, int Step, double Planned, double Replayed);

/// <summary>A plan's pump and valve schedule in the nonlinear hydraulics, and where the linear model was optimistic. Immutable.</summary>
public sealed class HydraulicReplay
{
    internal const double SlackM = 0.5, SlackShare = 0.05;
    private readonly bool suppliesWater;

    internal HydraulicReplay(ScenarioPlan plan, CancellationToken cancellation)
    {
        RestorationCase study = plan.Case;
        WaterModel source = study.WaterModel ?? throw Require.Bad($"The case has no water model to replay the plan in. Derive its water network from one.");
        Result = new ScheduledWaterModel(plan, source).Model.Simulate(null, cancellation);
        (List<HydraulicShortfall> pressures, List<HydraulicShortfall> pumps, List<HydraulicShortfall> tanks) = ([], [], []);
        (double promised, double delivered) = (0, 0);
        foreach (int step in plan.Steps)
        {
            HydraulicSnapshot[] states = [.. Result.Snapshots.Where(state => state.Time.WholeSeconds() >= study.Starts[step].WholeSeconds() && state.Time.WholeSeconds() < study.Starts[step + 1].WholeSeconds())];
            foreach (MainsJunction junction in study.DemandNodes(Sector.Water).Cast<MainsJunction>().Where(node => plan.IsSupplied(node.Key, step) && plan.Schedule.View.Demand(node, step) > 0))
            {
                promised += study.Hours[step] * plan.Schedule.View.Demand(junction, step);
                delivered += study.Hours[step] * Mean(state => state.Node(junction.Id).ServedM3S);
                Compare(pressures, junction, junction.MinPressureM, states.Min(state => (double?)state.Node(junction.Id).GaugePressureM) ?? 0, SlackM);
            }

            foreach (MainsPump pump in study.Links.OfType<MainsPump>())
                Compare(pumps, pump, plan.FlowM3S(pump.Key, step), Mean(state => state.Link(pump.Id).FlowM3S), SlackShare * pump.MaxFlowM3S);
            foreach (MainsTank tank in study.Nodes.OfType<MainsTank>())
            {
                if (Result.Find(study.Starts[step + 1]) is { } end)
                    Compare(tanks, tank, plan.Stored(tank.Key, step + 1), WaterImport.VolumeM3((Tank)source.Node(tank.Id), end.Node(tank.Id).PressureM), SlackShare * tank.CapacityM3);
            }

            double Mean(Func<HydraulicSnapshot, double> value) => states.Length == 0 ? 0 : states.Average(value);

            void Compare(List<HydraulicShortfall> found, CaseElement element, double planned, double replayed, double slack) =>
                found.AddRange(replayed < planned - slack ? [new HydraulicShortfall(element.Key, step, planned, replayed)] : []);
        }

        suppliesWater = promised > 0;
        (LowPressures, WeakPumps, LowTanks, DeliveredFraction) = ([.. pressures], [.. pumps], [.. tanks], promised > 0 ? Math.Min(1, delivered / promised) : 1);
    }

    /// <summary>The simulation. Its model has the added valves and junctions, whose ids hold a tilde.</summary>
    public HydraulicResult Result { get; }

    /// <summary>The share of the water that the plan supplies which arrives, sampled at the report times. It is 1 if the plan supplies none.</summary>
    public double DeliveredFraction { get; }

    /// <summary>Supplied junctions that fall over 0.5 m below their least pressure.</summary>
    public IReadOnlyList<HydraulicShortfall> LowPressures { get; }

    /// <summary>Pumps that fall short of their planned flow by over 5% of their greatest.</summary>
    public IReadOnlyList<HydraulicShortfall> WeakPumps { get; }

    /// <summary>Tanks that hold less than planned by over 5% of their capacity.</summary>
    public IReadOnlyList<HydraulicShortfall> LowTanks { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        (suppliesWater ? Invariant($"In the nonlinear hydraulics {100 * DeliveredFraction:0.#}% of the planned water arrives.") : "The plan supplies no water.")
        + Sentence("Pressure is too low at", LowPressures) + Sentence("Less is pumped by", WeakPumps) + Sentence("Less is stored in", LowTanks)
        + (Result.Converged ? "" : " The simulation did not converge throughout.");

    private static string Sentence(string start, IReadOnlyList<HydraulicShortfall> found) =>
        found.Count == 0 ? "" : $" {start} {Listing.Of(found.OrderBy(each => each.Replayed - each.Planned).Select(each => each.Element.Id).Distinct())}.";
}
