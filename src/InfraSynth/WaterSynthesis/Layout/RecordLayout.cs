using InfraSynth.Geography;
using InfraSynth.Spatial;

namespace InfraSynth.WaterSynthesis;

/// <summary>A plan straight from a utility's pipe layer, as in the paper's Appendix A.</summary>
internal static class RecordLayout
{
    private const double DefaultDiameterM = 0.1524, DefaultRoughness = 100;

    public static PipePlan Of(WaterSite site, bool onGlobe, WaterSynthesisOptions options)
    {
        var layer = new MapLayer("The pipes", site.Pipes.Select(pipe => new MapFeature(null, pipe.Route, null)), onGlobe);
        Require.That(site.Pipes.Any(pipe => !pipe.Route.IsEmpty), $"There are no pipes. Give the utility's pipe layer, or build the network from roads.");
        Projection? projection = layer.OwnProjection();
        (int Feature, PlanePoint[] Path)[] lines = [.. layer.Lines(projection)];
        (PlanePoint[] nodes, List<NodedEdge> edges) = LineNoder.OfPipes(lines.Select(line => line.Path), options.SnapM, options.JoinTees);
        Require.That(edges.Count > 0, $"No pipe is longer than the snapping distance of {options.SnapM} m. Lower it, or check the pipes' coordinate system.");
        var plan = new PipePlan(projection, [.. nodes.Select(node => new PlanNode(node))], [.. edges.Select(edge => new PlanLink(edge.From, edge.To, edge.Path)
        {
            DiameterM = site.Pipes[lines[edge.Line].Feature].DiameterM ?? DefaultDiameterM,
            Roughness = site.Pipes[lines[edge.Line].Feature].Roughness ?? DefaultRoughness,
            Origin = PipeOrigin.Known,
        })], []);

        if (lines.Length - edges.DistinctBy(edge => edge.Line).Count() is > 0 and int merged)
            plan.Note($"{Prose.Count(merged, "short pipe has", "short pipes have")} both ends in one junction, since ends within {options.SnapM} m are joined, and {Prose.Were(merged)} left out.");
        if (site.Pipes.Count(pipe => pipe.DiameterM is null) is > 0 and int unsized)
            plan.Note($"{Prose.Count(unsized, "pipe has", "pipes have")} no diameter, and {Prose.Were(unsized)} given 6 inches.");
        if (site.Pipes.Count(pipe => pipe.Roughness is null) is > 0 and int unknown)
            plan.Note($"{Prose.Count(unknown, "pipe has", "pipes have")} no roughness, and {Prose.Were(unknown)} given a Hazen-Williams C of {DefaultRoughness}.");
        Plants.Connect(plan, site, "pipe", fourWays: false);
        Demands.Assign(plan, site, "pipe", options.Engineering);

        Incidence graph = plan.Graph();
        foreach ((int i, PlanLink link) in plan.Links.Index().Where(link => link.Item.Origin == PipeOrigin.Connection).ToArray())
        {
            double neededM = options.DiameterFor(plan.Nodes[link.From].Plant!.CapacityM3S);
            plan.Links[i] = link with { DiameterM = Math.Max(RoadLayout.Made(neededM, options), Facilities.WidestAt(plan, graph, link.To)) };
        }

        return plan;
    }
}
