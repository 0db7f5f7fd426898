using System.CommandLine;
using System.Text.Json.Nodes;
using InfraSynth.Coupled;
using InfraSynth.IO;
using InfraSynth.Networks;
using InfraSynth.Plots;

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
    private readonly SearchFlags search = new();
    private readonly Option<bool> geoPackage = Flags.GeoPackage("history.gpkg");
    private readonly Option<bool> geoJson = Flags.Switch("--geojson", "Also write history.geojson, in which each asset has its damage and its hours out.");

    public SimulateCommand()
        : base("simulate", "Follows water, power and gas together through a disaster, and finds who loses service.")
    {
        clock.Hours.Required = true;
        Takes([folder, events, damageTable, seed, geoPackage, geoJson, .. clock.All, .. hazard.All, .. damageFlags.All, .. search.All]);
    }

    public override void Run(CommandRun run)
    {
        CoupledModel model = clock.ReadModel(run, run.Get(folder));
        Require.That(!run.Get(geoJson) || model.Projection is not null, $"--geojson needs longitude and latitude, and {run.Get(folder)} is on a plane. Leave the flag out.");
        IReadOnlyList<AssetEvent> given = run.Get(events) is { } table ? ModelTables.ReadEvents(table, model, run.Note) : [];
        (Damage Damage, Crews Crews)? struck = ReadDamage(run, model, out Exposure? exposure);
        ScheduleOptions? limits = search.Read(run);
        Require.That(limits is null || struck is not null, $"--search puts the crews' jobs in order, and there are none. Give a hazard or --damage.");

        CrewSchedule? schedule = limits is null ? null : Search(run, struck!.Value, given, limits);
        History history = schedule?.History ?? Simulate(run, model, given, struck?.Damage.Repair(struck.Value.Crews));

        Summarise(history, run);
        foreach (string note in history.Notes.Concat(NotesOnUndamaged(run, history)))
            run.Note(note);
        run.Write(() => CsvTables.Write(history, run.Folder));
        if (run.Get(geoPackage))
            run.Write(() => GeoPackageFile.Write(history, run.PathOf("history.gpkg")));
        if (run.Get(geoJson))
            run.Write(() => GeoJsonFile.Write(history, run.PathOf("history.geojson")));
        if (run.WantsReport)
            run.SaveReport(() => new HtmlReport(schedule is null ? HistorySections.Page(history, exposure) : RepairSections.Page(schedule, exposure)), "service", Chart.Of(history));
    }

    private History Simulate(CommandRun run, CoupledModel model, IReadOnlyList<AssetEvent> given, CrewPlan? work)
    {
        SimulationOptions options = clock.Options(run) with { Progress = run.Progress };
        History history = run.Timed(() => model.Simulate([.. given, .. work?.Events ?? []], clock.Duration(run), options, run.Cancellation));
        if (work is null)
            return history;
        run.Write(() => CsvTables.Write(work, run.Folder));
        return history.AfterHazard(work.Notes, work.Damage.Draw);
    }

    /// <summary>Tells apart the loss that the events did not cause.</summary>
    private IEnumerable<string> NotesOnUndamaged(CommandRun run, History history) => history.Events.Count == 0
        ? []
        : new SimulationPlan(history.Model, clock.Duration(run), clock.Options(run), run.Cancellation).NotesOnUndamaged(run.Cancellation);

    private CrewSchedule Search(CommandRun run, (Damage Damage, Crews Crews) struck, IReadOnlyList<AssetEvent> given, ScheduleOptions limits)
    {
        var simulation = new SimulationPlan(struck.Damage.Model, clock.Duration(run), clock.Options(run), run.Cancellation);
        var scheduler = new Scheduler(simulation, struck.Crews, limits with { Progress = run.Progress });
        CrewSchedule schedule = run.Timed(() => scheduler.Schedule(struck.Damage, given, run.Cancellation));
        run.Summary["search"] = new JsonObject
        {
            ["person_hours"] = schedule.PersonHours,
            ["rules"] = new JsonObject(schedule.Rules.Select(rule => KeyValuePair.Create(rule.Rule, (JsonNode?)rule.PersonHours))),
            ["gain"] = schedule.Gain,
            ["simulations"] = schedule.Simulations,
            ["tried_every_order"] = schedule.TriedEveryOrder,
            ["flow_model_person_hours"] = schedule.FlowModelPersonHours,
            ["flow_model_bound"] = schedule.FlowModelBound,
        };
        run.PrintTable(RepairSections.RuleHeadings, RepairSections.Rows(schedule));
        run.Print(RepairSections.InWords(schedule));
        run.Write(() => CsvTables.Write(schedule, run.Folder));
        return schedule;
    }

    /// <summary>Draws or reads the damage. Null if there is neither a hazard nor a table of damage.</summary>
    private (Damage, Crews)? ReadDamage(CommandRun run, CoupledModel model, out Exposure? struck)
    {
        struck = null;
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
            Exposure exposure = struck = run.Timed(() => new Exposure(model, field, settings, run.Cancellation));
            damage = run.Timed(() => exposure.Strike(run.Get(seed) ?? 0));
            (run.Summary["hazard"], run.Summary["seed"]) = (field.Description, run.Get(seed) ?? 0);
            run.Summary["settings"] = DamageFlags.Describe(settings, crews);
            run.Write(() => CsvTables.Write(exposure, run.Folder));
        }

        (run.Summary["leaks"], run.Summary["breaks"], run.Summary["repair_cost"]) = (damage.Leaks, damage.Breaks, damage.Cost);
        run.Print($"The damage is {damage}.");
        return (damage, crews);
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
