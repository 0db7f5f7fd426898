using InfraSynth.Spatial;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Operation.OverlayNG;

namespace InfraSynth.Geography;

/// <summary>
/// Where a system stands: a boundary, its people, its terrain, and zones where no facility may stand. Immutable.
/// </summary>
/// <remarks>
/// A region is on the globe, and takes longitude and latitude in degrees, unless it was made by <see cref="Plane(Geometry)"/>,
/// and takes metres. Bad input throws <see cref="InvalidInputException"/>.
/// </remarks>
public sealed class Region
{
    private static readonly Lazy<Region> Sample = new(SampleCountySurface.Create);
    private readonly Geometry boundary, excluded;
    private readonly Lazy<BuildableLand> land;
    private readonly Func<double, double, double>? terrain;

    /// <summary>Assembles a region from parts that are on the plane already.</summary>
    internal Region(Projection? projection, Geometry boundary, Geometry? excluded = null, PopulationCell[]? cells = null,
        Func<double, double, double>? terrain = null)
    {
        Require.That(boundary.Area > 0, $"The region is empty. Give a boundary that encloses some area.");
        Projection = projection;
        this.boundary = boundary;
        this.excluded = excluded ?? Shapes.Factory.CreatePolygon();
        this.terrain = terrain;
        Cells = cells ?? [];
        Population = Require.Finite(Cells.Sum(cell => cell.People), "The total population");
        BuildableArea = this.excluded.IsEmpty ? boundary : Shapes.Polygons(boundary.Difference(this.excluded));
        Require.That(BuildableArea.Area > 1e-9 * boundary.Area,
            $"The excluded zones cover the whole region, so no facility can stand in it. Shrink the zones or widen the region.");
        land = new(() => new BuildableLand(BuildableArea));
    }

    /// <summary>A made-up county of 927,644 people on gentle terrain, with the extent of Shelby County, Tennessee.</summary>
    public static Region SampleCounty => Sample.Value;

    /// <summary>How degrees become metres, or null for a region on a plane.</summary>
    public Projection? Projection { get; }

    /// <summary>A copy of the boundary, in metres.</summary>
    public Geometry Boundary => boundary.Copy();

    /// <summary>A copy of the zones where no facility may stand, in metres. It may be empty.</summary>
    public Geometry ExcludedZones => excluded.Copy();

    /// <summary>How many people live in the region.</summary>
    public double Population { get; }

    /// <summary>The population, in the order given. Never modified.</summary>
    internal PopulationCell[] Cells { get; }

    /// <summary>The boundary less the excluded zones. Never modified.</summary>
    internal Geometry BuildableArea { get; }

    internal bool HasTerrain => terrain is not null;

    internal BuildableLand Land => land.Value;

    /// <summary>A box on the globe, in degrees, with no people yet.</summary>
    public static Region Box(double west, double south, double east, double north)
    {
        Projection.RequireOnGlobe(west, south);
        Projection.RequireOnGlobe(east, north);
        Require.That(west < east && south < north,
            $"The box from longitude {west} to {east} and latitude {south} to {north} is empty. West must be less than east, and south less than north.");
        return FromPolygon(Shapes.Factory.ToGeometry(new Envelope(west, east, south, north)));
    }

    /// <summary>A polygon or multipolygon in longitude and latitude, with no people yet.</summary>
    public static Region FromPolygon(Geometry boundary)
    {
        ArgumentNullException.ThrowIfNull(boundary);
        var projection = Projection.Around(boundary.Coordinates.Select(corner => (corner.X, corner.Y)));
        return new Region(projection, Shapes.ToPlane(boundary, projection, "The region's boundary"));
    }

    /// <summary>A box on a plane, from the origin to the given width and height, with no people yet.</summary>
    public static Region Plane(double widthM, double heightM) => Plane(Shapes.Factory.ToGeometry(
        new Envelope(0, Require.Positive(widthM, "The region's width"), 0, Require.Positive(heightM, "The region's height"))));

    /// <summary>A polygon or multipolygon on a plane, in metres, with no people yet.</summary>
    public static Region Plane(Geometry boundary) => new(null, Shapes.ToPlane(boundary, null, "The region's boundary"));

    /// <summary>
    /// The region of some population points on the globe: their convex hull, widened by half their mean spacing and by
    /// at least 500 m.
    /// </summary>
    public static Region Around(IEnumerable<PopulationPoint> population)
    {
        PopulationPoint[] points = [.. population];
        var projection = Projection.Around(points.Select(point => (point.X, point.Y)));
        Geometry boundary = Shapes.Surrounding([.. points.Select(point => projection.ToPlane(point.X, point.Y))]);
        return new Region(projection, boundary).WithPopulation(points);
    }

    /// <summary>The region of some populated polygons on the globe: their union.</summary>
    public static Region Around(IEnumerable<PopulationArea> population)
    {
        PopulationArea[] given = [.. population];
        var projection = Projection.Around(given.SelectMany(area => area.Shape?.Coordinates ?? []).Select(corner => (corner.X, corner.Y)));
        PopulationArea[] areas = OnPlane(given, projection);
        Geometry union = Shapes.Polygons(OverlayNGRobust.Union(areas.Select(area => area.Shape)));
        return new Region(projection, union).WithCells(PopulationGrid.FromAreas(areas));
    }

    /// <summary>This region with people at points. Points outside the boundary are left out.</summary>
    public Region WithPopulation(IEnumerable<PopulationPoint> points)
    {
        var inside = new IndexedPointInAreaLocator(boundary);
        IEnumerable<PopulationCell> cells = points.Select((point, index) =>
        {
            Require.That(double.IsFinite(point.People) && point.People >= 0,
                $"Population point {index + 1} has {point.People} people. It must be a finite number, 0 or more.");
            return new PopulationCell(Shapes.ToPlane(point.X, point.Y, Projection), point.People, SideM: 0);
        });

        // A point on an edge that is straight in degrees may project up to a metre outside it.
        IPreparedGeometry? nearby = null;
        return WithCells([.. cells.Where(cell => inside.Locate(Shapes.AsCoordinate(cell.Centre)) != Location.Exterior
            || (nearby ??= PreparedGeometryFactory.Prepare(boundary.Buffer(1))).Covers(Shapes.Factory.CreatePoint(Shapes.AsCoordinate(cell.Centre))))]);
    }

    /// <summary>This region with people spread over polygons. The share of a polygon outside the boundary is left out.</summary>
    public Region WithPopulation(IEnumerable<PopulationArea> areas)
    {
        IPreparedGeometry inside = PreparedGeometryFactory.Prepare(boundary);
        return WithCells(PopulationGrid.FromAreas([.. OnPlane(areas, Projection).Select(area =>
        {
            Geometry part = inside.Covers(area.Shape) ? area.Shape : Shapes.Polygons(area.Shape.Intersection(boundary));
            return new PopulationArea(part, area.People * (part.Area / area.Shape.Area));
        })]));
    }

    /// <summary>This region with a continuous population, which is sampled in about 2,500 cells.</summary>
    /// <param name="peoplePerKm2">The density at a longitude and latitude, or at x and y on a plane.</param>
    /// <param name="total">If given, the density is scaled so that this many people live in the region.</param>
    public Region WithPopulation(Func<double, double, double> peoplePerKm2, double? total = null)
    {
        ArgumentNullException.ThrowIfNull(peoplePerKm2);
        Region sampled = WithCells(PopulationGrid.FromDensity(boundary, position =>
        {
            (double x, double y) = AsGiven(position);
            double density = peoplePerKm2(x, y);
            Require.That(double.IsFinite(density) && density >= 0,
                $"The population density at {x}, {y} is {density}. It must be a finite number, 0 or more.");
            return density;
        }));
        if (total is null)
            return sampled;
        double scale = Require.Positive(total.Value, "The total population") / sampled.Population;
        return WithCells([.. sampled.Cells.Select(cell => cell with { People = cell.People * scale })]);
    }

    /// <summary>This region with terrain. Without it the ground is level, at 0 m.</summary>
    /// <param name="elevationM">
    /// The elevation at a longitude and latitude, or at x and y on a plane. Several threads may call it at once.
    /// </param>
    public Region WithTerrain(Func<double, double, double> elevationM)
    {
        ArgumentNullException.ThrowIfNull(elevationM);
        return new Region(Projection, boundary, excluded, Cells, elevationM);
    }

    /// <summary>This region with terrain from a map. A place that the map leaves out takes the nearest elevation that it has.</summary>
    public Region WithTerrain(Terrain terrain)
    {
        ArgumentNullException.ThrowIfNull(terrain);
        terrain.RequireSameSurface(Projection);
        Require.That(TerrainCover(terrain) > 0, $"{terrain.Name} does not overlap the region. Check that it is of the same place, and its coordinate system.");
        return WithTerrain(terrain.NearestM);
    }

    /// <summary>This region with more zones where no facility may stand. People may live there, and links may cross them.</summary>
    public Region Excluding(params IEnumerable<Geometry> zones)
    {
        IEnumerable<Geometry> added = zones.Select((zone, index) => Shapes.ToPlane(zone, Projection, $"Excluded zone {index + 1}"));
        return new Region(Projection, boundary, Shapes.Polygons(OverlayNGRobust.Union([excluded, .. added])), Cells, terrain);
    }

    /// <summary>Whether a facility may stand at a position: inside the boundary and outside every excluded zone.</summary>
    public bool Allows(PlanePoint position) => Land.Allows(position);

    /// <summary>The share of the region that terrain covers, sampled at its people or else on a grid.</summary>
    internal double TerrainCover(Terrain terrain) => (Cells.Length > 0 ? Cells : PopulationGrid.FromDensity(boundary, _ => 1))
        .Select(cell => AsGiven(cell.Centre)).Average(place => terrain.ElevationAt(place.X, place.Y) is null ? 0.0 : 1);

    internal double ElevationAt(PlanePoint position)
    {
        if (terrain is null)
            return 0;
        (double x, double y) = AsGiven(position);
        double elevation = terrain(x, y);
        Require.That(double.IsFinite(elevation), $"The terrain's elevation at {x}, {y} is {elevation}. It must be a finite number everywhere in the region.");
        return elevation;
    }

    /// <summary>The population in cells fine enough that there are at least this many, as far as it is continuous.</summary>
    internal PopulationCell[] CellsAtLeast(int count) => PopulationGrid.Refine(Cells, Population / count);

    internal Region WithoutTerrain() => terrain is null ? this : new Region(Projection, boundary, excluded, Cells);

    private static PopulationArea[] OnPlane(IEnumerable<PopulationArea> areas, Projection? projection) =>
        [.. areas.Select((area, index) => new PopulationArea(
            Shapes.ToPlane(area.Shape, projection, $"Population area {index + 1}"),
            Require.NonNegative(area.People, $"The population of area {index + 1}")))];

    private (double X, double Y) AsGiven(PlanePoint position) => Projection?.ToGlobe(position) ?? (position.X, position.Y);

    internal Region WithCells(PopulationCell[] cells)
    {
        Require.That(cells.Any(cell => cell.People > 0),
            $"Nobody lives inside the region. Check that the population is above 0, lies within the boundary, and gives longitude before latitude.");
        return new Region(Projection, boundary, excluded, cells, terrain);
    }
}
