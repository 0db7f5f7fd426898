using InfraSynth.Measures;
using InfraSynth.Networks;
using InfraSynth.Numerics;
using InfraSynth.Spatial;

namespace InfraSynth.Tests.Measures;

public class AdjacencyDifferenceTests
{
    [Theory]
    [InlineData(5, 4)]
    [InlineData(30, 20)]
    public void A_network_does_not_differ_from_itself_moved_scaled_and_reordered(int columns, int rows)
    {
        Network grid = SmallNetworks.Grid(columns, rows);
        var copy = new Network(Sector.Water, grid.Nodes.Reverse().Select(node => node with { Position = new(3 * node.Position.X + 500, 3 * node.Position.Y) }),
            grid.Links.Select(link => link with { From = link.To, To = link.From }));

        Assert.Equal(0, AdjacencyDifference.Between(grid, copy));
    }

    [Fact]
    public void Each_differing_link_counts_twice_over_the_number_of_nodes()
    {
        (double, double)[] corners = [(0, 0), (1, 0), (1, 1), (0, 1)];
        Network path = SmallNetworks.Of(corners, [(0, 1), (1, 2), (2, 3)]);

        Assert.Equal(2 * 2 / 4.0, AdjacencyDifference.Between(path, SmallNetworks.Of(corners, [(0, 1), (1, 2), (0, 3)])));
        Assert.Equal(2 * 1 / 5.0, AdjacencyDifference.Between(path, SmallNetworks.Of([.. corners, (0.5, 0.5)], [(0, 1), (1, 2), (2, 3), (0, 4)])));
    }

    [Fact]
    public void Matching_finds_the_least_cost_of_all_pairings() => Assert.All(Enumerable.Range(0, 50), seed =>
    {
        var random = new RandomStream(seed);
        PlanePoint[] Draw() => [.. Enumerable.Range(0, 6).Select(_ => new PlanePoint(random.NextDouble(), random.NextDouble()))];
        PlanePoint[] first = Draw(), second = Draw()[..(1 + seed % 6)];
        double Least(int next, int[] free) => next == second.Length ? 0 : free.Min(a => first[a].SquaredDistanceTo(second[next]) + Least(next + 1, [.. free.Except([a])]));
        var matching = new PointMatching(first, second, default);

        matching.Pair([0, 1, 2, 3, 4, 5], [.. Enumerable.Range(0, second.Length)]);

        Assert.Equal(Least(0, [0, 1, 2, 3, 4, 5]), matching.PartnerOfSecond.Select((a, b) => first[a].SquaredDistanceTo(second[b])).Sum(), 1e-12);
    });
}
