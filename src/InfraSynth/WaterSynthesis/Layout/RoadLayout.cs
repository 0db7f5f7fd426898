using InfraSynth.Numerics;
using InfraSynth.Optimization;
using InfraSynth.Physics.Sizing;

namespace InfraSynth.WaterSynthesis;

/// <summary>The pipes chosen among the roads, and what is known of the flow that chose them.</summary>
internal sealed record ChosenPipes(PipePlan Plan, double PeakMultiplier, double Objective, double? Bound, Termination Termination);

/// <summary>Chooses and sizes pipes among candidate roads.</summary>
/// <param name="candidates">Every road and connector, with demands.</param>
/// <param name="known">For each road edge: its pipe, a pipe of diameter 0 if it is known to have none, or null.</param>
/// <param name="solver">The back end.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class RoadLayout(PipePlan candidates, (double DiameterM, double? Roughness)?[] known, IMinCostFlowSolver solver, CancellationToken cancellation)
{
    private const double EmptyRoadPenalty = 20, LeastMultiplier = 0.01, MostMultiplier = 1e5, CloseEnough = 0.002;
    private const int MostCalibrationSteps = 14;

    // Up to its largest size the catalogue does not grow, so threads can share it.
    private const double LargestSoldM = 3.2;
    private static readonly PipeCatalogue Sizes = new(diameterM => diameterM);

    /// <summary>A diameter as the options would have it made.</summary>
    public static double Made(double diameterM, WaterSynthesisOptions options)
    {
        diameterM = Math.Max(diameterM, options.SmallestDiameterM);
        return options.CommercialDiameters && diameterM <= LargestSoldM ? Sizes.SizeFor(diameterM).DiameterM : diameterM;
    }

    public ChosenPipes Choose(WaterSynthesisOptions options, Deadline deadline)
    {
        if (options.MeanDiameterM is not { } wanted)
            return Lay(options, deadline, thorough: true);

        // The mean diameter grows with P, in steps where sizes are commercial, so P is bisected on a log scale.
        (double low, double high, double best, double bestMiss) = (LeastMultiplier, MostMultiplier, 0, double.PositiveInfinity);
        for (int step = 0; step < MostCalibrationSteps && bestMiss > CloseEnough; step++)
        {
            double middle = Math.Sqrt(low * high), mean = Lay(options with { PeakMultiplier = middle, ExactSolver = null }, deadline, thorough: false).Plan.MeanDiameterM;
            (low, high) = mean < wanted ? (middle, high) : (low, middle);
            (best, bestMiss) = Math.Abs(mean / wanted - 1) < bestMiss ? (middle, Math.Abs(mean / wanted - 1)) : (best, bestMiss);
        }

        ChosenPipes chosen = Lay(options with { PeakMultiplier = best }, deadline, thorough: true);
        if (Math.Abs(chosen.Plan.MeanDiameterM / wanted - 1) > 0.02)
            chosen.Plan.Note($"The mean diameter could not be brought to {wanted:G4} m. The nearest found is {chosen.Plan.MeanDiameterM:G4} m, with a peak multiplier of {best:G4}.");
        return chosen;
    }

    private (double DiameterM, double? Roughness)? KnownOf(PlanLink link) => link.Road < 0 ? null : known[link.Road];

    private ChosenPipes Lay(WaterSynthesisOptions options, Deadline deadline, bool thorough)
    {
        PipePlan plan = candidates.Copy();
        bool[] barred = [.. plan.Links.Select(link => options.KeepKnownPipes && KnownOf(link) is (0, _))];
        TargetFlow problem = Formulate(options, barred, options.FlowFor(options.LargestDiameterM));
        long[]? flows = new DirectionSearch(problem, solver, cancellation).Run(deadline, thorough);
        if (flows is null)
        {
            plan.Note($"Pipes of {options.LargestDiameterM} m cannot carry the demand, so that limit was lifted. Wider pipes stand for mains laid side by side.");
            problem = Formulate(options, barred, double.PositiveInfinity);
            flows = new DirectionSearch(problem, solver, cancellation).Run(deadline, thorough) ?? throw new InvalidOperationException($"{solver.GetType().Name} found no flow, although one exists.");
        }

        bool hasTargets = problem.Edges.Any(edge => edge.Target > 0);
        (double? bound, Termination termination) = !hasTargets ? (problem.CostOf(flows), Termination.Converged) : ((double?)null, deadline.HasPassed ? Termination.TimeLimit : Termination.IterationLimit);
        if (hasTargets && options.ExactSolver is { } exact && !deadline.HasPassed)
            (flows, bound, termination) = ExactDirections.Solve(problem, flows, exact, solver, deadline, cancellation);
        Build(plan, [.. flows.Take(problem.RoadCount).Select(flow => flow * problem.UnitM3S)], barred, options);
        return new ChosenPipes(plan, options.PeakMultiplier, problem.CostOf(flows) * problem.CostUnit, bound * problem.CostUnit, termination);
    }

    private TargetFlow Formulate(WaterSynthesisOptions options, bool[] barred, double limitM3S)
    {
        RandomStream? random = options.Seed is { } seed ? new RandomStream(seed).Fork("weights") : null;
        return new TargetFlow(
            [.. candidates.Nodes.Select(node => node.DemandM3S)],
            [.. candidates.Plants.Select(plant => (plant, candidates.Nodes[plant].Plant!.CapacityM3S))],
            [.. candidates.Links.Select((link, i) => (link.From, link.To,
                link.LengthM * Math.Pow(1 + options.Variation, random?.NextDouble(-1, 1) ?? 0) * (barred[i] ? EmptyRoadPenalty : 1), options.FlowFor(KnownOf(link)?.DiameterM ?? 0)))],
            limitM3S);
    }

    private void Build(PipePlan plan, double[] flowsM3S, bool[] barred, WaterSynthesisOptions options)
    {
        PlanLink[] links = [.. plan.Links];
        bool[] kept = Array.ConvertAll(links, link => options.KeepKnownPipes && KnownOf(link) is ( > 0, _));
        bool[] laid = [.. flowsM3S.Select((flow, i) => flow != 0 || kept[i])];

        // A plant that the others leave idle keeps its shortest connector.
        Incidence graph = plan.Graph();
        foreach (int[] connectors in plan.Plants.Select(plant => graph.At(plant).ToArray().Select(entry => entry.Edge).ToArray()).Where(edges => !edges.Any(edge => laid[edge])))
            laid[connectors.MinBy(edge => links[edge].LengthM)] = true;
        new Loops(graph, Array.ConvertAll(links, link => link.LengthM), laid).Add(options.LoopShare, [.. barred.Select((bar, i) => bar || links[i].Origin == PipeOrigin.Connection)], cancellation);

        plan.Links.Clear();
        plan.Links.AddRange(Enumerable.Range(0, links.Length).Where(i => laid[i]).Select(i => (flowsM3S[i] < 0 ? links[i].Reversed() : links[i]) with
        {
            DiameterM = kept[i] ? KnownOf(links[i])!.Value.DiameterM : Made(options.DiameterFor(Math.Abs(flowsM3S[i])), options),
            Roughness = kept[i] ? KnownOf(links[i])!.Value.Roughness : null,
            Origin = kept[i] ? PipeOrigin.Known : links[i].Origin == PipeOrigin.Connection || flowsM3S[i] != 0 ? links[i].Origin : PipeOrigin.Loop,
        }));
        if (plan.KeepFed() is ( > 0, double lostM))
            plan.Note($"{Prose.Number(lostM / 1000, 3)} km of known pipe cannot be joined to a plant without using roads that are known to have none, and was dropped.");
        if (Enumerable.Range(0, links.Length).Where(i => barred[i] && laid[i]).Sum(i => links[i].LengthM) is > 0 and double forcedM)
            plan.Note($"{Prose.Number(forcedM / 1000, 3)} km of road that is known to have no pipe was given one, to reach demand.");
    }
}
