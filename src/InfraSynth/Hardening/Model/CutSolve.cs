using System.Globalization;
using InfraSynth.Hardening.Steiner;
using InfraSynth.Numerics;
using InfraSynth.Optimization;

namespace InfraSynth.Hardening.Model;

/// <summary>Runs the built-in method on a problem.</summary>
internal static class CutSolve
{
    // Costs that were rounded to whole numbers lose less than this share.
    private const double Rounding = 1e-8;

    public static SolveResult<HardeningPlan> Run(HardeningProblem problem, HardeningOptions options, Deadline deadline, CancellationToken cancellation)
    {
        var network = new ContractedNetwork(problem);
        var costs = new WholeCosts(network);
        var search = new SteinerSearch(new SearchContext(MustStop, new RandomStream(options.Seed)))
        {
            RelativeGap = options.RelativeGap,
            OnProgress = options.Progress is null ? null : Report,
        };
        double bound = search.Run(new Branch(SteinerForm.Of(network, costs), 0));
        HardeningPlan plan = PlanOf(problem, network, search.Best!.Value.Trail);
        bool stopped = !search.Settles(bound);
        return Results.Of(plan, plan.Cost, costs.FromWhole(bound), bound >= search.Cutoff ? Rounding : 0, stopped ? Termination.TimeLimit : Termination.Converged, deadline);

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
