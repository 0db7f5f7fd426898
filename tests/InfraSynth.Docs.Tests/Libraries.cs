using System.Reflection;

namespace InfraSynth.Docs.Tests;

internal static class Libraries
{
    public static Assembly[] All { get; } = [.. Directory.GetFiles(AppContext.BaseDirectory, "InfraSynth*.dll")
        .Where(path => !path.EndsWith(".Tests.dll", StringComparison.Ordinal)).Select(path => Assembly.Load(Path.GetFileNameWithoutExtension(path)))];
}
