namespace InfraSynth.Restoration;

/// <summary>Averages a repeating series over time steps.</summary>
internal static class StepMeans
{
    /// <summary>The mean in each step of values that each hold for a period, read from an offset into the series.</summary>
    public static double[] Of(IReadOnlyList<TimeSpan> steps, IReadOnlyList<double> values, TimeSpan period, TimeSpan offset = default)
    {
        double[] means = new double[steps.Count];
        long now = offset.Ticks;
        foreach ((int step, TimeSpan length) in steps.Index())
        {
            for (long end = now + length.Ticks, next; now < end; now = next)
            {
                next = Math.Min(end, (now / period.Ticks + 1) * period.Ticks);
                means[step] += values[(int)(now / period.Ticks % values.Count)] * ((double)(next - now) / length.Ticks);
            }
        }

        return means;
    }
}
