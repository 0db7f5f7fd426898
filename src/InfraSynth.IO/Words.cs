using System.Text.Json;

namespace InfraSynth.IO;

/// <summary>The words that files and flags use for an enumeration's values, such as locally_optimal.</summary>
internal static class Words
{
    public static string Of(Enum value) => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    public static string[] All<T>()
        where T : struct, Enum => [.. Enum.GetValues<T>().Select(value => Of(value))];

    /// <summary>The value that a word stands for, whatever its letter case, or null.</summary>
    public static T? Parse<T>(string? word)
        where T : struct, Enum => word is not null && ByKey<T>.Values.TryGetValue(Column.Key(word), out T value) ? value : null;

    private static class ByKey<T>
        where T : struct, Enum
    {
        public static readonly Dictionary<string, T> Values = Enum.GetValues<T>().ToDictionary(value => Column.Key(value.ToString()));
    }
}
