using InfraSynth.Geography;
using InfraSynth.Networks.WaterModels;
using InfraSynth.WaterSynthesis;
using NetTopologySuite.Geometries;

namespace InfraSynth.IO;

/// <summary>Takes a utility's records from map layers by their attributes' common names, and writes a synthetic network's files.</summary>
/// <remarks>A layer of the wrong kind, or a value that is not a number, throws <see cref="InvalidInputException"/>.</remarks>
public static class WaterFiles
{
    private static readonly (string Name, double Size)[] Lengths = [("m", 1), ("mm", 1e-3), ("cm", 1e-2), ("in", 0.0254), ("inch", 0.0254), ("inches", 0.0254), ("ft", 0.3048), ("feet", 0.3048), ("metres", 1), ("meters", 1)];
    private static readonly string[] LengthNames = ["diameter", "diam", "height", "max_level", "min_level", "elevation", "elev", "head", "lift"];
    private static readonly (string Name, double Size)[] Flows = [("m3s", 1), ("m3_per_s", 1), ("lps", 1e-3), ("ls", 1e-3), ("m3h", 1 / 3600.0), ("m3d", 1 / 86_400.0), ("gpm", 3.785411784e-3 / 60), ("mgd", 3785.411784 / 86_400)];

    /// <summary>Pipes, with a diameter and a Hazen-Williams roughness where they have them. A value of 0 or less counts as missing.</summary>
    /// <param name="layer">Lines.</param>
    /// <param name="diameterUnitM">The metres in a unit of a diameter whose name gives none. If null, metres, inches or millimetres are told apart by size.</param>
    /// <param name="diameterName">The diameter's attribute, if its name is not a common one.</param>
    /// <param name="onNote">Told of each guess.</param>
    public static IReadOnlyList<PipeRecord> Pipes(MapLayer layer, double? diameterUnitM = null, string? diameterName = null, Action<string>? onNote = null)
    {
        int[] lines = Shaped(layer, shape => shape is ILineal, "lines");
        string[] names = diameterName is null ? ["inner_diameter", "diameter", "diam", "dia", "pipe_diameter", "pipe_diam", "pipe_dia", "dint", "dn", "pipe_size", "size"] : [diameterName];
        MeasuredAttribute? found = layer.FindMeasured(names, Lengths);
        (string? name, double? unit) = (found?.Name, found?.Unit);
        if (name is null && diameterName is not null)
            throw layer.Missing(new Column(names));
        double[] sizes = [.. lines.Select(line => layer.Number(line, name)).OfType<double>().Where(size => size > 0).Order()];
        if (unit is null && sizes.Length > 0)
            InputLog.Use(InputHint.DiameterUnit);
        unit ??= diameterUnitM is { } given ? Require.Positive(given, "The unit of diameters") : sizes.Length == 0 ? 1 : GuessUnit(layer, name!, sizes[sizes.Length / 2], onNote);

        string? roughness = layer.Find(new Column("roughness", "hazen_williams", "hw_c", "c_factor", "rough"));
        if (lines.Any(line => layer.Number(line, roughness) is (> 0 and < 10) or > 200))
        {
            onNote?.Invoke($"{layer.Name}: {roughness} is not a Hazen-Williams C, and was not used.");
            roughness = null;
        }

        return Array.ConvertAll(lines, line =>
        {
            double? diameter = Positive(layer.Number(line, name)) * unit;
            Require.That(diameter is null or (>= 0.005 and <= 10), $"{layer.PlaceOf(line)}: {name} is {layer.Number(line, name)}, which makes {diameter} m. Correct it or the unit, or leave it empty.");
            return new PipeRecord(layer.Features[line].Shape, diameter) { Roughness = Positive(layer.Number(line, roughness)) };
        });
    }

    /// <summary>Tanks, with a diameter, a height or max_level, a min_level and an elevation where they have them. A name with no unit means metres.</summary>
    public static IReadOnlyList<TankRecord> Tanks(MapLayer layer, Action<string>? onNote = null)
    {
        Func<int, double?> diameter = Measure(layer, ["diameter", "diam"], Lengths, onNote), height = Measure(layer, ["height", "max_level"], Lengths, onNote);
        Func<int, double?> elevation = Measure(layer, ["elevation", "elev"], Lengths, onNote), lowest = Measure(layer, ["min_level"], Lengths, onNote);
        return Places(layer, (i, x, y) => new TankRecord(x, y) { DiameterM = Positive(diameter(i)), HeightM = Positive(height(i)), LowestLevelM = lowest(i) ?? 0, ElevationM = elevation(i) });
    }

    /// <summary>Pumps, with a flow and a head where they have them. A name with no unit means m³/s or metres.</summary>
    public static IReadOnlyList<PumpRecord> Pumps(MapLayer layer, Action<string>? onNote = null)
    {
        Func<int, double?> flow = Measure(layer, ["flow", "capacity"], Flows, onNote), head = Measure(layer, ["head", "lift", "head_gain"], Lengths, onNote);
        return Places(layer, (i, x, y) => new PumpRecord(x, y) { FlowM3S = Positive(flow(i)), HeadM = Positive(head(i)) });
    }

    /// <summary>Mean demands from an attribute such as demand_m3s or demand_lps. A name with no unit means m³/s.</summary>
    public static WaterUse Demands(MapLayer layer, Action<string>? onNote = null)
    {
        string[] names = ["demand", "base_demand", "flow"];
        string name = layer.FindMeasured(names, Flows)?.Name ?? throw layer.Missing(new Column("demand_m3s", "demand_lps", "demand_m3d", "demand_gpm"));
        Func<int, double?> demand = Measure(layer, names, Flows, onNote);
        return WaterUse.OfFlows(layer.Name, layer.OnGlobe, Places(layer, (i, x, y) => (x, y, layer.NonNegative(i, name) == 0 ? 0 : demand(i)!.Value)));
    }

    /// <summary>Writes network.inp, pipes.geojson, nodes.geojson and out_of_range.csv, and shortfalls.csv if the network is engineered, into a folder, whole or not at all.</summary>
    public static void Write(SyntheticWaterNetwork network, string folder)
    {
        ArgumentNullException.ThrowIfNull(network);
        OutputFolder.Write(folder, output =>
        {
            EpanetFile.Write(network.Model, output.PathOf("network.inp"));
            WaterGeoJson.Write(network, output);
            WriteTables(network, output);
        });
    }

    internal static void WriteTables(SyntheticWaterNetwork network, TableSink files)
    {
        files.Table("out_of_range.csv", "node,elevation_m,mean_pressure_m,peak_pressure_m", network.OutOfRange,
            (csv, fault) => csv.Row(fault.Node, ((Junction)network.Model.Node(fault.Node)).ElevationM, fault.MeanPressureM, fault.PeakPressureM));
        if (network.Engineered is not null)
        {
            files.Table("shortfalls.csv", "node,criterion,value,reason", network.Shortfalls,
                (csv, missed) => csv.Row(missed.Node, Words.Of(missed.Criterion), missed.Value, missed.Reason));
        }
    }

    private static double? Positive(double? value) => value > 0 ? value : null;

    /// <summary>A town's median pipe is under 1.5 m, from 1.5 to 30 inches, or over 30 mm.</summary>
    private static double GuessUnit(MapLayer layer, string name, double median, Action<string>? onNote)
    {
        (string word, double size) = median < 1.5 ? ("metres", 1) : median <= 30 ? ("inches", 0.0254) : ("millimetres", 1e-3);
        onNote?.Invoke(FormattableString.Invariant($"{layer.Name}: {name} has no unit, and was taken as {word} since its median is {median:G4}. To say otherwise, give the unit of diameters."));
        return size;
    }

    private static Func<int, double?> Measure(MapLayer layer, string[] names, (string Name, double Size)[] units, Action<string>? onNote)
    {
        if (layer.FindMeasured(names, units) is not var (name, unit, isCut))
        {
            if (Array.Find(layer.AttributeNames(), other => names.Any(known => other.StartsWith($"{known}_", StringComparison.OrdinalIgnoreCase))) is { } unknown)
                onNote?.Invoke($"{layer.Name}: {unknown} does not end in a known unit, and was not used. The units are {string.Join(", ", units.Select(known => known.Name))}.");
            return _ => null;
        }

        if (isCut)
            unit = UnitOfCutName(layer, name, units, onNote);
        else if (unit is null)
            onNote?.Invoke($"{layer.Name}: {name} has no unit, and was taken as {(units == Flows ? "m³/s" : "metres")}. To say otherwise, end its name in a unit, such as {name}_{(units == Flows ? "lps" : "ft")}.");
        return feature => layer.Number(feature, name) * (unit ?? 1);
    }

    /// <summary>A tank's or a pump's lengths are in metres or feet. A cut name shows which by its last letter, or takes after the layer's other lengths.</summary>
    private static double UnitOfCutName(MapLayer layer, string name, (string Name, double Size)[] units, Action<string>? onNote)
    {
        double[] others = [.. LengthNames.Select(other => layer.FindMeasured([other], Lengths)?.Unit).OfType<double>().Distinct()];
        double? unit = units == Flows ? null : name[^1] is 'm' or 'M' ? 1 : others is [1 or 0.3048] ? others[0] : null;
        Require.That(unit is not null,
            $"{layer.Name}: the name {name} was cut to 10 letters, which hides its unit. Give it a short name that ends in the unit, such as {(units == Flows ? "flow_lps" : "elev_ft")}, or save the layer as a GeoPackage.");
        onNote?.Invoke($"{layer.Name}: the name {name} may have been cut to 10 letters, and was taken as {(unit == 1 ? "metres" : "feet")}. To say otherwise, give it a short name that ends in the unit, such as elev_ft.");
        return unit.Value;
    }

    private static T[] Places<T>(MapLayer layer, Func<int, double, double, T> make) =>
        Array.ConvertAll(Shaped(layer, _ => true, "places"), i => make(i, layer.Features[i].Geometry.Centroid.X, layer.Features[i].Geometry.Centroid.Y));

    private static int[] Shaped(MapLayer layer, Func<Geometry, bool> suits, string what)
    {
        ArgumentNullException.ThrowIfNull(layer);
        int[] found = [.. Enumerable.Range(0, layer.Features.Count).Where(i => !layer.Features[i].Geometry.IsEmpty && suits(layer.Features[i].Geometry))];
        return found.Length > 0 ? found : throw Require.Bad($"{layer.Name} has no {what}. Check that it is the right layer.");
    }
}
