using System.Numerics;
using InfraSynth.Numerics;

namespace InfraSynth.Optimization;

/// <summary>Points of the unit cube such that, along every axis, each of as many equal slices holds one point.</summary>
/// <remarks>Each axis orders its slices by a random stride and offset, so that memory does not grow with the points.</remarks>
internal sealed class LatinHypercube
{
    private readonly (int Stride, int Offset)[] axes;
    private readonly RandomStream jitter;
    private readonly int count;

    public LatinHypercube(int dimensions, int count, RandomStream random)
    {
        (this.count, jitter) = (count, random.Fork("jitter"));
        int[] strides = [.. Enumerable.Range(1, count).Where(stride => BigInteger.GreatestCommonDivisor(stride, count).IsOne)];
        axes = [.. Enumerable.Range(0, count == 0 ? 0 : dimensions).Select(_ => (strides[random.Next(strides.Length)], random.Next(count)))];
    }

    public double[] Point(int index)
    {
        RandomStream within = jitter.Fork(index);
        return Array.ConvertAll(axes, axis => (((long)axis.Stride * index + axis.Offset) % count + within.NextDouble()) / count);
    }
}
