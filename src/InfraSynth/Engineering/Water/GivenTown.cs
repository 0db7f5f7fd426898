using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Spatial;
using InfraSynth.WaterSynthesis;

namespace InfraSynth.Engineering;

/// <summary>Fits a town that was engineered along its roads into a system. Only its coordinates change.</summary>
internal static class GivenTown
{
    /// <summary>A town's people may differ from its region's by this factor without a note.</summary>
    private const double MostMismatch = 1.25;

    // What power plants may take from mains that were not designed for them: a share of the mean demand, and no more than a hydrant gives.
    private const double SpareShare = 0.25, MostCoolingM3S = 0.03;

    public static EngineeredWater Adopt(SyntheticWaterNetwork town, InfrastructureSystem system)
    {
        EngineeredWater water = town.Engineered
            ?? throw Require.Bad($"The town has no tanks or daily pattern, so it cannot be part of an engineered system. Solve it with Engineering set in its options.");
        WaterModel model = water.Model;
        IEnumerable<WaterElement> nodes = model.Nodes.Select(node => node with { Position = Moved(node.Position!.Value) });
        IEnumerable<WaterElement> links = model.Links.Select(link => link with { Vertices = [.. link.Vertices.Select(Moved)] });
        Dictionary<string, double> people = model.Nodes.OfType<Junction>().Where(node => node.Demands.Count > 0)
            .ToDictionary(node => node.Id, node => node.Demands.Sum(demand => demand.BaseM3S) / system.Demand.WaterPerPersonM3S);

        List<string> notes = [.. water.Notes];
        double served = people.Values.Sum();
        if (system.Region is { Population: > 0 and var living } && Math.Max(served / living, living / served) > MostMismatch)
            notes.Add(FormattableString.Invariant($"The town's water demand is that of {served:N0} people, and the region has {living:N0}. Losses of water count the first."));
        return water with
        {
            Model = new WaterModel([.. model.Patterns, .. nodes, .. links, .. model.Controls], model.Options, model.Times) { Title = PlanModel.TitleOf(system.Projection) },
            Stations = [.. water.Stations.Select(station => station with { Position = Moved(station.Position) })],
            People = people,
            Notes = notes,
        };

        PlanePoint Moved(PlanePoint position) => PlanModel.Rounded(Projection.Move(position, town.Projection, system.Projection));
    }

    /// <summary>The most cooling water that a town can give to power plants, in m³/s.</summary>
    public static double SpareM3S(EngineeredWater town) => Math.Min(MostCoolingM3S, SpareShare * town.MeanDemandM3S);

    /// <summary>The town's users, under their ids in the model.</summary>
    public static Node[] Users(EngineeredWater town) => [.. town.People.Keys.Select(id => new Node(id, NodeRole.Demand, town.Model.Node(id).Position!.Value))];
}
