using InfraSynth.Tests;

namespace InfraSynth.IO.Tests;

/// <summary>Small made-up files in the forms that people download. A twin holds the same content in a plain form.</summary>
internal static class Reported
{
    public static string Map(string name) => Fixture.PathOf($"reported/gis/{name}");

    public static string Model(string name) => Fixture.PathOf($"reported/models/{name}");
}
