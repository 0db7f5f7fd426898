using System.Globalization;
using InfraSynth.Hardening.Steiner;
using InfraSynth.Numerics;
using InfraSynth.Optimization;

namespace InfraSynth.Hardening.Model;

/// <summary>Runs the built-in method on a problem.</summary>
internal static class CutSolve
{
    // With costs of many digits, plans this close are equal. Rounding and the search each take a part.
    private const double RoundedTolerance = 1e-7;

    public static SolveResult<HardeningPlan> Run(HardeningProblem problem, HardeningOptions options, Deadline deadline, CancellationToken cancellation)
    {
        var network = new ContractedNetwork(problem);
        var costs = new WholeCosts(network);
        var search = new SteinerSearch(new SearchContext(MustStop, new RandomStream(options.Seed)))
        {
            RelativeGap = Math.Max(options.RelativeGap, costs.IsExact ? 0 : RoundedTolerance / 2),
            OnProgress = options.Progress is null ? null : Report,
        };
        double bound = search.Run(new Branch(SteinerForm.Of(network, costs), 0));
        HardeningPlan plan = PlanOf(problem, network, search.Best!.Value.Trail);
        bool stopped = !search.Settles(bound);
        double tolerance = costs.IsExact && bound < search.Cutoff ? 0 : RoundedTolerance;
        return Results.Of(plan, plan.Cost, costs.FromWhole(bound), tolerance, stopped ? Termination.TimeLimit : Termination.Converged, deadline);

        bool MustStop()
        {
            cancellation.ThrowIfCancellationRequested();
            return deadline.HasPassed;
        }

        void Report(double best, double least) => options.Progress!.Report(new ProgressReport(
            string.Create(CultureInfo.InvariantCulture, $"Cost {costs.FromWhole(best):G7}, bound {costs.FromWhole(least):G7}"),
            options.TimeLimit is { Ticks: > 0 } limit ? Math.Min(1, deadline.Elapsed / limit) : least / Math.Max(1, best)));
    }

    private static HardeningPlan PlanOf(HardeningProblem problem, ContractedNetwork network, Trail? trail)
    {
        var plan = new HardeningPlan(problem, network.Pruned(Trail.Edges(trail).Select(edge => network.Edges[edge])).Select(edge => edge.Pipe));
        return plan.IsComplete ? plan : throw new InvalidOperationException("The plan failed its check: a customer or a group has no water. This is a fault in InfraSynth.");
    }
}
