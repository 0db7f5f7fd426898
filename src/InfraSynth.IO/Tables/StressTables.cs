using System.Globalization;
using InfraSynth.Networks;
using InfraSynth.Resilience;

namespace InfraSynth.IO;

/// <summary>The tables of campaigns.</summary>
internal static class StressTables
{
    public const string RunsName = "runs.csv", RunsHeader = "run,seed,failed_nodes,failed_links," + ServiceHeader;
    public const string ElementHeader = "id,network,kind";
    private const string ServiceHeader = "service,water,power,gas";

    public static void WriteRun(CsvOutput csv, StressRun run)
    {
        (bool[] failed, int nodes) = (run.Damage.Failed, run.Damage.Graph.Nodes.Length);
        csv.Row([run.Index, run.Seed.ToString(CultureInfo.InvariantCulture), failed.AsSpan(0, nodes).Count(true), failed.AsSpan(nodes).Count(true), .. Cells(run.Service)]);
    }

    /// <summary>Reads back, row by row, the service in a table of runs that this library wrote.</summary>
    public static IEnumerable<ServiceLevel?> ReadService(string path) => SweepTable.Rows(path).Skip(1)
        .Select(cells => Array.ConvertAll(cells[^4..], cell => cell.Length == 0 ? (double?)null : double.Parse(cell, CultureInfo.InvariantCulture)))
        .Select(shares => shares[0] is { } overall ? new ServiceLevel(overall, shares[1], shares[2], shares[3]) : (ServiceLevel?)null);

    public static void Write(IEnumerable<StressRun> runs, TableSink files) => files.Table(RunsName, RunsHeader, runs, WriteRun);

    public static void Write(IEnumerable<Criticality> ranking, TableSink files) =>
        files.Table("criticality.csv", $"{ElementHeader},loss,{ServiceHeader}", ranking, (csv, item) => csv.Row([.. Cells(item.Element), item.Loss, .. Cells(item.Service)]));

    public static void Write(Recovery recovery, TableSink files)
    {
        files.Table("repairs.csv", $"{ElementHeader},crew,start_h,end_h", recovery.Jobs, (csv, job) => csv.Row([.. Cells(job.Element), job.Crew, job.StartHour, job.EndHour]));
        files.Table("recovery.csv", $"hour,{ServiceHeader}", recovery.Curve, (csv, step) => csv.Row([step.Hour, .. Cells(step.Service)]));
    }

    public static void Write(Cascade cascade, TableSink files) => files.Table("failures.csv", $"{ElementHeader},round,cause", cascade.Failures,
        (csv, failure) => csv.Row([.. Cells(failure.Element), failure.Round, Words.Of(failure.Cause)]));

    public static void Write(StressSummary summary, TableSink files)
    {
        Sector?[] parts = summary.Runs == summary.Unsolved ? [] : [null, .. summary.Sectors.Cast<Sector?>()];
        files.Table("service.csv", "network,mean,low,high", parts, (csv, part) =>
        {
            Estimate service = summary.Service(part);
            csv.Row(part?.Name() ?? "overall", service.Mean, service.Low, service.High);
        });
    }

    /// <summary>Reads back, row by row, each run's number and seed.</summary>
    public static IEnumerable<(int Run, long Seed)> ReadSeeds(string path) => SweepTable.Rows(path).Skip(1)
        .Select(cells => (int.Parse(cells[0], CultureInfo.InvariantCulture), long.Parse(cells[1], CultureInfo.InvariantCulture)));

    public static CsvCell[] Cells(Element element) => [element.Id, element.Sector.Name(), element.Kind];

    private static IEnumerable<CsvCell> Cells(ServiceLevel? service) => ServiceLevel.Parts.Select(part => (CsvCell)service?[part]);
}
