using InfraSynth.Numerics;

namespace InfraSynth.Resilience;

/// <summary>Makes a campaign's runs in parallel batches, and gives them in order. A run depends only on the seed and its number.</summary>
internal static class SeededRuns
{
    /// <param name="count">How many runs to make.</param>
    /// <param name="indexAt">The number of the run at each place, which skips those of other shards.</param>
    /// <param name="runsPerThread">How many runs a batch has for each thread. It bounds the memory, and the work that a kill loses.</param>
    /// <param name="options">The seed, the threads and the progress.</param>
    /// <param name="run">Makes a run from its number and its seed.</param>
    /// <param name="cancellation">Ends the work.</param>
    public static IEnumerable<T> Of<T>(int count, Func<int, int> indexAt, int runsPerThread, CampaignOptions? options, Func<int, long, T> run, CancellationToken cancellation)
    {
        var work = Workload.Of(options?.MaxThreads, options?.Progress, cancellation);
        RandomStream seeds = StreamOf(options?.Seed ?? 0);
        int batchSize = Math.Min(work.MaxThreads, 256) * runsPerThread;
        return Enumerable.Range(0, (count + batchSize - 1) / batchSize).SelectMany(number =>
        {
            int first = number * batchSize;
            var batch = new T[Math.Min(batchSize, count - first)];
            work.For(batch.Length, place =>
            {
                int index = indexAt(first + place);
                batch[place] = run(index, seeds.Fork(index).NextSeed());
            });
            work.Report("Striking the system", (double)(first + batch.Length) / count);
            return batch;
        });
    }

    /// <summary>The seeds of a campaign's runs, from the first.</summary>
    public static IEnumerable<long> Seeds(long seed, int count) => Enumerable.Range(0, count).Select(index => StreamOf(seed).Fork(index).NextSeed());

    private static RandomStream StreamOf(long seed) => new RandomStream(seed).Fork("runs");
}
