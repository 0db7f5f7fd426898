using InfraSynth.Optimization;

namespace InfraSynth.Restoration.Search;

/// <summary>Solves for rising shares of the fuel. Each search begins from the plan before it, so more fuel never gives a worse plan.</summary>
internal static class Sweep
{
    public static List<(double, SolveResult<RestorationPlan>)> Run(RestorationCase[] cases, ILinearSolver solver, RestorationOptions options, CancellationToken cancellation)
    {
        List<(double, SolveResult<RestorationPlan>)> points = [];
        double[]? inherited = null;
        SolveResult<RestorationPlan>? best = null;
        foreach (RestorationCase study in cases)
        {
            var solve = new RestorationSolve(study, solver, options, cancellation);
            SolveResult<RestorationPlan> result = solve.Run(inherited);

            // With no fuel the generators form no grid, so that model has other variables.
            if (study.Settings.FuelShare > 0)
                inherited = solve.Solution ?? inherited;
            if (best is not null && !(result.Objective <= best.Objective + SearchState.Exact))
                result = Repeated(best, result);
            else if (result.HasSolution)
                best = result;
            points.Add((study.Settings.FuelShare, result));
        }

        return points;
    }

    /// <summary>A generator with fuel needs a switch to stay off the feeder, so a little fuel can be worse than none. It is then left unused.</summary>
    private static SolveResult<RestorationPlan> Repeated(SolveResult<RestorationPlan> earlier, SolveResult<RestorationPlan> worse)
    {
        string message = FormattableString.Invariant(
            $"{earlier.Message} This is the plan for a fuel share of {earlier.Solution.Case.Settings.FuelShare}, since none that was found with more fuel beats it.");
        double bound = Math.Min(earlier.Bound ?? 0, worse.Bound ?? double.PositiveInfinity);
        SolveStatus status = bound >= earlier.Objective ? SolveStatus.Optimal : SolveStatus.Feasible;
        Termination termination = worse.Termination == Termination.Infeasible ? earlier.Termination : worse.Termination;
        return new(status, termination, earlier.Solution, message, worse.Elapsed) { Objective = earlier.Objective, Bound = bound };
    }
}
