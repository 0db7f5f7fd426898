using InfraSynth.Optimization;

namespace InfraSynth.Tests.Contracts;

/// <summary>A small dense problem: minimise the objective with each of Zero = 0 and each of NonNegative ≥ 0.</summary>
internal sealed class SmallProblem(double[] start, Func<DenseJet[], DenseJet> objective) : NonlinearFunctions
{
    public NonlinearPoint Start { get; } = new(start);

    public Func<DenseJet[], DenseJet[]> Zero { get; init; } = _ => [];

    public Func<DenseJet[], DenseJet[]> NonNegative { get; init; } = _ => [];

    public double[] Lower { get; init; } = Array.ConvertAll(start, _ => double.NegativeInfinity);

    public double[] Upper { get; init; } = Array.ConvertAll(start, _ => double.PositiveInfinity);

    public override (int Row, int Column)[] JacobianEntries => field ??= [.. from row in Enumerable.Range(0, RowsAt(Lower).Length) from column in Columns select (row, column)];

    public override (int Row, int Column)[] HessianEntries => field ??= [.. from row in Columns from column in Columns where column <= row select (row, column)];

    public NonlinearProblem Problem => new(this, new Bounds(Lower, Upper), new Bounds(
        new double[RowsAt(Lower).Length], [.. Zero(Jets(Lower)).Select(_ => 0.0), .. NonNegative(Jets(Lower)).Select(_ => double.PositiveInfinity)]));

    private IEnumerable<int> Columns => Enumerable.Range(0, Lower.Length);

    public override NonlinearEvaluator CreateEvaluator() => new Evaluator(this);

    public DenseJet ObjectiveAt(double[] x) => objective(Jets(x));

    public DenseJet[] RowsAt(double[] x) => [.. Zero(Jets(x)), .. NonNegative(Jets(x))];

    private static DenseJet[] Jets(double[] x) => [.. x.Select(DenseJet.Variable)];

    private sealed class Evaluator(SmallProblem problem) : NonlinearEvaluator
    {
        private DenseJet f;
        private DenseJet[] g;

        public override void MoveTo(ReadOnlySpan<double> variables) => (f, g) = (problem.ObjectiveAt(variables.ToArray()), problem.RowsAt(variables.ToArray()));

        public override double Objective() => f.Value;

        public override void Gradient(Span<double> values) => f.Gradient.AsSpan(0, problem.Lower.Length).CopyTo(values);

        public override void Constraints(Span<double> values) => Array.ConvertAll(g, row => row.Value).CopyTo(values);

        public override void Jacobian(Span<double> values) => Array.ConvertAll(problem.JacobianEntries, at => g[at.Row].Gradient[at.Column]).CopyTo(values);

        public override void Hessian(double objectiveWeight, ReadOnlySpan<double> multipliers, Span<double> values)
        {
            double[] weights = multipliers.ToArray();
            Array.ConvertAll(problem.HessianEntries, at =>
                objectiveWeight * f.Hessian[at.Row, at.Column] + g.Zip(weights, (row, weight) => weight * row.Hessian[at.Row, at.Column]).Sum()).CopyTo(values);
        }
    }
}
