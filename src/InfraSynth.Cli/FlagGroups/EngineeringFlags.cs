using System.CommandLine;
using InfraSynth.Engineering;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.IO;
using InfraSynth.Networks;
using InfraSynth.Optimization;
using InfraSynth.WaterSynthesis;

namespace InfraSynth.Cli;

/// <summary>The flags that ask for an engineered system, and say what it assumes.</summary>
internal sealed class EngineeringFlags
{
    private readonly Option<bool> engineered = Flags.Switch("--engineered", "Lay the networks out as real ones are. With generate, also design their equipment, and write a model folder.");
    private readonly Option<string?> assumptions = Flags.Text("--assumptions", "FILE", "With --engineered: JSON with any of the keys of the assumptions.json that it writes.");
    private readonly Option<string?> supplySites = Flags.Text("--supply-sites", "FILE", "With --engineered: where supplies stand, as a table with network, lon and lat.");
    private readonly Option<string?> roads = Flags.Text("--roads", "FILE", "With --engineered: roads for the links to follow.");
    private readonly Option<string[]> sources = Flags.Repeated("--source", "LON,LAT,M3S", "With --roads: a treatment plant and its capacity. The water network then has a main in every street.");

    public Symbol[] All => [engineered, assumptions, supplySites, roads, sources];

    /// <summary>Whether the water network is a town along the roads, and not a layout.</summary>
    public bool HasTown(CommandRun run) => run.Get(sources) is { Length: > 0 };

    /// <summary>The assumptions, or null for a system that is not engineered.</summary>
    public EngineeringAssumptions? Read(CommandRun run)
    {
        foreach (Option<string?> flag in (Option<string?>[])[assumptions, supplySites, roads])
            Require.That(run.Get(engineered) || run.Get(flag) is null, $"{flag.Name} applies to an engineered system. Give --engineered too.");
        Require.That(!HasTown(run) || run.Get(roads) is not null, $"--source feeds a water network along roads. Give --engineered and --roads too.");
        if (!run.Get(engineered))
            return null;
        run.Summary["engineered"] = true;
        return run.Get(assumptions) is { } path ? AssumptionsFile.Read(path) : new EngineeringAssumptions();
    }

    /// <summary>Gives a builder the supply sites, the roads and any town along them.</summary>
    public void AddMaps(CommandRun run, SystemBuilder builder, TableOptions options, WaterDesignOptions design)
    {
        if (run.Get(supplySites) is { } table)
        {
            Region region = builder.Recipe.Region ?? throw Require.Bad($"--supply-sites needs a region. Give --population too.");
            foreach (IGrouping<Sector, (double X, double Y)> sites in SupplySiteTable.Read(table, [.. builder.Recipe.Orders.Select(order => order.Sector)], region, options))
                InputFile.At(table, () => builder.WithSupplySites(sites.Key, sites));
        }

        if (run.Get(roads) is not { } map)
            return;
        var graph = RoadGraph.Of(GisFile.ReadRoads(map, new GisOptions { CoordinateSystem = options.CoordinateSystem, OnNote = run.Note }), cancellation: run.Cancellation);
        builder.WithRoads(graph);
        if (HasTown(run))
        {
            builder.AddWater(Town(run, graph, builder.Recipe, design));
            return;
        }

        foreach (string note in graph.Notes)
            run.Note(note);
    }

    /// <summary>The town serves the region's people, on the region's ground.</summary>
    private SyntheticWaterNetwork Town(CommandRun run, RoadGraph graph, SystemRecipe recipe, WaterDesignOptions design)
    {
        Region region = recipe.Region!;
        var site = new WaterSite([.. run.Get(sources)!.Select(WaterSiteFlags.Plant)])
        {
            Use = WaterUse.OfPeople(region, recipe.Demand),
            Terrain = region.HasTerrain ? new Terrain((x, y) => region.ElevationAt(Shapes.ToPlane(x, y, region.Projection))) : null,
        };
        SolveResult<SyntheticWaterNetwork> result = WaterSynthesisProblem.For(graph, site, run.Cancellation).Solve(null, new() { Engineering = design }, run.Cancellation);
        Require.That(result.HasSolution, $"{result.Message}");
        return result.Solution;
    }
}
