using InfraSynth.Numerics;

namespace InfraSynth.PowerFlow;

/// <summary>
/// Dispatches a grid again and again as its loads, limits and outages change. Each island first tries the case's own
/// dispatch, scaled, and solves a linear program only if a branch would be overloaded. One instance serves one thread.
/// </summary>
internal sealed class Dispatcher
{
    /// <summary>The most overloaded branches that one round adds to a program. Relieving these often relieves the rest.</summary>
    private const int RatingsPerRound = 25;

    /// <summary>A generator with no limit is given this many times the case's whole load and base power.</summary>
    private const double Unlimited = 1e4;

    private readonly GridLayout layout;
    private readonly GridTopology topology;
    private readonly List<GridUnit> units = [];
    private readonly List<(GridUnit Unit, double PerLoadFactorW)> embedded = [];
    private readonly bool[] switchedBuses, switchedBranches;
    private readonly double[] injections;
    private readonly Island?[] islandAt;
    private Island[]? islands;

    /// <summary>Prepares a grid with every unit at its stated limit.</summary>
    /// <param name="layout">The grid.</param>
    /// <param name="priorities">What each bus's load is worth.</param>
    public Dispatcher(GridLayout layout, double[] priorities)
    {
        PowerCase grid = layout.Case;
        this.layout = layout;
        topology = new GridTopology(layout);
        IsBusOut = [.. grid.Buses.Select(bus => bus.Kind == BusKind.Isolated)];
        IsBranchOut = new bool[layout.Ends.Length];
        (switchedBuses, switchedBranches) = ([.. IsBusOut], [.. IsBranchOut]);
        (injections, Flows, islandAt) = (new double[IsBusOut.Length], new double[IsBranchOut.Length], new Island?[IsBusOut.Length]);

        EssentialWorth = 100 * priorities.Max();
        Loads = [.. priorities.Select((worth, bus) => Add(new GridUnit(bus, gives: false) { Worth = worth }))];
        double unlimitedW = Unlimited * (grid.BasePowerW + grid.Buses.Sum(bus => Math.Abs(bus.LoadW)));
        CapacityW = [.. grid.Generators.Select(generator => grid.Runs(generator) ? Math.Clamp(generator.CapacityW ?? unlimitedW, 0, unlimitedW) : 0)];
        Generators = [.. grid.Generators.Select((generator, row) => Add(new GridUnit(grid.IndexOf(generator.Bus), gives: true)
        {
            IsGenerator = true,
            PlannedW = Math.Max(0, layout.Planned[row]),
            MostW = CapacityW[row],
        }))];

        // A generator that the case runs backwards is a load, and the first to be shed.
        double exportWorth = priorities.Min() / 1e4;
        Exports = [.. layout.Planned.Select((plannedW, row) =>
            plannedW < 0 ? Add(new GridUnit(Generators[row].Bus, gives: false) { Worth = exportWorth, MostW = -plannedW }) : null)];
        AddShuntsAndEmbeddedGeneration(grid);
        ScaleLoads(1);
    }

    public bool[] IsBusOut { get; }

    public bool[] IsBranchOut { get; }

    /// <summary>The load of each bus.</summary>
    public GridUnit[] Loads { get; }

    public GridUnit[] Generators { get; }

    /// <summary>What each generator takes, where the case gives it a negative output.</summary>
    public GridUnit?[] Exports { get; }

    /// <summary>The most that each generator gives when nothing holds it back, in W.</summary>
    public double[] CapacityW { get; }

    /// <summary>The worth of a load that is shed last.</summary>
    public double EssentialWorth { get; }

    public IReadOnlyList<GridUnit> Units => units;

    /// <summary>Each branch's flow in the last dispatch, in W.</summary>
    public double[] Flows { get; }

    /// <summary>The share of its capacity that the weather leaves a generator.</summary>
    public static double WeatherShare(Generator generator, double sun, double wind) =>
        IsFuel(generator, "solar") || IsFuel(generator, "pv") ? sun : IsFuel(generator, "wind") ? wind : 1;

    /// <summary>Adds a unit, before the first dispatch.</summary>
    public GridUnit Add(GridUnit unit)
    {
        units.Add(unit);
        return unit;
    }

    /// <summary>Sets every load, and any that is written as negative, to a multiple of the case's.</summary>
    public void ScaleLoads(double factor)
    {
        foreach ((int row, Bus bus) in layout.Case.Buses.Index())
            Loads[row].MostW = bus.Kind == BusKind.Isolated ? 0 : factor * Math.Max(0, bus.LoadW);
        foreach ((GridUnit unit, double perLoadFactorW) in embedded)
            unit.MostW = factor * perLoadFactorW;
    }

    /// <summary>A bus's island in the last dispatch, named by its first bus.</summary>
    public int IslandOf(int bus) => topology.IslandOf[bus];

    public bool IsEnergised(int bus) => !IsBusOut[bus] && islandAt[IslandOf(bus)]!.IsEnergised;

    /// <summary>Sets every unit's power and every flow. False if some island has no dispatch within its ratings.</summary>
    public bool Solve(CancellationToken cancellation)
    {
        UpdateIslands();
        foreach (Island island in islands!)
            island.Balance();
        FindFlows();
        return (!IsAnyOverloaded() || Relieve(cancellation)) && topology.IsRegular;
    }

    private static bool IsFuel(Generator generator, string fuel) => string.Equals(generator.Fuel, fuel, StringComparison.OrdinalIgnoreCase);

    private void AddShuntsAndEmbeddedGeneration(PowerCase grid)
    {
        foreach ((int row, Bus bus) in grid.Buses.Index())
        {
            if (bus.ShuntW != 0)
                Add(new GridUnit(row, gives: bus.ShuntW < 0) { Worth = EssentialWorth, MostW = Math.Abs(bus.ShuntW) });
            if (bus.LoadW < 0)
                embedded.Add((Add(new GridUnit(row, gives: true)), -bus.LoadW));
        }
    }

    private void UpdateIslands()
    {
        if (islands is not null && IsBusOut.AsSpan().SequenceEqual(switchedBuses) && IsBranchOut.AsSpan().SequenceEqual(switchedBranches))
            return;
        IsBusOut.CopyTo(switchedBuses, 0);
        IsBranchOut.CopyTo(switchedBranches, 0);
        topology.Switch(IsBusOut, IsBranchOut);
        Array.Clear(islandAt);
        foreach (IGrouping<int, GridUnit> group in units.Where(unit => !IsBusOut[unit.Bus]).GroupBy(unit => IslandOf(unit.Bus)))
            islandAt[group.Key] = new Island(group);
        foreach (GridUnit unit in units)
            unit.PowerW = 0;
        islands = [.. islandAt.OfType<Island>()];
    }

    private void FindFlows()
    {
        Array.Clear(injections);
        foreach (GridUnit unit in units)
            injections[unit.Bus] += unit.InjectionW;
        topology.FindFlows(injections, Flows);
        for (int branch = 0; branch < Flows.Length; branch++)
        {
            if (Flows[branch] != 0 && !IsEnergised(layout.Ends[branch].From))
                Flows[branch] = 0;
        }
    }

    private bool IsOverloaded(int branch) => Math.Abs(Flows[branch]) > layout.Rating[branch] * (1 + 1e-7);

    private bool IsAnyOverloaded()
    {
        for (int branch = 0; branch < Flows.Length; branch++)
        {
            if (IsOverloaded(branch))
                return true;
        }

        return false;
    }

    /// <summary>Adds the ratings of overloaded branches to their islands' programs, and solves those, until none is overloaded.</summary>
    private bool Relieve(CancellationToken cancellation)
    {
        var programs = new Dictionary<int, SheddingProgram>();
        HashSet<int> rated = [], unsolved = [];
        while (WorstOverloads() is { Length: > 0 } branches)
        {
            foreach (int branch in branches)
            {
                int island = IslandOfBranch(branch);
                if (!programs.TryGetValue(island, out SheddingProgram? program))
                    programs[island] = program = new SheddingProgram(islandAt[island]!);
                double[] shares = topology.SharesThrough(branch);
                program.AddRating(shares, Flows[branch] - Vectors.Dot(shares, injections), layout.Rating[branch]);
                rated.Add(branch);
            }

            unsolved.UnionWith(branches.Select(IslandOfBranch).Distinct().Where(island => !programs[island].Solve(cancellation)));
            FindFlows();
        }

        return unsolved.Count == 0;

        int[] WorstOverloads() => [.. Enumerable.Range(0, Flows.Length)
            .Where(branch => IsOverloaded(branch) && !rated.Contains(branch) && !unsolved.Contains(IslandOfBranch(branch)))
            .OrderByDescending(branch => Math.Abs(Flows[branch]) / layout.Rating[branch])
            .Take(RatingsPerRound)];

        int IslandOfBranch(int branch) => IslandOf(layout.Ends[branch].From);
    }
}
