using InfraSynth.Optimization;
using InfraSynth.Optimization.Linear;

namespace InfraSynth.Repair;

/// <summary>One solve of a <see cref="RepairProblem"/>. A plan is a list of the numbers of the elements repaired in each step.</summary>
internal sealed class RepairSearch(RepairProblem problem, ILinearSolver solver, Deadline deadline, Workload work)
{
    public const string StepStage = "Planning step by step";

    public TimeSpan Elapsed => deadline.Elapsed;

    private RepairNetwork Network => problem.Network;

    public static RepairSearch Start(RepairProblem problem, ILinearSolver solver, RepairOptions? options, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(solver);
        var deadline = new Deadline(Require.TimeLimit(options?.TimeLimit));
        return new RepairSearch(problem, solver, deadline, Workload.Of(maxThreads: 1, options?.Progress, cancellation));
    }

    /// <summary>A search with half the time that is left, which reports the first half of the progress.</summary>
    public RepairSearch FirstHalf() => new(problem, solver, new Deadline(deadline.Remaining / 2), work.Part(0, 0.5));

    public void Report(string stage, double fraction) => work.Report(stage, fraction);

    public (int[][] Repairs, Termination Termination) StepByStep(int[] broken)
    {
        int[][] repairs = NoRepairs(problem.Steps);
        Termination termination = Termination.Converged;
        for (int step = 0; step < problem.Steps && broken.Length > 0; step++)
        {
            Report(StepStage, (double)step / problem.Steps);
            (int[][] chosen, LinearOutcome outcome) = Plan(broken, steps: 1, start: null);
            if (outcome.Termination != Termination.Converged)
                termination = outcome.Termination;

            // Once a step finds nothing worth repairing, so will all the rest.
            if (chosen[0].Length == 0)
                break;
            repairs[step] = chosen[0];
            broken = [.. broken.Except(chosen[0])];
        }

        return (repairs, termination);
    }

    /// <summary>Plans some steps together, from an earlier plan if there is one. With no solution it repairs nothing.</summary>
    public (int[][] Repairs, LinearOutcome Outcome) Plan(int[] broken, int steps, int[][]? start)
    {
        if (deadline.HasPassed)
            return (NoRepairs(steps), new LinearOutcome(Termination.TimeLimit, null, 0));

        var design = new DesignModel(Network, broken, problem.Resources, steps);
        LinearProblem model = design.Model.Build();
        var request = new LinearRequest { TimeLimit = deadline.Remaining, Hint = start is null ? [] : HintOf(start, design, broken) };
        LinearOutcome outcome = solver.SolveChecked(model, request, work.Cancellation);
        if (outcome.Values is not { } values)
            return (NoRepairs(steps), outcome);

        int[][] repairs = [.. Enumerable.Range(0, steps).Select(RepairedIn)];
        return (repairs, outcome);

        int[] RepairedIn(int step) => [.. broken.Where((_, place) => IsRepairedBy(step, place) && !IsRepairedBy(step - 1, place))];

        bool IsRepairedBy(int step, int place) => step >= 0 && design.Repaired[step][place].IsSetIn(values);
    }

    /// <summary>Costs a plan afresh with whole repairs, since a solver's tolerance times a capacity can leak flow worth more than a repair.</summary>
    public RepairSequence Costed(int[] broken, int[][] repairs)
    {
        HashSet<int> left = [.. broken];
        List<RepairStep> steps = [];
        (double FlowCost, double Penalty) running = default;
        foreach (int[] done in repairs)
        {
            // The flows change only when something is repaired.
            left.ExceptWith(done);
            if (steps.Count == 0 || done.Length > 0)
                running = Operate(left);

            RepairElement[] elements = Array.ConvertAll(done, element => Network.Elements[element]);
            string[] ids = Array.ConvertAll(elements, element => element.Id);
            IEnumerable<string> sites = elements.OfType<RepairArc>().SelectMany(arc => arc.Sites).Distinct();
            double repairCost = elements.Sum(element => element.RepairCost);
            double siteCost = sites.Sum(site => Network.SiteCosts[site]);
            steps.Add(new RepairStep(ids, repairCost, siteCost, running.FlowCost, running.Penalty));
        }

        return new RepairSequence(steps) { Notes = problem.Notes };
    }

    private static int[][] NoRepairs(int steps) => [.. Enumerable.Repeat<int[]>([], steps)];

    /// <summary>A plan as values of the model's variables, each of which says whether an element is repaired by the end of a step.</summary>
    private static List<(int Variable, double Value)> HintOf(int[][] plan, DesignModel design, int[] broken)
    {
        List<(int Variable, double Value)> hint = [];
        HashSet<int> repaired = [];
        for (int step = 0; step < plan.Length; step++)
        {
            repaired.UnionWith(plan[step]);
            foreach ((int place, int element) in broken.Index())
                hint.Add((design.Repaired[step][place].Index, repaired.Contains(element) ? 1 : 0));
        }

        return hint;
    }

    /// <summary>What one step costs to run while some elements are broken.</summary>
    private (double FlowCost, double Penalty) Operate(IEnumerable<int> broken)
    {
        var flows = new DesignModel(Network, Network.Working(broken));
        LinearProblem model = flows.Model.Build();
        IReadOnlyList<double> values = solver.SolveChecked(model, new LinearRequest(), work.Cancellation).Values
            ?? throw new InvalidOperationException("The solver found no flow, though leaving all demand unmet is one. Try another solver.");
        double flowCost = flows.FlowCost.ValueIn(values);
        return (flowCost, Math.Max(0, model.ObjectiveAt(values) - flowCost));
    }
}
