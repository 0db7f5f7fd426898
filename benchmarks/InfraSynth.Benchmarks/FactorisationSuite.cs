using BenchmarkDotNet.Attributes;
using CSparse;
using CSparse.Double.Factorization;
using CSparse.Storage;
using InfraSynth.Flow;
using InfraSynth.Numerics;
using InfraSynth.Optimization;

namespace InfraSynth.Benchmarks;

/// <summary>The step that every solver repeats, beside the library that could have done it.</summary>
internal static class FactorisationSuite
{
    public static IEnumerable<Figure> Run()
    {
        var timings = Timings.Of<FactorisationBenchmarks>();
        foreach (int nodes in new[] { 125, 10_000 })
        {
            (double own, double peer) = (timings.Seconds("Own", nodes), timings.Seconds("CSparse", nodes));
            yield return new($"Factorise the flow's Newton matrix again, {nodes:N0} nodes", Figure.Time(own), $"CSparse {Figure.Time(peer)}, {peer / own:F1} times as long");
        }
    }
}

/// <summary>[I, Jᵀ; J, −I] with the flow's Jacobian pattern. Both orderings are found beforehand.</summary>
public class FactorisationBenchmarks
{
    private SparseLdl ldl = null!;
    private double[] values = [];
    private CompressedColumnStorage<double> matrix = null!;
    private int[] order = [];

    [Params(125, 10_000)]
    public int Nodes { get; set; }

    [GlobalSetup]
    public void Build()
    {
        FlowProblem flow = FlowProblem.For(GenerationSuite.Builder(Nodes).Build());
        NonlinearProblem problem = flow.Model.ProblemFor(flow.Layout.DemandsAt(flow.Season, flow.Hour), flow.Model.VariableBounds);
        int variables = problem.VariableCount, size = variables + problem.ConstraintCount;
        (int Row, int Column, double Value)[] entries =
            [.. Enumerable.Range(0, size).Select(i => (i, i, i < variables ? 1.0 : -1)), .. problem.JacobianEntries.ToArray().Select(entry => (variables + entry.Row, entry.Column, 0.5))];
        ldl = new SparseLdl(new SparseLdlPattern(size, [.. entries.Select(entry => entry.Row)], [.. entries.Select(entry => entry.Column)], default));
        values = [.. entries.Select(entry => entry.Value)];
        matrix = CompressedColumnStorage<double>.OfIndexed(size, size, entries.Concat(entries.Skip(size).Select(entry => (entry.Column, entry.Row, entry.Value))));
        order = global::CSparse.Ordering.AMD.Generate(matrix, ColumnOrdering.MinimumDegreeAtPlusA);
    }

    [Benchmark]
    public bool Own() => ldl.Factorise(values);

    [Benchmark]
    public SparseLDL CSparse() => SparseLDL.Create(matrix, order);
}
