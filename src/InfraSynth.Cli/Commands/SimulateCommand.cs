using System.CommandLine;
using System.Text.Json.Nodes;
using InfraSynth.Coupled;
using InfraSynth.Hazards;
using InfraSynth.IO;
using InfraSynth.Networks;
using InfraSynth.Plots;
using InfraSynth.Repair;

namespace InfraSynth.Cli;

/// <summary>infrasynth simulate.</summary>
internal sealed class SimulateCommand : ToolCommand
{
    private readonly Argument<string> folder = Flags.Input("MODEL_DIR", "A folder that couple wrote, or the folder model that generate --engineered wrote.");
    private readonly Option<string?> events = Flags.Text("--events", "FILE", "A table of outages, leaks and breaks, with their repairs.");
    private readonly Option<string?> damageTable = Flags.Text("--damage", "FILE", "A table of damage for crews to repair, in place of a hazard.");
    private readonly Option<long?> seed = Flags.Seed("The seed of the hazard's damage. The default is 0.");
    private readonly HazardFlags hazard = new();
    private readonly DamageFlags damageFlags = new();
    private readonly ClockFlags clock = new();
    private readonly Option<bool> geoPackage = Flags.GeoPackage("history.gpkg");
    private readonly Option<bool> geoJson = Flags.Switch("--geojson", "Also write history.geojson, in which each asset has its damage and its hours out.");

    public SimulateCommand()
        : base("simulate", "Follows water, power and gas together through a disaster, and finds who loses service.")
    {
        clock.Hours.Required = true;
        Takes([folder, events, damageTable, seed, geoPackage, geoJson, .. clock.All, .. hazard.All, .. damageFlags.All]);
    }

    public override void Run(CommandRun run)
    {
        CoupledModel model = clock.ReadModel(run, run.Get(folder));
        Require.That(!run.Get(geoJson) || model.Projection is not null, $"--geojson needs longitude and latitude, and {run.Get(folder)} is on a plane. Leave the flag out.");
        IReadOnlyList<AssetEvent> given = run.Get(events) is { } table ? ModelTables.ReadEvents(table, model, run.Note) : [];
        CrewPlan? work = PlanRepairs(run, model);
        SimulationOptions options = clock.Options(run) with { Progress = run.Progress };

        History history = run.Timed(() => model.Simulate([.. given, .. work?.Events ?? []], clock.Duration(run), options, run.Cancellation));
        if (work is not null)
            history = history.AfterHazard(work.Notes, work.Damage.Draw);

        Summarise(history, run);
        foreach (string note in history.Notes)
            run.Note(note);
        run.Write(() => CsvTables.Write(history, run.Folder));
        if (run.Get(geoPackage))
            run.Write(() => GeoPackageFile.Write(history, run.PathOf("history.gpkg")));
        if (run.Get(geoJson))
            run.Write(() => GeoJsonFile.Write(history, run.PathOf("history.geojson")));
        if (run.WantsReport)
            run.SaveReport(() => HtmlReport.Of(history), "service", Chart.Of(history));
    }

    /// <summary>Draws or reads the damage, plans the crews' work and writes both down. Null if there is neither a hazard nor a table of damage.</summary>
    private CrewPlan? PlanRepairs(CommandRun run, CoupledModel model)
    {
        HazardField? field = hazard.Read(run, model);
        Require.That(field is null || run.Get(damageTable) is null, $"There is both a hazard and --damage. Give one of them.");
        if (field is null && run.Get(damageTable) is null)
            return null;

        (DamageSettings settings, Crews crews) = damageFlags.Read(run);
        Damage damage;
        if (field is null)
        {
            damage = DamageTable.Read(run.Get(damageTable)!, model, run.Note);
            run.Summary["settings"] = DamageFlags.Describe(crews);
        }
        else
        {
            Exposure exposure = run.Timed(() => new Exposure(model, field, settings, run.Cancellation));
            damage = run.Timed(() => exposure.Strike(run.Get(seed) ?? 0));
            (run.Summary["hazard"], run.Summary["seed"]) = (field.Description, run.Get(seed) ?? 0);
            run.Summary["settings"] = DamageFlags.Describe(settings, crews);
            run.Write(() => CsvTables.Write(exposure, run.Folder));
        }

        (run.Summary["leaks"], run.Summary["breaks"], run.Summary["repair_cost"]) = (damage.Leaks, damage.Breaks, damage.Cost);
        run.Print($"The damage is {damage}.");
        CrewPlan work = run.Timed(() => damage.Repair(crews));
        run.Write(() => CsvTables.Write(work, run.Folder));
        return work;
    }

    private static void Summarise(History history, CommandRun run)
    {
        CoupledModel model = history.Model;
        run.Summary["hours"] = history.Hours;
        run.Summary["events"] = history.Events.Count;
        run.Summary["steps"] = history.Steps(model.Sectors[0]).Count;
        run.Summary["unconverged_steps"] = history.UnconvergedHours.Count;
        run.Summary["person_hours"] = new JsonObject(SectorSet.All(model.Sectors, history.KnowsCommunities).Select(set =>
            KeyValuePair.Create(set.Key(), (JsonNode?)history.PersonHoursWithout(set))));
        run.Summary["service"] = new JsonObject(model.Sectors.Select(sector => KeyValuePair.Create(sector.Name(), (JsonNode?)Service(history, sector))));
        run.Summary["critical_users"] = new JsonArray([.. history.CriticalUsers.Select(user =>
            new JsonObject { ["name"] = user.Name, ["asset"] = $"{user.Node}", ["hours_without"] = user.HoursWithout })]);
        run.Summary["model_notes"] = new JsonArray([.. model.Notes.Select(note => (JsonNode)note)]);
        run.PrintTable(HistorySections.ServiceHeadings, HistorySections.ServiceRows(history));
    }

    private static JsonObject Service(History history, Sector sector) => new()
    {
        ["people"] = history.People(sector),
        ["served_fraction"] = history.ServedFraction(sector),
        ["lowest"] = history.Steps(sector).Min(step => step.Share),
        ["hours_to_50"] = history.HoursTo(sector, 0.5),
        ["hours_to_90"] = history.HoursTo(sector, 0.9),
        ["hours_to_99"] = history.HoursTo(sector, 0.99),
        ["lost_m3"] = sector == Sector.Power ? null : history.LostM3(sector),
    };
}
