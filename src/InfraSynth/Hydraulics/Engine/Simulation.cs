using System.Runtime.CompilerServices;
using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Hydraulics.Engine;

/// <summary>One extended-period run: a steady solution holds until the next event, while the tanks fill and drain.</summary>
internal sealed class Simulation
{
    private readonly WaterModel model;
    private readonly NetworkState state;
    private readonly WaterStepper stepper;
    private readonly WarningLog warnings = new();
    private readonly List<HydraulicSnapshot> snapshots = [];
    private readonly long duration, reportStart, reportStep;
    private readonly double[] served;
    private bool[] isCutOff = [];
    private double demandVolume, servedVolume;
    private (double Pressure, HydraulicSnapshot? State) lowest = (double.PositiveInfinity, null);

    public Simulation(WaterModel model, CancellationToken cancellation)
    {
        this.model = model;
        (duration, reportStep, reportStart) = (model.Times.Duration.WholeSeconds(), model.Times.ReportStep.WholeSeconds(), model.Times.ReportStart.WholeSeconds());
        reportStart = reportStart > duration ? 0 : reportStart;
        stepper = new WaterStepper(model, switchable: [], mostOrifices: 0, cancellation);
        state = stepper.State;
        served = stepper.Served;
    }

    /// <summary>Whether to keep every solution instead of the report times, to compare runs event by event.</summary>
    public bool KeepsEverySolution { get; init; }

    public HydraulicResult Run(IProgress<ProgressReport>? progress, CancellationToken cancellation)
    {
        for (long now = 0, solutions = 1, reportedPercent = -1; ; solutions++)
        {
            Balance balance = stepper.Solve(now, cancellation);
            NoteBalance(balance, now);
            if (balance == Balance.Singular)
                return Result(solutions, isComplete: false);

            (double asked, double given, double leastPressure) = NoteSupply(now);
            NoteDevices(now);
            bool converged = !NoteImpossibleHeads(now) && balance != Balance.Unbalanced;
            if (leastPressure < lowest.Pressure)
                lowest = (leastPressure, Snapshot(now, converged));
            bool isLast = now == duration || (balance != Balance.Converged && model.Options.ExtraTrials is null);
            long step = isLast ? 0 : Math.Min(stepper.NextStep(now), duration - now);
            long due = now == 0 || isLast || KeepsEverySolution ? now : ReportAtOrAfter(now);
            HydraulicSnapshot? snapshot = due <= now + Math.Max(0, step - 1) ? Snapshot(due, converged) : null;
            step = stepper.Advance(now, step, cancellation);
            Keep(snapshot, now, step);
            NoteTanks(now);

            double seconds = now == 0 && isLast ? 1 : step;
            (demandVolume, servedVolume) = (demandVolume + asked * seconds, servedVolume + given * seconds);
            long percent = isLast ? 100 : 100 * now / duration;
            if (percent != reportedPercent)
                progress?.Report(new ProgressReport("Simulating hydraulics", percent / 100.0));
            reportedPercent = percent;
            if (isLast)
                return Result(solutions, isComplete: now == duration);
            now += step;
        }
    }

    private long ReportAtOrAfter(long time) => reportStart + (Math.Max(0, time - reportStart) + reportStep - 1) / reportStep * reportStep;

    /// <summary>Keeps a solution for each report time at which it is in force.</summary>
    private void Keep(HydraulicSnapshot? snapshot, long now, long step)
    {
        if (snapshot is null || snapshot.Time.WholeSeconds() >= now + Math.Max(1, step))
            return;
        snapshots.Add(snapshot);
        long next = ReportAtOrAfter(snapshot.Time.WholeSeconds() + 1);
        if (next < now + step && !KeepsEverySolution)
            snapshots.Add(snapshot.HeldUntil(TimeSpan.FromSeconds(next)));
    }

    private void NoteBalance(Balance balance, long now)
    {
        if (balance != Balance.Converged)
            warnings.Add(balance switch { Balance.Unstable => HydraulicProblem.Unstable, Balance.Unbalanced => HydraulicProblem.NotConverged, _ => HydraulicProblem.Singular }, now);
    }

    /// <summary>Finds what each junction is served, and returns the totals asked and served, and the lowest pressure at a user.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Asked, double Given, double LeastPressure) NoteSupply(long now)
    {
        bool[] before = isCutOff;
        isCutOff = stepper.IsCutOff;
        for (int node = Array.IndexOf(isCutOff, true); node >= 0; node = before == isCutOff ? -1 : Array.IndexOf(isCutOff, true, node + 1))
            warnings.Add(HydraulicProblem.Disconnected, now, model.Nodes[node].Id);

        double[] demand = state.Demand, head = state.Head, datum = state.Datum;
        double asked = 0, given = 0, leastPressure = double.PositiveInfinity;
        bool demandDriven = model.Options.PressureDriven is null;
        for (int node = 0; node < served.Length; node++)
        {
            bool isUser = demand[node] > 0 && !isCutOff[node];
            if (isUser)
                leastPressure = double.MinNative(leastPressure, head[node] - datum[node]);

            // Demand-driven flows draw water that is not there. They are reported as EPANET does, but do not count as served.
            bool sucks = demandDriven && isUser && head[node] < datum[node];
            if (sucks)
            {
                warnings.Add(HydraulicProblem.NegativePressure, now, model.Nodes[node].Id);
                served[node] = 0;
            }

            asked += double.MaxNative(0, demand[node]);
            given += served[node];
        }

        return (asked, given, leastPressure);
    }

    /// <summary>Warns of fixed flows that valves cannot pass, and of constant powers with next to no flow. True if there is any.</summary>
    private bool NoteImpossibleHeads(long now)
    {
        string[] culprits = stepper.ImpossibleHeads();
        foreach (string id in culprits)
            warnings.Add(HydraulicProblem.ImpossibleHead, now, id);
        return culprits.Length > 0;
    }

    private void NoteDevices(long now)
    {
        foreach (Device device in state.Devices)
        {
            if (device is { IsOut: false, Mode: Mode.ShortOfHead } or PumpDevice { IsBeyondCurve: true })
                warnings.Add(HydraulicProblem.PumpOffCurve, now, model.Links[device.Index].Id);
            else if (device is { IsOut: false, Mode: Mode.ShortOfFlow })
                warnings.Add(HydraulicProblem.ValveShortOfFlow, now, model.Links[device.Index].Id);
        }
    }

    private void NoteTanks(long now)
    {
        foreach (int node in state.FixedNodes)
        {
            if (stepper.Storage[node] is not { WasOverdrawn: true } tank)
                continue;
            warnings.Add(HydraulicProblem.TankOverdrawn, now, model.Nodes[node].Id);
            tank.WasOverdrawn = false;
        }
    }

    private HydraulicSnapshot Snapshot(long time, bool converged)
    {
        double cfs = state.Units.Cfs;
        double[] flows = Scaled(state.Flow.AsSpan(0, state.Ends.Length), cfs);
        byte[] statuses = new byte[flows.Length];
        Array.Fill(statuses, (byte)LinkStatus.Open);
        foreach (Device device in state.Devices)
            (statuses[device.Index], flows[device.Index]) = ((byte)device.Status, device.IsClosed ? 0 : flows[device.Index]);
        double[] heads = Scaled(state.Head, WaterUnits.Foot);
        var values = new SolvedValues(heads, Scaled(state.Outflow, cfs), Scaled(state.Demand, cfs), Scaled(served, cfs), isCutOff, flows, statuses);
        return new HydraulicSnapshot(model, TimeSpan.FromSeconds(time), converged, values) { IterationsSoFar = stepper.Iterations };

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        static double[] Scaled(ReadOnlySpan<double> values, double factor)
        {
            double[] scaled = GC.AllocateUninitializedArray<double>(values.Length);
            for (int i = 0; i < scaled.Length; i++)
                scaled[i] = values[i] * factor;
            return scaled;
        }
    }

    private HydraulicResult Result(long solutions, bool isComplete) => new(model, snapshots, warnings.ToList())
    {
        IsComplete = isComplete,
        LowestPressureState = lowest.State,
        Solutions = solutions,
        Iterations = stepper.Iterations,
        ServedFraction = demandVolume > 0 ? servedVolume / demandVolume : snapshots.Count > 0 ? 1 : double.NaN,
    };
}
