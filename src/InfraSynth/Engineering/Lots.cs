using InfraSynth.Numerics;

namespace InfraSynth.Engineering;

/// <summary>Chooses by lot which equipment has a feature.</summary>
internal static class Lots
{
    /// <summary>A share of some items, rounded to a whole number. With the same stream, a larger share keeps those of a smaller.</summary>
    public static T[] Share<T>(this RandomStream random, IEnumerable<T> items, double share)
    {
        T[] all = [.. items];
        random.Shuffle(all.AsSpan());
        return all[..(int)Math.Round(share * all.Length, MidpointRounding.AwayFromZero)];
    }
}
