using InfraSynth.WaterSynthesis;

namespace InfraSynth.Plots;

/// <summary>The page of a water network that was built from roads or records.</summary>
internal static class SynthesisSections
{
    private const int MostFaults = 20;

    public static HtmlPage Page(SyntheticWaterNetwork network, SourceOutage? outage)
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
        page.Heading("Pipes").Figure(SystemMap.Of(network)).Figure(Chart.Diameters(("This network", network.Model))).Heading("Pressures").Figure(SystemMap.Of(network.State));
        if (network.OutOfRange.Count > 0)
            page.Table(["Out of range", "At the mean (m)", "At the peak (m)"], network.OutOfRange.Take(MostFaults).Select(fault => new object?[] { fault.Node, fault.MeanPressureM, fault.PeakPressureM }));
        if (outage?.MeanPressureDropM is { } drop)
        {
            page.Heading("Source outage").Facts(("Mean pressure lost (m)", drop), ("Demand served (%)", 100 * outage.Outage.ServedFraction))
                .Figure(SystemMap.PressureDrop(outage.Outage.Snapshots[^1], outage.Baseline.Snapshots[^1]));
        }

        return page;
    }
}
