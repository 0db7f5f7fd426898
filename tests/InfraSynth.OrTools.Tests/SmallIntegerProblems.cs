using InfraSynth.Numerics;
using InfraSynth.Optimization;
using InfraSynth.Optimization.Linear;

namespace InfraSynth.OrTools.Tests;

internal static class SmallIntegerProblems
{
    /// <summary>Five integers from −1 to 2 under every kind of constraint, and the optimum by enumeration, or null if there is none.</summary>
    public static (LinearProblem Problem, double? Optimum) Random(int seed)
    {
        var random = new System.Random(seed);
        var model = new LinearModel();
        Unknown[] x = [.. Enumerable.Range(0, 5).Select(index => model.AddInteger($"x {index}", -1, 2))];
        double[] costs = [.. x.Select(_ => random.Next(-20, 20) / 4.0)];
        double constant = random.Next(-50, 50);
        model.AddCost(Sum.Of(x, v => costs[v.Index] * v) + constant);
        List<Func<int[], bool>> rules = [];
        for (int row = 0; row < 4; row++)
        {
            int[] weights = [.. x.Select(_ => random.Next(-3, 4))];
            double side = random.Next(-4, 5);
            (double low, double high) = row switch { 0 => (side, side), 1 => (side, side + 2), 2 => (side, double.PositiveInfinity), _ => (double.NegativeInfinity, side) };
            model.Require("rule", (Sum.Of(x, v => weights[v.Index] * v) + 1).Between(low + 1, high + 1));
            rules.Add(point => point.Zip(weights, (a, b) => a * b).Sum() is var sum && sum >= low && sum <= high);
        }

        IEnumerable<int[]> points = Enumerable.Range(0, 1 << 10).Select(code => x.Select(v => ((code >> (2 * v.Index)) & 3) - 1).ToArray());
        return (model.Build(), points.Where(point => rules.All(rule => rule(point))).Min(point => (double?)(constant + point.Zip(costs, (a, b) => a * b).Sum())));
    }

    /// <summary>A market split problem (Cornuéjols and Dawande), which is easy to satisfy with slack and takes hours to prove.</summary>
    public static LinearProblem Hard()
    {
        var random = new RandomStream(1);
        var model = new LinearModel();
        Unknown[] x = [.. Enumerable.Range(0, 60).Select(_ => model.AddBinary("x"))];
        for (int row = 0; row < 7; row++)
        {
            double[] weights = [.. x.Select(_ => Math.Floor(100 * random.NextDouble()))];
            Unknown slack = model.AddInteger("slack", 0, 5000);
            model.Require("split", (Sum.Of(x, v => weights[v.Index] * v) + slack).EqualTo(Math.Floor(weights.Sum() / 2)));
            model.AddCost(slack);
        }

        model.AddCost(1000);
        return model.Build();
    }
}
