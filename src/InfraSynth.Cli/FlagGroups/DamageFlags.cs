using System.CommandLine;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using InfraSynth.Coupled;
using InfraSynth.IO;

namespace InfraSynth.Cli;

/// <summary>How a hazard becomes damage, and who repairs it. Each plain setting of the two records has its name in snake case.</summary>
internal sealed class DamageFlags
{
    private readonly Option<string[]> fragilities = Flags.Repeated("--fragilities", "FILE", "Tables of your own classes and curves, which add to Hazus's.");
    private readonly Option<double[]?> crews = Flags.Numbers("--crews", "WATER,POWER,GAS", "The crews of each sector. The default is one for each 25,000 people, and at least two.");
    private readonly Option<CrewRule?> rule = Flags.Choice<CrewRule>("--crew-rule", "The order of repairs. The default is largest.");
    private readonly Option<string[]> changes = Flags.Repeated("--set", "NAME=VALUE", "Another value for one of the settings that summary.json lists, such as is_anchored=true.");

    public Option[] All => [fragilities, crews, rule, changes];

    /// <summary>The flags that matter where no crew works.</summary>
    public Option[] WithoutCrews => [fragilities, changes];

    /// <summary>Every setting with its value.</summary>
    public static JsonObject Describe(params object[] records) => new(records.SelectMany(record => SettingsOf(record).Select(setting => KeyValuePair.Create(
        NameOf(setting),
        setting.GetValue(record) switch
        {
            double number => number,
            bool flag => flag,
            string word => word,
            ByState states => new JsonArray(states.Slight, states.Moderate, states.Extensive, states.Complete),
            _ => (JsonNode?)null,
        }))));

    public (DamageSettings Settings, Crews Crews) Read(CommandRun run)
    {
        double[] counts = run.Get(crews) ?? [];
        Require.That(counts.All(count => double.IsInteger(count) && Math.Abs(count) < int.MaxValue), $"--crews needs whole numbers.");
        var settings = new DamageSettings { Fragilities = FragilityFiles.Read(run.Get(fragilities) ?? [], onNote: run.Note) };
        Crews teams = (counts is [var water, var power, var gas] ? new Crews { Water = (int)water, Power = (int)power, Gas = (int)gas } : new Crews()) with { Rule = run.Get(rule) ?? default };
        foreach (string change in run.Get(changes) ?? [])
            Apply(change, settings, teams);
        return (settings.Validated(), teams.Validated());
    }

    private static IEnumerable<PropertyInfo> SettingsOf(object record)
    {
        Type[] plain = [typeof(double), typeof(double?), typeof(bool), typeof(string), typeof(ByState)];
        return record.GetType().GetProperties().Where(property => plain.Contains(property.PropertyType)).OrderBy(property => property.MetadataToken);
    }

    private static string NameOf(PropertyInfo setting) => JsonNamingPolicy.SnakeCaseLower.ConvertName(setting.Name);

    /// <summary>Sets a property of one of some records that nobody else holds yet.</summary>
    private static void Apply(string change, params object[] records)
    {
        string[] parts = change.Split('=', 2, StringSplitOptions.TrimEntries);
        (object Record, PropertyInfo Setting)[] all = [.. records.SelectMany(record => SettingsOf(record).Select(setting => (record, setting)))];
        (object record, PropertyInfo setting) = Array.Find(all, each => Column.Key(each.Setting.Name) == Column.Key(parts[0]));
        Require.That(parts.Length == 2 && setting is not null, $"--set is '{change}'. Give NAME=VALUE, with one of the names {string.Join(", ", all.Select(each => NameOf(each.Setting)))}.");

        (object? value, string expected) = setting.GetValue(record) switch
        {
            string => (parts[1], "a class"),
            bool => (bool.TryParse(parts[1], out bool flag) ? flag : null, "true or false"),
            ByState => (Flags.ParseNumbers(parts[1], 4) is [var a, var b, var c, var d] ? new ByState(a, b, c, d) : null, "four numbers, from slight to complete"),
            _ => ((object?)Flags.ParseNumbers(parts[1], 1)?[0], "a number"),
        };
        setting.SetValue(record, value ?? throw Require.Bad($"--set is '{change}'. Give {expected} for {NameOf(setting)}."));
    }
}
