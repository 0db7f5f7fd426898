using InfraSynth.Networks;
using InfraSynth.Optimization;
using InfraSynth.Restoration;
using ScottPlot;

namespace InfraSynth.Plots;

/// <summary>The three figures of a restoration study.</summary>
public static class RestorationPlots
{
    private const int PanelWidth = 500, PanelHeight = 400;

    /// <summary>Where power and water come from in each step, beside what is wanted, and what is stored.</summary>
    public static Figure Dispatch(ScenarioPlan plan)
    {
        ArgumentNullException.ThrowIfNull(plan);
        string offGrid = plan.Case.Batteries.Length == 0 ? "" : " A battery that charges from its own solar plant while off the grid has no bar.";
        return new Figure($"The dispatch{plan.Schedule.View.Where}. Bars below 0 fill the stores.{offGrid}",
            2, PanelWidth, PanelHeight, [.. new DispatchPanels(plan).All()]);
    }

    /// <summary>Which demand nodes are supplied in each step.</summary>
    public static Figure SupplyStatus(ScenarioPlan plan)
    {
        ArgumentNullException.ThrowIfNull(plan);
        return new Figure($"The supply of each demand node{plan.Schedule.View.Where}. Coloured is supplied.", 2, PanelWidth, PanelHeight,
            [.. new[] { Sector.Power, Sector.Water }.Where(sector => plan.Case.DemandNodes(sector).Length > 0).Select(sector => (Func<Plot>)(() => Status(plan, sector)))]);
    }

    /// <summary>Hours without supply, switches and actions against the fuel.</summary>
    /// <param name="sweep">The sweep.</param>
    /// <param name="other">Another to draw dashed, such as one with no weight on fairness.</param>
    public static Figure Sweep(FuelSweep sweep, FuelSweep? other = null)
    {
        ArgumentNullException.ThrowIfNull(sweep);
        string dashed = other is null ? "" : $" Dashed is the second sweep, with a fairness weight of {HtmlPage.Format(other.Case.Settings.FairnessWeight)}.";
        bool ranOutOfTime = sweep.Points.Concat(other?.Points ?? []).Any(point => point.Result.Termination == Termination.TimeLimit);
        string doubt = ranOutOfTime ? " The time limit ended some searches, so better plans may exist." : "";
        var panels = new SweepPanels(sweep, other);
        return new Figure($"The best plans found for each share of the fuel. A share with no plan is left out.{dashed}{doubt}",
            2, PanelWidth, PanelHeight, [panels.Supply, panels.Switching]);
    }

    private static Plot Status(ScenarioPlan plan, Sector sector)
    {
        const int MostLabels = 20;
        IDemandNode[] nodes = plan.Case.DemandNodes(sector);
        Plot plot = PlotStyle.NewPlot(DispatchPanels.TimeAxis, sector == Sector.Power ? "Bus" : "Junction",
            $"{(sector == Sector.Power ? "Power" : "Water")}: {HtmlPage.Format(100 * plan.ServedFraction(sector), 3)}% of node-hours");
        double half = nodes.Length > 2 * MostLabels ? 0.5 : 0.4;
        foreach ((int row, IDemandNode node) in nodes.Index())
        {
            foreach (int first in plan.Steps.Where(step => plan.IsSupplied(node.Key, step) && (step == 0 || !plan.IsSupplied(node.Key, step - 1))))
            {
                int end = plan.Steps.Skip(first).FirstOrDefault(step => !plan.IsSupplied(node.Key, step), plan.Case.Steps.Count);
                DispatchPanels.Block(plot, plan.Case.Starts[first].TotalHours, plan.Case.Starts[end].TotalHours, -row - half, -row + half, sector.Colour());
            }
        }

        int[] labelled = [.. Enumerable.Range(0, nodes.Length).Where(row => row % ((nodes.Length + MostLabels - 1) / MostLabels) == 0)];
        plot.Axes.Left.TickGenerator = new ScottPlot.TickGenerators.NumericManual([.. labelled.Select(row => -(double)row)], [.. labelled.Select(row => nodes[row].Key.Id)]);
        plot.HideGrid();
        plot.Axes.SetLimits(0, plan.Case.HorizonHours, 0.4 - nodes.Length, 0.6);
        return plot;
    }
}
