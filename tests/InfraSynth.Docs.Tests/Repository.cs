using System.Reflection;

namespace InfraSynth.Docs.Tests;

/// <summary>The checkout that the tests were built in.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static Assembly[] Libraries { get; } = [.. Directory.GetFiles(AppContext.BaseDirectory, "InfraSynth*.dll")
        .Where(path => !path.EndsWith(".Tests.dll", StringComparison.Ordinal)).Select(path => Assembly.Load(Path.GetFileNameWithoutExtension(path)))];

    public static IEnumerable<string> Pages => Files("docs", "*.md").Prepend("README.md");

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    public static IEnumerable<string> Files(string folder, string pattern) => Directory.GetFiles(PathOf(folder), pattern, SearchOption.AllDirectories)
        .Select(path => Path.GetRelativePath(Root, path).Replace('\\', '/')).Where(path => !path.Contains("/obj/") && !path.Contains("/bin/")).Order(StringComparer.Ordinal);

    private static string FindRoot(string folder) => File.Exists(Path.Combine(folder, "InfraSynth.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder));
}
