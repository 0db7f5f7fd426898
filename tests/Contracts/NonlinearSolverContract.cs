using InfraSynth.Optimization;
using static InfraSynth.Tests.Contracts.DenseJet;

namespace InfraSynth.Tests.Contracts;

/// <summary>What every nonlinear back end must do. Each inherits these tests.</summary>
public abstract class NonlinearSolverContract
{
    private const double None = double.PositiveInfinity;

    public static TheoryData<int> ProblemNumbers => [.. HockSchittkowski.All.Keys];

    protected abstract INonlinearSolver CreateSolver();

    [Theory]
    [MemberData(nameof(ProblemNumbers))]
    public void Hock_Schittkowski_problems_reach_their_published_optimum(int number)
    {
        (double optimum, SmallProblem problem) = HockSchittkowski.All[number];

        NonlinearOutcome outcome = Solve(problem);

        Assert.Equal(Termination.Converged, outcome.Termination);
        Assert.Equal(optimum, problem.ObjectiveAt(outcome.Point.Variables.ToArray()).Value, 1e-6 * Math.Max(1, Math.Abs(optimum)));
        AssertOptimalityConditions(problem, outcome.Point);
    }

    [Fact]
    public void A_warm_start_at_the_optimum_takes_fewer_iterations()
    {
        (double optimum, SmallProblem problem) = HockSchittkowski.All[106];
        NonlinearOutcome cold = Solve(problem);

        NonlinearOutcome warm = CreateSolver().Solve(problem.Problem, cold.Point, null, default);

        Assert.Equal(Termination.Converged, warm.Termination);
        Assert.Equal(optimum, problem.ObjectiveAt(warm.Point.Variables.ToArray()).Value, 1e-3);
        Assert.InRange(warm.Iterations, 0, cold.Iterations / 2);
    }

    [Fact]
    public void A_start_from_which_line_searches_stall_is_restored()
    {
        // Wächter and Biegler, "Failure of global convergence for a class of interior point methods".
        var problem = new SmallProblem([-2, 3, 1], x => x[0]) { Zero = x => [Sq(x[0]) - x[1] - 1, x[0] - x[2] - 0.5], Lower = [-None, 0, 0] };

        NonlinearOutcome outcome = Solve(problem);

        // x = −1 is a local minimum of the violation, so a local method may rightly stop there.
        Assert.Contains((outcome.Termination, Math.Round(outcome.Point.Variables.Span[0])), new[] { (Termination.Converged, 1.0), (Termination.Infeasible, -1.0) });
    }

    [Fact]
    public void Repeated_equations_are_solved_even_when_they_outnumber_the_variables() => AssertSolvesTo([1, 1],
        new SmallProblem([5, -3], x => Sq(x[0]) + Sq(x[1])) { Zero = x => [x[0] + x[1] - 2, 2 * x[0] + 2 * x[1] - 4, 2 - x[0] - x[1]] });

    [Fact]
    public void A_feasible_set_with_no_interior_is_solved() => AssertSolvesTo([0, 0, 3],
        new SmallProblem([1, 1, 1], x => Sq(x[2] - 3) - x[0]) { Zero = x => [x[0] + x[1]], Lower = [0, 0, 0] });

    [Fact]
    public void An_optimum_at_a_cusp_is_approached()
    {
        // Hock-Schittkowski 13 has no multipliers at its optimum (1, 0). A violation of 1e-8 there moves x by its cube root.
        var problem = new SmallProblem([-2, -2], x => Sq(x[0] - 2) + Sq(x[1])) { NonNegative = x => [Pow(1 - x[0], 3) - x[1]], Lower = [0, 0] };

        AssertSolvesTo([1, 0], problem, tolerance: 3e-3);
    }

    [Fact]
    public void A_linear_program_with_a_face_of_optima_reaches_it()
    {
        var problem = new SmallProblem([0, 0], x => -x[0] - x[1]) { NonNegative = x => [1 - x[0] - x[1]], Lower = [0, 0] };

        NonlinearOutcome outcome = Solve(problem);

        Assert.Equal(Termination.Converged, outcome.Termination);
        Assert.Equal(1, outcome.Point.Variables.ToArray().Sum(), 1e-7);
    }

    [Fact]
    public void A_fixed_variable_stays_fixed() => AssertSolvesTo([2, 3],
        new SmallProblem([0, 0], x => Sq(x[0] * x[1] - 6) + x[0]) { Lower = [2, -None], Upper = [2, None] });

    [Theory]
    [InlineData(5, Termination.Converged)]
    [InlineData(6, Termination.Infeasible)]
    public void A_problem_with_nothing_to_vary_is_judged(double sum, Termination expected) =>
        Assert.Equal(expected, Solve(new SmallProblem([0, 0], x => x[0]) { Zero = x => [x[0] + x[1] - sum], Lower = [2, 3], Upper = [2, 3] }).Termination);

    [Fact]
    public void A_problem_with_no_variables_is_solved() => Assert.Equal(Termination.Converged, Solve(new SmallProblem([], _ => 7)).Termination);

    [Fact]
    public void Badly_scaled_functions_are_solved() => AssertSolvesTo([1, 2],
        new SmallProblem([10, 10], x => 1e7 * Sq(x[0] - 1) + 1e7 * Sq(x[1] - 5)) { NonNegative = x => [1e6 * (2 - x[1])] });

    [Fact]
    public void Infeasible_problems_are_called_so()
    {
        SmallProblem[] problems =
        [
            new([1, 1], x => x[0]) { Zero = x => [x[0] + x[1] - 3], Lower = [0, 0], Upper = [1, 1] },
            new([1, 1], x => x[0] + x[1]) { Zero = x => [Sq(x[0]) + Sq(x[1]) + 1] },
            new([0, 0], x => Sq(x[1])) { NonNegative = x => [1 - Sq(x[0]) - Sq(x[1]), x[0] + x[1] - 3] },
            new([0, 0, 0], x => Sq(x[0]) + Sq(x[2])) { Zero = x => [x[0] + x[1] - 1, x[0] + x[1] - 1.001] },
            new([0], x => x[0]) { Lower = [2], Upper = [1] },
        ];

        Assert.All(problems, problem => Assert.Equal(Termination.Infeasible, Solve(problem).Termination));
    }

    [Fact]
    public void Unbounded_problems_are_called_so()
    {
        SmallProblem[] problems =
        [
            new([1], x => -x[0]) { Lower = [0] },
            new([1, 2], x => -Sq(x[0]) - x[1]) { NonNegative = x => [x[0] - x[1]] },
        ];

        Assert.All(problems, problem => Assert.Equal(Termination.Unbounded, Solve(problem).Termination));
    }

    [Fact]
    public void A_step_into_undefined_ground_is_shortened() => AssertSolvesTo([1], new SmallProblem([10], x => x[0] - Log(x[0])));

    [Fact]
    public void NaN_at_the_start_is_a_failure_and_no_crash()
    {
        SmallProblem[] problems =
        [
            new([-1], x => Log(x[0])),
            new([-1], x => Sq(x[0])) { Zero = x => [Pow(x[0], 0.5) - 1] },
            new([0], x => Pow(Sq(x[0]), 0.5) + x[0]),
            new([double.NaN], x => Sq(x[0])),
        ];

        Assert.All(problems, problem => Assert.Equal(Termination.NumericalFailure, Solve(problem).Termination));
    }

    [Fact]
    public void An_exception_in_a_function_reaches_the_caller()
    {
        var problem = new SmallProblem([10], x => x[0].Value < 5 ? throw new ArithmeticException("from the model") : Sq(x[0]));

        Assert.Equal("from the model", Assert.Throws<ArithmeticException>(() => Solve(problem)).Message);
    }

    [Fact]
    public void Cancelling_during_a_solve_ends_it()
    {
        using var source = new CancellationTokenSource();
        int evaluations = 0;
        var problem = new SmallProblem([100], x =>
        {
            if (++evaluations == 6)
                source.Cancel();
            return Pow(x[0], 4);
        });

        Assert.ThrowsAny<OperationCanceledException>(() => CreateSolver().Solve(problem.Problem, problem.Start, null, source.Token));
        Assert.InRange(evaluations, 6, 8);
    }

    [Fact]
    public void A_time_limit_that_passes_during_a_solve_ends_it()
    {
        // It takes over 20 iterations, and so over a second.
        var problem = new SmallProblem([100], x =>
        {
            Thread.Sleep(50);
            return Pow(x[0], 4);
        });

        Assert.Equal(Termination.TimeLimit, CreateSolver().Solve(problem.Problem, problem.Start, TimeSpan.FromMilliseconds(200), default).Termination);
    }

    [Fact]
    public void A_start_of_the_wrong_length_is_refused() => Assert.Contains("each of the 4 variables", Assert.Throws<InvalidInputException>(
        () => CreateSolver().Solve(HockSchittkowski.All[71].Problem.Problem, new NonlinearPoint(new double[3]), null, default)).Message);

    [Fact]
    public async Task Fifty_solves_started_from_parallel_threads_all_reach_their_optimum()
    {
        INonlinearSolver solver = CreateSolver();
        using var together = new Barrier(50);

        await Task.WhenAll(Enumerable.Range(0, 50).Select(index => Task.Factory.StartNew(() =>
        {
            (double optimum, SmallProblem problem) = HockSchittkowski.All.Values.ElementAt(index % HockSchittkowski.All.Count);
            together.SignalAndWait();
            NonlinearOutcome outcome = solver.Solve(problem.Problem, problem.Start, null, default);
            Assert.Equal(optimum, problem.ObjectiveAt(outcome.Point.Variables.ToArray()).Value, 1e-6 * Math.Max(1, Math.Abs(optimum)));
        }, TaskCreationOptions.LongRunning)));
    }

    private static void AssertOptimalityConditions(SmallProblem problem, NonlinearPoint point)
    {
        double[] x = point.Variables.ToArray(), multipliers = point.ConstraintMultipliers.ToArray();
        DenseJet[] rows = problem.RowsAt(x);
        foreach ((int row, DenseJet value) in rows.Index())
            Assert.InRange(value.Value, -1e-5, problem.Problem.ConstraintUpper[row] + 1e-5);
        foreach ((int i, double slope) in problem.ObjectiveAt(x).Gradient.Take(x.Length).Index())
        {
            Assert.InRange(x[i], problem.Lower[i], problem.Upper[i]);
            double held = point.LowerMultipliers.Span[i] - point.UpperMultipliers.Span[i];
            Assert.Equal(held, slope + rows.Zip(multipliers, (row, multiplier) => multiplier * row.Gradient[i]).Sum(), 1e-5 * Math.Max(1, Math.Abs(slope)));
        }
    }

    private NonlinearOutcome Solve(SmallProblem problem) => CreateSolver().Solve(problem.Problem, problem.Start, null, default);

    private void AssertSolvesTo(double[] expected, SmallProblem problem, double tolerance = 1e-6)
    {
        NonlinearOutcome outcome = Solve(problem);
        Assert.Equal(Termination.Converged, outcome.Termination);
        Assert.All(expected.Index(), variable => Assert.Equal(variable.Item, outcome.Point.Variables.Span[variable.Index], tolerance));
    }
}
