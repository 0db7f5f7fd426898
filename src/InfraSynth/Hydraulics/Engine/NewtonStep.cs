using System.Runtime.CompilerServices;

namespace InfraSynth.Hydraulics.Engine;

/// <summary>How far one iteration moved the flows.</summary>
internal struct FlowChange
{
    public double TotalFlow, TotalStep, LongestStep;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double flow, double step)
    {
        TotalFlow += Math.Abs(flow);
        TotalStep += Math.Abs(step);
        LongestStep = double.MaxNative(LongestStep, Math.Abs(step));
    }
}

/// <summary>
/// One iteration of the global gradient method (Todini and Pilati, "A gradient algorithm for the analysis of pipe
/// networks"). With every loss law replaced by its tangent, the nodes' balances are a Laplacian system in the heads.
/// </summary>
/// <remarks>It solves for the rise in each head, not the head itself, so that rounding errors shrink as the iterations converge.</remarks>
internal sealed class NewtonStep
{
    // The conductances to ground that pin a tank's head, and a head that a valve holds.
    private const double Pinned = 1e40, Held = 1e8;

    private readonly NetworkState state;
    private readonly Outlets outlets;
    private readonly PipeFriction friction;
    private readonly HeadEquations equations;
    private readonly int[] anchors;
    private readonly PumpDevice[] powerPumps;
    private readonly (ValveDevice Valve, int[] OtherLinks)[] pressureValves;
    private readonly double[] loss, conductance, step, toGround, rise;

    /// <summary>Prepares the equations. An anchor is one node of each part that no link ties to a tank or a reservoir.</summary>
    public NewtonStep(NetworkState state, Outlets outlets, PipeFriction friction, int[] anchors, CancellationToken cancellation)
    {
        (this.state, this.outlets, this.friction, this.anchors) = (state, outlets, friction, anchors);
        int nodes = state.Head.Length, links = state.Flow.Length;
        equations = new HeadEquations(nodes, state.Ends, cancellation);
        (loss, conductance, step, toGround, rise) = (new double[links], new double[links], new double[links], new double[nodes], new double[nodes]);
        powerPumps = [.. state.Devices.OfType<PumpDevice>().Where(pump => pump.HasConstantPower)];
        pressureValves = PressureValves(state);
    }

    /// <summary>Updates the heads and flows, moving the flows by a share of the full step. Null if the equations are singular.</summary>
    public FlowChange? Take(double damping)
    {
        LineariseLinks();
        Assemble();
        if (!equations.Solve(conductance.AsSpan(0, state.Ends.Length), toGround, rise))
            return null;
        foreach (int node in state.FixedNodes)
            rise[node] = 0;
        FlowChange change = Advance(damping);
        outlets.Update(rise, damping, ref change);
        return double.IsFinite(change.TotalFlow) ? change : null;
    }

    /// <summary>The largest gap between a link's loss and the heads at its ends, in ft, among links that follow a loss law.</summary>
    public double LargestHeadError()
    {
        LineariseLinks();
        double largest = 0;
        foreach ((int link, (int from, int to)) in state.Ends.Index())
        {
            if (conductance[link] > 1 / NetworkState.ClosedResistance)
                largest = Math.Max(largest, Math.Abs(state.Head[from] - state.Head[to] - loss[link]));
        }

        return largest;
    }

    /// <summary>Whether every link that follows a loss law does so, to within a head and a share of its loss.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool ObeysLaws(double slack, double share)
    {
        LineariseLinks();
        double[] head = state.Head;
        (int From, int To)[] ends = state.Ends;
        for (int link = 0; link < ends.Length; link++)
        {
            double error = Math.Abs(head[ends[link].From] - head[ends[link].To] - loss[link]);
            if (error > slack + share * (1 + Math.Abs(loss[link])) && conductance[link] > 1 / NetworkState.ClosedResistance)
                return false;
        }

        return true;
    }

    /// <summary>Whether what enters each junction also leaves it, to within a flow and a share of the largest flow there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Balances(double slack, double share)
    {
        double[] surplus = rise, largest = toGround, flow = state.Flow;
        (int From, int To)[] ends = state.Ends;
        Array.Clear(surplus);
        Array.Clear(largest);
        for (int link = 0; link < ends.Length; link++)
        {
            (int from, int to) = ends[link];
            surplus[from] -= flow[link];
            surplus[to] += flow[link];
            largest[from] = double.MaxNative(largest[from], Math.Abs(flow[link]));
            largest[to] = double.MaxNative(largest[to], Math.Abs(flow[link]));
        }

        for (int node = 0; node < surplus.Length; node++)
        {
            if (Math.Abs(surplus[node] - state.Outflow[node]) > slack + share * largest[node] && state.IsJunction[node])
                return false;
        }

        return true;
    }

    private static (ValveDevice, int[])[] PressureValves(NetworkState state)
    {
        ValveDevice[] valves = [.. state.Devices.OfType<ValveDevice>().Where(valve => valve.IsPressureValve)];
        var linksAt = new List<int>?[state.Head.Length];
        foreach (ValveDevice valve in valves)
            linksAt[valve.HeldNode] = [];
        for (int link = 0; link < state.Ends.Length; link++)
        {
            linksAt[state.Ends[link].From]?.Add(link);
            linksAt[state.Ends[link].To]?.Add(link);
        }

        return [.. valves.Select(valve => (valve, linksAt[valve.HeldNode]!.Where(link => link != valve.Index).ToArray()))];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LineariseLinks()
    {
        friction.Linearise(loss, conductance);
        foreach (Device device in state.Devices)
        {
            if (device.Linearise() is { } tangent)
                (loss[device.Index], conductance[device.Index]) = (tangent.Loss, 1 / tangent.Slope);
        }

        // A holding valve passes a known flow. The conductance of a closed link keeps what lies beyond it in the equations.
        foreach ((ValveDevice valve, int[] otherLinks) in pressureValves)
        {
            if (valve.IsHolding)
                (loss[valve.Index], conductance[valve.Index]) = (NetworkState.ClosedResistance * (valve.Flow - Math.Max(0, BalancingFlow(valve, otherLinks))), 1 / NetworkState.ClosedResistance);
        }
    }

    /// <summary>The flow through a valve that would balance the node that it holds.</summary>
    private double BalancingFlow(ValveDevice valve, int[] otherLinks)
    {
        int node = valve.HeldNode;
        double leaving = state.Outflow[node];
        foreach (int link in otherLinks)
            leaving += state.Ends[link].From == node ? state.Flow[link] : -state.Flow[link];
        return node == valve.To ? leaving : -leaving;
    }

    /// <summary>Finds each flow's step at the present heads, and the surplus that this leaves at each node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Assemble()
    {
        double[] surplus = rise, head = state.Head, flow = state.Flow, outflow = state.Outflow;
        (int From, int To)[] ends = state.Ends;
        Array.Clear(toGround);
        for (int node = 0; node < surplus.Length; node++)
            surplus[node] = -outflow[node];
        for (int link = 0; link < ends.Length; link++)
        {
            (int from, int to) = ends[link];
            double next = flow[link] + (step[link] = conductance[link] * (head[from] - head[to] - loss[link]));
            surplus[from] -= next;
            surplus[to] += next;
        }

        outlets.Linearise(toGround, surplus);
        foreach (int node in state.FixedNodes)
            toGround[node] = Pinned;
        foreach (int node in anchors)
            Tie(node, state.Datum[node], 1 / NetworkState.ClosedResistance);
        foreach ((ValveDevice valve, int[] otherLinks) in pressureValves)
        {
            if (!valve.IsHolding)
                continue;
            Tie(valve.HeldNode, valve.HeldHead, Held);
            step[valve.Index] = BalancingFlow(valve, otherLinks) - valve.Flow;
        }
    }

    private void Tie(int node, double head, double strength)
    {
        toGround[node] += strength;
        rise[node] += strength * (head - state.Head[node]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private FlowChange Advance(double damping)
    {
        double[] head = state.Head, flow = state.Flow;
        (int From, int To)[] ends = state.Ends;
        foreach ((ValveDevice valve, _) in pressureValves)
        {
            if (valve.IsHolding)
                conductance[valve.Index] = 0;
        }

        // A constant power has a second, backward solution. Halving the flow keeps such a pump away from it.
        foreach (PumpDevice pump in powerPumps)
        {
            if (damping * (step[pump.Index] + conductance[pump.Index] * (rise[pump.From] - rise[pump.To])) < -pump.Flow)
                (step[pump.Index], conductance[pump.Index]) = (-pump.Flow / 2 / damping, 0);
        }

        for (int node = 0; node < head.Length; node++)
            head[node] += rise[node];
        FlowChange change = default;
        for (int link = 0; link < ends.Length; link++)
        {
            double move = damping * (step[link] + conductance[link] * (rise[ends[link].From] - rise[ends[link].To]));
            change.Add(flow[link] += move, move);
        }

        return change;
    }
}
