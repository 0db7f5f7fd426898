using InfraSynth.GasFlow;
using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.PowerFlow;
using InfraSynth.Spatial;
using Geometry = NetTopologySuite.Geometries.Geometry;

namespace InfraSynth.Coupled;

/// <summary>
/// A water model, a power case and a gas model, with the ties between their equipment. Any one or two of them may be absent.
/// Immutable and safe to share between threads: every change gives a new model.
/// </summary>
public sealed class CoupledModel
{
    private readonly Parts parts;
    private readonly Site?[] siteOf;
    private readonly Lazy<Customers> customers;

    private CoupledModel(Parts parts, AssetIndex? index = null)
    {
        Require.That(parts.Water is not null || parts.Power is not null || parts.Gas is not null,
            $"The model has no network. Give it a water model, a power case or a gas model.");
        this.parts = parts;
        Index = index ?? new AssetIndex(parts.Water, parts.Power, parts.Gas);
        CouplingRules.CheckAll(this);
        siteOf = new Site?[Index.Count];
        foreach (Site site in parts.Sites)
            siteOf[Index.NumberOf(site.Asset)] = site;
        customers = new(() => new Customers(this));
    }

    /// <summary>Its water model, or null.</summary>
    public WaterModel? Water => parts.Water;

    /// <summary>Its power case, or null.</summary>
    public PowerCase? Power => parts.Power;

    /// <summary>Its gas model, or null.</summary>
    public GasModel? Gas => parts.Gas;

    /// <summary>The sectors that it has.</summary>
    public IReadOnlyList<Sector> Sectors => [.. Enum.GetValues<Sector>().Where(Has)];

    /// <summary>All its equipment: water first, then power, then gas.</summary>
    public IReadOnlyList<Asset> Assets => Index.Assets;

    /// <summary>Its dependencies. A consumer draws on the first of its suppliers that works.</summary>
    public IReadOnlyList<Tie> Ties => parts.Ties;

    /// <summary>The positions, people and classes that are known.</summary>
    public IReadOnlyList<Site> Sites => parts.Sites;

    /// <summary>The valves that isolate water pipes. With none, each pipe can be shut alone.</summary>
    public IReadOnlyList<IsolationValve> IsolationValves => parts.Valves;

    /// <summary>How load, sun, wind and gas demand vary. They are constant by default.</summary>
    public Profiles Profiles => parts.Profiles;

    /// <summary>How its positions relate to the globe, or null on a plane.</summary>
    public Projection? Projection => parts.Projection;

    /// <summary>What was assumed when it was made, in sentences.</summary>
    public IReadOnlyList<string> Notes => parts.Notes;

    internal AssetIndex Index { get; }

    /// <summary>The outline of its region in metres, which only maps use. Null if it has none.</summary>
    internal Geometry? Boundary => parts.Boundary;

    /// <summary>The courses of the roads that its links were laid along, in metres, which only maps use.</summary>
    internal IReadOnlyList<PlanePoint[]> Roads => parts.Roads;

    internal Customers Customers => customers.Value;

    /// <summary>Joins models, with no ties yet.</summary>
    /// <exception cref="InvalidInputException">All three are null.</exception>
    public static CoupledModel Of(WaterModel? water = null, PowerCase? power = null, GasModel? gas = null) => new(new Parts(water, power, gas));

    /// <summary>Whether it has a sector.</summary>
    public bool Has(Sector sector) => Require.Defined(sector) switch { Sector.Water => Water is not null, Sector.Power => Power is not null, _ => Gas is not null };

    /// <summary>What is known about an asset, which may be nothing.</summary>
    /// <exception cref="InvalidInputException">The model has no such asset.</exception>
    public Site SiteOf(Asset asset) => siteOf[Index.NumberOf(asset)] ?? new Site(asset);

    /// <summary>Where an asset stands in metres, or null if that is not known. A link stands halfway between its ends.</summary>
    /// <exception cref="InvalidInputException">The model has no such asset.</exception>
    public PlanePoint? PositionOf(Asset asset) => PositionOf(Index.NumberOf(asset));

    /// <summary>This model with one more tie, and perhaps a standby that lasts for a time.</summary>
    /// <exception cref="InvalidInputException">An asset is unknown, or the two cannot be tied.</exception>
    public CoupledModel Tie(Asset consumer, Asset supplier, TimeSpan? standby = null) =>
        With(new Tie(consumer, supplier) { Standby = standby is null ? null : new Standby(standby) });

    /// <summary>This model with more ties. One takes the place of an earlier tie between the same two assets.</summary>
    /// <exception cref="InvalidInputException">An asset is unknown, two assets cannot be tied, or a value is out of range.</exception>
    public CoupledModel With(params IEnumerable<Tie> ties) =>
        new(parts with { Ties = Merged(parts.Ties, ties, tie => (tie.Consumer, tie.Supplier)) }, Index);

    /// <summary>This model with more sites. One takes the place of an earlier site of the same asset.</summary>
    /// <exception cref="InvalidInputException">An asset is unknown, or a value is out of range.</exception>
    public CoupledModel With(params IEnumerable<Site> sites) => new(parts with { Sites = Merged(parts.Sites, sites, site => site.Asset) }, Index);

    /// <summary>This model with more isolation valves.</summary>
    /// <exception cref="InvalidInputException">A link is unknown, or does not end at its valve's node.</exception>
    public CoupledModel With(params IEnumerable<IsolationValve> valves) => new(parts with { Valves = [.. parts.Valves.Union(valves)] }, Index);

    /// <summary>This model with other profiles.</summary>
    /// <exception cref="InvalidInputException">A profile is empty, or a factor is out of range.</exception>
    public CoupledModel With(Profiles profiles) => new(parts with { Profiles = NotNull(profiles).Validated() }, Index);

    /// <summary>This model with its plane placed on the globe.</summary>
    public CoupledModel With(Projection projection) => new(parts with { Projection = NotNull(projection) }, Index);

    /// <summary>This model with the middle of its map at a place on the globe, given in degrees.</summary>
    /// <exception cref="InvalidInputException">It has no positions, or the place is not on the globe.</exception>
    public CoupledModel PlacedAt(double longitude, double latitude)
    {
        PlanePoint[] known = [.. Sites.Select(site => site.Position).OfType<PlanePoint>()];
        Require.That(known.Length > 0, $"The model has no positions, so it cannot be placed on the globe. Give its nodes positions first.");
        double east = (known.Min(at => at.X) + known.Max(at => at.X)) / 2;
        double north = (known.Min(at => at.Y) + known.Max(at => at.Y)) / 2;
        Site[] centred = [.. Sites.Select(site => site.Position is { } at ? site with { Position = new(at.X - east, at.Y - north) } : site)];
        return new(parts with { Sites = centred, Boundary = null, Roads = [], Projection = new Projection(longitude, latitude) }, Index);
    }

    /// <summary>This model with no limit on any branch, for a case whose ratings cannot be trusted.</summary>
    public CoupledModel WithoutRatings()
    {
        if (Power is not { } grid)
            return this;
        var unrated = new PowerCase(grid.Buses, grid.Generators, grid.Branches.Select(branch => branch with { RatingW = null }), grid.BasePowerW);
        return With(unrated).WithNotes("The ratings of the power case's branches are ignored.");
    }

    /// <summary>This model with another water model.</summary>
    /// <exception cref="InvalidInputException">A tie, a site or a valve names something that it lacks.</exception>
    public CoupledModel With(WaterModel water) => new(parts with { Water = NotNull(water) });

    /// <summary>This model with another power case.</summary>
    /// <exception cref="InvalidInputException">A tie or a site names something that it lacks.</exception>
    public CoupledModel With(PowerCase power) => new(parts with { Power = NotNull(power) });

    /// <summary>This model with another gas model.</summary>
    /// <exception cref="InvalidInputException">A tie or a site names something that it lacks.</exception>
    public CoupledModel With(GasModel gas) => new(parts with { Gas = NotNull(gas) });

    /// <inheritdoc/>
    public override string ToString() => string.Join("; ", new object?[] { Water, Power, Gas, Prose.Count(Ties.Count, "tie") }.OfType<object>());

    /// <summary>This model with more notes on what was assumed.</summary>
    internal CoupledModel WithNotes(params IEnumerable<string> notes) => new(parts with { Notes = [.. parts.Notes.Union(notes)] }, Index);

    internal CoupledModel WithBackdrop(Geometry? boundary, IReadOnlyList<PlanePoint[]> roads) => new(parts with { Boundary = boundary, Roads = roads }, Index);

    internal Site? SiteOf(int asset) => siteOf[asset];

    internal PlanePoint? PositionOf(int asset)
    {
        if (siteOf[asset]?.Position is { } own)
            return own;
        (int from, int to) = Index.Ends[asset];
        return (siteOf[from]?.Position, siteOf[to]?.Position) is ({ } start, { } end) ? start.MidpointTo(end) : null;
    }

    private static T NotNull<T>(T value) => value ?? throw new ArgumentNullException(nameof(value));

    private static IReadOnlyList<T> Merged<T, TKey>(IEnumerable<T> earlier, IEnumerable<T> later, Func<T, TKey> keyOf)
        where TKey : notnull
    {
        var items = new OrderedDictionary<TKey, T>();
        foreach (T item in earlier.Concat(later))
            items[keyOf(NotNull(item))] = item;
        return [.. items.Values];
    }

    private sealed record Parts(WaterModel? Water, PowerCase? Power, GasModel? Gas)
    {
        public IReadOnlyList<Tie> Ties { get; init; } = [];

        public IReadOnlyList<Site> Sites { get; init; } = [];

        public IReadOnlyList<IsolationValve> Valves { get; init; } = [];

        public Profiles Profiles { get; init; } = new();

        public Projection? Projection { get; init; }

        public Geometry? Boundary { get; init; }

        public IReadOnlyList<PlanePoint[]> Roads { get; init; } = [];

        public IReadOnlyList<string> Notes { get; init; } = [];
    }
}
