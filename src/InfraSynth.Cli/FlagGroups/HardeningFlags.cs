using System.CommandLine;
using InfraSynth.Coupled;
using InfraSynth.Geography;
using InfraSynth.Hardening;
using InfraSynth.Hardening.Model;
using InfraSynth.IO;
using NetTopologySuite.Geometries;

namespace InfraSynth.Cli;

/// <summary>The flags that state a hardening problem.</summary>
internal sealed class HardeningFlags
{
    private readonly Argument<string> file = Flags.Input("FILE", "A .gr or .stp file, an EPANET .inp model, a layer of pipes or roads, a folder that generate wrote, or a model folder.");
    private readonly Option<bool> roads = Flags.Switch("--as-roads", "The layer holds roads, with a pipe under each. OpenStreetMap and GraphML files always do.");
    private readonly Option<string?> crs = Flags.Text("--crs", "SYSTEM", "The coordinate system of the model, and of maps that name none: EPSG:CODE, WKT, a .prj file, or metres.");
    private readonly Option<double?> snap = Flags.Number("--snap", "M", "In a layer, ends this close are one junction. The default is 1 m.");
    private readonly Option<string?> diameterField = Flags.Text("--diameter-field", "NAME", "The pipe layer's attribute of diameters, if its name is not a common one.");
    private readonly Option<double?> diameterUnit = Flags.Number("--diameter-unit", "M", "The metres in one unit of those diameters, such as 0.0254. By default it is told from their size.");
    private readonly Option<string?> faults = Flags.Text("--faults", "FILE", "Fault lines or zones. With no hazard layer, every pipe is threatened.");
    private readonly Option<string?> liquefaction = Flags.Text("--liquefaction", "FILE", "Liquefaction zones.");
    private readonly Option<double?> faultDistance = Flags.Number("--fault-distance", "M", "A pipe this close to a fault is threatened. The default is 152.4 m, or 500 ft.");
    private readonly Option<double?> zoneDistance = Flags.Number("--liquefaction-distance", "M", "A pipe this close to a liquefaction zone is threatened. The default is 0.");
    private readonly Option<double?> trunk = Flags.Number("--trunk-diameter", "M", "Pipes this wide never fail, and are sources. The default is 0.6096 m, or 24 inches, and 0 is none.");
    private readonly Option<string[]> source = Flags.Repeated("--source", "NODE|X,Y", "A source, in place of the model's own: a node's id, or a longitude and latitude. Repeat it for more.");
    private readonly Option<string?> sources = Flags.Text("--sources", "FILE", "A layer of sources.");
    private readonly Option<string[]> customer = Flags.Repeated("--customer", "NODE|X,Y", "A critical customer. Repeat it for more.");
    private readonly Option<string?> customers = Flags.Text("--customers", "FILE", "A layer of critical customers.");
    private readonly Option<double?> reach = Flags.Number("--reach", "M", "How far a customer or a source may be from its nearest node. The default is 1000 m.");
    private readonly Option<string?> groups = Flags.Text("--groups", "FILE", "Coverage groups as a table of group and pipe, in place of the grid.");
    private readonly Option<double?> cell = Flags.Number("--cell", "M", "The side of a cell of the coverage grid. The default is 1126.5 m, or 0.7 miles, and 0 is no grid.");
    private readonly Option<int?> hops = Flags.Integer("--hops", "How many pipes from its centre a cell's group reaches. The default is 3.", least: 1, most: 100);
    private readonly Option<double?> costPerM = Flags.Number("--cost-per-m", "X", "The cost of replacing a metre of pipe. The default is 1, so costs are lengths.");
    private readonly Option<string?> costs = Flags.Text("--costs", "FILE", "A table of pipe and cost.");
    private readonly Option<string?> costField = Flags.Text("--cost-field", "NAME", "The pipe layer's attribute of costs.");
    private readonly Option<double?> threat = Flags.Number("--least-repairs-per-km", "X", "In a model folder, a pipe that expects this many repairs is threatened. The default is 0.02.");
    private readonly DamageFlags damage = new();
    private readonly HazardFlags shaking;

    public HardeningFlags() => shaking = new HazardFlags(crs);

    private enum Kind
    {
        Coupled,
        Steiner,
        System,
        Model,
        Roads,
        Pipes,
    }

    public Symbol[] All => [file, roads, crs, snap, diameterField, diameterUnit, faults, liquefaction, faultDistance, zoneDistance, trunk, source, sources, customer, customers, reach,
        groups, cell, hops, costPerM, costs, costField, .. OnlyForModels];

    private Option[] OnlyForModels => [.. shaking.All.Where(flag => flag != crs), .. damage.WithoutCrews, threat];

    /// <summary>What the costs are counted in.</summary>
    public string CostUnit(CommandRun run) => IsSteiner(run) ? "the file's edge weights"
        : run.Get(costPerM) is not null ? "the currency of --cost-per-m"
        : (run.Get(costs) ?? run.Get(costField)) is not null ? "the currency of the costs given"
        : "metres of pipe";

    public bool IsSteiner(CommandRun run) => KindOf(run) == Kind.Steiner;

    /// <summary>The coupled model, or null if the input is something else.</summary>
    public CoupledModel? ReadModel(CommandRun run) => KindOf(run) == Kind.Coupled ? ModelFolder.Read(run.Get(file), run.Note) : null;

    public HardeningProblem Read(CommandRun run, CoupledModel? model)
    {
        Kind kind = KindOf(run);
        RequireOnlyIf(kind == Kind.Coupled, "a model folder", run, OnlyForModels);
        RequireOnlyIf(kind != Kind.Coupled, "a network that is not a model folder, whose hazard is a field", run, faults, liquefaction);
        RequireOnlyIf(kind == Kind.Pipes, "a layer of pipes", run, diameterField, diameterUnit, costField);
        RequireOnlyIf(kind is Kind.Pipes or Kind.Roads, "a layer of pipes or roads", run, snap, roads);
        RequireOnlyIf(kind != Kind.Steiner, "pipes with lengths and diameters", run, costPerM, trunk);
        RequireOnlyIf(run.Get(faults) is not null, "--faults", run, faultDistance);
        RequireOnlyIf(run.Get(liquefaction) is not null, "--liquefaction", run, zoneDistance);
        Require.That(new object?[] { run.Get(costPerM), run.Get(costs), run.Get(costField) }.Count(given => given is not null) <= 1, $"--cost-per-m, --costs and --cost-field all set the costs. Give one.");

        HardeningProblem problem = model is null ? Network(run, kind) : UnderField(run, model);

        // Beside a network on a plane, a layer that names no system is on the same plane.
        var gis = new GisOptions { CoordinateSystem = run.Get(crs) ?? (problem.Projection is null ? "metres" : null), OnNote = run.Note };
        if (kind == Kind.Model && problem.Projection is null && run.Get(crs) is null && problem.Network.HasMap)
            run.Note("The model has no coordinate system, so layers and places are read in its own coordinates. To use longitude and latitude, give --crs.");
        if (run.Get(trunk) is { } diameter)
            problem = problem.WithTrunkMains(diameter == 0 ? null : Require.Between(diameter, 0, 10, "--trunk-diameter, in m,"));
        problem = model is null ? WithHazards(problem, run, gis) : problem;
        if (Places(problem, run, source, sources, gis, "source") is [_, ..] inlets)
            problem = problem.WithSources(inlets.Select(place => place.Node));
        if (Places(problem, run, customer, customers, gis, "customer") is [_, ..] users)
            problem = problem.WithCustomers(users.Distinct().Select(place => new CriticalCustomer(place.Name, place.Node)));
        if (run.Get(costPerM) is { } rate)
            problem = problem.WithCosts(pipe => Require.NonNegative(rate, "--cost-per-m") * pipe.LengthM);
        problem = run.Get(costs) is { } costTable ? HardeningFiles.WithCosts(problem, costTable) : problem;
        problem = run.Get(groups) is { } groupTable ? HardeningFiles.WithGroups(problem, groupTable) : problem;

        bool[] supplied = problem.Network.Supplied(problem.SourceNodes, _ => true);
        if (kind != Kind.Steiner && problem.Network.Ends.Count(ends => !supplied[ends.From]) is > 0 and int dry)
            run.Note($"{dry} of {problem.Pipes.Count} pipes are joined to no source even when nothing fails, and are left out of the plan and the coverage grid.");

        bool hasGrid = run.Get(cell) is { } side ? side != 0 : run.Get(hops) is not null || (kind is not (Kind.System or Kind.Coupled) && problem.Network.HasMap && run.Get(groups) is null);
        var grid = new CoverageGrid();
        return hasGrid ? problem.WithCoverage(grid with { CellM = run.Get(cell) ?? grid.CellM, Hops = run.Get(hops) ?? grid.Hops }) : problem;
    }

    /// <summary>Refuses flags that would have no effect.</summary>
    public static void RequireOnlyIf(bool applies, string what, CommandRun run, params Option[] flags)
    {
        string? idle = applies ? null : run.GivenFlags.Select(given => given.Option).Intersect(flags).FirstOrDefault()?.Name;
        Require.That(idle is null, $"{idle} needs {what}. Leave it out.");
    }

    private Kind KindOf(CommandRun run)
    {
        string path = run.Get(file), name = Path.GetFileName(path).ToLowerInvariant();
        if (ModelFolder.IsAt(path) && !File.Exists(Path.Combine(path, "system.json")))
            return Kind.Coupled;
        return Directory.Exists(path) || name == "system.json" ? Kind.System : Path.GetExtension(name.EndsWith(".gz", StringComparison.Ordinal) ? name[..^3] : name) switch
        {
            ".gr" or ".stp" => Kind.Steiner,
            ".inp" => Kind.Model,
            ".pbf" or ".osm" or ".graphml" => Kind.Roads,
            _ => run.Get(roads) ? Kind.Roads : Kind.Pipes,
        };
    }

    private HardeningProblem Network(CommandRun run, Kind kind)
    {
        (string path, var gis) = (run.Get(file), new GisOptions { CoordinateSystem = run.Get(crs), OnNote = run.Note });
        return kind switch
        {
            Kind.Steiner => SteinerFile.Read(path),
            Kind.System => HardeningProblem.For(SystemFile.Read(path).Water),
            Kind.Model => InputFile.At(path, () => HardeningFiles.FromModel(EpanetFile.Read(path), gis.CoordinateSystem, run.Note)),
            Kind.Roads => FromRoads(RoadGraph.Of(GisFile.ReadRoads(path, gis), new RoadOptions { SnapM = run.Get(snap) ?? 1 }, run.Cancellation), run),
            _ => HardeningFiles.FromPipes(GisFile.Read(path, gis), new PipeLayerOptions
            {
                SnapM = run.Get(snap) ?? 1,
                DiameterName = run.Get(diameterField),
                DiameterUnitM = run.Get(diameterUnit),
                CostName = run.Get(costField),
                OnNote = run.Note,
            }),
        };
    }

    private HardeningProblem UnderField(CommandRun run, CoupledModel model)
    {
        HazardField hazard = shaking.Read(run, model) ?? throw Require.Bad($"A model needs a hazard. Give --earthquake, --shakemap or a map of ground failure.");
        var exposure = new Exposure(model, hazard, damage.Read(run).Settings, run.Cancellation);
        foreach (string note in exposure.Notes)
            run.Note(note);
        run.Note("The plan takes every threatened pipe to fail and every replaced one to hold. Stress the folder model that it writes to see the service that it saves.");
        return run.Get(threat) is { } least ? HardeningProblem.For(exposure, least) : HardeningProblem.For(exposure);
    }

    private static HardeningProblem FromRoads(RoadGraph graph, CommandRun run)
    {
        foreach (string note in graph.Notes)
            run.Note(note);
        return HardeningProblem.For(graph);
    }

    private HardeningProblem WithHazards(HardeningProblem problem, CommandRun run, GisOptions gis)
    {
        var hazards = new SeismicHazards { Faults = Layer(run.Get(faults), gis), Liquefaction = Layer(run.Get(liquefaction), gis) };
        if (hazards is { Faults: null, Liquefaction: null })
        {
            if (!IsSteiner(run))
                run.Note("No hazard layer was given, so every pipe but the trunk mains is threatened.");
            return problem;
        }

        problem = problem.WithHazards(hazards with { FaultDistanceM = run.Get(faultDistance) ?? hazards.FaultDistanceM, LiquefactionDistanceM = run.Get(zoneDistance) ?? 0 });
        foreach ((MapLayer? layer, Geometry[] near) in new[] { (hazards.Faults, problem.Hazards!.Faults), (hazards.Liquefaction, problem.Hazards.Liquefaction) })
        {
            if (layer is not null && near.Length == 0)
                run.Note($"Nothing in {layer.Name} is near the pipes. If that is a surprise, check both coordinate systems.");
        }

        return problem;
    }

    private static MapLayer? Layer(string? path, GisOptions gis) => path is null ? null : GisFile.Read(path, gis);

    private (string Name, string Node)[] Places(HardeningProblem problem, CommandRun run, Option<string[]> single, Option<string?> layer, GisOptions gis, string kind)
    {
        double withinM = run.Get(reach) ?? 1000;
        return [.. (run.Get(single) ?? []).Select(Place), .. Layer(run.Get(layer), gis) is { } places ? problem.Network.Snap(places, withinM, kind) : []];

        (string, string) Place(string text) => Flags.ParseNumbers(text, 2) is [double x, double y] && !problem.Network.Nodes.Contains(text)
            ? problem.Network.Snap(new MapLayer(single.Name, [new MapFeature(new Point(x, y), [new("id", text)])], problem.Projection is not null), withinM, kind).Single()
            : (text, text);
    }
}
