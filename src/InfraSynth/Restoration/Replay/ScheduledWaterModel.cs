using System.Numerics;
using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Restoration.Replay;

/// <summary>A case's water model with a plan in place of its controls: the plan's demands, valves, pump flows and starting levels.</summary>
internal sealed class ScheduledWaterModel
{
    private const double WideM = 2, ShortM = 1;
    private readonly ScenarioPlan plan;
    private readonly RestorationCase study;
    private readonly WaterModel source;
    private readonly long periodSeconds;
    private readonly List<WaterElement> elements = [];

    public ScheduledWaterModel(ScenarioPlan plan, WaterModel source)
    {
        (this.plan, study, this.source) = (plan, plan.Case, source);
        periodSeconds = (long)study.Starts.Aggregate(BigInteger.Zero, (divisor, start) => BigInteger.GreatestCommonDivisor(divisor, start.WholeSeconds()));
        Require.That(study.Starts[^1].TotalSeconds / periodSeconds <= RestorationCase.MostSteps, $"The steps have no common length of use to a hydraulic replay. Make them multiples of some minutes.");
        Dictionary<string, WaterNode> nodes = source.Nodes.ToDictionary(node => node.Id);
        foreach (MainsNode node in study.Nodes)
            Add(node, nodes.GetValueOrDefault(node.Id) ?? throw Unknown(node));
        foreach (MainsLink link in study.Links)
            Add(link, source.LinkIndex.TryGetValue(link.Id, out int index) && source.Links[index] is Pump == link is MainsPump ? source.Links[index] : throw Unknown(link));

        // Users draw in full down to the least pressure that any of them needs.
        double required = study.Nodes.OfType<MainsJunction>().Where(node => node.DemandM3S > 0).Min(node => (double?)node.MinPressureM) ?? 0;
        TimeSpan period = TimeSpan.FromSeconds(periodSeconds), report = TimeSpan.FromSeconds(periodSeconds % 4 == 0 ? periodSeconds / 4 : periodSeconds);
        Model = new WaterModel(elements,
            source.Options with { PressureDriven = new(0, Math.Max(1, required)), StrictTanks = true, DemandMultiplier = 1, ExtraTrials = source.Options.ExtraTrials ?? 10 },
            new SimulationTimes { Duration = study.Starts[^1], PatternStep = period, ReportStep = report, HydraulicStep = TimeSpan.FromMinutes(5) });
    }

    public WaterModel Model { get; }

    private static InvalidInputException Unknown(CaseElement element) => Require.Bad($"The {element.Label} is not in the case's water model, so the plan cannot be replayed there. Add it to the model.");

    private void Add(MainsNode node, WaterNode original)
    {
        if (node is MainsJunction junction)
        {
            double[] demands = [.. plan.Steps.SelectMany(step => Enumerable.Repeat(plan.Conducts(node.Key, step) ? plan.Schedule.View.Demand(junction, step) : 0,
                (int)((study.Starts[step + 1].WholeSeconds() - study.Starts[step].WholeSeconds()) / periodSeconds)))];
            Junction bare = (original as Junction ?? new Junction(node.Id, 0)) with { ElevationM = node.ElevationM, Demands = [] };
            elements.AddRange(junction.DemandM3S > 0 ? [new Pattern(node.Id, demands), bare with { Demands = [new(1, node.Id)] }] : [bare]);
            return;
        }

        // The store stands behind a valve, off a junction that takes its links.
        WaterNode store = (node, original) switch
        {
            (MainsTank, Tank tank) => tank with { InitialLevelM = WaterImport.LevelM(tank, plan.Stored(node.Key, 0)) },
            (MainsReservoir, _) => new Reservoir(node.Id, node.ElevationM) { Position = original.Position },
            _ => throw Unknown(node),
        };
        elements.AddRange([store, new Junction(EndAt(node.Id), node.ElevationM) { Position = original.Position }, Stub($"{node.Id}~valve", node.Id, EndAt(node.Id))]);
        Shut($"{node.Id}~valve", step => !plan.Conducts(node.Key, step));
    }

    private void Add(MainsLink link, WaterLink original)
    {
        original = original with { From = EndAt(link.From), To = EndAt(link.To), Status = original.Status != LinkStatus.Closed ? original.Status : original is Valve ? LinkStatus.Active : LinkStatus.Open };
        if (original is not Pump pump)
        {
            elements.Add(original);
            Shut(link.Id, step => !plan.Conducts(link.Key, step));
            return;
        }

        // A valve behind the pump holds it to the plan's flow, which is all that its power allows.
        (string outlet, string limit, string beyond) = ($"{pump.Id}~outlet", $"{pump.Id}~limit", $"{pump.Id}~beyond");
        var at = new Junction(outlet, study.Nodes[study.LinkEnds[study.IndexOf(link.Key)].To].ElevationM) { Position = source.Nodes[source.NodeIndex[link.To]].Position };
        elements.AddRange([at, at with { Id = beyond }, pump with { To = outlet, Speed = 1, SpeedPattern = null },
            new Valve(limit, outlet, beyond, WideM, ValveKind.FlowControl, Flow(0)), Stub($"{pump.Id}~pipe", beyond, pump.To)]);
        elements.AddRange(plan.Steps.Skip(1).Select(step => Control.AtTime(study.Starts[step], LinkAction.Set(limit, Flow(step)))));
        Shut(pump.Id, step => Flow(step) <= 1e-6 * ((MainsPump)link).MaxFlowM3S);

        double Flow(int step) => Math.Max(0, plan.FlowM3S(link.Key, step));
    }

    private string EndAt(string node) => study[new(CaseKind.WaterNode, node)] is MainsJunction ? node : $"{node}~node";

    private Pipe Stub(string id, string from, string to) =>
        new(id, from, to, ShortM, WideM, source.Options.HeadLoss switch { HeadLossFormula.HazenWilliams => 140, HeadLossFormula.DarcyWeisbach => 1e-5, _ => 0.01 });

    private void Shut(string link, Func<int, bool> isShut) => elements.AddRange(plan.Steps.Where(step => isShut(step) && (step == 0 || !isShut(step - 1)))
        .Select(first => new Outage(link, study.Starts[first], plan.Steps.Skip(first).Where(step => !isShut(step)).Select(step => (TimeSpan?)study.Starts[step]).FirstOrDefault())));
}
