namespace InfraSynth.Coupled;

/// <summary>
/// Boore, Stewart, Seyhan and Atkinson (2014), "NGA-West2 equations for predicting PGA, PGV, and 5% damped PSA for shallow
/// crustal earthquakes", in its global form with no basin term. It counts in km, g and cm/s.
/// </summary>
internal static class BooreEtAl2014
{
    private const double ReferenceMagnitude = 4.5, ReferenceVs30 = 760, F3 = 0.1, V1 = 225, V2 = 300;

    private static readonly Coefficients Pga = new(
        E: [0.4473, 0.4856, 0.2459, 0.4539], E4: 1.431, E5: 0.05053, E6: -0.1662, Hinge: 5.5,
        C1: -1.134, C2: 0.1917, C3: -0.008088, H: 4.5,
        C: -0.6, Vc: 1500, F4: -0.15, F5: -0.00701,
        R1: 110, R2: 270, PhiR: 0.1, PhiV: 0.07, Phi1: 0.695, Phi2: 0.495, Tau1: 0.398, Tau2: 0.348);

    private static readonly Coefficients Pgv = new(
        E: [5.037, 5.078, 4.849, 5.033], E4: 1.073, E5: -0.1536, E6: 0.2252, Hinge: 6.2,
        C1: -1.243, C2: 0.1489, C3: -0.00344, H: 5.3,
        C: -0.84, Vc: 1300, F4: -0.1, F5: -0.00844,
        R1: 105, R2: 272, PhiR: 0.082, PhiV: 0.08, Phi1: 0.644, Phi2: 0.552, Tau1: 0.401, Tau2: 0.346);

    /// <summary>The acceleration in g or the velocity in m/s, at a distance from the rupture's outline on the surface.</summary>
    public static Intensity Motion(HazardMeasure measure, double magnitude, FaultMechanism mechanism, double distanceKm, double vs30)
    {
        Coefficients c = measure == HazardMeasure.Acceleration ? Pga : Pgv;
        double rockPga = Math.Exp(Source(Pga, magnitude, mechanism) + Path(Pga, magnitude, distanceKm));
        double median = Math.Exp(Source(c, magnitude, mechanism) + Path(c, magnitude, distanceKm) + Site(c, vs30, rockPga));

        double large = Math.Clamp(magnitude - 4.5, 0, 1);
        double far = Math.Clamp(Math.Log(distanceKm / c.R1) / Math.Log(c.R2 / c.R1), 0, 1);
        double soft = Math.Clamp(Math.Log(V2 / vs30) / Math.Log(V2 / V1), 0, 1);
        double tau = double.Lerp(c.Tau1, c.Tau2, large);
        double phi = double.Lerp(c.Phi1, c.Phi2, large) + c.PhiR * far - c.PhiV * soft;
        return new Intensity(measure == HazardMeasure.Acceleration ? median : median / 100, tau, phi);
    }

    private static double Source(Coefficients c, double magnitude, FaultMechanism mechanism)
    {
        double excess = magnitude - c.Hinge;
        return c.E[(int)mechanism] + (excess <= 0 ? c.E4 * excess + c.E5 * excess * excess : c.E6 * excess);
    }

    private static double Path(Coefficients c, double magnitude, double distanceKm)
    {
        double r = double.Hypot(distanceKm, c.H);
        return (c.C1 + c.C2 * (magnitude - ReferenceMagnitude)) * Math.Log(r) + c.C3 * (r - 1);
    }

    private static double Site(Coefficients c, double vs30, double rockPga)
    {
        double linear = c.C * Math.Log(Math.Min(vs30, c.Vc) / ReferenceVs30);
        double f2 = c.F4 * (Math.Exp(c.F5 * (Math.Min(vs30, ReferenceVs30) - 360)) - Math.Exp(c.F5 * (ReferenceVs30 - 360)));
        return linear + f2 * Math.Log((rockPga + F3) / F3);
    }

    /// <summary>The paper's coefficients. E is in the order of <see cref="FaultMechanism"/>.</summary>
    private sealed record Coefficients(
        double[] E, double E4, double E5, double E6, double Hinge,
        double C1, double C2, double C3, double H,
        double C, double Vc, double F4, double F5,
        double R1, double R2, double PhiR, double PhiV, double Phi1, double Phi2, double Tau1, double Tau2);
}
