using System.Numerics;
using InfraSynth.Networks.WaterModels;
using InfraSynth.PowerFlow;
using InfraSynth.Spatial;

namespace InfraSynth.Coupled;

/// <summary>What a coupled model's assets are and where they run, by their numbers, for maps.</summary>
internal static class AssetShapes
{
    /// <summary>The asset as its own network holds it, such as a <see cref="Pipe"/> or a <see cref="Bus"/>.</summary>
    public static object ElementOf(this CoupledModel model, int asset) => model.Index[asset].Kind switch
    {
        AssetKind.Junction or AssetKind.Tank or AssetKind.Reservoir => model.Water!.Nodes[asset],
        AssetKind.Pipe or AssetKind.Pump or AssetKind.Valve => model.Water!.Links[asset - model.Index.FirstWaterLink],
        AssetKind.Bus => model.Power!.Buses[asset - model.Index.FirstBus],
        AssetKind.Branch => model.Power!.Branches[asset - model.Index.FirstBranch],
        AssetKind.Generator => model.Power!.Generators[asset - model.Index.FirstGenerator],
        AssetKind.GasNode => model.Gas!.Nodes[asset - model.Index.FirstGasNode],
        _ => model.Gas!.Links[asset - model.Index.FirstGasLink],
    };

    /// <summary>The course of a pipe or a branch, or the one place of anything else. It is empty if a position is missing.</summary>
    public static PlanePoint[] PathOf(this CoupledModel model, int asset)
    {
        if (model.Index[asset].Kind is not (AssetKind.Pipe or AssetKind.Branch or AssetKind.GasPipe))
            return model.PositionOf(asset) is { } place ? [place] : [];
        (int from, int to) = model.Index.Ends[asset];
        return (model.PositionOf(from), model.PositionOf(to)) is ({ } start, { } end) ? [start, .. BendsOf(model, model.ElementOf(asset) as Pipe, start, end), end] : [];
    }

    /// <summary>A pipe's bends, moved from its drawing by the turn and scale that take its drawn ends to their positions.</summary>
    private static IEnumerable<PlanePoint> BendsOf(CoupledModel model, Pipe? pipe, PlanePoint start, PlanePoint end)
    {
        if (pipe is null || (model.Water!.Node(pipe.From).Position, model.Water.Node(pipe.To).Position) is not ({ } first, { } last) || first == last)
            return [];

        // A drawing in degrees is narrower on the ground from west to east.
        bool inDegrees = model.Projection is not null && start.DistanceTo(end) > 1e4 * first.DistanceTo(last);
        double narrowing = inDegrees ? Math.Cos(double.DegreesToRadians(first.Y)) : 1;
        Complex scale = new Complex(end.X - start.X, end.Y - start.Y) / Drawn(last);
        return pipe.Vertices.Select(vertex => scale * Drawn(vertex)).Select(offset => new PlanePoint(start.X + offset.Real, start.Y + offset.Imaginary));

        Complex Drawn(PlanePoint point) => new(narrowing * (point.X - first.X), point.Y - first.Y);
    }
}
