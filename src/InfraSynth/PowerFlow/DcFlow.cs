using System.Diagnostics;
using InfraSynth.Optimization;

namespace InfraSynth.PowerFlow;

/// <summary>The DC power flow: f = B (θ_from − θ_to − shift) on each branch, and generation = load + shunt + outflow at each bus.</summary>
internal static class DcFlow
{
    public static SolveResult<DcFlowSolution> Solve(PowerCase grid, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        var islands = new Islands(grid);
        if (islands.EnergisedCount == 0)
            return Failure(SolveStatus.Infeasible, Termination.Infeasible, "No generator is in service, so no bus has power.");

        int[] buses = [.. Enumerable.Range(0, grid.Buses.Count)];
        bool[] held = Array.ConvertAll(buses, bus => islands.IsReference[bus] || islands.ReferenceOf(bus) is null);
        var merged = new MergedBuses(grid, held, branch => IsEnergised(grid, islands, branch));
        double[] angles = Array.ConvertAll(buses, bus => grid.Buses[held[bus] ? bus : islands.ReferenceOf(bus)!.Value].AngleRad);
        angles = Array.ConvertAll(buses, bus => angles[merged.LeaderOf(bus)]);
        double[] flows = [.. grid.Branches.Select(branch => StartingFlow(grid, islands, branch, angles))];
        (int From, int To)[] ends = [.. grid.Branches.Select(grid.Ends).Select(end => (merged.LeaderOf(end.From), merged.LeaderOf(end.To)))];
        int[] active = [.. Enumerable.Range(0, flows.Length).Where(row => ends[row].From != ends[row].To && IsEnergised(grid, islands, grid.Branches[row]))];
        double[] activeFlows = Array.ConvertAll(active, row => flows[row]), injections = Injections(grid), mergedInjections = new double[buses.Length];
        foreach (int bus in buses)
            mergedInjections[merged.LeaderOf(bus)] += injections[bus];

        // A bus that another stands for is out of the equations.
        bool[] isFixed = Array.ConvertAll(buses, bus => held[bus] || merged.LeaderOf(bus) != bus);
        var equations = new DcEquations(Array.ConvertAll(active, row => ends[row]), Array.ConvertAll(active, row => grid.Susceptance(grid.Branches[row])), isFixed, cancellation);
        if (!equations.Balance(mergedInjections, angles, activeFlows))
        {
            return Failure(SolveStatus.NoSolution, Termination.NumericalFailure,
                "The reactances do not determine the flows. Look for positive and negative reactances that cancel, or for reactances of extremely different sizes.");
        }

        foreach ((int row, double flow) in active.Zip(activeFlows))
            flows[row] = flow;
        merged.SetFlows(injections, flows, cancellation);
        angles = Array.ConvertAll(buses, bus => angles[merged.LeaderOf(bus)]);
        var solution = new DcFlowSolution(grid, islands, angles, flows, Outputs(grid, islands, injections, flows));
        return new(SolveStatus.Optimal, Termination.Converged, solution, "The flows balance at every bus that has power.", Stopwatch.GetElapsedTime(start));

        SolveResult<DcFlowSolution> Failure(SolveStatus status, Termination termination, string message) =>
            new(status, termination, null, message, Stopwatch.GetElapsedTime(start), [message]);
    }

    private static bool IsEnergised(PowerCase grid, Islands islands, Branch branch) => grid.Conducts(branch) && islands.ReferenceOf(grid.IndexOf(branch.From)) is not null;

    private static double StartingFlow(PowerCase grid, Islands islands, Branch branch, double[] angles) => IsEnergised(grid, islands, branch)
        ? grid.Susceptance(branch) * (angles[grid.IndexOf(branch.From)] - angles[grid.IndexOf(branch.To)] - branch.PhaseShiftRad)
        : 0;

    private static double[] Injections(PowerCase grid)
    {
        double[] injections = [.. grid.Buses.Select(bus => -bus.LoadW - bus.ShuntW)];
        foreach (Generator generator in grid.Generators.Where(grid.Runs))
            injections[grid.IndexOf(generator.Bus)] += generator.OutputW;
        return injections;
    }

    // The first running generator of each reference bus makes up that bus's balance.
    private static double[] Outputs(PowerCase grid, Islands islands, double[] injections, double[] flows)
    {
        double[] shortfall = Array.ConvertAll(injections, injection => -injection), outputs = new double[grid.Generators.Count];
        foreach (((int from, int to), double flow) in grid.Branches.Select(grid.Ends).Zip(flows))
        {
            shortfall[from] += flow;
            shortfall[to] -= flow;
        }

        foreach ((int row, Generator generator) in grid.Generators.Index().Where(entry => grid.Runs(entry.Item)))
        {
            int bus = grid.IndexOf(generator.Bus);
            outputs[row] = generator.OutputW + (islands.IsReference[bus] ? shortfall[bus] : 0);
            shortfall[bus] = 0;
        }

        return outputs;
    }
}
