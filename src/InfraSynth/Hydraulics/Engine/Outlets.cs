using System.Runtime.CompilerServices;
using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Hydraulics.Engine;

/// <summary>
/// Outflows that depend on pressure: emitters, leaks, holes and pressure-driven demands, in that order. Each is a virtual link from its
/// junction to a fixed head, which loses h = (q / C)^n. A steep wall keeps its flow within bounds.
/// </summary>
internal sealed class Outlets
{
    private const double WallSlope = 1e9, DischargeCoefficient = 0.6;

    /// <summary>A hole loses 0.75 A √(2 g p), as in WNTR, which counts g as 9.81 m/s².</summary>
    private const double HoleCoefficient = 0.75, HoleGravity = 9.81;

    /// <summary>The most that a demand moves in one iteration, as a share of its full value. A full step can leap from wall to wall for ever.</summary>
    private const double LongestDemandStep = 0.4;

    private readonly NetworkState state;
    private readonly Outlet[] outlets;
    private readonly int emitterCount, firstHole;
    private int permanentCount, count;

    public Outlets(NetworkState state, int mostHoles = 0)
    {
        this.state = state;
        Outlet[] emitters = [.. Emitters(state)], leaks = [.. Leaks(state)];
        outlets = [.. emitters, .. leaks, .. new Outlet[mostHoles + (state.Options.PressureDriven is null ? 0 : state.Head.Length)]];
        (emitterCount, firstHole) = (emitters.Length, emitters.Length + leaks.Length);
        permanentCount = firstHole;
    }

    /// <summary>
    /// Whether flows are projected onto their bounds, and leave a bound as soon as the pressure says so (Deuerlein, Piller, Elhay
    /// and Simpson's active-set method). EPANET's short steps between walls can cycle when a whole zone is short of water.
    /// </summary>
    public bool Projects { get; set; }

    public Span<Outlet> InUse => outlets.AsSpan(0, count);

    /// <summary>The demand or inflow that a junction has whatever its pressure.</summary>
    public double FixedDemand(int node) => state.Options.PressureDriven is null ? state.Demand[node] : Math.Min(0, state.Demand[node]);

    /// <summary>Opens, resizes or closes a hole at a junction, for the next solution. True if that is a change.</summary>
    public bool SetOrifice(int node, double areaM2)
    {
        double atOneMetre = HoleCoefficient * areaM2 * Math.Sqrt(2 * HoleGravity) / state.Units.Cfs;
        int place = firstHole;
        while (place < permanentCount && outlets[place].Node != node)
            place++;
        if (atOneMetre == (place < permanentCount ? outlets[place].RatedFlow : 0))
            return false;

        if (atOneMetre == 0)
        {
            outlets[place] = outlets[--permanentCount];
            return true;
        }

        outlets[place] = new Outlet(node, state.Datum[node], NetworkState.Feet(1), atOneMetre, 2, 0) { Flow = atOneMetre };
        permanentCount = Math.Max(permanentCount, place + 1);
        return true;
    }

    /// <summary>Forgets the flows of the emitters, leaks and holes.</summary>
    public void Restart()
    {
        foreach (ref Outlet outlet in outlets.AsSpan(0, permanentCount))
            outlet.Flow = outlet.RatedFlow;
    }

    /// <summary>Takes up the junctions' new demands, each at first in full, or else at what its present pressure gives.</summary>
    public void StartSolution(bool fromPressures)
    {
        count = permanentCount;
        if (state.Options.PressureDriven is (double minimum, double required, double exponent))
        {
            for (int node = 0; node < state.Demand.Length; node++)
            {
                double demand = state.Demand[node];
                if (demand > 0)
                    outlets[count++] = new Outlet(node, state.Datum[node] + NetworkState.Feet(minimum), NetworkState.Feet(required - minimum), demand, 1 / exponent, 0, demand) { Flow = demand };
            }
        }

        if (fromPressures)
        {
            foreach (ref Outlet outlet in InUse[emitterCount..])
                outlet.Flow = outlet.FlowAt(state.Head[outlet.Node]);
        }

        SumOutflows();
    }

    /// <summary>Adds each outlet's tangent to its node's equation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Linearise(double[] toGround, double[] surplus)
    {
        double least = state.Options.LeastGradient;
        foreach (ref Outlet outlet in InUse)
        {
            (double loss, double slope) = Projects ? outlet.ProjectedTangent(state.Head[outlet.Node], least) : outlet.Tangent(least);
            outlet.Conductance = 1 / slope;
            outlet.Step = outlet.Conductance * (state.Head[outlet.Node] - outlet.Level - loss);
            toGround[outlet.Node] += outlet.Conductance;
            surplus[outlet.Node] -= outlet.Step;
        }
    }

    /// <summary>Moves each flow along its tangent, once the heads have risen by the given amounts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(double[] rise, double damping, ref FlowChange change)
    {
        if (count == 0)
            return;
        foreach (ref Outlet outlet in InUse)
        {
            double longest = LongestDemandStep * outlet.Most, step = damping * (outlet.Step + outlet.Conductance * rise[outlet.Node]);
            bool isHeld = outlet.Conductance <= 1 / WallSlope;
            if (Projects)
                outlet.Flow = Math.Clamp(outlet.Flow + (isHeld ? 0 : step), outlet.Least, outlet.Most);
            else
                outlet.Flow += step = Math.Clamp(step, -longest, longest);
            change.Add(outlet.Flow, step);
        }

        SumOutflows();
    }

    /// <summary>Whether every demand and leak is what its pressure gives. On a wall a flow barely moves, however wrong it is.</summary>
    public bool MatchPressures()
    {
        foreach (ref Outlet outlet in InUse[emitterCount..])
        {
            if (Math.Abs(outlet.FlowAt(state.Head[outlet.Node]) - outlet.Flow) > state.Options.FlowToleranceCfs)
                return false;
        }

        return true;
    }

    /// <summary>Whether every emitter gives what its pressure does, to within a flow and a share of its own.</summary>
    public bool EmittersMatch(double slack, double share)
    {
        foreach (ref Outlet outlet in InUse[..emitterCount])
        {
            double pressure = state.Head[outlet.Node] - outlet.Level;
            double expected = Math.Max(outlet.Least, Math.CopySign(outlet.FlowAt(outlet.Level + Math.Abs(pressure)), pressure));
            if (Math.Abs(expected - outlet.Flow) > slack + share * Math.Abs(expected))
                return false;
        }

        return true;
    }

    /// <summary>Sets each junction's outflow from its demand and its outlets.</summary>
    public void SumOutflows()
    {
        state.Demand.CopyTo(state.Outflow, 0);
        foreach (ref Outlet outlet in InUse[permanentCount..])
            state.Outflow[outlet.Node] = outlet.Flow;
        foreach (ref Outlet outlet in InUse[..permanentCount])
            state.Outflow[outlet.Node] += outlet.Flow;
    }

    /// <summary>Sets each junction's delivered demand, without its emitter and leaks.</summary>
    public void CopyDelivered(double[] delivered)
    {
        state.Demand.CopyTo(delivered, 0);
        foreach (ref Outlet outlet in InUse[permanentCount..])
            delivered[outlet.Node] = Math.Clamp(outlet.Flow, 0, outlet.Most);
    }

    private static IEnumerable<Outlet> Emitters(NetworkState state)
    {
        HydraulicOptions options = state.Options;
        double lowest = options.EmitterBackflow ? double.NegativeInfinity : 0;
        for (int node = 0; node < state.Head.Length; node++)
        {
            if (state.Model.Nodes[node] is Junction { EmitterCoefficient: > 0 and var atOneMetre })
                yield return new Outlet(node, state.Datum[node], NetworkState.Feet(1), atOneMetre / state.Units.Cfs, 1 / options.EmitterExponent, lowest) { Flow = 1 };
        }
    }

    /// <summary>Fixed and variable area discharge, q = 0.6 (A + m h) √(2 g h). A pipe's cracks are shared between the junctions at its ends.</summary>
    private static IEnumerable<Outlet> Leaks(NetworkState state)
    {
        var cracks = new SortedDictionary<int, (double Area, double Expansion)>();
        for (int i = 0; i < state.Ends.Length; i++)
        {
            if (state.Model.Links[i] is not Pipe pipe || pipe.LeakAreaM2 + pipe.LeakExpansionM2PerM == 0)
                continue;
            int[] ends = Array.FindAll([state.Ends[i].From, state.Ends[i].To], node => state.IsJunction[node]);
            foreach (int node in ends)
            {
                (double area, double expansion) = cracks.GetValueOrDefault(node);
                cracks[node] = (area + NetworkState.Feet(NetworkState.Feet(pipe.LeakAreaM2)) / ends.Length, expansion + NetworkState.Feet(pipe.LeakExpansionM2PerM) / ends.Length);
            }
        }

        double velocity = DischargeCoefficient * Math.Sqrt(2 * NetworkState.Gravity);
        foreach ((int node, (double area, double expansion)) in cracks)
        {
            if (area > 0)
                yield return new Outlet(node, state.Datum[node], 1, area * velocity, 2, 0) { Flow = 0.001 };
            if (expansion > 0)
                yield return new Outlet(node, state.Datum[node], 1, expansion * velocity, 2.0 / 3, 0) { Flow = 0.001 };
        }
    }

    /// <summary>It loses <paramref name="RatedLoss"/> above <paramref name="Level"/> at <paramref name="RatedFlow"/>.</summary>
    public record struct Outlet(int Node, double Level, double RatedLoss, double RatedFlow, double Exponent, double Least, double Most = double.PositiveInfinity)
    {
        public double Flow, Step, Conductance;

        public readonly Tangent Tangent(double leastSlope)
        {
            if (Flow <= Least)
                return new Tangent(WallSlope * Flow, WallSlope);
            if (Flow >= Most)
                return new Tangent(RatedLoss + WallSlope * (Flow - Most), WallSlope);
            return LawAt(Flow, leastSlope);
        }

        /// <summary>A flow at a bound stays there while the head presses it on. From no flow, where the law is flat, it leaves along a chord.</summary>
        public readonly Tangent ProjectedTangent(double head, double leastSlope)
        {
            double pressure = head - Level;
            if ((Flow <= Least && pressure <= 0) || (Flow >= Most && pressure >= RatedLoss))
                return new Tangent(pressure, WallSlope);
            if (Flow > Least)
                return LawAt(Flow, leastSlope);
            double reached = Math.Min(pressure, RatedLoss);
            return new Tangent(0, Math.Clamp(reached / FlowAt(Level + reached), leastSlope, WallSlope));
        }

        public readonly double FlowAt(double head)
        {
            double share = Math.Max(0, head - Level) / RatedLoss;
            return Math.Min(Most, RatedFlow * (Exponent == 2 ? Math.Sqrt(share) : Math.Pow(share, 1 / Exponent)));
        }

        public readonly Tangent LawAt(double flow, double leastSlope)
        {
            double share = Math.Max(Math.Abs(flow) / RatedFlow, 1e-30);
            double secant = RatedLoss / RatedFlow * (Exponent == 2 ? share : Math.Pow(share, Exponent - 1));
            return Exponent * secant < leastSlope ? new Tangent(leastSlope * flow, leastSlope) : new Tangent(secant * flow, Exponent * secant);
        }
    }
}
