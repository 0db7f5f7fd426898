namespace InfraSynth.Restoration;

/// <summary>Short lists for messages.</summary>
internal static class Listing
{
    private const int MostNamed = 5;

    /// <summary>"a, b, c, d, e and 3 more", or nothing for no item.</summary>
    public static string Of<T>(IEnumerable<T> items)
    {
        T[] all = [.. items];
        return string.Join(", ", all.Take(MostNamed)) + (all.Length > MostNamed ? FormattableString.Invariant($" and {all.Length - MostNamed} more") : "");
    }
}
