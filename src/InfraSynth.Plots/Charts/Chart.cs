using InfraSynth.Ensembles;
using InfraSynth.Flow;
using InfraSynth.Networks;
using InfraSynth.PowerFlow;
using InfraSynth.Resilience;
using InfraSynth.Restoration;
using ScottPlot;

namespace InfraSynth.Plots;

/// <summary>Charts of results.</summary>
public static partial class Chart
{
    private const int PanelWidth = 500, PanelHeight = 380;

    // The size of a chart that stands alone.
    private const int WideWidth = 800, WideHeight = 460;

    /// <summary>The daily curves of plant load, water flow, gas flow and gas pressure, for each season.</summary>
    public static Figure Of(FlowSchedule schedule)
    {
        ArgumentNullException.ThrowIfNull(schedule);
        return new Figure("A typical day of each season. Supply includes what the other networks take.", 2, PanelWidth, PanelHeight, [.. DailyCurves.Panels(schedule)]);
    }

    /// <summary>The main measures of an ensemble's members, beside the real networks' values.</summary>
    /// <exception cref="InvalidInputException">The ensemble is a shard with no member.</exception>
    public static Figure Of(EnsembleComparison comparison)
    {
        ArgumentNullException.ThrowIfNull(comparison);
        Require.That(comparison.Members.Count > 0, $"The comparison has no member, so there is nothing to chart. Use fewer shards.");
        return new Figure($"The ensemble's main measures. Up to {ComparisonPanels.MostDots} members are drawn, and the mean and standard deviation are of all.",
            3, 333, 260, [.. ComparisonPanels.Of(comparison)])
        {
            Legend = ComparisonPanels.Legend(comparison.Rows.Any(row => row.Real is not null && MeasureNames.IsHeadline(row))),
        };
    }

    /// <summary>The chance of each loss of service, overall and by sector.</summary>
    public static Figure Of(StressSummary summary) => new($"{ServiceWords.Of(summary.IsTopological).Exceedance}, over {Prose.Count(summary.Runs, "run")}. The band is the 95% confidence interval.",
        WideWidth, WideHeight, () => ResiliencePanels.Exceedance(summary));

    /// <summary>The chance of each loss of service before and after a change, such as hardening.</summary>
    public static Figure Of(StressSummary before, StressSummary after) => new(
        $"{ServiceWords.Of(before.IsTopological, after.IsTopological).Exceedance}. The bands are 95% confidence intervals.",
        2, PanelWidth, PanelHeight, [.. before.Sectors.Intersect(after.Sectors).Select(sector => (Sector?)sector).Prepend(null).Select(sector => (Func<Plot>)(() => ResiliencePanels.Exceedance(before, after, sector)))]);

    /// <summary>The utility curve of a hardening plan.</summary>
    public static Figure Of(Hardening.InstalmentPlan plan) => Of(("Plan", plan));

    /// <summary>The utility curves of some named hardening plans, over the steps of the longest.</summary>
    /// <exception cref="InvalidInputException">There is no plan.</exception>
    public static Figure Of(params IEnumerable<(string Name, Hardening.InstalmentPlan Plan)> plans) => HardeningPlots.UtilityChart(plans);

    /// <summary>The dispatch of a restoration plan's first scenario. <see cref="RestorationPlots"/> has the other figures.</summary>
    public static Figure Of(RestorationPlan plan) => RestorationPlots.Dispatch(plan.Scenarios[0]);

    /// <summary>Hours without supply, switches and actions against the fuel.</summary>
    public static Figure Of(FuelSweep sweep) => RestorationPlots.Sweep(sweep);

    /// <summary>The resilience curve.</summary>
    public static Figure Of(Recovery recovery)
    {
        string lost = $"{Prose.Count(recovery.LostHours, "hour")} of {ServiceWords.Of(recovery.IsTopological).Noun}";
        return new($"The recovery as the damage is repaired. The shaded area is {lost}.", WideWidth, WideHeight, () => ResiliencePanels.Curve(recovery));
    }

    /// <summary>The first 15 elements of a criticality ranking.</summary>
    public static Figure Of(IReadOnlyList<Criticality> ranking)
    {
        string harm = ServiceWords.Of(ranking) == ServiceWords.Connection ? "cut off the most people" : "lose the most service";
        return new($"The single failures that {harm}.", WideWidth, WideHeight, () => ResiliencePanels.Ranking(ranking));
    }

    /// <summary>The spread of a power flow's angles, and of its branches' loading or, if none has a rating, of their flows.</summary>
    public static Figure Of(DcFlowSolution solution)
    {
        ArgumentNullException.ThrowIfNull(solution);
        double[] loadings = [.. solution.FlowsW.Select((_, branch) => 100 * solution.Loading(branch)).OfType<double>()];
        double[] flows = [.. solution.FlowsW.Where((_, branch) => solution.Case.Branches[branch].InService).Select(flow => Math.Abs(flow) / 1e6)];
        Func<Plot> angles = () => Histogram.Of([.. solution.AnglesRad.OfType<double>().Select(double.RadiansToDegrees)], "Voltage angle (degrees)", "Buses", PlotStyle.Blue);
        Func<Plot> branches = loadings.Length > 0
            ? () => Histogram.Of(loadings, "Flow (% of rating)", "Rated branches", PlotStyle.Vermilion)
            : () => Histogram.Of(flows, "Flow (MW)", "Branches", PlotStyle.Vermilion);
        return new Figure("The spread of the angles and of the flows.", 2, PanelWidth, PanelHeight, [angles, branches]);
    }

    /// <summary>The spread of an AC flow's voltages, and of the apparent power in its branches.</summary>
    public static Figure Of(AcFlowSolution solution)
    {
        ArgumentNullException.ThrowIfNull(solution);
        int[] closed = [.. Enumerable.Range(0, solution.Case.Branches.Count).Where(branch => solution.Case.Branches[branch].InService)];
        double[] loadings = [.. closed.Select(branch => 100 * solution.Loading(branch)).OfType<double>()];
        Func<Plot> voltages = () => Histogram.Of([.. solution.VoltagesPu.OfType<double>()], "Voltage (per unit)", "Buses", PlotStyle.Blue);
        Func<Plot> branches = loadings.Length > 0
            ? () => Histogram.Of(loadings, "Flow (% of rating)", "Rated branches", PlotStyle.Vermilion)
            : () => Histogram.Of([.. closed.Select(branch => solution.ApparentVa(branch) / 1e6)], "Flow (MVA)", "Branches", PlotStyle.Vermilion);
        return new Figure("The spread of the voltages and of the flows.", 2, PanelWidth, PanelHeight, [voltages, branches]);
    }
}
