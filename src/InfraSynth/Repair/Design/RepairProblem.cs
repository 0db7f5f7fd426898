using System.Diagnostics;
using InfraSynth.Optimization;
using InfraSynth.Optimization.Linear;

namespace InfraSynth.Repair;

/// <summary>
/// Which repairs to make in each step, within each step's resources, so that repairs, flows and lost service cost the least in all.
/// Immutable and safe to share between threads.
/// </summary>
public sealed class RepairProblem
{
    private const int MostSteps = 1000;
    private const long MostSize = 2_000_000;

    private readonly int[] damaged;

    /// <summary>Creates a problem.</summary>
    /// <param name="network">The networks.</param>
    /// <param name="damage">The ids of the damaged nodes and arcs.</param>
    /// <param name="resources">What can be spent on repairs in one step. By default a repair takes 1.</param>
    /// <param name="steps">How many steps to plan.</param>
    /// <exception cref="InvalidInputException">An id is unknown, the resources allow no repair, or the problem is too large.</exception>
    public RepairProblem(RepairNetwork network, IEnumerable<string> damage, double resources, int steps = 1)
    {
        Network = network ?? throw new ArgumentNullException(nameof(network));
        damaged = [.. damage.Select(network.NumberOf).Distinct().Order()];
        Resources = Require.NonNegative(resources, "The resources of a step");
        Steps = Require.Between(steps, 1, MostSteps, "The number of steps");
        double least = damaged.Select(element => network.Elements[element].Resources).DefaultIfEmpty(0).Min();
        Require.That(resources >= least, $"A step has {resources} resources, and the smallest repair takes {least}, so nothing can be repaired. Give it more.");
        Require.That((long)steps * network.Elements.Length <= MostSize, $"The problem has over {MostSize:N0} nodes and arcs in all its steps. Plan fewer steps.");
    }

    /// <summary>The networks.</summary>
    public RepairNetwork Network { get; }

    /// <summary>What can be spent on repairs in one step.</summary>
    public double Resources { get; }

    /// <summary>How many steps are planned.</summary>
    public int Steps { get; }

    /// <summary>
    /// This problem as the program Dec2py reads it, for comparing with its results. A node with a damaged supporter needs one of the
    /// damaged ones, even if another is sound, and an arc pays only for the last of its sites.
    /// </summary>
    public RepairProblem AsDec2py()
    {
        HashSet<string> ids = [.. damaged.Select(element => Network.Elements[element].Id)];
        IReadOnlyList<string> Needed(IReadOnlyList<string> supporters) => supporters.Any(ids.Contains) ? [.. supporters.Where(ids.Contains)] : supporters;
        IEnumerable<RepairElement> nodes = Network.Nodes.Select(node => node with { Supporters = [.. node.Supporters.Select(Needed)] });
        IEnumerable<RepairElement> arcs = Network.Arcs.Select(arc => arc with { Sites = [.. arc.Sites.TakeLast(1)] });
        return new RepairProblem(new RepairNetwork(nodes.Concat(arcs), Network.SiteCosts), ids, Resources, Steps);
    }

    /// <summary>Plans all the steps together, and proves a bound. It starts from the plan of <see cref="SolveStepByStep"/>, and is never worse than that.</summary>
    /// <param name="solver">A back end for mixed-integer problems.</param>
    /// <param name="timeLimit">How long it may search, or null for no limit. Costing the plan takes a moment more.</param>
    /// <param name="cancellation">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    public SolveResult<RepairSequence> Solve(ILinearSolver solver, TimeSpan? timeLimit = null, CancellationToken cancellation = default)
    {
        var work = new Work(solver ?? throw new ArgumentNullException(nameof(solver)), timeLimit, cancellation);
        int[][]? start = Steps > 1 ? StepByStep(work with { TimeLimit = timeLimit / 2 }).Repairs : null;
        (int[][] repairs, LinearOutcome outcome) = Plan(damaged, Steps, start, work);
        RepairSequence best = new[] { repairs, start }.OfType<int[][]>().Select(plan => Costed(plan, work)).MinBy(plan => plan.Cost)!;

        double bound = Math.Clamp(outcome.Bound, 0, best.Cost);
        bool isProved = outcome.Termination == Termination.Converged && best.Cost - bound <= 1e-6 * best.Cost;
        string message = isProved ? "No plan costs less." : FormattableString.Invariant($"No plan costs under {bound:N0}.");
        return new(isProved ? SolveStatus.Optimal : SolveStatus.Feasible, outcome.Termination, best, message, work.Elapsed) { Objective = best.Cost, Bound = bound };
    }

    /// <summary>Takes the best repairs of each step in turn, with no regard for later ones. It is quick, but misses repairs that help only together.</summary>
    /// <inheritdoc cref="Solve" path="/param"/>
    public SolveResult<RepairSequence> SolveStepByStep(ILinearSolver solver, TimeSpan? timeLimit = null, CancellationToken cancellation = default)
    {
        var work = new Work(solver ?? throw new ArgumentNullException(nameof(solver)), timeLimit, cancellation);
        (int[][] repairs, Termination termination) = StepByStep(work);
        RepairSequence plan = Costed(repairs, work);
        return new(SolveStatus.Feasible, termination, plan, "Each step is planned by itself, so there is no bound.", work.Elapsed) { Objective = plan.Cost };
    }

    private (int[][] Repairs, Termination Termination) StepByStep(Work work)
    {
        int[][] repairs = [.. Enumerable.Repeat<int[]>([], Steps)];
        int[] left = damaged;
        Termination termination = Termination.Converged;

        // Once a step finds nothing worth repairing, so will all the rest.
        for (int step = 0; step < Steps && left.Length > 0 && (step == 0 || repairs[step - 1].Length > 0); step++)
        {
            (int[][] chosen, LinearOutcome outcome) = Plan(left, 1, null, work);
            termination = outcome.Termination == Termination.Converged ? termination : outcome.Termination;
            repairs[step] = chosen[0];
            left = [.. left.Except(chosen[0])];
        }

        return (repairs, termination);
    }

    private (int[][] Repairs, LinearOutcome Outcome) Plan(int[] broken, int steps, int[][]? start, Work work)
    {
        int[][] nothing = [.. Enumerable.Repeat<int[]>([], steps)];
        if (work.Left <= TimeSpan.Zero)
            return (nothing, new LinearOutcome(Termination.TimeLimit, null, 0));

        var design = new DesignModel(Network, broken, Resources, steps);
        (int, double)[] hint = start is null ? [] : [.. design.Repaired.SelectMany((byThen, step) =>
            byThen.Select((isRepaired, place) => (isRepaired.Index, start.Take(step + 1).Any(done => done.Contains(broken[place])) ? 1.0 : 0)))];
        LinearOutcome outcome = work.Solver.SolveChecked(design.Model.Build(), new LinearRequest { TimeLimit = work.Left, Hint = hint }, work.Cancellation);
        if (outcome.Values is not { } values)
            return (nothing, outcome);

        bool IsRepaired(int step, int place) => step >= 0 && design.Repaired[step][place].IsSetIn(values);
        return ([.. Enumerable.Range(0, steps).Select(step => broken.Where((_, place) => IsRepaired(step, place) && !IsRepaired(step - 1, place)).ToArray())], outcome);
    }

    /// <summary>Costs a plan afresh with whole repairs, since a solver's tolerance times a capacity can leak flow worth more than a repair.</summary>
    private RepairSequence Costed(int[][] repairs, Work work)
    {
        HashSet<int> left = [.. damaged];
        List<RepairStep> steps = [];
        foreach (int[] done in repairs)
        {
            left.ExceptWith(done);
            RepairElement[] elements = Array.ConvertAll(done, element => Network.Elements[element]);
            double siteCost = elements.OfType<RepairArc>().SelectMany(arc => arc.Sites).Distinct().Sum(site => Network.SiteCosts[site]);
            (double flowCost, double penalty) = done.Length == 0 && steps.Count > 0 ? (steps[^1].FlowCost, steps[^1].Penalty) : Operate(left, work);
            steps.Add(new RepairStep(Array.ConvertAll(elements, element => element.Id), elements.Sum(element => element.RepairCost), siteCost, flowCost, penalty));
        }

        return new RepairSequence(steps);
    }

    private (double FlowCost, double Penalty) Operate(IEnumerable<int> broken, Work work)
    {
        var flows = new DesignModel(Network, Network.Working(broken));
        LinearProblem problem = flows.Model.Build();
        IReadOnlyList<double> values = work.Solver.SolveChecked(problem, new LinearRequest(), work.Cancellation).Values
            ?? throw new InvalidOperationException("The solver found no flow, though leaving all demand unmet is one. Try another solver.");
        double flowCost = flows.FlowCost.ValueIn(values);
        return (flowCost, Math.Max(0, problem.ObjectiveAt(values) - flowCost));
    }

    private sealed record Work(ILinearSolver Solver, TimeSpan? TimeLimit, CancellationToken Cancellation)
    {
        private readonly long started = Stopwatch.GetTimestamp();

        public TimeSpan Elapsed => Stopwatch.GetElapsedTime(started);

        public TimeSpan? Left => TimeLimit - Elapsed;
    }
}
