using InfraSynth.Optimization;
using InfraSynth.Optimization.Linear;
using InfraSynth.Restoration.Search;

namespace InfraSynth.OrTools.Tests;

public class EliminationTests
{
    [Fact]
    public void Two_opposite_rows_define_a_variable_whose_bounds_still_hold()
    {
        // y = 2 x + 1 and y ≤ 7, so the largest x + y is 3 + 7.
        var model = new LinearModel();
        Unknown x = model.AddContinuous("x", 0, 10);
        Unknown y = model.AddContinuous("y", 0, 7);
        model.Require("above", y >= 2 * x + 1);
        model.Require("below", 2 * x + 1 >= y);
        model.AddCost(-x - y);

        var elimination = new Elimination(model.Build(), variable => variable == y.Index);
        LinearOutcome outcome = Solve(elimination.Reduced);

        Assert.Equal("x", Assert.Single(elimination.Reduced.Variables).Name);
        Assert.Equal(-10, outcome.Bound, 1e-9);
        Assert.Equal([3, 7], elimination.Restore(outcome.Values), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void An_integer_is_replaced_only_by_its_equal()
    {
        var model = new LinearModel();
        Unknown[] counts = [.. Enumerable.Range(0, 3).Select(index => model.AddInteger($"count {index}", 0, 5))];
        model.Require("same", counts[0].EqualTo(counts[1]));
        model.Require("twice", counts[1].EqualTo(2 * counts[2]));
        model.AddCost(-counts[0]);

        var elimination = new Elimination(model.Build(), _ => true);

        Assert.Equal(2, elimination.Reduced.Variables.Count);
        Assert.Equal([4, 4, 2], elimination.Restore(Solve(elimination.Reduced).Values), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void Random_networks_keep_their_optimum_or_their_infeasibility()
    {
        int solved = 0;
        foreach (LinearProblem problem in Enumerable.Range(0, 60).Select(RandomNetwork))
        {
            var elimination = new Elimination(problem, variable => !problem.Variables[variable].IsInteger);
            LinearOutcome whole = Solve(problem);
            LinearOutcome reduced = Solve(elimination.Reduced);

            Assert.InRange(elimination.Reduced.Variables.Count, 1, problem.Variables.Count / 2);
            Assert.Equal(whole.Termination, reduced.Termination);
            if (whole.Values is null)
                continue;
            double[] restored = elimination.Restore(reduced.Values);
            Assert.Null(problem.FirstBrokenBy(restored));
            Assert.Equal(whole.Bound, problem.ObjectiveAt(restored), 1e-5);
            Assert.Equal(whole.Bound, reduced.Bound, 1e-5);
            Assert.Null(elimination.Reduced.FirstBrokenBy(elimination.Project(whole.Values)));
            solved++;
        }

        Assert.InRange(solved, 20, 59);
    }

    private static LinearOutcome Solve(LinearProblem problem) => new OrToolsSolver().Solve(problem, new LinearRequest(), default);

    /// <summary>Looped pipes with linear losses, and three sources that each cost something to open.</summary>
    private static LinearProblem RandomNetwork(int seed)
    {
        const int Nodes = 15, Loops = 5;
        var random = new Random(seed);
        var model = new LinearModel();
        Unknown[] heads = [.. Enumerable.Range(0, Nodes).Select(node => model.AddContinuous($"head {node}", 20 * random.NextDouble(), 30))];
        Sum[] net = [.. heads.Select(_ => (Sum)(-random.NextDouble()))];
        for (int pipe = 1; pipe < Nodes + Loops; pipe++)
        {
            int to = pipe < Nodes ? pipe : random.Next(1, Nodes);
            int from = random.Next(to);
            Unknown flow = model.AddContinuous($"flow {pipe}", -2.5, 2.5);
            Sum loss = (0.1 + 5 * random.NextDouble()) * flow;
            model.Require("loss above", heads[from] - heads[to] >= loss);
            model.Require("loss below", heads[from] - heads[to] <= loss);
            net[from] -= flow;
            net[to] += flow;
        }

        foreach (int node in new[] { 0, 4, 9 })
        {
            Unknown open = model.AddBinary($"open {node}");
            Unknown given = model.AddContinuous($"given {node}", 0, 10);
            model.Require("source", given <= 10 * open);
            model.AddCost(random.NextDouble() * (open + given) + 0.1 * heads[node]);
            net[node] += given;
        }

        foreach (Sum balance in net)
            model.Require("balance", balance.EqualTo(0));
        return model.Build();
    }
}
