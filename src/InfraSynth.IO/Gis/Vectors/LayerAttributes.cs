using InfraSynth.Geography;

namespace InfraSynth.IO;

/// <summary>Finds a layer's attributes by their common names, and reads them as numbers.</summary>
internal static class LayerAttributes
{
    public static string[] AttributeNames(this MapLayer layer) => [.. layer.Features.SelectMany(feature => feature.Attributes.Keys).Distinct(StringComparer.OrdinalIgnoreCase)];

    /// <summary>The layer's own name for an attribute, or null if it has none.</summary>
    public static string? Find(this MapLayer layer, Column column)
    {
        string[] names = layer.AttributeNames();
        int[] matches = column.Matches(names);
        Require.That(matches.Length <= 1, $"{layer.Name} has both '{names[matches[0]]}' and '{names[matches[1]]}'. Rename or remove one.");
        return matches.Length == 0 ? null : names[matches[0]];
    }

    public static InvalidInputException Missing(this MapLayer layer, Column column) => Require.Bad(
        $"{layer.Name} has no attribute {column}. It has: {InputFile.Excerpt(string.Join(", ", layer.AttributeNames().DefaultIfEmpty("none")), 200)}. Rename one, or name the one to use.");

    /// <summary>A feature's value, or null if it has none.</summary>
    public static double? Number(this MapLayer layer, int feature, string? name) => (name is null ? null : layer.Features[feature].Attributes.GetValueOrDefault(name)) switch
    {
        null or double.NaN => null,
        double number when double.IsFinite(number) => number,
        string text when Column.Key(text) is "" or "na" or "nan" or "null" or "none" or "unknown" or "unk" => null,
        _ => NumberText.Unambiguous(layer.Features[feature].Text(name!)!) ?? throw Require.Bad(
            $"{layer.PlaceOf(feature)}: {name} is '{InputFile.Excerpt(layer.Features[feature].Text(name!))}'. It must be a plain number, with no unit and no thousands separator."),
    };

    /// <summary>A feature's value, which it must have, and which must be 0 or more.</summary>
    public static double NonNegative(this MapLayer layer, int feature, string name) => layer.Number(feature, name) is >= 0 and double value
        ? value
        : throw Require.Bad($"{layer.PlaceOf(feature)}: {name} is {layer.Features[feature].Text(name) ?? "missing"}. It must be a number, 0 or more.");
}
