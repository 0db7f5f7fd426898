using InfraSynth.WaterSynthesis;

namespace InfraSynth.Plots;

/// <summary>The page of a water network that was built from roads or records.</summary>
internal static class SynthesisSections
{
    private const int MostRows = 20;

    public static HtmlPage Page(SyntheticWaterNetwork network, SourceOutage? outage)
    {
        ArgumentNullException.ThrowIfNull(network);
        WaterTopology topology = WaterEvaluation.Topology(network.Model);
        HtmlPage page = new HtmlPage("Synthetic water network").Lead(Story(network)).Map(SystemMap.Of(network)).Assumptions(network.Notes).Facts(new (string Name, object? Value)[]
        {
            ("Model", network.Model), ("Length (km)", network.LengthM / 1000), ("Mean diameter (mm)", 1000 * network.MeanDiameterM), ("Mean demand (L/s)", 1000 * network.State.RequiredM3S),
            ("Peak multiplier", network.PeakMultiplier), ("Diameter error, if the records are complete (mm)", 1000 * network.DiameterErrorM),
            ("Edge density", topology.EdgeDensity), ("Mean degree", topology.MeanDegree), ("Meshedness", topology.Meshedness), ("Spectral gap", topology.SpectralGap),
        }.Where(fact => fact.Value is not null));
        page.Heading("Pipes").Figure(Chart.Diameters(("", network.Model)));
        page.Heading("Pressures").Figure(new WaterMaps(network.State.Model, network).Pressures(network.State));
        if (network.Engineered is { } engineered)
            AddEngineering(page, engineered);
        else if (network.OutOfRange.Count > 0)
            page.Table(["Out of range", "At the mean (m)", "At the peak (m)"], network.OutOfRange.Take(MostRows).Select(fault => new object?[] { fault.Node, fault.MeanPressureM, fault.PeakPressureM }));
        if (outage?.MeanPressureDropM is { } drop)
        {
            page.Heading("Source outage").Facts(("Mean pressure lost (m)", drop), ("Demand served (%)", 100 * outage.Outage.ServedFraction))
                .Figure(new WaterMaps(outage.Outage.Model, network).Drops(outage.Outage.Snapshots[^1], outage.Baseline.Snapshots[^1]));
        }

        return page;
    }

    private static IEnumerable<string> Story(SyntheticWaterNetwork network)
    {
        int missed = network.Engineered is null ? network.OutOfRange.Count : network.Shortfalls.DistinctBy(shortfall => shortfall.Node).Count();
        yield return $"The network has {HtmlPage.Format(network.LengthM / 1000, 3)} km of pipe, with a mean diameter of {HtmlPage.Format(1000 * network.MeanDiameterM, 3)} mm.";
        yield return $"It serves {Looks.Percent(network.State.ServedFraction)} of a mean demand of {HtmlPage.Format(1000 * network.State.RequiredM3S, 3)} L/s.";
        yield return missed == 0 ? "Every node meets the design's aims." : $"The design's aims are missed at {Prose.Count(missed, "node")}.";
    }

    private static void AddEngineering(HtmlPage page, EngineeredWater water)
    {
        page.Heading("Storage and pumping").Facts(
            ("Storage (m³)", water.StorageM3), ("Storage (hours of mean demand)", water.StorageHours),
            ("Plants and pump stations", water.Stations.Count), ("Mean power (kW)", water.MeanPowerW / 1000));
        page.Table(["Largest stations", "Pumps", "Power on duty (kW)", "Mean power (kW)"], water.Stations.OrderByDescending(station => station.PowerW).Take(MostRows)
            .Select(station => new object?[] { station.Id, station.Pumps.Count, station.PowerW / 1000, station.MeanPowerW / 1000 }));
        page.Heading("Shortfalls");
        if (water.Shortfalls.Count == 0)
            page.Paragraph("No node misses a criterion of the design.");
        else
            page.Table(["Node", "Value", "Reason"], water.Shortfalls.Take(MostRows).Select(missed => new object?[] { missed.Node, missed.Value, missed.Reason }));
    }
}
