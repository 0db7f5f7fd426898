using InfraSynth.Optimization;
using InfraSynth.Restoration.Model;

namespace InfraSynth.Restoration.Search;

/// <summary>Bounds the objective from below, by relaxations that keep more and more of the model.</summary>
internal sealed class Bounds(SearchState search)
{
    public const string WholeModel = "whole model";
    private const int FinishingFactor = 40;
    private const double NearShare = 1.15;
    private readonly RestorationModel model = search.Model;

    // The best bound on each scenario's part of the cost.
    private readonly double[] parts = new double[search.Model.Scenarios.Count];

    private double Gap => search.Options.RelativeGap;

    /// <summary>Power and water move freely. Only the grid formers' switches, and the steps that each network misses, are whole.</summary>
    public void MergeNetworks(int nodes)
    {
        LinearProblem merged = model.WithoutHeadsOrLines().KeepingIntegers(model.LeadingIntegers);
        Relax("relaxation with merged networks", merged, new Work(nodes, Gap: 0.005, SolverFocus.Bound), aim: Gap / 5);
    }

    /// <summary>The feeder has its lines, and only the steps that each network misses are whole.</summary>
    public void CountSteps()
    {
        LinearProblem relaxation = model.WithoutHeads().KeepingIntegers(model.LeadingIntegers.Except(model.FormerStates));
        Relax("relaxation with whole steps", relaxation, new Work(Nodes: 50, Gap: 0.002, SolverFocus.Bound), aim: Gap);
    }

    /// <summary>The feeder is exact, and water moves freely within each zone.</summary>
    public void DropHeads(int nodes)
    {
        LinearProblem relaxation = model.WithoutHeads().KeepingIntegers(Enumerable.Range(0, model.Problem.Variables.Count).Except(model.WaterAndValves));
        Relax("relaxation without heads", relaxation, new Work(nodes, Gap: 0.001, SolverFocus.Balanced), aim: Gap);
    }

    /// <summary>Solves the whole model, or the merged one, again whenever its squares were undervalued at the answer.</summary>
    public Termination SolveWhole(int? nodes, double gap)
    {
        while (true)
        {
            LinearProblem problem = model.Problem;
            bool isMerged = search.Options.MergedZones is not null;
            string name = isMerged ? "merged model" : WholeModel;
            SolverFocus focus = search.Options.UseHeuristics && search.Best is not null ? SolverFocus.Balanced : SolverFocus.Default;
            LinearOutcome outcome = search.Solve(name, problem.Fixing(search.Only(_ => true)), new Work(nodes, gap, focus));
            search.Offer(outcome.Values);
            if (isMerged)
                search.RaiseMerged(name, outcome.Bound);
            else
                search.Raise(name, outcome.Bound);
            if (outcome.Termination != Termination.Converged || search.IsWithin(gap) || model.Problem == problem)
                return outcome.Termination;
        }
    }

    /// <summary>Each scenario may choose its own switches, so their trees are searched one after another and not all at once.</summary>
    private void Relax(string name, LinearProblem relaxation, Work work, double aim)
    {
        if (search.CanStopAt(aim))
            return;
        LinearProblem[] problems = [.. model.Scenarios.Select(scenario => model.PartOf(relaxation, scenario))];
        int[] order = [.. Enumerable.Range(0, parts.Length).OrderBy(part => search.Best is { } best ? problems[part].ObjectiveAt(best) - parts[part] : 0)];
        foreach (int part in order.TakeWhile(_ => !search.CanStopAt(aim)))
        {
            // The scenario with the widest gap comes last. If the proof is near, it gets the work to finish it.
            bool isFinishing = part == order[^1] && work.Focus == SolverFocus.Balanced && model.HasSmallMains && search.IsWithin(NearShare * aim);
            int? nodes = isFinishing ? FinishingFactor * work.Nodes : work.Nodes;
            double otherParts = parts.Sum() - parts[part];
            double? enough = search.Best is null || !relaxation.HasIntegers ? null : (1 - aim) * search.Objective - otherParts;
            LinearOutcome outcome = search.Solve(name, problems[part], work with { Nodes = nodes, EnoughBound = enough });
            parts[part] = Math.Max(parts[part], outcome.Bound);
            search.Raise(name, parts.Sum());
        }
    }
}
