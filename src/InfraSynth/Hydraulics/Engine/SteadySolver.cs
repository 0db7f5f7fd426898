using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Hydraulics.Engine;

/// <summary>How the search for one solution ended.</summary>
internal enum Balance
{
    Converged,

    /// <summary>It converged only once every link's status was frozen.</summary>
    Unstable,
    Unbalanced,
    Singular,
}

/// <summary>Finds the heads, flows and link states at one instant, checking statuses when EPANET does.</summary>
internal sealed class SteadySolver(NetworkState state, Outlets outlets, NewtonStep newton, Storage storage, SimpleControls controls)
{
    private const double Damping = 0.6;

    /// <summary>Most solutions need no more than this, and so take EPANET's own path through the status checks.</summary>
    private const int TrialsOnWalls = 12;

    private readonly HydraulicOptions options = state.Options;
    private readonly ValveDevice[] pressureValves = [.. state.Devices.OfType<ValveDevice>().Where(valve => valve.IsPressureValve)];

    /// <summary>The iterations of all solutions so far.</summary>
    public long Iterations { get; private set; }

    public Balance Solve(CancellationToken cancellation)
    {
        outlets.StartSolution();
        Balance balance = Iterate(cancellation);
        SumFixedNodeInflows();
        return balance;
    }

    private Balance Iterate(CancellationToken cancellation)
    {
        long nextCheck = options.StatusCheckInterval;
        bool damped = false;
        for (int trial = 1; trial <= options.Trials + (options.ExtraTrials ?? 0); trial++)
        {
            cancellation.ThrowIfCancellationRequested();
            Iterations++;
            outlets.Projects = trial > TrialsOnWalls;
            if (newton.Take(damped ? Damping : 1) is not { } change)
                return Balance.Singular;
            double error = change.TotalFlow > options.Accuracy ? change.TotalStep / change.TotalFlow : change.TotalStep;
            damped = options.DampingLimit > 0 && error <= options.DampingLimit;
            bool valvesMoved = (damped || options.DampingLimit == 0) && CheckPressureValves();
            if (error <= options.Accuracy && MeetsOtherTests(change))
            {
                if (trial > options.Trials)
                    return Balance.Unstable;
                if (!(valvesMoved | CheckOtherLinks() | controls.ApplyPressureControls()))
                    return Balance.Converged;
                nextCheck = (long)trial + options.StatusCheckInterval;
            }
            else if (trial <= options.LastStatusCheck && trial == nextCheck)
            {
                CheckOtherLinks();
                nextCheck += options.StatusCheckInterval;
            }
        }

        return Balance.Unbalanced;
    }

    private bool MeetsOtherTests(FlowChange change) =>
        (options.MaxFlowChangeM3S == 0 || change.LongestStep * state.Units.Cfs <= options.MaxFlowChangeM3S)
        && (options.MaxHeadErrorM == 0 || newton.LargestHeadError() <= NetworkState.Feet(options.MaxHeadErrorM))
        && outlets.MatchPressures();

    private bool CheckPressureValves()
    {
        bool moved = false;
        foreach (ValveDevice valve in pressureValves)
            moved |= valve.CheckPressure();
        return moved;
    }

    private bool CheckOtherLinks()
    {
        bool moved = false;
        foreach (Device device in state.Devices)
        {
            if (device.IsOut)
                continue;
            Mode before = device.Mode;
            if (before < Mode.Closed)
                device.Mode = Mode.Open;
            device.CheckStatus();
            if (!device.IsClosed && storage.Blocks(device))
                device.Mode = Mode.Blocked;
            moved |= device.Mode != before;
        }

        return moved;
    }

    private void SumFixedNodeInflows()
    {
        foreach (Device device in state.Devices)
        {
            if (!device.IsClosed && !state.IsJunction[device.From])
                state.Outflow[device.From] -= device.Flow;
            if (!device.IsClosed && !state.IsJunction[device.To])
                state.Outflow[device.To] += device.Flow;
        }
    }
}
