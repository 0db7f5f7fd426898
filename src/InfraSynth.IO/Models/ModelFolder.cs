using System.Text.Json;
using InfraSynth.Coupled;
using InfraSynth.GasFlow;
using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Spatial;
using NetTopologySuite.Geometries;

namespace InfraSynth.IO;

/// <summary>
/// Saves and loads a coupled model as a folder of files that other tools open too: <c>water.inp</c>, <c>power.m</c> and tables,
/// with a versioned <c>model.json</c> that lists them.
/// </summary>
public static class ModelFolder
{
    internal const string IndexName = "model.json";
    private const string Format = "infrasynth-model";
    private const int Version = 1;
    private const string WaterName = "water.inp", PowerName = "power.m", TiesName = "ties.csv", SitesName = "sites.csv", ValvesName = "valves.csv";

    private static readonly string[] AllNames = [WaterName, PowerName, GasTables.NodesName, GasTables.EdgesName, TiesName, SitesName, ValvesName];
    private static readonly string[] Members = ["format", "format_version", "files", "centre", "boundary_m", "roads_m", "profiles", "gas_parameters", "notes"];

    /// <summary>Writes a model's files, all or none. The folder's other files are kept.</summary>
    /// <exception cref="InvalidInputException">The folder cannot be written, or an id is one that EPANET cannot hold.</exception>
    public static void Write(CoupledModel model, string folder)
    {
        ArgumentNullException.ThrowIfNull(model);
        OutputFolder.Write(folder, files => WriteInto(model, files.DraftPath));
    }

    /// <summary>Reads a model from its folder, or from the path of its <c>model.json</c>.</summary>
    /// <param name="folder">The folder.</param>
    /// <param name="onNote">Told of whatever in its files is ignored or assumed.</param>
    /// <exception cref="InvalidInputException">A file is missing or malformed, or the folder is of a newer version.</exception>
    public static CoupledModel Read(string folder, Action<string>? onNote = null)
    {
        string path = IndexOf(folder);
        bool hasModelInside = File.Exists(Path.Combine(folder, "model", IndexName));
        Require.That(File.Exists(path) || !hasModelInside, $"{folder} is a layout's folder. Its model is in {Path.Combine(folder, "model")}.");
        Require.That(File.Exists(path) || !Directory.Exists(folder),
            $"{folder} has no {IndexName}, so it is not a model. Make one with 'infrasynth couple' or 'infrasynth generate --engineered'.");
        Require.That(Path.GetExtension(path).Equals(".json", StringComparison.OrdinalIgnoreCase) || !File.Exists(path),
            $"{folder} is not a model folder. Make one from it with 'infrasynth couple'.");
        Contents contents = JsonInput.Read(path, ReadIndex);
        return Assemble(Path.GetDirectoryName(path) is { Length: > 0 } parent ? parent : ".", contents, onNote);
    }

    /// <summary>Whether a path is a model's folder or its index.</summary>
    internal static bool IsAt(string path) => Path.GetFileName(IndexOf(path)) == IndexName && File.Exists(IndexOf(path));

    /// <summary>Writes the files in a folder that is out of the user's sight.</summary>
    internal static void WriteInto(CoupledModel model, string folder)
    {
        Directory.CreateDirectory(folder);
        List<string> names = [];
        if (model.Water is { } water)
            new EpanetFormat { MetricPower = MetricPower.Epanet23 }.Write(water, PathFor(WaterName));
        if (model.Power is { } power)
            MatpowerFile.Write(power, PathFor(PowerName));
        if (model.Gas is { } gas)
        {
            GasTables.WriteInto(gas, folder);
            names.AddRange(GasTables.NodesName, GasTables.EdgesName);
        }

        TieTable.Write(model.Ties, PathFor(TiesName));
        SiteTable.Write(model, PathFor(SitesName));
        if (model.IsolationValves.Count > 0)
            CsvOutput.Write(PathFor(ValvesName), "link,node", model.IsolationValves, (csv, valve) => csv.Row(valve.Link, valve.Node));
        JsonOutput.Write(Path.Combine(folder, IndexName), json => WriteIndex(json, model, names));

        string PathFor(string name)
        {
            names.Add(name);
            return Path.Combine(folder, name);
        }
    }

    private static string IndexOf(string path) => Directory.Exists(path) ? Path.Combine(path, IndexName) : path;

    private static void WriteIndex(Utf8JsonWriter json, CoupledModel model, List<string> names)
    {
        json.WriteString("format", Format);
        json.WriteNumber("format_version", Version);
        json.WriteLines("files", names, (line, name) => line.WriteStringValue(name));
        if (model.Projection is { } projection)
        {
            json.WriteObject("centre", () =>
            {
                json.WriteNumber("lon", projection.CentreLongitude);
                json.WriteNumber("lat", projection.CentreLatitude);
            });
        }

        if (model.Boundary is { } boundary)
            PolygonJson.Write(json, "boundary_m", boundary);
        if (model.Roads.Count > 0)
            json.WriteLines("roads_m", model.Roads, (line, road) => line.WriteNumbers([.. road.SelectMany(corner => (double[])[Math.Round(corner.X), Math.Round(corner.Y)])]));
        json.WriteObject("profiles", () =>
        {
            WriteDays("power_load", model.Profiles.PowerLoad);
            WriteDays("sun", model.Profiles.Sun);
            WriteDays("wind", model.Profiles.Wind);
            WriteDays("gas_demand", model.Profiles.GasDemand);
        });
        if (model.Gas is { } gas && gas.Parameters != new PhysicalParameters())
            json.WriteObject("gas_parameters", () => Settings.Write(json, gas.Parameters));
        json.WriteLines("notes", model.Notes, (line, note) => line.WriteStringValue(note));

        void WriteDays(string name, IReadOnlyList<double> factors) => json.WriteLines(name, factors.Chunk(LoadShape.HoursPerDay), (line, day) => line.WriteNumbers(day));
    }

    private static Contents ReadIndex(JsonInput root)
    {
        root.RequireFormat(Format, Version, "the index of an InfraSynth model");
        root.Only(Members);
        JsonInput? profiles = root.Optional("profiles")?.Only(["power_load", "sun", "wind", "gas_demand"]);
        return new Contents(
            Files: [.. root["files"].Items().Select(file => AllNames.Contains(file.Text()) ? file.Text() : throw file.Mismatch($"one of {string.Join(", ", AllNames)}"))],
            Projection: root.Optional("centre") is { } centre ? new Projection(centre["lon"].Number(), centre["lat"].Number()) : null,
            Boundary: root.Optional("boundary_m") is { } outline ? PolygonJson.Read(outline) : null,
            Roads: [.. root.Optional("roads_m")?.Items().Select(ReadRoad) ?? []],
            Profiles: new Profiles { PowerLoad = Factors("power_load"), Sun = Factors("sun"), Wind = Factors("wind"), GasDemand = Factors("gas_demand") }.Validated(),
            GasParameters: root.Optional("gas_parameters") is { } gas ? Settings.Read(gas, new PhysicalParameters()) : null,
            Notes: [.. root.Optional("notes")?.Items().Select(note => note.Text()) ?? []]);

        double[] Factors(string name) => profiles?.Optional(name) is { } days ? [.. days.Items().SelectMany(day => day.Numbers(1))] : [1];
    }

    private static PlanePoint[] ReadRoad(JsonInput road) => road.Numbers(4) is var numbers && int.IsEvenInteger(numbers.Length)
        ? [.. numbers.Chunk(2).Select(corner => new PlanePoint(corner[0], corner[1]))]
        : throw road.Mismatch("a list of x and y by turns");

    private static CoupledModel Assemble(string folder, Contents contents, Action<string>? onNote)
    {
        GasModel? gas = PathOf(GasTables.NodesName) is null ? null : GasTables.Read(folder, null, contents.GasParameters, onNote);
        CoupledModel model = CoupledModel.Of(
            PathOf(WaterName) is { } water ? EpanetFile.Read(water, onNote) : null,
            PathOf(PowerName) is { } power ? MatpowerFile.Read(power) : null,
            gas);
        model = model.With(contents.Profiles).WithBackdrop(contents.Boundary, contents.Roads).WithNotes(contents.Notes);
        if (contents.Projection is { } projection)
            model = model.With(projection);
        if (PathOf(TiesName) is { } ties)
            model = model.With(TieTable.Read(ties, model, onNote));
        if (PathOf(SitesName) is { } sites)
            model = model.WithSites(sites, new GisOptions { OnNote = onNote });
        if (PathOf(ValvesName) is { } valves)
            model = model.With(ModelTables.ReadIsolationValves(valves, model));

        foreach (string name in AllNames.Except(contents.Files).Where(name => File.Exists(Path.Combine(folder, name))))
            onNote?.Invoke($"{Path.Combine(folder, name)} was not read, since {IndexName} does not list it under \"files\".");
        return model;

        string? PathOf(string name) => contents.Files.Contains(name) ? Path.Combine(folder, name) : null;
    }

    private sealed record Contents(string[] Files, Projection? Projection, Geometry? Boundary, PlanePoint[][] Roads, Profiles Profiles, PhysicalParameters? GasParameters, string[] Notes);
}
