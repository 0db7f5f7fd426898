using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;

namespace InfraSynth.WaterSynthesis;

/// <summary>Engineers the pipes that were chosen among a town's roads, or taken from its records.</summary>
internal static class TownWater
{
    /// <summary>Where no demand is given, the plants' duty pumps just meet the peak day.</summary>
    public static double MeanShareOfCapacity(WaterDesignOptions options) => Inlets.FirmShare / options.PeakDayFactor;

    /// <summary>Designs the network, and leaves the plan as it was built, with a link for each station and valve.</summary>
    public static EngineeredWater Design(PipePlan plan, WaterSite site, WaterSynthesisOptions options, WaterDesignOptions design, CancellationToken cancellation)
    {
        Facilities.SetElevations(plan, site.Terrain);
        GroundProfile? ground = site.Terrain is null ? null : new GroundProfile(plan, site.Terrain);
        ground?.SplitAtCrestsAndHollows(cancellation);
        ForgetFirstSizes(plan, options, design);
        AddRecordedPumps(plan, site, options);
        List<(Tank Tank, int Junction, bool HasElevation)> tanks = Facilities.PlaceTanks(plan, site.Tanks);
        foreach ((_, int junction, _) in tanks)
            plan.Nodes[junction] = plan.Nodes[junction] with { HoldsTank = true };

        var basis = new DesignBasis(design, new PhysicalParameters { HazenWilliamsC = options.Roughness }) { GroundM = ground is null ? null : ground.HeightAt, RecordedTanks = tanks };
        var works = new Waterworks(plan, basis);
        EngineeredWater designed = EngineeredDesign.Run(works, cancellation);
        AddInletsAsLinks(works);
        return designed;
    }

    /// <summary>The flow that chose the roads came straight from the plants, and tanks change that. Its sizes stay only if a user set them.</summary>
    private static void ForgetFirstSizes(PipePlan plan, WaterSynthesisOptions options, WaterDesignOptions design)
    {
        if (options.PeakMultiplier != new WaterSynthesisOptions().PeakMultiplier)
            return;
        for (int i = 0; i < plan.Links.Count; i++)
        {
            if (plan.Links[i].Origin != PipeOrigin.Known)
                plan.Links[i] = plan.Links[i] with { DiameterM = design.SmallestDiameterM };
        }
    }

    private static void AddRecordedPumps(PipePlan plan, WaterSite site, WaterSynthesisOptions options)
    {
        PumpRecord[] apart = [.. site.Pumps.Where(pump => !site.Plants.Any(plant => Plants.IsOwnPump(plan, plant, pump)))];
        if (apart.Length < site.Pumps.Count)
            plan.Note($"{Prose.Count(site.Pumps.Count - apart.Length, "recorded pump stands", "recorded pumps stand")} at a plant, and became its pump station, whose flow and head are designed.");
        Facilities.AddPumps(plan, apart, options);
        if (apart.Any(pump => (pump.FlowM3S ?? pump.HeadM) is not null))
            plan.Note($"Recorded pumps give the sites of stations. Their flows and heads are designed, not taken from the records.");
    }

    private static void AddInletsAsLinks(Waterworks works)
    {
        PipePlan plan = works.Plan;
        Incidence graph = plan.Graph();
        foreach (Inlet plant in works.Inlets.Where(inlet => inlet.Kind == InletKind.Plant))
            plan.Nodes[plant.To] = plan.Nodes[plant.To] with { Name = plant.Id };
        foreach (Inlet inlet in works.Inlets.Where(inlet => inlet.Kind != InletKind.Plant).DistinctBy(inlet => Math.Max(inlet.From, inlet.To)))
        {
            plan.Links.Add(new PlanLink(inlet.From, inlet.To, [plan.Nodes[inlet.From].Position, plan.Nodes[inlet.To].Position])
            {
                Name = inlet.Id,
                Pump = (inlet.FlowM3S, inlet.LiftM),
                DiameterM = Facilities.WidestAt(plan, graph, Math.Max(inlet.From, inlet.To)),
            });
        }
    }
}
