using InfraSynth.Coupled;
using InfraSynth.Flow;
using InfraSynth.Hardening;
using InfraSynth.Hydraulics;
using InfraSynth.Networks;
using InfraSynth.WaterSynthesis;

namespace InfraSynth.IO;

/// <summary>Writes a system or a model, with its results, as one GeoPackage that QGIS and ArcGIS open. The file appears whole or not at all.</summary>
/// <remarks>Layers are in longitude and latitude on WGS 84. Those of a model on a plane are in metres, with no coordinate system.</remarks>
public static class GeoPackageFile
{
    /// <summary>Writes a layer of nodes and a layer of links for each network, and the dependencies between them.</summary>
    public static void Write(InfrastructureSystem system, string path)
    {
        ArgumentNullException.ThrowIfNull(system);
        GeoPackageWriter.Write(path, system.Projection, file => SystemLayers.Add(file, system, null));
    }

    /// <summary>Writes a system with one hour's flows.</summary>
    public static void Write(FlowSolution solution, string path)
    {
        ArgumentNullException.ThrowIfNull(solution);
        GeoPackageWriter.Write(path, solution.Problem.System.Projection, file => SystemLayers.Add(file, solution.Problem.System, solution));
    }

    /// <summary>Writes a layer for each kind of asset, and one of ties.</summary>
    public static void Write(CoupledModel model, string path)
    {
        ArgumentNullException.ThrowIfNull(model);
        GeoPackageWriter.Write(path, model.Projection, new ModelLayers(model).AddTo);
    }

    /// <summary>Writes a model with each asset's hours out and their cause, and tables of outages and of service by the hour.</summary>
    public static void Write(History history, string path)
    {
        ArgumentNullException.ThrowIfNull(history);
        GeoPackageWriter.Write(path, history.Model.Projection, file => HistoryLayers.Add(file, history));
    }

    /// <summary>Writes a synthetic water network with its pressures and flows.</summary>
    public static void Write(SyntheticWaterNetwork network, string path)
    {
        ArgumentNullException.ThrowIfNull(network);
        CoupledModel model = CoupledModel.Of(network.Model).With(network.Model.Nodes.Select(node => new Site(AssetIndex.Of(node)) { Position = node.Position }));
        GeoPackageWriter.Write(path, network.Projection, file => HydraulicLayers.Add(file, model, [network.State]));
    }

    /// <summary>Writes a hardening plan: every pipe and each critical customer, with the instalment that replaces or first serves it.</summary>
    /// <exception cref="InvalidInputException">The plan's network has no map.</exception>
    public static void Write(InstalmentPlan plan, string path)
    {
        ArgumentNullException.ThrowIfNull(plan);
        Require.That(plan.Plan.Problem.Network.HasMap, $"The plan's network has no coordinates, so it cannot be written as a map.");
        GeoPackageWriter.Write(path, plan.Plan.Problem.Network.Projection, file => PlanFiles.AddLayers(file, plan));
    }

    /// <summary>Writes a water model with the range of its pressures and flows over the report times.</summary>
    /// <param name="result">The simulation.</param>
    /// <param name="path">The file.</param>
    /// <param name="options">The coordinate system of the model's drawing, which an EPANET file does not state.</param>
    public static void Write(HydraulicResult result, string path, GisOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(result);
        CoupledModel model = HydraulicLayers.Placed(result.Model, options ?? new GisOptions());
        GeoPackageWriter.Write(path, model.Projection, file => HydraulicLayers.Add(file, model, result.Snapshots));
    }
}
