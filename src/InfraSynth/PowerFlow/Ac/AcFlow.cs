using System.Diagnostics;
using System.Numerics;
using InfraSynth.Optimization;

namespace InfraSynth.PowerFlow;

/// <summary>The AC power flow of a case: where it starts, and how reactive limits are enforced.</summary>
internal sealed class AcFlow
{
    // The equations also have roots at collapsed voltages, at which no grid runs. Below this, a higher root is looked for.
    private const double CollapsedPu = 0.7;

    private readonly PowerCase grid;
    private readonly Islands islands;
    private readonly bool reactiveLimits;
    private readonly CancellationToken cancellation;
    private readonly int[] energised;
    private readonly (int From, int To)[] ends;
    private readonly BranchAdmittance[] admittances;
    private readonly AcEquations equations;

    private AcFlow(PowerCase grid, Islands islands, bool reactiveLimits, CancellationToken cancellation)
    {
        (this.grid, this.islands, this.reactiveLimits, this.cancellation) = (grid, islands, reactiveLimits, cancellation);
        energised = [.. Enumerable.Range(0, grid.Branches.Count).Where(row => IsEnergised(grid.Branches[row]))];
        ends = Array.ConvertAll(energised, row => grid.Ends(grid.Branches[row]));
        admittances = Array.ConvertAll(energised, Admittance);
        Complex[] shunts = [.. grid.Buses.Select(bus => new Complex(bus.ShuntW, bus.ShuntVar) / grid.BasePowerW)];
        equations = new AcEquations(shunts, ends, admittances, cancellation);
    }

    public static SolveResult<AcFlowSolution> Solve(PowerCase grid, bool reactiveLimits, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        var islands = new Islands(grid);
        if (islands.EnergisedCount == 0)
            return Failure(SolveStatus.Infeasible, Termination.Infeasible, "No generator is in service, so no bus has power.");

        var flow = new AcFlow(grid, islands, reactiveLimits, cancellation);
        AcFlowSolution? solution = flow.SolveFromCase();
        if (solution is null || solution.LowestVoltagePu < CollapsedPu)
            solution = new[] { solution, flow.SolveFromDc() }.OfType<AcFlowSolution>().MaxBy(found => found.LowestVoltagePu);
        if (solution is not null)
            return new(SolveStatus.Optimal, Termination.Converged, solution, "The flows balance at every bus that has power.", Stopwatch.GetElapsedTime(start));

        string remedy = reactiveLimits ? "Lower the load, add reactive supply, or solve without reactive limits." : "Lower the load, or check the impedances and their base.";
        return Failure(SolveStatus.NoSolution, Termination.IterationLimit,
            $"Newton's method did not converge, from the case's voltages or from a DC flow. The grid may be unable to carry its load. {remedy}");

        SolveResult<AcFlowSolution> Failure(SolveStatus status, Termination termination, string message) =>
            new(status, termination, null, message, Stopwatch.GetElapsedTime(start), [message]);
    }

    private bool IsEnergised(Branch branch) => grid.Conducts(branch) && islands.ReferenceOf(grid.IndexOf(branch.From)) is not null;

    private BranchAdmittance Admittance(int row)
    {
        Branch branch = grid.Branches[row];
        Require.That(double.IsFinite(branch.ResistancePu + branch.ChargingPu),
            $"Branch {row + 1} has a resistance of {branch.ResistancePu} and a charging of {branch.ChargingPu}. An AC flow needs finite numbers.");
        return BranchAdmittance.Of(branch);
    }

    private AcFlowSolution? SolveFromCase() => SolveFrom(
        [.. grid.Buses.Select(bus => bus.VoltagePu is > 0 and < double.PositiveInfinity ? bus.VoltagePu : 1)],
        [.. grid.Buses.Select(bus => bus.AngleRad)]);

    private AcFlowSolution? SolveFromDc()
    {
        SolveResult<DcFlowSolution> dc = grid.SolveDc(cancellation);
        return dc.HasSolution ? SolveFrom([.. grid.Buses.Select(_ => 1.0)], [.. dc.Solution.AnglesRad.Select(angle => angle ?? 0)]) : null;
    }

    /// <summary>As in MATPOWER, all the buses that pass a reactive limit are fixed at it together, and are never released.</summary>
    private AcFlowSolution? SolveFrom(double[] magnitudes, double[] angles)
    {
        var buses = new AcBuses(grid, islands, reactiveLimits);
        buses.HoldVoltages(magnitudes);
        do
        {
            if (!equations.Solve(buses.Held, buses.Wanted, magnitudes, angles, cancellation))
                return null;
        }
        while (reactiveLimits && buses.FixAtLimits(equations.Powers));

        var powersVa = new (Complex From, Complex To)[grid.Branches.Count];
        for (int i = 0; i < energised.Length; i++)
        {
            (Complex from, Complex to) = admittances[i].Powers(equations.Voltages[ends[i].From], equations.Voltages[ends[i].To]);
            powersVa[energised[i]] = (from * grid.BasePowerW, to * grid.BasePowerW);
        }

        return new AcFlowSolution(grid, islands, magnitudes, angles, powersVa, buses.OutputsVa(equations.Powers))
        {
            Iterations = equations.Iterations,
            LimitedBuses = buses.Limited.AsReadOnly(),
            Warnings = [.. grid.Omissions, .. islands.Warnings(), .. buses.Warnings(equations.Powers), .. Warnings(magnitudes)],
        };
    }

    private IEnumerable<string> Warnings(double[] magnitudes)
    {
        int shorted = energised.Count(row => BranchAdmittance.IsShortCircuit(grid.Branches[row]));
        if (shorted > 0)
            yield return FormattableString.Invariant($"{Prose.Count(shorted, "branch has", "branches have")} no impedance, and {Prose.Were(shorted)} given a reactance of {BranchAdmittance.LeastReactancePu} per unit.");

        int lowest = Enumerable.Range(0, magnitudes.Length).Where(bus => islands.ReferenceOf(bus) is not null).MinBy(bus => magnitudes[bus]);
        if (magnitudes[lowest] < CollapsedPu)
            yield return FormattableString.Invariant($"Bus {grid.Buses[lowest].Number} is at {magnitudes[lowest]:F2} per unit. The equations hold, but a real grid would have collapsed.");
    }
}
