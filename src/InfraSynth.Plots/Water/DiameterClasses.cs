using InfraSynth.WaterSynthesis;
using ScottPlot;

namespace InfraSynth.Plots;

/// <summary>The classes of pipe size that maps and histograms share. They are those of <see cref="WaterEvaluation.DiameterShares"/>.</summary>
internal static class DiameterClasses
{
    private static readonly Color[] Ramp = [Color.FromHex("#9CCBB0"), Color.FromHex("#3FA9D6"), PlotStyle.Blue, Color.FromHex("#2A2F86"), Color.FromHex("#1A0B33")];

    /// <summary>Where the classes meet, in whole mm: half way between the sizes that they stand for.</summary>
    private static readonly double[] EdgesMm = [.. WaterEvaluation.BinCentresM.Zip(WaterEvaluation.BinCentresM.Skip(1), (below, above) => Math.Round(500 * (below + above)))];

    private static readonly Mark[] ClassMarks = [.. Enumerable.Range(0, EdgesMm.Length + 1).Select(size =>
        new Mark(MarkScale.RangeOf(EdgesMm, size), ColourOf(size), Symbol.Line, 1.8f + 0.55f * size, size) { Group = "Diameter (mm)", IsToScale = true })];

    public static Mark MarkOf(double diameterM) => ClassMarks[WaterEvaluation.BinOf(diameterM)];

    public static Color ColourOf(int size) => MarkScale.Between(Ramp, Math.Pow((double)size / EdgesMm.Length, 0.7));

    /// <summary>A class's range on two lines, to stand under a bar.</summary>
    public static string TickOf(int size) => size == 0 ? $"Under\n{EdgesMm[0]}" : size == EdgesMm.Length ? $"{EdgesMm[^1]}\nup" : $"{EdgesMm[size - 1]}–\n{EdgesMm[size]}";
}
