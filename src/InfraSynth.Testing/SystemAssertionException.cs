namespace InfraSynth.Testing;

/// <summary>An assertion about a system failed. The message names the elements. Every test framework reports it as a failure.</summary>
public sealed class SystemAssertionException : Exception
{
    private const int MostShown = 10;

    private SystemAssertionException(string message)
        : base(message)
    {
    }

    internal static void ThrowIfAny(IEnumerable<FormattableString> faults)
    {
        string[] all = [.. faults.Select(FormattableString.Invariant)];
        if (all.Length > 0)
            throw new SystemAssertionException(string.Join("\n", all.Take(MostShown)) + (all.Length > MostShown ? $"\nAnd {all.Length - MostShown} more." : ""));
    }
}
