using InfraSynth.Hydraulics;
using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Physics;

namespace InfraSynth.WaterSynthesis;

/// <summary>Upsizes pipes and places boosters and reducing valves until simulation shows every demand node within its pressures.</summary>
internal sealed class DesignPass(WaterSynthesisOptions options, PressureDesign aim, CancellationToken cancellation)
{
    /// <summary>A plant may give this much more than its capacity before it is reported.</summary>
    public const double CapacityTolerance = 1.02;

    private const double MostLossMPerKm = 5;
    private const int MostRounds = 6;

    /// <summary>The plan as it is if that will do, and otherwise the best of a few zoned ones.</summary>
    public PipePlan Run(PipePlan given)
    {
        // With nothing recorded that could hold them apart, users who differ in height by twice the range need zones.
        double[] heights = [.. given.Nodes.Where(node => node.DemandM3S > 0).Select(node => node.ElevationM)];
        bool hasRecords = given.Links.Any(link => link.Origin == PipeOrigin.Known);
        Trial best = hasRecords || heights.Max() - heights.Min() <= 2 * (aim.HighestM - aim.LowestM) ? Try(given) : new Trial(given, null, null, int.MaxValue);
        if (best.Faults == 0 && given.Plants.All(plant => Output(best.Mean, given.IdOf(plant)) is var output && output >= 0 && output <= CapacityTolerance * given.Nodes[plant].Plant!.CapacityM3S))
            return given;

        PipePlan open = given.Copy();
        Forest tree = SupplyTree.Of(open);
        double[] loads = open.Graph().SumsBelow(tree, open.Nodes.Select(node => node.DemandM3S));
        int[] fed = [.. tree.Order.Where(node => tree.Inlet[node] >= 0)];
        var drops = new (double Most, double Least)[loads.Length];
        foreach (int node in fed)
            drops[node] = Size(open, tree.Inlet[node], aim.PeakFactor * loads[node]);

        // Loops share out the flow in a recorded network, so its losses are measured, not worked out from the tree.
        if (hasRecords)
            Learn(Try(open), node => open.Links[tree.Inlet[node]].Origin == PipeOrigin.Known);
        var zones = new PressureZones(open, tree, aim);
        for (int round = 0; round < MostRounds; round++)
        {
            Trial trial = Try(zones.Apply(loads, drops));
            best = trial.Faults <= best.Faults ? trial : best;
            if (trial.Faults == 0)
                break;
            Learn(trial, _ => true);
        }

        return best.Plan;

        void Learn(Trial trial, Func<int, bool> where)
        {
            foreach (int node in fed.Where(node => loads[node] > 0 && trial.Peak is not null && where(node)))
            {
                (double peak, double mean) = (Drop(trial.Peak!, tree.Inlet[node], node), Drop(trial.Mean!, tree.Inlet[node], node));
                drops[node] = (Math.Max(drops[node].Most, Math.Max(peak, mean)), Math.Min(drops[node].Least, Math.Min(peak, mean)));
            }
        }

        double Drop(HydraulicSnapshot state, int link, int into)
        {
            WaterLink laid = state.Model.Link(PipePlan.Id(open.Links[link].Pump is null ? "P" : "U", link));
            return (state.Node(laid.From).HeadM - state.Node(laid.To).HeadM) * (open.Links[link].To == into ? 1 : -1);
        }
    }

    public static double Output(HydraulicSnapshot? state, string plant) => -state?.Node(plant).OutflowM3S ?? double.NaN;

    /// <summary>A model with fixed demands at a multiple of them, or null if that does not converge.</summary>
    public static HydraulicSnapshot? Solve(WaterModel model, double factor, CancellationToken cancellation) =>
        (factor == model.Options.DemandMultiplier ? model : model.With(model.Options with { DemandMultiplier = factor })).Simulate(null, cancellation) is { Converged: true, Snapshots: [var state] } ? state : null;

    /// <summary>Upsizes a pipe of the tree unless it is known, and gives the most and least head that it loses.</summary>
    private (double Most, double Least) Size(PipePlan plan, int index, double peakM3S)
    {
        PlanLink link = plan.Links[index];
        if (link.Pump is var (_, head))
            return (-4.0 / 3 * head, -4.0 / 3 * head);
        if (link.Origin == PipeOrigin.Known)
            return (0, 0);

        // Hazen-Williams: the flow at a given loss grows as d^(4.87 / 1.852), and the loss as the flow to the power 1.852.
        double carriedM3S = new WaterPipeLaw(new PhysicalParameters { HazenWilliamsC = options.Roughness }, 1000, 1, 0).FlowAtHeadLoss(MostLossMPerKm);
        double neededM = Math.Pow(peakM3S / carriedM3S, 1.852 / 4.87), diameterM = Math.Max(link.DiameterM, RoadLayout.Made(neededM, options));
        plan.Links[index] = link with { DiameterM = diameterM };
        return (MostLossMPerKm * link.LengthM / 1000 * Math.Pow(neededM / diameterM, 4.87), 0);
    }

    private Trial Try(PipePlan plan)
    {
        WaterModel model = PlanModel.Of(plan, options.Roughness, new HydraulicOptions());
        return Solve(model, aim.PeakFactor, cancellation) is { } peak && Solve(model, 1, cancellation) is { } mean
            ? new Trial(plan, peak, mean, PressureFault.Find(aim, mean, peak).Count())
            : new Trial(plan, null, null, int.MaxValue);
    }

    private sealed record Trial(PipePlan Plan, HydraulicSnapshot? Peak, HydraulicSnapshot? Mean, int Faults);
}
