using InfraSynth.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace InfraSynth.Tests.Numerics;

public class SparseLdlTests
{
    [Fact]
    public void Solutions_and_inertia_match_dense_algebra()
    {
        for (int seed = 0; seed < 150; seed++)
        {
            var random = new RandomStream(seed);
            int size = 1 + random.Next(seed % 10 == 0 ? 140 : 40);
            List<(int Row, int Column, double Value)> entries =
                [.. Enumerable.Range(0, random.Next(size * (1 + seed % 8))).Select(_ => (random.Next(size), random.Next(size), random.NextDouble(-1, 1)))];
            entries.AddRange(Enumerable.Range(0, size).Select(i => (i, i, random.Next(3) == 0 ? -30.0 : 30.0)));
            Matrix<double> dense = Matrix<double>.Build.Dense(size, size);
            foreach ((int row, int column, double value) in entries)
                dense[column, row] = dense[row, column] += value;
            double[] solution = [.. Enumerable.Range(0, size).Select(_ => random.NextDouble(-5, 5))];
            Vector<double> expected = dense.Solve(Vector<double>.Build.DenseOfArray(solution));

            var ldl = new SparseLdl(new SparseLdlPattern(size, [.. entries.Select(e => e.Row)], [.. entries.Select(e => e.Column)]));
            Assert.True(ldl.Factorise([.. entries.Select(e => e.Value)]));
            ldl.Solve(solution);

            Assert.All(Enumerable.Range(0, size), i => Assert.Equal(expected[i], solution[i], 1e-12));
            Assert.Equal(dense.Evd(Symmetricity.Symmetric).EigenValues.Count(value => value.Real < 0), ldl.NegativePivots);
        }
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(double.NaN)]
    public void A_singular_matrix_is_refused_and_the_next_one_is_solved(double corner)
    {
        var ldl = new SparseLdl(new SparseLdlPattern(2, [0, 1, 1], [0, 0, 1]));
        Assert.False(ldl.Factorise([1, 1, corner]));

        // 2x + y = 4 and x + 3y = 7.
        double[] solution = [4, 7];
        Assert.True(ldl.Factorise([2, 1, 3]));
        ldl.Solve(solution);
        Assert.Equal(1, solution[0], 1e-14);
        Assert.Equal(2, solution[1], 1e-14);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_random_tree_and_a_star_are_ordered_with_no_fill(bool star)
    {
        const int size = 5000;
        var random = new RandomStream(1);
        int[] children = [.. Enumerable.Range(1, size - 1)];

        var pattern = new SparseLdlPattern(size, children, [.. children.Select(child => star ? 0 : random.Next(child))]);

        Assert.Equal(2 * size - 1, pattern.RowOf.Length);
    }

    [Fact]
    public void A_grid_fills_less_than_the_nested_dissection_bound()
    {
        const int side = 60;
        (int A, int B)[] edges = [.. Enumerable.Range(0, side * side).SelectMany(i => new[] { (i, i % side == 0 ? i : i - 1), (i, i < side ? i : i - side) })];

        var pattern = new SparseLdlPattern(side * side, [.. edges.Select(e => e.A)], [.. edges.Select(e => e.B)]);

        // George, "Nested dissection of a regular finite element mesh": 31/4 k² log2 k. Row order would give k³ = 216,000.
        Assert.InRange(pattern.RowOf.Length, side * side, 7.75 * side * side * Math.Log2(side));
    }
}
