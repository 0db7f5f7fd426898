using InfraSynth.Numerics;
using InfraSynth.Spatial;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Geometries.Utilities;

namespace InfraSynth.Geography;

/// <summary>How lines become a road graph.</summary>
public sealed record RoadOptions
{
    /// <summary>The polygon to clip the roads to, in the layer's coordinates, or null to keep them all.</summary>
    public Geometry? ServiceArea { get; init; }

    /// <summary>Whether to keep service roads, tracks and paths as well as streets.</summary>
    public bool AllWays { get; init; }

    /// <summary>A road's end joins another road that is this close, in m.</summary>
    public double SnapM { get; init; } = 1;

    /// <summary>Pieces that do not connect are joined by a straight edge where their nodes are this close, in m.</summary>
    public double JoinPiecesM { get; init; } = 100;
}

/// <summary>A stretch of road between two junctions, usable both ways.</summary>
public sealed class RoadEdge
{
    internal RoadEdge(int from, int to, PlanePoint[] points, MapFeature? feature) => (From, To, Points, Feature, LengthM) = (from, to, points, feature, points.LengthM());

    /// <summary>The index of the node where its path starts.</summary>
    public int From { get; }

    /// <summary>The index of the node where its path ends, which is another.</summary>
    public int To { get; }

    /// <summary>Its course in metres, with both ends.</summary>
    public IReadOnlyList<PlanePoint> Path => Array.AsReadOnly(Points);

    /// <summary>Its length in m.</summary>
    public double LengthM { get; }

    /// <summary>The feature that it is part of, or null for an edge added across a gap.</summary>
    public MapFeature? Feature { get; }

    /// <summary>Never modified.</summary>
    internal PlanePoint[] Points { get; }
}

/// <summary>Roads as an undirected graph in metres. It may be in several pieces. Immutable.</summary>
public sealed class RoadGraph
{
    private RoadGraph(string name, Projection? projection, PlanePoint[] nodes, List<RoadEdge> edges, List<string> notes) =>
        (Name, Projection, Nodes, Edges, Notes) = (name, projection, Array.AsReadOnly(nodes), edges.AsReadOnly(), notes.AsReadOnly());

    /// <summary>How positions relate to the globe, or null on a plane.</summary>
    public Projection? Projection { get; }

    /// <summary>The junctions and dead ends.</summary>
    public IReadOnlyList<PlanePoint> Nodes { get; }

    /// <summary>The stretches of road between them.</summary>
    public IReadOnlyList<RoadEdge> Edges { get; }

    /// <summary>A sentence for each thing that was left out or added.</summary>
    public IReadOnlyList<string> Notes { get; }

    internal string Name { get; }

    /// <summary>The service area in metres, or null.</summary>
    internal IPreparedGeometry? Area { get; private init; }

    private double JoinPiecesM { get; init; }

    /// <summary>Clips a layer's lines, and splits them where they cross. A bridge or a tunnel does not join what it passes.</summary>
    /// <exception cref="InvalidInputException">The layer has no line in the service area, or an option is out of range.</exception>
    public static RoadGraph Of(MapLayer roads, RoadOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(roads);
        options ??= new RoadOptions();
        Require.Between(options.SnapM, 0, 100, "The snapping distance of roads, in m,");
        Require.Between(options.JoinPiecesM, 0, 5000, "The distance across which pieces of road are joined, in m,");
        List<string> notes = [];
        roads = Chosen(roads, options, notes);
        Projection? projection = roads.OnGlobe && options.ServiceArea is { IsEmpty: false } given
            ? Projection.Around(given.Coordinates.Select(corner => (corner.X, corner.Y)))
            : roads.OwnProjection();
        IPreparedGeometry? area = options.ServiceArea is null ? null : PreparedGeometryFactory.Prepare(Shapes.ToPlane(options.ServiceArea, projection, "The service area"));
        if (options.ServiceArea is { } outline)
            roads = roads.Where(road => road.Geometry.EnvelopeInternal.Intersects(outline.EnvelopeInternal));

        // A two-way street is often stored once for each direction.
        (int Feature, PlanePoint[] Path)[] lines = [.. roads.Lines(projection).DistinctBy(line => Course(line.Path)).SelectMany(line => Clipped(line.Path, area), (line, part) => (line.Feature, part))];
        Require.That(lines.Length > 0, $"{roads.Name} does not overlap the service area. Check that both are of the same place, and their coordinate systems.");

        (PlanePoint[] nodes, List<NodedEdge> noded) = LineNoder.OfStreets(
            lines.Select(line => new LevelledLine(line.Path, RoadTags.LevelOf(roads.Features[line.Feature]))), options.SnapM, cancellation);
        Require.That(noded.Count > 0, $"{roads.Name} has no road longer than {options.SnapM} m. Check its coordinate system.");

        List<RoadEdge> edges = [.. noded.Select(edge => new RoadEdge(edge.From, edge.To, edge.Path, roads.Features[lines[edge.Line].Feature])).DistinctBy(edge => Course(edge.Points))];
        JoinPieces(nodes, edges, options.JoinPiecesM, notes);
        return new RoadGraph(roads.Name, projection, nodes, edges, notes) { Area = area, JoinPiecesM = options.JoinPiecesM };
    }

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{Prose.Count(Nodes.Count, "node")}, {Prose.Count(Edges.Count, "edge")}, {Edges.Sum(edge => edge.LengthM) / 1000:0.#} km");

    /// <summary>These roads without motorways and their ramps. The pieces that are left are joined across gaps afresh.</summary>
    internal RoadGraph WithoutMotorways()
    {
        ILookup<bool, RoadEdge> byKind = Edges.Where(edge => edge.Feature is not null).ToLookup(edge => RoadTags.IsMotorway(edge.Feature!));
        if (!byKind[true].Any())
            return this;
        Require.That(byKind[false].Any(), $"{Name} has only motorways, which carry no mains. Give the streets too.");

        int[] kept = [.. byKind[false].SelectMany(edge => new[] { edge.From, edge.To }).Distinct().Order()];
        PlanePoint[] nodes = Array.ConvertAll(kept, node => Nodes[node]);
        List<RoadEdge> edges = [.. byKind[false].Select(edge => new RoadEdge(Array.BinarySearch(kept, edge.From), Array.BinarySearch(kept, edge.To), edge.Points, edge.Feature))];

        // The note on the old gaps, if there were any, is the last.
        List<string> notes = [.. Notes.SkipLast(Edges[^1].Feature is null ? 1 : 0)];
        notes.Add(FormattableString.Invariant($"{Prose.Number(byKind[true].Sum(edge => edge.LengthM) / 1000, 3)} km of motorway gets no main and no demand."));
        JoinPieces(nodes, edges, JoinPiecesM, notes);
        return new RoadGraph(Name, Projection, nodes, edges, notes) { Area = Area, JoinPiecesM = JoinPiecesM };
    }

    /// <summary>The parts of a path that lie in an area.</summary>
    internal static IEnumerable<PlanePoint[]> Clipped(PlanePoint[] path, IPreparedGeometry? area)
    {
        if (area is null)
            return [path];
        LineString line = Shapes.Factory.CreateLineString(Array.ConvertAll(path, Shapes.AsCoordinate));
        return !area.Intersects(line) ? []
            : area.Covers(line) ? [path]
            : LineStringExtracter.GetLines(line.Intersection(area.Geometry)).Where(part => !part.IsEmpty)
                .Select(part => Array.ConvertAll(part.Coordinates, corner => new PlanePoint(corner.X, corner.Y)));
    }

    /// <summary>What a path and its reverse share: their ends and the sum of their corners, to the millimetre.</summary>
    private static (PlanePoint, PlanePoint, long, long) Course(PlanePoint[] path)
    {
        (PlanePoint first, PlanePoint last) = (path[0].X, path[0].Y).CompareTo((path[^1].X, path[^1].Y)) < 0 ? (path[0], path[^1]) : (path[^1], path[0]);
        return (first, last, path.Sum(point => (long)(1000 * (point.X - first.X))), path.Sum(point => (long)(1000 * (point.Y - first.Y))));
    }

    private static MapLayer Chosen(MapLayer layer, RoadOptions options, List<string> notes)
    {
        MapLayer lines = layer.Where(feature => LineStringExtracter.GetLines(feature.Geometry).Any(line => !line.IsEmpty));
        Require.That(lines.Features.Count > 0, $"{layer.Name} has no lines. Give the roads' centre lines.");
        if (lines.Features.Count < layer.Features.Count)
            notes.Add($"{layer.Name}: {Prose.Count(layer.Features.Count - lines.Features.Count, "feature that is not a line was", "features that are not lines were")} left out.");
        MapLayer ways = RoadTags.Ways(lines);
        Require.That(ways.Features.Count > 0, $"{layer.Name} has only rivers, railways or other lines that are not roads. Give the roads' centre lines.");
        if (ways.Features.Count < lines.Features.Count)
            notes.Add($"{layer.Name}: {Prose.Count(lines.Features.Count - ways.Features.Count, "line that is not tagged as a road was", "lines that are not tagged as roads were")} left out.");
        lines = ways;
        if (options.AllWays || lines.Where(RoadTags.IsStreet) is not { Features.Count: > 0 } streets)
            return lines;
        if (streets.Features.Count < lines.Features.Count)
            notes.Add($"Service roads, tracks and paths were left out: {Prose.Number(lines.Features.Count - streets.Features.Count)} of {Prose.Count(lines.Features.Count, "way")}.");
        return streets;
    }

    /// <summary>Kruskal's method over the gaps between pieces.</summary>
    private static void JoinPieces(PlanePoint[] nodes, List<RoadEdge> edges, double reachM, List<string> notes)
    {
        var pieces = new DisjointSets(nodes.Length);
        edges.ForEach(edge => pieces.Join(edge.From, edge.To));
        if (pieces.SetCount == 1 || reachM == 0)
            return;
        int largest = Enumerable.Range(0, nodes.Length).CountBy(pieces.Find).MaxBy(piece => piece.Value).Key, before = edges.Count;
        var tree = new KdTree(nodes);
        List<Neighbour> near = [];
        Dictionary<(int, int), (double LengthM, int From, int To)> gaps = [];
        foreach (int node in Enumerable.Range(0, nodes.Length).Where(node => pieces.Find(node) != largest))
        {
            near.Clear();
            tree.Within(nodes[node], reachM, near);
            foreach ((int other, double distance) in near.Where(other => pieces.Find(other.Index) != pieces.Find(node)))
            {
                (int, int) pair = (pieces.Find(node), pieces.Find(other));
                if (!gaps.TryGetValue(pair, out (double LengthM, int, int) gap) || distance < gap.LengthM)
                    gaps[pair] = (distance, node, other);
            }
        }

        edges.AddRange(gaps.Values.Order().Where(gap => pieces.Join(gap.From, gap.To)).Select(gap => new RoadEdge(gap.From, gap.To, [nodes[gap.From], nodes[gap.To]], null)));
        if (edges.Count > before)
            notes.Add(FormattableString.Invariant($"{Prose.Count(edges.Count - before, "piece of road", "pieces of road")} did not connect, and {Prose.Were(edges.Count - before)} joined across gaps of up to {edges[^1].LengthM:0.#} m."));
    }
}
