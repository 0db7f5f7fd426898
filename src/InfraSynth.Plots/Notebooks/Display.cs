using System.Reflection;
using InfraSynth.Coupled;
using InfraSynth.Ensembles;
using InfraSynth.Flow;
using InfraSynth.GasFlow;
using InfraSynth.Hydraulics;
using InfraSynth.Networks;
using InfraSynth.Optimization;
using InfraSynth.PowerFlow;
using InfraSynth.Repair;
using InfraSynth.Resilience;
using InfraSynth.Restoration;

namespace InfraSynth.Plots;

/// <summary>
/// Systems and results as pieces of HTML that need no other file and leave the page around them as it is. In .NET
/// Interactive, every type here shows this way by itself.
/// </summary>
public static class Display
{
    /// <summary>A system's maps and sizes.</summary>
    public static string ToHtml(this InfrastructureSystem system) => HtmlReport.Of(system).ToFragment();

    /// <summary>A coupled model's networks, ties and assumptions.</summary>
    public static string ToHtml(this CoupledModel model) => HtmlReport.Of(model).ToFragment();

    /// <summary>Who lost service in a simulation, for how long and why.</summary>
    public static string ToHtml(this History history) => HtmlReport.Of(history).ToFragment();

    /// <summary>What many events of a hazard do to a coupled model.</summary>
    public static string ToHtml(this DisasterSummary summary) => HtmlReport.Of(summary).ToFragment();

    /// <summary>A hazard's intensity, and the assets that it puts most at risk.</summary>
    public static string ToHtml(this Exposure exposure) => HtmlReport.Of(exposure).ToFragment();

    /// <summary>The map of one event's damage, and its most costly repairs.</summary>
    public static string ToHtml(this Damage damage) => HtmlReport.Of(damage).ToFragment();

    /// <summary>The crews' jobs through time.</summary>
    public static string ToHtml(this CrewPlan plan) => HazardSections.Page(plan).ToFragment();

    /// <summary>The best order of work beside the simple rules, and its simulation.</summary>
    public static string ToHtml(this CrewSchedule schedule) => HtmlReport.Of(schedule).ToFragment();

    /// <summary>What each upgrade saves, and which to buy.</summary>
    public static string ToHtml(this UpgradeChoice choice) => HtmlReport.Of(choice).ToFragment();

    /// <summary>The repairs and costs of each step.</summary>
    public static string ToHtml(this RepairSequence plan) => HtmlReport.Of(plan).ToFragment();

    /// <summary>A gas flow's lowest pressures.</summary>
    public static string ToHtml(this GasSolution solution)
    {
        ArgumentNullException.ThrowIfNull(solution);
        IEnumerable<GasNode> lowest = solution.Model.Nodes.OrderBy(node => solution.PressurePa(node.Id)).Take(10);
        return new HtmlPage("").Paragraph($"{solution}.").Table(["Lowest pressures", "Pressure (MPa)", "Demand (m³/s)", "Served (m³/s)"],
            lowest.Select(node => new object?[] { node.Id, solution.PressurePa(node.Id) / 1e6, node.DemandM3S, solution.ServedM3S(node.Id) })).ToFragment();
    }

    /// <summary>A network's map and size.</summary>
    public static string ToHtml(this Network network) => new HtmlPage("").Paragraph($"{network}.").Figure(SystemMap.Of(network)).ToFragment();

    /// <summary>The map of damage and its cascade.</summary>
    public static string ToHtml(this DamagedSystem damage) => Cascade.Of(damage).ToHtml();

    /// <summary>An hour's totals and flow maps.</summary>
    public static string ToHtml(this FlowSolution solution) => new HtmlPage("").Hour(solution).ToFragment();

    /// <summary>The daily curves.</summary>
    public static string ToHtml(this FlowSchedule schedule) => new HtmlPage("").Figure(Chart.Of(schedule)).ToFragment();

    /// <summary>A DC power flow's totals and busiest branches.</summary>
    public static string ToHtml(this DcFlowSolution solution) => HtmlReport.Of(solution).ToFragment();

    /// <summary>An AC power flow's totals and busiest branches.</summary>
    public static string ToHtml(this AcFlowSolution solution) => HtmlReport.Of(solution).ToFragment();

    /// <summary>An ensemble's measures beside those of real networks.</summary>
    public static string ToHtml(this EnsembleComparison comparison) => HtmlReport.Of(comparison).ToFragment();

    /// <summary>A hydraulic simulation's warnings, time charts and lowest pressures.</summary>
    public static string ToHtml(this HydraulicResult result) => HtmlReport.Of(result).ToFragment();

    /// <summary>A synthetic water network's measures, notes, pipes and pressures.</summary>
    public static string ToHtml(this WaterSynthesis.SyntheticWaterNetwork network) => HtmlReport.Of(network).ToFragment();

    /// <summary>A hardening plan's cost and map.</summary>
    public static string ToHtml(this Hardening.HardeningPlan plan) => HtmlReport.Of(plan).ToFragment();

    /// <summary>A hardening plan's map, utility curve and instalments.</summary>
    public static string ToHtml(this Hardening.InstalmentPlan plan) => HtmlReport.Of(plan).ToFragment();

    /// <summary>The damage map, and each round of a cascade.</summary>
    public static string ToHtml(this Cascade cascade) => HtmlReport.Of(cascade).ToFragment();

    /// <summary>The mean service over many runs, and the chance of each loss.</summary>
    public static string ToHtml(this StressSummary summary) => HtmlReport.Of(summary).ToFragment();

    /// <summary>The resilience curve and the crews' jobs.</summary>
    public static string ToHtml(this Recovery recovery) => HtmlReport.Of(recovery).ToFragment();

    /// <summary>The switches, actions and figures of a restoration plan.</summary>
    public static string ToHtml(this RestorationPlan plan) => HtmlReport.Of(plan).ToFragment();

    /// <summary>Supply and switching against the fuel.</summary>
    public static string ToHtml(this FuelSweep sweep) => Chart.Of(sweep).ToHtml();

    /// <summary>What is known of a solve's answer, and then its solution or the causes of its failure.</summary>
    public static string ToHtml<T>(this SolveResult<T> result)
        where T : class
    {
        (string Name, object? Value)[] facts = [("Status", result.ToString()), ("Objective", result.Objective), ("Bound", result.Bound), ("Gap (%)", 100 * result.Gap), ("Seconds", result.Elapsed.TotalSeconds)];
        HtmlPage page = new HtmlPage("").Facts(facts.Where(fact => fact.Value is not null));
        if (result.Causes.Count > 0)
            page.Table(["Cause"], result.Causes.Select(cause => new object?[] { cause }));
        MethodInfo? show = result.HasSolution ? typeof(Display).GetMethod(nameof(ToHtml), [typeof(T)]) : null;
        return page.ToFragment() + show?.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [result.Solution], null);
    }
}
