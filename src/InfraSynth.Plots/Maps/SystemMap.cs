using InfraSynth.Flow;
using InfraSynth.Networks;
using InfraSynth.Resilience;

namespace InfraSynth.Plots;

/// <summary>Maps of systems, models and plans, true to scale.</summary>
public static partial class SystemMap
{
    /// <summary>A map of each network. Three networks are also drawn together, without their dependencies.</summary>
    public static Figure Of(InfrastructureSystem system)
    {
        var maps = new LayoutMaps(system);
        MapScene scene = maps.Networks();
        List<MapPanel> panels = EachNetwork(maps, scene);
        if (panels.Count == 3)
            panels.Add(new MapPanel(scene, "Together", [.. maps.Sectors.Select(sector => $"{sector}")]));
        return new Figure(panels.Count == 1 ? "The network." : "The system's networks.", panels);
    }

    /// <summary>One network on its own.</summary>
    public static Figure Of(Network network) => Of(new InfrastructureSystem([network]));

    /// <summary>The hazards, the customers and the pipes to replace.</summary>
    /// <exception cref="InvalidInputException">The pipes have no coordinates.</exception>
    public static Figure Of(Hardening.HardeningPlan plan) => Of((plan ?? throw new ArgumentNullException(nameof(plan))).AtOnce());

    /// <summary>The hazards, the customers and the pipes to replace, coloured by instalment.</summary>
    /// <exception cref="InvalidInputException">The pipes have no coordinates.</exception>
    public static Figure Of(Hardening.InstalmentPlan plan) => PlanMap.Of(plan ?? throw new ArgumentNullException(nameof(plan)));

    /// <summary>A map of each network in one hour, with any damage and shedding. Links are wider the more they carry.</summary>
    public static Figure Of(FlowSolution solution) => ServiceMaps.Of(solution ?? throw new ArgumentNullException(nameof(solution)));

    /// <summary>
    /// A map of each network after damage: what was hit, what the cascade stopped, and who is still connected. For a sized system
    /// of up to 2,000 nodes it also shows what the flow serves them.
    /// </summary>
    public static Figure Of(Cascade cascade)
    {
        ArgumentNullException.ThrowIfNull(cascade);
        return ServiceMaps.Of(cascade, ServiceMaps.TryFlow(cascade.Damage));
    }

    /// <summary>How often each demand node is out and each link is damaged. To find that, up to 400 of the campaign's runs are made again.</summary>
    public static Figure Of(StressSummary summary)
    {
        ArgumentNullException.ThrowIfNull(summary);
        OutageTally tally = summary.Outages?.Value ?? throw Require.Bad($"The summary does not know its system, so it has no map. Take one from MonteCarlo.");
        return CampaignMaps.Of(tally, summary.Runs);
    }

    /// <summary>The damage that a recovery starts from, and where its crews begin.</summary>
    public static Figure Of(Recovery recovery) => CampaignMaps.Of(recovery ?? throw new ArgumentNullException(nameof(recovery)));

    /// <summary>The service that is lost when each node or link fails alone.</summary>
    /// <exception cref="InvalidInputException">The ranking is of another system.</exception>
    public static Figure Of(InfrastructureSystem system, IReadOnlyList<Criticality> ranking) => CampaignMaps.Of(system, ranking ?? throw new ArgumentNullException(nameof(ranking)));

    /// <summary>The islands and switches in each step in which something is switched, up to six maps.</summary>
    public static Figure Of(Restoration.ScenarioPlan plan) => new IslandMaps(plan).Switchings();

    /// <summary>The islands and switches of both networks in one step, counted from 0.</summary>
    /// <exception cref="InvalidInputException">There is no such step.</exception>
    public static Figure Of(Restoration.ScenarioPlan plan, int step) => new IslandMaps(plan).At(step);

    /// <summary>A map of each network, and one of the couplings, side by side.</summary>
    public static Figure Panels(InfrastructureSystem system)
    {
        var maps = new LayoutMaps(system);
        MapScene scene = maps.Networks();
        List<MapPanel> panels = EachNetwork(maps, scene);
        if (maps.IsCoupled)
            panels.Add(new MapPanel(scene, LayoutMaps.Dependencies, [LayoutMaps.Dependencies]));
        return new Figure(maps.IsCoupled ? "Each network on its own, and the dependencies between them." : "Each network on its own.", panels);
    }

    private static List<MapPanel> EachNetwork(LayoutMaps maps, MapScene scene) => [.. maps.Sectors.Select(sector => new MapPanel(scene, $"{sector}", [$"{sector}"]))];
}
