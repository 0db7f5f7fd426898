namespace InfraSynth.Geography;

/// <summary>The made-up people and terrain of <see cref="Region.SampleCounty"/>.</summary>
internal static class SampleCountySurface
{
    private const double West = -90.2, South = 34.98, East = -89.6, North = 35.4;
    private const double People = 927_644;
    private const double WidthKm = 54.5, HeightKm = 46.7;
    private const double RuralDensity = 12;

    // Gaussian towns: km from the south-west corner, spread in km, and relative density at the centre.
    private static readonly (double X, double Y, double Spread, double Density)[] Towns =
    [
        (15, 17, 4.0, 1500), (24, 15, 5.5, 1250), (17, 7, 3.5, 900), (33, 10, 4.0, 850), (22, 26, 3.8, 800),
        (35, 23, 4.2, 750), (47, 8, 3.0, 700), (27, 40, 2.4, 420), (47, 35, 2.4, 380),
    ];

    public static Region Create() => Region.Box(West, South, East, North)
        .WithPopulation((longitude, latitude) => Density(Kilometres(longitude, latitude)), People)
        .WithTerrain((longitude, latitude) => Elevation(Kilometres(longitude, latitude)));

    private static (double X, double Y) Kilometres(double longitude, double latitude) =>
        ((longitude - West) / (East - West) * WidthKm, (latitude - South) / (North - South) * HeightKm);

    private static double Density((double X, double Y) at) => RuralDensity + Towns.Sum(town =>
        town.Density * Math.Exp(-Math.Pow(double.Hypot(at.X - town.X, at.Y - town.Y) / town.Spread, 2) / 2));

    // A plain that rises eastward from a river, with rolling hills: about 60 to 125 m.
    private static double Elevation((double X, double Y) at) =>
        68 + 44 * at.X / WidthKm + 9 * Math.Sin(at.X / 5.1 + 0.6) * Math.Cos(at.Y / 4.3) + 4 * Math.Sin((at.X + 2 * at.Y) / 6.7);
}
