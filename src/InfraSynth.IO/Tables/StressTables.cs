using System.Globalization;
using InfraSynth.Networks;
using InfraSynth.Resilience;

namespace InfraSynth.IO;

/// <summary>The tables of campaigns.</summary>
internal static class StressTables
{
    public const string RunsName = "runs.csv", RunsHeader = "run,seed,failed_nodes,failed_links," + ServiceHeader;
    private const string ServiceHeader = "service,water,power,gas", ElementHeader = "id,network,kind";

    public static void WriteRun(CsvOutput csv, StressRun run)
    {
        (bool[] failed, int nodes) = (run.Damage.Failed, run.Damage.Graph.Nodes.Length);
        csv.Row([run.Index, run.Seed.ToString(CultureInfo.InvariantCulture), failed.AsSpan(0, nodes).Count(true), failed.AsSpan(nodes).Count(true), .. Cells(run.Service)]);
    }

    /// <summary>Reads back, row by row, the service in a table of runs that this library wrote.</summary>
    public static IEnumerable<ServiceLevel?> ReadService(string path) => SweepTable.Rows(path).Skip(1)
        .Select(cells => Array.ConvertAll(cells[^4..], cell => cell.Length == 0 ? (double?)null : double.Parse(cell, CultureInfo.InvariantCulture)))
        .Select(shares => shares[0] is { } overall ? new ServiceLevel(overall, shares[1], shares[2], shares[3]) : (ServiceLevel?)null);

    public static void Write(IEnumerable<StressRun> runs, OutputFolder files) => CsvOutput.Write(files.PathOf(RunsName), RunsHeader, runs, WriteRun);

    public static void Write(IEnumerable<Criticality> ranking, OutputFolder files) =>
        CsvOutput.Write(files.PathOf("criticality.csv"), $"{ElementHeader},loss,{ServiceHeader}", ranking, (csv, item) => csv.Row([.. Cells(item.Element), item.Loss, .. Cells(item.Service)]));

    public static void Write(Recovery recovery, OutputFolder files)
    {
        CsvOutput.Write(files.PathOf("repairs.csv"), $"{ElementHeader},crew,start_h,end_h", recovery.Jobs, (csv, job) => csv.Row([.. Cells(job.Element), job.Crew, job.StartHour, job.EndHour]));
        CsvOutput.Write(files.PathOf("recovery.csv"), $"hour,{ServiceHeader}", recovery.Curve, (csv, step) => csv.Row([step.Hour, .. Cells(step.Service)]));
    }

    private static IEnumerable<CsvCell> Cells(ServiceLevel? service) => ServiceLevel.Parts.Select(part => (CsvCell)service?[part]);

    private static CsvCell[] Cells(Element element) => [element.Id, element.Sector.Name(), element.Kind];
}
