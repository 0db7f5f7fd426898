using InfraSynth.Coupled;
using InfraSynth.Ensembles;
using InfraSynth.Flow;
using InfraSynth.Hydraulics;
using InfraSynth.Networks;
using InfraSynth.PowerFlow;
using InfraSynth.Repair;
using InfraSynth.Resilience;
using InfraSynth.Restoration;

namespace InfraSynth.Plots;

/// <summary>A page of maps, charts and tables that needs no other file. It runs no script, unless it is made <see cref="Interactive"/>.</summary>
public sealed class HtmlReport
{
    private readonly HtmlPage page;

    internal HtmlReport(HtmlPage page) => this.page = page;

    private bool IsInteractive { get; init; }

    /// <summary>The page to explore, where its map takes work that the plain page must not do.</summary>
    private Func<HtmlPage>? FullerPage { get; init; }

    private IReadOnlyList<(string Name, object? Value)> Inputs { get; init; } = [];

    private IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>A system's maps and sizes.</summary>
    public static HtmlReport Of(InfrastructureSystem system) => new(SystemSections.Page(system));

    /// <summary>A coupled model's networks, ties and assumptions.</summary>
    public static HtmlReport Of(CoupledModel model) => new(new HtmlPage("Coupled model").Model(model ?? throw new ArgumentNullException(nameof(model))));

    /// <summary>Who lost service in a simulation, for how long and why.</summary>
    public static HtmlReport Of(History history) => new(HistorySections.Page(history, null));

    /// <summary>A hazard's intensity, and the assets that it puts most at risk.</summary>
    public static HtmlReport Of(Exposure exposure) => new(HazardSections.Page(exposure));

    /// <summary>What one event damaged.</summary>
    public static HtmlReport Of(Damage damage) => new(HazardSections.Page(damage));

    /// <summary>The repairs and costs of each step.</summary>
    public static HtmlReport Of(RepairSequence plan) => new(new HtmlPage("Order of repairs").Repairs(plan ?? throw new ArgumentNullException(nameof(plan))));

    /// <summary>The best order of work beside the simple rules, and its simulation.</summary>
    public static HtmlReport Of(CrewSchedule schedule) => new(RepairSections.Page(schedule ?? throw new ArgumentNullException(nameof(schedule)), null));

    /// <summary>What each upgrade saves, and which to buy.</summary>
    public static HtmlReport Of(UpgradeChoice choice) => new(new HtmlPage("Upgrades").Upgrades(choice ?? throw new ArgumentNullException(nameof(choice))));

    /// <summary>What many events of a hazard do: person-hours, recovery, cost, and the assets and nodes that matter most.</summary>
    public static HtmlReport Of(DisasterSummary summary) =>
        new(DisasterSections.Page(summary ?? throw new ArgumentNullException(nameof(summary)), summary.Origin?.Exposure.Model));

    /// <summary>A system, and how it runs in one hour.</summary>
    public static HtmlReport Of(FlowSolution solution) => Of(solution, null);

    /// <summary>A system, its daily curves, and how it runs in its most costly hour.</summary>
    public static HtmlReport Of(FlowSchedule schedule)
    {
        ArgumentNullException.ThrowIfNull(schedule);
        return Of(schedule.Hours.MaxBy(hour => hour.CostPerSecond)!, schedule);
    }

    /// <summary>A DC power flow's totals, warnings and busiest branches.</summary>
    public static HtmlReport Of(DcFlowSolution solution) => new(PowerFlowSections.Page(solution));

    /// <summary>An AC power flow's totals, voltages, warnings and busiest branches.</summary>
    public static HtmlReport Of(AcFlowSolution solution) => new(PowerFlowSections.Page(solution));

    /// <summary>An ensemble's measures beside those of real networks.</summary>
    public static HtmlReport Of(EnsembleComparison comparison) => new(new HtmlPage("Ensemble").Comparison(comparison));

    /// <summary>A hydraulic simulation's warnings, time charts and lowest pressures.</summary>
    public static HtmlReport Of(HydraulicResult result) => new(HydraulicSections.Page(result));

    /// <summary>A synthetic water network's measures, notes, pipes and pressures, and perhaps the loss of a source.</summary>
    public static HtmlReport Of(WaterSynthesis.SyntheticWaterNetwork network, WaterSynthesis.SourceOutage? outage = null) => new(SynthesisSections.Page(network, outage));

    /// <summary>A hardening plan's cost and map.</summary>
    public static HtmlReport Of(Hardening.HardeningPlan plan) => Of((plan ?? throw new ArgumentNullException(nameof(plan))).AtOnce());

    /// <summary>A hardening plan's map, utility curve and instalments.</summary>
    public static HtmlReport Of(Hardening.InstalmentPlan plan) => new(HardeningPlots.Page(plan ?? throw new ArgumentNullException(nameof(plan)), null));

    /// <summary>The damage map, and each round of a cascade.</summary>
    public static HtmlReport Of(Cascade cascade) => new(ResilienceSections.Page(cascade));

    /// <summary>The mean service over many runs, and the chance of each loss. <see cref="Interactive"/> adds a map, for which up to 400 runs are made again.</summary>
    public static HtmlReport Of(StressSummary summary) =>
        new(ResilienceSections.Page(summary, withMap: false)) { FullerPage = () => ResilienceSections.Page(summary, withMap: true) };

    /// <summary>The resilience curve and the crews' jobs.</summary>
    public static HtmlReport Of(Recovery recovery) => new(ResilienceSections.Page(recovery));

    /// <summary>The service that a system loses with each single failure.</summary>
    /// <exception cref="InvalidInputException">The ranking is of another system.</exception>
    public static HtmlReport Of(InfrastructureSystem system, IReadOnlyList<Criticality> ranking) => new(ResilienceSections.Page(system, ranking));

    /// <summary>The switches to install, and each scenario's actions, dispatch and supply.</summary>
    public static HtmlReport Of(RestorationPlan plan) => Of(plan, null, [], null);

    /// <summary>
    /// This page with maps that can be panned, zoomed, searched and moved through time. It is still one file that works offline,
    /// and without scripts it shows what this one does.
    /// </summary>
    public HtmlReport Interactive() => new(FullerPage?.Invoke() ?? page) { IsInteractive = true, Inputs = Inputs, Notes = Notes };

    /// <summary>Writes the page, whole or not at all.</summary>
    public void Save(string path) => WholeFile.WriteText(path, writer => writer.Write(ToHtml()));

    /// <summary>The page as an HTML document.</summary>
    public string ToHtml() => page.ToHtml(IsInteractive, Inputs, Notes);

    /// <summary>This page with what only its caller knows of the inputs and assumptions.</summary>
    internal HtmlReport With(IReadOnlyList<(string Name, object? Value)> inputs, IReadOnlyList<string> notes) =>
        new(page) { IsInteractive = IsInteractive, FullerPage = FullerPage, Inputs = inputs, Notes = notes };

    internal string ToFragment() => page.ToFragment();

    internal static HtmlReport Of(RestorationPlan plan, string? outcome, IReadOnlyList<HydraulicReplay> replays, FuelSweep? sweep) => new(RestorationSections.Page(plan, outcome, replays, sweep));

    internal static HtmlReport Of(FlowSolution solution, FlowSchedule? schedule) => new(SystemSections.Page(solution, schedule));
}
