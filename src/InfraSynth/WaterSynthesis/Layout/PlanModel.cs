using InfraSynth.Geography;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Spatial;

namespace InfraSynth.WaterSynthesis;

/// <summary>Writes a plan out as a water model. Link i becomes pipe P{i}, with booster B{i} before it and valve V{i} after it, or pump U{i}.</summary>
internal static class PlanModel
{
    public const double ShutoffShare = 1.1;
    private const double DryM = 1;

    public static WaterModel Of(PipePlan plan, double roughness, HydraulicOptions options)
    {
        string[] ids = [.. Enumerable.Range(0, plan.Nodes.Count).Select(plan.IdOf)];
        bool[] used = new bool[ids.Length];
        List<WaterElement> devices = [];
        foreach ((int i, PlanLink link) in plan.Links.Index().Where(link => !link.Item.IsRemoved))
        {
            used[link.From] = used[link.To] = true;
            string from = ids[link.From], to = ids[link.To], id = PipePlan.Id("P", i);
            if (link.Pump is { } pump)
            {
                devices.Add(new Pump(PipePlan.Id("U", i), from, to) { HeadCurve = new Curve(pump), Status = link.IsClosed ? LinkStatus.Closed : LinkStatus.Open });
                continue;
            }

            if (link.Booster is var (flow, lift))
            {
                // A flat curve, so that the zone's head barely rises when demand falls.
                string booster = PipePlan.Id("B", i);
                devices.Add(Beside(link.From, from = $"{booster}-out"));
                devices.Add(new Pump(booster, ids[link.From], from) { HeadCurve = new Curve((0, ShutoffShare * lift), (flow, lift), (2 * flow, (4 - 3 * ShutoffShare) * lift)) });
            }

            if (link.ReducedHeadM is { } head)
            {
                string valve = PipePlan.Id("V", i);
                devices.Add(Beside(link.To, to = $"{valve}-in"));
                devices.Add(new Valve(valve, to, ids[link.To], link.DiameterM, ValveKind.PressureReducing, Math.Round(head - plan.Nodes[link.To].ElevationM, 2)));
            }

            devices.Add(PipeOf(link, id, from, to, roughness));
            if (link.IsStandby)
                devices.AddRange(new[] { link.From, link.To }.Where(end => plan.Nodes[end].DemandM3S > 0).Select(end => Control.Below(ids[end], DryM, LinkAction.Open(id))));
        }

        IEnumerable<WaterElement> nodes = plan.Nodes.Index().Where(node => used[node.Index]).Select(item => item.Item switch
        {
            { Plant: not null } => new Reservoir(ids[item.Index], Math.Round(item.Item.HeadM, 2)),
            { Tank: { } tank } => tank,
            { DemandM3S: > 0 } => new Junction(ids[item.Index], item.Item.ElevationM, item.Item.DemandM3S),
            _ => (WaterNode)new Junction(ids[item.Index], item.Item.ElevationM),
        } with
        { Position = Rounded(item.Item.Position) });
        return new WaterModel([.. nodes, .. devices], options) { Title = TitleOf(plan.Projection) };

        Junction Beside(int node, string id) => new(id, plan.Nodes[node].ElevationM) { Position = Rounded(plan.Nodes[node].Position) };
    }

    public static Pipe PipeOf(PlanLink link, string id, string from, string to, double roughness) =>
        new(id, from, to, Math.Max(0.01, Math.Round(link.LengthM, 2)), link.DiameterM, link.Roughness ?? roughness)
        {
            Vertices = Array.ConvertAll(link.Path[1..^1], Rounded),
            Status = link.IsClosed ? LinkStatus.Closed : LinkStatus.Open,
            Description = link.Origin switch { PipeOrigin.Flow => "main", PipeOrigin.Loop => "loop", PipeOrigin.Known => "known", _ => "connection" },
        };

    public static string TitleOf(Projection? projection) => projection is { } centre
        ? FormattableString.Invariant($"Synthetic water network\nCoordinates: metres east and north of lon {centre.CentreLongitude:F6}, lat {centre.CentreLatitude:F6}")
        : "Synthetic water network";

    public static PlanePoint Rounded(PlanePoint point) => new(Math.Round(point.X, 2), Math.Round(point.Y, 2));
}
