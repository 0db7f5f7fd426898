using InfraSynth.Hydraulics;
using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Tests.Hydraulics;

/// <summary>Checks a state against the textbook's laws in SI. It reads only the public result, and shares no code with the solver.</summary>
internal sealed class HydraulicLaws(HydraulicSnapshot state)
{
    private const double Gravity = 9.81, HeadSlackM = 0.02, FlowSlackM3S = 2e-5, Share = 0.015;

    private readonly WaterModel model = state.Model;

    public IEnumerable<string> Breaches() =>
    [
        .. model.Nodes.OfType<Junction>().Where(junction => !Balances(junction)).Select(junction => $"continuity at {state.Node(junction.Id)}"),
        .. model.Nodes.OfType<Junction>().Where(junction => !DrawsRightly(junction)).Select(junction => $"outflow at {state.Node(junction.Id)}"),
        .. model.Links.Where(link => !Obeys(link)).Select(link => $"{link}: {state.Link(link.Id)}, from {Head(link.From)} m to {Head(link.To)} m"),
    ];

    private static double VelocityHead(double flow, double diameter) => flow * Math.Abs(flow) / Math.Pow(Math.PI / 4 * diameter * diameter, 2) / (2 * Gravity);

    private static bool IsNear(double head, double expected) => Math.Abs(head - expected) <= HeadSlackM + Share * Math.Abs(expected);

    private static double Lift(Pump pump, double flow)
    {
        if (pump.HeadCurve is null)
            return flow > 0 ? pump.PowerW.Value / (1000 * Gravity * flow) : double.PositiveInfinity;
        IReadOnlyList<(double Flow, double Head)> points = pump.HeadCurve.Points;
        if (points is [var design])
            return design.Head * (4 - Math.Pow(flow / design.Flow, 2)) / 3;
        int end = Math.Clamp(points.Count(point => point.Flow < flow), 1, points.Count - 1);
        return double.Lerp(points[end - 1].Head, points[end].Head, (flow - points[end - 1].Flow) / (points[end].Flow - points[end - 1].Flow));
    }

    private double Head(string node) => state.Node(node).HeadM;

    private bool Balances(Junction junction)
    {
        double[] inflows = [.. model.Links.Where(link => link.From == junction.Id || link.To == junction.Id).Select(link => state.Link(link.Id).FlowM3S * (link.To == junction.Id ? 1 : -1))];
        return Math.Abs(inflows.Sum() - state.Node(junction.Id).OutflowM3S) <= FlowSlackM3S + 1e-3 * inflows.Max(Math.Abs);
    }

    private bool DrawsRightly(Junction junction)
    {
        NodeState node = state.Node(junction.Id);
        if (!node.IsConnected)
            return node.ServedM3S == 0;
        return node.OutflowM3S >= Outflow(node.PressureM - HeadSlackM) - Slack() && node.OutflowM3S <= Outflow(node.PressureM + HeadSlackM) + Slack();

        double Slack() => FlowSlackM3S + Share * Math.Abs(node.OutflowM3S);

        double Outflow(double pressure)
        {
            double demand = junction.Demands.Sum(use => use.BaseM3S);
            if (demand > 0 && model.Options.PressureDriven is { } law)
                demand *= Math.Sqrt(Math.Clamp(pressure / law.RequiredM, 0, 1));
            double emitted = junction.EmitterCoefficient * Math.CopySign(Math.Sqrt(Math.Abs(pressure)), pressure);
            return demand + (model.Options.EmitterBackflow ? emitted : Math.Max(0, emitted));
        }
    }

    private bool Obeys(WaterLink link)
    {
        (double flow, double drop) = (state.Link(link.Id).FlowM3S, Head(link.From) - Head(link.To));
        bool isClosed = state.Link(link.Id).Status == LinkStatus.Closed;
        if (model.Outages.Any(outage => outage.Link == link.Id && outage.Start <= state.Time && !(outage.End <= state.Time)))
            return isClosed && flow == 0;

        bool isOneWay = link is Pump or Pipe { HasCheckValve: true } or Valve { Kind: ValveKind.PressureReducing or ValveKind.PressureSustaining };
        bool mayAdvance = CanGive(link.From) && CanTake(link.To), mayReturn = !isOneWay && CanGive(link.To) && CanTake(link.From);
        if ((flow > FlowSlackM3S && !mayAdvance) || (flow < -FlowSlackM3S && !mayReturn))
            return false;
        if (isClosed)
            return flow == 0 && !(mayAdvance && WouldOpen(link, drop)) && !(mayReturn && drop < -HeadSlackM);
        return link switch
        {
            Pipe pipe => IsNear(drop, Math.CopySign(10.667 * pipe.LengthM * Math.Pow(Math.Abs(flow) / pipe.Roughness, 1.852) / Math.Pow(pipe.DiameterM, 4.871), flow)),
            Pump pump => IsNear(-drop, Lift(pump, flow)) && -drop < 3001,
            _ => ValveObeys((Valve)link, flow, drop),
        };
    }

    private bool ValveObeys(Valve valve, double flow, double drop)
    {
        if (valve.Kind == ValveKind.Throttle)
            return IsNear(drop, valve.Setting * VelocityHead(flow, valve.DiameterM));

        // Either it is fully open and within its setting, or it is at its setting and loses more.
        double openLoss = valve.MinorLoss * VelocityHead(flow, valve.DiameterM);
        (double margin, double slack) = valve.Kind == ValveKind.FlowControl ? (valve.Setting - flow, FlowSlackM3S) : (PressureMargin(valve), HeadSlackM);
        return margin >= -slack && (IsNear(drop, openLoss) || (margin <= slack && drop > openLoss));
    }

    private double PressureMargin(Valve valve) =>
        valve.Kind == ValveKind.PressureReducing ? valve.Setting - state.Node(valve.To).PressureM : state.Node(valve.From).PressureM - valve.Setting;

    private bool WouldOpen(WaterLink link, double drop) => link switch
    {
        // A constant power lifts any head, so it may rest only for want of water or of somewhere to put it.
        Pump { HeadCurve: null } => Reach(link.To, forwards: true).Contains(link.From) || (Reach(link.From, forwards: false).Any(IsSource) && Reach(link.To, forwards: true).Any(IsSink)),
        Pump pump => -drop < Lift(pump, 0) - HeadSlackM,
        Valve { Kind: ValveKind.PressureReducing or ValveKind.PressureSustaining } valve => drop > HeadSlackM && PressureMargin(valve) > HeadSlackM,
        _ => drop > HeadSlackM,
    };

    /// <summary>The nodes that water can reach from a node, or come from, through open pipes and pumps.</summary>
    private HashSet<string> Reach(string start, bool forwards)
    {
        HashSet<string> reached = [start];
        for (int before = 0; before < reached.Count;)
        {
            before = reached.Count;
            foreach (WaterLink link in model.Links.Where(link => link is not Valve && state.Link(link.Id).Status != LinkStatus.Closed))
            {
                (string near, string far) = forwards ? (link.From, link.To) : (link.To, link.From);
                if (reached.Contains(near) && model.Node(near) is Junction)
                    reached.Add(far);
                if (reached.Contains(far) && link is Pipe { HasCheckValve: false } && model.Node(far) is Junction)
                    reached.Add(near);
            }
        }

        return reached;
    }

    private bool IsSource(string node) => model.Node(node) is not Junction && CanGive(node);

    private bool IsSink(string node) => model.Node(node) is Junction junction ? junction.EmitterCoefficient > 0 : CanTake(node);

    private bool CanGive(string node) => model.Node(node) is not Tank tank || state.Node(node).PressureM > tank.MinLevelM + 1e-9;

    private bool CanTake(string node) => model.Node(node) is not Tank tank || state.Node(node).PressureM < tank.MaxLevelM - 1e-9;
}
