using InfraSynth.Geography;
using InfraSynth.Spatial;
using NetTopologySuite.Geometries;
using Color = ScottPlot.Color;

namespace InfraSynth.Plots;

/// <summary>One thing on a map.</summary>
/// <param name="Id">What it is searched and labelled by. Scenery has none, and cannot be pointed at.</param>
/// <param name="Path">Its place, course or outline in metres. It is empty if that is not known.</param>
/// <param name="MarkAt">Its look in a step of the map's time, or null while it is not drawn.</param>
internal sealed record MapItem(string Id, PlanePoint[] Path, Func<int, Mark?> MarkAt)
{
    public MapItem(string id, PlanePoint[] path, Mark mark)
        : this(id, path, _ => mark)
    {
    }

    /// <summary>What it is, such as "pipe", if its id does not say.</summary>
    public string Kind { get; init; } = "";

    /// <summary>Whether it joins two nodes.</summary>
    public bool IsLink { get; init; }

    /// <summary>Whether its id is written beside it in a step, even if no labels are asked for.</summary>
    public Func<int, bool>? IsLabelledAt { get; init; }

    /// <summary>Its figures. One whose value is null is left out.</summary>
    public Func<IEnumerable<(string Name, object? Value)>> Facts { get; init; } = () => [];

    /// <summary>Its figures that change from step to step.</summary>
    public IReadOnlyList<(string Name, Func<int, object?> ValueAt)> Series { get; init; } = [];

    public PlanePoint Middle => Path.Length == 1 || Path.LengthM() == 0 ? Path[0] : Path.SplitAt(0.5).After[0];
}

/// <summary>Things that are shown or hidden together.</summary>
internal sealed record SceneLayer(string Name, IReadOnlyList<MapItem> Items)
{
    /// <summary>Whether an interactive map starts with it.</summary>
    public bool IsShown { get; init; } = true;

    /// <summary>Whether it lies behind every panel, and has no say in their extent.</summary>
    public bool IsBackdrop { get; init; }

    /// <summary>Whether its positions are invented, so that no scale applies.</summary>
    public bool IsDiagram { get; init; }

    /// <summary>Keys for the legend, besides those of the marks in use.</summary>
    public IReadOnlyList<Mark> Keys { get; init; } = [];
}

/// <summary>A share of service in percent at each step of a map's time.</summary>
internal sealed record ServiceCurve(string Name, Color Colour, IReadOnlyList<double> Percent);

/// <summary>The moments that a map can show.</summary>
/// <param name="Hours">When each step is.</param>
/// <param name="First">The step that it opens at.</param>
/// <param name="Curves">What is drawn beside it.</param>
internal sealed record Timeline(IReadOnlyList<double> Hours, int First, IReadOnlyList<ServiceCurve> Curves)
{
    /// <summary>More figures than this make a page slow to open.</summary>
    private const long MostValues = 1_500_000;

    /// <summary>When the last step ends.</summary>
    public double EndHour { get; init; } = Hours[^1];

    /// <summary>What the curves measure.</summary>
    public string Axis { get; init; } = ServiceWords.Demand.KeptAxis;

    /// <summary>Whether the result has moments between these.</summary>
    public bool IsThinned { get; init; }

    /// <summary>The moments to keep, of a number of them: all, or evenly spread ones with the last and one that matters most.</summary>
    public static int[] Keep(int moments, int valuesEach, int wanted)
    {
        int stride = (int)Math.Max(1, Math.Ceiling((double)moments * valuesEach / MostValues));
        return [.. Enumerable.Range(0, moments).Where(moment => moment % stride == 0 || moment == wanted || moment == moments - 1)];
    }
}

/// <summary>A time for which something on a map is out.</summary>
/// <param name="Id">What is out.</param>
/// <param name="StartHour">From when.</param>
/// <param name="EndHour">Until when, or null for the end.</param>
/// <param name="State">How, such as "has no power".</param>
/// <param name="Because">The place in the scene's list of the outage behind it, or null.</param>
/// <param name="Root">The event behind it, if no outage is.</param>
/// <param name="People">How many it serves.</param>
internal sealed record MapOutage(string Id, double StartHour, double? EndHour, string State, int? Because, string? Root, double People);

/// <summary>All that a map shows. A picture and an interactive map are both drawn from it.</summary>
internal sealed record MapScene(IReadOnlyList<SceneLayer> Layers, Projection? Projection)
{
    /// <summary>The outline of the region, which the map takes in whole.</summary>
    public Geometry? Boundary { get; init; }

    public PopulationShading? Population { get; init; }

    public Timeline? Time { get; init; }

    public IReadOnlyList<MapOutage> Outages { get; init; } = [];

    /// <summary>The box round the things whose places are real, with the boundary.</summary>
    public Envelope Extent()
    {
        Envelope extent = ExtentOf(Layers.Where(layer => layer is { IsBackdrop: false, IsDiagram: false }));
        return extent.ExpandedBy(Boundary?.EnvelopeInternal ?? new Envelope());
    }

    public static Envelope ExtentOf(IEnumerable<SceneLayer> layers) => ExtentOf(layers.SelectMany(layer => layer.Items).SelectMany(item => item.Path));

    public static Envelope ExtentOf(IEnumerable<PlanePoint> points)
    {
        var extent = new Envelope();
        foreach (PlanePoint point in points)
            extent.ExpandToInclude(point.X, point.Y);
        return extent;
    }
}
