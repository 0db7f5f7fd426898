using System.CommandLine;
using System.Text.Json.Nodes;
using InfraSynth.IO;
using InfraSynth.Networks;
using InfraSynth.Plots;
using InfraSynth.Resilience;

namespace InfraSynth.Cli;

/// <summary>infrasynth rank.</summary>
internal sealed class RankCommand : ToolCommand
{
    private const int MostPrinted = 10;
    private readonly Argument<string> folder = LayoutFlags.Folder();
    private readonly Option<ServiceModel?> model = LayoutFlags.Model();
    private readonly Option<int?> threads = Flags.Threads();
    private readonly LayoutFlags outage = new();

    public RankCommand()
        : base("rank", "Takes each node and link out of a layout in turn, and ranks them by the service lost.") => Takes([folder, model, threads, .. outage.All]);

    public override void Run(CommandRun run)
    {
        InfrastructureSystem system = LayoutFlags.ReadSystem(run.Get(folder));
        Campaign campaign = LayoutFlags.CampaignOf(outage.ReadDamage(run, system) ?? system, run.Get(model));
        var options = new CampaignOptions { MaxThreads = run.Get(threads), Progress = run.Progress };
        run.Summary["model"] = Words.Of(run.Get(model) ?? ServiceModel.Flow);
        if (LayoutFlags.Study(run, () => campaign.RankSingleFailures(options, run.Cancellation)) is not { } ranking)
            return;

        run.Summary["elements"] = ranking.Count;
        run.Summary["worst"] = new JsonArray([.. ranking.Take(MostPrinted).Select(entry => new JsonObject { ["id"] = entry.Element.Id, ["loss"] = entry.Loss })]);
        run.PrintTable(ResilienceSections.RankingHeadings(ranking), ResilienceSections.Rows(ranking.Take(MostPrinted)));
        run.Note(LayoutFlags.Level);
        run.Write(() => CsvTables.Write(ranking, run.Folder));
        if (run.WantsReport)
            run.SaveReport(() => HtmlReport.Of(system, ranking), "ranking", Chart.Of(ranking));
    }
}
