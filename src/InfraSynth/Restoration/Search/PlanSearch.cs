using InfraSynth.Optimization;
using InfraSynth.Restoration.Model;

namespace InfraSynth.Restoration.Search;

/// <summary>Finds a plan by restricted solves and neighbourhood search, and bounds it by relaxations and the whole model.</summary>
internal sealed class PlanSearch
{
    private const int FewIntegers = 400, MostIdleDraws = 24, DefaultZones = 16;
    private const double Exact = 1e-6, WaterGap = 0.05;
    private readonly RestorationModel model;
    private readonly ILinearSolver solver;
    private readonly RestorationOptions options;
    private readonly Deadline deadline;
    private readonly CancellationToken cancellation;
    private readonly TimeSpan budget;
    private readonly HashSet<CaseKey>? allowed;
    private Neighbourhoods? neighbourhoods;
    private (int, double)[] heldWater = [];

    public PlanSearch(RestorationModel model, ILinearSolver solver, RestorationOptions options, TimeSpan budget, CancellationToken cancellation)
    {
        (this.model, this.solver, this.options, this.budget, this.cancellation) = (model, solver, options, budget, cancellation);
        deadline = new Deadline(budget);
        allowed = options.MergedZones is { } zones ? Restrictions.AtZoneBorders(model.Case, zones) : null;
    }

    /// <summary>The solutions found, each better than the one before.</summary>
    public List<double[]> Found { get; } = [];

    public List<SearchStage> Stages { get; } = [];

    /// <summary>Holds for the whole model. No cost is negative, and it is infinite once the case is proved infeasible.</summary>
    public double Bound { get; private set; }

    /// <summary>Holds for the merged model, if the options ask for one.</summary>
    public double MergedBound { get; private set; }

    public bool RanOutOfTime => deadline.Remaining < budget / 4;

    public bool IsDone => IsWithin(options.RelativeGap);

    private double Objective { get; set; } = double.PositiveInfinity;

    private HashSet<CaseKey> Borders => allowed ?? Restrictions.AtZoneBorders(model.Case, DefaultZones);

    private TimeSpan Slice => TimeSpan.FromSeconds(Math.Clamp(budget.TotalSeconds / 40, 1, 10));

    public void Run()
    {
        if (!options.UseHeuristics)
        {
            Prove(1, options.RelativeGap);
            return;
        }

        if (model.Problem.Variables.Count(variable => variable.IsInteger && variable.Lower < variable.Upper) <= FewIntegers)
            Prove(Math.Min(0.5, Slice / budget), gap: 0);
        if (IsDone)
            return;
        IReadOnlyList<double>? relaxed = SolveStage("linear relaxation", model.WithoutHeads().Relaxed(), isRestricted: false, share: 0.25, gap: 0, givesPlan: false).Values;
        if (model.HasLargeMains)
            StartWithWater();
        else
            StartAtGridFormers(relaxed);
        if (Found.Count == 0 && !IsDone)
            Prove(0.6, gap: 1);
        Improve(0.65);
        if (model.HasLargeMains && !IsDone && Found.Count > 0)
            SolveStage("relaxation without heads", model.WithoutHeads(), isRestricted: false, share: 0.5, options.RelativeGap, givesPlan: false);
        if (model.HasLargeMains)
            Improve(1);
        if (!IsDone)
            Prove(1, options.RelativeGap);
    }

    private bool IsWithin(double gap) => Math.Max(Bound, MergedBound) is var bound
        && (double.IsPositiveInfinity(bound) || (Found.Count > 0 && Objective - bound <= gap * Objective + Exact * Math.Max(1, Objective)));

    private void StartAtGridFormers(IReadOnlyList<double>? relaxed)
    {
        // With each junction's pressure left to it, a solver is slow to find any plan that supplies water.
        HashSet<CaseKey> formers = Restrictions.AtGridFormers(model.Case);
        LinearProblem few = model.Problem.Fixing(model.Switches.AllBut(each => IsAllowed(each) && formers.Contains(each.Element.Key)));
        if (!IsDone && SolveStage("switches at the grid formers, with all water", few.Fixing(model.FullWater), isRestricted: true, share: 0.4, options.RelativeGap / 20, givesPlan: true).Values is null)
            SolveStage("switches at the grid formers, with junctions supplied together", model.WithWaterInStep(few), isRestricted: true, share: 0.4, options.RelativeGap / 20, givesPlan: true);
        if (Found.Count == 0)
            Restricted("switches at the grid formers", formers, 0.4);

        // The whole model comes early if its proof is near, or if it has no other candidates.
        if (!IsDone && (IsWithin(2 * options.RelativeGap) || !model.Switches.AllBut(each => !IsAllowed(each) || formers.Contains(each.Element.Key)).Any()))
            Prove(0.3, options.RelativeGap);
        RestrictedAsIn(relaxed);
        Restricted("merged zones", Borders, 0.15);
    }

    /// <summary>A large water network is planned first, and held so while the feeder is planned.</summary>
    private void StartWithWater()
    {
        if (IsDone || PlanWater() is not { } water)
            return;
        LinearProblem states = model.Problem.Fixing(model.WaterAsIn(water).Where(value => model.Problem.Variables[value.Variable].IsInteger));
        IReadOnlyList<double>? relaxed = SolveStage("linear relaxation with those valves", states.Relaxed(), isRestricted: true, share: 0.2, gap: 0, givesPlan: false).Values;
        heldWater = [.. model.WaterAsIn(relaxed ?? water)];
        RestrictedAsIn(relaxed);
        if (Found.Count == 0 || allowed is not null)
            Restricted("merged zones", Borders, 0.15);
        if (Found.Count == 0)
            Restricted("the feeder alone", [.. model.Switches.Movable.Select(each => each.Element.Key)], 0.3);
    }

    private void RestrictedAsIn(IReadOnlyList<double>? relaxed)
    {
        if (relaxed is not null)
            Restricted("switches that the relaxation uses", [.. model.Switches.Movable.Where(each => each.Installed.ValueIn(relaxed) > 0.2).Select(each => each.Element.Key)], 0.2);
    }

    /// <summary>Solves the whole model, or the merged one, again whenever its squares were undervalued at the answer.</summary>
    private void Prove(double share, double gap)
    {
        var stage = new Deadline(deadline.Remaining * share);
        while (!stage.HasPassed)
        {
            LinearProblem problem = model.Problem;
            LinearOutcome outcome = SolveStage(allowed is null ? "whole model" : "merged model", problem.Fixing(model.Switches.AllBut(IsAllowed)), allowed is not null, stage.Remaining!.Value / deadline.Remaining!.Value, gap, givesPlan: true);
            if (allowed is not null)
                MergedBound = Math.Max(MergedBound, outcome.Bound);
            if (outcome.Termination != Termination.Converged || IsWithin(gap) || model.Problem == problem)
                return;
        }
    }

    private void Restricted(string name, HashSet<CaseKey> candidates, double share)
    {
        if (IsDone)
            return;
        if (Found.Count > 0)
            candidates.UnionWith([.. model.Switches.Movable.Where(each => model.Switches.IsUsedIn(each, Found[^1])).Select(each => each.Element.Key)]);
        LinearProblem problem = model.Problem.Fixing(model.Switches.AllBut(each => (IsAllowed(each) && candidates.Contains(each.Element.Key)) || (each.IsValve && heldWater.Length > 0)).Concat(heldWater));
        SolveStage(name, problem, isRestricted: true, Math.Min(share, 10 * Slice / budget), options.RelativeGap / 20, givesPlan: true);
    }

    /// <summary>A solution of the water network with few valves, and with full supply if there is one.</summary>
    private IReadOnlyList<double>? PlanWater()
    {
        (LinearProblem problem, HashSet<CaseKey> borders) = (model.WithoutLines(), Borders);
        (int, double)[] full = [.. model.FullWater];
        IEnumerable<(int, double)> none = model.Switches.AllBut(each => !each.IsValve), few = model.Switches.AllBut(each => !each.IsValve || borders.Contains(each.Element.Key));
        IEnumerable<(int, double)> pumping = model.Switches.Movable.Where(each => each.Element is MainsPump { MinFlowM3S: 0, StartsConducting: true }).SelectMany(model.Switches.Untouched);
        List<IEnumerable<(int, double)>> tries = [none.Concat(full).Concat(pumping), none.Concat(full), few.Concat(full), .. model.Case.Settings.ForceWater ? [] : new[] { few.Concat(pumping), few }];
        return tries.Select(held => SolveStage("the water network alone", problem.Fixing(held), isRestricted: true, share: 0.15, WaterGap, givesPlan: false).Values).FirstOrDefault(values => values is not null);
    }

    private bool IsAllowed(SwitchVariables each) => each.Element.Switch == SwitchSite.Installed || allowed?.Contains(each.Element.Key) != false;

    private LinearOutcome SolveStage(string name, LinearProblem problem, bool isRestricted, double share, double gap, bool givesPlan)
    {
        Report(name);
        LinearOutcome outcome = Solve(problem, deadline.Remaining * (share < 1 ? share : 1), gap);
        if (givesPlan)
            Offer(outcome.Values);
        if (!isRestricted)
            Bound = Math.Min(Objective, Math.Max(Bound, outcome.Bound));
        Record(name, double.IsFinite(outcome.Bound) ? outcome.Bound : null, isRestricted);
        return outcome;
    }

    private LinearOutcome Solve(LinearProblem problem, TimeSpan? limit, double gap) =>
        Subproblem.Solve(solver, problem, problem.HasIntegers ? Found.LastOrDefault() : null, new LinearRequest { TimeLimit = limit, RelativeGap = gap }, cancellation);

    private void Improve(double share)
    {
        if (IsDone || Found.Count == 0)
            return;
        neighbourhoods ??= new Neighbourhoods(model, model.Switches.Movable.Where(IsAllowed), options.Seed);
        var stage = new Deadline(deadline.Remaining * share);
        for (int idle = 0; idle < MostIdleDraws && !stage.HasPassed && !IsDone; idle++)
        {
            Report("neighbourhood search");
            var clock = new Deadline(Slice < stage.Remaining ? Slice : stage.Remaining);
            LinearOutcome outcome = Solve(model.Problem.Fixing(neighbourhoods.Next(Found[^1])), clock.Remaining, gap: 1e-3);
            neighbourhoods.Adapt(solvedInTime: outcome.Termination == Termination.Converged && clock.Elapsed < Slice / 2);
            if (Offer(outcome.Values))
                idle = -1;
        }

        Record("neighbourhood search", null, isRestricted: true);
    }

    /// <summary>Keeps a solution if it meets the whole model and is the best so far.</summary>
    private bool Offer(IReadOnlyList<double>? solution)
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

    private void Record(string name, double? bound, bool isRestricted) => Stages.Add(new SearchStage(name, deadline.Elapsed, Found.Count > 0 ? Objective : null, bound, isRestricted));

    private void Report(string stage)
    {
        cancellation.ThrowIfCancellationRequested();
        options.Progress?.Report(new ProgressReport($"Planning: {stage}", budget > TimeSpan.Zero ? Math.Min(1, deadline.Elapsed / budget) : 1));
    }
}
