namespace InfraSynth.Coupled;

/// <summary>
/// Atkinson and Boore (2006), "Earthquake ground-motion prediction equations for eastern North America", at a stress of
/// 140 bar. It counts in km, cm/s² and cm/s.
/// </summary>
internal static class AtkinsonBoore2006
{
    private const double GravityCmS2 = 980.665, HardRockVs30 = 2000, ReferenceVs30 = 760;

    /// <summary>The model's whole spread is 0.30 in log10.</summary>
    private static readonly double Spread = 0.3 * Math.Log(10);

    private static readonly double[] PgaOnBc = [0.5233, 0.9686, -0.06196, -2.439, 0.1465, -2.335, 0.1912, -0.08695, -0.08285, -0.0006304];
    private static readonly double[] PgvOnBc = [-1.662, 1.05, -0.06035, -2.496, 0.184, -2.301, 0.25, 0.1268, -0.08704, -0.0004266];
    private static readonly double[] PgaOnRock = [0.9069, 0.983, -0.06595, -2.698, 0.1594, -2.795, 0.212, -0.3011, -0.06532, -0.0004484];
    private static readonly double[] PgvOnRock = [-1.442, 0.9909, -0.05848, -2.701, 0.2155, -2.436, 0.2659, 0.08479, -0.06927, -0.0003734];

    /// <summary>The acceleration in g or the velocity in m/s, at a distance from the rupture.</summary>
    /// <param name="measure">Which of the two.</param>
    /// <param name="magnitude">The moment magnitude.</param>
    /// <param name="distanceKm">The distance.</param>
    /// <param name="vs30">The soil's shear-wave speed.</param>
    /// <param name="betweenShare">The share of the variance that lies between events, which the model does not give.</param>
    public static Intensity Motion(HazardMeasure measure, double magnitude, double distanceKm, double vs30, double betweenShare)
    {
        bool isPga = measure == HazardMeasure.Acceleration;
        double median;
        if (vs30 >= HardRockVs30)
        {
            median = OnReference(isPga ? PgaOnRock : PgvOnRock, magnitude, distanceKm);
        }
        else
        {
            (double linear, double b1, double b2) = isPga ? (-0.361, -0.641, -0.144) : (-0.6, -0.495, -0.06);
            double shaking = Shaking(OnReference(PgaOnBc, magnitude, distanceKm) / GravityCmS2);
            double soil = linear * Math.Log(vs30 / ReferenceVs30) + NonlinearSlope(vs30, b1, b2) * shaking;
            median = OnReference(isPga ? PgaOnBc : PgvOnBc, magnitude, distanceKm) * Math.Exp(soil);
        }

        return new Intensity(median / (isPga ? GravityCmS2 : 100), Spread * Math.Sqrt(betweenShare), Spread * Math.Sqrt(1 - betweenShare));
    }

    private static double OnReference(double[] c, double m, double distanceKm)
    {
        double r = Math.Max(distanceKm, 1);
        double source = c[0] + c[1] * m + c[2] * m * m;
        double near = (c[3] + c[4] * m) * Math.Log10(Math.Min(r, 70));
        double far = (c[5] + c[6] * m) * Math.Log10(Math.Max(r / 140, 1));
        double veryNear = (c[7] + c[8] * m) * Math.Log10(Math.Max(10 / r, 1));
        return Math.Pow(10, source + near + far + veryNear + c[9] * r);
    }

    private static double NonlinearSlope(double vs30, double b1, double b2) => vs30 switch
    {
        <= 180 => b1,
        <= 300 => (b1 - b2) * Math.Log(vs30 / 300) / Math.Log(180.0 / 300) + b2,
        < ReferenceVs30 => b2 * Math.Log(vs30 / ReferenceVs30) / Math.Log(300 / ReferenceVs30),
        _ => 0,
    };

    /// <summary>ln(max(a, 0.06) / 0.1) for an acceleration a in g, with its corner smoothed by a cubic from 0.03 to 0.09.</summary>
    private static double Shaking(double pga)
    {
        if (pga > 0.09)
            return Math.Log(pga / 0.1);
        (double width, double rise) = (Math.Log(3), Math.Log(1.5));
        double along = Math.Max(0, Math.Log(pga / 0.03) / width);
        return Math.Log(0.6) + (3 * rise - width) * along * along - (2 * rise - width) * along * along * along;
    }
}
