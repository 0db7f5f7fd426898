namespace InfraSynth.IO;

/// <summary>A column that a reader looks for. Names match whatever their letter case, spaces and punctuation.</summary>
/// <param name="names">Its own name, then other common names. Where a table has several, the earliest wins.</param>
internal sealed class Column(params string[] names)
{
    private readonly string[] keys = [.. names.Select(Key)];

    public static Column Longitude { get; } = new("lon", "longitude", "long", "lng", "lon_deg", "intptlon", "intptlong") { AllowsNote = true };

    public static Column Latitude { get; } = new("lat", "latitude", "lat_deg", "intptlat") { AllowsNote = true };

    public string Name => names[0];

    /// <summary>Whether a note in brackets may follow the name. Leave it off where the note could be another unit.</summary>
    public bool AllowsNote { get; init; }

    /// <summary>Stems that a year may follow, as in TOT_P_2021. They match after the names, and the latest year wins.</summary>
    public string[] DatedStems { get; init; } = [];

    /// <summary>A word's letters and digits in lower case, the same in every culture. The Turkish code page's İ and ı are read as Ý and ý.</summary>
    public static string Key(string word) =>
        string.Concat(word.Where(char.IsLetterOrDigit).Select(letter => letter is 'İ' or 'ı' or 'Ý' or 'ý' ? 'i' : char.ToLowerInvariant(letter)));

    /// <summary>The positions of the headings that match best: none, one, or several that match equally.</summary>
    public int[] Matches(IReadOnlyList<string> headings)
    {
        int[] ranks = [.. headings.Select(Rank)];
        int best = ranks.DefaultIfEmpty(int.MaxValue).Min();
        return best == int.MaxValue ? [] : [.. Enumerable.Range(0, ranks.Length).Where(i => ranks[i] == best)];
    }

    public override string ToString() => names.Length == 1 ? $"'{Name}'" : $"'{Name}' (or {string.Join(", ", names.Skip(1).Take(3))})";

    private int Rank(string heading)
    {
        int exact = Array.IndexOf(keys, Key(heading)), bracket = heading.AsSpan().IndexOfAny('(', '[');
        int noted = AllowsNote && bracket > 0 ? Array.IndexOf(keys, Key(heading[..bracket])) : -1;
        return exact >= 0 ? exact : noted >= 0 ? keys.Length + noted : DatedRank(Key(heading));
    }

    private int DatedRank(string key) =>
        key.Length > 4 && DatedStems.Contains(key[..^4]) && int.TryParse(key.AsSpan(^4), out int year) && year is >= 1900 and <= 2200 ? 10_000 - year : int.MaxValue;
}
