using InfraSynth.GasFlow;
using InfraSynth.Numerics;

namespace InfraSynth.Tests.GasFlow;

public sealed class GasSolverTests
{
    private const double Bar = 1e5, Air = 101_325;

    /// <summary>R in p₁² − p₂² = R q², by Weymouth's equation with the default gas.</summary>
    internal static double Resistance(double lengthM, double diameterM) =>
        0.6 * 288.15 * lengthM * 0.9 / Math.Pow(137.2 * 0.92 * 288.15 / 101_325 * Math.Pow(diameterM, 8.0 / 3), 2);

    [Fact]
    public void One_pipe_loses_the_pressure_of_Weymouths_equation()
    {
        GasSolution flow = Solve([Source(50), Town("a", 20)], new GasPipe("p", "s", "a", 30_000, 0.3));

        Assert.Equal(Math.Sqrt(50e5 * 50e5 - Resistance(30_000, 0.3) * 400), flow.PressurePa("a"), 50.0);
        Assert.Equal(20, flow.SuppliedM3S("s"), 1e-5);
        Assert.Equal(1, flow.ServedFraction);
    }

    [Fact]
    public void Parallel_pipes_share_the_flow_by_their_diameters()
    {
        GasSolution flow = Solve([Source(50), Town("a", 20)], new GasPipe("wide", "s", "a", 9000, 0.3), new GasPipe("back", "a", "s", 9000, 0.15));

        Assert.Equal(-Math.Pow(2, 8.0 / 3), flow.FlowM3S("wide") / flow.FlowM3S("back"), 1e-5);
    }

    [Fact]
    public void Demand_falls_with_pressure()
    {
        // The share x solves 50² − R (60 x)² = 20² + x (40² − 20²), in bar².
        double a = Resistance(30_000, 0.3) * 3600 / (Bar * Bar);
        double share = (-1200 + Math.Sqrt(1200 * 1200 + 4 * a * 2100)) / (2 * a);

        GasSolution flow = Solve([Source(50), Town("a", 60) with { RequiredPressurePa = 40 * Bar, CutOffPressurePa = 20 * Bar }], new GasPipe("p", "s", "a", 30_000, 0.3));

        Assert.InRange(share, 0.1, 0.9);
        Assert.Equal(share, flow.ServedFraction, 1e-4);
    }

    [Theory]
    [InlineData(50, 5)]
    [InlineData(4, 4)]
    public void A_regulator_holds_its_outlet_or_stands_open(double inletBar, double outletBar) =>
        Assert.Equal(outletBar * Bar, Solve([Source(inletBar), Town("a", 2)], new Regulator("r", "s", "a", 5 * Bar)).PressurePa("a"), 10.0);

    [Fact]
    public void A_source_or_a_regulator_at_its_limit_passes_no_more()
    {
        Assert.Equal(3, Solve([Source(50), Town("a", 10)], new Regulator("r", "s", "a", 5 * Bar) { CapacityM3S = 3 }).ServedM3S("a"), 1e-5);
        Assert.Equal(4, Solve([Source(50) with { SourceCapacityM3S = 4 }, Town("a", 10)], new GasPipe("p", "s", "a", 100, 0.5)).ServedM3S("a"), 1e-5);
    }

    [Theory]
    [InlineData(40, 60)]
    [InlineData(20, 40)]
    [InlineData(70, 70)]
    public void A_compressor_lifts_to_its_setting_within_its_ratio(double inletBar, double outletBar) =>
        Assert.Equal(outletBar * Bar, Solve([Source(inletBar), Town("a", 2)], new Compressor("c", "s", "a", 60 * Bar)).PressurePa("a"), 0.04 * Bar);

    [Fact]
    public void No_gas_passes_a_station_backwards_or_enters_a_source()
    {
        GasNode weak = new("w") { SourcePressurePa = 30 * Bar };
        GasSolution flow = Solve([Source(50), weak, Town("a", 2)], new Regulator("r", "a", "s", 5 * Bar), new GasPipe("p", "s", "w", 1000, 0.3));

        Assert.Equal((0, Air), (flow.ServedM3S("a"), flow.PressurePa("a")));
        Assert.Equal(0, flow.FlowM3S("p"), 1e-5);
    }

    [Fact]
    public void Random_damaged_networks_balance_and_obey_every_law()
    {
        for (int seed = 0; seed < 400; seed++)
        {
            var random = new RandomStream(seed);
            GasModel model = RandomModel(random);
            int[] pipes = [.. Enumerable.Range(0, model.Links.Count).Where(link => model.Links[link] is GasPipe && random.NextDouble() < 0.15)];
            var state = new GasState(model, pipes);
            var solver = new GasSolver(state, default);
            for (int round = 0; round < 5; round++)
            {
                Assert.True(solver.Solve(), $"Seed {seed}, round {round} did not converge.");
                AssertLaws(state);
                state.DemandFactor = random.NextDouble(0, 3);
                Assert.True(solver.Solve(onlyDemandsChanged: true), $"Seed {seed}, round {round} did not converge from its last answer.");
                AssertLaws(state);
                state.PlantDemand[random.Next(model.Nodes.Count)] = random.NextDouble(0, 30);
                state.IsLinkOut[random.Next(model.Links.Count)] ^= true;
                state.IsStopped[random.Next(model.Links.Count)] ^= true;
                foreach (int pipe in pipes)
                    state.LeakAreaM2[state.MiddleOf(pipe)] = random.NextDouble() < 0.5 ? 0 : Math.Pow(10, random.NextDouble(-5, -0.5));
            }
        }
    }

    [Fact]
    public void Bad_models_are_refused_with_their_cause()
    {
        Assert.Contains("no source", Refusal([Town("a", 1)]));
        Assert.Contains("absolute", Refusal([Source(1)]));
        Assert.Contains("no node 'x'", Refusal([Source(50)], new GasPipe("p", "s", "x", 1, 1)));
        Assert.Contains("below its required", Refusal([Source(50) with { RequiredPressurePa = 10 * Bar, CutOffPressurePa = 20 * Bar }]));

        static string Refusal(GasNode[] nodes, params GasLink[] links) => Assert.Throws<InvalidInputException>(() => new GasModel(nodes, links)).Message;
    }

    /// <summary>Up to three tiers, each a tree with some loops, joined by regulators. The top tier may have compressors.</summary>
    private static GasModel RandomModel(RandomStream random)
    {
        double[] bars = [60, 8, 1.1];
        List<GasNode> nodes = [];
        List<GasLink> links = [];
        int above = 0;
        foreach ((int tier, double bar) in bars.Take(1 + random.Next(3)).Index())
        {
            int first = nodes.Count, count = 3 + random.Next(15);
            for (int node = first; node < first + count; node++)
            {
                bool isSource = tier == 0 && (node == 0 || random.NextDouble() < 0.15);
                nodes.Add(new GasNode($"{node}")
                {
                    DemandM3S = random.NextDouble() < 0.3 ? 0 : random.NextDouble() * bar / 10,
                    SourcePressurePa = isSource ? random.NextDouble(0.6, 1) * bar * Bar : null,
                    SourceCapacityM3S = isSource && random.NextDouble() < 0.5 ? random.NextDouble(1, 60) : null,
                });
                if (node > first)
                    Join(first + random.Next(node - first), node, tier);
            }

            for (int loop = random.Next(5); loop > 0; loop--)
                Join(first + random.Next(count - 1), first + count - 1, tier);
            for (int station = tier == 0 ? 0 : 1 + random.Next(3); station > 0; station--)
            {
                double outletPa = Air + (bar * Bar - Air) * (random.NextDouble() < 0.5 ? 1 : 0.9);
                links.Add(new Regulator($"L{links.Count}", $"{above + random.Next(first - above)}", $"{first + random.Next(count)}", outletPa)
                {
                    CapacityM3S = random.NextDouble() < 0.5 ? null : random.NextDouble(0.1, 1) * bar,
                });
            }

            above = first;
        }

        return new GasModel(nodes, links);

        void Join(int from, int to, int tier) => links.Add(tier == 0 && random.NextDouble() < 0.1
            ? new Compressor($"L{links.Count}", $"{from}", $"{to}", random.NextDouble(50, 70) * Bar) { MaxRatio = 1.5 }
            : new GasPipe($"L{links.Count}", $"{from}", $"{to}", Math.Pow(10, random.NextDouble(1, 4.7 - tier)), random.NextDouble(0.1, 0.8)));
    }

    private static void AssertLaws(GasState state)
    {
        double[] squared = state.SquaredPressure;
        double[] surplus = [.. squared.Select((_, node) =>
            state.Supplied[node] - state.Demand(node) * state.ServedShare[node] - state.PlantDemand[node] * state.PlantShare[node] - state.Leaked[node])];
        double slack = 2e-5 * (1 + squared.Select((_, node) => state.Demand(node) + state.PlantDemand[node] + 2e-3 * state.LeakAreaM2[node] * state.Pressures[node].FeedPa).Sum());
        foreach ((GasEdge edge, double flow) in state.Edges.Zip(state.Flow))
        {
            surplus[edge.From] -= flow;
            surplus[edge.To] += flow;
            if (!state.IsOpen(edge))
                Assert.Equal(0, flow);
            else if (edge.Resistance > 0)
                Assert.Equal(squared[edge.From] - squared[edge.To], edge.Resistance * flow * Math.Abs(flow), 1e-8 * Math.Pow(state.Pressures[edge.From].FeedPa, 2));
            else
                Assert.True(flow >= -slack);
            if (state.Model.Links[edge.Link] is Regulator regulator && flow > 10 * slack)
                Assert.True(squared[edge.To] <= 1.0001 * Math.Min(squared[edge.From], Math.Pow(regulator.OutletPressurePa, 2)) && !(flow > regulator.CapacityM3S + slack));
        }

        Assert.All(surplus, value => Assert.Equal(0, value, slack));
        foreach ((int node, NodePressures range) in state.Pressures.Index())
        {
            double share = (squared[node] - range.CutOffPa * range.CutOffPa) / (range.RequiredPa * range.RequiredPa - range.CutOffPa * range.CutOffPa);
            Assert.Equal(Math.Clamp(share, 0, 1), state.ServedShare[node], 1e-5);
        }
    }

    private static GasNode Source(double bar) => new("s") { SourcePressurePa = bar * Bar };

    private static GasNode Town(string id, double demandM3S) => new(id) { DemandM3S = demandM3S };

    private static GasSolution Solve(GasNode[] nodes, params GasLink[] links) => new GasModel(nodes, links).Solve().Solution;
}
