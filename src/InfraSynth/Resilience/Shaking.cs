using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Numerics;
using InfraSynth.Spatial;
using MathNet.Numerics.Distributions;

namespace InfraSynth.Resilience;

/// <summary>One earthquake's median effect on each element of one system. Immutable.</summary>
internal sealed class Shaking
{
    // Motion is averaged along a pipe at points about this far apart.
    private const double SampleSpacingM = 500;
    private const int MostSamples = 200;
    private readonly Earthquake quake;
    private readonly PlanePoint epicentre;
    private readonly (double LogRatio, double Spread)[] facilities;
    private readonly double[] breaks;

    public Shaking(Earthquake quake, SystemGraph graph)
    {
        (this.quake, epicentre) = (quake, Shapes.ToPlane(quake.X, quake.Y, graph.System.Projection));
        facilities = [.. Enumerable.Range(0, graph.Nodes.Length).Select(node => Element.Of(graph, node)).Select(Strain)];
        breaks = [.. graph.Links.Select((at, link) => at.Sector == Sector.Power ? 0
            : Breaks(Element.Of(graph, graph.Nodes.Length + link), graph.Nodes[at.From].Node.Position, graph.Nodes[at.To].Node.Position))];
    }

    /// <summary>Breaks are a Poisson process along a pipe, so it stays whole with a chance of exp(−expected breaks).</summary>
    public double[] Chances(RandomStream severity)
    {
        double logFactor = quake.EventSpread * Normal.InvCDF(0, 1, Math.Max(double.Epsilon, severity.NextDouble())), factor = Math.Exp(logFactor);
        double[] chances = new double[facilities.Length + breaks.Length];
        for (int node = 0; node < facilities.Length; node++)
            chances[node] = Normal.CDF(0, facilities[node].Spread, facilities[node].LogRatio + logFactor);
        for (int link = 0; link < breaks.Length; link++)
            chances[facilities.Length + link] = 1 - Math.Exp(-factor * breaks[link]);
        return chances;
    }

    private (double, double) Strain(Element facility)
    {
        // A buried junction is no building. Its pipes take the damage.
        if (facility.Node!.IsJunction)
            return (double.NegativeInfinity, 1);
        (double medianG, double spread) = quake.Fragility(facility);
        Require.That(medianG > 0 && spread is > 0 and < double.PositiveInfinity, $"The fragility of {facility} has a median of {medianG} g and a spread of {spread}. Both must be above 0.");
        return (Math.Log(MotionAt(facility.Node.Position).AccelerationG / medianG), spread);
    }

    private double Breaks(Element pipe, PlanePoint from, PlanePoint to)
    {
        int samples = (int)Math.Clamp(Math.Ceiling(from.DistanceTo(to) / SampleSpacingM), 1, MostSamples);
        double velocityMS = Enumerable.Range(0, samples).Select(sample => (sample + 0.5) / samples)
            .Average(share => MotionAt(new PlanePoint(double.Lerp(from.X, to.X, share), double.Lerp(from.Y, to.Y, share))).VelocityMS);
        return quake.BreakShare * Require.NonNegative(quake.RepairRate(pipe), $"The repair rate of {pipe}") * velocityMS * pipe.Link!.LengthM / 1000;
    }

    private GroundMotion MotionAt(PlanePoint position)
    {
        GroundMotion motion = quake.Attenuation(quake.Magnitude, position.DistanceTo(epicentre));
        return new(Require.NonNegative(motion.AccelerationG, "The attenuation's acceleration"), Require.NonNegative(motion.VelocityMS, "The attenuation's velocity"));
    }
}
