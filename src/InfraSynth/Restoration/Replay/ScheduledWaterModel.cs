using System.Numerics;
using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Restoration.Replay;

/// <summary>A case's water model with a plan in place of its controls: the plan's demands, valves, pump flows and starting levels.</summary>
internal sealed class ScheduledWaterModel
{
    // The pipes and valves that are added are so wide and short that they lose no head.
    private const double WideM = 2, ShortM = 1;

    // Where no tank sets the head, a flow of exactly the demand would leave the pressure undetermined. Such pumps may pass this much more.
    private const double PressureControlShare = 0.01;
    private readonly ScenarioPlan plan;
    private readonly RestorationCase study;
    private readonly WaterModel source;
    private readonly long periodSeconds;
    private readonly List<WaterElement> elements = [];

    public ScheduledWaterModel(ScenarioPlan plan, WaterModel source)
    {
        (this.plan, study, this.source) = (plan, plan.Case, source);
        periodSeconds = CommonPeriodSeconds();
        foreach (MainsNode node in study.Nodes)
            AddNode(node);
        foreach (MainsLink link in study.Links)
            AddLink(link);
        Model = new WaterModel(elements, Options(), Times());
    }

    public WaterModel Model { get; }

    private static InvalidInputException Unknown(CaseElement element) =>
        Require.Bad($"The {element.Label} is not in the case's water model, so the plan cannot be replayed there. Add it to the model.");

    private long CommonPeriodSeconds()
    {
        long period = (long)study.Starts.Aggregate(BigInteger.Zero, (divisor, start) => BigInteger.GreatestCommonDivisor(divisor, start.WholeSeconds()));
        Require.That(study.Starts[^1].TotalSeconds / period <= RestorationCase.MostSteps,
            $"The steps have no common length of use to a hydraulic replay. Make them multiples of some minutes.");
        return period;
    }

    /// <summary>Users draw in full down to the least pressure that any of them needs.</summary>
    private HydraulicOptions Options()
    {
        double requiredM = study.Nodes.OfType<MainsJunction>().Where(node => node.DemandM3S > 0).Min(node => (double?)node.MinPressureM) ?? 0;
        return source.Options with
        {
            PressureDriven = new(0, Math.Max(1, requiredM)),
            StrictTanks = true,
            DemandMultiplier = 1,
            ExtraTrials = source.Options.ExtraTrials ?? 10,
        };
    }

    private SimulationTimes Times() => new()
    {
        Duration = study.Starts[^1],
        PatternStep = TimeSpan.FromSeconds(periodSeconds),
        ReportStep = TimeSpan.FromSeconds(periodSeconds % 4 == 0 ? periodSeconds / 4 : periodSeconds),
        HydraulicStep = TimeSpan.FromMinutes(5),
    };

    private void AddNode(MainsNode node)
    {
        WaterNode original = source.NodeIndex.TryGetValue(node.Id, out int index) ? source.Nodes[index] : throw Unknown(node);
        elements.Add((node, original) switch
        {
            (MainsJunction junction, _) => WithPlannedDemand(junction, original),
            (MainsTank, Tank tank) => tank with { InitialLevelM = WaterImport.LevelM(tank, plan.Stored(node.Key, 0)) },
            (MainsReservoir, _) => new Reservoir(node.Id, node.ElevationM) { Position = original.Position },
            _ => throw Unknown(node),
        });
        if (!HasValve(node))
            return;

        // Water passes a node whose valve is shut, so the node stands off a junction that takes its links.
        string valve = $"{node.Id}~valve";
        elements.Add(new Junction(EndAt(node.Id), node.ElevationM) { Position = original.Position });
        elements.Add(Stub(valve, node.Id, EndAt(node.Id)));
        Shut(valve, step => !plan.Conducts(node.Key, step));
    }

    private Junction WithPlannedDemand(MainsJunction junction, WaterNode original)
    {
        Junction bare = (original as Junction ?? new Junction(junction.Id, 0)) with { ElevationM = junction.ElevationM, Demands = [] };
        if (junction.DemandM3S == 0)
            return bare;
        List<double> demands = [];
        foreach (int step in plan.Steps)
        {
            long periods = (study.Starts[step + 1].WholeSeconds() - study.Starts[step].WholeSeconds()) / periodSeconds;
            demands.AddRange(Enumerable.Repeat(plan.Schedule.View.Demand(junction, step), (int)periods));
        }

        elements.Add(new Pattern(junction.Id, demands));
        return bare with { Demands = [new(1, junction.Id)] };
    }

    private void AddLink(MainsLink link)
    {
        if (!source.LinkIndex.TryGetValue(link.Id, out int index) || source.Links[index] is Pump != link is MainsPump)
            throw Unknown(link);
        WaterLink original = source.Links[index] with { From = EndAt(link.From), To = EndAt(link.To) };
        if (original.Status == LinkStatus.Closed)
            original = original with { Status = original is Valve ? LinkStatus.Active : LinkStatus.Open };
        if (original is Pump pump)
        {
            AddThrottledPump((MainsPump)link, pump);
            return;
        }

        elements.Add(original);
        Shut(link.Id, step => !plan.Conducts(link.Key, step));
    }

    /// <summary>A valve behind the pump holds it to the plan's flow, which is all that its power allows.</summary>
    private void AddThrottledPump(MainsPump planned, Pump pump)
    {
        (string outlet, string limit, string beyond) = ($"{pump.Id}~outlet", $"{pump.Id}~limit", $"{pump.Id}~beyond");
        bool[] isHeld = plan.Mains.HasHeldHead[study.IndexOf(NodeOf(planned.To).Key)];
        double elevationM = NodeOf(planned.To).ElevationM;
        var junction = new Junction(outlet, elevationM) { Position = source.Nodes[source.NodeIndex[planned.To]].Position };
        elements.Add(junction);
        elements.Add(junction with { Id = beyond });
        elements.Add(pump with { To = outlet, Speed = 1, SpeedPattern = null });
        elements.Add(new Valve(limit, outlet, beyond, WideM, ValveKind.FlowControl, Flow(0)));
        elements.Add(Stub($"{pump.Id}~pipe", beyond, pump.To));
        foreach (int step in plan.Steps.Skip(1))
            elements.Add(Control.AtTime(study.Starts[step], LinkAction.Set(limit, Flow(step))));
        Shut(pump.Id, step => !plan.Runs(planned, step));

        double Flow(int step) => Math.Max(0, plan.FlowM3S(planned.Key, step)) * (isHeld[step] ? 1 : 1 + PressureControlShare);
    }

    private MainsNode NodeOf(string id) => (MainsNode)study[new(CaseKind.WaterNode, id)];

    private bool HasValve(MainsNode node) => node is not MainsJunction || plan.Steps.Any(step => !plan.Conducts(node.Key, step));

    private string EndAt(string node) => HasValve(NodeOf(node)) ? $"{node}~node" : node;

    private Pipe Stub(string id, string from, string to)
    {
        double smooth = source.Options.HeadLoss switch { HeadLossFormula.HazenWilliams => 140, HeadLossFormula.DarcyWeisbach => 1e-5, _ => 0.01 };
        return new Pipe(id, from, to, ShortM, WideM, smooth);
    }

    private void Shut(string link, Func<int, bool> isShut)
    {
        foreach ((TimeSpan start, TimeSpan? end) in plan.Spells(isShut))
            elements.Add(new Outage(link, start, end));
    }
}
