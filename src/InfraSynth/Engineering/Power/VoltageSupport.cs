using InfraSynth.PowerFlow;

namespace InfraSynth.Engineering;

/// <summary>
/// Sets a draft's plant voltages, adds capacitors where its AC voltages are low and reactors where they are high, reinforces lines
/// where those do not suffice, and dispatches for its losses.
/// </summary>
/// <remarks>
/// Neighbouring plants that held one voltage would push reactive power at each other. So while the grid is designed, each plant holds
/// its voltage behind a reactance, which makes them share the work. It is then set to the voltage that its bus reached.
/// </remarks>
internal static class VoltageSupport
{
    /// <summary>A design is accepted within these voltages.</summary>
    public const double LowestPu = 0.955, HighestPu = 1.055;

    // Compensation is added outside these.
    private const double LowPu = 0.975, HighPu = 1.045;

    // Lines are reinforced outside these, once compensation has had its first rounds.
    private const double WeakLowPu = 0.965, WeakHighPu = 1.05;
    private const int FirstRounds = 2, MostRounds = 10;

    // Each round adds this share of a bus's reactive load or of its lines' charging, up to a multiple of it.
    private const double Step = 0.5, MostMultiple = 2;

    // A plant's reactance, per unit of its capacity.
    private const double Droop = 0.1;

    /// <summary>The AC flow of the supported draft from a flat start, or null if it has none.</summary>
    public static AcFlowSolution? Settle(GridDraft draft, GridDuty duty, CancellationToken cancellation)
    {
        for (int round = 0; ; round++)
        {
            AcFlowSolution? flow = Solve(WithDroop(draft.ToCase()), cancellation);
            if (flow is null && round > 1)
                return null;

            // With no solution to go by, every bus counts as low.
            IReadOnlyList<double?> voltagesPu = flow?.VoltagesPu ?? [.. draft.Buses.Select(_ => (double?)0)];
            bool changed = round < MostRounds && Compensate(draft, voltagesPu);
            if (flow is null)
                continue;
            if (round is >= FirstRounds and < MostRounds)
                changed |= Reinforce(draft, voltagesPu);
            draft.OutputsW = duty.OutputsW(flow.LossW / duty.LoadsW.Sum());
            if (!changed && round > 0)
                return Finish(draft, duty, flow, cancellation);
        }
    }

    /// <summary>A shunt at a plant takes over any reactive power that the plant could not keep in hand.</summary>
    private static AcFlowSolution? Finish(GridDraft draft, GridDuty duty, AcFlowSolution flow, CancellationToken cancellation)
    {
        const double UsedShare = 0.8;
        foreach ((int row, Plant plant) in duty.Plants.Index())
        {
            int bus = draft.BusOfPlantAt(plant.Node);
            double voltagePu = draft.PlantVoltagesPu[row] = Math.Round(flow.VoltagesPu[bus] ?? 1, 6);
            double givenVar = -flow.ToEndsVa[draft.Branches.Count + row].Imaginary, rangeVar = UsedShare * plant.CapacityW;
            double excessVar = givenVar - Math.Clamp(givenVar, GridDraft.LeastReactive * rangeVar, GridDraft.MostReactive * rangeVar);
            draft.ShuntsVar[bus] += Digits.Three(excessVar / (voltagePu * voltagePu));
        }

        return Solve(draft.ToCase(), cancellation);
    }

    /// <summary>The case with an inner bus for each generator, which holds the voltage and takes over any part as a reference.</summary>
    private static PowerCase WithDroop(PowerCase grid)
    {
        // A large grid runs nearer to 1 per unit, or other programs' Newton steps would diverge from a flat start.
        double innerPu = 1.01 + 0.03 * Math.Min(1, 300.0 / grid.Buses.Count);
        int first = grid.Buses.Count + 1;
        IEnumerable<Bus> inner = grid.Generators.Select((plant, row) => new Bus(first + row) { Kind = grid.Buses[plant.Bus - 1].Kind });
        IEnumerable<Generator> regulators = grid.Generators.Select((_, row) => new Generator(first + row, OutputW: 0) { VoltagePu = innerPu });
        IEnumerable<Branch> reactances = grid.Generators.Select((plant, row) => new Branch(first + row, plant.Bus, Droop * grid.BasePowerW / plant.CapacityW!.Value));
        return new PowerCase([.. grid.Buses.Select(bus => bus with { Kind = BusKind.Load }), .. inner], [.. grid.Generators, .. regulators], [.. grid.Branches, .. reactances], grid.BasePowerW);
    }

    private static AcFlowSolution? Solve(PowerCase grid, CancellationToken cancellation) =>
        grid.SolveAc(cancellation: cancellation) is { HasSolution: true } result ? result.Solution : null;

    private static double[] ChargingVar(GridDraft draft)
    {
        double[] charging = new double[draft.Buses.Length];
        foreach (DraftBranch branch in draft.Branches)
        {
            charging[branch.Ends.From] += branch.ChargingPu / 2 * DraftBranch.BasePowerW;
            charging[branch.Ends.To] += branch.ChargingPu / 2 * DraftBranch.BasePowerW;
        }

        return charging;
    }

    /// <summary>Doubles the size of each branch that adds much to a voltage that is out of range.</summary>
    private static bool Reinforce(GridDraft draft, IReadOnlyList<double?> voltagesPu)
    {
        const double LeastDropPu = 0.002;
        DraftBranch[] weak = [.. draft.Branches.Where(branch => !branch.IsStated
            && (voltagesPu[branch.Ends.From], voltagesPu[branch.Ends.To]) is (double from, double to)
            && Math.Abs(from - to) > LeastDropPu
            && (Math.Min(from, to) < WeakLowPu || Math.Max(from, to) > WeakHighPu))];
        Array.ForEach(weak, branch => branch.Reinforce());
        return weak.Length > 0;
    }

    private static bool Compensate(GridDraft draft, IReadOnlyList<double?> voltagesPu)
    {
        double[] chargingVar = ChargingVar(draft);
        bool changed = false;
        for (int bus = 0; bus < draft.ShuntsVar.Length; bus++)
        {
            double loadVar = draft.ReactiveShare * draft.LoadsW[bus], before = draft.ShuntsVar[bus];
            double change = voltagesPu[bus] switch { < LowPu => Step * loadVar, > HighPu => -Step * (before > 0 ? loadVar : chargingVar[bus]), _ => 0 };
            if (change != 0)
                draft.ShuntsVar[bus] = Digits.Three(Math.Clamp(before + change, -MostMultiple * chargingVar[bus], MostMultiple * loadVar));
            changed |= draft.ShuntsVar[bus] != before;
        }

        return changed;
    }
}
