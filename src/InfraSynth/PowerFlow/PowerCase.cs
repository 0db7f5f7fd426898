using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Optimization;
using InfraSynth.Spatial;

namespace InfraSynth.PowerFlow;

/// <summary>A power grid at one operating point, in the bus-branch form of MATPOWER. Immutable and safe to share between threads.</summary>
public sealed class PowerCase
{
    private const int MostBuses = 2_000_000;
    private const double LeastReactancePu = 1e-6;
    private readonly Dictionary<int, int> busIndex = [];

    /// <summary>Creates a case. It may be in several islands.</summary>
    /// <param name="buses">Its buses.</param>
    /// <param name="generators">Its generators.</param>
    /// <param name="branches">Its lines and transformers.</param>
    /// <param name="basePowerW">The base of its per-unit reactances, in W.</param>
    /// <exception cref="InvalidInputException">A bus is repeated or unknown, a value is out of range, or there are over 2,000,000 buses.</exception>
    public PowerCase(IEnumerable<Bus> buses, IEnumerable<Generator> generators, IEnumerable<Branch> branches, double basePowerW = 100e6)
    {
        BasePowerW = Require.Positive(basePowerW, "The base power");
        (Buses, Generators, Branches) = (Array.AsReadOnly<Bus>([.. buses]), Array.AsReadOnly<Generator>([.. generators]), Array.AsReadOnly<Branch>([.. branches]));
        Require.Between(Buses.Count, 1, MostBuses, "The number of buses");
        for (int i = 0; i < Buses.Count; i++)
            Add(Buses[i], i + 1);
        for (int i = 0; i < Generators.Count; i++)
            Validate(Generators[i], i + 1);
        for (int i = 0; i < Branches.Count; i++)
            Validate(Branches[i], i + 1);
    }

    /// <summary>The base of the per-unit reactances, in W.</summary>
    public double BasePowerW { get; }

    /// <summary>The buses, in the order given.</summary>
    public IReadOnlyList<Bus> Buses { get; }

    /// <summary>The generators, in the order given.</summary>
    public IReadOnlyList<Generator> Generators { get; }

    /// <summary>The lines and transformers, in the order given.</summary>
    public IReadOnlyList<Branch> Branches { get; }

    /// <summary>What the case's file holds that the case leaves out and that could change its flows.</summary>
    internal IReadOnlyList<string> Omissions { get; init; } = [];

    /// <summary>
    /// Solves the DC power flow, island by island. There is no solution if no generator runs, or if positive and negative
    /// reactances cancel so that the flows are not determined.
    /// </summary>
    public SolveResult<DcFlowSolution> SolveDc(CancellationToken cancellation = default) => DcFlow.Solve(this, cancellation);

    /// <summary>
    /// Solves the AC power flow by Newton's method, island by island. There is no solution if no generator runs, or if the
    /// method does not converge, as when the load is more than the lines can carry.
    /// </summary>
    /// <param name="reactiveLimits">Whether a bus stops holding its voltage once its generators reach their reactive limits.</param>
    /// <param name="cancellation">Ends the solve with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidInputException">A value that only an AC flow uses is out of range.</exception>
    public SolveResult<AcFlowSolution> SolveAc(bool reactiveLimits = false, CancellationToken cancellation = default) => AcFlow.Solve(this, reactiveLimits, cancellation);

    /// <summary>The elements in service as a power network, at known positions.</summary>
    /// <remarks>
    /// Nodes are named by bus number. A bus with both load and generation becomes a demand node and a supply node beside
    /// it. A network has no phase shifts and no negative reactances: shifts are dropped, and such a branch is left unsized.
    /// </remarks>
    /// <param name="positions">Each bus's position, by its number.</param>
    /// <param name="projection">How the positions relate to the globe, or null on a plane.</param>
    /// <param name="demand">Each load becomes the population that takes as much at this model's peak. Null for the default model.</param>
    /// <exception cref="InvalidInputException">A bus in service has no position.</exception>
    public Network ToNetwork(IReadOnlyDictionary<int, PlanePoint> positions, Projection? projection = null, DemandModel? demand = null)
    {
        ArgumentNullException.ThrowIfNull(positions);
        return CaseNetwork.From(this, positions, projection, (demand ?? new DemandModel()).Validated());
    }

    /// <summary>The elements in service as a power network, at invented positions: a drawing of the graph inside a region's bounding box.</summary>
    /// <inheritdoc cref="ToNetwork(IReadOnlyDictionary{int, PlanePoint}, Projection, DemandModel)" path="/remarks"/>
    /// <param name="region">Where to draw it.</param>
    /// <param name="demand">Each load becomes the population that takes as much at this model's peak. Null for the default model.</param>
    /// <param name="cancellation">Ends the drawing with an <see cref="OperationCanceledException"/>.</param>
    public Network ToNetworkIn(Region region, DemandModel? demand = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(region);
        PlanePoint[] drawn = GraphDrawing.Draw(Buses.Count, [.. Branches.Select(Ends)], region.Boundary.EnvelopeInternal, cancellation);
        return ToNetwork(busIndex.ToDictionary(bus => bus.Key, bus => drawn[bus.Value]), region.Projection, demand);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Prose.Count(Buses.Count, "bus")}, {Prose.Count(Generators.Count, "generator")} and {Prose.Count(Branches.Count, "branch")}";

    internal int IndexOf(int bus) => busIndex.TryGetValue(bus, out int index) ? index : throw Require.Bad($"The case has no bus {bus}. Check the number.");

    internal (int From, int To) Ends(Branch branch) => (busIndex[branch.From], busIndex[branch.To]);

    internal bool Runs(Generator generator) => generator.InService && IsLive(generator.Bus);

    internal bool Conducts(Branch branch) => branch.InService && IsLive(branch.From) && IsLive(branch.To);

    /// <summary>B = S / (x τ), in W per radian. A branch of no reactance gets a very small one, for the methods that do not merge its buses.</summary>
    internal double Susceptance(Branch branch) => BasePowerW / ((branch.ReactancePu == 0 ? LeastReactancePu : branch.ReactancePu) * branch.TapRatio);

    private bool IsLive(int bus) => Buses[busIndex[bus]].Kind != BusKind.Isolated;

    private void Add(Bus bus, int row)
    {
        Require.That(bus is not null, $"Row {row} of the buses is null. Remove it.");
        Require.That(busIndex.TryAdd(bus.Number, row - 1), $"Rows {busIndex[bus.Number] + 1} and {row} of the buses are both bus {bus.Number}. Renumber or remove one.");
        Require.That(Enum.IsDefined(bus.Kind), $"Bus {bus.Number} has type {(int)bus.Kind}. It must be 1 (PQ), 2 (PV), 3 (reference) or 4 (isolated).");
        Require.That(double.IsFinite(bus.LoadW + bus.ShuntW + bus.AngleRad),
            $"Bus {bus.Number} has a load of {bus.LoadW} W, a shunt of {bus.ShuntW} W and an angle of {bus.AngleRad} rad. These must be finite numbers.");
    }

    private void Validate(Generator generator, int row)
    {
        Require.That(generator is not null, $"Generator {row} is null. Remove it.");
        Require.That(busIndex.ContainsKey(generator.Bus), $"Generator {row} is at bus {generator.Bus}, which is not in the case. Add the bus or correct the number.");
        Require.That(!Runs(generator) || double.IsFinite(generator.OutputW), $"Generator {row} gives {generator.OutputW} W. It must be a finite number.");
    }

    private void Validate(Branch branch, int row)
    {
        Require.That(branch is not null, $"Branch {row} is null. Remove it.");
        Require.That(busIndex.ContainsKey(branch.From) && busIndex.ContainsKey(branch.To),
            $"Branch {row} names bus {(busIndex.ContainsKey(branch.From) ? branch.To : branch.From)}, which is not in the case. Add the bus or correct the number.");
        Require.That(!Conducts(branch) || (double.IsNormal(Susceptance(branch)) && double.IsFinite(branch.PhaseShiftRad) && branch is not { ReactancePu: 0, PhaseShiftRad: not 0 }),
            $"Branch {row}, from bus {branch.From} to bus {branch.To}, has a reactance of {branch.ReactancePu}, a tap ratio of {branch.TapRatio} and a shift of {branch.PhaseShiftRad} rad. A DC flow needs finite values, a ratio that is not 0, and a reactance wherever there is a shift. Correct them.");
    }
}
