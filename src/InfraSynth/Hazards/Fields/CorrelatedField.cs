using System.Numerics;
using InfraSynth.Numerics;
using InfraSynth.Spatial;

namespace InfraSynth.Coupled;

/// <summary>One draw of a standard normal field whose values d apart have the correlation exp(−3 d / range).</summary>
/// <remarks>
/// It is a sum of random waves whose wave numbers follow the spectrum of that correlation (Shinozuka and Jan, "Digital simulation
/// of random processes and its applications"). So it needs no matrix, and its value at a place does not depend on which others are asked for.
/// </remarks>
internal sealed class CorrelatedField
{
    private const int Waves = 256;

    // Each wave's turns per metre east and north, its phase in turns, and its height.
    private readonly double[] east = new double[Waves], north = new double[Waves], phase = new double[Waves], height = new double[Waves];

    public CorrelatedField(double rangeM, RandomStream random)
    {
        for (int wave = 0; wave < Waves; wave++)
        {
            // The spectrum of exp(−d / l) on a plane has P(|k| > x) = 1 / √(1 + l² x²). Each wave takes its own slice of that.
            double tail = (wave + 1 - random.NextDouble()) / Waves;
            double turnsPerM = 3 / rangeM * Math.Sqrt(1 / (tail * tail) - 1) / Math.Tau;
            (double sin, double cos) = double.SinCosPi(2 * random.NextDouble());
            (east[wave], north[wave], phase[wave]) = (turnsPerM * cos, turnsPerM * sin, random.NextDouble());

            // Rayleigh heights make the value at each place exactly normal.
            height[wave] = Math.Sqrt(-2 * Math.Log(1 - random.NextDouble()) / Waves);
        }
    }

    /// <summary>
    /// The range of Jayaram and Baker (2009), "Correlation model for spatially distributed ground-motion intensities", in m, for
    /// a period of vibration that is 0 for acceleration.
    /// </summary>
    public static double RangeM(double periodS, bool isSoilClustered) =>
        1000 * (periodS >= 1 ? 22 + 3.7 * periodS : isSoilClustered ? 40.7 - 15 * periodS : 8.5 + 17.2 * periodS);

    public double At(PlanePoint place)
    {
        Vector<double> sum = Vector<double>.Zero;
        for (int wave = 0; wave < Waves; wave += Vector<double>.Count)
        {
            Vector<double> turns = new Vector<double>(east, wave) * place.X + new Vector<double>(north, wave) * place.Y + new Vector<double>(phase, wave);
            sum += new Vector<double>(height, wave) * Vector.Cos((turns - Vector.Floor(turns)) * Math.Tau);
        }

        return Vector.Sum(sum);
    }
}
