using InfraSynth.Numerics;

namespace InfraSynth.Restoration.Replay;

/// <summary>Works out the heads, pipe flows, supply and tank volumes of a schedule with no solver. Arrays are by element, then step.</summary>
internal sealed class MainsReplay
{
    private const double ToleranceM = 0.01;

    // A pipe with no loss gets this much, in m at the tolerance's flow, so that its conductance is finite.
    private const double LeastLossM = 1e-10;
    private readonly Schedule schedule;
    private readonly ScenarioView view;
    private readonly RestorationCase study;
    private readonly FaultLog log;
    private readonly double toleranceM3S;

    public MainsReplay(Schedule schedule, FaultLog log, double toleranceM3S)
    {
        (this.schedule, view, study, this.log, this.toleranceM3S) = (schedule, schedule.View, schedule.View.Case, log, toleranceM3S);
        int steps = study.Steps.Count;
        (Supplied, HeadM) = ([.. study.Nodes.Select(_ => new bool[steps])], [.. study.Nodes.Select(_ => new double[steps])]);
        HasHeldHead = [.. study.Nodes.Select(_ => new bool[steps])];
        FlowM3S = [.. study.Links.Select(_ => new double[steps])];
        foreach ((int node, (double start, double[] drained)) in schedule.Tanks)
        {
            var tank = (MainsTank)study.Nodes[node];
            double[] stored = StoredM3[node] = [.. Enumerable.Repeat(start, steps + 1)];
            for (int step = 0; step < steps; step++)
                stored[step + 1] = stored[step] - study.Steps[step].TotalSeconds * (schedule.InflowM3S[node][step] + drained[step]);
            log.Store(tank, stored, tank.CapacityM3, tank.InitialM3, ToleranceM3);
        }

        var laplacian = study.Nodes.Length > 0 ? new GroundedLaplacian(study.Nodes.Length, study.LinkEnds) : null;
        for (int step = 0; step < steps && laplacian is not null; step++)
        {
            Solve(step, laplacian);
            for (int node = 0; node < study.Nodes.Length; node++)
                CheckNode(node, step);
            for (int link = 0; link < study.Links.Length; link++)
                CheckLink(link, step);
            double openTaps = study.Nodes.Select((node, index) => node is MainsJunction tap && Conducts(tap, step) && !Supplied[index][step] ? view.Demand(tap, step) : 0).Sum();
            log.Within(schedule.Tanks.Values.Sum(tank => tank.DrainedM3S[step]), 0, openTaps, toleranceM3S, view.Scenario, step, "a loss from tanks");
        }
    }

    public bool[][] Supplied { get; }

    public double[][] HeadM { get; }

    /// <summary>Whether a tank or a reservoir sets the head in a node's part of the network.</summary>
    public bool[][] HasHeldHead { get; }

    public double[][] FlowM3S { get; }

    /// <summary>By node: at the start, and after each step.</summary>
    public Dictionary<int, double[]> StoredM3 { get; } = [];

    private double ToleranceM3 => toleranceM3S * 3600 * study.HorizonHours;

    private bool Conducts(Switchable element, int step) => schedule.Conducts[element.Key][step] && !view.IsOut(element);

    /// <summary>The heads that an open reservoir or tank allows at its node. Empty or full, a tank limits one side only.</summary>
    private (double Low, double High) HeldHead(int node, int step) => !Conducts(study.Nodes[node], step) ? (double.NegativeInfinity, double.PositiveInfinity) : study.Nodes[node] switch
    {
        MainsReservoir reservoir => (reservoir.ElevationM, reservoir.ElevationM),
        MainsTank tank when (StoredM3[node][step + 1], schedule.InflowM3S[node][step]) is (double stored, double outflow) => (
            stored <= ToleranceM3 && outflow >= -toleranceM3S ? double.NegativeInfinity : tank.HeadM(stored),
            stored >= tank.CapacityM3 - ToleranceM3 && outflow <= toleranceM3S ? double.PositiveInfinity : tank.HeadM(stored)),
        _ => (double.NegativeInfinity, double.PositiveInfinity),
    };

    /// <summary>Open plain pipes join the nodes into parts. In each, one head and the flows in and out give all the rest.</summary>
    private void Solve(int step, GroundedLaplacian laplacian)
    {
        var parts = new DisjointSets(study.Nodes.Length);
        double[] injected = [.. schedule.InflowM3S.Select(node => node[step])], conductance = new double[study.Links.Length];
        foreach ((int link, (int from, int to)) in study.LinkEnds.Index())
        {
            if (study.Links[link] is MainsPipe { Fitting: PipeFitting.None } pipe)
            {
                conductance[link] = Conducts(pipe, step) ? 1 / Math.Max(pipe.LossMPerM3S, LeastLossM / toleranceM3S) : 0;
                if (conductance[link] > 0)
                    parts.Join(from, to);
                continue;
            }

            double flow = FlowM3S[link][step] = schedule.FlowM3S[link][step];
            (injected[from], injected[to]) = (injected[from] - flow, injected[to] + flow);
        }

        double[] potentials = laplacian.Potentials(conductance, [.. injected.Select((_, node) => parts.Find(node) == node)], injected);
        foreach (IGrouping<int, int> part in Enumerable.Range(0, injected.Length).GroupBy(parts.Find))
        {
            log.Within(part.Sum(node => injected[node]), 0, 0, toleranceM3S, study.Nodes[part.Key], step, "a part of the network with a water imbalance");
            int anchor = part.FirstOrDefault(node => HeldHead(node, step) is var (low, high) && low == high, -1);
            double offset = anchor >= 0 ? HeldHead(anchor, step).Low - potentials[anchor] : schedule.HeadM[part.Key][step];
            foreach (int node in part)
            {
                HeadM[node][step] = offset + potentials[node];
                HasHeldHead[node][step] = anchor >= 0;
            }
        }

        foreach ((int link, (int from, int to)) in study.LinkEnds.Index().Where(link => conductance[link.Index] > 0))
            FlowM3S[link][step] = conductance[link] * (potentials[from] - potentials[to]);
    }

    private void CheckNode(int index, int step)
    {
        (MainsNode node, double head, double inflow) = (study.Nodes[index], HeadM[index][step], schedule.InflowM3S[index][step]);
        bool open = Conducts(node, step);
        if (node is MainsJunction junction)
        {
            double demand = view.Demand(junction, step), margin = head - junction.ElevationM - junction.MinPressureM;
            Supplied[index][step] = open && (Math.Abs(margin) > ToleranceM ? margin > 0 : schedule.ClaimsWater[index][step]);
            double drawn = Supplied[index][step] ? demand : 0;
            log.Within(-inflow, drawn, drawn, 1e-4 * demand + 1e-5 * toleranceM3S, node, step, "a draw at its pressure");
            log.Check(Supplied[index][step] || junction.DemandM3S == 0 || !study.Settings.ForceWater, node, step, "goes without water");
            return;
        }

        (double low, double high) = HeldHead(index, step);
        double most = !open ? 0 : (node is MainsTank tank ? tank.MaxFlowM3S : ((MainsReservoir)node).MaxFlowM3S) ?? double.PositiveInfinity;
        log.Within(head, low, high, ToleranceM, node, step, "a head");
        log.Within(inflow, node is MainsTank ? -most : 0, most, toleranceM3S, node, step, "an outflow");
        if (node is MainsTank)
            log.Within(schedule.Tanks[index].DrainedM3S[step], 0, open && StoredM3[index][step + 1] <= ToleranceM3 ? double.PositiveInfinity : 0, toleranceM3S, node, step, "a loss");
    }

    private void CheckLink(int index, int step)
    {
        (MainsLink link, (int from, int to), double flow) = (study.Links[index], study.LinkEnds[index], FlowM3S[index][step]);
        if (!Conducts(link, step))
        {
            log.Within(flow, 0, 0, toleranceM3S, link, step, "a flow while shut");
        }
        else if (link is MainsPump pump)
        {
            log.Within(flow, pump.MinFlowM3S, pump.MaxFlowM3S, toleranceM3S, link, step, "a flow");
            log.Within(HeadM[to][step] - HeadM[from][step], double.NegativeInfinity, pump.LiftM(flow), ToleranceM, link, step, "a lift");
        }
        else if (link is MainsPipe pipe)
        {
            double most = pipe.MaxFlowM3S ?? double.PositiveInfinity, reached = HeadM[from][step] - pipe.LossMPerM3S * flow;
            log.Within(flow, pipe.Fitting == PipeFitting.None ? -most : 0, most, toleranceM3S, link, step, "a flow");
            if (pipe.Fitting == PipeFitting.PressureReducing)
                reached = Math.Min(reached, study.Nodes[to].ElevationM + pipe.OutletPressureM);

            // A fitting with no flow holds back a higher head, and only a throttle can keep a lower one.
            bool isHolding = pipe.Fitting != PipeFitting.None && flow <= toleranceM3S;
            log.Within(HeadM[to][step], pipe.Fitting == PipeFitting.Throttle ? double.NegativeInfinity : reached, isHolding ? double.PositiveInfinity : reached, ToleranceM, link, step, "an outlet head");
        }
    }
}
