using System.Globalization;

namespace InfraSynth.Engineering;

/// <summary>Rounds designed values, so that files show no false precision.</summary>
internal static class Digits
{
    /// <summary>The value to three significant digits.</summary>
    public static double Three(double value) => double.Parse(value.ToString("E2", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
