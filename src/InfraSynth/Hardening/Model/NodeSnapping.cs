using InfraSynth.Geography;
using InfraSynth.Spatial;
using NetTopologySuite.Geometries;

namespace InfraSynth.Hardening.Model;

/// <summary>Finds the nodes that the features of a map draw from.</summary>
internal static class NodeSnapping
{
    /// <summary>Each feature's name and the node nearest to its centre. A repeated name gets a number.</summary>
    public static IEnumerable<(string Name, string Node)> Snap(this PipeNetwork network, MapLayer layer, double withinM, string kind)
    {
        ArgumentNullException.ThrowIfNull(layer);
        Require.NonNegative(withinM, "The distance within which a node is sought");
        network.RequireMap(layer.Name);
        layer.RequireSameSurface(network.Projection);
        Require.That(layer.Features.Count > 0, $"{layer.Name} is empty. Give at least one {kind}.");
        int[] nodes = [.. network.Ends.SelectMany(ends => new[] { ends.From, ends.To }).Distinct()];
        var tree = new KdTree(Array.ConvertAll(nodes, node => network.Positions[node]!.Value));
        string[] wanted = [.. layer.Features.Select((feature, index) => feature.Text("id") ?? feature.Text("name") ?? PipeSources.Numbered(kind + " ", index))];
        var names = new UniqueNames(wanted);
        return [.. layer.Features.Select((feature, index) =>
        {
            string name = names.For(wanted[index]);
            Require.That(!feature.Geometry.IsEmpty, $"{layer.PlaceOf(index)}: '{name}' has no position. Give it one or remove it.");
            Point centre = feature.Geometry.Centroid;
            Neighbour nearest = tree.Nearest(network.Projection?.ToPlaneAnywhere(centre.X, centre.Y) ?? new PlanePoint(centre.X * network.MapUnitM, centre.Y * network.MapUnitM));
            Require.That(nearest.DistanceM <= withinM,
                $"{layer.PlaceOf(index)}: '{name}' is {nearest.DistanceM:0} m from the nearest node, over the limit of {withinM} m. Check its coordinates, remove it or raise the limit.");
            return (name, network.Nodes[nodes[nearest.Index]]);
        })];
    }
}
