using Google.OrTools.LinearSolver;
using InfraSynth.Optimization;
using static System.FormattableString;
using NativeVariable = Google.OrTools.LinearSolver.Variable;

namespace InfraSynth.OrTools;

/// <summary>One call of a native engine: loads the problem, solves it and reads the answer.</summary>
internal sealed class NativeSolve(OrToolsEngine engine, LinearProblem problem, LinearRequest request, Deadline deadline)
{
    public const double LargestCpSatBound = 1e9;

    // CBC keeps its settings in global variables.
    private static readonly Lock CbcGate = new();
    private readonly Lock gate = new();
    private Solver? running;
    private volatile bool stopped;

    public static LinearOutcome Infeasible { get; } = new(Termination.Infeasible, null, double.PositiveInfinity);

    public bool CanBeInterrupted => engine != OrToolsEngine.Cbc;

    public static LinearOutcome Nothing(Termination termination) => new(termination, null, double.NegativeInfinity);

    /// <summary>Asks the engine to stop. An engine that is only starting can miss this, so call it until the solve ends.</summary>
    public void Interrupt()
    {
        stopped = true;
        lock (gate)
            running?.InterruptSolve();
    }

    public LinearOutcome Run()
    {
        if (engine != OrToolsEngine.Cbc)
            return LoadAndSolve();
        lock (CbcGate)
            return LoadAndSolve();
    }

    private LinearOutcome LoadAndSolve()
    {
        using Solver solver = Solver.CreateSolver(engine == OrToolsEngine.CpSat ? "SAT" : engine.ToString().ToUpperInvariant())
            ?? throw new PlatformNotSupportedException($"This build of OR-Tools has no {engine}. Use another engine.");
        solver.SuppressOutput();
        NativeVariable[] variables = [.. problem.Variables.Select(variable => solver.MakeVar(variable.Lower, variable.Upper, variable.IsInteger, ""))];
        List<Constraint> rows = [.. problem.Constraints.TakeWhile(_ => !stopped).Select(row => solver.MakeConstraint(row.Lower, row.Upper))];
        if (engine == OrToolsEngine.Scip)
            HandOverEmptyRows(solver);
        foreach ((Constraint row, Optimization.LinearConstraint constraint) in rows.Zip(problem.Constraints).TakeWhile(_ => !stopped))
        {
            foreach ((int variable, double coefficient) in constraint.Terms)
                row.SetCoefficient(variables[variable], coefficient);
        }

        Objective objective = solver.Objective();
        foreach ((int index, LinearVariable variable) in problem.Variables.Index().Where(variable => variable.Item.Cost != 0))
            objective.SetCoefficient(variables[index], variable.Cost);
        objective.SetOffset(problem.ConstantCost);
        if (stopped || deadline.HasPassed)
            return Nothing(Termination.TimeLimit);

        using MPSolverParameters parameters = Configure(solver, variables);
        (TimeSpan? limit, TimeSpan wallBefore, TimeSpan cpuBefore) = (EngineLimit(), deadline.Elapsed, Environment.CpuUsage.TotalTime);
        if (limit is { } allowed)
            solver.SetTimeLimit(Math.Max(1, (long)allowed.TotalMilliseconds));
        Solver.ResultStatus status = Solve(solver, parameters);

        // The engines do not say why they gave up, and their clocks differ a little from ours. CBC's counts the
        // processor time of the whole process, which runs ahead of the wall while other threads work.
        double spentMs = Math.Max((deadline.Elapsed - wallBefore).TotalMilliseconds, engine == OrToolsEngine.Cbc ? (Environment.CpuUsage.TotalTime - cpuBefore).TotalMilliseconds : 0);
        Termination early = stopped || 1.25 * spentMs + 5 > limit?.TotalMilliseconds ? Termination.TimeLimit : Termination.NumericalFailure;
        if (engine == OrToolsEngine.Scip && !stopped && !deadline.HasPassed && HasDoneItsWork(solver, status))
            early = Termination.IterationLimit;
        return status switch
        {
            Solver.ResultStatus.OPTIMAL => Read(Termination.Converged),
            Solver.ResultStatus.FEASIBLE => Read(early),

            // CBC's claim of infeasibility is not trusted once its time is up, since a preprocessing that is cut short can make it.
            Solver.ResultStatus.INFEASIBLE => engine == OrToolsEngine.Cbc && early == Termination.TimeLimit ? Nothing(early) : Infeasible,
            Solver.ResultStatus.UNBOUNDED => Nothing(Termination.Unbounded),
            _ => Nothing(early),
        };

        LinearOutcome Read(Termination termination)
        {
            bool converged = termination == Termination.Converged;
            double bound = problem.HasIntegers ? objective.BestBound() : converged ? objective.Value() : double.NegativeInfinity;
            return new LinearOutcome(termination, Array.ConvertAll(variables, variable => variable.SolutionValue()), Math.Abs(bound) < 1e19 ? bound : double.NegativeInfinity)
            {
                Duals = engine == OrToolsEngine.Glop && converged ? rows.ConvertAll(row => row.DualValue()) : null,
            };
        }
    }

    /// <summary>
    /// OR-Tools keeps a row's terms in a table ordered by memory address, so SCIP would sum them in another order in each run, and
    /// its search would drift apart. Terms that are added after a first solve go straight to SCIP, in our order.
    /// </summary>
    private static void HandOverEmptyRows(Solver solver)
    {
        solver.SetSolverSpecificParametersAsString(ScipSettings.StopAtOnce);
        solver.Solve();
    }

    private bool HasDoneItsWork(Solver solver, Solver.ResultStatus status) => status switch
    {
        Solver.ResultStatus.FEASIBLE => solver.Nodes() >= request.NodeLimit || solver.Objective().BestBound() + 1e-6 >= request.EnoughBound,
        Solver.ResultStatus.NOT_SOLVED => solver.Nodes() >= request.NodeLimit,
        _ => false,
    };

    /// <summary>CBC looks at its clock seldom and cannot be interrupted, so it is told to stop early.</summary>
    private TimeSpan? EngineLimit() => deadline.Remaining * (CanBeInterrupted ? 1 : 0.8);

    private MPSolverParameters Configure(Solver solver, NativeVariable[] variables)
    {
        var parameters = new MPSolverParameters();
        if (engine is OrToolsEngine.Scip or OrToolsEngine.Cbc)
            parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, request.RelativeGap);
        if (engine == OrToolsEngine.Scip)
            solver.SetSolverSpecificParametersAsString(ScipSettings.For(request));
        if (engine == OrToolsEngine.CpSat)
        {
            solver.SetSolverSpecificParametersAsString(Invariant(
                $"num_workers:1 linearization_level:2 catch_sigint_signal:false absolute_gap_limit:0 relative_gap_limit:{request.RelativeGap:R} mip_max_bound:{LargestCpSatBound:R}"));
        }

        if (engine is OrToolsEngine.Scip or OrToolsEngine.CpSat && request.Hint.Count > 0)
        {
            (int Variable, double Value)[] hint = [.. request.Hint.DistinctBy(item => item.Variable)];
            using var hinted = new MPVariableVector(hint.Select(item => variables[item.Variable]));
            solver.SetHint(hinted, [.. hint.Select(item => item.Value)]);
        }

        return parameters;
    }

    private Solver.ResultStatus Solve(Solver solver, MPSolverParameters parameters)
    {
        lock (gate)
            running = solver;
        try
        {
            return solver.Solve(parameters);
        }
        finally
        {
            lock (gate)
                running = null;
        }
    }
}
