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
    private readonly ClockFlags clock = new();
    private readonly Option<bool> geoPackage = Flags.GeoPackage("history.gpkg");

    public SimulateCommand()
        : base("simulate", "Follows water, power and gas together through a disaster, and finds who loses service.")
    {
        clock.Hours.Required = true;
        Takes([folder, events, geoPackage, .. clock.All]);
    }

    public override void Run(CommandRun run)
    {
        CoupledModel model = clock.ReadModel(run, run.Get(folder));
        IReadOnlyList<AssetEvent> happenings = run.Get(events) is { } table ? ModelTables.ReadEvents(table, model, run.Note) : [];
        SimulationOptions options = clock.Options(run) with { Progress = run.Progress };

        History history = run.Timed(() => model.Simulate(happenings, clock.Duration(run), options, run.Cancellation));

        Summarise(history, run);
        foreach (string note in history.Notes)
            run.Note(note);
        run.Write(() => CsvTables.Write(history, run.Folder));
        if (run.Get(geoPackage))
            run.Write(() => GeoPackageFile.Write(history, run.PathOf("history.gpkg")));
        if (run.WantsReport)
            run.SaveReport(() => HtmlReport.Of(history), "service", Chart.Of(history));
    }

    private static void Summarise(History history, CommandRun run)
    {
        CoupledModel model = history.Model;
        run.Summary["hours"] = history.Hours;
        run.Summary["events"] = history.Events.Count;
        run.Summary["steps"] = history.Steps(model.Sectors[0]).Count;
        run.Summary["unconverged_steps"] = history.UnconvergedHours.Count;
        run.Summary["person_hours"] = new JsonObject(model.SectorSets().Where(set => set.Length == 1 || history.KnowsCommunities).Select(set =>
            KeyValuePair.Create(string.Join("_and_", set.Select(sector => sector.Name())), (JsonNode?)history.PersonHoursWithout(set))));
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
