using System.Numerics;

namespace InfraSynth.Numerics;

/// <summary>
/// Seeded random numbers whose sequence is the same on every .NET version: xoshiro256** (Blackman and Vigna,
/// "Scrambled linear pseudorandom number generators"), seeded by SplitMix64. One stream serves one thread.
/// </summary>
internal sealed class RandomStream
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;
    private readonly ulong key;
    private ulong s0, s1, s2, s3;

    public RandomStream(long seed)
    {
        key = unchecked((ulong)seed);
        ulong state = key;
        s0 = Mix(state += GoldenGamma);
        s1 = Mix(state += GoldenGamma);
        s2 = Mix(state += GoldenGamma);
        s3 = Mix(state + GoldenGamma);
    }

    /// <summary>An independent stream. It depends on this stream's seed and the index, not on what has been drawn.</summary>
    public RandomStream Fork(long index) => new(unchecked((long)Mix(Mix(key + GoldenGamma) ^ (ulong)index * GoldenGamma + 1)));

    /// <summary>An independent stream for a named purpose.</summary>
    public RandomStream Fork(string name) => name.Aggregate(this, (stream, letter) => stream.Fork(-1L - letter));

    public ulong NextBits()
    {
        ulong result = BitOperations.RotateLeft(s1 * 5, 7) * 9;
        ulong shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return result;
    }

    /// <summary>A seed of 48 bits, which survives a spreadsheet's 15 digits.</summary>
    public long NextSeed() => (long)(NextBits() >> 16);

    /// <summary>Uniform on [0, 1).</summary>
    public double NextDouble() => (NextBits() >> 11) * (1.0 / (1UL << 53));

    /// <summary>Uniform on [low, high).</summary>
    public double NextDouble(double low, double high) => low + (high - low) * NextDouble();

    /// <summary>Uniform on 0 to count − 1.</summary>
    public int Next(int count) => (int)Math.BigMul(NextBits(), (ulong)count, out _);

    public void Shuffle<T>(Span<T> items)
    {
        for (int i = items.Length - 1; i > 0; i--)
        {
            int j = Next(i + 1);
            (items[i], items[j]) = (items[j], items[i]);
        }
    }

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
