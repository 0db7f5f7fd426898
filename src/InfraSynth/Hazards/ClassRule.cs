using InfraSynth.Networks.WaterModels;
using InfraSynth.Numerics;
using InfraSynth.PowerFlow;
using InfraSynth.Spatial;

namespace InfraSynth.Coupled;

/// <summary>Assets that a hazard strikes as one, such as the pumps of a station, and their class.</summary>
/// <param name="Assets">Their numbers. The first stands for them all.</param>
/// <param name="Class">Their class.</param>
internal sealed record Target(int[] Assets, FragilityEntry Class);

/// <summary>Gives each asset its class: the one that its site names, or else one by its kind and size. The sizes are Hazus's.</summary>
internal sealed class ClassRule(CoupledModel model, DamageSettings settings)
{
    /// <summary>Equipment within this distance stands on one site.</summary>
    public const double SiteRadiusM = 50;

    private const double MillionGallonsADay = 0.043812636, LeastSubstationV = 34_500, LeastTowerV = 60_000;

    private readonly FragilityTable table = settings.Fragilities;
    private readonly string anchorage = settings.IsAnchored ? "anchored" : "unanchored";

    /// <summary>Groups assets that stand on one site and that a test lets join. Each group is in the order of its ids.</summary>
    public static IEnumerable<int[]> Sites(CoupledModel model, int[] assets, Func<int, int, bool> canJoin)
    {
        if (assets.Length == 0)
            return [];
        PlanePoint[] positions = Array.ConvertAll(assets, asset => Placement.Of(model, asset));
        var tree = new KdTree(positions);
        var sites = new DisjointSets(assets.Length);
        List<Neighbour> near = [];
        for (int row = 0; row < assets.Length; row++)
        {
            near.Clear();
            tree.Within(positions[row], SiteRadiusM, near);
            foreach (Neighbour other in near.Where(other => canJoin(assets[row], assets[other.Index])))
                sites.Join(row, other.Index);
        }

        return assets.Index().GroupBy(entry => sites.Find(entry.Index), entry => entry.Item)
            .Select(site => site.OrderBy(asset => model.Index[asset].Id, StringComparer.Ordinal).ToArray());
    }

    public List<Target> Facilities()
    {
        double meanDemand = model.Water?.MeanDemands().Sum(demand => Math.Max(0, demand)) ?? 0;
        int[] reservoirs = OfKind(AssetKind.Reservoir);
        HashSet<int> supplyBuses = [.. OfKind(AssetKind.Generator).Select(generator => model.Index.Ends[generator].From)];
        int[] others = [.. Enumerable.Range(0, model.Index.Count).Where(asset => IsOtherFacility(model.Index[asset].Kind))];

        // On a feeder, neighbouring poles are no substation.
        IEnumerable<int[]> substations = Sites(model, OfKind(AssetKind.Bus), (one, other) => IsSubstation(one) || IsSubstation(other));
        return
        [
            .. Classified(reservoirs.Select(Alone), plant => TreatmentPlant(plant[0], meanDemand / reservoirs.Length)),
            .. Classified(Sites(model, OfKind(AssetKind.Pump), (_, _) => true), PumpStation),
            .. Classified(OfKind(AssetKind.Tank).Select(Alone), tank => TankClass(tank[0])),
            .. Classified(substations, buses => buses.Any(IsSubstation) ? Substation(buses) : $"distribution_circuit/{anchorage}"),
            .. Classified(OfKind(AssetKind.Generator).Select(Alone), generator => PowerPlant(generator[0])),
            .. Classified(OfKind(AssetKind.Compressor).Select(Alone), _ => $"compressor_station/{anchorage}"),
            .. Classified(others.Select(Alone), _ => FragilityTable.Immune),
        ];

        bool IsSubstation(int bus) => VoltageOf(bus) is 0 or >= LeastSubstationV || supplyBuses.Contains(bus);

        static bool IsOtherFacility(AssetKind kind) => kind is AssetKind.Junction or AssetKind.Valve or AssetKind.GasNode or AssetKind.Regulator;
    }

    public List<Target> Pipes() => [.. OfKind(AssetKind.Pipe).Concat(OfKind(AssetKind.GasPipe)).SelectMany(pipe => TargetOf<PipeClass>([pipe], PipeMaterial(pipe)))];

    public List<Target> Lines() => [.. OfKind(AssetKind.Branch).SelectMany(branch => TargetOf<LineClass>([branch], LineStructure(branch)))];

    /// <summary>Whether a water pipe's material is not stated anywhere.</summary>
    public bool HasNoMaterial(int pipe) => model.Index[pipe].Kind == AssetKind.Pipe && model.SiteOf(pipe)?.Class is null && TaggedClass(pipe) is null;

    private static int[] Alone(int asset) => [asset];

    private int[] OfKind(AssetKind kind) => [.. model.Index.OfKind(kind)];

    private IEnumerable<Target> Classified(IEnumerable<int[]> groups, Func<int[], string> rule) => groups.SelectMany(group => TargetOf<FacilityClass>(group, rule(group)));

    private IEnumerable<Target> TargetOf<T>(int[] assets, string byRule)
        where T : FragilityEntry
    {
        int named = Array.FindIndex(assets, asset => model.SiteOf(asset)?.Class is not null);
        string id = named < 0 ? byRule : model.SiteOf(assets[named])!.Class!;
        if (id.Equals(FragilityTable.Immune, StringComparison.OrdinalIgnoreCase))
            return [];
        if (table.Find(id) is not T)
            Require.At($"The class of {model.Index[assets[Math.Max(0, named)]]}", () => table.Get<T>(id));
        return [new Target(assets, table.Get<T>(id))];
    }

    private WaterLink WaterLinkOf(int asset) => model.Water!.Links[asset - model.Index.FirstWaterLink];

    private double VoltageOf(int bus) => model.Power!.Buses[bus - model.Index.FirstBus].BaseVoltageV;

    private string TreatmentPlant(int reservoir, double shareOfDemand)
    {
        string id = model.Index[reservoir].Id;
        double pumped = model.Water!.Links.OfType<Pump>().Where(pump => pump.From == id).Sum(pump => pump.DutyFlowM3S);
        string size = ((pumped > 0 ? pumped : shareOfDemand) / MillionGallonsADay) switch { < 50 => "small", <= 200 => "medium", _ => "large" };
        return $"treatment_plant/{size}/{anchorage}";
    }

    private string PumpStation(int[] pumps)
    {
        double flow = pumps.Sum(pump => ((Pump)WaterLinkOf(pump)).DutyFlowM3S);
        return $"pumping_plant/{(flow < 10 * MillionGallonsADay ? "small" : "medium_large")}/{anchorage}";
    }

    private string TankClass(int tank) =>
        string.Equals(model.Water!.Nodes[tank].Tag, "elevated", StringComparison.OrdinalIgnoreCase) ? "tank/elevated_steel" : $"tank/on_ground_steel/{anchorage}";

    private string Substation(int[] buses) => $"substation/{buses.Max(VoltageOf) switch { <= 150_000 => "low", <= 350_000 => "medium", _ => "high" }}_voltage/{anchorage}";

    // An import is no plant, and neither is a condenser. Their substation stands for them.
    private string PowerPlant(int asset)
    {
        Generator generator = model.Power!.Generators[asset - model.Index.FirstGenerator];
        double voltage = VoltageOf(model.Index.Ends[asset].From);
        bool feedsFeeder = generator.Fuel is null && voltage is > 0 and < LeastSubstationV && model.Power.Generators.Count == 1;
        if (feedsFeeder || !generator.InService || generator.CapacityW <= 0 || string.Equals(generator.Fuel, "import", StringComparison.OrdinalIgnoreCase))
            return FragilityTable.Immune;
        return $"generation_plant/{(generator.CapacityW < 100e6 ? "small" : "medium_large")}/{anchorage}";
    }

    private string? TaggedClass(int pipe) => table.Find(WaterLinkOf(pipe).Tag) is PipeClass tagged ? tagged.Id : null;

    private string PipeMaterial(int pipe) => model.Index[pipe].Kind == AssetKind.GasPipe ? settings.GasPipeClass : TaggedClass(pipe) ?? settings.WaterPipeClass;

    private string LineStructure(int asset)
    {
        (int from, int to) = model.Index.Ends[asset];
        Branch branch = model.Power!.Branches[asset - model.Index.FirstBranch];
        bool isTransformer = VoltageOf(from) != VoltageOf(to) || branch.TapRatio != 1;
        return isTransformer || !branch.InService ? FragilityTable.Immune : VoltageOf(from) is > 0 and < LeastTowerV ? "pole" : "tower";
    }
}
