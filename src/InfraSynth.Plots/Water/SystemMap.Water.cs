using InfraSynth.Hydraulics;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Spatial;
using InfraSynth.WaterSynthesis;
using NetTopologySuite.Geometries;
using ScottPlot;
using Color = ScottPlot.Color;

namespace InfraSynth.Plots;

// Maps of water models.
public static partial class SystemMap
{
    private const string AboutMap = "The scale follows from the pipes' lengths.";

    private static readonly (double TopM, string Label, Color Colour, float Width)[] DiameterClasses =
    [
        (0.09, "Under 90 mm", Color.FromHex("#9DB8C8"), 1.6f), (0.175, "90–175 mm", Color.FromHex("#56B4E9"), 2.6f), (0.325, "175–325 mm", PlotStyle.Blue, 4),
        (double.PositiveInfinity, "Over 325 mm", Color.FromHex("#0A2A55"), 6),
    ];

    /// <summary>The pressure at every junction.</summary>
    /// <exception cref="InvalidInputException">The model has no coordinates.</exception>
    public static Figure Of(HydraulicSnapshot snapshot)
    {
        var drawing = new PressureDrawing(snapshot);
        return new Figure($"Pressures at {HydraulicWarning.Clock(snapshot.Time)}. {AboutMap}", Width, drawing.HeightFor(Width), drawing.Pressures);
    }

    /// <summary>How far each junction's pressure lies below a baseline's.</summary>
    /// <exception cref="InvalidInputException">The model has no coordinates, or the baseline lacks one of its junctions.</exception>
    public static Figure PressureDrop(HydraulicSnapshot snapshot, HydraulicSnapshot baseline)
    {
        ArgumentNullException.ThrowIfNull(baseline);
        var drawing = new PressureDrawing(snapshot);
        Dictionary<string, double> drops = snapshot.Model.Nodes.OfType<Junction>().ToDictionary(node => node.Id, node => snapshot.PressureDropM(node.Id, baseline));
        return new Figure($"Pressure lost against the baseline at {HydraulicWarning.Clock(snapshot.Time)}. {AboutMap}", Width, drawing.HeightFor(Width), () => drawing.Drops(drops));
    }

    /// <summary>The pipes by diameter, with the plants, tanks, pumps and valves.</summary>
    public static Figure Of(SyntheticWaterNetwork network)
    {
        ArgumentNullException.ThrowIfNull(network);
        WaterModel model = network.Model;
        var extent = new Envelope(model.Nodes.Select(node => node.Position!.Value).Concat(model.Links.SelectMany(link => link.Vertices)).Select(point => new Coordinate(point.X, point.Y)));
        return new Figure("The pipes by diameter. Closed pipes part the pressure zones.", Width, new PressureDrawing(network.State).HeightFor(Width), () =>
        {
            var map = new MapPlot("", new Envelope(0, extent.Width, 0, extent.Height), null, model.Nodes.Count);
            foreach (IGrouping<int, Pipe> pipes in model.Links.OfType<Pipe>().GroupBy(pipe => pipe.Status == LinkStatus.Closed ? -1 : Array.FindIndex(DiameterClasses, size => pipe.DiameterM < size.TopM)).OrderBy(pipes => pipes.Key))
            {
                (_, string label, Color colour, float width) = pipes.Key < 0 ? (0, "Closed", PlotStyle.Orange, 1.6f) : DiameterClasses[pipes.Key];
                map.Lines([.. pipes.SelectMany(pipe => pipe.Vertices.Select(Shifted).Prepend(PlaceOf(pipe.From)).Zip(pipe.Vertices.Select(Shifted).Append(PlaceOf(pipe.To))))], colour, width);
                map.KeyLine(label, colour, width);
            }

            float radius = Math.Max(2.5f, 6 * map.LineScale);
            map.Symbols([.. model.Links.OfType<Valve>().Select(valve => PlaceOf(valve.To))], "Reducing valve", PlotStyle.Green, MarkerShape.OpenCircle, radius);
            map.Symbols([.. model.Links.OfType<Pump>().Select(pump => PlaceOf(pump.From))], "Pump", PlotStyle.Vermilion, MarkerShape.FilledCircle, 0.8f * radius);
            map.Symbols([.. model.Nodes.OfType<Tank>().Select(tank => PlaceOf(tank.Id))], "Tank", PlotStyle.Ink, MarkerShape.OpenSquare, 6);
            map.Symbols([.. model.Nodes.OfType<Reservoir>().Select(plant => PlaceOf(plant.Id))], "Plant", PlotStyle.Ink, MarkerShape.FilledSquare, 6);
            return map.Plot;
        });

        PlanePoint Shifted(PlanePoint point) => new(point.X - extent.MinX, point.Y - extent.MinY);

        PlanePoint PlaceOf(string node) => Shifted(model.Node(node).Position!.Value);
    }
}
