using InfraSynth.Coupled;

namespace InfraSynth.WaterSynthesis;

/// <summary>Makes a road-based town ready for hazards and simulation.</summary>
public static class TownModel
{
    /// <summary>The town as a coupled model of water alone, at its place on the globe. Its pumps have no ties, so they never lose power.</summary>
    public static CoupledModel ToCoupledModel(this SyntheticWaterNetwork town)
    {
        ArgumentNullException.ThrowIfNull(town);
        IEnumerable<Site> sites = town.Model.Nodes.Select(node => new Site(AssetIndex.Of(node)) { Position = node.Position });
        CoupledModel model = CoupledModel.Of(town.Model).With(sites).WithBackdrop(null, town.Roads).WithNotes(town.Notes);
        return town.Projection is { } projection ? model.With(projection) : model;
    }
}
