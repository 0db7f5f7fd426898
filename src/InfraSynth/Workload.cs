using System.Runtime.ExceptionServices;

namespace InfraSynth;

/// <summary>The threads that a piece of work may use, how to stop it, and where to say how far it is.</summary>
internal sealed record Workload(int MaxThreads, CancellationToken Cancellation, Action<string, double>? Progress = null)
{
    public static Workload Of(int? maxThreads, IProgress<ProgressReport>? progress, CancellationToken cancellation)
    {
        Require.Threads(maxThreads);
        return new(maxThreads ?? Environment.ProcessorCount, cancellation, progress is null ? null : (stage, fraction) => progress.Report(new ProgressReport(stage, fraction)));
    }

    /// <summary>Reports the share of this piece that is done, and stops if asked to.</summary>
    public void Report(string stage, double fraction)
    {
        Cancellation.ThrowIfCancellationRequested();
        Progress?.Invoke(stage, fraction);
    }

    /// <summary>The workload of a step that runs from one share of this piece to another.</summary>
    public Workload Part(double from, double to) =>
        Progress is null ? this : this with { Progress = (stage, fraction) => Progress(stage, double.Lerp(from, to, fraction)) };

    /// <summary>Runs independent jobs. A failure comes out as itself, not inside an <see cref="AggregateException"/>.</summary>
    public void For(int count, Action<int> job)
    {
        if (count == 1 || MaxThreads == 1)
        {
            for (int i = 0; i < count; i++)
            {
                Cancellation.ThrowIfCancellationRequested();
                job(i);
            }

            return;
        }

        try
        {
            Parallel.For(0, count, new ParallelOptions { MaxDegreeOfParallelism = MaxThreads, CancellationToken = Cancellation }, job);
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }
}
