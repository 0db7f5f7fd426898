using System.Globalization;
using InfraSynth.Spatial;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace InfraSynth.Geography;

/// <summary>A shape on a map and what is recorded of it. Immutable.</summary>
public sealed class MapFeature
{
    /// <summary>Creates a feature from copies of its parts.</summary>
    /// <param name="shape">Points, lines or polygons in the coordinates of its layer. It may be empty.</param>
    /// <param name="attributes">Text and numbers by name, or null for none.</param>
    public MapFeature(Geometry shape, IEnumerable<KeyValuePair<string, object>>? attributes = null)
        : this(null, Shapes.Factory.CreateGeometry(shape ?? throw new ArgumentNullException(nameof(shape))), attributes)
    {
    }

    internal MapFeature(string? place, Geometry shape, IEnumerable<KeyValuePair<string, object>>? attributes)
    {
        (Place, Geometry) = (place, shape);
        Dictionary<string, object> own = new(StringComparer.OrdinalIgnoreCase);
        foreach ((string name, object value) in attributes ?? [])
            own.TryAdd(name, value);
        Attributes = own.AsReadOnly();
    }

    /// <summary>A copy of its shape.</summary>
    public Geometry Shape => Geometry.Copy();

    /// <summary>Its values by name, whatever the letter case. From a file, each is a string or a double, and empty ones are left out.</summary>
    public IReadOnlyDictionary<string, object> Attributes { get; }

    /// <summary>Never modified.</summary>
    internal Geometry Geometry { get; }

    /// <summary>Where it stands in its file, as a message starts.</summary>
    internal string? Place { get; }

    /// <summary>An attribute as text, or null if it has none.</summary>
    public string? Text(string name) => Attributes.TryGetValue(name, out object? value) ? Convert.ToString(value, CultureInfo.InvariantCulture) : null;
}

/// <summary>Roads, buildings, pipes, faults or any other features of one map, whatever file they came from. Immutable.</summary>
public sealed class MapLayer
{
    /// <summary>Creates a layer.</summary>
    /// <param name="name">What messages call it.</param>
    /// <param name="features">Its features.</param>
    /// <param name="onGlobe">Whether coordinates are longitude and latitude on WGS 84. Otherwise they are metres on a plane.</param>
    /// <exception cref="InvalidInputException">A coordinate is out of range.</exception>
    public MapLayer(string name, IEnumerable<MapFeature> features, bool onGlobe = true)
    {
        (Name, Features, OnGlobe) = (name, [.. features], onGlobe);
        foreach ((int index, MapFeature feature) in Features.Index())
        {
            Require.That(feature is not null, $"{name}: feature {index + 1} is null. Remove it.");
            At(index, () =>
            {
                foreach (Coordinate corner in feature.Geometry.Coordinates)
                {
                    if (onGlobe)
                        Projection.RequireOnGlobe(corner.X, corner.Y);
                    else
                        Shapes.ToPlane(corner.X, corner.Y, null);
                }

                return index;
            });
        }
    }

    /// <summary>What messages call it: for a file, its path.</summary>
    public string Name { get; }

    /// <summary>Its features, in the order given.</summary>
    public IReadOnlyList<MapFeature> Features { get; }

    /// <summary>Whether coordinates are longitude and latitude on WGS 84. Otherwise they are metres on a plane.</summary>
    public bool OnGlobe { get; }

    /// <summary>Whether its file cuts the names of attributes to 10 letters, as a shapefile does.</summary>
    internal bool CutsNames { get; init; }

    /// <summary>The layer with only the features that pass a test.</summary>
    public MapLayer Where(Func<MapFeature, bool> test) => new(Name, Features.Where(test), OnGlobe) { CutsNames = CutsNames };

    /// <inheritdoc/>
    public override string ToString() => $"{Name}: {Prose.Count(Features.Count, "feature")}";

    internal string PlaceOf(int index) => Features[index].Place ?? FormattableString.Invariant($"{Name}, feature {index + 1}");

    /// <summary>The projection centred on the layer, or null on a plane.</summary>
    internal Projection? OwnProjection() =>
        OnGlobe ? Projection.Around(Features.SelectMany(feature => feature.Geometry.Coordinates, (_, corner) => (corner.X, corner.Y))) : null;

    /// <summary>Every line in metres, with the index of its feature.</summary>
    internal IEnumerable<(int Feature, PlanePoint[] Path)> Lines(Projection? projection)
    {
        RequireSameSurface(projection);
        return Features.Index().SelectMany(item => LineStringExtracter.GetLines(item.Item.Geometry).Where(line => !line.IsEmpty), (item, line) =>
            (item.Index, At(item.Index, () => Array.ConvertAll(line.Coordinates, corner => Shapes.ToPlane(corner.X, corner.Y, projection)))));
    }

    internal void RequireSameSurface(Projection? projection) => Require.That(OnGlobe == projection is not null,
        $"{Name} is {(OnGlobe ? "on the globe" : "on a local plane")}, and the other layers are not. Give every layer its coordinate system.");

    /// <summary>Runs a step for one feature, and puts its place in front of any error.</summary>
    internal T At<T>(int index, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException($"{PlaceOf(index)}: {error.Message}", error);
        }
    }
}
