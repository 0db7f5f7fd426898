using InfraSynth.Networks.WaterModels;
using InfraSynth.Spatial;

namespace InfraSynth.WaterSynthesis;

/// <summary>A treatment plant with its pumps, or a pump station. It is one load on the grid.</summary>
/// <param name="Id">The tag of its pumps. A plant's is also its reservoir's id.</param>
/// <param name="Position">Where it stands.</param>
/// <param name="Reservoir">A plant's reservoir, or null for a pump station.</param>
/// <param name="Pumps">The ids of its pumps, with the standby unit last.</param>
/// <param name="PowerW">What it draws with its duty units running.</param>
/// <param name="MeanPowerW">What it draws over a mean day.</param>
internal sealed record WaterStation(string Id, PlanePoint Position, string? Reservoir, IReadOnlyList<string> Pumps, double PowerW, double MeanPowerW)
{
    /// <summary>The part of <see cref="PowerW"/> that is for treatment, and not for its pumps.</summary>
    public double TreatmentW { get; init; }
}

/// <summary>What the engineered design gives.</summary>
/// <param name="Model">A week of mean days.</param>
/// <param name="Stations">The plants, and then the pump stations.</param>
/// <param name="Shortfalls">The criteria that it misses, node by node.</param>
/// <param name="Notes">A sentence for each thing that was assumed, left out or not achieved.</param>
internal sealed record EngineeredWater(WaterModel Model, IReadOnlyList<WaterStation> Stations, IReadOnlyList<WaterShortfall> Shortfalls, IReadOnlyList<string> Notes)
{
    /// <summary>What the tanks hold between their lowest and highest levels.</summary>
    public double StorageM3 => Model.Nodes.OfType<Tank>().Sum(tank => Math.PI / 4 * tank.DiameterM * tank.DiameterM * (tank.MaxLevelM - tank.MinLevelM));

    public double MeanDemandM3S => Model.Nodes.OfType<Junction>().SelectMany(junction => junction.Demands).Sum(demand => demand.BaseM3S);

    public double StorageHours => StorageM3 / (3600 * MeanDemandM3S);

    public double MeanPowerW => Stations.Sum(station => station.MeanPowerW);

    /// <summary>The people at each junction that has any.</summary>
    public IReadOnlyDictionary<string, double> People { get; init; } = new Dictionary<string, double>();

    /// <summary>The lowest and highest pressure that was found at each user, in m.</summary>
    public IReadOnlyDictionary<string, (double LowestM, double HighestM)> Pressures { get; init; } = new Dictionary<string, (double, double)>();

    /// <summary>The notes, with every node that misses a criterion named.</summary>
    public IEnumerable<string> NotesInFull() => [.. Notes.Except(ShortfallNotes.InBrief(Shortfalls)), .. ShortfallNotes.InFull(Shortfalls)];
}
