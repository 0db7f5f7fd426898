using System.Reflection;
using System.Text.Json;
using InfraSynth.Engineering;
using InfraSynth.Generation;
using InfraSynth.Networks;

namespace InfraSynth.IO;

/// <summary>Saves and loads engineering assumptions as JSON. A key is its property's name in snake case, such as security_level.</summary>
public static class AssumptionsFile
{
    internal const string DefaultName = "assumptions.json";
    private const string Format = "infrasynth-assumptions", FormatKey = "format", VersionKey = "format_version";
    private const int Version = 1;

    /// <summary>Reads a JSON object with any of the keys that <see cref="Write"/> gives. Those that it leaves out keep their defaults.</summary>
    /// <exception cref="InvalidInputException">A key is unknown or repeated, a value is out of range, or the file is of a newer version.</exception>
    public static EngineeringAssumptions Read(string path) => JsonInput.Read(path, root =>
    {
        if (root.Optional(FormatKey) is not null || root.Optional(VersionKey) is not null)
            root.RequireFormat(Format, Version, $"engineering assumptions, such as the {DefaultName} that 'infrasynth generate --engineered' writes");
        var assumptions = new EngineeringAssumptions();
        Fill(assumptions, root.Members().Where(member => member.Name is not (FormatKey or VersionKey)));
        return assumptions.Validated();
    });

    /// <summary>Writes every assumption, whole or not at all.</summary>
    public static void Write(EngineeringAssumptions assumptions, string path)
    {
        ArgumentNullException.ThrowIfNull(assumptions);
        EngineeringAssumptions whole = assumptions.Validated() with { Layout = assumptions.Layout ?? new LayoutAssumptions() };
        JsonOutput.Write(path, json =>
        {
            json.WriteString(FormatKey, Format);
            json.WriteNumber(VersionKey, Version);
            WriteMembers(json, whole);
        });
    }

    private static IEnumerable<PropertyInfo> SettingsOf(object record) => record.GetType().GetProperties().Where(property => property.CanWrite).OrderBy(property => property.MetadataToken);

    private static string KeyOf(PropertyInfo setting) => JsonNamingPolicy.SnakeCaseLower.ConvertName(setting.Name);

    /// <summary>Sets the properties of a record that nobody else holds yet.</summary>
    private static object Fill(object record, IEnumerable<(string Name, JsonInput Value)> members)
    {
        HashSet<PropertyInfo> seen = [];
        foreach ((string name, JsonInput value) in members)
        {
            PropertyInfo setting = SettingsOf(record).FirstOrDefault(known => Column.Key(known.Name) == Column.Key(name))
                ?? throw value.Bad($"there is no such setting. Use {string.Join(", ", SettingsOf(record).Select(KeyOf))}.");
            if (!seen.Add(setting))
                throw value.Bad($"it is given twice. Remove one.");
            if (value.Element.ValueKind != JsonValueKind.Null)
                setting.SetValue(record, ValueOf(Nullable.GetUnderlyingType(setting.PropertyType) ?? setting.PropertyType, setting.GetValue(record), value));
        }

        return record;
    }

    private static object ValueOf(Type type, object? current, JsonInput value)
    {
        if (type == typeof(double))
            return value.Number();
        if (type == typeof(Season))
            return value.Word<Season>();
        if (type == typeof(bool))
            return value.Element.ValueKind is JsonValueKind.True or JsonValueKind.False ? value.Element.GetBoolean() : throw value.Mismatch("true or false");
        return Fill(current ?? Activator.CreateInstance(type)!, value.Members());
    }

    private static void WriteMembers(Utf8JsonWriter json, object record)
    {
        foreach (PropertyInfo setting in SettingsOf(record))
        {
            string key = KeyOf(setting);
            switch (setting.GetValue(record))
            {
                case null:
                    json.WriteNull(key);
                    break;
                case double number:
                    json.WriteNumber(key, number);
                    break;
                case bool flag:
                    json.WriteBoolean(key, flag);
                    break;
                case Season season:
                    json.WriteString(key, Words.Of(season));
                    break;
                case var part:
                    json.WriteObject(key, () => WriteMembers(json, part));
                    break;
            }
        }
    }
}
