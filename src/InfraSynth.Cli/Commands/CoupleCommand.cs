using System.CommandLine;
using System.Text.Json.Nodes;
using InfraSynth.Coupled;
using InfraSynth.IO;
using InfraSynth.Networks;
using InfraSynth.Plots;

namespace InfraSynth.Cli;

/// <summary>infrasynth couple.</summary>
internal sealed class CoupleCommand : ToolCommand
{
    private readonly Option<string?> water = Flags.Text("--water", "NET.inp", "An EPANET model.");
    private readonly Option<string?> power = Flags.Text("--power", "CASE.m", "A MATPOWER case.");
    private readonly Option<string?> gas = Flags.Text("--gas", "DIR", "A folder with gas_nodes.csv and gas_edges.csv.");
    private readonly Option<double?> sourceBar = Flags.Number("--gas-source-bar", "BAR", "The absolute pressure of gas sources whose table states none.");
    private readonly Option<string?> ties = Flags.Text("--ties", "FILE", "A table of consumer, supplier and standby_h, or of pump and bus.");
    private readonly Option<bool> nearest = Flags.Switch("--nearest", "Tie the other pumps and electric compressors to the nearest bus, and gas plants to the nearest gas node.");
    private readonly Option<double?> standby = Flags.Number("--standby-h", "H", "The hours of standby for the pumps and compressors that --nearest ties.");
    private readonly Option<string[]> sites = Flags.Repeated("--sites", "FILE", "Tables of assets' positions, people, critical users, priorities and classes.");
    private readonly Option<string?> system = Flags.Text("--crs", "SYSTEM", "The coordinate system of the water model and of columns x and y: EPSG:CODE, WKT, a .prj file, or metres.");
    private readonly Option<double[]?> place = Flags.Numbers("--place", "LON,LAT", "Put the middle of a map that has no coordinate system here.");
    private readonly Option<string?> valves = Flags.Text("--valves", "FILE", "A table of isolation valves, by link and node.");
    private readonly Option<string?> profiles = Flags.Text("--profiles", "FILE", "A table of hourly factors: hour, power_load, sun, wind and gas_demand.");
    private readonly Option<bool> ignoreRatings = Flags.Switch("--ignore-ratings", "Remove the ratings of the power case's branches.");
    private readonly Option<MetricPower?> metricPower = Flags.MetricPower();
    private readonly Option<bool> geoPackage = Flags.GeoPackage("model.gpkg");

    public CoupleCommand()
        : base("couple", "Joins water, power and gas models into one model folder, for simulate and stress.")
    {
        sites.Aliases.Add("--positions");
        sites.Aliases.Add("--people");
        Takes(water, power, gas, sourceBar, ties, nearest, standby, sites, system, place, valves, profiles, metricPower, geoPackage, ignoreRatings);
    }

    public override void Run(CommandRun run)
    {
        Require.That((run.Get(water) ?? run.Get(power) ?? run.Get(gas)) is not null, $"There is nothing to couple. Give --water, --power or --gas.");
        Require.That(run.Get(standby) is null || run.Get(nearest), $"--standby-h applies to the ties of --nearest. For a table of ties, use its column standby_h.");
        CoupledModel model = Tied(Placed(Networks(run), run), run);
        if (run.Get(valves) is { } valveTable)
            model = model.With(ModelTables.ReadIsolationValves(valveTable, model));
        if (run.Get(profiles) is { } profileTable)
            model = model.With(ModelTables.ReadProfiles(profileTable, run.Note));
        if (run.Get(ignoreRatings))
            model = model.WithoutRatings();

        foreach (string note in model.Notes)
            run.Note(note);
        NoteUnplacedNodes(model, run);
        run.Summary["sectors"] = new JsonArray([.. model.Sectors.Select(sector => (JsonNode)sector.Name())]);
        (run.Summary["assets"], run.Summary["ties"], run.Summary["on_globe"]) = (model.Assets.Count, model.Ties.Count, model.Projection is not null);
        run.Print($"Coupled {model}.");
        run.Write(() => ModelFolder.WriteInto(model, run.Folder));
        if (run.Get(geoPackage))
            run.Write(() => GeoPackageFile.Write(model, run.PathOf("model.gpkg")));
        if (run.WantsReport)
            run.SaveReport(() => HtmlReport.Of(model));
    }

    /// <summary>A model is put on the globe for a hazard, so say now if no hazard could strike it.</summary>
    private static void NoteUnplacedNodes(CoupledModel model, CommandRun run)
    {
        Asset[] unplaced = [.. model.Assets.Where(asset => asset.IsNode && model.PositionOf(asset) is null)];
        if (model.Projection is not null && unplaced.Length > 0)
            run.Note($"Positions are missing for {Prose.Count(unplaced.Length, "node")}, such as {unplaced[0]}. A hazard needs them: give --sites a table of asset, x and y.");
    }

    private CoupledModel Networks(CommandRun run) => CoupledModel.Of(
        run.Get(water) is { } inp ? new EpanetFormat { MetricPower = run.Get(metricPower), OnNote = run.Note }.Read(inp) : null,
        run.Get(power) is { } matpower ? MatpowerFile.Read(matpower) : null,
        run.Get(gas) is { } folder ? GasTables.Read(folder, run.Get(sourceBar) * 1e5, null, run.Note) : null);

    private CoupledModel Placed(CoupledModel model, CommandRun run)
    {
        var options = new GisOptions { CoordinateSystem = run.Get(system), OnNote = run.Note };
        model = model.WithWaterPositions(options);
        if (run.Get(gas) is { } folder)
            model = GasTables.WithPositions(model, folder, options);
        foreach (string table in run.Get(sites) ?? [])
            model = model.WithSites(table, options);
        if (run.Get(place) is not [double longitude, double latitude])
            return model;
        Require.That(model.Projection is null, $"--place is for a map with no coordinate system, and this one is on the globe already. Leave it out.");
        return model.PlacedAt(longitude, latitude);
    }

    private CoupledModel Tied(CoupledModel model, CommandRun run)
    {
        if (run.Get(ties) is { } table)
            model = model.With(ModelTables.ReadTies(table, model, run.Note));
        if (!run.Get(nearest))
            return model;

        double? hours = run.Get(standby) is { } given ? Require.Between(given, 0, AssetEvent.MostHours, "--standby-h") : null;
        model = model.TieToNearestBuses(count: 1, hours > 0 ? new Standby(TimeSpan.FromHours(hours.Value)) : null);
        IEnumerable<Asset> gasPlants = model.Power!.Generators.Index().Where(entry => entry.Item.BurnsGas).Select(entry => Asset.Generator(entry.Index + 1));
        return model.Gas is null ? model : model.TieToNearest(gasPlants, Sector.Gas);
    }
}
