using System.CommandLine;
using InfraSynth.IO;
using InfraSynth.Networks;
using InfraSynth.Plots;
using InfraSynth.Resilience;

namespace InfraSynth.Cli;

/// <summary>infrasynth recover.</summary>
internal sealed class RecoverCommand : ToolCommand
{
    private readonly Argument<string> folder = LayoutFlags.Folder();
    private readonly LayoutFlags outage = new();
    private readonly Option<double[]?> crews = Flags.Numbers("--crews", "WATER,POWER,GAS", "The crews of each sector. The default is 2,2,2.");
    private readonly Option<double[]?> hours = Flags.Numbers("--repair-hours", "SUPPLY,NODE,LINK", "The hours that a crew needs for each kind of element. The default, 72,36,12, is illustrative.");
    private readonly Option<RepairRule?> rule = Flags.Choice<RepairRule>("--crew-rule", "The order of repairs. The default is most_service.");
    private readonly Option<ServiceModel?> model = LayoutFlags.Model();
    private readonly Option<int?> threads = Flags.Threads();

    public RecoverCommand()
        : base("recover", "Schedules the repair of a damaged layout, and follows its service back.") => Takes([folder, .. outage.All, crews, hours, rule, model, threads]);

    public override void Run(CommandRun run)
    {
        InfrastructureSystem system = LayoutFlags.ReadSystem(run.Get(folder));
        DamagedSystem damage = outage.ReadDamage(run, system) ?? throw Require.Bad($"Nothing is damaged. Give --without and some ids, or --damage and a table.");
        RepairCrews teams = ReadCrews(run);
        Campaign campaign = LayoutFlags.CampaignOf(system, run.Get(model));
        var options = new CampaignOptions { MaxThreads = run.Get(threads), Progress = run.Progress };
        (run.Summary["model"], run.Summary["crew_rule"]) = (Words.Of(run.Get(model) ?? ServiceModel.Flow), Words.Of(teams.Rule));
        if (LayoutFlags.Study(run, () => campaign.Repair(damage, teams, options, run.Cancellation)) is not { } recovery)
            return;

        (run.Summary["repairs"], run.Summary["hours"], run.Summary["lost_hours"]) = (recovery.Jobs.Count, recovery.Hours, recovery.LostHours);
        run.Summary["service"] = LayoutFlags.ToJson(system, sector => recovery.Curve[0].Service[sector]);
        run.Print($"{recovery}.");
        run.Note(LayoutFlags.Level);
        run.Write(() => CsvTables.Write(recovery, run.Folder));
        if (run.WantsReport)
            run.SaveReport(() => HtmlReport.Of(recovery), "recovery", Chart.Of(recovery));
    }

    private RepairCrews ReadCrews(CommandRun run)
    {
        var teams = new RepairCrews { Rule = run.Get(rule) ?? default };
        if (run.Get(crews) is [var water, var power, var gas] counts)
        {
            Require.That(counts.All(count => count == (int)count), $"--crews needs whole numbers.");
            teams = teams with { Water = (int)water, Power = (int)power, Gas = (int)gas };
        }

        if (run.Get(hours) is [var supply, var node, var link])
            return teams with { Hours = element => element.Node is null ? link : element.Node.Role == NodeRole.Supply ? supply : node };
        run.Note("The repair times are illustrative: 72 hours for a supply, 36 for another node and 12 for a link. Give your own with --repair-hours.");
        return teams;
    }
}
