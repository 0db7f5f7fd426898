using System.Globalization;

namespace InfraSynth.Physics.Sizing;

/// <summary>Rounds ratings up to the values that equipment is sold in.</summary>
internal static class StandardSizes
{
    // The R20 preferred numbers of ISO 3, in steps of about 12%.
    private static readonly int[] Preferred = [100, 112, 125, 140, 160, 180, 200, 224, 250, 280, 315, 355, 400, 450, 500, 560, 630, 710, 800, 900, 1000];

    /// <summary>The least preferred number that is at least a positive value.</summary>
    public static double Rating(double value)
    {
        int decade = (int)Math.Floor(Math.Log10(value)) - 2;
        double digits = value / Math.Pow(10, decade);
        int preferred = Preferred.FirstOrDefault(number => number >= digits, Preferred[^1]);

        // Parsing gives the double that prints as the round number, which multiplying by 10^decade may not.
        return double.Parse(string.Create(CultureInfo.InvariantCulture, $"{preferred}e{decade}"), CultureInfo.InvariantCulture);
    }
}
