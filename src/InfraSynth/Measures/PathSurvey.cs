using InfraSynth.Numerics;
using InfraSynth.Spatial;

namespace InfraSynth.Measures;

/// <summary>Sums over the targets that one source reaches, and the farthest of all the nodes that it reaches.</summary>
internal record struct PathSums(double Reached, double Hops, double InverseHops, double InverseLength, double Apart, double Detour, double MostHops, double Longest);

/// <summary>The shortest paths from all of some nodes, or from a random sample of them.</summary>
internal sealed class PathSurvey
{
    private readonly PathSums[] sums;
    private readonly int population;

    /// <summary>Searches from at most <paramref name="most"/> of the candidates. Positions are in the unit of the arcs' lengths.</summary>
    public PathSurvey(SimpleGraph graph, PlanePoint[] positions, int[] candidates, bool[] isTarget, int most, long seed, Workload work)
    {
        population = candidates.Length;
        int[] sources = [.. candidates];
        if (most < population)
            new RandomStream(seed).Shuffle(sources.AsSpan());
        sums = new PathSums[Math.Min(most, population)];
        int workers = graph.NodeCount < 200 ? 1 : Math.Min(work.MaxThreads, sums.Length);
        work.For(workers, worker =>
        {
            var search = new PathSearch(graph);
            for (int i = worker; i < sums.Length; i += workers)
            {
                work.Cancellation.ThrowIfCancellationRequested();
                if (worker == 0)
                    work.Report("Measuring paths", (double)i / sums.Length);
                sums[i] = Sum(search, sources[i], positions, isTarget);
            }
        });
    }

    public bool IsSampled => sums.Length < population;

    public double Most(Func<PathSums, double> value) => sums.Select(value).DefaultIfEmpty().Max();

    /// <summary>Σ value / Σ weight, with the standard error of a ratio estimate from a sample drawn without replacement.</summary>
    public Measure Ratio(string name, Func<PathSums, double> value, Func<PathSums, double> weight)
    {
        double total = sums.Sum(weight);
        if (total == 0)
            return new Measure(name, null);
        double ratio = sums.Sum(value) / total, n = sums.Length;
        double squares = sums.Sum(source => Math.Pow(value(source) - ratio * weight(source), 2));
        return new Measure(name, ratio, IsSampled ? Math.Sqrt((1 - n / population) * squares * n / (n - 1)) / total : 0);
    }

    private static PathSums Sum(PathSearch search, int source, PlanePoint[] positions, bool[] isTarget)
    {
        var sums = default(PathSums);
        foreach (int node in search.From(source, byLength: false)[1..])
        {
            sums.MostHops = search[node];
            if (!isTarget[node])
                continue;
            sums.Reached++;
            sums.Hops += search[node];
            sums.InverseHops += 1 / search[node];
        }

        foreach (int node in search.From(source, byLength: true)[1..])
        {
            double length = sums.Longest = search[node], straight = positions[source].DistanceTo(positions[node]);
            if (!isTarget[node] || length == 0)
                continue;
            sums.InverseLength += 1 / length;
            if (straight > 0)
                (sums.Apart, sums.Detour) = (sums.Apart + 1, sums.Detour + length / straight);
        }

        return sums;
    }
}
