using InfraSynth.Networks;
using InfraSynth.Restoration;
using ScottPlot;

namespace InfraSynth.Plots;

/// <summary>The panels of a fuel sweep, perhaps with a second one dashed.</summary>
internal sealed class SweepPanels(FuelSweep sweep, FuelSweep? other)
{
    public Plot Supply() => Panel("Supply", "Mean hours without supply",
        new Curve("Power", Sector.Power.Colour(), plan => HoursWithout(plan, Sector.Power)),
        new Curve("Water", Sector.Water.Colour(), plan => HoursWithout(plan, Sector.Water)));

    public Plot Switching()
    {
        Plot plot = Panel("Switching", "Number",
            new Curve("New switches", PlotStyle.Green, plan => plan.NewSwitches.Count),
            new Curve("Actions", PlotStyle.Orange, plan => plan.ExpectedActions));
        plot.Axes.Left.TickGenerator = PlotStyle.Ticks(areWhole: true);
        return plot;
    }

    private static double HoursWithout(RestorationPlan plan, Sector sector) => plan.Case.HorizonHours * (1 - plan.ServedFraction(sector));

    private static Coordinates[] Points(FuelSweep each, Curve curve) =>
        [.. each.Points.Where(point => point.Result.HasSolution).Select(point => new Coordinates(100 * point.FuelShare, curve.Value(point.Result.Solution)))];

    private Plot Panel(string title, string axis, Curve under, Curve over)
    {
        Plot plot = PlotStyle.NewPlot("Fuel that may be burnt (% of the tank)", axis, title);
        double top = 1;
        Add(sweep, isSecond: false);
        if (other is not null)
            Add(other, isSecond: true);

        double right = Math.Max(1, 100 * Math.Max(sweep.Points[^1].FuelShare, other?.Points[^1].FuelShare ?? 0));
        plot.Axes.SetLimits(-0.03 * right, 1.03 * right, -0.04 * top, 1.06 * top);
        PlotStyle.LegendBelow(plot);
        return plot;

        // The curve underneath is wider, so that it shows where both have the same values.
        void Add(FuelSweep each, bool isSecond)
        {
            foreach ((Curve curve, float width) in ((Curve, float)[])[(under, isSecond ? 2.5f : 4), (over, 1.8f)])
            {
                Coordinates[] points = Points(each, curve);
                var line = plot.Add.Scatter(points, curve.Colour);
                line.LegendText = isSecond ? $"{curve.Label}, second sweep" : curve.Label;
                line.LinePattern = isSecond ? LinePattern.DenselyDashed : LinePattern.Solid;
                (line.LineWidth, line.MarkerSize) = (width, 2 * width + 2);
                top = points.Select(point => point.Y).Append(top).Max();
            }
        }
    }

    private sealed record Curve(string Label, Color Colour, Func<RestorationPlan, double> Value);
}
