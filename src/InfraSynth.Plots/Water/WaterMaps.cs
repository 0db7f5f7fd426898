using InfraSynth.Geography;
using InfraSynth.Hydraulics;
using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Spatial;
using InfraSynth.WaterSynthesis;
using NetTopologySuite.Geometries;
using Color = ScottPlot.Color;

namespace InfraSynth.Plots;

/// <summary>The maps of a water model. Pressures and diameters fall in fixed classes, so that any two maps compare.</summary>
internal sealed class WaterMaps
{
    private const string Links = "Pipes", Junctions = "Pressures";
    private const double LitresPerM3 = 1000;

    // Each class runs from the top of the one before. Low pressures lie on top.
    private static readonly (double Top, Mark Mark)[] PressureClasses = Classes(
        (0, "Below 0 m", Marks.Wine), (10, "0–10 m", PlotStyle.Vermilion), (20, "10–20 m", PlotStyle.Orange), (40, "20–40 m", PlotStyle.Green),
        (60, "40–60 m", Marks.Sky), (100, "60–100 m", PlotStyle.Blue), (double.PositiveInfinity, "Over 100 m", PlotStyle.Purple));

    private static readonly (double Top, Mark Mark)[] DropClasses = Classes(
        (-1, "Gained over 1 m", PlotStyle.Blue), (1, "Within 1 m", Marks.Sky), (5, "Lost 1–5 m", Color.FromHex("#E8D830")), (10, "Lost 5–10 m", PlotStyle.Orange),
        (20, "Lost 10–20 m", PlotStyle.Vermilion), (double.PositiveInfinity, "Lost over 20 m", Marks.Wine));

    private static readonly Mark CutOff = new("Cut off", PlotStyle.Ink, Symbol.Ring, 5, Rank: 19), Closed = new("Closed link", PlotStyle.Ink, Symbol.Dashes, 1.6f, Rank: 20);
    private static readonly Mark PumpMark = Marks.Pump with { Colour = PlotStyle.Vermilion, IsProminent = true };
    private static readonly Mark ValveMark = new("Reducing valve", PlotStyle.Green, Symbol.Ring, 3.5f, Rank: 19) { IsProminent = true };

    private readonly WaterModel model;
    private readonly Projection? projection;
    private readonly IReadOnlyList<PlanePoint[]> roads;
    private readonly PlanePoint?[] positions;
    private readonly PlanePoint origin;
    private readonly double scale = 1;

    /// <summary>A drawing of unknown unit is scaled by its pipes' lengths, and measured from its south-west corner.</summary>
    public WaterMaps(WaterModel model)
    {
        Require.That(CanDraw(model), $"The water model has no coordinates, so it has no map. Give its nodes positions, in [COORDINATES] for a file.");
        (this.model, positions, scale, roads) = (model, WaterMap.Positions(model), WaterMap.MetresPerUnit(model), []);
        Envelope drawn = MapScene.ExtentOf(positions.OfType<PlanePoint>().Concat(model.Links.SelectMany(link => link.Vertices)));
        origin = new PlanePoint(drawn.MinX, drawn.MinY);
    }

    /// <summary>A town's model, or one made from it, is in metres and may have roads.</summary>
    public WaterMaps(WaterModel model, SyntheticWaterNetwork town) =>
        (this.model, positions, projection, roads) = (model, WaterMap.Positions(model), town.Projection, town.Roads);

    private string AboutScale => projection is null && roads.Count == 0 ? " The scale follows from the pipes' lengths." : "";

    public static bool CanDraw(WaterModel model) => model.Nodes.Any(node => node.Position is not null);

    public Figure Pressures(HydraulicSnapshot snapshot) => Pressures([snapshot], 0, null);

    /// <summary>Pressures at the report times that a page has room for. The picture is of one of them, or of another state of the run.</summary>
    public Figure Pressures(HydraulicResult result, HydraulicSnapshot shown)
    {
        HydraulicSnapshot[] all = [.. result.Snapshots.Where(snapshot => snapshot.Time != shown.Time).Append(shown).OrderBy(snapshot => snapshot.Time)];
        int[] kept = Timeline.Keep(all.Length, 3 * (model.Nodes.Count + model.Links.Count), Array.IndexOf(all, shown));
        HydraulicSnapshot[] states = Array.ConvertAll(kept, moment => all[moment]);
        int first = Array.IndexOf(states, shown);
        var time = new Timeline([.. states.Select(state => state.Time.TotalHours)], first, [Looks.Curve(Sector.Water, states.Select(state => state.ServedFraction))]);
        return Pressures(states, first, states.Length > 1 ? time with { IsThinned = states.Length < all.Length } : null);
    }

    public Figure Drops(HydraulicSnapshot snapshot, HydraulicSnapshot baseline)
    {
        Dictionary<string, double> drops = model.Nodes.OfType<Junction>().ToDictionary(node => node.Id, node => snapshot.PressureDropM(node.Id, baseline));
        MapScene scene = Scene([snapshot], (link, step) => StateMark(link, snapshot), state => ClassOf(DropClasses, drops[state.Id]));
        return new Figure($"Pressure lost against the baseline at {HydraulicWarning.Clock(snapshot.Time)}.{AboutScale}", new MapPanel(scene, "", [Links, Junctions]));
    }

    /// <summary>The pipes by diameter. An interactive map can add the pressures.</summary>
    public Figure Diameters(HydraulicSnapshot state)
    {
        MapScene scene = Scene([state], (link, _) => model.Links[link] switch
        {
            Pipe { Status: LinkStatus.Closed } => Closed with { Label = "Closed", Colour = PlotStyle.Orange, Symbol = Symbol.Line },
            Pipe pipe => DiameterClasses.MarkOf(pipe.DiameterM),
            Pump => PumpMark,
            _ => ValveMark,
        }, node => ClassOf(PressureClasses, node.PressureM));
        scene = scene with { Layers = [.. scene.Layers.Select(layer => layer with { IsShown = layer.Name != Junctions })] };
        return new Figure("The pipes by diameter. Closed pipes part the pressure zones.", new MapPanel(scene, "", [Links]));
    }

    private static (double, Mark)[] Classes(params (double Top, string Label, Color Colour)[] classes) =>
        [.. classes.Select((each, rank) => (each.Top, new Mark(each.Label, each.Colour, Symbol.Dot, 5, 10 + rank) { Group = "Pressure" }))];

    private static Mark ClassOf((double Top, Mark Mark)[] classes, double value) => Array.Find(classes, each => value < each.Top).Mark ?? CutOff;

    private Figure Pressures(HydraulicSnapshot[] states, int first, Timeline? time)
    {
        MapScene scene = Scene(states, (link, step) => StateMark(link, states[step]), node => ClassOf(PressureClasses, node.PressureM)) with { Time = time };
        return new Figure($"Pressures at {HydraulicWarning.Clock(states[first].Time)}.{AboutScale}", new MapPanel(scene, "", [Links, Junctions], first));
    }

    private Mark StateMark(int link, HydraulicSnapshot state) =>
        state.LinkAt(link).Status == LinkStatus.Closed ? Closed : model.Links[link] is Pump ? Marks.Pump : Marks.PlainLink;

    private MapScene Scene(HydraulicSnapshot[] states, Func<int, int, Mark> linkMark, Func<NodeState, Mark> junctionMark)
    {
        ILookup<bool, int> isJunction = Enumerable.Range(0, model.Nodes.Count).ToLookup(node => model.Nodes[node] is Junction);
        var links = new SceneLayer(Links, [.. model.Links.Select(Link), .. isJunction[false].Select(Node)]);
        return new MapScene([links, new SceneLayer(Junctions, [.. isJunction[true].Select(Node)]), .. Scenery.Behind(null, roads)], projection);

        MapItem Link(WaterLink link, int number) => new(link.Id, CourseOf(number), step => linkMark(number, step))
        {
            Kind = link.GetType().Name,
            IsLink = true,
            Facts = () => [("Diameter (mm)", 1000 * (link as Pipe)?.DiameterM), ("Length (m)", (link as Pipe)?.LengthM), ("From", link.From), ("To", link.To)],
            Series = [("Flow (L/s)", step => Math.Round(LitresPerM3 * states[step].LinkAt(number).FlowM3S, 3))],
        };

        MapItem Node(int number)
        {
            WaterNode node = model.Nodes[number];
            NodeState At(int step) => states[step].NodeAt(number);
            Mark MarkAt(int step) => node is Junction ? At(step).IsConnected ? junctionMark(At(step)) : CutOff : node is Tank ? Marks.Tank : Marks.Supply;
            return new MapItem(node.Id, positions[number] is { } place ? [InMetres(place)] : [], MarkAt)
            {
                Kind = node.GetType().Name,
                Facts = () => [("Elevation (m)", (node as Junction)?.ElevationM ?? (node as Tank)?.ElevationM)],
                Series = node is Junction
                    ? [("Pressure (m)", step => At(step).IsConnected ? Math.Round(At(step).PressureM, 2) : "Cut off"), ("Served (L/s)", step => Math.Round(LitresPerM3 * At(step).ServedM3S, 3))]
                    : [(node is Tank ? "Level (m)" : "Head (m)", step => Math.Round(node is Tank ? At(step).PressureM : At(step).HeadM, 2))],
            };
        }
    }

    private PlanePoint[] CourseOf(int link) => (positions[model.Ends[link].From], positions[model.Ends[link].To]) is ({ } from, { } to)
        ? [InMetres(from), .. model.Links[link].Vertices.Select(InMetres), InMetres(to)]
        : [];

    private PlanePoint InMetres(PlanePoint point) => new(scale * (point.X - origin.X), scale * (point.Y - origin.Y));
}
