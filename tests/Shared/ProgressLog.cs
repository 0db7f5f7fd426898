namespace InfraSynth.Tests;

/// <summary>Keeps progress reports as they are made, and may act on each. <see cref="Progress{T}"/> would deliver them later.</summary>
internal sealed class ProgressLog(Action<ProgressReport> onReport = null) : IProgress<ProgressReport>
{
    public List<ProgressReport> Reports { get; } = [];

    public void Report(ProgressReport value)
    {
        lock (Reports)
            Reports.Add(value);
        onReport?.Invoke(value);
    }

    /// <summary>Asserts that there were several reports, whose shares rose to 1 and never fell.</summary>
    public void AssertRoseToTheEnd()
    {
        double[] shares = [.. Reports.Select(report => report.Fraction)];
        Assert.Equal(shares.Order(), shares);
        Assert.InRange(shares[0], 0, 0.99);
        Assert.Equal(1, shares[^1]);
    }
}
