namespace InfraSynth.PowerFlow;

/// <summary>The angles and flows of a solved <see cref="PowerCase"/>. Immutable and safe to share between threads.</summary>
public sealed class DcFlowSolution
{
    internal DcFlowSolution(PowerCase grid, Islands islands, double[] angles, double[] flows, double[] outputs)
    {
        Case = grid;
        AnglesRad = Array.AsReadOnly<double?>([.. angles.Select((angle, bus) => islands.ReferenceOf(bus) is null ? (double?)null : angle)]);
        FlowsW = Array.AsReadOnly(flows);
        OutputsW = Array.AsReadOnly(outputs);
        ReferenceBuses = Array.AsReadOnly<int>([.. grid.Buses.Where((_, bus) => islands.IsReference[bus]).Select(bus => bus.Number)]);
        IslandCount = islands.EnergisedCount;
        UnservedLoadW = grid.Buses.Where((_, bus) => AnglesRad[bus] is null).Sum(bus => Math.Max(0, bus.LoadW));
        Warnings = Array.AsReadOnly<string>([.. grid.Omissions, .. islands.Warnings(), .. OwnWarnings()]);
    }

    /// <summary>What was solved.</summary>
    public PowerCase Case { get; }

    /// <summary>Each bus's voltage angle, in the case's order. Null for a bus that no running generator reaches.</summary>
    public IReadOnlyList<double?> AnglesRad { get; }

    /// <summary>The power that enters each branch at its start, in the case's order.</summary>
    public IReadOnlyList<double> FlowsW { get; }

    /// <summary>What each generator gives, in the case's order. The first running one at a reference bus makes up the balance.</summary>
    public IReadOnlyList<double> OutputsW { get; }

    /// <summary>The numbers of the buses that kept their angles and made up the balance.</summary>
    public IReadOnlyList<int> ReferenceBuses { get; }

    /// <summary>The number of islands that have power.</summary>
    public int IslandCount { get; }

    /// <summary>The load of the buses that have no power.</summary>
    public double UnservedLoadW { get; }

    /// <summary>A sentence for each thing that a reader of the flows should know, such as a reference that was moved.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal int OverloadedCount => Enumerable.Range(0, FlowsW.Count).Count(branch => Loading(branch) > 1 + 1e-6);

    /// <summary>A branch's flow as a share of its rating, or null if it has none.</summary>
    internal double? Loading(int branch) => Case.Branches[branch] is { InService: true, RatingW: > 0 and double rating } ? Math.Abs(FlowsW[branch]) / rating : null;

    private IEnumerable<string> OwnWarnings()
    {
        if (Case.Branches.Count(branch => branch.ReactancePu == 0 && Case.Conducts(branch)) is > 0 and int joins)
            yield return FormattableString.Invariant($"{Prose.Count(joins, "branch has", "branches have")} no reactance, so the buses at both ends were given one angle.");
        int[] over = [.. Enumerable.Range(0, OutputsW.Count).Where(row => OutputsW[row] > Case.Generators[row].CapacityW + 1e3 && Case.Runs(Case.Generators[row]))];
        if (over.Length == 0)
            yield break;
        int worst = over.MaxBy(row => OutputsW[row] - Case.Generators[row].CapacityW);
        string others = over.Length > 1 ? FormattableString.Invariant($", and {over.Length - 1} more are over theirs") : "";
        yield return FormattableString.Invariant(
            $"Generator {worst + 1}, at bus {Case.Generators[worst].Bus}, gives {OutputsW[worst] / 1e6:0.#} MW, above its capacity of {Case.Generators[worst].CapacityW / 1e6:0.#} MW{others}. A power flow does not enforce capacities.");
    }
}
