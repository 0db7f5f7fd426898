using InfraSynth.Networks.WaterModels;
using InfraSynth.Spatial;

namespace InfraSynth.WaterSynthesis;

/// <summary>Writes a finished design out as a water model.</summary>
internal sealed class WaterworksModel
{
    public const string PatternId = "daily";

    private const double JoulesPerKwh = 3.6e6;

    /// <summary>A pump gives at least this much more head at no flow, so that the tanks' levels move its flow little, in m.</summary>
    private const double LeastRiseToShutoffM = 25;

    /// <summary>The share of its depth below which a tank gives nothing to a side that has plants of its own.</summary>
    private const double DonorReserve = 0.4;

    private readonly Waterworks works;
    private readonly PipePlan plan;
    private readonly string[] ids;
    private readonly List<WaterElement> elements = [];
    private readonly List<WaterStation> stations = [];

    private WaterworksModel(Waterworks works)
    {
        (this.works, plan) = (works, works.Plan);
        ids = [.. Enumerable.Range(0, plan.Nodes.Count).Select(plan.IdOf)];
    }

    public static (WaterModel Model, List<WaterStation> Stations) Of(Waterworks works)
    {
        var writer = new WaterworksModel(works);
        writer.AddNodes();
        writer.AddPipes();
        foreach (Inlet inlet in works.Inlets.OrderBy(inlet => inlet.Kind))
            writer.AddInlet(inlet);

        // A step that does not settle is reported, and must not end a long study.
        var options = new HydraulicOptions { ExtraTrials = 10 };
        var model = new WaterModel(writer.elements, options, new SimulationTimes { Duration = TimeSpan.FromDays(7) }) { Title = PlanModel.TitleOf(works.Plan.Projection) };
        return (model, writer.stations);
    }

    private void AddNodes()
    {
        elements.Add(new Pattern(PatternId, works.Basis.Day));
        foreach ((int node, PlanNode site) in plan.Nodes.Index().Where(node => works.ZoneOf[node.Index] is not null && node.Item.Tank is null))
        {
            WaterDemand[] demands = [new(site.DemandM3S - site.SteadyM3S, PatternId), new(site.SteadyM3S, Category: "cooling")];
            elements.Add(new Junction(ids[node], site.ElevationM) { Demands = [.. demands.Where(demand => demand.BaseM3S > 0)], Position = PlanModel.Rounded(site.Position) });
        }

        elements.AddRange(works.Tanks.Select(tank => tank.Tank with { Position = PlanModel.Rounded(tank.Tank.Position!.Value) }));
    }

    /// <summary>Towns grow outwards, so the oldest pipes, which are the brittle ones, are taken to be those nearest the centre of demand.</summary>
    private void AddPipes()
    {
        int[] laid = [.. Enumerable.Range(0, plan.Links.Count).Where(link => !plan.Links[link].IsRemoved)];
        PlanePoint centre = plan.CentreOf([.. Enumerable.Range(0, ids.Length)], node => plan.Nodes[node].DemandM3S);
        bool[] isBrittle = new bool[plan.Links.Count];
        double leftM = works.Options.BrittleShare * laid.Sum(link => plan.Links[link].LengthM);
        foreach (int link in laid.OrderBy(link => plan.Links[link].Path[0].DistanceTo(centre) + plan.Links[link].Path[^1].DistanceTo(centre)))
        {
            isBrittle[link] = leftM > plan.Links[link].LengthM / 2;
            leftM -= plan.Links[link].LengthM;
        }

        foreach (int index in laid)
        {
            PlanLink link = plan.Links[index];
            Pipe pipe = PlanModel.PipeOf(link, link.Name ?? PipePlan.Id("P", index), ids[link.From], ids[link.To], works.Basis.Parameters.HazenWilliamsC);
            elements.Add(pipe with { Tag = isBrittle[index] ? "brittle" : "ductile" });
        }
    }

    private void AddInlet(Inlet inlet)
    {
        PlanNode site = plan.Nodes[inlet.To];

        // The shares of its depth at which a tank starts and stops the inlet.
        (double On, double Off) band = inlet.Duty switch { InletDuty.Regular => (0.65, 0.95), InletDuty.TopUp => (0.5, 0.8), _ => (0.35, 0.6) };
        switch (inlet.Kind)
        {
            case InletKind.Plant:
                string capacity = FormattableString.Invariant($"treatment plant of {site.Plant!.CapacityM3S:G4} m3/s");
                elements.Add(new Reservoir(inlet.Id, Ratings.SourceHeadM(works, inlet)) { Position = PlanModel.Rounded(site.Position), Description = capacity });
                AddStation(inlet, inlet.Id, PlantCurve(inlet), inlet.FlowM3S / Inlets.PlantUnits, [(0.8, 0.95), (0.68, 0.9), (0.55, 0.8)]);
                break;
            case InletKind.Pumps:
                AddStation(inlet, ids[inlet.From], StationCurve(inlet), inlet.FlowM3S, [band, (band.On - 0.15, band.Off - 0.2)]);
                break;
            case InletKind.LevelValve:
                AddLevelValve(inlet, band);
                break;
            default:
                double settingM = Math.Round(works.ZoneOf[inlet.To]!.GradeM - site.ElevationM, 2);
                double diameterM = ValveDiameterM(inlet.FlowM3S + works.Options.FireFlowM3S);
                elements.Add(new Valve(inlet.Id, ids[inlet.From], ids[inlet.To], diameterM, ValveKind.PressureReducing, settingM));
                break;
        }
    }

    /// <summary>Like pumps side by side, each started by a lower level than the one before. The last is the standby.</summary>
    private void AddStation(Inlet inlet, string intake, Curve curve, double unitM3S, (double On, double Off)[] bands)
    {
        List<string> pumps = [];
        foreach ((int unit, (double on, double off)) in bands.Index())
        {
            string id = works.NewId(PipePlan.Id($"{inlet.Id}-pump", unit));
            pumps.Add(id);
            elements.Add(new Pump(id, intake, ids[inlet.To])
            {
                HeadCurve = curve,
                Status = unit == 0 && inlet.Duty == InletDuty.Regular ? LinkStatus.Open : LinkStatus.Closed,
                Description = unit == bands.Length - 1 ? "standby" : "duty",
                Tag = inlet.Id,
            });
            AddControls(inlet, (on, off), LinkAction.Open(id));
        }

        bool isPlant = inlet.Kind == InletKind.Plant;
        double treatmentJM3 = isPlant ? JoulesPerKwh * works.Options.TreatmentKwhPerM3 : 0;
        double energyJM3 = works.Basis.PumpPowerW(1, inlet.LiftM) + treatmentJM3;
        double dutyM3S = Math.Max(inlet.MeanM3S, (bands.Length - 1) * unitM3S);
        stations.Add(new WaterStation(inlet.Id, plan.Nodes[inlet.To].Position, isPlant ? inlet.Id : null, pumps, energyJM3 * dutyM3S, energyJM3 * inlet.MeanM3S)
        {
            TreatmentW = treatmentJM3 * dutyM3S,
        });
    }

    /// <summary>A throttle that passes the inlet's flow at its fall: h = K v² / 2g.</summary>
    private void AddLevelValve(Inlet inlet, (double On, double Off) band)
    {
        double diameterM = ValveDiameterM(inlet.FlowM3S), speedMS = inlet.FlowM3S / (Math.PI / 4 * diameterM * diameterM);
        double loss = Math.Round(2 * works.Basis.Parameters.GravityMS2 * -inlet.LiftM / (speedMS * speedMS), 1);
        elements.Add(new Valve(inlet.Id, ids[inlet.From], ids[inlet.To], diameterM, ValveKind.Throttle, loss) { Status = LinkStatus.Closed });
        AddControls(inlet, band, LinkAction.Set(inlet.Id, loss));
    }

    private void AddControls(Inlet inlet, (double On, double Off) band, LinkAction start)
    {
        Store tank = inlet.Tank!;
        elements.Add(Control.Below(tank.Tank.Id, tank.LevelAt(band.On), start));
        elements.Add(Control.Above(tank.Tank.Id, tank.LevelAt(band.Off), LinkAction.Close(start.Link)));

        // Of controls that act at once, the last wins.
        if (inlet.Donor is { } donor)
            elements.Add(Control.Below(donor.Tank.Id, donor.LevelAt(DonorReserve), LinkAction.Close(start.Link)));
    }

    /// <summary>The next 50 mm above the size that carries a flow at 2 m/s.</summary>
    private static double ValveDiameterM(double flowM3S) => Math.Ceiling(20 * Math.Sqrt(2 * flowM3S / Math.PI)) / 20;

    /// <summary>A centrifugal pump: the head falls with the square of the flow, from a third above the duty point.</summary>
    private static (double X, double Y) OnParabola(double dutyM3S, double liftM, double share)
    {
        double riseM = Math.Max(liftM / 3, LeastRiseToShutoffM);
        return (Math.Round(share * dutyM3S, 8), Math.Round(liftM + riseM * (1 - share * share), 2));
    }

    private static Curve StationCurve(Inlet station)
    {
        double lastShare = Math.Sqrt(1 + 0.75 * station.LiftM / Math.Max(station.LiftM / 3, LeastRiseToShutoffM));
        return new Curve(new[] { 0, 1, lastShare }.Select(share => OnParabola(station.FlowM3S, station.LiftM, share)));
    }

    /// <summary>The same, but the head breaks off just past the duty point, so that all the units together stay within the plant's capacity.</summary>
    private static Curve PlantCurve(Inlet plant)
    {
        double dutyM3S = plant.FlowM3S / Inlets.PlantUnits;
        IEnumerable<(double, double)> smooth = new[] { 0, 0.5, 0.8, 1, 1.05 }.Select(share => OnParabola(dutyM3S, plant.LiftM, share));
        return new Curve([.. smooth, (Math.Round(0.985 * dutyM3S / Inlets.DutyShare, 8), 0)]);
    }
}
