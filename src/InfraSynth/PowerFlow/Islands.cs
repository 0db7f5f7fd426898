using InfraSynth.Numerics;

namespace InfraSynth.PowerFlow;

/// <summary>The pieces of a case that its closed branches join, and the buses that balance each. Buses are indices.</summary>
internal sealed class Islands
{
    private readonly PowerCase grid;
    private readonly DisjointSets pieces;
    private readonly int?[] firstReference;

    public Islands(PowerCase grid)
    {
        int count = grid.Buses.Count;
        (this.grid, pieces, firstReference, IsReference) = (grid, new DisjointSets(count), new int?[count], new bool[count]);
        foreach ((int from, int to) in grid.Branches.Where(grid.Conducts).Select(grid.Ends))
            pieces.Join(from, to);

        // As in MATPOWER, a reference needs a running generator, and the first PV bus stands in for a missing one.
        IEnumerable<int> generating = grid.Generators.Where(grid.Runs).Select(generator => grid.IndexOf(generator.Bus)).Distinct();
        foreach (int bus in generating.OrderByDescending(bus => grid.Buses[bus].Kind).ThenBy(bus => bus))
        {
            IsReference[bus] = grid.Buses[bus].Kind == BusKind.Reference || ReferenceOf(bus) is null;
            firstReference[pieces.Find(bus)] ??= bus;
        }
    }

    public bool[] IsReference { get; }

    /// <summary>The number of islands that have a running generator.</summary>
    public int EnergisedCount => firstReference.Count(reference => reference is not null);

    /// <summary>The first reference of a bus's island, or null if no generator runs there.</summary>
    public int? ReferenceOf(int bus) => firstReference[pieces.Find(bus)];

    /// <summary>A sentence for each way in which the flow departs from what the case asks for.</summary>
    public IEnumerable<string> Warnings()
    {
        int[] buses = [.. Enumerable.Range(0, grid.Buses.Count)];
        int[] standIns = Array.FindAll(buses, bus => IsReference[bus] && grid.Buses[bus].Kind != BusKind.Reference);
        int[] dead = Array.FindAll(buses, bus => ReferenceOf(bus) is null && grid.Buses[bus].Kind != BusKind.Isolated);
        int[] extra = Array.FindAll(buses, bus => IsReference[bus] && ReferenceOf(bus) != bus);
        if (standIns.Length > 0)
            yield return $"An island has no reference bus with a running generator, so its balance is taken at {Named(standIns)}.";
        if (dead.Length > 0)
            yield return $"No running generator reaches {Named(dead)}. Any load there is not served.";
        if (extra.Length > 0)
            yield return $"An island has further references at {Named(extra)}. Each keeps its angle, as in MATPOWER.";
    }

    private string Named(int[] buses) =>
        $"{(buses.Length == 1 ? "bus" : "buses")} {string.Join(", ", buses.Take(5).Select(bus => grid.Buses[bus].Number))}{(buses.Length > 5 ? $" and {buses.Length - 5} more" : "")}";
}
