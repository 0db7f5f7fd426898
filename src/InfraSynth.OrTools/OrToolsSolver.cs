using InfraSynth.Optimization;

namespace InfraSynth.OrTools;

/// <summary>The engines of Google OR-Tools that give sound answers.</summary>
public enum OrToolsEngine
{
    /// <summary>SCIP, for any linear or mixed-integer problem.</summary>
    Scip,

    /// <summary>CBC, for any linear or mixed-integer problem. It ignores hints, cannot be interrupted, and runs one solve at a time in a process.</summary>
    Cbc,

    /// <summary>CP-SAT, for problems whose variables are all bounded integers.</summary>
    CpSat,

    /// <summary>GLOP, for problems with no integers. It gives dual values.</summary>
    Glop,
}

/// <summary>Solves linear and integer problems with an engine of Google OR-Tools, on one thread. Safe to share between threads.</summary>
/// <param name="engine">The engine.</param>
public sealed class OrToolsSolver(OrToolsEngine engine = OrToolsEngine.Scip) : ILinearSolver
{
    // Engines read a bound or coefficient from about here on as infinite.
    private const double Largest = 1e19;

    /// <summary>The engine.</summary>
    public OrToolsEngine Engine { get; } = Require.Defined(engine);

    /// <inheritdoc/>
    public bool KeepsNodeLimit => Engine == OrToolsEngine.Scip;

    /// <inheritdoc/>
    /// <exception cref="InvalidInputException">The engine does not take this kind of problem.</exception>
    public LinearOutcome Solve(LinearProblem problem, LinearRequest request, CancellationToken cancellation)
    {
        var deadline = new Deadline(request.TimeLimit);
        cancellation.ThrowIfCancellationRequested();
        Require.NonNegative(request.RelativeGap, "The relative gap");
        Require.That(request.NodeLimit is null or >= 1, $"The node limit is {request.NodeLimit}. It must be 1 or more.");
        Require.That(request.Hint.All(hint => hint.Variable >= 0 && hint.Variable < problem.Variables.Count && double.IsFinite(hint.Value)),
            $"A hint names no variable of the problem, or is not a finite number. Correct or remove it.");
        RequireSuitable(problem);

        if (HasEmptyRange(problem))
            return NativeSolve.Infeasible;
        if (problem.Variables.Count == 0)
            return new LinearOutcome(Termination.Converged, [], problem.ConstantCost);
        NativeEngine.Require();
        LinearOutcome outcome = Run(problem, request);
        if (outcome.Termination is not (Termination.Infeasible or Termination.Unbounded) || !CouldBeUnbounded(problem))
            return outcome;

        // A presolve reports "infeasible or unbounded" as either. Any solution at all tells them apart.
        outcome = Run(new LinearProblem(problem.Variables.Select(variable => variable with { Cost = 0 }), problem.Constraints, 0), new LinearRequest());
        return outcome.Termination == Termination.Infeasible ? outcome : NativeSolve.Nothing(outcome.Values is null ? outcome.Termination : Termination.Unbounded);

        LinearOutcome Run(LinearProblem what, LinearRequest how) => SolveThread.Run(new NativeSolve(Engine, what, how, deadline), deadline, cancellation);
    }

    /// <inheritdoc/>
    public override string ToString() => Engine.ToString();

    private static bool CouldBeUnbounded(LinearProblem problem) =>
        problem.Variables.Any(variable => (variable.Cost < 0 && variable.Upper >= Largest) || (variable.Cost > 0 && variable.Lower <= -Largest));

    // The engines log a warning for these, and the library prints nothing.
    private static bool HasEmptyRange(LinearProblem problem) =>
        problem.Variables.Any(variable => variable.IsInteger ? Math.Ceiling(variable.Lower) > Math.Floor(variable.Upper) : variable.Lower > variable.Upper)
        || problem.Constraints.Any(row => row.Lower > row.Upper || (row.Terms.Count == 0 && (row.Lower > 1e-9 || row.Upper < -1e-9)));

    private void RequireSuitable(LinearProblem problem)
    {
        foreach (LinearVariable variable in problem.Variables)
        {
            Require.That(Math.Abs(variable.Cost) < Largest, $"The cost of {variable.Name} is {variable.Cost}, which is too large to solve. Use larger units.");
            Require.That(Engine != OrToolsEngine.Glop || !variable.IsInteger, $"GLOP solves no integer problems, and {variable.Name} is an integer. Use SCIP.");
            Require.That(Engine != OrToolsEngine.CpSat || variable.IsInteger,
                $"CP-SAT would round {variable.Name}, which is continuous, and so give a wrong answer. Use SCIP or CBC.");
            Require.That(Engine != OrToolsEngine.CpSat || Math.Max(-variable.Lower, variable.Upper) <= NativeSolve.LargestCpSatBound,
                $"CP-SAT needs bounds within ±{NativeSolve.LargestCpSatBound:G}, and {variable.Name} has none. Use SCIP or CBC.");
        }

        foreach (LinearConstraint row in problem.Constraints)
            Require.That(row.Terms.All(term => Math.Abs(term.Coefficient) < Largest), $"A coefficient of {row.Name} is too large to solve. Use larger units.");
    }
}
