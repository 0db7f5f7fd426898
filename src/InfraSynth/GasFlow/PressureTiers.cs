using InfraSynth.Numerics;

namespace InfraSynth.GasFlow;

/// <summary>The absolute pressures that matter at a node.</summary>
/// <param name="FeedPa">The highest pressure at which a source or a station feeds its tier.</param>
/// <param name="RequiredPa">The pressure that serves all its demand.</param>
/// <param name="CutOffPa">The pressure that serves none.</param>
internal readonly record struct NodePressures(double FeedPa, double RequiredPa, double CutOffPa);

/// <summary>Finds the tiers of a gas model, which are the pieces that its pipes join.</summary>
internal static class PressureTiers
{
    public static NodePressures[] Of(GasModel model)
    {
        var tiers = new DisjointSets(model.Nodes.Count);
        foreach ((GasLink link, (int from, int to)) in model.Links.Zip(model.Ends))
        {
            if (link is GasPipe)
                tiers.Join(from, to);
        }

        double[] feed = new double[model.Nodes.Count];
        foreach ((int node, double pressurePa) in Feeds(model))
            feed[tiers.Find(node)] = Math.Max(feed[tiers.Find(node)], pressurePa);

        // A tier that nothing feeds is never served, so any pressure will do for it.
        double highest = feed.Max();
        return [.. model.Nodes.Select((node, index) => PressuresOf(node, feed[tiers.Find(index)] is > 0 and double own ? own : highest))];
    }

    private static IEnumerable<(int Node, double PressurePa)> Feeds(GasModel model)
    {
        foreach ((int index, GasNode node) in model.Nodes.Index())
            yield return (index, node.SourcePressurePa ?? 0);
        foreach ((GasLink link, (_, int to)) in model.Links.Zip(model.Ends))
            yield return (to, (link as Compressor)?.OutletPressurePa ?? (link as Regulator)?.OutletPressurePa ?? 0);
    }

    private static NodePressures PressuresOf(GasNode node, double feedPa)
    {
        double requiredPa = node.RequiredPressurePa ?? HalfGauge(feedPa);
        return new NodePressures(feedPa, requiredPa, node.CutOffPressurePa ?? HalfGauge(requiredPa));
    }

    private static double HalfGauge(double pressurePa) => (pressurePa + GasModel.AtmospherePa) / 2;
}
