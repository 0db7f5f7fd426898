using InfraSynth.PowerFlow;

namespace InfraSynth.Engineering;

/// <summary>Adds capacitors where a draft's AC voltages are low and reactors where they are high, and dispatches for its losses.</summary>
internal static class VoltageSupport
{
    /// <summary>A design is accepted within these voltages, and is compensated outside the narrower pair.</summary>
    public const double LowestPu = 0.955, HighestPu = 1.055;

    private const double LowPu = 0.975, HighPu = 1.048;
    private const int MostRounds = 8;

    // Each round adds this share of a bus's reactive load or of its lines' charging, up to a multiple of it.
    private const double Step = 0.5, MostMultiple = 2;

    /// <summary>The AC flow of the supported draft within the generators' reactive limits, or null if it has none.</summary>
    public static AcFlowSolution? Settle(GridDraft draft, GridDuty duty, CancellationToken cancellation)
    {
        double[] chargingVar = ChargingVar(draft.ToCase());
        AcFlowSolution? flow = null;
        for (int round = 0; round < MostRounds; round++)
        {
            flow = Solve(draft, cancellation);
            if (flow is null && round > 1)
                return null;
            if (flow is not null)
                draft.OutputsW = duty.OutputsW(flow.LossW / duty.LoadsW.Sum());

            // With no solution to go by, every bus counts as low.
            bool changed = Compensate(draft, flow?.VoltagesPu ?? [.. draft.Buses.Select(_ => (double?)0)], chargingVar);
            if (!changed && round > 0)
                break;
        }

        // A plant at a reactive limit is set to the voltage that it reaches, so the flow is the same with and without limits.
        if (flow is not null)
            draft.PlantVoltagesPu = Array.ConvertAll(duty.Plants, plant => flow.VoltagesPu[draft.BusOfPlantAt(plant.Node)] ?? 1);
        return flow;
    }

    private static AcFlowSolution? Solve(GridDraft draft, CancellationToken cancellation) =>
        draft.ToCase().SolveAc(reactiveLimits: true, cancellation) is { HasSolution: true } result ? result.Solution : null;

    private static double[] ChargingVar(PowerCase grid)
    {
        double[] charging = new double[grid.Buses.Count];
        foreach (Branch branch in grid.Branches)
        {
            charging[branch.From - 1] += branch.ChargingPu / 2 * grid.BasePowerW;
            charging[branch.To - 1] += branch.ChargingPu / 2 * grid.BasePowerW;
        }

        return charging;
    }

    private static bool Compensate(GridDraft draft, IReadOnlyList<double?> voltagesPu, double[] chargingVar)
    {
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
