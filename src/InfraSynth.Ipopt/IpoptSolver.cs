using System.Runtime.InteropServices;
using InfraSynth.Optimization;

namespace InfraSynth.Ipopt;

/// <summary>
/// Solves nonlinear problems with the Ipopt library installed on the system. Any number of threads may call it, but
/// Ipopt crashes when two solves overlap, so all solves in the process take turns.
/// </summary>
public sealed unsafe class IpoptSolver : INonlinearSolver
{
    private const double FeasibilityTolerance = 1e-6;
    private static readonly SemaphoreSlim Turn = new(1);
    private readonly IpoptLibrary library;

    /// <summary>Loads Ipopt.</summary>
    /// <param name="libraryPath">The path of its shared library, or null to look for it under its usual names.</param>
    /// <exception cref="DllNotFoundException">Ipopt is not there. The message says how to install it.</exception>
    public IpoptSolver(string? libraryPath = null) => library = IpoptLibrary.Load(libraryPath);

    /// <summary>Whether Ipopt is installed under one of its usual names.</summary>
    public static bool IsAvailable
    {
        get
        {
            try
            {
                return IpoptLibrary.Load(null) is not null;
            }
            catch (DllNotFoundException)
            {
                return false;
            }
        }
    }

    /// <inheritdoc/>
    /// <remarks>The time limit includes waiting for other threads' solves.</remarks>
    public NonlinearOutcome Solve(NonlinearProblem problem, NonlinearPoint start, TimeSpan? timeLimit, CancellationToken cancellation)
    {
        var deadline = new Deadline(timeLimit);
        bool warm = problem.IsWarm(start);
        cancellation.ThrowIfCancellationRequested();
        if (problem.HasEmptyRange)
            return new NonlinearOutcome(Termination.Infeasible, start, 0);
        if (problem.VariableLower.SequenceEqual(problem.VariableUpper))
            return JudgeOnlyPoint(problem);

        int waitMs = deadline.Remaining is { TotalMilliseconds: < int.MaxValue and double ms } ? (int)ms : Timeout.Infinite;
        if (deadline.HasPassed || !Turn.Wait(waitMs, cancellation))
            return new NonlinearOutcome(Termination.TimeLimit, start, 0);
        try
        {
            var callbacks = new IpoptCallbacks(problem, () => deadline.HasPassed || cancellation.IsCancellationRequested);
            NonlinearOutcome outcome = Run(problem, start, warm, callbacks);
            callbacks.Fault?.Throw();
            cancellation.ThrowIfCancellationRequested();
            return outcome;
        }
        finally
        {
            Turn.Release();
        }
    }

    /// <summary>Ipopt refuses a problem with nothing to vary.</summary>
    private static NonlinearOutcome JudgeOnlyPoint(NonlinearProblem problem)
    {
        NonlinearEvaluator evaluator = problem.CreateEvaluator();
        double[] values = new double[problem.ConstraintCount];
        evaluator.MoveTo(problem.VariableLower);
        evaluator.Constraints(values);
        double violation = values.Select((value, row) => Math.Max(problem.ConstraintLower[row] - value, value - problem.ConstraintUpper[row])).Aggregate(0.0, Math.Max);
        Termination termination = !double.IsFinite(evaluator.Objective() + violation) ? Termination.NumericalFailure
            : violation > FeasibilityTolerance ? Termination.Infeasible
            : Termination.Converged;
        return new NonlinearOutcome(termination, new NonlinearPoint(problem.VariableLower.ToArray()), 0);
    }

    /// <summary>The codes are Ipopt's ApplicationReturnStatus.</summary>
    private static Termination TerminationOf(int status) => status switch
    {
        0 or 1 or 6 => Termination.Converged,
        2 => Termination.Infeasible,
        4 => Termination.Unbounded,
        5 => Termination.TimeLimit,
        -1 => Termination.IterationLimit,
        _ => Termination.NumericalFailure,
    };

    /// <summary>Ipopt refuses more equations than variables, even if they agree. As very narrow ranges it takes them.</summary>
    private static (double[] Lower, double[] Upper) ConstraintBounds(NonlinearProblem problem)
    {
        int free = Enumerable.Range(0, problem.VariableCount).Count(i => problem.VariableLower[i] < problem.VariableUpper[i]);
        int equations = Enumerable.Range(0, problem.ConstraintCount).Count(row => problem.ConstraintLower[row] == problem.ConstraintUpper[row]);
        double width = equations > free ? 1e-10 : 0;
        return (Array.ConvertAll(problem.ConstraintLower.ToArray(), bound => bound - width * (1 + Math.Abs(Finite(bound)))),
            Array.ConvertAll(problem.ConstraintUpper.ToArray(), bound => bound + width * (1 + Math.Abs(Finite(bound)))));

        static double Finite(double bound) => double.IsFinite(bound) ? bound : 0;
    }

    private NonlinearOutcome Run(NonlinearProblem problem, NonlinearPoint start, bool warm, IpoptCallbacks callbacks)
    {
        double[] variables = start.Variables.ToArray(), multipliers = new double[problem.ConstraintCount];
        double[] below = new double[variables.Length], above = new double[variables.Length];
        start.ConstraintMultipliers.CopyTo(multipliers);
        start.LowerMultipliers.CopyTo(below);
        start.UpperMultipliers.CopyTo(above);

        using var self = new GCHandle<IpoptCallbacks>(callbacks);
        nint native = Create(problem);
        try
        {
            Configure(native, warm);
            int status;
            fixed (double* x = variables, y = multipliers, zLower = below, zUpper = above)
                status = library.Solve(native, x, null, null, y, zLower, zUpper, GCHandle<IpoptCallbacks>.ToIntPtr(self));
            var point = new NonlinearPoint(variables) { ConstraintMultipliers = multipliers, LowerMultipliers = below, UpperMultipliers = above };
            return new NonlinearOutcome(TerminationOf(status), point, callbacks.Iterations);
        }
        finally
        {
            library.FreeProblem(native);
        }
    }

    private nint Create(NonlinearProblem problem)
    {
        (double[] rowLower, double[] rowUpper) = ConstraintBounds(problem);
        int jacobianCount = problem.ConstraintCount == 0 ? 0 : Math.Max(1, problem.JacobianEntries.Length);
        nint native;
        fixed (double* lower = problem.VariableLower, upper = problem.VariableUpper, gLower = rowLower, gUpper = rowUpper)
        {
            native = library.CreateProblem(
                problem.VariableCount, lower, upper, problem.ConstraintCount, gLower, gUpper, jacobianCount, Math.Max(1, problem.HessianEntries.Length), 0,
                (delegate* unmanaged[Cdecl]<int, double*, byte, double*, nint, int>)&IpoptCallbacks.Objective,
                (delegate* unmanaged[Cdecl]<int, double*, byte, int, double*, nint, int>)&IpoptCallbacks.Constraints,
                (delegate* unmanaged[Cdecl]<int, double*, byte, double*, nint, int>)&IpoptCallbacks.Gradient,
                (delegate* unmanaged[Cdecl]<int, double*, byte, int, int, int*, int*, double*, nint, int>)&IpoptCallbacks.Jacobian,
                (delegate* unmanaged[Cdecl]<int, double*, byte, double, int, double*, byte, int, int*, int*, double*, nint, int>)&IpoptCallbacks.Hessian);
        }

        if (native == 0)
            throw new NotSupportedException("This Ipopt refused the problem's dimensions. Use the built-in solver.");
        library.SetIntermediateCallback(
            native, (delegate* unmanaged[Cdecl]<int, int, double, double, double, double, double, double, double, double, int, nint, int>)&IpoptCallbacks.GoOn);
        return native;
    }

    private void Configure(nint native, bool warm)
    {
        // No banner, no log, and no stray ipopt.opt from the working folder.
        library.Set(native, "sb", "yes");
        library.Set(native, "print_level", 0);
        library.Set(native, "option_file_name", "");

        // The built-in solver's tolerances, so that the two give comparable answers.
        library.Set(native, "tol", 1e-8);
        library.Set(native, "constr_viol_tol", FeasibilityTolerance);
        library.Set(native, "acceptable_constr_viol_tol", FeasibilityTolerance);
        library.Set(native, "bound_relax_factor", 1e-9);
        library.Set(native, "honor_original_bounds", "yes");
        if (!warm)
            return;
        library.Set(native, "warm_start_init_point", "yes");
        foreach (string option in new[] { "mu_init", "warm_start_bound_push", "warm_start_bound_frac", "warm_start_mult_bound_push" })
            library.Set(native, option, 1e-4);
    }
}
