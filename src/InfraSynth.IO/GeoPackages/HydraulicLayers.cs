using InfraSynth.Coupled;
using InfraSynth.Hydraulics;
using InfraSynth.Networks.WaterModels;

namespace InfraSynth.IO;

/// <summary>A water model's layers with the range of its results.</summary>
internal static class HydraulicLayers
{
    /// <summary>A water model with its drawing's positions. A synthetic model's title says where it stands.</summary>
    public static CoupledModel Placed(WaterModel water, GisOptions options)
    {
        if (HardeningFiles.OriginOf(water) is { } origin)
            return CoupledModel.Of(water).With(water.Nodes.Select(node => new Site(AssetIndex.Of(node)) { Position = node.Position })).With(origin);
        if (water.Nodes.All(node => node.Position is null))
            options.Note($"The water model has no coordinates, so the GeoPackage holds tables and no map.");
        return ModelPositions.FromWater(CoupledModel.Of(water), options);
    }

    public static void Add(GeoPackageWriter file, CoupledModel model, IReadOnlyList<HydraulicSnapshot> states)
    {
        var layers = new ModelLayers(model)
        {
            ResultHeader = ",min_pressure_m,max_pressure_m,served_fraction,min_flow_m3s,max_flow_m3s",
            ResultsOf = asset => asset < model.Index.FirstWaterLink ? AtNode(asset) : InLink(asset - model.Index.FirstWaterLink),
        };
        layers.AddTo(file);

        CsvCell[] AtNode(int index)
        {
            NodeState[] nodes = [.. states.Select(state => state.NodeAt(index))];
            double?[] pressures = [.. nodes.Where(node => node.IsConnected).Select(node => (double?)node.PressureM)];
            double asked = nodes.Sum(node => Math.Max(0, node.RequiredM3S));
            return [pressures.Min(), pressures.Max(), nodes.Sum(node => node.ServedM3S) / asked, default, default];
        }

        CsvCell[] InLink(int index)
        {
            double?[] flows = [.. states.Select(state => (double?)state.LinkAt(index).FlowM3S)];
            return [default, default, default, flows.Min(), flows.Max()];
        }
    }
}
