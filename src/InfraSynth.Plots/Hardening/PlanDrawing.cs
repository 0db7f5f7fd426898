using InfraSynth.Hardening;
using InfraSynth.Spatial;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using ScottPlot;
using ScottPlot.Panels;
using SkiaSharp;
using Color = ScottPlot.Color;

namespace InfraSynth.Plots;

/// <summary>The map of a hardening plan, measured from the network's south-west corner.</summary>
internal sealed class PlanDrawing
{
    private static readonly Color Sound = Color.FromHex("#CFCFCF"), Threatened = Color.FromHex("#D9A38F"), Trunk = Color.FromHex("#555555");
    private static readonly Color Liquefaction = Color.FromHex("#FBF1CF"), FaultZone = Color.FromHex("#F8DDD5");

    // From early to late.
    private static readonly Color[] Stages = [.. new[] { "#2B0B57", "#1F4FC4", "#009E9E", "#4DAF2A", "#E69F00", "#D6279B" }.Select(hex => Color.FromHex(hex))];
    private readonly InstalmentPlan plan;
    private readonly HardeningProblem problem;
    private readonly Envelope extent;

    public PlanDrawing(InstalmentPlan plan)
    {
        (this.plan, problem) = (plan, plan.Plan.Problem);
        problem.Network.RequireMap("A drawing of the plan");
        extent = new Envelope(problem.Pipes.SelectMany(pipe => pipe.Path).Select(point => new Coordinate(point.X, point.Y)));
    }

    public int HeightFor(int width) => (int)((width - 80) * (extent.Width > 0 ? Math.Clamp(extent.Height / extent.Width, 0.45, 1.15) : 0.7)) + 170;

    public Plot Draw()
    {
        var map = new MapPlot("", new Envelope(0, extent.Width, 0, extent.Height), null, problem.Network.Nodes.Count);
        if (problem.Hazards is { } hazards)
        {
            Areas(map, hazards.Liquefaction, "Liquefaction zone", Liquefaction);
            Areas(map, [.. hazards.Faults.Select(fault => fault.Buffer(hazards.FaultDistanceM)).Where(zone => !zone.IsEmpty)], "Near a fault", FaultZone);
            Lines(map, hazards.Faults.SelectMany(LinearComponentExtracter.GetLines).Select(line => line.Coordinates.Select(corner => new PlanePoint(corner.X, corner.Y))), "Fault", PlotStyle.Vermilion, 2);
        }

        Pipes(map, problem.Pipes.Where(pipe => !pipe.IsThreatened && !problem.IsTrunk(pipe)), "Sound pipe", Sound, 1.6f);
        Pipes(map, problem.Pipes.Where(pipe => pipe.IsThreatened), "Threatened pipe", Threatened, 1.6f);
        Pipes(map, problem.Pipes.Where(problem.IsTrunk), "Trunk main", Trunk, 3);
        int each = (plan.Instalments.Count + Stages.Length - 1) / Stages.Length;
        foreach ((int index, Instalment[] stages) in plan.Instalments.Chunk(each).Index())
        {
            string label = plan.Instalments.Count == 1 ? "Replace" : stages.Length == 1 ? $"Instalment {index * each + 1}" : $"Instalments {index * each + 1}–{index * each + stages.Length}";
            Pipes(map, stages.SelectMany(stage => stage.Pipes), label, Stages[plan.Instalments.Count == 1 ? 1 : index], Math.Max(4, 3 / map.LineScale));
        }

        float radius = Math.Max(3.2f, 5 * map.LineScale);
        map.Symbols(Places(problem.GivenSources), "Source", PlotStyle.Blue, MarkerShape.FilledSquare, radius + 1);
        map.Symbols(Places(plan.Start.ServedCustomers.Select(customer => customer.Node)), "Safe customer", PlotStyle.Ink, MarkerShape.OpenCircle, radius);
        map.Symbols(Places(problem.Customers.Except(plan.Start.ServedCustomers).Select(customer => customer.Node)), "Customer at risk", PlotStyle.Ink, MarkerShape.FilledCircle, radius);

        // The legend is measured at the figure's width and drawn at the map's, where it can take another row.
        foreach (LegendPanel legend in map.Plot.Axes.GetPanels().OfType<LegendPanel>())
            legend.Padding = new PixelPadding(0, 0, 34, 0);
        return map.Plot;
    }

    private PlanePoint Shifted(PlanePoint point) => new(point.X - extent.MinX, point.Y - extent.MinY);

    private PlanePoint[] Places(IEnumerable<string> nodes) => [.. nodes.Select(node => problem.Network.Positions[problem.Network.NodeOf(node, "The map")]).OfType<PlanePoint>().Select(Shifted)];

    private void Pipes(MapPlot map, IEnumerable<HardeningPipe> pipes, string label, Color colour, float width) => Lines(map, pipes.Select(pipe => pipe.Path), label, colour, width);

    private void Lines(MapPlot map, IEnumerable<IEnumerable<PlanePoint>> paths, string label, Color colour, float width)
    {
        (PlanePoint, PlanePoint)[] segments = [.. paths.SelectMany(path => path.Select(Shifted).Zip(path.Skip(1).Select(Shifted)))];
        if (segments.Length == 0)
            return;
        map.Lines(segments, colour, width);
        map.KeyLine(label, colour, Math.Max(1.5f, width * map.LineScale));
    }

    private void Areas(MapPlot map, Geometry[] zones, string label, Color colour)
    {
        if (zones.Length == 0)
            return;
        map.KeyArea(label, colour);
        map.Plot.Add.Plottable(new CanvasLayer((canvas, pixel) =>
        {
            using SKPaint fill = CanvasLayer.Fill(colour);
            foreach (Geometry zone in zones)
            {
                using SKPath outline = RegionBackdrop.PathOf(zone, point => pixel(Shifted(point)));
                canvas.DrawPath(outline, fill);
            }
        }));
    }
}
