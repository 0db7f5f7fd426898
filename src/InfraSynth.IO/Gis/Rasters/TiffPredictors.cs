using System.Numerics;
using System.Runtime.InteropServices;

namespace InfraSynth.IO;

/// <summary>Undoes the differencing of a TIFF's row, for the codecs and sample sizes that LibTiff.NET leaves out.</summary>
internal static class TiffPredictors
{
    public static void SwapBytes(Span<byte> row, int sampleBytes)
    {
        for (int start = 0; sampleBytes > 1 && start < row.Length; start += sampleBytes)
            row.Slice(start, sampleBytes).Reverse();
    }

    /// <summary>Predictor 2: each sample is stored less the one before it in its band, as a whole number.</summary>
    public static void UndoDifferences(Span<byte> row, int sampleBytes, int bands)
    {
        if (sampleBytes == 8)
            Accumulate(MemoryMarshal.Cast<byte, ulong>(row), bands);
        else if (sampleBytes == 4)
            Accumulate(MemoryMarshal.Cast<byte, uint>(row), bands);
        else if (sampleBytes == 2)
            Accumulate(MemoryMarshal.Cast<byte, ushort>(row), bands);
        else
            Accumulate(row, bands);
    }

    /// <summary>Predictor 3: the row holds every sample's highest byte, then every next byte, and those bytes are differenced.</summary>
    public static void UndoFloatDifferences(Span<byte> row, int sampleBytes, int bands)
    {
        Accumulate(row, bands);
        byte[] planes = row.ToArray();
        int samples = row.Length / sampleBytes;
        for (int sample = 0; sample < samples; sample++)
        {
            for (int plane = 0; plane < sampleBytes; plane++)
                row[sample * sampleBytes + sampleBytes - 1 - plane] = planes[plane * samples + sample];
        }
    }

    private static void Accumulate<T>(Span<T> samples, int step)
        where T : IBinaryInteger<T>
    {
        for (int i = step; i < samples.Length; i++)
            samples[i] += samples[i - step];
    }
}
