using InfraSynth.Coupled;
using InfraSynth.GasFlow;
using InfraSynth.Networks.WaterModels;
using InfraSynth.PowerFlow;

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
            file.Add(plural, Header + ResultHeader, model.Index.OfKind(kind).Select(asset => new MapRow(model.PathOf(asset), [.. CellsOf(asset), .. ResultsOf(asset)])));
        }

        file.Add("ties", "consumer,supplier,standby_h", model.Ties.Select(tie => new MapRow(
            (model.PositionOf(tie.Consumer), model.PositionOf(tie.Supplier)) is ({ } consumer, { } supplier) ? [supplier, consumer] : [],
            $"{tie.Consumer}", $"{tie.Supplier}", tie.Standby?.Duration?.TotalHours)));
    }

    private CsvCell[] CellsOf(int asset)
    {
        Site? site = model.SiteOf(asset);
        (int from, int to) = model.Index.Ends[asset];
        object element = model.ElementOf(asset);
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
}
