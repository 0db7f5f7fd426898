using InfraSynth.Hydraulics;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Spatial;
using NetTopologySuite.Geometries;
using ScottPlot;
using Color = ScottPlot.Color;

namespace InfraSynth.Plots;

/// <summary>The maps of one state of a water model. Junctions fall in fixed classes, so that any two maps compare.</summary>
internal sealed class PressureDrawing
{
    private static readonly Color PipeColour = Color.FromHex("#A8A8A8"), Sky = Color.FromHex("#56B4E9"), Wine = Color.FromHex("#8F1010");

    // Each class runs from the top of the one before.
    private static readonly (double Top, string Label, Color Colour)[] PressureClasses =
    [
        (0, "Below 0 m", Wine), (10, "0–10 m", PlotStyle.Vermilion), (20, "10–20 m", PlotStyle.Orange), (40, "20–40 m", PlotStyle.Green),
        (60, "40–60 m", Sky), (100, "60–100 m", PlotStyle.Blue), (double.PositiveInfinity, "Over 100 m", PlotStyle.Purple),
    ];

    private static readonly (double Top, string Label, Color Colour)[] DropClasses =
    [
        (-1, "Gained over 1 m", PlotStyle.Blue), (1, "Within 1 m", Sky), (5, "Lost 1–5 m", Color.FromHex("#E8D830")), (10, "Lost 5–10 m", PlotStyle.Orange),
        (20, "Lost 10–20 m", PlotStyle.Vermilion), (double.PositiveInfinity, "Lost over 20 m", Wine),
    ];

    private readonly HydraulicSnapshot snapshot;
    private readonly WaterModel model;
    private readonly PlanePoint?[] positions;
    private readonly Envelope drawn;
    private readonly double scale;

    public PressureDrawing(HydraulicSnapshot snapshot)
    {
        ArgumentNullException.ThrowIfNull(snapshot);
        (this.snapshot, model) = (snapshot, snapshot.Model);
        Require.That(CanDraw(model), $"The water model has no coordinates, so it has no map. Give its nodes positions, in [COORDINATES] for a file.");
        (positions, scale) = (WaterMap.Positions(model), WaterMap.MetresPerUnit(model));
        drawn = new Envelope(positions.OfType<PlanePoint>().Concat(model.Links.SelectMany(link => link.Vertices)).Select(point => new Coordinate(point.X, point.Y)));
    }

    public static bool CanDraw(WaterModel model) => model.Nodes.Any(node => node.Position is not null);

    public int HeightFor(int width) => (int)((width - 80) * (drawn.Width > 0 ? Math.Clamp(drawn.Height / drawn.Width, 0.45, 1.15) : 0.7)) + 130;

    public Plot Pressures() => Draw(PressureClasses, node => node.PressureM);

    public Plot Drops(Dictionary<string, double> drops) => Draw(DropClasses, node => drops[node.Id]);

    private Plot Draw((double Top, string Label, Color Colour)[] classes, Func<NodeState, double> value)
    {
        var map = new MapPlot("", new Envelope(0, scale * drawn.Width, 0, scale * drawn.Height), null, model.Nodes.Count);
        map.Lines(Segments(closed: false), PipeColour, 1.6f);
        map.Lines(Segments(closed: true), PlotStyle.Ink, 1.6f, dashed: true);
        map.KeyLine("Closed link", PlotStyle.Ink, 1.6f, dashed: true);

        // Junctions that are cut off come last, and so lie on top.
        float radius = Math.Max(1.3f, 5 * map.LineScale * map.LineScale);
        foreach (IGrouping<int, int> group in Placed<Junction>().GroupBy(ClassOf).OrderBy(group => group.Key))
        {
            (_, string label, Color colour) = group.Key < classes.Length ? classes[group.Key] : (0, "Cut off", PlotStyle.Ink);
            Symbols(map, [.. group], label, colour, group.Key < classes.Length ? MarkerShape.FilledCircle : MarkerShape.OpenCircle, radius);
        }

        Symbols(map, [.. Placed<Reservoir>()], "Reservoir", PlotStyle.Ink, MarkerShape.FilledSquare, 5);
        Symbols(map, [.. Placed<Tank>()], "Tank", PlotStyle.Ink, MarkerShape.OpenSquare, 5);
        return map.Plot;

        int ClassOf(int node) => snapshot.NodeAt(node) is { IsConnected: true } state ? Array.FindIndex(classes, entry => value(state) < entry.Top) : classes.Length;
    }

    private IEnumerable<int> Placed<T>() => Enumerable.Range(0, positions.Length).Where(node => model.Nodes[node] is T && positions[node] is not null);

    private PlanePoint InMetres(PlanePoint point) => new(scale * (point.X - drawn.MinX), scale * (point.Y - drawn.MinY));

    private IEnumerable<(PlanePoint, PlanePoint)> Segments(bool closed) => model.Links.SelectMany((link, i) =>
        snapshot.LinkAt(i).Status == LinkStatus.Closed == closed && (positions[model.Ends[i].From], positions[model.Ends[i].To]) is ({ } from, { } to)
            ? link.Vertices.Prepend(from).Select(InMetres).Zip(link.Vertices.Append(to).Select(InMetres))
            : []);

    private void Symbols(MapPlot map, int[] nodes, string label, Color colour, MarkerShape shape, float radius) =>
        map.Symbols(Array.ConvertAll(nodes, node => InMetres(positions[node]!.Value)), label, colour, shape, radius);
}
