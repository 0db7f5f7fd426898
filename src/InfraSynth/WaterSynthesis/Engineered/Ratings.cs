namespace InfraSynth.WaterSynthesis;

/// <summary>Once the mains are sized, gives the tanks their volumes and the inlets their heads.</summary>
internal static class Ratings
{
    /// <summary>A tank also holds this many hours of what stations draw from it, so that they do not drain it before its own inlet answers.</summary>
    private const double ThroughHours = 4;

    private const double FireHours = 2, SmallestM3 = 10;

    /// <summary>No tank holds less than this share of its zone's mean.</summary>
    private const double LeastShare = 0.3;

    /// <summary>A pump works against a tank that is this full.</summary>
    private const double WorkingShare = 0.8;

    private const double LeastLiftM = 5, IntakeBelowHeadM = 20;

    /// <summary>Each tank holds the hours of what it gives when nothing is pumped, so that a zone's tanks run down together.</summary>
    public static void SizeTanks(Waterworks works, DesignFlows flows, LoadCases cases, MainSizing sizing)
    {
        cases.Blackout();
        flows.Solve();
        double secondsAtPeak = 3600 * works.Options.StorageHours / works.Basis.Day.Max();
        Dictionary<int, double> volumes = [];
        foreach (IGrouping<Zone?, Store> zone in works.Tanks.GroupBy(tank => works.ZoneOf[tank.Node]))
        {
            double totalM3S = Math.Max(1e-12, zone.Sum(tank => flows.OutflowOf(tank.Node))), leastM3S = LeastShare * totalM3S / zone.Count();
            double[] shares = [.. zone.Select(tank => Math.Max(leastM3S, flows.OutflowOf(tank.Node)))];
            double scale = secondsAtPeak * totalM3S / shares.Sum();
            foreach ((Store tank, double share) in zone.Zip(shares))
                volumes[tank.Node] = scale * share;
        }

        NoteSmallRecordedTanks(works, volumes);
        double reserveM3 = FireReserveM3(works, [.. volumes.Values]);
        Dictionary<int, double> through = ThroughFlows(works, sizing.Ways());
        foreach (Store tank in works.Tanks.Where(tank => !tank.IsRecorded))
        {
            double volumeM3 = Math.Max(Math.Max(volumes[tank.Node], reserveM3), 3600 * ThroughHours * through.GetValueOrDefault(tank.Node));
            tank.Tank = tank.Tank with { DiameterM = Math.Ceiling(10 * Math.Sqrt(4 * volumeM3 / (Math.PI * tank.DepthM))) / 10 };
        }
    }

    public static void SetLifts(Waterworks works, DesignFlows flows, LoadCases cases)
    {
        cases.Backup();
        flows.Solve();
        double[] intakeM = [.. flows.HeadM];
        cases.Filling();
        flows.Solve();
        foreach (Inlet inlet in works.Inlets.Where(inlet => inlet.Tank is not null))
        {
            double fromM = inlet.Kind == InletKind.Plant ? SourceHeadM(works, inlet)
                : intakeM[inlet.From] + (works.ZoneOf[inlet.From]!.IsReduced ? 0 : WorkingShare * works.Basis.TankDepthM);
            double liftM = flows.HeadM[inlet.To] + WorkingShare * inlet.Tank!.DepthM - fromM;
            inlet.LiftM = inlet.Kind == InletKind.LevelValve ? Math.Min(-1, liftM) : Math.Max(LeastLiftM, Math.Ceiling(liftM));
        }
    }

    /// <summary>A plant's water lies at the ground, unless the head that it delivers at is too low for that.</summary>
    public static double SourceHeadM(Waterworks works, Inlet plant)
    {
        PlanNode site = works.Plan.Nodes[plant.To];
        return Math.Min(site.ElevationM, site.Plant!.HeadM - IntakeBelowHeadM ?? site.ElevationM);
    }

    /// <summary>What the inlets of other zones draw from each tank, directly or through reducing valves.</summary>
    private static Dictionary<int, double> ThroughFlows(Waterworks works, Forest ways)
    {
        Dictionary<int, int> aboveValve = works.Inlets.Where(inlet => inlet.Kind == InletKind.ReducingValve).ToDictionary(valve => valve.To, valve => valve.From);
        Dictionary<int, double> through = [];
        foreach (Inlet inlet in works.Inlets.Where(inlet => inlet.Kind is InletKind.Pumps or InletKind.LevelValve))
        {
            int source = ways.Root[inlet.From];
            while (aboveValve.TryGetValue(source, out int intake))
                source = ways.Root[intake];
            through[source] = through.GetValueOrDefault(source) + inlet.FlowM3S;
        }

        return through;
    }

    /// <summary>The least that a tank holds: two hours of a fire, unless that would more than double the storage, which would go stale.</summary>
    private static double FireReserveM3(Waterworks works, double[] volumesM3)
    {
        double wantedM3 = 3600 * FireHours * works.Options.FireFlowM3S, reserveM3 = wantedM3, allowedM3 = 2 * volumesM3.Sum();
        while (reserveM3 > SmallestM3 && volumesM3.Sum(volume => Math.Max(volume, reserveM3)) > allowedM3)
            reserveM3 *= 0.9;
        if (reserveM3 < wantedM3)
            works.Plan.Note($"The smallest tanks hold {reserveM3:0} m³, and a fire of {FireHours} hours takes {wantedM3:0} m³. More would go stale at so little demand.");
        return Math.Max(reserveM3, SmallestM3);
    }

    private static void NoteSmallRecordedTanks(Waterworks works, Dictionary<int, double> wantedM3)
    {
        foreach (IGrouping<Zone?, Store> zone in works.Tanks.Where(tank => tank.IsRecorded).GroupBy(tank => works.ZoneOf[tank.Node]))
        {
            double hours = works.Options.StorageHours * zone.Sum(tank => tank.VolumeM3) / zone.Sum(tank => wantedM3[tank.Node]);
            foreach (Store tank in zone.Where(_ => hours < works.Options.StorageHours))
                works.Miss(tank.Tank.Id, WaterCriterion.Storage, tank.VolumeM3, $"It keeps its recorded volume, and its zone's tanks hold {hours:0.#} hours of demand.");
        }
    }
}
