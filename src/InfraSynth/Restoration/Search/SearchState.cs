using System.Collections.Frozen;
using InfraSynth.Optimization;
using InfraSynth.Restoration.Model;

namespace InfraSynth.Restoration.Search;

/// <summary>How hard a stage tries. It is counted in nodes of the solver's tree, so that a busy machine does the same work.</summary>
internal readonly record struct Work(int? Nodes, double Gap, SolverFocus Focus = SolverFocus.Solutions)
{
    /// <summary>Whether to begin afresh. A poor plan to begin from can hold a solver near it.</summary>
    public bool IgnoresBest { get; init; }

    /// <summary>Whether every head and flow goes to the solver. That is slower, but its guesses at valves and tanks go differently, and often better.</summary>
    public bool KeepsPipes { get; init; }

    /// <summary>A bound at which the solver may stop.</summary>
    public double? EnoughBound { get; init; }
}

/// <summary>What a search has found and proved so far, and the one way in which its stages call the solver.</summary>
internal sealed class SearchState(RestorationModel model, ILinearSolver solver, RestorationOptions options, TimeSpan budget, CancellationToken cancellation)
{
    public const double Exact = 1e-6;

    // A solver that cannot count nodes gets a second, and this long for each node.
    private const double SecondsPerNode = 0.02;
    private readonly Deadline deadline = new(budget);
    private readonly HashSet<CaseKey> formers = Restrictions.AtGridFormers(model.Case);
    private readonly HashSet<CaseKey>? merged = options.MergedZones is { } zones ? Restrictions.AtZoneBorders(model.Case, zones) : null;

    public RestorationModel Model => model;

    public RestorationOptions Options => options;

    /// <summary>The variables to eliminate before a solve. A small water network gains nothing from it.</summary>
    public IReadOnlySet<int> Removable { get; } = model.HasSmallMains ? [] : model.PipeVariables.ToHashSet();

    /// <summary>The solutions found, each better than the one before.</summary>
    public List<double[]> Found { get; } = [];

    public double[]? Best => Found.LastOrDefault();

    public double Objective { get; private set; } = double.PositiveInfinity;

    /// <summary>The junctions that were found to lack water even with unlimited power.</summary>
    public IReadOnlySet<CaseKey> WeakJunctions { get; set; } = new HashSet<CaseKey>();

    public List<SearchStage> Stages { get; } = [];

    /// <summary>Holds for the whole model. No cost is negative, and it is infinite once the case is proved infeasible.</summary>
    public double Bound { get; private set; }

    /// <summary>Holds for the merged model, if the options ask for one.</summary>
    public double MergedBound { get; private set; }

    /// <summary>Whether the time limit cut a stage short. Until then, nothing depends on the clock.</summary>
    public bool RanOutOfTime { get; private set; }

    /// <summary>Whether the plan is proved to be within a gap of the best, or the case to have none.</summary>
    public bool IsWithin(double gap)
    {
        double bound = Math.Max(Bound, MergedBound);
        return double.IsPositiveInfinity(bound) || (Best is not null && Objective - bound <= gap * Objective + Exact * Math.Max(1, Objective));
    }

    public bool CanStopAt(double gap) => RanOutOfTime || IsWithin(gap);

    /// <summary>Whether the options let a plan use a switch.</summary>
    public bool Allows(SwitchVariables each) => each.Element.Switch == SwitchSite.Installed || merged?.Contains(each.Element.Key) != false;

    /// <summary>Whether a switch is the breaker of a grid former's bus, and may be used.</summary>
    public bool IsAtFormer(SwitchVariables each) => each.Element is FeederBus && formers.Contains(each.Element.Key) && Allows(each);

    /// <summary>The values that rule out the candidates that are not chosen, and those that the options forbid.</summary>
    public IEnumerable<(int, double)> Only(Func<SwitchVariables, bool> isChosen) => model.Switches.AllBut(each => Allows(each) && isChosen(each));

    /// <summary>Solves a restriction of the model, and keeps its solution if that is the best so far.</summary>
    public LinearOutcome Try(string name, LinearProblem restriction, Work work)
    {
        LinearOutcome outcome = SolveEachScenario(name, restriction, work);
        Offer(outcome.Values);
        Record(name, outcome.Bound, isRestricted: true);
        return outcome;
    }

    /// <summary>Solves a problem whose solution only guides later stages.</summary>
    public LinearOutcome Explore(string name, LinearProblem problem, Work work)
    {
        LinearOutcome outcome = SolveEachScenario(name, problem, work);
        Record(name, outcome.Bound, isRestricted: true);
        return outcome;
    }

    public LinearOutcome Solve(string name, LinearProblem problem, Work work) => Solve(name, problem, work, work.IgnoresBest ? null : Best);

    /// <summary>Solves from a solution other than the best plan, or afresh.</summary>
    public LinearOutcome Solve(string name, LinearProblem problem, Work work, IReadOnlyList<double>? hint)
    {
        cancellation.ThrowIfCancellationRequested();
        options.Progress?.Report(new ProgressReport($"Planning: {name}", budget > TimeSpan.Zero ? Math.Min(1, deadline.Elapsed / budget) : 1));
        TimeSpan left = RanOutOfTime ? TimeSpan.Zero : deadline.Remaining!.Value;
        double allowedS = solver.KeepsNodeLimit || work.Nodes is null ? double.PositiveInfinity : 1 + SecondsPerNode * work.Nodes.Value;
        bool isTimed = allowedS < left.TotalSeconds;
        var request = new LinearRequest
        {
            TimeLimit = isTimed ? TimeSpan.FromSeconds(allowedS) : left,
            NodeLimit = work.Nodes,
            RelativeGap = work.Gap,
            Focus = work.Focus,
            EnoughBound = work.EnoughBound,
        };
        IReadOnlySet<int> removable = work.KeepsPipes ? FrozenSet<int>.Empty : Removable;
        LinearOutcome outcome = Subproblem.Solve(solver, problem, removable, problem.HasIntegers ? hint : null, request, cancellation);
        RanOutOfTime |= outcome.Termination == Termination.TimeLimit && !isTimed;
        return outcome;
    }

    /// <summary>Keeps a solution if it meets the whole model and is the best so far.</summary>
    public bool Offer(IReadOnlyList<double>? solution)
    {
        if (solution is null)
            return false;
        double[] values = model.Settled(solution);
        double objective = model.Problem.ObjectiveAt(values);
        if (objective > model.Problem.ObjectiveAt(solution) + Exact)
            model.Tighten(values);
        if (objective > Objective - Exact || model.Problem.FirstBrokenBy(values) is not null)
            return false;
        Found.Add(values);
        Objective = objective;
        return true;
    }

    /// <summary>Takes a bound that holds for the whole model.</summary>
    public void Raise(string name, double bound)
    {
        Bound = Math.Min(Objective, Math.Max(Bound, bound));
        Record(name, bound, isRestricted: false);
    }

    /// <summary>Takes a bound that holds for the merged model only.</summary>
    public void RaiseMerged(string name, double bound)
    {
        MergedBound = Math.Max(MergedBound, bound);
        Record(name, bound, isRestricted: true);
    }

    private LinearOutcome SolveEachScenario(string name, LinearProblem problem, Work work) => ByScenario(problem, (_, part) => Solve(name, part, work));

    /// <summary>Several small trees are searched far sooner than their product. A switch that one scenario installs is free to the next.</summary>
    public LinearOutcome ByScenario(LinearProblem problem, Func<ScenarioEquations, LinearProblem, LinearOutcome> solve)
    {
        if (model.Scenarios.Count == 1)
            return solve(model.Scenarios[0], problem);
        double[] joined = new double[problem.Variables.Count];
        int[] installed = [.. model.Switches.All.Select(each => each.Installed.Index)];
        Termination termination = Termination.Converged;
        foreach (ScenarioEquations scenario in model.Scenarios)
        {
            IEnumerable<(int, double)> paidFor = installed.Where(variable => joined[variable] == 1).Select(variable => (variable, 1.0));
            LinearOutcome outcome = solve(scenario, model.PartOf(problem, scenario).Fixing(paidFor));
            if (outcome.Values is not { } values)
                return outcome;
            foreach (int variable in scenario.Variables)
                joined[variable] = values[variable];
            foreach (int variable in installed)
                joined[variable] = Math.Max(joined[variable], values[variable]);
            if (outcome.Termination != Termination.Converged)
                termination = outcome.Termination;
        }

        return new LinearOutcome(termination, joined, double.NegativeInfinity);
    }

    public void Record(string name, double bound, bool isRestricted) =>
        Stages.Add(new SearchStage(name, deadline.Elapsed, Best is null ? null : Objective, double.IsFinite(bound) ? bound : null, isRestricted));
}
