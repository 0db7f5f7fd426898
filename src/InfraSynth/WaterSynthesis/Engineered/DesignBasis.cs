using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Spatial;

namespace InfraSynth.WaterSynthesis;

/// <summary>What a design starts from, besides its pipes, and the allowances that follow.</summary>
/// <param name="Options">The criteria.</param>
/// <param name="Parameters">The roughness of pipes that have none recorded, and the pumps' efficiency.</param>
internal sealed record DesignBasis(WaterDesignOptions Options, PhysicalParameters Parameters)
{
    public const double FirePressureM = 14;

    /// <summary>The hours of a mean day, as factors with a mean of 1.</summary>
    public double[] Day { get; init; } = TypicalDay(Options.PeakHourFactor);

    /// <summary>The height of the ground, where it is known, or null if tanks are to stand beside the mains.</summary>
    public Func<PlanePoint, double?>? GroundM { get; init; }

    /// <summary>The tanks of a utility's records, each with the node that it joins.</summary>
    public IReadOnlyList<(Tank Tank, int Junction, bool HasElevation)> RecordedTanks { get; init; } = [];

    /// <summary>The depth between a new tank's lowest and highest levels, in m.</summary>
    public double TankDepthM => Math.Min(8, 0.1 * PressureSpanM);

    /// <summary>The least head that is kept for friction between a tank's floor and the highest user, in m.</summary>
    public double DropM => Math.Min(6, 0.075 * PressureSpanM);

    /// <summary>The least head that is kept for friction between the lowest user and a tank that is filling, in m.</summary>
    public double RiseM => Math.Min(4, 0.05 * PressureSpanM);

    private double PressureSpanM => Options.HighestPressureM - Options.LowestPressureM;

    /// <summary>ρ g q h / η.</summary>
    public double PumpPowerW(double flowM3S, double liftM) => Parameters.WaterDensityKgM3 * Parameters.GravityMS2 * flowM3S * liftM / Parameters.PumpEfficiency;

    /// <summary>A morning and an evening peak over a quiet night, raised to the power that gives the peak factor.</summary>
    private static double[] TypicalDay(double peakFactor)
    {
        IReadOnlyList<double> shape = LoadShape.Day(0.25, 1, (7.5, 1.8, 1), (13, 3.5, 0.6), (19.5, 2.2, 0.85));
        double low = 0, high = 20;
        for (int step = 0; step < 40; step++)
        {
            double middle = (low + high) / 2;
            (low, high) = Raised(middle).Max() < peakFactor ? (middle, high) : (low, middle);
        }

        return Array.ConvertAll(Raised(low), factor => Math.Round(factor, 4));

        double[] Raised(double power)
        {
            double[] hours = [.. shape.Select(hour => Math.Pow(hour, power))];
            double mean = hours.Average();
            return Array.ConvertAll(hours, hour => hour / mean);
        }
    }
}
