using InfraSynth.Networks;
using InfraSynth.Spatial;

namespace InfraSynth.Coupled;

/// <summary>One asset's class, and what the median of a hazard does to it. A value that does not apply is null.</summary>
/// <param name="Asset">The asset.</param>
/// <param name="Class">The id of its class.</param>
/// <param name="Longitude">Where it stands, or where the middle of a pipe or a line is.</param>
/// <param name="Latitude">The latitude of that place.</param>
/// <param name="Medians">The median of each measure there that the hazard's map covers. For a pipe or a line it is the mean along it.</param>
public sealed record AssetExposure(Asset Asset, string Class, double Longitude, double Latitude, IReadOnlyDictionary<HazardMeasure, double> Medians)
{
    /// <summary>A facility's chance of each state or worse in an earthquake.</summary>
    public ByState? Chances { get; init; }

    /// <summary>A pipe's or a line's length.</summary>
    public double? LengthM { get; init; }

    /// <summary>The mean number of a pipe's repairs, or of a line's fallen towers or poles.</summary>
    public double? ExpectedRepairs { get; init; }
}

/// <summary>A model under a hazard, from which events can be drawn. Immutable and safe to share between threads.</summary>
public sealed class Exposure
{
    /// <summary>How often a hazard is read along a pipe or a line: shaking varies slowly, and maps of ground failure do not.</summary>
    private const double SmoothSpacingM = 500, FineSpacingM = 50;

    private readonly Exposed[] exposed;
    private readonly SampledField sampled;
    private readonly (Asset Consumer, double StartChance)[][] standbySites;

    /// <summary>Gives each asset its class, and reads the hazard where it stands.</summary>
    /// <param name="model">A model whose nodes have positions on the globe.</param>
    /// <param name="field">The hazard.</param>
    /// <param name="settings">The curves and the assumptions, or null for Hazus's and the defaults.</param>
    /// <param name="cancellation">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidInputException">A position is missing, a class is unknown, or a map of shaking covers none of the model.</exception>
    public Exposure(CoupledModel model, HazardField field, DamageSettings? settings = null, CancellationToken cancellation = default)
    {
        Model = model ?? throw new ArgumentNullException(nameof(model));
        Field = field ?? throw new ArgumentNullException(nameof(field));
        Settings = (settings ?? new DamageSettings()).Validated();
        Require.That(model.Sites.Any(site => site.Position is not null), $"The model has no positions, so no hazard can strike it. Give its nodes positions.");
        Require.That(model.Projection is not null,
            $"The model's positions are on a plane, and a hazard's are on the globe. Name the map's coordinate system, or place it at a longitude and a latitude.");

        var rule = new ClassRule(model, Settings);
        List<PlanePoint> points = [];
        exposed = [.. Targets(rule).Select(target => Place(target, points))];
        sampled = new SampledField(field, model.Projection, [.. points], cancellation);
        standbySites = [.. StandbySites()];
        Notes = [.. field.Notes, .. new ExposureNotes(this, exposed, sampled, rule).All()];
    }

    /// <summary>The model.</summary>
    public CoupledModel Model { get; }

    /// <summary>The hazard.</summary>
    public HazardField Field { get; }

    /// <summary>The curves and the assumptions.</summary>
    public DamageSettings Settings { get; }

    /// <summary>The relations that are used, all that is assumed, and what lies outside the hazard's map, in sentences.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>Each asset that the hazard can damage.</summary>
    public IReadOnlyList<AssetExposure> Assets => [.. exposed.SelectMany(each => each.Target.Assets.Select(asset => Describe(each, asset)))];

    internal bool IsEarthquake => Field.Measures.Any(measure => measure < HazardMeasure.FloodDepth);

    /// <summary>Draws one event. With one seed, each asset meets the same luck whatever else has changed, so comparisons have little noise.</summary>
    public Damage Strike(long seed = 0)
    {
        var draw = new DamageDraw(Model, Settings, sampled, seed);
        foreach (Exposed each in exposed)
            draw.Strike(each);
        foreach ((Asset, double)[] site in standbySites)
            draw.TryStandby(site);
        return new Damage(Model, draw.Items) { Notes = Notes, Draw = (Field.Description, seed) };
    }

    private IEnumerable<Target> Targets(ClassRule rule)
    {
        IReadOnlyList<HazardMeasure> measures = Field.Measures;
        return
        [
            .. IsEarthquake || measures.Contains(HazardMeasure.FloodDepth) ? rule.Facilities() : [],
            .. IsEarthquake ? rule.Pipes() : [],
            .. measures.Contains(HazardMeasure.WindSpeed) ? rule.Lines() : [],
        ];
    }

    private Exposed Place(Target target, List<PlanePoint> points)
    {
        int asset = target.Assets[0], first = points.Count;
        long luck = DamageDraw.LuckOf(Model.Index[asset]);
        if (target.Class is FacilityClass)
        {
            points.Add(Placement.Of(Model, asset));
            return new Exposed(target, first, 1, 0, 0, luck);
        }

        bool isFine = target.Class is PipeClass && Field.Measures.Any(measure => measure is > HazardMeasure.Velocity and < HazardMeasure.FloodDepth);
        points.AddRange(Placement.Along(Model, asset, isFine ? FineSpacingM : SmoothSpacingM));
        (double lengthM, double diameterM) = Placement.SizeOf(Model, asset);
        return new Exposed(target, first, points.Count - first, lengthM, diameterM, luck);
    }

    private IEnumerable<(Asset, double)[]> StandbySites()
    {
        var doubtful = Model.Ties.Where(tie => tie.Standby?.StartChance < 1).DistinctBy(tie => tie.Consumer).ToDictionary(tie => Model.Index.NumberOf(tie.Consumer));
        bool ShareOne(int one, int other) => doubtful[one].Supplier == doubtful[other].Supplier && doubtful[one].Supplier.Sector == Sector.Power;
        return ClassRule.Sites(Model, [.. doubtful.Keys], ShareOne)
            .Select(site => Array.ConvertAll(site, consumer => (Model.Index[consumer], doubtful[consumer].Standby!.StartChance)));
    }

    private AssetExposure Describe(Exposed each, int asset)
    {
        (double longitude, double latitude) = Model.Projection!.ToGlobe(Placement.Of(Model, each.Target.Assets[0]));
        Dictionary<HazardMeasure, double> medians = Field.Measures
            .Where(measure => each.Mean(point => sampled.IsOutside(measure, point) ? 0 : 1) > 0)
            .ToDictionary(measure => measure, measure => each.Mean(point => sampled.Median(measure, point)));
        var row = new AssetExposure(Model.Index[asset], each.Target.Class.Id, longitude, latitude, medians);
        bool isCovered = medians.Count > 0;
        if (each.Target.Class is FacilityClass facility)
            return row with { Chances = IsEarthquake && isCovered ? Vulnerability.Chances(facility, sampled.Median, each.FirstPoint) : null };
        if (each.Target.Class is PipeClass)
        {
            (double shaking, double ground) = Vulnerability.Repairs(each, sampled.Median);
            return row with { LengthM = each.LengthM, ExpectedRepairs = isCovered ? shaking + ground : null };
        }

        (int count, double chance) = Vulnerability.Structures(each, sampled.Median);
        return row with { LengthM = each.LengthM, ExpectedRepairs = isCovered ? count * chance : null };
    }
}
