using System.Numerics;

namespace InfraSynth.PowerFlow;

/// <summary>
/// The voltages and flows of a <see cref="PowerCase"/> in an AC flow. A power is complex: W in its real part, and var in its
/// imaginary part. Immutable and safe to share between threads.
/// </summary>
public sealed class AcFlowSolution
{
    internal AcFlowSolution(PowerCase grid, Islands islands, double[] magnitudes, double[] angles, (Complex From, Complex To)[] flows, Complex[] outputs)
    {
        Case = grid;
        VoltagesPu = WherePowered(magnitudes);
        AnglesRad = WherePowered(angles);
        FromEndsVa = Array.AsReadOnly(Array.ConvertAll(flows, flow => flow.From));
        ToEndsVa = Array.AsReadOnly(Array.ConvertAll(flows, flow => flow.To));
        OutputsVa = Array.AsReadOnly(outputs);
        LossW = flows.Sum(flow => flow.From.Real + flow.To.Real);
        ReferenceBuses = Array.AsReadOnly<int>([.. grid.Buses.Where((_, bus) => islands.IsReference[bus]).Select(bus => bus.Number)]);
        IslandCount = islands.EnergisedCount;
        UnservedLoadW = grid.Buses.Where((_, bus) => VoltagesPu[bus] is null).Sum(bus => Math.Max(0, bus.LoadW));

        IReadOnlyList<double?> WherePowered(double[] values) =>
            Array.AsReadOnly<double?>([.. values.Select((value, bus) => islands.ReferenceOf(bus) is null ? (double?)null : value)]);
    }

    /// <summary>What was solved.</summary>
    public PowerCase Case { get; }

    /// <summary>Each bus's voltage per unit of its rated one, in the case's order. Null for a bus that no running generator reaches.</summary>
    public IReadOnlyList<double?> VoltagesPu { get; }

    /// <summary>Each bus's voltage angle, in the case's order. Null for a bus that no running generator reaches.</summary>
    public IReadOnlyList<double?> AnglesRad { get; }

    /// <summary>The power that enters each branch at its start, in the case's order.</summary>
    public IReadOnlyList<Complex> FromEndsVa { get; }

    /// <summary>The power that enters each branch at its end. The sum of the two ends is the branch's loss.</summary>
    public IReadOnlyList<Complex> ToEndsVa { get; }

    /// <summary>What each generator gives, in the case's order. The first running one at a reference bus makes up the balance.</summary>
    public IReadOnlyList<Complex> OutputsVa { get; }

    /// <summary>The real power that the branches lose. It leaves out what shunts take.</summary>
    public double LossW { get; }

    /// <summary>The numbers of the buses that kept their angles and made up the balance.</summary>
    public IReadOnlyList<int> ReferenceBuses { get; }

    /// <summary>The numbers of the buses that reached a reactive limit and stopped holding their voltage.</summary>
    public IReadOnlyList<int> LimitedBuses { get; internal init; } = [];

    /// <summary>The number of islands that have power.</summary>
    public int IslandCount { get; }

    /// <summary>The load of the buses that have no power.</summary>
    public double UnservedLoadW { get; }

    /// <summary>The number of Newton steps taken.</summary>
    public int Iterations { get; internal init; }

    /// <summary>A sentence for each thing that a reader of the flows should know, such as a reference that was moved.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal double LowestVoltagePu => VoltagesPu.Min() ?? 0;

    internal double HighestVoltagePu => VoltagesPu.Max() ?? 0;

    internal int OverloadedCount => Enumerable.Range(0, FromEndsVa.Count).Count(branch => Loading(branch) > 1 + 1e-6);

    /// <summary>The apparent power at a branch's busier end.</summary>
    internal double ApparentVa(int branch) => Math.Max(FromEndsVa[branch].Magnitude, ToEndsVa[branch].Magnitude);

    /// <summary>A branch's apparent power as a share of its rating, or null if it has none.</summary>
    internal double? Loading(int branch) => Case.Branches[branch] is { InService: true, RatingW: > 0 and double rating } ? ApparentVa(branch) / rating : null;
}
