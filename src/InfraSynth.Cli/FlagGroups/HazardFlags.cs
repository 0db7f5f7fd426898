using System.CommandLine;
using System.Globalization;
using InfraSynth.Coupled;
using InfraSynth.IO;

namespace InfraSynth.Cli;

/// <summary>The hazard that strikes a coupled model.</summary>
/// <param name="crs">The command's own flag for a coordinate system, if it has one.</param>
internal sealed class HazardFlags(Option<string?>? crs = null)
{
    private readonly Option<string?> shakeMap = Flags.Text("--shakemap", "FILE", "The grid.xml of a USGS ShakeMap.");
    private readonly Option<string?> uncertainty = Flags.Text("--shakemap-uncertainty", "FILE", "Its uncertainty.xml.");
    private readonly Option<double?> spread = Flags.Number("--shakemap-spread", "X", "The spread of the logarithm of its motion, in place of its own.");
    private readonly Option<GroundMotionModel?> groundMotion = Flags.Choice<GroundMotionModel>("--ground-motion", "The earthquake's model of shaking. The default is boore_et_al2014.");
    private readonly Option<FaultMechanism?> mechanism = Flags.Choice<FaultMechanism>("--mechanism", "How its fault slips.");
    private readonly Option<string?> vs30 = Flags.Text("--vs30", "M/S", "The soil's Vs30, as a number or as the file of a map. The default, 760, is rock.");
    private readonly Option<double?> depth = Flags.Number("--depth-km", "KM", "The depth of the earthquake, by default 10, or of the top of its rupture, by default 3.");
    private readonly Option<string?> rupture = Flags.Text("--rupture", "LON,LAT,LON,LAT", "Two or more places along the top of a rupture, in place of the earthquake's point.");
    private readonly Option<double[]?> fault = Flags.Numbers("--fault", "WIDTH_KM,DIP", "The rupture's width, and its dip in degrees to the right. The default is 15,90.");
    private readonly Option<bool> noScatter = Flags.Switch("--no-scatter", "Shake with the median motion in every event.");
    private readonly Option<string?> unit = Flags.Text("--map-unit", "UNIT", "The unit of the maps of flood, wind and ground failure, such as ft. With several, as in ft,mph, each map takes the one that fits.");
    private readonly Option<string?> attribute = Flags.Text("--map-attribute", "NAME", "The attribute that holds the value of a map's polygons.");
    private readonly Option<string?> system = crs ?? Flags.Text("--crs", "SYSTEM", "The coordinate system of maps that name none.");

    private readonly (HazardMeasure Measure, Option<string?> Flag)[] maps =
    [
        (HazardMeasure.FloodDepth, Flags.Text("--flood", "FILE", "A raster or polygons of flood depth.")),
        (HazardMeasure.WindSpeed, Flags.Text("--wind", "FILE", "A raster or polygons of wind speed.")),
        (HazardMeasure.LateralSpreading, Flags.Text("--spreading", "FILE", "A map of how far liquefied ground spreads.")),
        (HazardMeasure.Settlement, Flags.Text("--settlement", "FILE", "A map of how far liquefied ground settles.")),
        (HazardMeasure.LiquefactionChance, Flags.Text("--liquefaction-chance", "FILE", "A map of the chance of liquefaction.")),
        (HazardMeasure.Landslide, Flags.Text("--landslide", "FILE", "A map of how far landslides move the ground.")),
        (HazardMeasure.LandslideChance, Flags.Text("--landslide-chance", "FILE", "A map of the chance of a landslide.")),
    ];

    public Option<double[]?> Earthquake { get; } = Flags.Numbers("--earthquake", "LON,LAT,MAGNITUDE", "Shake it with an earthquake.");

    public Option[] All =>
    [
        Earthquake, groundMotion, mechanism, vs30, depth, rupture, fault, noScatter,
        shakeMap, uncertainty, spread,
        .. maps.Select(map => map.Flag), unit, attribute, system,
    ];

    /// <summary>The hazard, or null if no flag gives one.</summary>
    public HazardField? Read(CommandRun run, CoupledModel model)
    {
        bool hasScenario = run.Get(Earthquake) is [_, _, _], hasShakeMap = run.Get(shakeMap) is not null;
        Require.That(!hasScenario || !hasShakeMap, $"There is more than one hazard of shaking. Give --earthquake or --shakemap.");

        var options = new HazardMapOptions { Around = model, Map = new GisOptions { CoordinateSystem = run.Get(system), OnNote = run.Note } };
        List<HazardField> fields = [];
        if (hasScenario)
            fields.Add(Scenario(run, options));
        if (hasShakeMap)
            fields.Add(ShakeMapFile.Read(run.Get(shakeMap)!, run.Get(uncertainty), run.Get(noScatter) ? 0 : run.Get(spread)));
        fields.AddRange(Maps(run, options));
        return fields.Count == 0 ? null : fields.Aggregate((all, next) => all.With(next));
    }

    private IEnumerable<HazardField> Maps(CommandRun run, HazardMapOptions options)
    {
        (HazardMeasure Measure, Option<string?> Flag)[] given = Array.FindAll(maps, map => run.Get(map.Flag) is not null);
        foreach ((HazardMeasure measure, Option<string?> flag) in given)
        {
            string[] units = run.Get(unit)?.Split(',', StringSplitOptions.TrimEntries) ?? [];
            string? stray = Array.Find(units, each => !given.Any(map => HazardFile.IsUnitOf(map.Measure, each)));
            Require.That(stray is null, $"--map-unit has '{stray}', which fits none of the maps. Use m, cm, mm, ft or in for a length, m/s, km/h, mph or kt for a wind, and % for a chance.");
            string[] fitting = Array.FindAll(units, each => HazardFile.IsUnitOf(measure, each));
            Require.That(fitting.Length <= 1, $"--map-unit has several units that fit {flag.Name}. Give one for all the maps of a kind.");
            yield return HazardFile.Read(run.Get(flag)!, measure, options with { Unit = fitting.FirstOrDefault(), Attribute = run.Get(attribute) });
        }
    }

    private ScenarioEarthquake Scenario(CommandRun run, HazardMapOptions options)
    {
        double[] given = run.Get(Earthquake)!;
        string soil = run.Get(vs30) ?? "760";
        bool isNumber = double.TryParse(soil, NumberStyles.Float, CultureInfo.InvariantCulture, out double vs30MS);
        return new ScenarioEarthquake(Source(run, given[0], given[1]), given[2])
        {
            Model = run.Get(groundMotion) ?? default,
            Mechanism = run.Get(mechanism) ?? default,
            Vs30MS = isNumber ? vs30MS : 760,
            Vs30Map = isNumber ? null : HazardFile.ReadVs30(soil, options),
            HasScatter = !run.Get(noScatter),
        };
    }

    private Rupture Source(CommandRun run, double longitude, double latitude)
    {
        if (run.Get(rupture) is not { } trace)
            return Rupture.At(longitude, latitude, 1000 * (run.Get(depth) ?? 10));
        double[]? numbers = Flags.ParseNumbers(trace, trace.Split(',').Length);
        Require.That(numbers is { Length: >= 4 } && numbers.Length % 2 == 0, $"--rupture is '{trace}'. Give two or more places, as LON,LAT,LON,LAT.");
        double[] plane = run.Get(fault) is [_, _] stated ? stated : [15, 90];
        return Rupture.Along(numbers.Chunk(2).Select(place => (place[0], place[1])), 1000 * (run.Get(depth) ?? 3), 1000 * plane[0], plane[1]);
    }
}
