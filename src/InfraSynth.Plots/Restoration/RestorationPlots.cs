using InfraSynth.Networks;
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
        return new Figure($"The dispatch{plan.Schedule.View.Where}. Bars below 0 fill the stores.", 2, PanelWidth, PanelHeight, [.. new DispatchPanels(plan).All()]);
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
        return new Figure($"The best plans found for each share of the fuel. A share with no plan is left out.{dashed}", 2, PanelWidth, PanelHeight,
        [
            () => Curves("Supply", "Mean hours without supply", ("Power", Sector.Power.Colour(), plan => Missed(plan, Sector.Power)), ("Water", Sector.Water.Colour(), plan => Missed(plan, Sector.Water))),
            () => Curves("Switching", "Number", ("New switches", PlotStyle.Green, plan => plan.NewSwitches.Count), ("Actions", PlotStyle.Orange, plan => plan.ExpectedActions)),
        ]);

        static double Missed(RestorationPlan plan, Sector sector) => plan.Case.HorizonHours * (1 - plan.ServedFraction(sector));

        Plot Curves(string title, string axis, params (string Label, Color Colour, Func<RestorationPlan, double> Value)[] curves)
        {
            Plot plot = PlotStyle.NewPlot("Fuel that may be burnt (% of the tank)", axis, title);
            double top = 1;
            foreach ((int place, FuelSweep each) in new[] { sweep, other }.OfType<FuelSweep>().Index())
            {
                foreach ((string label, Color colour, Func<RestorationPlan, double> value) in curves)
                {
                    Coordinates[] points = [.. each.Points.Where(point => point.Result.HasSolution).Select(point => new Coordinates(100 * point.FuelShare, value(point.Result.Solution)))];
                    var curve = plot.Add.Scatter(points, colour);
                    (curve.LegendText, curve.LineWidth, curve.MarkerSize, curve.LinePattern) = (place == 0 ? label : "", 2, 6, place == 0 ? LinePattern.Solid : LinePattern.DenselyDashed);
                    top = points.Select(point => point.Y).Append(top).Max();
                }
            }

            double most = Math.Max(1, 100 * Math.Max(sweep.Points[^1].FuelShare, other?.Points[^1].FuelShare ?? 0));
            plot.Axes.SetLimits(-0.03 * most, 1.03 * most, -0.04 * top, 1.06 * top);
            PlotStyle.LegendBelow(plot);
            return plot;
        }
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
