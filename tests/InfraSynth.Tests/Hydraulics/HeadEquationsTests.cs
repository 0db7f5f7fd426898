using InfraSynth.Hydraulics.Engine;
using InfraSynth.Numerics;

namespace InfraSynth.Tests.Hydraulics;

public sealed class HeadEquationsTests
{
    [Fact]
    public void Every_node_balances_in_graphs_with_rings_parallel_edges_and_several_pieces()
    {
        for (int seed = 0; seed < 500; seed++)
        {
            var random = new RandomStream(seed);
            int size = 2 + random.Next(30);
            (int From, int To)[] ends = [.. Enumerable.Range(0, random.Next(2 * size)).Select(_ => (From: random.Next(size), To: random.Next(size))).Where(edge => edge.From != edge.To)];
            double[] conductances = Draw(ends.Length), toGround = Draw(size), inflows = Draw(size), heads = [.. inflows];

            Assert.True(new HeadEquations(size, ends, TestContext.Current.CancellationToken).Solve(conductances, [.. toGround], heads));

            foreach (((int from, int to), double conductance) in ends.Zip(conductances))
            {
                inflows[from] -= conductance * (heads[from] - heads[to]);
                inflows[to] += conductance * (heads[from] - heads[to]);
            }

            Assert.All(Enumerable.Range(0, size), node => Assert.Equal(toGround[node] * heads[node], inflows[node], 1e-10));

            double[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextDouble(0.1, 10))];
        }
    }
}
