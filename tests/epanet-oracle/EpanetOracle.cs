#nullable disable
using System.Diagnostics;
using System.Text.Json;

namespace InfraSynth.Oracle;

/// <summary>One of EPANET's solutions, in SI and in EPANET's order of nodes and links. A status is 0 closed, 1 open or 2 active.</summary>
internal sealed record EpanetStep(long Time, int Iterations, double[] Heads, double[] Demands, double[] Flows, int[] Statuses);

/// <summary>EPANET's answer for a file. It has an error or steps.</summary>
internal sealed record EpanetRun(string Error, string[] Nodes, string[] Links, bool Converged, EpanetStep[] Steps);

/// <summary>Real EPANET 2.3.5, as the npm package epanet-js in a Node.js process that lives until disposal.</summary>
internal sealed class EpanetOracle : IDisposable
{
    public const string InstallHint = "Install Node.js and run 'npm install' in tests/epanet-oracle.";

    private readonly Process node;

    private EpanetOracle(Process node) => this.node = node;

    /// <summary>Starts the oracle of the checkout that holds a folder. Null if Node.js or the package is missing.</summary>
    public static EpanetOracle TryStart(string inside)
    {
        var folder = new DirectoryInfo(inside);
        while (folder is not null && !File.Exists(Path.Combine(folder.FullName, "InfraSynth.sln")))
            folder = folder.Parent;
        string home = Path.Combine(folder?.FullName ?? inside, "tests", "epanet-oracle");
        if (!Directory.Exists(Path.Combine(home, "node_modules", "epanet-js")))
            return null;
        try
        {
            return new EpanetOracle(Process.Start(new ProcessStartInfo("node", "run.js") { WorkingDirectory = home, RedirectStandardInput = true, RedirectStandardOutput = true }));
        }
        catch (System.ComponentModel.Win32Exception)
        {
            return null;
        }
    }

    /// <summary>The solutions at multiples of a number of seconds. An accuracy of 0 leaves the file's, and hours can cut its duration.</summary>
    public EpanetRun Solve(string path, double accuracy = 0, long every = 1, int? hours = null) => Ask(new { path, accuracy, every, hours });

    public void Dispose()
    {
        node.StandardInput.Close();
        if (!node.WaitForExit(TimeSpan.FromSeconds(5)))
            node.Kill();
        node.Dispose();
    }

    private EpanetRun Ask(object request)
    {
        node.StandardInput.WriteLine(JsonSerializer.Serialize(request));
        string reply = node.StandardOutput.ReadLine() ?? throw new InvalidOperationException("The EPANET oracle ended without a reply.");
        return JsonSerializer.Deserialize<EpanetRun>(reply, JsonSerializerOptions.Web);
    }
}
