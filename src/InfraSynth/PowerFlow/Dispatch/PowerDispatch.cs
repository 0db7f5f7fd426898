using System.Diagnostics;
using InfraSynth.Optimization;

namespace InfraSynth.PowerFlow;

/// <summary>The hour for which a grid is dispatched, and what its loads are worth.</summary>
public sealed record DispatchOptions
{
    /// <summary>A factor on every load.</summary>
    public double LoadFactor { get; init; } = 1;

    /// <summary>The share of its capacity that a solar generator can give.</summary>
    public double Sun { get; init; } = 1;

    /// <summary>The share of its capacity that a wind generator can give.</summary>
    public double Wind { get; init; } = 1;

    /// <summary>What a watt of load is worth at a bus, by its number, from 0.001 to 1,000. It is 1 at the others.</summary>
    public IReadOnlyDictionary<int, double>? Priorities { get; init; }
}

/// <summary>Dispatches a power case within its limits, shedding load where it must.</summary>
public static class PowerDispatch
{
    /// <summary>
    /// Serves the most worth of load that the generators' capacities and the branches' ratings allow, island by island, in the DC
    /// model. Where nothing binds, the flows are those of <see cref="PowerCase.SolveDc"/>. Take elements out of service to damage the case.
    /// </summary>
    /// <exception cref="InvalidInputException">An option is out of range, or names an unknown bus.</exception>
    public static SolveResult<DispatchSolution> Dispatch(this PowerCase grid, DispatchOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(grid);
        long start = Stopwatch.GetTimestamp();
        options ??= new DispatchOptions();
        double sun = Require.Between(options.Sun, 0, 1, "The share of sun");
        double wind = Require.Between(options.Wind, 0, 1, "The share of wind");
        var dispatcher = new Dispatcher(new GridLayout(grid, cancellation), Priorities(grid, options));
        dispatcher.ScaleLoads(Require.Between(options.LoadFactor, 0, 1000, "The load factor"));
        foreach ((int row, Generator generator) in grid.Generators.Index())
            dispatcher.Generators[row].MostW *= Dispatcher.WeatherShare(generator, sun, wind);

        if (dispatcher.Solve(cancellation))
            return new(SolveStatus.Optimal, Termination.Converged, new DispatchSolution(grid, dispatcher), "No dispatch serves more.", Stopwatch.GetElapsedTime(start));
        const string Message = "No dispatch keeps every branch within its rating. Look for a phase shifter that overloads a loop, or for reactances that cancel.";
        return new(SolveStatus.NoSolution, Termination.NumericalFailure, null, Message, Stopwatch.GetElapsedTime(start), [Message]);
    }

    private static double[] Priorities(PowerCase grid, DispatchOptions options)
    {
        double[] priorities = [.. grid.Buses.Select(_ => 1.0)];
        foreach ((int bus, double priority) in options.Priorities ?? new Dictionary<int, double>())
            priorities[grid.IndexOf(bus)] = Require.Between(priority, 1e-3, 1e3, $"The priority of bus {bus}");
        return priorities;
    }
}

/// <summary>What a dispatch serves and how. Each list is in the order of the case, in W. Immutable and safe to share between threads.</summary>
public sealed class DispatchSolution
{
    internal DispatchSolution(PowerCase grid, Dispatcher dispatcher)
    {
        Case = grid;
        ServedW = [.. dispatcher.Loads.Select(load => load.PowerW)];
        OutputsW = [.. dispatcher.Generators.Zip(dispatcher.Exports, (generator, export) => generator.PowerW - (export?.PowerW ?? 0))];
        FlowsW = [.. dispatcher.Flows];
        double askedW = dispatcher.Loads.Sum(load => load.MostW);
        ServedFraction = askedW > 0 ? Math.Min(1, ServedW.Sum() / askedW) : 1;
    }

    /// <summary>The case that was dispatched.</summary>
    public PowerCase Case { get; }

    /// <summary>The load that each bus serves.</summary>
    public IReadOnlyList<double> ServedW { get; }

    /// <summary>What each generator gives.</summary>
    public IReadOnlyList<double> OutputsW { get; }

    /// <summary>Each branch's flow, positive from its first bus to its second.</summary>
    public IReadOnlyList<double> FlowsW { get; }

    /// <summary>The share of all load that is served. It is 1 if there is none.</summary>
    public double ServedFraction { get; }

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{100 * ServedFraction:F1}% of the load is served");
}
