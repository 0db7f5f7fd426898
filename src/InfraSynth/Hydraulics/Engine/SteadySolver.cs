using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Hydraulics.Engine;

/// <summary>How the search for one solution ended.</summary>
internal enum Balance
{
    Converged,

    /// <summary>It converged only once the controls on pressure were frozen.</summary>
    Unstable,
    Unbalanced,
    Singular,
}

/// <summary>Finds the heads, flows and link states at one instant.</summary>
/// <remarks>
/// The gradient method goes first, and checks statuses when EPANET does. Where it finds no solution, or comes to rest at
/// something that is none, the barrier method starts afresh.
/// </remarks>
internal sealed class SteadySolver
{
    private const double Damping = 0.6;

    /// <summary>Most solutions need no more than this, and so take EPANET's own path through the status checks.</summary>
    private const int TrialsOnWalls = 12;

    /// <summary>How often the gradient method may go on after an audit has found it inexact.</summary>
    private const int MostInexactAudits = 8;

    /// <summary>The barrier method's iterations for each trial that the options allow, and at most.</summary>
    private const int BarrierIterationsPerTrial = 5, MostBarrierIterations = 300;

    /// <summary>How often controls on pressure may change a barrier solution before they count as undoing each other.</summary>
    private const int MostControlRounds = 8;

    private readonly NetworkState state;
    private readonly HydraulicOptions options;
    private readonly Outlets outlets;
    private readonly Storage storage;
    private readonly SimpleControls controls;
    private readonly NewtonStep newton;
    private readonly SolutionAudit audit;
    private readonly Lazy<BarrierSolver> barrier;
    private readonly ValveDevice[] pressureValves;
    private readonly (Mode Mode, double? Setting)[] modesAtStart;
    private long trials;

    /// <summary>Prepares the equations. An anchor is one node of each part that no link ties to a tank or a reservoir.</summary>
    public SteadySolver(NetworkState state, Outlets outlets, Storage storage, SimpleControls controls, int[] anchors, CancellationToken cancellation)
    {
        (this.state, this.outlets, this.storage, this.controls) = (state, outlets, storage, controls);
        options = state.Options;
        var friction = new PipeFriction(state);
        newton = new NewtonStep(state, outlets, friction, anchors, cancellation);
        audit = new SolutionAudit(state, outlets, newton, storage);
        barrier = new Lazy<BarrierSolver>(() => new BarrierSolver(state, outlets, friction, storage, anchors, cancellation));
        pressureValves = [.. state.Devices.OfType<ValveDevice>().Where(valve => valve.IsPressureValve)];
        modesAtStart = new (Mode, double?)[state.Devices.Length];
    }

    /// <summary>The iterations of all solutions so far.</summary>
    public long Iterations => trials + (barrier.IsValueCreated ? barrier.Value.Iterations : 0);

    /// <summary>The junctions whose fixed demand or inflow could not pass in the last solution. Their outflow is what did.</summary>
    public IReadOnlyList<int> ShortJunctions { get; private set; } = [];

    /// <summary>
    /// Whether each solution starts from the demands that the last one's pressures give, and not from all of them as in EPANET.
    /// Where many junctions are short of water, that takes a tenth of the iterations.
    /// </summary>
    public bool ExpectsShortage { get; set; }

    public Balance Solve(CancellationToken cancellation)
    {
        outlets.StartSolution(fromPressures: ExpectsShortage && trials > 0);
        ShortJunctions = [];
        for (int i = 0; i < modesAtStart.Length; i++)
            modesAtStart[i] = (state.Devices[i].Mode, state.Devices[i].Setting);
        Balance balance = SolveByGradient(cancellation) ? Balance.Converged : SolveByBarrier();
        SumFixedNodeInflows();
        return balance;
    }

    private bool SolveByGradient(CancellationToken cancellation)
    {
        long nextCheck = options.StatusCheckInterval;
        bool damped = false;
        for (int trial = 1, inexactAudits = 0; trial <= options.Trials; trial++)
        {
            cancellation.ThrowIfCancellationRequested();
            trials++;
            outlets.Projects = ExpectsShortage || trial > TrialsOnWalls;
            if (newton.Take(damped ? Damping : 1) is not { } change)
                return false;
            double error = change.TotalFlow > options.Accuracy ? change.TotalStep / change.TotalFlow : change.TotalStep;
            damped = options.DampingLimit > 0 && error <= options.DampingLimit;
            bool valvesMoved = (damped || options.DampingLimit == 0) && CheckPressureValves();
            if (error <= options.Accuracy && MeetsOtherTests(change))
            {
                nextCheck = (long)trial + options.StatusCheckInterval;
                if (valvesMoved | CheckOtherLinks() | controls.ApplyPressureControls())
                    continue;
                Finding finding = audit.Check();
                if (finding != Finding.Inexact || ++inexactAudits > MostInexactAudits)
                    return finding == Finding.Sound;
            }
            else if (trial <= options.LastStatusCheck && trial == nextCheck)
            {
                CheckOtherLinks();
                nextCheck += options.StatusCheckInterval;
            }
        }

        return false;
    }

    private Balance SolveByBarrier()
    {
        // Controls may have acted on heads that were no solution.
        for (int i = 0; i < modesAtStart.Length; i++)
            state.Devices[i].MoveTo(modesAtStart[i]);

        for (int round = 0; ; round++)
        {
            if (!barrier.Value.Solve(Math.Min(MostBarrierIterations, BarrierIterationsPerTrial * options.Trials)))
                return double.IsFinite(state.Head.Sum() + state.Flow.Sum()) ? Balance.Unbalanced : Balance.Singular;
            ShortJunctions = barrier.Value.ShortJunctions;
            if (round == MostControlRounds)
                return options.ExtraTrials > 0 ? Balance.Unstable : Balance.Unbalanced;
            if (!controls.ApplyPressureControls())
                return Balance.Converged;
        }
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
            if (!device.IsClosed && storage.Blocks(device, device is PumpDevice ? 1 : device.Flow))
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
