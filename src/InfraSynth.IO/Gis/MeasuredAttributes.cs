using InfraSynth.Geography;

namespace InfraSynth.IO;

/// <summary>An attribute that holds a quantity, and the size in SI of the unit that its name ends in.</summary>
/// <param name="Name">The layer's own name for it.</param>
/// <param name="Unit">Null if the name gives none, or has lost it.</param>
/// <param name="IsCut">Whether a cut to 10 letters has left the unit open.</param>
internal readonly record struct MeasuredAttribute(string Name, double? Unit, bool IsCut);

/// <summary>Finds attributes whose names end in a unit, also where a shapefile has cut the name short.</summary>
internal static class MeasuredAttributes
{
    private const int LongestCutName = 10;

    /// <summary>The attribute of the first of some names that the layer has, or null.</summary>
    public static MeasuredAttribute? FindMeasured(this MapLayer layer, string[] names, (string Name, double Size)[] units)
    {
        (string Name, double? Unit)[] forms = [.. names.SelectMany(name => units.Select(unit => ($"{name}_{unit.Name}", (double?)unit.Size)).Append((name, null)))];
        string? whole = layer.Find(new Column([.. forms.Select(form => form.Name)]));
        if (whole is not null && !(whole.Length == LongestCutName && (layer.CutsNames || whole.EndsWith('_'))))
            return new MeasuredAttribute(whole, forms.First(form => Column.Key(form.Name) == Column.Key(whole)).Unit, IsCut: false);

        string? cut = whole ?? forms.Select(form => Array.Find(layer.AttributeNames(), name => CouldBe(name, form.Name))).FirstOrDefault(name => name is not null);
        if (cut is null)
            return null;
        double?[] possible = [.. forms.Where(form => CouldBe(cut, form.Name) || (!cut.EndsWith('_') && Column.Key(form.Name) == Column.Key(cut))).Select(form => form.Unit).Distinct()];
        return new MeasuredAttribute(cut, possible is [var only] ? only : null, IsCut: possible.Length > 1);
    }

    private static bool CouldBe(string cut, string name) => cut.Length == LongestCutName && name.Length > LongestCutName
        && (name.StartsWith(cut, StringComparison.OrdinalIgnoreCase) || Column.Key(name).StartsWith(cut, StringComparison.OrdinalIgnoreCase));
}
