using InfraSynth.Networks;

namespace InfraSynth.Physics.Sizing;

/// <summary>Commercial pipe diameters, and what each carries.</summary>
/// <param name="capacityOf">The flow that a diameter in metres carries, which must grow with it.</param>
internal sealed class PipeCatalogue(Func<double, double> capacityOf)
{
    // Nominal sizes in mm. Past the last, sizes go up by a quarter, and stand for mains laid side by side.
    private static readonly int[] NominalMm =
        [50, 80, 100, 150, 200, 250, 300, 350, 400, 450, 500, 600, 700, 800, 900, 1000, 1200, 1400, 1600, 1800, 2000, 2400, 2800, 3200];

    private readonly List<(double DiameterM, double Capacity)> sizes = [.. NominalMm.Select(mm => (mm / 1000.0, capacityOf(mm / 1000.0)))];

    /// <summary>The smallest size that carries a flow.</summary>
    public (double DiameterM, double Capacity) SizeFor(double flow)
    {
        Require.That(double.IsFinite(flow), $"A pipe would have to carry {flow} m³/s. Check the population and the use per person.");
        for (int size = 0; ; size++)
        {
            if (size == sizes.Count)
            {
                double larger = Math.Ceiling(sizes[^1].DiameterM * 12.5) / 10;
                sizes.Add((larger, capacityOf(larger)));
            }

            if (sizes[size].Capacity >= flow)
                return sizes[size];
        }
    }

    /// <summary>A pipe's size for a flow. A given diameter or capacity is kept, and the other follows from it.</summary>
    public (double DiameterM, double Capacity) SizeOf(Link pipe, double flow) => pipe switch
    {
        { DiameterM: { } diameter } => (diameter, pipe.Capacity ?? Math.Max(capacityOf(diameter), flow)),
        { Capacity: { } capacity } => (SizeFor(capacity).DiameterM, capacity),
        _ => SizeFor(flow),
    };
}
