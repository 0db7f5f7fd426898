using InfraSynth.Hydraulics;
using InfraSynth.Networks.WaterModels;
using InfraSynth.WaterSynthesis;
using ScottPlot;

namespace InfraSynth.Plots;

// Charts of water models.
public static partial class Chart
{
    /// <summary>Demand, users' pressures, tank levels and pump flows through the run, perhaps beside a baseline's supply and lowest pressure.</summary>
    /// <exception cref="InvalidInputException">The result has fewer than two times.</exception>
    public static Figure Of(HydraulicResult result, HydraulicResult? baseline = null) =>
        new("The run at its report times. Users are the junctions that ask for water. One that is cut off counts as having no pressure.", 2, PanelWidth, PanelHeight, [.. new TimeCurves(result).Panels(baseline)]);

    /// <summary>The pressure at some nodes through the run. A curve has a gap while its node is cut off.</summary>
    /// <exception cref="InvalidInputException">The result has fewer than two times, or a node is unknown.</exception>
    public static Figure Pressures(HydraulicResult result, params IEnumerable<string> nodes)
    {
        var curves = new TimeCurves(result);
        string[] ids = [.. nodes.Select(id => result.Model.Node(id).Id)];
        Require.That(ids.Length > 0, $"The chart has no nodes. Name at least one.");
        return new Figure("Pressures at the report times. A curve has a gap while its node is cut off.", 2 * PanelWidth, PanelHeight, () => curves.Pressures(ids));
    }

    /// <summary>The share of length at each diameter, for one to five named models side by side.</summary>
    /// <exception cref="InvalidInputException">There are no models or over five, or one has no pipe.</exception>
    public static Figure Diameters(params IEnumerable<(string Name, WaterModel Model)> models)
    {
        Color[] colours = [PlotStyle.Blue, PlotStyle.Orange, PlotStyle.Green, PlotStyle.Vermilion, PlotStyle.Purple];
        (string Name, IReadOnlyList<(double DiameterM, double Share)> Bins)[] series = [.. models.Select(item => (item.Name, WaterEvaluation.DiameterShares(item.Model)))];
        Require.Between(series.Length, 1, colours.Length, "The number of models in a chart");
        return new Figure("Pipe length by diameter, in the classes of the map.", 2 * PanelWidth, 400, () =>
        {
            Plot plot = PlotStyle.NewPlot("Diameter (mm)", "Share of length (%)");
            double size = 0.8 / series.Length;
            foreach ((int i, (string name, IReadOnlyList<(double DiameterM, double Share)> bins)) in series.Index())
            {
                plot.Add.Bars(bins.Select((bin, place) => new Bar
                {
                    Position = place - 0.4 + (i + 0.5) * size,
                    Value = 100 * bin.Share,
                    Size = size,
                    FillColor = series.Length == 1 ? DiameterClasses.ColourOf(place) : colours[i],
                    LineWidth = 0,
                }).ToArray());
                plot.Legend.ManualItems.Add(new LegendItem { LabelText = name, FillColor = series.Length == 1 ? Colors.Transparent : colours[i] });
            }

            plot.Axes.Bottom.SetTicks([.. series[0].Bins.Select((_, place) => (double)place)], [.. series[0].Bins.Select((_, size) => DiameterClasses.TickOf(size))]);
            plot.Axes.Margins(left: 0.02, right: 0.02, bottom: 0, top: 0.08);
            PlotStyle.LegendBelow(plot);
            return plot;
        });
    }
}
