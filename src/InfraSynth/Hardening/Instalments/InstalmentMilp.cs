using InfraSynth.Hardening.Model;
using InfraSynth.Optimization;
using InfraSynth.Optimization.Linear;

namespace InfraSynth.Hardening.Instalments;

/// <summary>The instalments with the highest EFF, as an integer programme with a copy of the plan for each instalment but the last.</summary>
internal sealed class InstalmentMilp
{
    private readonly LinearModel model = new();
    private readonly InstalmentPlan start;
    private readonly ContractedNetwork network;
    private readonly List<Step> steps;
    private readonly List<Unknown[]> laid = [];
    private readonly List<(int, double)> hint = [];
    private readonly double[] totals;

    public InstalmentMilp(InstalmentPlan start)
    {
        (this.start, totals) = (start, Budget.Cumulative(start.Instalments.Select(instalment => instalment.Budget)));
        HardeningProblem problem = start.Plan.Problem;
        network = new ContractedNetwork(problem, among: start.Plan.Chosen);
        steps = network.Steps(network.Edges);
        bool hasLoops = steps.Exists(step => !step.OpensHead && step.Head != step.Tail);
        double whole = start.Instalments[^1].Utility;
        for (int t = 0; t < totals.Length && Budget.WithSlack(totals[t]) < start.Plan.Cost; t++)
        {
            Unknown[] now = [.. network.Edges.Select(edge => model.AddBinary($"laid[{problem.Network.Pipes[edge.Pipe].Id},{t + 1}]"))];
            hint.AddRange(network.Edges.Select(edge => (now[edge.Index].Index, start.Instalments[t].SoFar.Chosen.Contains(edge.Pipe) ? 1.0 : 0)));
            model.Require("budget", Sum.Of(network.Edges, edge => edge.Cost * now[edge.Index]) <= Budget.WithSlack(totals[t]));
            foreach ((Unknown before, Unknown after) in laid.LastOrDefault([]).Zip(now))
                model.Require("stays", before <= after);
            Sum[] hasWater = hasLoops ? WaterByFlow(now) : WaterByTree(now);
            Sum gained = Sum.Of(network.Edges, edge => start.Measure.Of(problem.Network.Pipes[edge.Pipe]) * now[edge.Index])
                + Sum.Of(network.CustomersAt.Index(), node => node.Item.Sum(customer => start.Measure.Of(problem.Customers[customer])) * hasWater[node.Index]);
            model.AddCost(whole - gained);
            laid.Add(now);
        }
    }

    public SolveResult<InstalmentPlan> Solve(ILinearSolver solver, HardeningOptions options, Deadline deadline, CancellationToken cancellation)
    {
        LinearOutcome outcome = solver.SolveChecked(model.Build(), new LinearRequest { TimeLimit = deadline.Remaining, RelativeGap = options.RelativeGap, Hint = hint }, cancellation);
        InstalmentPlan best = start;
        if (outcome.Values is { } values)
        {
            var found = new InstalmentPlan(start.Plan.Problem, start.Instalments.Select((instalment, t) =>
                (instalment.Budget, t < laid.Count ? network.Edges.Where(edge => laid[t][edge.Index].IsSetIn(values)).Select(edge => edge.Pipe) : start.Plan.Chosen)), start.Measure);
            if (found.Efficiency > start.Efficiency && found.Instalments.Zip(totals).All(stage => stage.First.SoFar.Cost <= Budget.WithSlack(stage.Second)))
                best = found;
        }

        return Results.Of(best, Math.Max(0, start.Instalments[^1].Utility - best.Efficiency), outcome.Bound / totals.Length, 1e-6, outcome.Termination, deadline);
    }

    // In a tree, a node has water when the edge above it is laid.
    private Sum[] WaterByTree(Unknown[] isLaid)
    {
        var hasWater = new Sum[network.NodeCount];
        hasWater[ContractedNetwork.Root] = 1;
        foreach (Step step in steps)
        {
            model.Require("fed", isLaid[step.Edge.Index] <= hasWater[step.Tail]);
            if (step.OpensHead)
                hasWater[step.Head] = isLaid[step.Edge.Index];
        }

        return hasWater;
    }

    // Otherwise each node with water draws one unit through the edges that are laid.
    private Sum[] WaterByFlow(Unknown[] isLaid)
    {
        int most = network.NodeCount;
        Sum[] hasWater = [1, .. Enumerable.Range(1, most - 1).Select(_ => model.AddBinary("water"))];
        Unknown[] flow = [.. network.Edges.Select(_ => model.AddInteger("flow", -most, most))];
        foreach (ContractedEdge edge in network.Edges)
        {
            model.Require("forward", flow[edge.Index] <= most * isLaid[edge.Index]);
            model.Require("backward", flow[edge.Index] >= -most * isLaid[edge.Index]);
            model.Require("fed", isLaid[edge.Index] <= hasWater[edge.From]);
            model.Require("fed", isLaid[edge.Index] <= hasWater[edge.To]);
        }

        foreach (int node in Enumerable.Range(1, most - 1))
            model.Require("balance", Sum.Of(network.EdgesAt[node].Where(edge => edge.From != edge.To), edge => (edge.To == node ? 1 : -1) * flow[edge.Index]).EqualTo(hasWater[node]));
        return hasWater;
    }
}
