using InfraSynth.Networks;
using InfraSynth.Physics;
using InfraSynth.Resilience;
using InfraSynth.Spatial;
using ScottPlot;

namespace InfraSynth.Plots;

/// <summary>Draws what works, what was damaged and what the cascade stopped.</summary>
internal sealed class DamageDrawing(SystemDrawing drawing, Cascade cascade)
{
    private static readonly Color Dead = Color.FromHex("#A8A8A8");
    private readonly HashSet<object> damaged = Elements(cascade, cause => cause == FailureCause.Damaged), stopped = Elements(cascade, cause => cause != FailureCause.Damaged);

    public Plot Of(Network network)
    {
        (InfrastructureSystem system, Color colour) = (cascade.Damage.Intact, network.Sector.Colour());
        MapPlot map = drawing.Blank($"{network.Sector}: {HtmlPage.Format(100 * cascade.Service[network.Sector].GetValueOrDefault(), digits: 3)}% of people reached", network);
        foreach ((IReadOnlyList<Link> links, bool dashed) in new[] { (network.Links, false), (system.Interdependencies.PlantPipes(network.Sector), true) })
        {
            ILookup<bool, Link> whole = links.Where(link => !damaged.Contains(link)).ToLookup(link => cascade.IsSupplied(link.From) && (dashed ? Works(system.Power[link.To]) : cascade.IsSupplied(link.To)));
            map.Lines(whole[false].SelectMany(drawing.Stretches), Dead, 1.2f, dashed);
            map.Lines(whole[true].SelectMany(drawing.Stretches), colour, 1.6f, dashed);
            map.Lines(links.Where(damaged.Contains).SelectMany(drawing.Stretches), PlotStyle.Ink, 1.2f, dashed);
        }

        map.Nodes([.. network.Nodes.Where(node => !Works(node))], Dead);
        map.Nodes([.. network.Nodes.Where(Works)], colour);
        map.Crosses(network.Nodes.Where(damaged.Contains).Select(node => node.Position)
            .Concat(network.Links.Concat(system.Interdependencies.PlantPipes(network.Sector)).Where(damaged.Contains).Select(Middle)), PlotStyle.Ink);
        map.KeyLine("Working", colour, 2);
        map.KeyLine("Stopped", Dead, 2);
        map.KeyCross("Damaged", PlotStyle.Ink);
        return map.Plot;
    }

    private static HashSet<object> Elements(Cascade cascade, Func<FailureCause, bool> counts) =>
        [.. cascade.Failures.Where(failure => counts(failure.Cause)).Select(failure => failure.Element.Node ?? (object)failure.Element.Link!)];

    private bool Works(Node node) => !damaged.Contains(node) && !stopped.Contains(node);

    private PlanePoint Middle(Link link) => drawing.Middle(link);
}
