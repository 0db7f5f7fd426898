using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Hydraulics.Engine;

/// <summary>
/// Takes a water model through time, for whoever keeps the clock: solve an instant, ask for the next event, and advance to it.
/// Between steps, links can be held shut and holes opened. Nodes and links are indices, and results are in ft and ft³/s.
/// </summary>
internal sealed class WaterStepper
{
    private readonly PatternClock patterns;
    private readonly SimpleControls controls;
    private readonly RuleEngine rules;
    private readonly Outlets outlets;
    private readonly Connectivity connectivity;
    private readonly SteadySolver solver;
    private readonly PumpDevice[] powerPumps;
    private readonly long longestStep, reportStep;

    /// <param name="model">The model.</param>
    /// <param name="switchable">The pipes that <see cref="HoldShut"/> may be given. Any pump or valve may be.</param>
    /// <param name="mostOrifices">How many junctions may have a hole at once.</param>
    /// <param name="cancellation">Ends the preparation.</param>
    public WaterStepper(WaterModel model, IEnumerable<int> switchable, int mostOrifices, CancellationToken cancellation)
    {
        State = new NetworkState(model, switchable);
        Storage = new Storage(State);
        patterns = new PatternClock(State);
        controls = new SimpleControls(State, Storage);
        rules = new RuleEngine(State, Storage);
        outlets = new Outlets(State, mostOrifices);
        connectivity = new Connectivity(State);
        solver = new SteadySolver(State, outlets, Storage, controls, connectivity.Islands(), cancellation);
        powerPumps = [.. State.Devices.OfType<PumpDevice>().Where(pump => pump.HasConstantPower)];
        (longestStep, reportStep) = (model.Times.StepSeconds, model.Times.ReportStep.WholeSeconds());
        (Served, IsCutOff) = (new double[State.Head.Length], new bool[State.Head.Length]);
    }

    public NetworkState State { get; }

    public Storage Storage { get; }

    /// <summary>The demand that each junction gets in the last solution. One that is cut off gets none.</summary>
    public double[] Served { get; }

    /// <summary>Whether no open link joins each node to a tank or a reservoir. An array is never modified, and is kept while it holds.</summary>
    public bool[] IsCutOff { get; private set; }

    /// <summary>The part of each junction's demand that <see cref="SetDraw"/> has added.</summary>
    public ReadOnlySpan<double> Draw => patterns.Draw;

    public long Iterations => solver.Iterations;

    /// <summary>From now on, starts each solution in the way that suits a damaged network.</summary>
    public void ExpectShortage() => solver.ExpectsShortage = true;

    /// <summary>Applies the patterns and controls of a time, and finds the heads and flows.</summary>
    public Balance Solve(long now, CancellationToken cancellation)
    {
        patterns.Apply(now);
        controls.Apply(now);
        Balance balance = solver.Solve(cancellation);
        IsCutOff = connectivity.CutOffNodes();
        outlets.CopyDelivered(Served);
        for (int node = 0; node < Served.Length; node++)
            Served[node] = IsCutOff[node] ? 0 : double.MaxNative(0, Served[node]);
        return balance;
    }

    /// <summary>The ids of junctions whose fixed flow cannot pass the valves, and of constant powers with next to no flow.</summary>
    public string[] ImpossibleHeads()
    {
        if (solver.ShortJunctions.Count == 0 && powerPumps.Length == 0)
            return [];
        IEnumerable<string> junctions = solver.ShortJunctions.Where(node => !IsCutOff[node]).Select(node => State.Model.Nodes[node].Id);
        return [.. junctions, .. powerPumps.Where(pump => pump.LiftsImpossibly).Select(pump => State.Model.Links[pump.Index].Id)];
    }

    /// <summary>The seconds for which the last solution holds: until the step ends, or a pattern, a report, a tank or a control is due.</summary>
    public long NextStep(long now)
    {
        long untilScheduled = Math.Min(patterns.SecondsToNextPeriod(now), reportStep - now % reportStep);
        return controls.Limit(now, Storage.Limit(Math.Min(longestStep, untilScheduled)));
    }

    /// <summary>Moves the tanks on by a step, or until a rule changes a link. Returns the seconds that passed.</summary>
    public long Advance(long now, long step, CancellationToken cancellation) => rules.Advance(now, step, cancellation);

    /// <summary>Holds a link shut whatever its controls say, or hands it back to them. True if that is a change.</summary>
    public bool HoldShut(int link, bool shut)
    {
        Device device = State.DeviceOf[link]!;
        if (device.IsHeldShut == shut)
            return false;
        device.IsHeldShut = shut;
        if (!shut && !device.IsClosed)
            State.Flow[link] = device.StartingFlow;
        return true;
    }

    /// <summary>Opens, resizes or closes a hole at a junction. True if that is a change.</summary>
    public bool SetOrifice(int node, double areaM2) => outlets.SetOrifice(node, areaM2);

    /// <summary>Sets a steady demand in m³/s that a junction has on top of its own. True if that is a change.</summary>
    public bool SetDraw(int node, double flowM3S) => patterns.SetDraw(node, flowM3S / State.Units.Cfs);

    /// <summary>Clears the wreck of a singular solution, so that nothing flows until the next one starts afresh.</summary>
    public void Restart()
    {
        Array.Clear(State.Outflow);
        Array.Clear(Served);
        for (int link = 0; link < State.Ends.Length; link++)
            State.Flow[link] = State.StartingFlow(link);
        for (int node = 0; node < Served.Length; node++)
            State.Head[node] = State.IsJunction[node] ? State.Datum[node] : State.Head[node];
        outlets.Restart();
    }
}
