using InfraSynth.GasFlow;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Spatial;

namespace InfraSynth.Coupled;

/// <summary>Where assets stand, and how large pipes and lines are.</summary>
internal static class Placement
{
    /// <exception cref="InvalidInputException">The asset has no position.</exception>
    public static PlanePoint Of(CoupledModel model, int asset) => model.PositionOf(asset) ?? throw Require.Bad(
        $"{model.Index[asset]} has no position, so no hazard can be read there. Give a position to every node of the {model.Index[asset].Sector.ToString().ToLowerInvariant()} network.");

    /// <summary>A pipe's stated length and diameter, or a line's straight length and 0.</summary>
    public static (double LengthM, double DiameterM) SizeOf(CoupledModel model, int link)
    {
        AssetIndex index = model.Index;
        return index[link].Kind switch
        {
            AssetKind.Pipe when model.Water!.Links[link - index.FirstWaterLink] is Pipe pipe => (pipe.LengthM, pipe.DiameterM),
            AssetKind.GasPipe when model.Gas!.Links[link - index.FirstGasLink] is GasPipe pipe => (pipe.LengthM, pipe.DiameterM),
            _ => (Of(model, index.Ends[link].From).DistanceTo(Of(model, index.Ends[link].To)), 0),
        };
    }

    /// <summary>The middles of equal stretches of the straight line between a link's ends, each about a spacing long or less.</summary>
    public static IEnumerable<PlanePoint> Along(CoupledModel model, int link, double spacingM)
    {
        const int MostPoints = 400;
        var line = new Segment(Of(model, model.Index.Ends[link].From), Of(model, model.Index.Ends[link].To));
        int count = (int)Math.Clamp(Math.Ceiling(line.LengthM / spacingM), 1, MostPoints);
        return Enumerable.Range(0, count).Select(point => line.At((point + 0.5) / count));
    }
}
