using System.Globalization;
using InfraSynth.Hydraulics;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Oracle;
using InfraSynth.Tests;

namespace InfraSynth.IO.Tests.Epanet;

/// <summary>Public networks against the results of native EPANET 2.3.5.</summary>
public sealed class ReferenceNetworkTests(ITestOutputHelper output)
{
    // These junctions of BWSN2 are cut off, and EPANET's own heads at them move by metres with its accuracy.
    private static readonly string[] Undetermined = ["JUNCTION-12511", "JUNCTION-12513", "JUNCTION-12514"];

    public static TheoryData<string> Networks { get; } =
        ["Net1", "Net3", "Net6", "ky4", "D-Town", "Balerma", "Micropolis", "BWSN1", "BWSN2", "E-Town", "Anytown", "Net1-PBV", "TwoGPV", "Cheung"];

    public static MatrixTheoryData<string, string> Runs { get; } = new(Networks.Select(row => row.Data), ["dda", "pda"]);

    [Theory]
    [MemberData(nameof(Runs))]
    public void Heads_and_flows_match_the_reference(string name, string run)
    {
        HydraulicResult result = Model(name, run).Simulate(null, TestContext.Current.CancellationToken);

        Assert.True(result.Converged && result.IsComplete);
        ILookup<string, string[]> links = Rows($"{name}.{run}.links.csv");
        foreach (IGrouping<string, string[]> nodes in Rows($"{name}.{run}.nodes.csv"))
        {
            HydraulicSnapshot ours = result.At(TimeSpan.FromSeconds(Number(nodes.Key)));
            Assert.Equal((ours.Nodes.Count(), ours.Links.Count()), (nodes.Count(), links[nodes.Key].Count()));
            double demand = nodes.Where(row => ours.Model.Node(row[1]) is Junction).Sum(row => Math.Max(0, Number(row[4])));
            (double head, string where) = nodes.Where(row => ours.Node(row[1]).IsConnected)
                .Max(row => (Math.Max(Math.Abs(ours.Node(row[1]).HeadM - Number(row[2])), Math.Abs(ours.Node(row[1]).PressureM - Number(row[3]))), row[1]));
            double flow = Math.Max(links[nodes.Key].Max(row => Math.Abs(ours.Link(row[1]).FlowM3S - Number(row[2]))), nodes.Max(row => Math.Abs(ours.Node(row[1]).OutflowM3S - Number(row[4]))));

            output.WriteLine($"{name} {run} at {nodes.Key} s: head {head:0.000000} m, flow {100 * flow / demand:0.000000}% of demand");
            Assert.True(head <= (ours.Time == TimeSpan.Zero ? 0.01 : 0.1), $"The head at {where} is off by {head} m at {ours.Time}.");
            Assert.True(flow <= 1e-3 * demand, $"A flow is off by {flow} of {demand} m³/s at {ours.Time}.");

            // A pump that runs against a closed valve is open or closed by the sign of a rounding error.
            Assert.All(links[nodes.Key].Where(row => ours.Model.Link(row[1]) is not Pump || Math.Abs(Number(row[2])) > 1e-6), row =>
                Assert.Equal((row[1], row[3]), (row[1], ours.Link(row[1]).Status.ToString().ToLowerInvariant())));
        }
    }

    [Theory]
    [MemberData(nameof(Networks))]
    public void Epanet_solves_a_rewritten_file_as_it_does_the_original(string name)
    {
        string original = ReferenceData.PathOf("epanet", $"{name}.inp");
        using var folder = new TempFolder();
        EpanetFile.Write(EpanetFile.Read(original), folder["copy.inp"]);
        using EpanetOracle oracle = Agreement.StartOracle();

        EpanetRun expected = oracle.Solve(original, every: 43_200, hours: 24), actual = oracle.Solve(folder["copy.inp"], every: 43_200, hours: 24);

        Assert.Null(actual.Error);
        Assert.Equal(expected.Steps.Select(step => step.Time), actual.Steps.Select(step => step.Time));
        Dictionary<string, int> place = actual.Nodes.Index().ToDictionary(node => node.Item, node => node.Index);
        foreach ((EpanetStep before, EpanetStep after) in expected.Steps.Zip(actual.Steps))
            Assert.InRange(expected.Nodes.Index().Where(node => !Undetermined.Contains(node.Item)).Max(node => Math.Abs(before.Heads[node.Index] - after.Heads[place[node.Item]])), 0, 1e-3);
    }

    /// <summary>The model with the settings under which the reference was made.</summary>
    private static WaterModel Model(string name, string run)
    {
        string[] settings = File.ReadLines(ReferenceData.PathOf("epanet", "RUNS.tsv")).Select(line => line.Split('\t')).Single(row => row[0] == name && row[1] == run);
        WaterModel model = EpanetFile.Read(ReferenceData.PathOf("epanet", $"{name}.inp"));
        return model.With(model.Times with { Duration = TimeSpan.FromSeconds(Number(settings[4])) }).With(model.Options with
        {
            Accuracy = Number(settings[2]),
            Trials = 200,
            ExtraTrials = 10,
            PressureDriven = run == "pda" ? new PressureDrivenDemand(0, 20, 0.5) : model.Options.PressureDriven,
        });
    }

    private static ILookup<string, string[]> Rows(string file)
    {
        string path = ReferenceData.PathOf("epanet", file);
        return InputFile.ReadText(File.Exists(path) ? path : $"{path}.gz").TrimEnd().Split('\n').Skip(1).Select(line => line.Split(',')).ToLookup(row => row[0]);
    }

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);
}
