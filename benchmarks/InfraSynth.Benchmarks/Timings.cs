using System.Diagnostics;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;

namespace InfraSynth.Benchmarks;

/// <summary>The warm, median times of one class of BenchmarkDotNet benchmarks.</summary>
internal sealed class Timings(Summary summary)
{
    /// <summary>Runs every benchmark of a class in this process. An iteration is one call, or enough calls to fill 200 ms.</summary>
    public static Timings Of<T>(int warmups = 3, int iterations = 7)
    {
        Job job = Job.Default.WithToolchain(new InProcessEmitToolchain(TimeSpan.FromMinutes(30), logOutput: false))
            .WithWarmupCount(warmups).WithIterationCount(iterations).WithIterationTime(TimeInterval.FromMilliseconds(200))
            .WithUnrollFactor(1).WithMinInvokeCount(1).WithEvaluateOverhead(false);
        var log = new AccumulationLogger();
        Summary summary = BenchmarkRunner.Run<T>(ManualConfig.CreateEmpty().AddJob(job).AddLogger(log).WithOptions(ConfigOptions.DisableLogFile));
        return summary.Reports.Length > 0 && summary.Reports.All(report => report.ResultStatistics is not null)
            ? new Timings(summary)
            : throw new InvalidOperationException($"{typeof(T).Name} did not run:\n{log.GetLog()}");
    }

    /// <summary>Times one call.</summary>
    public static (double Seconds, T Result) Once<T>(Func<T> work)
    {
        var clock = Stopwatch.StartNew();
        T result = work();
        return (clock.Elapsed.TotalSeconds, result);
    }

    /// <summary>Times one call, and samples the working set meanwhile, after handing back what earlier work left.</summary>
    public static (double Seconds, double Gigabytes) Watch(Func<object> work)
    {
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        long peak = 0;
        var clock = Stopwatch.StartNew();
        for (Task running = Task.Run(work); !running.Wait(10);)
            peak = Math.Max(peak, Environment.WorkingSet);
        return (clock.Elapsed.TotalSeconds, peak / 1e9);
    }

    /// <summary>The longest that some work takes to end, when it is cancelled after each of some numbers of seconds.</summary>
    public static double LongestCancellation(Action<CancellationToken> work, IEnumerable<double> moments) => moments.Max(moment =>
    {
        using var stop = new CancellationTokenSource();
        Task running = Task.Run(() => work(stop.Token));
        Thread.Sleep(TimeSpan.FromSeconds(moment));
        return Once(() =>
        {
            stop.Cancel();
            return Task.WaitAny(running);
        }).Seconds;
    });

    public static double Median(IEnumerable<double> seconds)
    {
        double[] sorted = [.. seconds.Order()];
        return sorted[sorted.Length / 2];
    }

    /// <summary>The seconds per operation of the benchmark with this method name and these parameter values.</summary>
    public double Seconds(string method, params object[] parameters) => summary.Reports.Single(report =>
        report.BenchmarkCase.Descriptor.WorkloadMethod.Name == method
        && parameters.All(wanted => report.BenchmarkCase.Parameters.Items.Any(given => wanted.Equals(given.Value)))).ResultStatistics!.Median * 1e-9;
}
