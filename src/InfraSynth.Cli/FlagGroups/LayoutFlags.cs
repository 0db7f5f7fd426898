using System.CommandLine;
using System.Text.Json.Nodes;
using InfraSynth.IO;
using InfraSynth.Networks;
using InfraSynth.Resilience;

namespace InfraSynth.Cli;

/// <summary>How a layout's service is judged.</summary>
internal enum ServiceModel
{
    Flow,
    Cascade,
}

/// <summary>What is out of a layout, and what the commands that damage one share.</summary>
internal sealed class LayoutFlags
{
    public const string Level = "This is the layout level. It assumes no storage or standby, a pump on every pipe and only gas-fired plants, and looks at one moment. "
        + "For who loses service and for how long, use the engineering level: stress the folder model of 'infrasynth generate --engineered', or that of 'infrasynth couple'.";

    private readonly Option<string[]> without = Flags.Repeated("--without", "ID", "Nodes and links that are out. Write node:ID or link:ID where they share an id.");
    private readonly Option<string?> table = Flags.Text("--damage", "FILE", "A table of what is out, with the column id, such as a damage.csv.");
    private readonly Option<int?> runNumber = Flags.Integer("--run", "The run to take from a damage.csv that stress --list-damage wrote.");

    public Option[] All => [without, table, runNumber];

    public static Argument<string> Folder() => Flags.Input("SYSTEM_DIR", "A folder that generate wrote, or its system.json.");

    public static Option<ServiceModel?> Model() => Flags.Choice<ServiceModel>("--model", "How a layout's service is judged. The default is flow, at the peak hour.");

    public static InfrastructureSystem ReadSystem(string path)
    {
        Require.That(!ModelFolder.IsAt(path), $"{path} is a coupled model, and this command needs a layout. Give the folder that generate wrote, or use 'infrasynth simulate'.");
        return SystemFile.Read(path);
    }

    public static Campaign CampaignOf(DamagedSystem system, ServiceModel? model) => model == ServiceModel.Cascade ? Campaign.Topological(system) : Campaign.For(system);

    /// <summary>A share for the whole system, which has no sector, and one for each network.</summary>
    public static JsonObject ToJson(InfrastructureSystem system, Func<Sector?, double?> shareOf) =>
        new(system.Networks.Select(network => (Sector?)network.Sector).Prepend(null).Select(sector => KeyValuePair.Create(sector?.Name() ?? "overall", (JsonNode?)shareOf(sector))));

    /// <summary>Runs a study of many states. If the solver fails on one, the run ends with no solution and this gives null.</summary>
    public static T? Study<T>(CommandRun run, Func<T> study)
        where T : class
    {
        try
        {
            return run.Timed(study);
        }
        catch (Exception thrown) when (thrown.GetBaseException() is InvalidOperationException failure && failure.Message.StartsWith(Campaign.NoFlow, StringComparison.Ordinal))
        {
            run.NoSolution($"{Campaign.NoFlow} one of the damaged states. Try --model cascade.");
            return null;
        }
    }

    /// <summary>The system without what the flags name, which the summary then lists. Null if neither flag is given.</summary>
    public DamagedSystem? ReadDamage(CommandRun run, InfrastructureSystem system)
    {
        string[] ids = run.Get(without) ?? [];
        Require.That(run.Get(runNumber) is null || run.Get(table) is not null, $"--run chooses from a table. Give --damage too.");
        if (ids.Length == 0 && run.Get(table) is null)
            return null;
        DamagedSystem damage = run.Get(table) is { } path ? LayoutDamageTable.Read(path, system, run.Get(runNumber), run.Note) : system;
        damage = damage.Setting([.. ids.Select(id => ElementOf(damage.Graph, id))], failed: true);
        run.Summary["damaged"] = new JsonArray([.. damage.FailedNodes.Select(node => node.Id).Concat(damage.FailedLinks.Select(link => link.Id)).Select(id => (JsonNode)id)]);
        return damage;
    }

    private static int ElementOf(SystemGraph graph, string id)
    {
        bool isWholeId = Enumerable.Range(0, graph.ElementCount).Any(element => graph.IdOf(element) == id);
        return !isWholeId && id.Split(':', 2) is ["node" or "link", _] parts ? LayoutDamageTable.ElementOf(graph, parts[1], parts[0]) : LayoutDamageTable.ElementOf(graph, id, null);
    }
}
