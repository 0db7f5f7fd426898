using InfraSynth.Geography;
using InfraSynth.Spatial;
using NetTopologySuite.Densify;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Index.Strtree;
using NetTopologySuite.Operation.Distance;

namespace InfraSynth.Hardening.Model;

/// <summary>The hazards near a network, in its metres, and the pipes that they threaten.</summary>
internal sealed class HazardZones
{
    // An edge that is straight in degrees curves on the plane, by a few centimetres over this length.
    private const double LongestEdgeDegrees = 0.01;
    private readonly PipeNetwork network;

    public HazardZones(PipeNetwork network, SeismicHazards hazards)
    {
        this.network = network;
        Require.That(hazards.Faults is not null || hazards.Liquefaction is not null, $"The hazards have neither faults nor liquefaction zones. Give at least one layer.");
        FaultDistanceM = Require.Between(hazards.FaultDistanceM, 0, 100_000, "The distance from a fault, in m,");
        Require.Between(hazards.LiquefactionDistanceM, 0, 100_000, "The distance from a liquefaction zone, in m,");
        network.RequireMap("A hazard layer");
        LineString[] lines = Array.ConvertAll(network.Pipes, pipe => Shapes.Factory.CreateLineString([.. pipe.Path.Select(Shapes.AsCoordinate)]));
        var index = new STRtree<int>();
        var bounds = new Envelope();
        foreach ((int pipe, LineString line) in lines.Index())
        {
            index.Insert(line.EnvelopeInternal, pipe);
            bounds.ExpandToInclude(line.EnvelopeInternal);
        }

        bounds.ExpandBy(Math.Max(FaultDistanceM, hazards.LiquefactionDistanceM) + 0.2 * bounds.Diameter + 100);
        Faults = Near(hazards.Faults, bounds, Dimension.Curve, "Give faults as lines or polygons.");
        Liquefaction = Near(hazards.Liquefaction, bounds, Dimension.Surface, "Give liquefaction zones as polygons.");
        Threatens = new bool[lines.Length];
        Array.ForEach(Faults, zone => Mark(zone, FaultDistanceM));
        Array.ForEach(Liquefaction, zone => Mark(zone, hazards.LiquefactionDistanceM));

        void Mark(Geometry zone, double distanceM)
        {
            (IPreparedGeometry prepared, var edges, var reach) = (PreparedGeometryFactory.Prepare(zone), new IndexedFacetDistance(zone), new Envelope(zone.EnvelopeInternal));
            reach.ExpandBy(distanceM);
            foreach (int pipe in index.Query(reach).Where(pipe => !Threatens[pipe]))
                Threatens[pipe] = prepared.Intersects(lines[pipe]) || (distanceM > 0 && edges.Distance(lines[pipe]) <= distanceM);
        }
    }

    /// <summary>Single lines and polygons.</summary>
    public Geometry[] Faults { get; }

    public Geometry[] Liquefaction { get; }

    public double FaultDistanceM { get; }

    public bool[] Threatens { get; }

    private static IEnumerable<Geometry> Parts(Geometry shape) => shape is GeometryCollection parts ? parts.Geometries.SelectMany(Parts) : shape.IsEmpty ? [] : [shape];

    // A layer may span the globe, so it is clipped before it is projected.
    private Geometry[] Near(MapLayer? layer, Envelope boundsM, Dimension least, string remedy)
    {
        if (layer is null)
            return [];
        layer.RequireSameSurface(network.Projection);
        Geometry[] windows = Windows(boundsM);
        List<Geometry> near = [];
        foreach ((int index, MapFeature feature) in layer.Features.Index().Where(feature => !feature.Item.Geometry.IsEmpty))
        {
            Require.That(feature.Geometry.Dimension >= least, $"{layer.PlaceOf(index)} is a {feature.Geometry.GeometryType}. {remedy}");
            near.AddRange(
                from part in Parts(feature.Geometry)
                from window in windows
                where part.Dimension >= least && part.EnvelopeInternal.Intersects(window.EnvelopeInternal)
                from clipped in Parts(window.Intersection(part.IsValid ? part : GeometryFixer.Fix(part)))
                where clipped.Dimension == part.Dimension
                from placed in Parts(InMetres(clipped))
                select placed);
        }

        var degrees = new Envelope(-180, 180, -90, 90);
        Require.That(near.Count > 0 || layer.OnGlobe || layer.Features.Count == 0 || degrees.Contains(windows[0].EnvelopeInternal)
            || !layer.Features.All(feature => degrees.Contains(feature.Geometry.EnvelopeInternal)),
            $"{layer.Name} seems to be in longitude and latitude, and the pipes are on a plane far from it. Give the pipes' coordinate system.");
        return [.. near];
    }

    /// <summary>A box in metres as boxes in the layers' coordinates: two if it spans the 180th meridian.</summary>
    private Geometry[] Windows(Envelope boundsM)
    {
        if (network.Projection is not { } projection)
            return [Shapes.Factory.ToGeometry(new Envelope(boundsM.MinX / network.MapUnitM, boundsM.MaxX / network.MapUnitM, boundsM.MinY / network.MapUnitM, boundsM.MaxY / network.MapUnitM))];
        var box = new Envelope();
        foreach (Coordinate corner in Densifier.Densify(Shapes.Factory.ToGeometry(boundsM), boundsM.Diameter / 8).Coordinates)
        {
            (double longitude, double latitude) = projection.ToGlobe(new PlanePoint(corner.X, corner.Y));
            box.ExpandToInclude(projection.CentreLongitude + Math.IEEERemainder(longitude - projection.CentreLongitude, 360), latitude);
        }

        return [.. Enumerable.Range(-1, 3).Select(turn => new Envelope(box.MinX + 360 * turn, box.MaxX + 360 * turn, box.MinY, box.MaxY))
            .Where(window => window.MinX < 180 && window.MaxX > -180).Select(Shapes.Factory.ToGeometry)];
    }

    private Geometry InMetres(Geometry shape)
    {
        if (network.Projection is not { } projection)
            return AffineTransformation.ScaleInstance(network.MapUnitM, network.MapUnitM).Transform(shape);
        return new GeometryEditor(Shapes.Factory).Edit(Densifier.Densify(shape, LongestEdgeDegrees),
            new GeometryEditor.CoordinateSequenceOperation((corners, _) => Shapes.Factory.CoordinateSequenceFactory.Create(
                Array.ConvertAll(corners.ToCoordinateArray(), corner => Shapes.AsCoordinate(projection.ToPlaneAnywhere(corner.X, corner.Y))))));
    }
}
