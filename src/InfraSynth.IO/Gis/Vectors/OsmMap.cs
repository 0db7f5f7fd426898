using InfraSynth.Geography;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Polygonize;
using OsmSharp;

namespace InfraSynth.IO;

/// <summary>What to take from OpenStreetMap, whose files hold every kind of thing.</summary>
internal enum OsmTheme
{
    Everything,
    Roads,
    Buildings,
}

/// <summary>Gathers OpenStreetMap's objects in any order, and makes features of a theme's.</summary>
internal sealed class OsmMap(string path, OsmTheme theme)
{
    /// <summary>The id of a node that the file leaves out.</summary>
    public const long AbsentNode = long.MinValue;

    private static readonly string[] LineKeys = ["highway", "barrier", "railway", "waterway"];
    private readonly Dictionary<long, (double X, double Y)> positions = [];
    private readonly Dictionary<long, long[]> wayNodes = [];
    private readonly List<OsmGeo> wanted = [];
    private readonly Dictionary<(double X, double Y), long> unnamedNodes = [];
    private int clipped, brokenAreas;

    /// <summary>What the server said of its answer, if anything.</summary>
    public string? Remark { get; set; }

    /// <summary>An id for a position that Overpass gives in place, with no node.</summary>
    public long NodeAt(double x, double y)
    {
        if (!unnamedNodes.TryGetValue((x, y), out long id))
            positions[id = unnamedNodes[(x, y)] = AbsentNode + 1 + unnamedNodes.Count] = (x, y);
        return id;
    }

    public void Add(OsmGeo? item)
    {
        if (item is Node { Id: { } node, Longitude: { } x, Latitude: { } y })
            positions[node] = (x, y);
        if (item is Way { Id: { } way, Nodes: { } nodes } && theme != OsmTheme.Roads)
            wayNodes[way] = nodes;
        if (item is { Tags.Count: > 0 } && IsWanted(item))
            wanted.Add(item);
    }

    public RawLayer Layer(GisOptions options)
    {
        List<RawFeature> features = [.. wanted.DistinctBy(item => (item.Type, item.Id)).Select(item => new RawFeature(
            FormattableString.Invariant($"{path}, {item.Type.ToString().ToLowerInvariant()} {item.Id}"), ShapeOf(item),
            [.. item.Tags.Select(tag => KeyValuePair.Create(tag.Key, (object)tag.Value)), new("osm_id", (double)item.Id.GetValueOrDefault())])).Where(feature => !feature.Shape.IsEmpty)];
        if (clipped > 0)
            options.Note($"{path}: {clipped} {(theme == OsmTheme.Everything ? "ways" : Words.Of(theme))} name nodes that the extract does not hold. Only the parts that it holds were read.");
        if (brokenAreas > 0)
            options.Note($"{path}: {Prose.Count(brokenAreas, "area lacks ways or nodes of its outline", "areas lack ways or nodes of their outlines")}, and {Prose.Were(brokenAreas)} left out or read in part. Fetch them whole, as Overpass's \"out geom\" does.");
        if (Remark?.Contains("error", StringComparison.OrdinalIgnoreCase) == true)
            options.Note($"{path} is partial: its server said \"{InputFile.Excerpt(Remark.Trim(), 160)}\". Fetch it again with a longer timeout or a smaller area.");
        return new RawLayer(features, "EPSG:4326");
    }

    private bool IsWanted(OsmGeo item) => (item is not Relation || item.Tags.Contains("type", "multipolygon") || item.Tags.Contains("type", "boundary")) && theme switch
    {
        OsmTheme.Roads => item is Way && item.Tags.ContainsKey("highway"),
        OsmTheme.Buildings => item is not Node && item.Tags.ContainsKey("building") && !item.Tags.Contains("building", "no"),
        _ => true,
    };

    private Geometry ShapeOf(OsmGeo item)
    {
        if (item is Relation relation)
            return AreaOf(relation);
        if (item is not Way { Nodes: { } nodes })
            return item is Node && positions.ContainsKey(item.Id ?? 0) ? Shapes.Factory.CreatePoint(Corner(item.Id ?? 0)) : Shapes.Factory.CreatePoint();
        clipped += nodes.All(positions.ContainsKey) ? 0 : 1;
        bool isArea = nodes.Length >= 4 && nodes[0] == nodes[^1]
            && (theme == OsmTheme.Buildings || (theme == OsmTheme.Everything && (item.Tags.Contains("area", "yes") || !LineKeys.Any(item.Tags.ContainsKey))));
        if (!isArea)
            return Shapes.Factory.BuildGeometry(theme == OsmTheme.Buildings ? [] : Runs(nodes));
        var ring = new CoordinateList([.. nodes.Where(positions.ContainsKey).Select(Corner)]);
        ring.CloseRing();
        return ring.Count >= 4 ? Shapes.Factory.CreatePolygon(ring.ToCoordinateArray()) : Shapes.Factory.CreatePolygon();
    }

    private Geometry AreaOf(Relation relation)
    {
        var rings = new Polygonizer(extractOnlyPolygonal: true);
        foreach (RelationMember member in (relation.Members ?? []).Where(member => member.Type == OsmGeoType.Way))
            rings.Add(Runs(wayNodes.GetValueOrDefault(member.Id, [])));
        Geometry area = rings.GetGeometry();
        bool lacksWay = (relation.Members ?? []).Any(member => member.Type == OsmGeoType.Way && !wayNodes.ContainsKey(member.Id));
        brokenAreas += area.IsEmpty || lacksWay ? 1 : 0;
        return area;
    }

    /// <summary>The stretches of a way whose nodes are all present. Joining across a gap would invent a road.</summary>
    private List<Geometry> Runs(long[] nodes)
    {
        List<Geometry> runs = [];
        for (int start = 0, end = 0; end <= nodes.Length; end++)
        {
            if (end < nodes.Length && positions.ContainsKey(nodes[end]))
                continue;
            if (end - start >= 2)
                runs.Add(Shapes.Factory.CreateLineString(Array.ConvertAll(nodes[start..end], Corner)));
            start = end + 1;
        }

        return runs;
    }

    private Coordinate Corner(long node) => new(positions[node].X, positions[node].Y);
}
