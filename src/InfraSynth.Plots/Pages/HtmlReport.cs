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

/// <summary>A page of maps, charts and tables that needs no other file and runs no script.</summary>
public sealed class HtmlReport
{
    private readonly HtmlPage page;

    private HtmlReport(HtmlPage page) => this.page = page;

    /// <summary>A system's maps and sizes.</summary>
    public static HtmlReport Of(InfrastructureSystem system) => new(new HtmlPage("Infrastructure system").System(system));

    /// <summary>A coupled model's networks, ties and assumptions.</summary>
    public static HtmlReport Of(CoupledModel model) => new(new HtmlPage("Coupled model").Model(model ?? throw new ArgumentNullException(nameof(model))));

    /// <summary>Who lost service in a simulation, for how long and why.</summary>
    public static HtmlReport Of(History history) => new(new HtmlPage("Who lost service").History(history ?? throw new ArgumentNullException(nameof(history))));

    /// <summary>The repairs and costs of each step.</summary>
    public static HtmlReport Of(RepairSequence plan) => new(new HtmlPage("Order of repairs").Repairs(plan ?? throw new ArgumentNullException(nameof(plan))));

    /// <summary>The best order of work beside the simple rules, and its simulation.</summary>
    public static HtmlReport Of(CrewSchedule schedule) =>
        new(new HtmlPage("Order of repairs").Rules(schedule ?? throw new ArgumentNullException(nameof(schedule))).History(schedule.History));

    /// <summary>What each upgrade saves, and which to buy.</summary>
    public static HtmlReport Of(UpgradeChoice choice) => new(new HtmlPage("Upgrades").Upgrades(choice ?? throw new ArgumentNullException(nameof(choice))));

    /// <summary>What many events of a hazard do: person-hours, recovery, cost, and the assets and nodes that matter most.</summary>
    public static HtmlReport Of(DisasterSummary summary) => new(new HtmlPage("Disaster study").Disasters(summary ?? throw new ArgumentNullException(nameof(summary))));

    /// <summary>A system, and how it runs in one hour.</summary>
    public static HtmlReport Of(FlowSolution solution) => Of(solution, null);

    /// <summary>A system, its daily curves, and how it runs in its most costly hour.</summary>
    public static HtmlReport Of(FlowSchedule schedule)
    {
        ArgumentNullException.ThrowIfNull(schedule);
        return Of(schedule.Hours.MaxBy(hour => hour.CostPerSecond)!, schedule);
    }

    /// <summary>A DC power flow's totals, warnings and busiest branches.</summary>
    public static HtmlReport Of(DcFlowSolution solution) => new(new HtmlPage("DC power flow").DcFlow(solution));

    /// <summary>An AC power flow's totals, voltages, warnings and busiest branches.</summary>
    public static HtmlReport Of(AcFlowSolution solution) => new(new HtmlPage("AC power flow").AcFlow(solution));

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
    public static HtmlReport Of(Cascade cascade) => new(new HtmlPage("Cascade").Cascade(cascade));

    /// <summary>The mean service over many runs, and the chance of each loss.</summary>
    public static HtmlReport Of(StressSummary summary) => new(new HtmlPage("Service under damage").Stress(summary));

    /// <summary>The resilience curve and the crews' jobs.</summary>
    public static HtmlReport Of(Recovery recovery) => new(new HtmlPage("Recovery").Recovery(recovery));

    /// <summary>The switches to install, and each scenario's actions, dispatch and supply.</summary>
    public static HtmlReport Of(RestorationPlan plan) => Of(plan, null, [], null);

    /// <summary>Writes the page, whole or not at all.</summary>
    public void Save(string path) => page.Save(path);

    /// <summary>The page as an HTML document.</summary>
    public string ToHtml() => page.ToHtml();

    internal string ToFragment() => page.ToFragment();

    internal static HtmlReport Of(RestorationPlan plan, string? outcome, IReadOnlyList<HydraulicReplay> replays, FuelSweep? sweep) => new(RestorationSections.Page(plan, outcome, replays, sweep));

    internal static HtmlReport Of(FlowSolution solution, FlowSchedule? schedule)
    {
        ArgumentNullException.ThrowIfNull(solution);
        HtmlPage page = new HtmlPage("Infrastructure system and its operation").System(solution.Problem.System);
        if (schedule is not null)
            page.Heading("Daily operation").Figure(Chart.Of(schedule));
        return new HtmlReport(page.Hour(solution));
    }
}
