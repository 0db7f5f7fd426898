using static InfraSynth.Tests.Contracts.DenseJet;

namespace InfraSynth.Tests.Contracts;

/// <summary>Problems and their optima from Hock and Schittkowski, "Test examples for nonlinear programming codes", by number.</summary>
internal static class HockSchittkowski
{
    private const double None = double.PositiveInfinity;

    public static Dictionary<int, (double Optimum, SmallProblem Problem)> All { get; } = new()
    {
        [1] = (0, new([-2, 1], Rosenbrock) { Lower = [-None, -1.5] }),
        [5] = (-Math.Sqrt(3) / 2 - Math.PI / 3, new([0, 0], x => Sin(x[0] + x[1]) + Sq(x[0] - x[1]) - 1.5 * x[0] + 2.5 * x[1] + 1) { Lower = [-1.5, -3], Upper = [4, 3] }),
        [6] = (0, new([-1.2, 1], x => Sq(1 - x[0])) { Zero = x => [10 * (x[1] - Sq(x[0]))] }),
        [7] = (-Math.Sqrt(3), new([2, 2], x => Log(1 + Sq(x[0])) - x[1]) { Zero = x => [Sq(1 + Sq(x[0])) + Sq(x[1]) - 4] }),
        [10] = (-1, new([-10, 10], x => x[0] - x[1]) { NonNegative = x => [-3 * Sq(x[0]) + 2 * x[0] * x[1] - Sq(x[1]) + 1] }),
        [11] = (-8.498464223, new([4.9, 0.1], x => Sq(x[0] - 5) + Sq(x[1]) - 25) { NonNegative = x => [x[1] - Sq(x[0])] }),
        [12] = (-30, new([0, 0], x => 0.5 * Sq(x[0]) + Sq(x[1]) - x[0] * x[1] - 7 * x[0] - 7 * x[1]) { NonNegative = x => [25 - 4 * Sq(x[0]) - Sq(x[1])] }),
        [14] = (9 - 2.875 * Math.Sqrt(7), new([2, 2], x => Sq(x[0] - 2) + Sq(x[1] - 1))
        {
            Zero = x => [x[0] - 2 * x[1] + 1],
            NonNegative = x => [1 - 0.25 * Sq(x[0]) - Sq(x[1])],
        }),
        [15] = (306.5, new([-2, 1], Rosenbrock) { NonNegative = x => [x[0] * x[1] - 1, x[0] + Sq(x[1])], Upper = [0.5, None] }),
        [18] = (5, new([2, 2], x => 0.01 * Sq(x[0]) + Sq(x[1])) { NonNegative = x => [x[0] * x[1] - 25, Sq(x[0]) + Sq(x[1]) - 25], Lower = [2, 0], Upper = [50, 50] }),
        [19] = (-6961.81381, new([20.1, 5.84], x => Pow(x[0] - 10, 3) + Pow(x[1] - 20, 3))
        {
            NonNegative = x => [Sq(x[0] - 5) + Sq(x[1] - 5) - 100, 82.81 - Sq(x[1] - 5) - Sq(x[0] - 6)],
            Lower = [13, 0],
            Upper = [100, 100],
        }),
        [21] = (-99.96, new([-1, -1], x => 0.01 * Sq(x[0]) + Sq(x[1]) - 100) { NonNegative = x => [10 * x[0] - x[1] - 10], Lower = [2, -50], Upper = [50, 50] }),
        [23] = (2, new([3, 1], x => Sq(x[0]) + Sq(x[1]))
        {
            NonNegative = x => [x[0] + x[1] - 1, Sq(x[0]) + Sq(x[1]) - 1, 9 * Sq(x[0]) + Sq(x[1]) - 9, Sq(x[0]) - x[1], Sq(x[1]) - x[0]],
            Lower = [-50, -50],
            Upper = [50, 50],
        }),
        [26] = (0, new([-2.6, 2, 2], x => Sq(x[0] - x[1]) + Pow(x[1] - x[2], 4)) { Zero = x => [(1 + Sq(x[1])) * x[0] + Pow(x[2], 4) - 3] }),
        [27] = (0.04, new([2, 2, 2], x => 0.01 * Sq(x[0] - 1) + Sq(x[1] - Sq(x[0]))) { Zero = x => [x[0] + Sq(x[2]) + 1] }),
        [29] = (-16 * Math.Sqrt(2), new([1, 1, 1], x => -x[0] * x[1] * x[2]) { NonNegative = x => [48 - Sq(x[0]) - 2 * Sq(x[1]) - 4 * Sq(x[2])] }),
        [35] = (1.0 / 9, new([0.5, 0.5, 0.5], x => 9 - 8 * x[0] - 6 * x[1] - 4 * x[2] + 2 * Sq(x[0]) + 2 * Sq(x[1]) + Sq(x[2]) + 2 * x[0] * (x[1] + x[2]))
        {
            NonNegative = x => [3 - x[0] - x[1] - 2 * x[2]],
            Lower = [0, 0, 0],
        }),
        [38] = (0, new([-3, -1, -3, -1], x =>
            Rosenbrock(x) + 90 * Sq(x[3] - Sq(x[2])) + Sq(1 - x[2]) + 10.1 * (Sq(x[1] - 1) + Sq(x[3] - 1)) + 19.8 * (x[1] - 1) * (x[3] - 1))
        {
            Lower = [-10, -10, -10, -10],
            Upper = [10, 10, 10, 10],
        }),
        [39] = (-1, new([2, 2, 2, 2], x => -x[0]) { Zero = x => [x[1] - Pow(x[0], 3) - Sq(x[2]), Sq(x[0]) - x[1] - Sq(x[3])] }),
        [40] = (-0.25, new([0.8, 0.8, 0.8, 0.8], x => -x[0] * x[1] * x[2] * x[3]) { Zero = x => [Pow(x[0], 3) + Sq(x[1]) - 1, Sq(x[0]) * x[3] - x[2], Sq(x[3]) - x[1]] }),
        [43] = (-44, new([0, 0, 0, 0], x => SumOfSquares(x) + Sq(x[2]) - 5 * x[0] - 5 * x[1] - 21 * x[2] + 7 * x[3])
        {
            NonNegative = x =>
            [
                8 - SumOfSquares(x) - x[0] + x[1] - x[2] + x[3],
                10 - SumOfSquares(x) - Sq(x[1]) - Sq(x[3]) + x[0] + x[3],
                5 - 2 * Sq(x[0]) - Sq(x[1]) - Sq(x[2]) - 2 * x[0] + x[1] + x[3],
            ],
        }),
        [61] = (-143.6461422, new([0, 0, 0], x => 4 * Sq(x[0]) + 2 * Sq(x[1]) + 2 * Sq(x[2]) - 33 * x[0] + 16 * x[1] - 24 * x[2])
        {
            Zero = x => [3 * x[0] - 2 * Sq(x[1]) - 7, 4 * x[0] - Sq(x[2]) - 11],
        }),
        [64] = (6299.842428, new([1, 1, 1], x => 5 * x[0] + 50000 / x[0] + 20 * x[1] + 72000 / x[1] + 10 * x[2] + 144000 / x[2])
        {
            NonNegative = x => [1 - 4 / x[0] - 32 / x[1] - 120 / x[2]],
            Lower = [1e-5, 1e-5, 1e-5],
        }),
        [65] = (0.9535288567, new([-5, 5, 0], x => Sq(x[0] - x[1]) + Sq(x[0] + x[1] - 10) / 9 + Sq(x[2] - 5))
        {
            NonNegative = x => [48 - SumOfSquares(x)],
            Lower = [-4.5, -4.5, -5],
            Upper = [4.5, 4.5, 5],
        }),
        [71] = (17.0140173, new([1, 5, 5, 1], x => x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2])
        {
            Zero = x => [SumOfSquares(x) - 40],
            NonNegative = x => [x[0] * x[1] * x[2] * x[3] - 25],
            Lower = [1, 1, 1, 1],
            Upper = [5, 5, 5, 5],
        }),
        [74] = (5126.4981, new([0, 0, 0, 0], x => 3 * x[0] + 1e-6 * Pow(x[0], 3) + 2 * x[1] + 2e-6 / 3 * Pow(x[1], 3))
        {
            Zero = x =>
            [
                1000 * (Sin(-x[2] - 0.25) + Sin(-x[3] - 0.25)) + 894.8 - x[0],
                1000 * (Sin(x[2] - 0.25) + Sin(x[2] - x[3] - 0.25)) + 894.8 - x[1],
                1000 * (Sin(x[3] - 0.25) + Sin(x[3] - x[2] - 0.25)) + 1294.8,
            ],
            NonNegative = x => [x[3] - x[2] + 0.55, x[2] - x[3] + 0.55],
            Lower = [0, 0, -0.55, -0.55],
            Upper = [1200, 1200, 0.55, 0.55],
        }),
        [77] = (0.24150513, new([2, 2, 2, 2, 2], x => Sq(x[0] - 1) + Sq(x[0] - x[1]) + Sq(x[2] - 1) + Pow(x[3] - 1, 4) + Pow(x[4] - 1, 6))
        {
            Zero = x => [Sq(x[0]) * x[3] + Sin(x[3] - x[4]) - 2 * Math.Sqrt(2), x[1] + Pow(x[2], 4) * Sq(x[3]) - 8 - Math.Sqrt(2)],
        }),
        [78] = (-2.91970041, new([-2, 1.5, 2, -1, -1], x => x[0] * x[1] * x[2] * x[3] * x[4])
        {
            Zero = x => [SumOfSquares(x) - 10, x[1] * x[2] - 5 * x[3] * x[4], Pow(x[0], 3) + Pow(x[1], 3) + 1],
        }),
        [100] = (680.6300573, new([1, 2, 0, 4, 0, 1, 1], x => Sq(x[0] - 10) + 5 * Sq(x[1] - 12) + Pow(x[2], 4) + 3 * Sq(x[3] - 11)
            + 10 * Pow(x[4], 6) + 7 * Sq(x[5]) + Pow(x[6], 4) - 4 * x[5] * x[6] - 10 * x[5] - 8 * x[6])
        {
            NonNegative = x =>
            [
                127 - 2 * Sq(x[0]) - 3 * Pow(x[1], 4) - x[2] - 4 * Sq(x[3]) - 5 * x[4],
                282 - 7 * x[0] - 3 * x[1] - 10 * Sq(x[2]) - x[3] + x[4],
                196 - 23 * x[0] - Sq(x[1]) - 6 * Sq(x[5]) + 8 * x[6],
                -4 * Sq(x[0]) - Sq(x[1]) + 3 * x[0] * x[1] - 2 * Sq(x[2]) - 5 * x[5] + 11 * x[6],
            ],
        }),

        // The book gives 7049.33. This lower optimum is the one now accepted.
        [106] = (7049.248021, new([5000, 5000, 5000, 200, 350, 150, 225, 425], x => x[0] + x[1] + x[2])
        {
            NonNegative = x =>
            [
                1 - 0.0025 * (x[3] + x[5]), 1 - 0.0025 * (x[4] + x[6] - x[3]), 1 - 0.01 * (x[7] - x[4]),
                x[0] * x[5] - 833.33252 * x[3] - 100 * x[0] + 83333.333,
                x[1] * x[6] - 1250 * x[4] - x[1] * x[3] + 1250 * x[3],
                x[2] * x[7] - 1250000 - x[2] * x[4] + 2500 * x[4],
            ],
            Lower = [100, 1000, 1000, 10, 10, 10, 10, 10],
            Upper = [10000, 10000, 10000, 1000, 1000, 1000, 1000, 1000],
        }),
    };

    private static DenseJet Rosenbrock(DenseJet[] x) => 100 * Sq(x[1] - Sq(x[0])) + Sq(1 - x[0]);

    private static DenseJet SumOfSquares(DenseJet[] x) => x.Select(Sq).Aggregate((sum, square) => sum + square);
}
