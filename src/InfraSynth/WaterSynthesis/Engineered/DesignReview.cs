using InfraSynth.Hydraulics;
using InfraSynth.Networks.WaterModels;

namespace InfraSynth.WaterSynthesis;

/// <summary>Tries a finished design, and lists each node that misses a criterion.</summary>
internal sealed class DesignReview(Waterworks works, DesignFlows flows, LoadCases cases, MainSizing sizing)
{
    /// <summary>Each tank's pumps add steps to a run, so its work grows as the nodes times the tanks. Above this it is not made.</summary>
    private const double MostRunWork = 1e6;

    /// <summary>Up to this much work a week comes before the peak day, since the pumps' cycles may take days to coincide at their worst.</summary>
    private const double MostWeekWork = 2e4;

    /// <summary>The nodes times the fires that are solved in full.</summary>
    private const double MostFireWork = 2e6;

    /// <summary>A station that spends more of its lift than this on friction in recorded pipes is named in a note, in m.</summary>
    private const double MostFrictionM = 50;

    private const double ToleranceM = 0.05;

    private readonly PipePlan plan = works.Plan;
    private readonly Dictionary<Zone, string> emptied = [];
    private readonly int[] users = [.. Enumerable.Range(0, works.Plan.Nodes.Count).Where(node => works.Plan.Nodes[node].DemandM3S > 0)];

    /// <summary>Gives each user's lowest and highest pressure, in m.</summary>
    public Dictionary<string, (double LowestM, double HighestM)> Run(WaterModel model, CancellationToken cancellation)
    {
        CheckFires();
        (double LowestM, double HighestM)[] pressures = Simulated(model, cancellation) ?? Steady();
        Forest ways = sizing.Ways();
        foreach ((int node, (double lowestM, double highestM)) in users.Zip(pressures))
        {
            if (lowestM < works.Options.LowestPressureM - ToleranceM)
                works.Miss(plan.IdOf(node), WaterCriterion.LowPressure, lowestM, $"{WhyLow(node, ways, works.Options.LowestPressureM)}");
            if (highestM > works.Options.HighestPressureM + ToleranceM)
                works.Miss(plan.IdOf(node), WaterCriterion.HighPressure, highestM, $"{WhyHigh(node, ways)}");
        }

        NoteStrainedStations(ways);
        plan.Notes.AddRange(ShortfallNotes.InBrief(works.Shortfalls));
        return users.Zip(pressures).ToDictionary(user => plan.IdOf(user.First), user => user.Second);
    }

    /// <summary>Pumps get whatever head it takes to force their flow through recorded pipes, and no user's pressure need show it.</summary>
    private void NoteStrainedStations(Forest ways)
    {
        foreach (Inlet station in works.Inlets.Where(inlet => inlet.Kind is InletKind.Plant or InletKind.Pumps))
        {
            bool isPlant = station.Kind == InletKind.Plant;
            double intakeM = isPlant ? Ratings.SourceHeadM(works, station) : works.ZoneOf[station.From]!.GradeM;
            double frictionM = station.LiftM - Math.Max(0, station.Tank!.FloorM + station.Tank.DepthM - intakeM);
            string? cause = NarrowestKnownPipe(station.To, ways) ?? (isPlant ? null : NarrowestKnownPipe(station.From, ways));
            if (frictionM > MostFrictionM && cause is not null)
            {
                plan.Note(
                    $"The pumps of {station.Id} lift {station.LiftM:0} m, of which {frictionM:0} m is friction at {1000 * station.FlowM3S:0.#} L/s, so they draw more power than a real station would. {cause} Check the plants' sites and capacities.");
            }
        }
    }

    /// <summary>The users that fail by their own way alone are tried again with the loops.</summary>
    private void CheckFires()
    {
        double fireM3S = works.Options.FireFlowM3S;
        if (fireM3S == 0)
            return;
        cases.BeforeFire();
        flows.Solve();
        Forest ways = sizing.Ways();
        double[] bounds = sizing.FireHeads(ways);

        // A valve can hold its setting only if its intake keeps that much.
        Dictionary<Zone, double> lackM = [];
        foreach (Inlet valve in works.Inlets.Where(inlet => inlet.Kind == InletKind.ReducingValve))
        {
            Zone zone = works.ZoneOf[valve.To]!;
            lackM[zone] = Math.Max(0, zone.GradeM - bounds[valve.From] + lackM.GetValueOrDefault(works.ZoneOf[valve.From]!));
        }

        double solved = 0;
        foreach (int node in users.Where(node => PressureM(node, bounds[node]) < DesignBasis.FirePressureM))
        {
            bool isSolved = ++solved * plan.Nodes.Count <= MostFireWork;
            double pressureM = PressureM(node, isSolved ? HeadWithFire(node) : bounds[node]);
            string caveat = isSolved ? "" : " Loops were not counted, and may give more.";
            if (pressureM < DesignBasis.FirePressureM)
                works.Miss(plan.IdOf(node), WaterCriterion.FireFlow, pressureM, $"{WhyLow(node, ways, DesignBasis.FirePressureM)}{caveat}");
        }

        double PressureM(int node, double headM) => headM - lackM.GetValueOrDefault(works.ZoneOf[node]!) - plan.Nodes[node].ElevationM;

        double HeadWithFire(int node)
        {
            flows.InflowM3S[node] -= fireM3S;
            flows.Solve();
            flows.InflowM3S[node] += fireM3S;
            return flows.HeadM[node];
        }
    }

    /// <summary>Runs mean days, with the peak day as the last but one. Null if the run is too large or does not converge.</summary>
    private (double, double)[]? Simulated(WaterModel model, CancellationToken cancellation)
    {
        double work = (double)plan.Nodes.Count * works.Tanks.Count;
        if (work > MostRunWork)
        {
            plan.Note($"The water network is too large to be run as part of its design. Its pressures were checked in steady states, and its tanks' levels were not.");
            return null;
        }

        double[] factors = [.. Enumerable.Repeat(1.0, work > MostWeekWork ? 1 : 7), works.Options.PeakDayFactor, 1];
        var days = new Pattern(WaterworksModel.PatternId, [.. factors.SelectMany(factor => works.Basis.Day, (factor, hour) => factor * hour)]);
        var trial = new WaterModel([days, .. model.Nodes, .. model.Links, .. model.Controls], model.Options, model.Times with { Duration = TimeSpan.FromDays(factors.Length) });
        HydraulicResult run = trial.Simulate(null, cancellation);
        if (!run.Converged)
        {
            plan.Note($"The water network's trial run did not converge at every step, so its pressures were checked in steady states, and its tanks' levels were not.");
            return null;
        }

        foreach (Store tank in works.Tanks)
        {
            double lowestM = run.Snapshots.Min(state => state.Node(tank.Tank.Id).PressureM);
            if (lowestM > tank.Tank.MinLevelM + ToleranceM)
                continue;
            emptied[works.ZoneOf[tank.Node]!] = tank.Tank.Id;
            works.Miss(tank.Tank.Id, WaterCriterion.Storage, lowestM, $"Its level falls to the floor around the peak day, since the plants or the mains bring it too little.");
        }

        return Array.ConvertAll(users, node =>
        {
            int index = trial.IndexOfNode(plan.IdOf(node));
            double[] hours = [.. run.Snapshots.Select(state => state.NodeAt(index).GaugePressureM)];
            return (hours.Min(), hours.Max());
        });
    }

    /// <summary>The peak hour with the tanks at their floors, and the quietest with them full and filling.</summary>
    private (double, double)[] Steady()
    {
        cases.PeakHour();
        flows.Solve();
        double[] lowestM = [.. flows.HeadM];
        cases.Filling();
        flows.Solve();
        return Array.ConvertAll(users, node =>
        {
            double groundM = plan.Nodes[node].ElevationM, depthM = works.ZoneOf[node]!.IsReduced ? 0 : works.Basis.TankDepthM;
            return (lowestM[node] - groundM, flows.HeadM[node] + depthM - groundM);
        });
    }

    private string WhyLow(int node, Forest ways, double neededM)
    {
        if (works.ZoneOf[node]!.GradeM - plan.Nodes[node].ElevationM < neededM + works.Basis.DropM / 4)
            return "It stands too high for the head that a recorded tank or plant gives its zone.";
        for (Zone? zone = works.ZoneOf[node]; zone is not null; zone = zone.IsReduced ? zone.Parent : null)
        {
            if (emptied.TryGetValue(zone, out string? tank))
                return $"Tank {tank} runs empty around the peak day.";
        }

        return NarrowestKnownPipe(node, ways) ?? "The mains and valves on its way lose too much head.";
    }

    private string WhyHigh(int node, Forest ways) => NarrowestKnownPipe(node, ways) ?? "It stands too low for its zone's head while the tanks fill.";

    private string? NarrowestKnownPipe(int node, Forest ways)
    {
        int narrowest = -1;
        for (; ways.Inlet[node] is >= 0 and int edge; node = flows.Graph.Across(edge, node))
        {
            if (plan.Links[flows.Links[edge]].Origin == PipeOrigin.Known && (narrowest < 0 || flows.DiameterM[edge] < flows.DiameterM[narrowest]))
                narrowest = edge;
        }

        if (narrowest < 0)
            return null;
        string id = plan.Links[flows.Links[narrowest]].Name ?? PipePlan.Id("P", flows.Links[narrowest]);
        return FormattableString.Invariant($"Recorded pipes on its way keep their size. The narrowest is {id} of {1000 * flows.DiameterM[narrowest]:0} mm.");
    }
}
