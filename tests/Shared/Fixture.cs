namespace InfraSynth.Tests;

/// <summary>The files in a test project's Fixtures folder. One of a format version is never changed once that version is out.</summary>
internal static class Fixture
{
    public static string PathOf(string name) => Path.Combine(AppContext.BaseDirectory, "Fixtures", name);
}
