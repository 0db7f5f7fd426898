using InfraSynth.Networks.WaterModels;
using InfraSynth.Spatial;
using InfraSynth.WaterSynthesis;
using NetTopologySuite.Geometries;
using ScottPlot;
using Color = ScottPlot.Color;

namespace InfraSynth.Plots;

/// <summary>Pictures of water networks that were built from roads or records. For pressures, see <see cref="HydraulicPlots"/>.</summary>
public static class SynthesisPlots
{
    private const int Width = 1000, MostFaults = 20;

    private static readonly (double TopM, string Label, Color Colour, float Width)[] Classes =
    [
        (0.09, "Under 90 mm", Color.FromHex("#9DB8C8"), 1.6f), (0.175, "90–175 mm", Color.FromHex("#56B4E9"), 2.6f), (0.325, "175–325 mm", PlotStyle.Blue, 4),
        (double.PositiveInfinity, "Over 325 mm", Color.FromHex("#0A2A55"), 6),
    ];

    /// <summary>The pipes by diameter, with the plants, tanks, pumps and valves.</summary>
    public static Figure DiameterMap(SyntheticWaterNetwork network)
    {
        ArgumentNullException.ThrowIfNull(network);
        WaterModel model = network.Model;
        var extent = new Envelope(model.Nodes.Select(node => node.Position!.Value).Concat(model.Links.SelectMany(link => link.Vertices)).Select(point => new Coordinate(point.X, point.Y)));
        return new Figure("The pipes by diameter. Closed pipes part the pressure zones.", Width, new PressureDrawing(network.State).HeightFor(Width), () =>
        {
            var map = new MapPlot("", new Envelope(0, extent.Width, 0, extent.Height), null, model.Nodes.Count);
            foreach (IGrouping<int, Pipe> pipes in model.Links.OfType<Pipe>().GroupBy(pipe => pipe.Status == LinkStatus.Closed ? -1 : Array.FindIndex(Classes, size => pipe.DiameterM < size.TopM)).OrderBy(pipes => pipes.Key))
            {
                (_, string label, Color colour, float width) = pipes.Key < 0 ? (0, "Closed", PlotStyle.Orange, 1.6f) : Classes[pipes.Key];
                map.Lines([.. pipes.SelectMany(pipe => pipe.Vertices.Select(Shifted).Prepend(PlaceOf(pipe.From)).Zip(pipe.Vertices.Select(Shifted).Append(PlaceOf(pipe.To))))], colour, width);
                map.KeyLine(label, colour, width);
            }

            float radius = Math.Max(2.5f, 6 * map.LineScale);
            map.Symbols([.. model.Links.OfType<Valve>().Select(valve => PlaceOf(valve.To))], "Reducing valve", PlotStyle.Green, MarkerShape.OpenCircle, radius);
            map.Symbols([.. model.Links.OfType<Pump>().Select(pump => PlaceOf(pump.From))], "Pump", PlotStyle.Vermilion, MarkerShape.FilledCircle, 0.8f * radius);
            map.Symbols([.. model.Nodes.OfType<Tank>().Select(tank => PlaceOf(tank.Id))], "Tank", PlotStyle.Ink, MarkerShape.OpenSquare, 6);
            map.Symbols([.. model.Nodes.OfType<Reservoir>().Select(plant => PlaceOf(plant.Id))], "Plant", PlotStyle.Ink, MarkerShape.FilledSquare, 6);
            return map.Plot;
        });

        PlanePoint Shifted(PlanePoint point) => new(point.X - extent.MinX, point.Y - extent.MinY);

        PlanePoint PlaceOf(string node) => Shifted(model.Node(node).Position!.Value);
    }

    /// <summary>The share of length at each diameter, for one to five named models side by side.</summary>
    /// <exception cref="InvalidInputException">There are no models or over five, or one has no pipe.</exception>
    public static Figure DiameterChart(params IEnumerable<(string Name, WaterModel Model)> models)
    {
        Color[] colours = [PlotStyle.Blue, PlotStyle.Orange, PlotStyle.Green, PlotStyle.Vermilion, PlotStyle.Purple];
        (string Name, IReadOnlyList<(double DiameterM, double Share)> Bins)[] series = [.. models.Select(item => (item.Name, WaterEvaluation.DiameterShares(item.Model)))];
        Require.Between(series.Length, 1, colours.Length, "The number of models in a chart");
        return new Figure("Pipe length by nearest diameter. The last class takes all wider pipes.", Width, 400, () =>
        {
            Plot plot = PlotStyle.NewPlot("Diameter (mm)", "Share of length (%)");
            double size = 0.8 / series.Length;
            foreach ((int i, (string name, IReadOnlyList<(double DiameterM, double Share)> bins)) in series.Index())
            {
                plot.Add.Bars(bins.Select((bin, place) => new Bar { Position = place - 0.4 + (i + 0.5) * size, Value = 100 * bin.Share, Size = size, FillColor = colours[i], LineWidth = 0 }).ToArray());
                plot.Legend.ManualItems.Add(new LegendItem { LabelText = name, FillColor = colours[i] });
            }

            plot.Axes.Bottom.SetTicks([.. series[0].Bins.Select((_, place) => (double)place)], [.. series[0].Bins.Select(bin => HtmlPage.Format(1000 * bin.DiameterM))]);
            plot.Axes.Margins(left: 0.02, right: 0.02, bottom: 0, top: 0.08);
            PlotStyle.LegendBelow(plot);
            return plot;
        });
    }

    internal static HtmlPage Page(SyntheticWaterNetwork network, SourceOutage? outage)
    {
        ArgumentNullException.ThrowIfNull(network);
        WaterTopology topology = WaterEvaluation.Topology(network.Model);
        HtmlPage page = new HtmlPage("Synthetic water network").Facts(new (string Name, object? Value)[]
        {
            ("Model", network.Model), ("Length (km)", network.LengthM / 1000), ("Mean diameter (mm)", 1000 * network.MeanDiameterM), ("Mean demand (L/s)", 1000 * network.State.RequiredM3S),
            ("Peak multiplier", network.PeakMultiplier), ("Diameter error, if the records are complete (mm)", 1000 * network.DiameterErrorM),
            ("Edge density", topology.EdgeDensity), ("Mean degree", topology.MeanDegree), ("Meshedness", topology.Meshedness), ("Spectral gap", topology.SpectralGap),
        }.Where(fact => fact.Value is not null));
        if (network.Notes.Count > 0)
            page.Heading("Notes");
        foreach (string note in network.Notes)
            page.Paragraph(note);
        page.Heading("Pipes").Figure(DiameterMap(network)).Figure(DiameterChart(("This network", network.Model))).Heading("Pressures").Figure(HydraulicPlots.PressureMap(network.State));
        if (network.OutOfRange.Count > 0)
            page.Table(["Out of range", "At the mean (m)", "At the peak (m)"], network.OutOfRange.Take(MostFaults).Select(fault => new object?[] { fault.Node, fault.MeanPressureM, fault.PeakPressureM }));
        if (outage?.MeanPressureDropM is { } drop)
        {
            page.Heading("Source outage").Facts(("Mean pressure lost (m)", drop), ("Demand served (%)", 100 * outage.Outage.ServedFraction))
                .Figure(HydraulicPlots.PressureDropMap(outage.Outage.Snapshots[^1], outage.Baseline.Snapshots[^1]));
        }

        return page;
    }
}
