using System.Numerics;
using InfraSynth.Coupled;
using InfraSynth.GasFlow;
using InfraSynth.Networks.WaterModels;
using InfraSynth.PowerFlow;
using InfraSynth.Spatial;

namespace InfraSynth.IO;

/// <summary>A coupled model's layers: one for each kind of asset, and one of ties. Pipes and branches are lines, and all else is points.</summary>
internal sealed class ModelLayers(CoupledModel model)
{
    private const string Header = "id,from,to,class,people,critical_users,elevation_m,demand_m3s,length_m,diameter_m,voltage_kv,load_mw,rating_mw,capacity_mw,fuel";

    /// <summary>More columns, each after a comma.</summary>
    public string ResultHeader { get; init; } = "";

    /// <summary>Their cells, by the asset's number.</summary>
    public Func<int, CsvCell[]> ResultsOf { get; init; } = _ => [];

    public void AddTo(GeoPackageWriter file)
    {
        foreach (AssetKind kind in Enum.GetValues<AssetKind>())
        {
            string word = Asset.WordFor(kind), plural = kind is AssetKind.Bus or AssetKind.Branch ? $"{word}es" : $"{word}s";
            file.Add(plural, Header + ResultHeader, model.Index.OfKind(kind).Select(asset => new MapRow(PathOf(asset), [.. CellsOf(asset), .. ResultsOf(asset)])));
        }

        file.Add("ties", "consumer,supplier,standby_h", model.Ties.Select(tie => new MapRow(
            (model.PositionOf(tie.Consumer), model.PositionOf(tie.Supplier)) is ({ } consumer, { } supplier) ? [supplier, consumer] : [],
            $"{tie.Consumer}", $"{tie.Supplier}", tie.Standby?.Duration?.TotalHours)));
    }

    private CsvCell[] CellsOf(int asset)
    {
        Site? site = model.SiteOf(asset);
        (int from, int to) = model.Index.Ends[asset];
        object element = ElementOf(asset);
        return
        [
            model.Index[asset].Id,
            from == asset ? null : model.Index[from].Id,
            from == to ? null : model.Index[to].Id,
            site?.Class ?? (element as WaterLink)?.Tag ?? (element as WaterNode)?.Tag,
            site?.People,
            string.Join('|', site?.CriticalUsers ?? []),
            (element as WaterNode)?.DatumM,
            (element as Junction)?.Demands.Sum(demand => demand.BaseM3S) ?? (element as GasNode)?.DemandM3S,
            (element as Pipe)?.LengthM ?? (element as GasPipe)?.LengthM,
            element switch { Pipe pipe => pipe.DiameterM, Valve valve => valve.DiameterM, Tank tank => tank.DiameterM, _ => (element as GasPipe)?.DiameterM },
            (element as Bus)?.BaseVoltageV / 1e3,
            (element as Bus)?.LoadW / 1e6,
            (element as Branch)?.RatingW / 1e6,
            (element as Generator)?.CapacityW / 1e6,
            (element as Generator)?.Fuel,
        ];
    }

    private object ElementOf(int asset) => model.Index[asset].Kind switch
    {
        AssetKind.Junction or AssetKind.Tank or AssetKind.Reservoir => model.Water!.Nodes[asset],
        AssetKind.Pipe or AssetKind.Pump or AssetKind.Valve => model.Water!.Links[asset - model.Index.FirstWaterLink],
        AssetKind.Bus => model.Power!.Buses[asset - model.Index.FirstBus],
        AssetKind.Branch => model.Power!.Branches[asset - model.Index.FirstBranch],
        AssetKind.Generator => model.Power!.Generators[asset - model.Index.FirstGenerator],
        AssetKind.GasNode => model.Gas!.Nodes[asset - model.Index.FirstGasNode],
        _ => model.Gas!.Links[asset - model.Index.FirstGasLink],
    };

    private PlanePoint[] PathOf(int asset)
    {
        if (model.Index[asset].Kind is not (AssetKind.Pipe or AssetKind.Branch or AssetKind.GasPipe))
            return model.PositionOf(asset) is { } place ? [place] : [];
        (int from, int to) = model.Index.Ends[asset];
        return (model.PositionOf(from), model.PositionOf(to)) is ({ } start, { } end) ? [start, .. BendsOf(ElementOf(asset) as Pipe, start, end), end] : [];
    }

    /// <summary>A pipe's bends, moved from its drawing by the turn and scale that take its drawn ends to their positions.</summary>
    private IEnumerable<PlanePoint> BendsOf(Pipe? pipe, PlanePoint start, PlanePoint end)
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
