using InfraSynth.Measures;

namespace InfraSynth.Generation.Calibration;

/// <summary>
/// Steers the detour ratio of a network that is too large to measure after every move. Long rings make detours, so a
/// move is charged for the ring that it opens and credited for the one that it cuts across. The rate follows a sampled detour ratio.
/// </summary>
internal sealed class RingPressure(Draft draft, double detourRatio)
{
    private const double Gain = 4, LeastRate = -1, MostRate = 3;

    /// <summary>The charge for each unit of ring length, in temperatures. It is negative while paths are too direct.</summary>
    public double Rate { get; private set; }

    /// <summary>Samples the detour ratio, and moves the rate against its error.</summary>
    public void Adjust(long seed, CancellationToken cancellation)
    {
        int count = draft.NodeCount;
        var graph = new SimpleGraph(count, draft.Links().SelectMany(link => new[] { Arc(link.From, link.To), Arc(link.To, link.From) }));
        var paths = new PathSurvey(graph, draft.Layout.Positions, [.. Enumerable.Range(0, count)], [.. Enumerable.Repeat(true, count)],
            Math.Clamp(20_000 / count, 2, 32), seed, new Workload(1, cancellation));
        double sampled = paths.Ratio("detour_ratio", sums => sums.Detour, sums => sums.Apart).Value ?? detourRatio;
        Rate = Math.Clamp(Rate + Gain * (sampled / detourRatio - 1), LeastRate, MostRate);

        (int, int, double) Arc(int from, int to) => (from, to, draft.Layout.Positions[from].DistanceTo(draft.Layout.Positions[to]));
    }
}
