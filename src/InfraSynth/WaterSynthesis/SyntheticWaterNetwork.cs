using InfraSynth.Geography;
using InfraSynth.Hydraulics;
using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Spatial;

namespace InfraSynth.WaterSynthesis;

/// <summary>A demand node whose pressure leaves the range that was aimed at.</summary>
/// <param name="Node">Its id in the model.</param>
/// <param name="MeanPressureM">Its pressure at the mean demand, in m.</param>
/// <param name="PeakPressureM">Its pressure with the peak demand drawn in full, in m. Null when there was no design pass.</param>
public readonly record struct PressureFault(string Node, double MeanPressureM, double? PeakPressureM)
{
    internal static IEnumerable<PressureFault> Find(PressureDesign aim, HydraulicSnapshot mean, HydraulicSnapshot? peak) => mean.Nodes.Index().Where(node => node.Item.RequiredM3S > 0)
        .Select(node => new PressureFault(node.Item.Id, node.Item.PressureM, peak?.NodeAt(node.Index).PressureM))
        .Where(node => !(Math.Min(node.MeanPressureM, node.PeakPressureM ?? node.MeanPressureM) >= aim.LowestM && Math.Max(node.MeanPressureM, node.PeakPressureM ?? 0) <= aim.HighestM));
}

/// <summary>A water network that was built from roads or records, and simulated. Immutable and safe to share between threads.</summary>
public sealed class SyntheticWaterNetwork
{
    private readonly PipePlan plan;

    private SyntheticWaterNetwork(PipePlan plan, HydraulicSnapshot state, PressureFault[] faults) =>
        (this.plan, State, OutOfRange, Notes) = (plan, state, Array.AsReadOnly(faults), [.. plan.Notes]);

    /// <summary>
    /// The model, with coordinates in metres in <see cref="Projection"/>. An engineered one runs for a week of mean days. Any other is at
    /// the mean demand, which depends on pressure unless the design pass gave every user 20 m.
    /// </summary>
    public WaterModel Model => Engineered?.Model ?? State.Model;

    /// <summary>The model's steady solution at the mean demand, with its tanks and pumps as they start.</summary>
    public HydraulicSnapshot State { get; }

    /// <summary>How the model's coordinates relate to the globe, or null on a plane.</summary>
    public Projection? Projection => plan.Projection;

    /// <summary>The courses of the roads that it was laid along, in metres.</summary>
    internal IReadOnlyList<PlanePoint[]> Roads => [.. plan.Roads.Select(road => road.Points)];

    /// <summary>A sentence for each thing that was assumed, left out or not achieved.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The demand nodes outside the design's pressures, or outside 20 to 100 m if there was no design pass.</summary>
    public IReadOnlyList<PressureFault> OutOfRange { get; }

    /// <summary>Each node at which an engineered network misses a criterion, and why. Empty if it is not engineered.</summary>
    public IReadOnlyList<WaterShortfall> Shortfalls => Engineered?.Shortfalls ?? [];

    /// <summary>The length of all its pipes, in m.</summary>
    public double LengthM => plan.LengthM;

    /// <summary>Their mean diameter by length, in m.</summary>
    public double MeanDiameterM => plan.MeanDiameterM;

    /// <summary>The peak multiplier that sized it, whether given or calibrated.</summary>
    public double PeakMultiplier { get; private init; }

    /// <summary>The paper's D-MAE in m: the mean by length, over all roads, of the difference from the recorded pipe or its absence. Null without records.</summary>
    public double? DiameterErrorM { get; private init; }

    /// <summary>The same over the roads that <see cref="WaterSynthesisProblem.Revealing"/> hid and that have a recorded pipe. Null if there is none.</summary>
    public double? HiddenDiameterErrorM { get; private init; }

    /// <summary>The engineered design, or null.</summary>
    internal EngineeredWater? Engineered { get; private init; }

    /// <summary>The network for <c>SystemBuilder.Add</c>: plants supply, junctions with demand serve people, and the rest pass flow on. Closed pipes are left out.</summary>
    /// <param name="demand">
    /// If null, the builder gives the nodes its region's people and sizes the plants, as for a generated network. Otherwise the
    /// plants keep their capacities, and each demand becomes the people who use that much in this model.
    /// </param>
    public Network ToNetwork(DemandModel? demand = null)
    {
        double? perPerson = demand?.Validated().WaterPerPersonM3S;
        (int Index, PlanLink Link)[] open = [.. plan.Links.Index().Where(link => link.Item is { IsRemoved: false, IsClosed: false })];
        IEnumerable<Node> nodes = open.SelectMany(item => new[] { item.Link.From, item.Link.To }).Distinct().Order().Select(index => plan.Nodes[index] switch
        {
            { Plant: { } plant } => new Node(plan.IdOf(index), NodeRole.Supply, default) { Capacity = demand is null ? null : plant.CapacityM3S },
            { DemandM3S: > 0 and var used } => new Node(plan.IdOf(index), NodeRole.Demand, default) { Population = used / perPerson, IsJunction = plan.Nodes[index].IsJunction },
            _ => new Node(plan.IdOf(index), NodeRole.Transmission, default) { IsJunction = plan.Nodes[index].IsJunction },
        } with
        { Position = plan.Nodes[index].Position, ElevationM = plan.Nodes[index].ElevationM });
        return new Network(Sector.Water, nodes, open.Select(item =>
            new Link(item.Link.Name ?? PipePlan.Id(item.Link.Pump is null ? "P" : "U", item.Index), plan.IdOf(item.Link.From), plan.IdOf(item.Link.To)) { LengthM = item.Link.LengthM, DiameterM = item.Link.DiameterM }), Projection)
        {
            Notes = ["A network drops closed pipes, the tanks' storage, the pumps' curves and the valves' settings. To keep them, put the model in a CoupledModel instead."],
        };
    }

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{Model}; {LengthM / 1000:0.#} km with a mean diameter of {1000 * MeanDiameterM:0} mm");

    /// <summary>Gives chosen pipes their elevations and facilities, runs the design pass and simulates the result. Null if that does not converge.</summary>
    internal static SyntheticWaterNetwork? Finish(PipePlan plan, WaterSite site, WaterSynthesisOptions options, Func<PipePlan, (double?, double?)>? errors, CancellationToken cancellation)
    {
        if (options.Engineering is { } engineering)
            return Engineer(plan, site, options, engineering, errors, cancellation);

        Facilities.SetElevations(plan, site.Terrain);
        Facilities.AddPumps(plan, site.Pumps, options);
        List<(Tank Tank, int Junction, bool HasElevation)> tanks = Facilities.PlaceTanks(plan, site.Tanks);
        foreach ((Tank tank, int junction, bool hasElevation) in tanks)
        {
            if (hasElevation || options.Pressures is null)
                Facilities.AddTank(plan, tank, junction);
            else
                plan.Nodes[junction] = plan.Nodes[junction] with { HoldsTank = true };
        }

        if (options.Pressures is { } aim)
        {
            plan = new DesignPass(options, aim, cancellation).Run(plan);
            tanks.RemoveAll(tank => tank.HasElevation);
            HydraulicSnapshot? before = tanks.Count == 0 ? null : DesignPass.Solve(PlanModel.Of(plan, options.Roughness, new HydraulicOptions()), 1, cancellation);
            foreach ((Tank tank, int junction, _) in tanks)
                Facilities.AddTank(plan, tank with { ElevationM = Math.Round(before?.Node(plan.IdOf(junction)).HeadM - tank.InitialLevelM ?? tank.ElevationM, 2) }, junction);
        }

        WaterModel model = PlanModel.Of(plan, options.Roughness, new HydraulicOptions());
        HydraulicSnapshot? peak = options.Pressures is { } design ? DesignPass.Solve(model, design.PeakFactor, cancellation) : null;
        HydraulicSnapshot? state = options.Pressures is null ? null : DesignPass.Solve(model, 1, cancellation);

        // Where every user has full pressure the two laws of demand agree, and EPANET converges far more surely with fixed demands.
        var law = new PressureDrivenDemand();
        if (!(state?.LowestPressure?.PressureM >= law.RequiredM))
            state = model.With(new HydraulicOptions { PressureDriven = law }).Simulate(null, cancellation) is { Converged: true, Snapshots: [var solved] } ? solved : null;
        if (state is null)
            return null;
        PressureFault[] faults = Review(plan, options, state, peak);
        if (site.Terrain is { } terrain)
            new GroundProfile(plan, terrain).NoteDryCrests(state);
        (double? all, double? hidden) = errors?.Invoke(plan) ?? (null, null);
        return new SyntheticWaterNetwork(plan, state, faults) { PeakMultiplier = options.PeakMultiplier, DiameterErrorM = all, HiddenDiameterErrorM = hidden };
    }

    private static SyntheticWaterNetwork? Engineer(PipePlan plan, WaterSite site, WaterSynthesisOptions options, WaterDesignOptions engineering,
        Func<PipePlan, (double?, double?)>? errors, CancellationToken cancellation)
    {
        EngineeredWater designed = TownWater.Design(plan, site, options, engineering, cancellation);
        WaterModel week = designed.Model;
        var mean = new WaterModel([new Pattern(WaterworksModel.PatternId, [1]), .. week.Nodes, .. week.Links], week.Options) { Title = week.Title };
        if (mean.Simulate(null, cancellation) is not { Snapshots: [var state] })
            return null;
        if (!state.Converged)
            plan.Note($"The steady solution at the mean demand did not converge, so its pressures and flows are approximate.");

        PressureFault[] faults = [.. designed.Shortfalls.Where(missed => missed.Criterion is WaterCriterion.LowPressure or WaterCriterion.HighPressure).DistinctBy(missed => missed.Node)
            .Select(missed => new PressureFault(missed.Node, state.Node(missed.Node).PressureM, designed.Pressures[missed.Node].LowestM))];
        (double? all, double? hidden) = errors?.Invoke(plan) ?? (null, null);
        return new SyntheticWaterNetwork(plan, state, faults) { Engineered = designed, PeakMultiplier = options.PeakMultiplier, DiameterErrorM = all, HiddenDiameterErrorM = hidden };
    }

    private static PressureFault[] Review(PipePlan plan, WaterSynthesisOptions options, HydraulicSnapshot state, HydraulicSnapshot? peak)
    {
        PressureDesign aim = options.Pressures ?? new PressureDesign();
        PressureFault[] faults = [.. PressureFault.Find(aim, state, peak)];
        if (options.Pressures is not null && peak is null)
            plan.Note($"The hydraulics did not converge at the peak demand, so pressures were checked only at the mean.");
        if (faults.Length > 0)
            plan.Note($"{faults.Length} of {plan.Nodes.Count(node => node.DemandM3S > 0)} demand nodes lie outside {aim.LowestM} to {aim.HighestM} m of pressure: {string.Join(", ", faults.Take(5).Select(fault => fault.Node))}{(faults.Length > 5 ? " and more" : "")}.");
        foreach (int plant in plan.Plants)
        {
            double output = DesignPass.Output(state, plan.IdOf(plant)), capacity = plan.Nodes[plant].Plant!.CapacityM3S;
            if (output > DesignPass.CapacityTolerance * capacity || output < -0.01 * capacity)
                plan.Note($"Plant {plan.IdOf(plant)} {(output < 0 ? "takes in" : "gives")} {Math.Abs(output):G4} m³/s in the model, against a capacity of {capacity:G4} m³/s. A reservoir has no limit of its own.");
        }

        return faults;
    }
}
