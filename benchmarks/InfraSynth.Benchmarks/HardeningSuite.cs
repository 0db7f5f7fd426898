using System.Globalization;
using InfraSynth.Hardening;
using InfraSynth.IO;
using InfraSynth.Numerics;
using InfraSynth.Optimization;
using InfraSynth.OrTools;
using InfraSynth.Spatial;

namespace InfraSynth.Benchmarks;

/// <summary>
/// The built-in method on Steiner instances with published optima, beside dapcstp's recorded results, and on street grids of the paper's
/// largest size, beside the paper's methods on SCIP. Those start from a nearest-first plan. Each solve runs once, on one thread.
/// </summary>
internal static class HardeningSuite
{
    private const int Side = 68, Pipes = 7861, Customers = 128, CellsPerSide = 12;
    private const double BlockM = 190, MileM = 1609.344, BudgetM = 3.8 * MileM;
    private static readonly int[] SourceCounts = [1, 10, 60, 200];
    private static readonly TimeSpan SteinerLimit = TimeSpan.FromSeconds(20), GridLimit = TimeSpan.FromSeconds(60);

    /// <summary>The paper's methods take two minutes a grid, so here they run on one.</summary>
    public static IEnumerable<Figure> Run() => SourceCounts.SelectMany(sources => OnGrid(sources, withPeers: sources == 60)).Concat(OnSteinerInstances());

    public static IEnumerable<Figure> RunFull() => SourceCounts.SelectMany(sources => OnGrid(sources, withPeers: true));

    private static IEnumerable<Figure> OnSteinerInstances()
    {
        Dictionary<string, string[]> peer = Rows("peer_times.csv").ToDictionary(row => row[0]);
        List<(SolveResult<HardeningPlan> Result, double Optimum)> runs = [];
        foreach (string[] row in Rows("optima.csv"))
        {
            SolveResult<HardeningPlan> result = SteinerFile.Read(Prerequisites.Data("steiner", row[0])).Solve(options: new() { TimeLimit = SteinerLimit });
            runs.Add((result, double.Parse(row[4], CultureInfo.InvariantCulture)));
            string recorded = peer[row[0]] is [_, _, _, "optimal", string seconds, ..] ? $"proved in {seconds} s" : $"{peer[row[0]][5]} to {peer[row[0]][6]}";
            yield return new Figure($"{row[0]}, optimum {row[4]}",
                result.Status == SolveStatus.Optimal ? $"{result.Objective} proved in {Time(result)}" : $"{result.Bound} to {result.Objective} in {Time(result)}", $"dapcstp, recorded: {recorded}");
        }

        int proved = runs.Count(run => run.Result.Status == SolveStatus.Optimal), unsound = runs.Count(run => run.Result.Bound > run.Optimum || run.Result.Objective < run.Optimum);
        double excess = runs.Max(run => run.Result.Objective!.Value / run.Optimum - 1);
        yield return new Figure($"Instances proved optimal, of {runs.Count}", $"{proved}", $"dapcstp, recorded: {peer.Values.Count(row => row[3] == "optimal")}", "20", proved >= 20);
        yield return new Figure("Largest excess over an optimum", $"{100 * excess:0.###}%", "", "0.5%", excess <= 0.005);
        yield return new Figure("Bounds above or costs below an optimum", $"{unsound}", "", "0", unsound == 0);

        static IEnumerable<string[]> Rows(string name) => File.ReadLines(Prerequisites.Data("steiner", name)).Skip(1).Select(line => line.Split(','));
    }

    private static IEnumerable<Figure> OnGrid(int sources, bool withPeers)
    {
        (HardeningProblem problem, var options, string name) = (StreetGrid(sources), new HardeningOptions { TimeLimit = GridLimit }, $"Grid with {sources} source{(sources > 1 ? "s" : "")}");
        SolveResult<HardeningPlan> ours = problem.Solve(options: options);
        yield return new Figure($"{name}: cheapest plan", Outcome(ours), withPeers ? $"FB-MILP {Outcome(problem.Solve(new OrToolsSolver(), options))}" : "",
            sources >= 60 ? "proved" : "gap of 1%", ours.Gap <= (sources >= 60 ? 0 : 0.01));

        SolveResult<InstalmentPlan>? myopic = withPeers ? problem.SolveMyopically(BudgetM, new OrToolsSolver(), options) : null;
        (double seconds, InstalmentPlan sequential) = Timings.Once(() => ours.Solution.InInstalmentsOf(BudgetM));
        int steps = Math.Max(sequential.Instalments.Count, myopic?.Solution.Instalments.Count ?? 0);
        yield return new Figure($"{name}: {steps} instalments of 3.8 miles", $"SeqPlan EFF {sequential.EfficiencyOver(steps):0.0} in {Figure.Time(seconds)}",
            myopic is null ? "" : $"MyoPlan EFF {myopic.Solution.EfficiencyOver(steps):0.0}, {myopic.Objective / MileM:0.00} miles in {Time(myopic)}", "2 s", seconds < 2);

        if (sources > 1)
            yield break;
        TimeSpan brief = TimeSpan.FromSeconds(2);
        SolveResult<HardeningPlan> stopped = problem.Solve(options: options with { TimeLimit = brief });
        yield return new Figure($"{name}: a limit of 2 s", Outcome(stopped), "", "2.2 s", stopped.Elapsed <= 1.1 * brief);
    }

    private static string Time<T>(SolveResult<T> result)
        where T : class => Figure.Time(result.Elapsed.TotalSeconds);

    private static string Outcome(SolveResult<HardeningPlan> result) => !result.HasSolution
        ? $"no plan in {Time(result)}"
        : $"{result.Objective / MileM:0.00} miles, {(result.Gap == 0 ? "proved" : $"gap {100 * result.Gap:0.###}%")} in {Time(result)}";

    /// <summary>A jittered grid, 8 miles square, thinned at random but kept connected. Every pipe is threatened.</summary>
    private static HardeningProblem StreetGrid(int sources)
    {
        var random = new RandomStream(1);
        int[] nodes = [.. Enumerable.Range(0, Side * Side)];
        PlanePoint[] places = Array.ConvertAll(nodes, node => new PlanePoint(BlockM * (node % Side + random.NextDouble(-0.3, 0.3)), BlockM * (node / Side + random.NextDouble(-0.3, 0.3))));
        (int From, int To)[] streets = [.. nodes.Where(node => node % Side < Side - 1).Select(node => (node, node + 1)), .. nodes[..^Side].Select(node => (node, node + Side))];
        random.Shuffle(streets.AsSpan());
        random.Shuffle(nodes.AsSpan());
        var pieces = new DisjointSets(nodes.Length);
        ILookup<bool, (int From, int To)> joining = streets.ToLookup(street => pieces.Join(street.From, street.To));
        IEnumerable<HardeningPipe> pipes = joining[true].Concat(joining[false]).Take(Pipes).Select((street, index) =>
            new HardeningPipe($"P{index}", $"N{street.From}", $"N{street.To}", places[street.From].DistanceTo(places[street.To])) { Path = [places[street.From], places[street.To]] });
        return new HardeningProblem(pipes, nodes[Customers..(Customers + sources)].Select(node => $"N{node}"))
            .WithCustomers(nodes[..Customers].Select(node => $"N{node}")).WithCoverage(new CoverageGrid { Columns = CellsPerSide, Rows = CellsPerSide });
    }
}
