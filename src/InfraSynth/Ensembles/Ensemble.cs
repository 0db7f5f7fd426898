using InfraSynth.Generation;
using InfraSynth.Networks;
using InfraSynth.Numerics;

namespace InfraSynth.Ensembles;

/// <summary>One system of an ensemble.</summary>
/// <param name="Index">Its place in the whole ensemble, from 0.</param>
/// <param name="Seed">The seed with which the same builder calls give this system.</param>
/// <param name="System">The system.</param>
public sealed record EnsembleMember(int Index, long Seed, InfrastructureSystem System);

/// <summary>
/// Many systems built the same way from different seeds. A member depends only on the builder's seed and its own index, not
/// on the count, the shard or the threads. Immutable and safe to share between threads.
/// </summary>
public sealed class Ensemble
{
    /// <summary>The most members that an ensemble may have.</summary>
    internal const int MaxCount = 1_000_000;

    private readonly SystemRecipe recipe;
    private readonly int[] indices;

    /// <summary>Describes an ensemble of what a builder would build now. Nothing is built yet.</summary>
    /// <exception cref="InvalidInputException">The count is out of range, or the builder has no network.</exception>
    public Ensemble(SystemBuilder builder, int count)
    {
        ArgumentNullException.ThrowIfNull(builder);
        recipe = builder.Recipe;
        recipe.RequireNetwork();
        indices = [.. Enumerable.Range(0, Require.Between(count, 1, MaxCount, "The number of members"))];
    }

    private Ensemble(SystemRecipe recipe, int[] indices) => (this.recipe, this.indices) = (recipe, indices);

    /// <summary>The number of members. A shard may have none.</summary>
    public int Count => indices.Length;

    /// <summary>One of several parts that together hold every member once, for running on separate machines.</summary>
    /// <param name="index">Which part, from 0. It has the members index, index + count and so on.</param>
    /// <param name="count">The number of parts.</param>
    /// <exception cref="InvalidInputException">There is no such part.</exception>
    public Ensemble Shard(int index, int count)
    {
        Require.That(index >= 0 && index < count, $"There is no shard {index} of {count}. Give at least one shard, and count them from 0.");
        return new Ensemble(recipe, [.. indices.Where((_, place) => place % count == index)]);
    }

    /// <summary>The members in order. They are built in parallel as they are asked for, only a few ahead.</summary>
    public IEnumerable<EnsembleMember> Members(CancellationToken cancellation = default) => Map((member, _) => member, cancellation);

    /// <summary>Measures every member, and sets the means and spreads beside real networks. Only the figures are kept in memory.</summary>
    /// <exception cref="InvalidInputException">An option is out of range, or a reference does not fit the ensemble.</exception>
    public EnsembleComparison Compare(ComparisonOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new ComparisonOptions();
        var gauge = new EnsembleGauge(recipe, options, cancellation);
        var members = new List<MemberMeasures>();
        foreach ((int done, MemberMeasures[] measures) in Map(gauge.Measure, cancellation).Index())
        {
            members.AddRange(measures);
            options.Progress?.Report(new ProgressReport("Building and measuring members", (done + 1.0) / Count));
        }

        return new EnsembleComparison(members, gauge.RealValue);
    }

    /// <summary>The members after the first few, for a run that goes on from where it stopped.</summary>
    internal Ensemble Skip(int done) => new(recipe, indices[done..]);

    internal IEnumerable<T> Map<T>(Func<EnsembleMember, CancellationToken, T> use, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        CancellationToken token = stop.Token;
        var running = new Queue<Task<T>>();
        try
        {
            for (int started = 0; started < Count || running.Count > 0;)
            {
                while (started < Count && running.Count < recipe.MaxThreads)
                {
                    int index = indices[started++];
                    running.Enqueue(Task.Run(() => use(Build(index, token), token), token));
                }

                T next = running.Dequeue().GetAwaiter().GetResult();
                cancellation.ThrowIfCancellationRequested();
                yield return next;
            }
        }
        finally
        {
            // A caller who stops early leaves no work running.
            stop.Cancel();
            ((Task)Task.WhenAll(running)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }
    }

    private EnsembleMember Build(int index, CancellationToken cancellation)
    {
        long seed = new RandomStream(recipe.Seed).Fork("members").Fork(index).NextSeed();
        return new EnsembleMember(index, seed, (recipe with { Seed = seed, MaxThreads = Math.Max(1, recipe.MaxThreads / Count) }).Build(null, cancellation));
    }
}
