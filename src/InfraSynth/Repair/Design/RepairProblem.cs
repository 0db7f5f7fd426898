using System.Runtime.CompilerServices;
using InfraSynth.Optimization;

namespace InfraSynth.Repair;

/// <summary>
/// Which repairs to make in each step, within each step's resources, so that repairs, flows and lost service cost the least in all.
/// Immutable and safe to share between threads.
/// </summary>
public sealed class RepairProblem
{
    private const int MostSteps = 1000;
    private const long MostSize = 2_000_000;

    /// <summary>A plan whose cost is within this share of the bound is proved optimal.</summary>
    private const double ProvedGap = 1e-6;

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
        Require.That(resources >= least,
            $"A step has {resources} resources, and the smallest repair takes {least}, so nothing can be repaired. Give it more.");

        long size = (long)steps * network.Elements.Length;
        Require.That(size <= MostSize, $"The problem has over {MostSize:N0} nodes and arcs in all its steps. Plan fewer steps.");
    }

    /// <summary>The networks.</summary>
    public RepairNetwork Network { get; }

    /// <summary>What can be spent on repairs in one step.</summary>
    public double Resources { get; }

    /// <summary>How many steps are planned.</summary>
    public int Steps { get; }

    internal IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>
    /// This problem as the program Dec2py reads it, for comparing with its results. A node with a damaged supporter needs one of the
    /// damaged ones, even if another is sound, and an arc pays only for the last of its sites.
    /// </summary>
    public RepairProblem AsDec2py()
    {
        HashSet<string> ids = [.. damaged.Select(element => Network.Elements[element].Id)];
        IEnumerable<RepairElement> nodes = Network.Nodes.Select(node => node with { Supporters = [.. node.Supporters.Select(Needed)] });
        IEnumerable<RepairElement> arcs = Network.Arcs.Select(arc => arc with { Sites = [.. arc.Sites.TakeLast(1)] });
        var network = new RepairNetwork(nodes.Concat(arcs), Network.SiteCosts);
        return new RepairProblem(network, ids, Resources, Steps) { Notes = Notes };

        IReadOnlyList<string> Needed(IReadOnlyList<string> supporters) =>
            supporters.Any(ids.Contains) ? [.. supporters.Where(ids.Contains)] : supporters;
    }

    /// <summary>Plans all the steps together, and proves a bound. It starts from the step-by-step plan, and is never worse than that.</summary>
    /// <param name="solver">A back end for mixed-integer problems.</param>
    /// <param name="options">The time limit and the progress, or null for the defaults.</param>
    /// <param name="cancellation">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidInputException">The time limit is negative.</exception>
    [OverloadResolutionPriority(1)] // A bare null fits both overloads, and means the same in each.
    public SolveResult<RepairSequence> Solve(ILinearSolver solver, RepairOptions? options, CancellationToken cancellation = default)
    {
        var search = RepairSearch.Start(this, solver, options, cancellation);
        int[][]? start = Steps > 1 ? search.FirstHalf().StepByStep(damaged).Repairs : null;

        search.Report("Planning all the steps together", start is null ? 0 : 0.5);
        (int[][] repairs, LinearOutcome outcome) = search.Plan(damaged, Steps, start);
        RepairSequence best = search.Costed(damaged, repairs);
        if (start is not null && search.Costed(damaged, start) is var quick && quick.Cost < best.Cost)
            best = quick;
        search.Report("Planning all the steps together", 1);

        double bound = Math.Clamp(outcome.Bound, 0, best.Cost);
        bool isProved = outcome.Termination == Termination.Converged && best.Cost - bound <= ProvedGap * best.Cost;
        SolveStatus status = isProved ? SolveStatus.Optimal : SolveStatus.Feasible;
        string message = isProved ? "No plan costs less." : $"No plan costs under {Prose.Number(Math.Round(bound, 6))}.";
        return new(status, outcome.Termination, best, message, search.Elapsed) { Objective = best.Cost, Bound = bound };
    }

    /// <summary>Plans all the steps together, with a time limit as the only option.</summary>
    /// <param name="solver">A back end for mixed-integer problems.</param>
    /// <param name="timeLimit">How long it may search, or null for no limit. Costing the plan takes a moment more.</param>
    /// <param name="cancellation">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    public SolveResult<RepairSequence> Solve(ILinearSolver solver, TimeSpan? timeLimit = null, CancellationToken cancellation = default) =>
        Solve(solver, Within(timeLimit), cancellation);

    /// <summary>Takes the best repairs of each step in turn, with no regard for later ones. It is quick, but misses repairs that help only together.</summary>
    /// <inheritdoc cref="Solve(ILinearSolver, RepairOptions, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public SolveResult<RepairSequence> SolveStepByStep(ILinearSolver solver, RepairOptions? options, CancellationToken cancellation = default)
    {
        const string Message = "Each step is planned by itself, so there is no bound.";
        var search = RepairSearch.Start(this, solver, options, cancellation);
        (int[][] repairs, Termination termination) = search.StepByStep(damaged);
        RepairSequence plan = search.Costed(damaged, repairs);
        search.Report(RepairSearch.StepStage, 1);
        return new(SolveStatus.Feasible, termination, plan, Message, search.Elapsed) { Objective = plan.Cost };
    }

    /// <summary>Plans each step in turn, with a time limit as the only option.</summary>
    /// <inheritdoc cref="Solve(ILinearSolver, TimeSpan?, CancellationToken)"/>
    public SolveResult<RepairSequence> SolveStepByStep(ILinearSolver solver, TimeSpan? timeLimit = null, CancellationToken cancellation = default) =>
        SolveStepByStep(solver, Within(timeLimit), cancellation);

    /// <summary>A bare time limit that is already past leaves no time.</summary>
    private static RepairOptions Within(TimeSpan? timeLimit) => new() { TimeLimit = timeLimit < TimeSpan.Zero ? TimeSpan.Zero : timeLimit };
}
