namespace InfraSynth.WaterSynthesis;

/// <summary>Gives the plants their pumps, puts a station or a valve on each zone's feed, and says what each must carry.</summary>
internal static class Inlets
{
    /// <summary>A plant's pumps: two on duty, and one on standby.</summary>
    public const int PlantUnits = 3;

    /// <summary>What a plant's pumps give together at their duty point, as a share of its capacity. The rest is their run-out.</summary>
    public const double DutyShare = 0.9;

    /// <summary>The share of a plant's capacity that its duty units give.</summary>
    public const double FirmShare = DutyShare * (PlantUnits - 1) / PlantUnits;

    /// <summary>An inlet gives this much more than is needed, so that it refills a tank.</summary>
    public const double Margin = 1.1;

    private const double LeastFlowM3S = 1e-3;

    /// <summary>A valve needs this fall to a tank's top to fill it, or to the least head that a zone can do with, in m.</summary>
    private const double LeastFallM = 3;

    /// <summary>What is kept between a valve's setting and the most head that its zone can bear, in m.</summary>
    private const double SpareHeadM = 1;

    public static void Place(Waterworks works)
    {
        foreach (IGrouping<Zone, Zone> piece in works.Zones.GroupBy(zone => zone.Root))
        {
            Dictionary<Zone, SupplyTotal> own = AddPlants(works, piece.Key, [.. piece.SelectMany(zone => zone.Nodes).Where(node => works.Plan.Nodes[node].Plant is not null).Order()]);
            foreach (Zone zone in piece.Reverse())
                zone.Supply = zone.Children.Aggregate(own.GetValueOrDefault(zone), (sum, child) => sum.Plus(child.Supply));

            // The plants that are not in a zone or beyond it.
            Dictionary<Zone, SupplyTotal> elsewhere = new() { [piece.Key] = default };
            foreach (Zone zone in piece.Skip(1))
            {
                Zone parent = zone.Parent!;
                SupplyTotal atParent = elsewhere[parent].Plus(own.GetValueOrDefault(parent));
                elsewhere[zone] = parent.Children.Where(other => other != zone).Aggregate(atParent, (sum, other) => sum.Plus(other.Supply));
                AddTransfers(works, zone, piece.Key, elsewhere[zone], own);
            }
        }
    }

    /// <summary>Adds the plants of one piece, and gives their totals by zone. Capacity far beyond any need gets no pumps.</summary>
    private static Dictionary<Zone, SupplyTotal> AddPlants(Waterworks works, Zone root, int[] plants)
    {
        double loadM3S = Math.Max(root.LoadM3S, LeastFlowM3S * FirmShare), peakDayM3S = works.Options.PeakDayFactor * loadM3S;
        double[] capacities = Array.ConvertAll(plants, plant => Math.Min(works.Plan.Nodes[plant].Plant!.CapacityM3S, peakDayM3S / FirmShare));
        double forPeakDay = peakDayM3S / (FirmShare * capacities.Sum());
        double forLoss = plants.Length == 1 ? 0 : Margin * Margin * loadM3S / (DutyShare * (capacities.Sum() - capacities.Max()));
        double[] flows = Array.ConvertAll(capacities, capacity => DutyShare * capacity * Math.Min(1, Math.Max(forPeakDay, forLoss)));
        var total = new SupplyTotal(flows.Sum(), flows.Max());

        Dictionary<Zone, SupplyTotal> byZone = [];
        foreach ((int plant, double flowM3S) in plants.Zip(flows))
        {
            string id = works.Plan.IdOf(plant);
            works.Inlets.Add(new Inlet(id, InletKind.Plant, -1, plant) { FlowM3S = flowM3S, MeanM3S = root.LoadM3S * flowM3S / total.AllM3S });
            works.Plan.Nodes[plant] = works.Plan.Nodes[plant] with { Name = works.NewId($"{id}-out") };
            byZone[works.ZoneOf[plant]!] = byZone.GetValueOrDefault(works.ZoneOf[plant]!).Plus(new(flowM3S, flowM3S));

            double othersM3S = total.AllM3S - flowM3S;
            if (total.AllM3S < 0.999 * works.Options.PeakDayFactor * root.LoadM3S)
                works.Miss(id, WaterCriterion.Supply, total.AllM3S / peakDayM3S, $"The plants can pump {total.AllM3S:G3} m³/s, and the peak day needs {peakDayM3S:G3}.");
            else if (plants.Length > 1 && othersM3S < 0.999 * root.LoadM3S)
                works.Miss(id, WaterCriterion.Supply, othersM3S / loadM3S, $"Without this plant the others can pump {othersM3S:G3} m³/s, and the mean day needs {loadM3S:G3}.");
        }

        return byZone;
    }

    /// <summary>Water crosses a zone's feed towards whichever side lacks it, on the peak day or without its largest plant.</summary>
    private static void AddTransfers(Waterworks works, Zone zone, Zone root, SupplyTotal elsewhere, Dictionary<Zone, SupplyTotal> own)
    {
        Zone parent = zone.Parent!;
        PlanLink feed = works.Plan.Links[zone.Feed];
        bool isRecordedPump = feed.Pump is not null && works.ZoneOf[feed.To] == zone;
        bool needsTank = isRecordedPump || zone.Supply.AllM3S > 0 || zone.Nodes.Any(node => works.Plan.Nodes[node].HoldsTank);
        double leastHeadM = zone.Suits.Low - works.Basis.DropM;
        zone.IsReduced = !needsTank && zone.GradeM < parent.GradeM + LeastFallM && leastHeadM < parent.GradeM - LeastFallM;

        // Behind a valve the head never rises over its setting, so the room that was kept for a tank's depth and filling is free.
        double mostHeadM = zone.Suits.High + works.Basis.TankDepthM + works.Basis.RiseM - SpareHeadM;
        if (zone.IsReduced && parent.IsReduced && parent.GradeM >= zone.Suits.Low && parent.GradeM <= mostHeadM)
        {
            ZoneTree.MergeIntoParent(works, zone);
            return;
        }

        // The valve and the zone share the fall that there is.
        if (zone.IsReduced)
            zone.GradeM = Math.Round(Math.Min(zone.GradeM, (parent.GradeM + leastHeadM) / 2), 2);

        Zone lower = zone.IsReduced || (zone.GradeM < parent.GradeM && !isRecordedPump) ? zone : parent;
        (int low, int high) = Break(works, zone.Feed, lower, lower == zone ? parent : zone);
        (int inParent, int inZone) = lower == parent ? (low, high) : (high, low);
        double meanM3S = zone.LoadM3S - root.LoadM3S * zone.Supply.AllM3S / root.Supply.AllM3S;
        Add(inParent, inZone, zone.LoadM3S, zone.Supply, meanM3S);
        if (zone.Supply.AllM3S > 0)
            Add(inZone, inParent, root.LoadM3S - zone.LoadM3S, elsewhere, -meanM3S);

        void Add(int from, int to, double loadM3S, SupplyTotal supply, double shareM3S)
        {
            double onPeakDayM3S = Margin * works.Options.PeakDayFactor * loadM3S - supply.AllM3S;
            double onLossM3S = Margin * loadM3S - supply.FirmM3S;
            double flowM3S = Math.Max(onPeakDayM3S, onLossM3S);
            if (flowM3S <= 0 && supply.AllM3S > 0)
                return;

            (Zone source, Zone target) = (works.ZoneOf[from]!, works.ZoneOf[to]!);
            bool falls = source.GradeM > target.GradeM + works.Basis.TankDepthM + works.Basis.DropM + LeastFallM && !(isRecordedPump && target == zone);
            InletKind kind = target.IsReduced ? InletKind.ReducingValve : falls ? InletKind.LevelValve : InletKind.Pumps;
            bool isPumps = kind == InletKind.Pumps;
            int number = works.Inlets.Count(inlet => inlet.Kind != InletKind.Plant && inlet.Kind == InletKind.Pumps == isPumps);

            // Of two inlets that face each other, only the one towards the needier side may work on an ordinary day.
            InletDuty duty = supply.AllM3S == 0 ? InletDuty.Regular
                : onPeakDayM3S <= 0 || shareM3S <= 0 ? InletDuty.Backup
                : own.ContainsKey(target) ? InletDuty.TopUp
                : InletDuty.Regular;
            works.Inlets.Add(new Inlet(works.NewId(PipePlan.Id(isPumps ? "B" : "V", number)), kind, from, to)
            {
                Duty = duty,
                TakesSpare = supply.AllM3S > 0,
                FlowM3S = Math.Max(flowM3S, LeastFlowM3S),
                MeanM3S = duty == InletDuty.Backup ? 0 : Math.Clamp(shareM3S, 0, Math.Max(0, flowM3S)),
            });
        }
    }

    /// <summary>Parts a feed from its end in the lower zone, so that the pipe bears the higher head, and gives the nodes on both sides of the gap.</summary>
    private static (int Low, int High) Break(Waterworks works, int feed, Zone lower, Zone upper)
    {
        PipePlan plan = works.Plan;
        int low = ZoneTree.EndIn(works, feed, lower);
        PlanNode site = plan.Nodes[low];
        int high = works.Add(new PlanNode(site.Position, works.NewId($"{plan.IdOf(low)}-hi")) { ElevationM = site.ElevationM }, upper);
        PlanLink link = plan.Links[feed];
        if (link.Pump is not null)
            link = link with { Pump = null, Origin = PipeOrigin.Connection };
        plan.Links[feed] = link.From == low ? link with { From = high } : link with { To = high };
        return (low, high);
    }
}
