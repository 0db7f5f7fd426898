namespace InfraSynth.Benchmarks;

/// <summary>Ends a suite whose data or peer is not on this machine. The message says how to get it.</summary>
internal sealed class MissingPrerequisiteException(string message) : Exception(message);

/// <summary>Finds the files that suites need.</summary>
internal static class Prerequisites
{
    private const string DataVariable = "INFRASYNTH_REFERENCE_DATA";

    /// <summary>The path of a file of the public reference data.</summary>
    public static string Data(params string[] parts) => Environment.GetEnvironmentVariable(DataVariable) is { } root && Directory.Exists(root)
        ? Path.GetFullPath(Path.Combine([root, .. parts]))
        : throw new MissingPrerequisiteException($"Set {DataVariable} to the reference data folder.");

    /// <summary>A path inside the checkout that this program was built in.</summary>
    public static string InRepository(params string[] parts)
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, "InfraSynth.sln")))
                return Path.Combine([folder.FullName, .. parts]);
        }

        throw new MissingPrerequisiteException("Run the benchmarks from a checkout of InfraSynth.");
    }
}
