using InfraSynth.Optimization.Linear;

namespace InfraSynth.Restoration.Model;

/// <summary>The water network in one scenario: equations 8 to 14, in total heads. Arrays are by element, then step.</summary>
internal sealed class MainsEquations
{
    private readonly ScenarioFrame frame;
    private readonly LinearModel model;
    private readonly RestorationCase study;
    private readonly ScenarioView view;
    private readonly HeadRange range;
    private readonly double unit;

    public MainsEquations(ScenarioFrame frame)
    {
        (this.frame, model, study, view, unit) = (frame, frame.Model, frame.Case, frame.View, frame.Units.FlowM3S);
        range = new HeadRange(view);
        Head = [.. study.Nodes.Select((node, index) => frame.EachStep(step => model.AddContinuous($"head {frame.At(node, step)}", range.LowestM, range.HighestM(index))))];
        Supplied = [.. study.Nodes.Select((node, index) => node is MainsJunction { DemandM3S: > 0 } junction ? frame.EachStep(step => AddDemand(junction, index, step)) : null)];
        Inflow = [.. study.Nodes.Select((node, index) => node switch
        {
            MainsTank tank => AddTank(tank, index),
            MainsReservoir reservoir => frame.EachStep(step => AddReservoir(reservoir, index, step)),
            _ => frame.EachStep(step => Supplied[index] is { } supplied ? -Demand(node, step) * supplied[step] : 0),
        })];

        int[] whole = [.. Enumerable.Range(0, study.Links.Length).Where(link => !view.IsOut(study.Links[link]))];
        var limits = new FlowLimits(study.Nodes.Length, [.. whole.Select(link => study.LinkEnds[link])]);
        double pumped = study.Links.OfType<MainsPump>().Sum(pump => pump.MaxFlowM3S) / unit;
        Dictionary<int, (double, double)>[] most = frame.EachStep(step => limits.For([.. study.Nodes.Select(node => MostGiven(node, step))], [.. study.Nodes.Select(node => MostTaken(node, step))])
            .Select((bound, place) => (whole[place], limits.IsOnLoop(place) ? (bound.Forward + pumped, bound.Backward + pumped) : bound)).ToDictionary());
        Flow = [.. study.Links.Select((_, link) => frame.EachStep(step => AddLink(link, step, most[step].GetValueOrDefault(link))))];
        for (int step = 0; step < frame.StepCount; step++)
            AddBalances(step);
    }

    public Unknown[][] Head { get; }

    public Unknown[][] Flow { get; }

    /// <summary>Null for a node with no demand.</summary>
    public Unknown[]?[] Supplied { get; }

    /// <summary>What each node sends into the links.</summary>
    public Sum[][] Inflow { get; }

    /// <summary>By node: a tank's contents at the start and after each step, and what drains away as it empties.</summary>
    public Dictionary<int, (Unknown[] Stored, Unknown[] Drained)> Tanks { get; } = [];

    /// <summary>The rows of heads and single pipes. Without them water moves freely within a zone, which is a relaxation.</summary>
    public List<int> DetailRows { get; } = [];

    private double Demand(MainsNode node, int step) => node is MainsJunction junction ? view.Demand(junction, step) / unit : 0;

    private double MostTaken(MainsNode node, int step) =>
        node is MainsTank tank ? Math.Min(tank.MaxFlowM3S ?? double.MaxValue, tank.CapacityM3 / study.Steps[step].TotalSeconds) / unit : Demand(node, step);

    private double MostGiven(MainsNode node, int step) => node switch
    {
        MainsTank => MostTaken(node, step),
        MainsReservoir reservoir => Math.Min(reservoir.MaxFlowM3S / unit ?? double.MaxValue, study.Nodes.Sum(other => MostTaken(other, step))),
        _ => 0,
    };

    private void Detail(string name, Relation relation) => DetailRows.Add(model.Require(name, relation));

    /// <summary>Holds a node's head at or above a value, unless the release is 1.</summary>
    private void AtLeast(string name, int node, int step, Sum head, double highestM, Sum release) =>
        Detail(name, Head[node][step] >= head - Math.Max(0, highestM - range.LowestM) * release);

    private void AtMost(string name, int node, int step, Sum head, double lowestM, Sum release) =>
        Detail(name, Head[node][step] <= head + Math.Max(0, range.HighestM(node) - lowestM) * release);

    /// <summary>Equations 8 and 13a, both ways: a junction with its pressure and an open valve cannot be left out.</summary>
    private Unknown AddDemand(MainsJunction junction, int node, int step)
    {
        string at = frame.At(junction, step);
        Unknown pressed = model.AddBinary($"pressure {at}"), supplied = frame.AddSupplied(junction, step, pressed);
        double needed = junction.ElevationM + junction.MinPressureM;
        AtLeast($"enough pressure {at}", node, step, needed, needed, 1 - pressed);
        AtMost($"low pressure {at}", node, step, needed, needed, pressed);
        if (frame.ForcesWater)
            model.Require($"forced {at}", supplied >= 1);
        return supplied;
    }

    /// <summary>Equation 10a. An open reservoir fixes its node's head.</summary>
    private Unknown AddReservoir(MainsReservoir reservoir, int node, int step)
    {
        string at = frame.At(reservoir, step);
        double most = MostGiven(reservoir, step);
        Unknown flow = model.AddContinuous($"outflow {at}", 0, most), open = frame.Conducts(reservoir, step);
        model.Require($"outflow {at}", flow <= most * open);
        AtLeast($"head above {at}", node, step, reservoir.ElevationM, reservoir.ElevationM, 1 - open);
        AtMost($"head below {at}", node, step, reservoir.ElevationM, reservoir.ElevationM, 1 - open);
        return flow;
    }

    /// <summary>Equations 10b and 11. An open tank fixes its node's head at its level after the step, unless it ends empty or full.</summary>
    private Sum[] AddTank(MainsTank tank, int node)
    {
        double capacity = tank.CapacityM3 / frame.Units.VolumeM3;
        (Unknown[] stored, Unknown[] drained) = Tanks[node] = (frame.AddLevels(tank, capacity, tank.InitialM3 / frame.Units.VolumeM3), new Unknown[frame.StepCount]);
        return frame.EachStep<Sum>(step =>
        {
            string at = frame.At(tank, step);
            double most = MostTaken(tank, step), mostDrained = frame.ForcesWater ? 0 : Math.Min(most, study.Nodes.Sum(other => other is MainsJunction ? Demand(other, step) : 0));
            Unknown flow = model.AddContinuous($"outflow {at}", -most, most), open = frame.Conducts(tank, step), after = stored[step + 1];
            Unknown empty = model.AddBinary($"empty {at}"), full = model.AddBinary($"full {at}");
            drained[step] = model.AddContinuous($"drained {at}", 0, mostDrained);
            model.Require($"volume {at}", after.EqualTo(stored[step] - study.Hours[step] * (flow + drained[step])));
            model.Require($"outflow {at}", flow <= most * (open - full));
            model.Require($"inflow {at}", flow >= -most * (open - empty));
            model.Require($"state {at}", empty + full <= open);
            model.Require($"empty {at}", after <= capacity * (1 - empty));
            model.Require($"full {at}", after >= capacity * full);
            model.Require($"drained {at}", drained[step] <= mostDrained * empty);
            Sum head = tank.HeadM(0) + tank.RiseM / capacity * after;
            AtLeast($"head above {at}", node, step, head, tank.HeadM(tank.CapacityM3), 1 - open + empty);
            AtMost($"head below {at}", node, step, head, tank.HeadM(0), 1 - open + full);
            return flow;
        });
    }

    private Unknown AddLink(int index, int step, (double Forward, double Backward) most)
    {
        (MainsLink link, (int from, int to)) = (study.Links[index], study.LinkEnds[index]);
        string at = frame.At(link, step);
        if (view.IsOut(link))
            return model.AddContinuous($"flow {at}", 0, 0);
        (Sum drop, double mostDrop, double mostRise) = (Head[from][step] - Head[to][step], range.HighestM(from) - range.LowestM, range.HighestM(to) - range.LowestM);
        Unknown open = frame.Conducts(link, step);
        if (link is MainsPump pump)
        {
            // Equation 14, relaxed while the pump is off.
            double top = Math.Min(pump.MaxFlowM3S / unit, most.Forward);
            Unknown pumped = model.AddContinuous($"flow {at}", 0, top);
            model.Require($"most flow {at}", pumped <= top * open);
            model.Require($"least flow {at}", pumped >= pump.MinFlowM3S / unit * open);
            foreach ((double intercept, double slope) in pump.Pieces)
                Detail($"curve {at}", -drop <= intercept + slope * unit * pumped + Math.Max(0, mostRise - intercept) * (1 - open));
            return pumped;
        }

        // Equations 10c and 12.
        var pipe = (MainsPipe)link;
        double loss = pipe.LossMPerM3S * unit, limit = Math.Min(pipe.MaxFlowM3S / unit ?? double.MaxValue, loss > 0 ? mostDrop / loss : double.MaxValue);
        (double forward, double backward) = (Math.Min(limit, most.Forward), pipe.Fitting == PipeFitting.None ? Math.Min(limit, most.Backward) : 0);
        Unknown flow = model.AddContinuous($"flow {at}", -backward, forward), passes = open;
        if (pipe.Fitting != PipeFitting.None)
        {
            passes = model.AddBinary($"passes {at}");
            Detail($"passes {at}", passes <= open);
        }

        Detail($"forward {at}", flow <= forward * passes);
        Detail($"backward {at}", flow >= -backward * passes);
        Detail($"loss above {at}", drop >= loss * flow - mostRise * (1 - passes));
        Sum throttles = 0;
        if (pipe.Fitting == PipeFitting.PressureReducing)
        {
            double setting = study.Nodes[to].ElevationM + pipe.OutletPressureM;
            throttles = model.AddBinary($"throttles {at}");
            AtMost($"setting below {at}", to, step, setting, setting, 1 - passes);
            AtLeast($"setting above {at}", to, step, setting, setting, 1 - throttles);
        }

        if (pipe.Fitting != PipeFitting.Throttle)
            Detail($"loss below {at}", drop <= loss * flow + mostDrop * (1 - open + throttles));
        return flow;
    }

    /// <summary>Equation 9 at each node, and its sum over each zone, which the relaxation keeps.</summary>
    private void AddBalances(int step)
    {
        List<Sum>[] net = [.. Inflow.Select(node => new List<Sum> { node[step] })];
        foreach ((int link, (int from, int to)) in study.LinkEnds.Index())
        {
            net[from].Add(-Flow[link][step]);
            net[to].Add(Flow[link][step]);
        }

        foreach (IGrouping<int, int> zone in Enumerable.Range(0, net.Length).GroupBy(range.Zones.Find))
        {
            model.Require($"zone balance {frame.At(study.Nodes[zone.Key], step)}", Sum.Of(zone.SelectMany(node => net[node])).EqualTo(0));
            foreach (int node in zone)
                Detail($"water balance {frame.At(study.Nodes[node], step)}", Sum.Of(net[node]).EqualTo(0));

            // A tank's last water goes to open taps that are not supplied for the whole step.
            if (!frame.ForcesWater && zone.Any(Tanks.ContainsKey))
            {
                model.Require($"draining {frame.At(study.Nodes[zone.Key], step)}", Sum.Of(zone.Where(Tanks.ContainsKey), node => Tanks[node].Drained[step])
                    <= Sum.Of(zone.Where(node => Supplied[node] is not null), node => Demand(study.Nodes[node], step) * (frame.Conducts(study.Nodes[node], step) - Supplied[node]![step])));
            }
        }
    }
}
