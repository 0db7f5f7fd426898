using InfraSynth.Networks.WaterModels;
using InfraSynth.Restoration;

namespace InfraSynth.IO;

/// <summary>Reads and writes restoration cases as versioned JSON, in SI with fuel in litres. docs/restoration.md gives the format.</summary>
public static class RestorationFile
{
    private const string Format = "infrasynth-restoration";
    private const int Version = 1;

    private static readonly string[] ImportKeys =
    [
        "matpower", "buses", "lines", "voltage_v", "load_profile", "epanet", "pump_buses", "min_pressure_m",
        "system", "season", "solar_share", "model", "pump_generator_hours",
    ];

    /// <summary>Reads a case, and the files that it imports, which are found beside it.</summary>
    /// <exception cref="InvalidInputException">The file is missing or malformed, or the case is invalid. The message names the place.</exception>
    public static RestorationCase Read(string path) => JsonInput.Read(NotASystem(path), root =>
    {
        root.RequireFormat(Format, Version, "a restoration case");
        root.Only(["format", "format_version", "steps_s", "settings", "notes", "import", "hourly_profiles", "changes", "water_model", .. CaseLayouts.All.Select(layout => layout.Name)]);
        var builder = new RestorationBuilder(root["steps_s"].Items().Select(step =>
            step.Number() is >= 1 and <= 366 * 86_400 and double seconds ? TimeSpan.FromSeconds(seconds) : throw step.Mismatch("a number of seconds, from 1 to a year")));
        builder.Note(root.Optional("notes")?.Items().Select(note => note.Text()) ?? []);
        if (root.Optional("settings") is { } settings)
            builder.With(CaseLayouts.Settings.Read(settings));
        foreach ((string id, JsonInput hourly) in root.Optional("hourly_profiles")?.Members() ?? [])
            builder.AddHourlyProfile(id, hourly.Numbers(1));
        if (root.Optional("water_model") is { } lines)
            builder.ReplayIn(InputFile.At(lines.Place, () => EpanetFile.Parse(string.Join('\n', lines.Items().Select(line => line.Text())))));
        JsonInput? import = root.Optional("import");
        if (import is not null)
            Import(import, builder, Path.GetDirectoryName(path) ?? "");
        foreach (IElementLayout layout in CaseLayouts.All)
            builder.Add(root.Optional(layout.Name)?.Items().Select(layout.ReadElement) ?? []);
        if (root.Optional("changes") is { } changes)
            Change(changes, builder);
        return (import?.Optional("pump_generator_hours") is { } hours ? builder.AddPumpGenerators(TimeSpan.FromHours(Require.Between(hours.Number(), 0, 1e6, hours.Place))) : builder).Build();
    });

    /// <summary>Writes a case whole or not at all, with its water model inside it.</summary>
    public static void Write(RestorationCase study, string path)
    {
        ArgumentNullException.ThrowIfNull(study);
        JsonOutput.Write(path, json =>
        {
            json.WriteString("format", Format);
            json.WriteNumber("format_version", Version);
            json.WriteLines("steps_s", study.Steps, (line, step) => line.WriteNumberValue(step.TotalSeconds));
            json.WritePropertyName("settings");
            CaseLayouts.Settings.Write(json, study.Settings, withDefaults: true);
            json.WriteLines("notes", study.Notes, (line, note) => line.WriteStringValue(note));
            foreach (IElementLayout layout in CaseLayouts.All.Where(layout => study.Elements.Any(layout.Holds)))
                json.WriteLines(layout.Name, study.Elements.Where(layout.Holds), layout.WriteElement);
            if (study.WaterModel is { } model)
                json.WriteLines("water_model", EpanetFile.ToText(model).Split('\n'), (line, text) => line.WriteStringValue(text.TrimEnd('\r')));
        });
    }

    private static void Import(JsonInput import, RestorationBuilder builder, string folder)
    {
        import.Only(ImportKeys);
        double minPressureM = import.Optional("min_pressure_m")?.Number() ?? MainsJunction.UsualPressureM;
        string? profile = import.Optional("load_profile")?.Text();
        if (import.Optional("matpower") is { } matpower)
            builder.AddFeeder(MatpowerFile.Read(PathOf(matpower)), profile);
        if ((import.Optional("buses") ?? import.Optional("lines")) is not null)
            builder.Add(FeederTables.Read(PathOf(import["buses"]), PathOf(import["lines"]), import["voltage_v"].Number(), profile));
        if (import.Optional("epanet") is { } epanet)
        {
            WaterModel model = EpanetFile.Read(PathOf(epanet), note => builder.Note(note));
            Dictionary<string, string> buses = [];
            foreach ((string pump, JsonInput bus) in import.Optional("pump_buses")?.Members() ?? [])
                buses[buses.ContainsKey(pump) ? throw bus.Bad($"it is given twice. Remove one.") : pump] = CaseLayouts.Id(bus);
            builder.AddWater(model, buses, minPressureM);
        }

        if (import.Optional("system") is { } system)
            builder.AddSystem(SystemFile.Read(PathOf(system)), import.Optional("season")?.Word<Networks.Season>() ?? Networks.Season.Summer, import.Optional("solar_share")?.Number() ?? 0);
        if (import.Optional("model") is { } coupled)
            builder.AddModel(ModelFolder.Read(PathOf(coupled), note => builder.Note(note)), minPressureM);

        string PathOf(JsonInput name) => Path.Combine(folder, name.Text().Replace('\\', '/'));
    }

    /// <summary>Sets some members of elements that are there already, as imported ones are.</summary>
    private static void Change(JsonInput changes, RestorationBuilder builder)
    {
        changes.Only([.. CaseLayouts.All.Select(layout => layout.Name)]);
        foreach (IElementLayout layout in CaseLayouts.All)
        {
            foreach (JsonInput change in changes.Optional(layout.Name)?.Items() ?? [])
            {
                string id = CaseLayouts.Id(change["id"]);
                builder.Replace(layout.ChangeElement(change, builder.Elements.FirstOrDefault(element => element.Id == id && layout.Holds(element))
                    ?? throw change.Bad($"'{id}' is not among the case's {layout.Name}. Check the id.")));
            }
        }
    }

    private static string NotASystem(string path)
    {
        bool isSystem = Directory.Exists(path) && File.Exists(Path.Combine(path, SystemFile.DefaultName));
        Require.That(!isSystem,
            $"{path} is the folder of a system, and a restoration case is wanted here. Write a case in JSON that imports the system and says what is damaged.");
        return path;
    }
}
