using InfraSynth.Numerics;

namespace InfraSynth.Hydraulics.Engine;

/// <summary>
/// Finds one solution without switching any link. Every status rule is a limit on a flow or a head, and a primal-dual
/// interior point method closes in on all of them together. It is slower than the gradient method, but cannot cycle.
/// </summary>
/// <remarks>
/// Each flow rises with the head behind it and falls with the head before it, so the limits and laws have one solution.
/// A fixed demand is an outlet to a level far below ground, which takes nothing where no water can come.
/// </remarks>
internal sealed class BarrierSolver(NetworkState state, Outlets outlets, PipeFriction friction, Storage storage, int[] anchors, CancellationToken cancellation)
{
    // All in ft.
    private const double FirstGap = 10, StallingGap = 1e-2, FineGap = 1e-7, LastGap = 1e-19, LawTolerance = 1e-6, FarLevel = 1e4;

    private const double Pinned = 1e40;

    private readonly DirectedLaplacian equations = new(state.Head.Length, state.Ends, cancellation);
    private readonly double[] loss = new double[state.Flow.Length], conductance = new double[state.Flow.Length];
    private readonly double[] toGround = new double[state.Head.Length], rise = new double[state.Head.Length];
    private readonly (double From, double To)[] weights = new (double, double)[state.Ends.Length];

    // A link that is shut has no flow here. The outlets come in the order of their owner's, then the fixed demands.
    private readonly BoundedFlow?[] links = new BoundedFlow?[state.Ends.Length];
    private readonly List<(int Node, double Level, BoundedFlow Flow)> taps = [];
    private BoundedFlow[] flows = [];

    /// <summary>The iterations of all its solutions so far.</summary>
    public long Iterations { get; private set; }

    /// <summary>The junctions whose fixed demand or inflow could not pass in the last solution.</summary>
    public List<int> ShortJunctions { get; } = [];

    /// <summary>Solves from a fresh start, and leaves the result in the state. False if it did not converge.</summary>
    public bool Solve(int mostIterations)
    {
        // A constant power with nothing to pump has no finite head. Such pumps are stopped, and the rest is solved again.
        HashSet<Device> stalled = [];
        while (true)
        {
            Start(stalled);
            if (!Converge(mostIterations))
                return false;
            if (!StalledPumps().Any())
                break;
            stalled.UnionWith(StalledPumps());
        }

        SettleLinks();
        SettleOutflows();
        return true;
    }

    private void Start(HashSet<Device> stalled)
    {
        double meanSource = state.FixedNodes.Average(node => state.Head[node]);
        for (int node = 0; node < state.Head.Length; node++)
        {
            if (state.IsJunction[node])
                state.Head[node] = meanSource;
        }

        for (int link = 0; link < links.Length; link++)
        {
            links[link] = state.DeviceOf[link] is not { } device ? new BoundedFlow(double.NegativeInfinity, double.PositiveInfinity, state.StartingFlow(link), FirstGap)
                : device.IsShut || stalled.Contains(device) ? null
                : Release(device);
        }

        taps.Clear();
        foreach (Outlets.Outlet outlet in outlets.InUse)
            taps.Add((outlet.Node, outlet.Level, new BoundedFlow(outlet.Least, outlet.Most, Math.Min(outlet.Most, outlet.FlowAt(outlet.Level + FirstGap)), FirstGap)));
        AddFixedDemands();
        flows = [.. links.OfType<BoundedFlow>(), .. taps.Select(tap => tap.Flow)];
    }

    /// <summary>Opens a device, and bounds its flow instead. Null if its limits leave it no flow.</summary>
    private BoundedFlow? Release(Device device)
    {
        (double least, double most) = device.FlowRange;
        if (storage.Blocks(device, flow: -1))
            least = Math.Max(least, 0);
        if (storage.Blocks(device, flow: 1))
            most = Math.Min(most, 0);
        if (least >= most)
            return null;

        device.Release();
        var flow = new BoundedFlow(least, most, device.StartingFlow, FirstGap);
        if (device is PumpDevice { HasConstantPower: true } pump)
            flow.AddWork(pump.Work);
        if (device is ValveDevice { CanHold: true } valve)
            flow.AddThrottle(valve.Margin, FirstGap);
        return flow;
    }

    private void AddFixedDemands()
    {
        (double lowest, double highest) = (state.Datum.Min(), state.Datum.Max());
        for (int node = 0; node < state.Demand.Length; node++)
        {
            double demand = outlets.FixedDemand(node);
            if (demand == 0)
                continue;
            var flow = new BoundedFlow(Math.Min(demand, 0), Math.Max(demand, 0), Math.Abs(demand), FirstGap, FarLevel);
            flow.Press(onCeiling: demand > 0, FirstGap);
            taps.Add((node, demand > 0 ? lowest - FarLevel : highest + FarLevel, flow));
        }
    }

    private IEnumerable<Device> StalledPumps() => state.Devices.Where(device => links[device.Index] is { Work: > 0, Floor.Stiffness: > NetworkState.ClosedResistance });

    /// <summary>Iterates until the limits and laws hold or a pump stalls. False if neither happens.</summary>
    private bool Converge(int mostIterations)
    {
        double gap = FirstGap;
        bool wasFullStep = false;
        for (int iteration = 0; iteration < mostIterations; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            Iterations++;

            // The gap closes only after a step that no limit cut short.
            if (wasFullStep)
                gap = Math.Max(LastGap, gap * (gap > FineGap ? 0.1 : 0.01));
            Assemble(gap);
            if (wasFullStep && flows.All(flow => flow.Gap <= 2 * LastGap && flow.Error <= LawTolerance))
                return true;
            if (wasFullStep && gap < StallingGap && StalledPumps().Any())
                return true;

            equations.Solve(weights, toGround, rise);
            if (!double.IsFinite(rise.Sum()))
                return false;
            wasFullStep = Step();
        }

        return false;
    }

    /// <summary>Linearises every flow, and sums at each node the surplus that the rises in head must carry away.</summary>
    private void Assemble(double gap)
    {
        Array.Clear(rise);
        Array.Clear(toGround);
        for (int link = 0; link < links.Length; link++)
            state.Flow[link] = links[link]?.Flow ?? 0;
        friction.Linearise(loss, conductance);
        for (int link = 0; link < links.Length; link++)
            AddLink(link, gap);
        for (int tap = 0; tap < taps.Count; tap++)
            AddTap(tap, gap);

        foreach (int node in state.FixedNodes)
            toGround[node] = Pinned;
        foreach (int node in anchors)
        {
            toGround[node] += BoundedFlow.Seepage;
            rise[node] += BoundedFlow.Seepage * (state.Datum[node] - state.Head[node]);
        }
    }

    private void AddLink(int link, double gap)
    {
        (int from, int to) = state.Ends[link];
        double drop = state.Head[from] - state.Head[to];

        // While the gap is wide every device leaks, so that no part of the network hangs loose and takes a wild step.
        double leak = state.DeviceOf[link] is null ? 0 : gap / (BoundedFlow.UsualPush * BoundedFlow.UsualPush);
        leak += links[link] is null ? BoundedFlow.Seepage : 0;
        (double passing, double onDrop, double onMargin) = (0, 0, 0);
        ValveDevice? valve = links[link] is { Throttle.Exists: true } ? (ValveDevice?)state.DeviceOf[link] : null;
        if (links[link] is { } flow)
        {
            Tangent law = flow.Work > 0 ? default : state.DeviceOf[link]?.LineariseOpen() ?? new Tangent(loss[link], 1 / conductance[link]);
            flow.Linearise(Steepened(law, gap), drop, valve?.Margin ?? 0, gap);
            (passing, (onDrop, onMargin)) = (flow.NextFlow, flow.Weights);

            // A closed pressure valve seeps by its margin alone, which would drive the head of a dead end beside it without bound.
            if (valve is not null)
                leak += BoundedFlow.Seepage * flow.Floor.Push / FarLevel;
        }

        onDrop += leak;
        weights[link] = valve?.HeldNode == from ? (onDrop + onMargin, onDrop) : (onDrop, onDrop + onMargin);
        rise[from] -= passing + leak * drop;
        rise[to] += passing + leak * drop;
    }

    private void AddTap(int tap, double gap)
    {
        (int node, double level, BoundedFlow flow) = taps[tap];
        Tangent law = tap < outlets.InUse.Length ? outlets.InUse[tap].LawAt(flow.Flow, state.Options.LeastGradient) : default;
        flow.Linearise(Steepened(law, gap), state.Head[node] - level, 0, gap);
        toGround[node] += flow.Weights.Drop;
        rise[node] -= flow.NextFlow;
    }

    /// <summary>A flat law would send its flow far off in the first steps. A steeper slope changes the path, not the solution.</summary>
    private Tangent Steepened(Tangent law, double gap) => law with { Slope = Math.Max(law.Slope, Math.Max(state.Options.LeastGradient, 1e-3 * gap)) };

    /// <summary>Takes as much of Newton's step as the links' limits allow. Outlets, which are many, each stop at their own. True if nothing was cut short.</summary>
    private bool Step()
    {
        foreach (int node in state.FixedNodes)
            rise[node] = 0;
        for (int link = 0; link < links.Length; link++)
        {
            (int from, int to) = state.Ends[link];
            bool holdsInlet = state.DeviceOf[link] is ValveDevice valve && valve.HeldNode == from;
            links[link]?.Aim(rise[from] - rise[to], holdsInlet ? rise[from] : -rise[to]);
        }

        foreach ((int node, _, BoundedFlow flow) in taps)
            flow.Aim(rise[node], 0);

        double share = links.Min(flow => flow?.LongestShare) ?? 1;
        bool isFull = flows.All(flow => flow.LongestShare == 1);
        foreach (BoundedFlow flow in flows)
            flow.Move(share);
        for (int node = 0; node < rise.Length; node++)
            state.Head[node] += share * rise[node];
        return isFull;
    }

    private void SettleLinks()
    {
        double tolerance = state.Options.HeadToleranceFt;
        foreach (Device device in state.Devices.Where(device => !device.IsShut))
        {
            if (links[device.Index] is not { } flow)
                device.Mode = Mode.Blocked;
            else
                device.Settle(atFloor: flow.Work == 0 && flow.Floor.Push > tolerance, atCeiling: flow.Ceiling.Push > tolerance, throttles: flow.Throttle.Push > tolerance);
        }
    }

    private void SettleOutflows()
    {
        Span<Outlets.Outlet> driven = outlets.InUse;
        for (int tap = 0; tap < driven.Length; tap++)
            driven[tap].Flow = Math.Clamp(taps[tap].Flow.Flow, driven[tap].Least, driven[tap].Most);
        outlets.SumOutflows();

        ShortJunctions.Clear();
        foreach ((int node, _, BoundedFlow flow) in taps.Skip(driven.Length))
        {
            double demand = outlets.FixedDemand(node), missing = demand - flow.Flow;
            if (Math.Abs(missing) <= 1e-6 * Math.Abs(demand))
                continue;
            state.Outflow[node] -= Math.Abs(flow.Flow) < NetworkState.NoFlow ? demand : missing;
            ShortJunctions.Add(node);
        }
    }
}
