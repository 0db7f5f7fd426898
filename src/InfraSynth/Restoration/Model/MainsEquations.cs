using InfraSynth.Optimization.Linear;
using FlowRange = (double Forward, double Backward);

namespace InfraSynth.Restoration.Model;

/// <summary>A tank's contents at the start and after each step, what drains away as it empties, and whether it ends a step empty or full.</summary>
internal sealed record TankVariables(Unknown[] Stored, Unknown[] Drained, Unknown[] Empty, Unknown[] Full);

/// <summary>The water network in one scenario: equations 8 to 14, in total heads. Arrays are by element, then step.</summary>
internal sealed class MainsEquations
{
    private readonly ScenarioFrame frame;
    private readonly LinearModel model;
    private readonly RestorationCase study;
    private readonly ScenarioView view;
    private readonly double unitM3S;

    public MainsEquations(ScenarioFrame frame)
    {
        this.frame = frame;
        (model, study, view, unitM3S) = (frame.Model, frame.Case, frame.View, frame.Units.FlowM3S);

        Heads = new Heads(frame);
        Supplied = [.. study.Nodes.Select(AddSupplied)];   // 8, 13a
        Inflow = [.. study.Nodes.Select(AddInflow)];       // 10a, 10b, 11
        Flow = AddFlows();                                 // 10c, 12, 14
        for (int step = 0; step < frame.StepCount; step++)
        {
            RequireBalances(step);                         // 9
            RequireTapsForDraining(step);
        }
    }

    public Heads Heads { get; }

    public Unknown[][] Flow { get; }

    /// <summary>Null for a node with no demand.</summary>
    public Unknown[]?[] Supplied { get; }

    /// <summary>Whether each junction with a demand has its least pressure, in each step.</summary>
    public List<Unknown> Pressed { get; } = [];

    /// <summary>What each node sends into the links.</summary>
    public Sum[][] Inflow { get; }

    /// <summary>By node.</summary>
    public Dictionary<int, TankVariables> Tanks { get; } = [];

    /// <summary>The nodes of each zone that pipes join.</summary>
    public IEnumerable<IGrouping<int, int>> Zones => Enumerable.Range(0, study.Nodes.Length).GroupBy(Heads.Range.Zones.Find);

    private double Demand(MainsNode node, int step) => node is MainsJunction junction ? view.Demand(junction, step) / unitM3S : 0;

    private double MostTaken(MainsNode node, int step) => node is MainsTank tank
        ? Math.Min(tank.MaxFlowM3S ?? double.MaxValue, tank.CapacityM3 / study.Steps[step].TotalSeconds) / unitM3S
        : Demand(node, step);

    private double MostGiven(MainsNode node, int step) => node switch
    {
        MainsTank => MostTaken(node, step),
        MainsReservoir reservoir => Math.Min(reservoir.MaxFlowM3S / unitM3S ?? double.MaxValue, study.Nodes.Sum(other => MostTaken(other, step))),
        _ => 0,
    };

    private Unknown[]? AddSupplied(MainsNode node, int index) =>
        node is MainsJunction { DemandM3S: > 0 } junction ? frame.EachStep(step => AddDemand(junction, index, step)) : null;

    /// <summary>Equations 8 and 13a, both ways: a junction with its pressure and an open valve cannot be left out.</summary>
    private Unknown AddDemand(MainsJunction junction, int node, int step)
    {
        string at = frame.At(junction, step);
        double neededM = junction.ElevationM + junction.MinPressureM;
        Unknown pressed = frame.AddWaterState($"pressure {at}", step);
        Unknown supplied = frame.AddSupplied(junction, step, pressed);
        Heads.RequireAtLeast($"enough pressure {at}", node, step, neededM, neededM, release: 1 - pressed);
        Heads.RequireAtMost($"low pressure {at}", node, step, neededM, neededM, release: pressed);
        if (frame.ForcesWater)
            model.Require($"forced {at}", supplied >= 1);
        Pressed.Add(pressed);
        return supplied;
    }

    private Sum[] AddInflow(MainsNode node, int index) => node switch
    {
        MainsTank tank => AddTank(tank, index),
        MainsReservoir reservoir => frame.EachStep<Sum>(step => AddReservoir(reservoir, index, step)),
        _ => frame.EachStep(step => Supplied[index] is { } supplied ? -Demand(node, step) * supplied[step] : 0),
    };

    /// <summary>Equation 10a. An open reservoir fixes its node's head.</summary>
    private Unknown AddReservoir(MainsReservoir reservoir, int node, int step)
    {
        string at = frame.At(reservoir, step);
        double most = MostGiven(reservoir, step);
        Unknown open = frame.Conducts(reservoir, step);
        Unknown outflow = model.AddContinuous($"outflow {at}", 0, most);
        model.Require($"outflow {at}", outflow <= most * open);
        Heads.RequireAtLeast($"head above {at}", node, step, reservoir.ElevationM, reservoir.ElevationM, release: 1 - open);
        Heads.RequireAtMost($"head below {at}", node, step, reservoir.ElevationM, reservoir.ElevationM, release: 1 - open);
        return outflow;
    }

    private Sum[] AddTank(MainsTank tank, int node)
    {
        Unknown[] stored = frame.AddLevels(tank, tank.CapacityM3 / frame.Units.VolumeM3, tank.InitialM3 / frame.Units.VolumeM3);
        Tanks[node] = new TankVariables(stored, new Unknown[frame.StepCount], new Unknown[frame.StepCount], new Unknown[frame.StepCount]);
        return frame.EachStep<Sum>(step => AddTankOutflow(tank, node, step));
    }

    private Unknown AddTankOutflow(MainsTank tank, int node, int step)
    {
        string at = frame.At(tank, step);
        double capacity = tank.CapacityM3 / frame.Units.VolumeM3;
        double most = MostTaken(tank, step);
        double mostDrained = frame.ForcesWater ? 0 : Math.Min(most, study.Nodes.Sum(other => Demand(other, step)));
        (Unknown before, Unknown after) = (Tanks[node].Stored[step], Tanks[node].Stored[step + 1]);
        Unknown open = frame.Conducts(tank, step);
        Unknown outflow = model.AddContinuous($"outflow {at}", -most, most);
        Unknown empty = Tanks[node].Empty[step] = frame.AddWaterState($"empty {at}", step);
        Unknown full = Tanks[node].Full[step] = frame.AddWaterState($"full {at}", step);
        Unknown drained = Tanks[node].Drained[step] = model.AddContinuous($"drained {at}", 0, mostDrained);

        // 11: v' = v − Δt q
        model.Require($"volume {at}", after.EqualTo(before - study.Hours[step] * (outflow + drained)));

        // 10b: flow needs an open valve. A tank that ends full gave nothing, and one that ends empty took nothing.
        model.Require($"outflow {at}", outflow <= most * (open - full));
        model.Require($"inflow {at}", outflow >= -most * (open - empty));
        model.Require($"state {at}", empty + full <= open);
        model.Require($"empty {at}", after <= capacity * (1 - empty));
        model.Require($"full {at}", after >= capacity * full);
        model.Require($"drained {at}", drained <= mostDrained * empty);

        // An open tank fixes its node's head at its level after the step. Empty, it allows a lower head, and full, a higher one.
        Sum head = tank.HeadM(0) + tank.RiseM / capacity * after;
        Heads.RequireAtLeast($"head above {at}", node, step, head, tank.HeadM(tank.CapacityM3), release: 1 - open + empty);
        Heads.RequireAtMost($"head below {at}", node, step, head, tank.HeadM(0), release: 1 - open + full);
        return outflow;
    }

    private Unknown[][] AddFlows()
    {
        int[] whole = [.. Enumerable.Range(0, study.Links.Length).Where(link => !view.IsOut(study.Links[link]))];
        var limits = new FlowLimits(study.Nodes.Length, [.. whole.Select(link => study.LinkEnds[link])]);
        FlowRange[][] ranges = frame.EachStep(step => FlowRanges(step, whole, limits));
        var links = new LinkEquations(frame, Heads);
        return frame.Each(study.Links, (_, link, step) => links.AddFlow(link, step, ranges[step][link]));
    }

    /// <summary>The most that each link can carry each way. Pumps may also drive water round a loop.</summary>
    private FlowRange[] FlowRanges(int step, int[] whole, FlowLimits limits)
    {
        double pumped = study.Pumps.Sum(pump => pump.MaxFlowM3S) / unitM3S;
        double[] given = [.. study.Nodes.Select(node => MostGiven(node, step))];
        double[] taken = [.. study.Nodes.Select(node => MostTaken(node, step))];
        var ranges = new FlowRange[study.Links.Length];
        foreach ((int place, FlowRange range) in limits.For(given, taken).Index())
        {
            double circling = limits.IsOnLoop(place) ? pumped : 0;
            ranges[whole[place]] = (range.Forward + circling, range.Backward + circling);
        }

        return ranges;
    }

    /// <summary>Equation 9 at each node, and its sum over each zone, which a relaxation without heads keeps.</summary>
    private void RequireBalances(int step)
    {
        Sum[] net = [.. Inflow.Select(node => node[step])];
        foreach ((int link, (int from, int to)) in study.LinkEnds.Index())
        {
            net[from] -= Flow[link][step];
            net[to] += Flow[link][step];
        }

        foreach ((int index, MainsNode node) in study.Nodes.Index())
            Heads.RequireDetail($"water balance {frame.At(node, step)}", net[index].EqualTo(0));
        foreach (IGrouping<int, int> zone in Zones)
            model.Require($"zone balance {frame.At(study.Nodes[zone.Key], step)}", Sum.Of(zone, node => net[node]).EqualTo(0));
    }

    /// <summary>A tank's last water goes to open taps that are not supplied for the whole step.</summary>
    private void RequireTapsForDraining(int step)
    {
        foreach (IGrouping<int, int> zone in Zones.Where(zone => !frame.ForcesWater && zone.Any(Tanks.ContainsKey)))
        {
            var drained = Sum.Of(zone.Where(Tanks.ContainsKey), node => Tanks[node].Drained[step]);
            var openTaps = Sum.Of(zone.Where(node => Supplied[node] is not null), UnmetAtOpenTap);
            model.Require($"draining {frame.At(study.Nodes[zone.Key], step)}", drained <= openTaps);
        }

        Sum UnmetAtOpenTap(int node) => Demand(study.Nodes[node], step) * (frame.Conducts(study.Nodes[node], step) - Supplied[node]![step]);
    }
}
