using InfraSynth.Geography;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using NetTopologySuite.Operation.Union;

namespace InfraSynth.Tests;

public sealed class RoadGraphTests
{
    private static readonly RoadOptions Unjoined = new() { JoinPiecesM = 0 };

    [Theory]
    [InlineData("50 -50, 50 50", 5, 4)]
    [InlineData("50 -50, 50 50; bridge=yes", 4, 2)]
    [InlineData("50 -50, 50 0, 50 50; tunnel=T", 4, 2)]
    [InlineData("50 -50, 50 50; layer=-1", 4, 2)]
    [InlineData("50 -50, 50 50; bridge=no", 5, 4)]
    [InlineData("50 0, 50 50; bridge=yes", 4, 3)]
    [InlineData("50 0.6, 50 50", 4, 3)]
    [InlineData("50 -0.6, 50 50", 4, 3)]
    [InlineData("50 3, 50 50", 4, 2)]
    [InlineData("100 0, 0 0", 2, 1)]
    [InlineData("100 0, 150 0, 150 50, 100 0", 3, 3)]
    [InlineData("50 -50, 50 50; highway=footway", 2, 1)]
    [InlineData("50 -50, 50 50; highway=['footway', 'residential']", 5, 4)]
    public void A_second_road_joins_the_first_only_where_it_should(string second, int nodes, int edges)
    {
        var graph = RoadGraph.Of(Streets.Of("0 0, 100 0", second), Unjoined);

        Assert.Equal((nodes, edges), (graph.Nodes.Count, graph.Edges.Count));
        Assert.All(graph.Edges, edge => Assert.Equal((graph.Nodes[edge.From], graph.Nodes[edge.To]), (edge.Path[0], edge.Path[^1])));
    }

    [Fact]
    public void Random_lines_are_split_as_NetTopologySuite_splits_them()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 20; trial++)
        {
            MapLayer lines = Streets.Of(Enumerable.Range(0, 12).Select(_ => string.Join(", ", Enumerable.Range(0, 3).Select(_ => $"{random.Next(90_000)} {random.Next(90_000)}"))));
            Geometry noded = UnaryUnionOp.Union(lines.Features.Select(line => line.Shape));
            var graph = RoadGraph.Of(lines, Unjoined with { SnapM = 0 });

            Assert.Equal(noded.NumGeometries, graph.Edges.Count);
            Assert.Equal(noded.Length, graph.Edges.Sum(edge => edge.LengthM), tolerance: 1e-3);
        }
    }

    [Fact]
    public void Roads_are_clipped_and_near_pieces_are_joined()
    {
        Geometry area = new WKTReader().Read("POLYGON ((10 -9, 900 -9, 900 9, 10 9, 10 -9))");
        var graph = RoadGraph.Of(Streets.Of("0 0, 100 0", "130 0, 200 0", "500 0, 600 0", "0 50, 100 50"), new RoadOptions { ServiceArea = area });

        Assert.Equal([90, 70, 100, 30], graph.Edges.Select(edge => edge.LengthM));
        Assert.Contains("30 m", Assert.Single(graph.Notes));
        Assert.Contains("does not overlap", Assert.Throws<InvalidInputException>(() => RoadGraph.Of(Streets.Of("0 50, 100 50"), new RoadOptions { ServiceArea = area })).Message);
    }
}
