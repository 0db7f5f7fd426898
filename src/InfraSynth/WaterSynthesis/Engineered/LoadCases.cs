namespace InfraSynth.WaterSynthesis;

/// <summary>The steady states that a network is designed for. Each call sets one up to be solved, with every tank at its floor.</summary>
internal sealed class LoadCases(Waterworks works, DesignFlows flows)
{
    private const int BalanceSteps = 8;

    private readonly double peakHour = works.Basis.Day.Max(), quietHour = works.Basis.Day.Min();
    private readonly ILookup<Store?, Inlet> inletsOf = works.Inlets.ToLookup(inlet => inlet.Tank);

    /// <summary>The busiest hour of the peak day. Stations draw, but only the plants deliver, and at their mean.</summary>
    public void PeakHour() => Set(works.Options.PeakDayFactor * peakHour, inlet => inlet.Kind == InletKind.Plant ? inlet.MeanM3S : 0, UsualFlow);

    /// <summary>The busiest hour of a mean day with nothing pumping, so that the tanks give everything.</summary>
    public void Blackout() => Set(peakHour, _ => 0, _ => 0);

    /// <summary>The peak day's mean, on which a fire comes.</summary>
    public void BeforeFire() => Set(works.Options.PeakDayFactor, _ => 0, UsualFlow);

    /// <summary>The quietest hour, with every inlet on.</summary>
    public void Filling() => Set(quietHour, inlet => inlet.FlowM3S, _ => 0);

    /// <summary>A mean day on which the backups draw.</summary>
    public void Backup() => Set(1, inlet => inlet.Kind == InletKind.Plant ? inlet.MeanM3S : 0, inlet => inlet.FlowM3S);

    /// <summary>
    /// Days on end, over which no tank can give or take. The inlets that a tank switches hold its level if they can. A tank
    /// with none, or whose inlets cannot keep up, sinks to whatever head the mains bring it.
    /// </summary>
    /// <param name="factor">The demand over the mean.</param>
    /// <param name="lost">The plants that are out.</param>
    /// <returns>A step that brings the state nearer to that balance.</returns>
    public Action Sustained(double factor, HashSet<Inlet> lost)
    {
        Dictionary<Inlet, double> shares = EvenShares(factor, lost);
        Set(factor, _ => 0, inlet => shares[inlet]);
        Dictionary<Store, double> most = works.Tanks.ToDictionary(tank => tank, tank => inletsOf[tank].Sum(MostOf));
        Dictionary<Store, double> given = works.Tanks.ToDictionary(tank => tank, _ => 0.0);
        Dictionary<Zone, int> held = works.Tanks.CountBy(tank => works.ZoneOf[tank.Node]!).ToDictionary();
        foreach (Store tank in works.Tanks)
        {
            Give(tank, Math.Min(most[tank], inletsOf[tank].Sum(inlet => shares[inlet])));
            if (most[tank] == 0)
                Release(tank);
        }

        return () =>
        {
            flows.Solve();
            for (int step = 0; step < BalanceSteps && Adjust(); step++)
            {
                flows.Step();
                flows.Step();
            }
        };

        double MostOf(Inlet inlet) => inlet.TakesSpare || lost.Contains(inlet) ? shares[inlet] : inlet.FlowM3S;

        bool Adjust()
        {
            bool moved = false;
            foreach (Store tank in works.Tanks.Where(tank => most[tank] > 0))
            {
                if (flows.IsHeld[tank.Node])
                {
                    double before = given[tank], wanted = before + flows.OutflowOf(tank.Node);
                    Give(tank, Math.Clamp(wanted, 0, most[tank]));
                    moved |= Math.Abs(given[tank] - before) > 0.02 * most[tank];
                    moved |= before >= most[tank] && wanted > most[tank] && Release(tank);
                    moved |= before < most[tank] && wanted > most[tank];
                }
                else if (flows.HeadM[tank.Node] > tank.FloorM)
                {
                    Hold(tank.Node, tank.FloorM);
                    held[works.ZoneOf[tank.Node]!]++;
                    moved = true;
                }
            }

            return moved;
        }

        void Give(Store tank, double flowM3S)
        {
            foreach (Inlet inlet in inletsOf[tank].Where(_ => most[tank] > 0))
                flows.InflowM3S[inlet.To] += (flowM3S - given[tank]) * MostOf(inlet) / most[tank];
            given[tank] = flowM3S;
        }

        // The last tank of a zone stays held, or its heads would have no solution.
        bool Release(Store tank)
        {
            Zone zone = works.ZoneOf[tank.Node]!;
            if (held[zone] == 1)
                return false;
            held[zone]--;
            flows.IsHeld[tank.Node] = false;
            return true;
        }
    }

    /// <summary>What each inlet passes if all the plants that work are equally busy, as far as it can.</summary>
    private Dictionary<Inlet, double> EvenShares(double factor, HashSet<Inlet> lost)
    {
        Dictionary<Zone, double> supplyM3S = works.Zones.ToDictionary(zone => zone, zone => zone.Supply.AllM3S);
        foreach (Inlet plant in lost)
        {
            foreach (Zone zone in works.ZoneOf[plant.To]!.WayToRoot)
                supplyM3S[zone] -= plant.FlowM3S;
        }

        return works.Inlets.ToDictionary(inlet => inlet, inlet => lost.Contains(inlet) ? 0 : Math.Clamp(ShareOf(inlet), 0, inlet.FlowM3S));

        double ShareOf(Inlet inlet)
        {
            Zone target = works.ZoneOf[inlet.To]!, root = target.Root;
            double busy = factor * root.LoadM3S / supplyM3S[root];
            if (inlet.Kind == InletKind.Plant)
                return busy * inlet.FlowM3S;
            Zone source = works.ZoneOf[inlet.From]!;
            return target.Parent == source ? factor * target.LoadM3S - busy * supplyM3S[target] : busy * supplyM3S[source] - factor * source.LoadM3S;
        }
    }

    private static double UsualFlow(Inlet inlet) => inlet.Duty == InletDuty.Backup ? 0 : inlet.FlowM3S;

    private void Set(double factor, Func<Inlet, double> delivered, Func<Inlet, double> drawn)
    {
        foreach ((int node, PlanNode site) in works.Plan.Nodes.Index())
        {
            flows.InflowM3S[node] = -(factor * (site.DemandM3S - site.SteadyM3S) + site.SteadyM3S);
            flows.IsHeld[node] = works.ZoneOf[node] is null;
            flows.HeadM[node] = works.ZoneOf[node]?.GradeM ?? 0;
        }

        foreach (Store tank in works.Tanks)
            Hold(tank.Node, tank.FloorM);

        foreach (Inlet inlet in works.Inlets.Where(inlet => inlet.Kind != InletKind.ReducingValve))
        {
            flows.InflowM3S[inlet.To] += delivered(inlet);
            if (inlet.From >= 0)
                flows.InflowM3S[inlet.From] -= drawn(inlet);
        }

        // From the farthest zone back, so that a valve passes on all that its zone draws.
        foreach (Inlet valve in Enumerable.Reverse(works.Inlets).Where(inlet => inlet.Kind == InletKind.ReducingValve))
        {
            Zone zone = works.ZoneOf[valve.To]!;
            Hold(valve.To, zone.GradeM);
            flows.InflowM3S[valve.From] += zone.Nodes.Sum(node => flows.InflowM3S[node]);
        }
    }

    private void Hold(int node, double headM) => (flows.IsHeld[node], flows.HeadM[node]) = (true, headM);
}
