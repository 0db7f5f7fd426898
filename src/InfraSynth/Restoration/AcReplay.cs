using InfraSynth.Optimization;
using InfraSynth.PowerFlow;
using static System.FormattableString;

namespace InfraSynth.Restoration;

/// <summary>A live bus's voltage in one step.</summary>
/// <param name="Bus">The bus's id.</param>
/// <param name="Step">The step, from 0.</param>
/// <param name="PlannedPu">By linear DistFlow.</param>
/// <param name="AcPu">By AC power flow, or null if that did not converge.</param>
public readonly record struct BusVoltage(string Bus, int Step, double PlannedPu, double? AcPu);

/// <summary>A plan's islands in AC power flow. Grid formers hold 1 pu, and the largest in each island makes up the losses. Immutable.</summary>
public sealed class AcReplay
{
    private const double BasePowerW = 1e6;
    private readonly ScenarioPlan plan;
    private readonly RestorationCase study;
    private readonly List<BusVoltage> voltages = [];
    private readonly List<int> unsolved = [];
    private readonly List<(string Bus, int Step, double Share)> overloads = [];

    internal AcReplay(ScenarioPlan plan, CancellationToken cancellation)
    {
        (this.plan, study) = (plan, plan.Case);
        foreach (int step in plan.Steps)
            Solve(step, cancellation);
    }

    /// <summary>The voltage of each live bus in each step.</summary>
    public IReadOnlyList<BusVoltage> Voltages => voltages.AsReadOnly();

    /// <summary>The steps with no AC solution. The usual cause is more load than the lines can carry.</summary>
    public IReadOnlyList<int> UnsolvedSteps => unsolved.AsReadOnly();

    /// <summary>The buses and steps whose grid formers give over 5% more apparent power than their rating, with the share of that rating.</summary>
    public IReadOnlyList<(string Bus, int Step, double Share)> Overloads => overloads.AsReadOnly();

    /// <summary>The energy lost in the lines in J, which the plan leaves out.</summary>
    public double LossJ { get; private set; }

    /// <inheritdoc/>
    public override string ToString()
    {
        double[] solved = [.. voltages.Select(voltage => voltage.AcPu).OfType<double>()];
        List<string> sentences = [];
        if (solved.Length > 0)
            sentences.Add(Invariant($"In AC power flow the voltages are {solved.Min():0.000} to {solved.Max():0.000} pu, and the lines lose {LossJ / 3.6e6:0.#} kWh."));
        if (unsolved.Count > 0)
            sentences.Add($"AC power flow has no solution in these steps: {Listing.Of(unsolved)}.");
        if (overloads.Count > 0 && overloads.MaxBy(overload => overload.Share) is var worst)
            sentences.Add(Invariant($"With losses and reactive power, the grid formers at bus '{worst.Bus}' need {100 * worst.Share:0}% of their rating in step {worst.Step}."));
        return sentences.Count > 0 ? string.Join(' ', sentences) : "No bus is live, so there is no AC power flow.";
    }

    private void Solve(int step, CancellationToken cancellation)
    {
        int[] live = [.. Enumerable.Range(0, study.Buses.Length).Where(bus => plan.Feeder.VoltagePu[bus][step] is not null)];
        if (live.Length == 0)
            return;
        int[] formers = [.. live.Where(bus => plan.Feeder.IsForming(bus, step)).OrderByDescending(FormingRatingW)];
        SolveResult<AcFlowSolution> result = IslandsOf(step, live, formers).SolveAc(cancellation: cancellation);
        AcFlowSolution? flow = result.HasSolution ? result.Solution : null;
        voltages.AddRange(live.Select((bus, row) => new BusVoltage(study.Buses[bus].Id, step, plan.Feeder.VoltagePu[bus][step]!.Value, flow?.VoltagesPu[row])));
        if (flow is null)
        {
            unsolved.Add(step);
            return;
        }

        LossJ += flow.LossW * study.Steps[step].TotalSeconds;
        foreach ((int row, int bus) in formers.Index())
        {
            double share = flow.OutputsVa[row].Magnitude / FormingRatingW(bus);
            if (share > 1.05)
                overloads.Add((study.Buses[bus].Id, step, share));
        }
    }

    /// <summary>The live buses, numbered from 1 in the case's order. All but the grid formers at a bus count as its load.</summary>
    private PowerCase IslandsOf(int step, int[] live, int[] formers)
    {
        HashSet<int> references = [.. formers.DistinctBy(bus => plan.Feeder.Island[bus][step])];
        IEnumerable<Bus> buses = live.Select(bus => new Bus(bus + 1)
        {
            Kind = references.Contains(bus) ? BusKind.Reference : formers.Contains(bus) ? BusKind.Generation : BusKind.Load,
            LoadW = FormedW(bus, step) - plan.Feeder.InjectedW[bus][step],
            LoadVar = study.Buses[bus].VarPerW * plan.Feeder.LoadW[bus][step],
        });
        IEnumerable<Branch> branches =
            from each in study.Lines.Zip(study.LineEnds, (line, ends) => (Line: line, ends.From, ends.To))
            where plan.Conducts(each.Line.Key, step) && plan.Feeder.VoltagePu[each.From][step] is not null
            let reactancePu = BasePowerW / each.Line.SusceptanceWPerRad
            select new Branch(each.From + 1, each.To + 1, reactancePu) { ResistancePu = each.Line.ResistanceRatio * reactancePu };
        return new PowerCase(buses, formers.Select(bus => new Generator(bus + 1, FormedW(bus, step))), branches, BasePowerW);
    }

    private IEnumerable<(CaseKey Key, double RatingW)> FormersAt(int bus)
    {
        (string id, ScenarioView view) = (study.Buses[bus].Id, plan.Schedule.View);
        return study.Generators.Where(unit => unit.Bus == id && view.CanRun(unit)).Select(unit => (unit.Key, unit.RatingW))
            .Concat(study.Batteries.Where(unit => unit.Bus == id && unit.FormsGrid && !view.IsOut(unit)).Select(unit => (unit.Key, unit.PowerW)));
    }

    private double FormingRatingW(int bus) => FormersAt(bus).Sum(unit => unit.RatingW);

    private double FormedW(int bus, int step) => plan.Feeder.IsForming(bus, step) ? FormersAt(bus).Sum(unit => plan.PowerW(unit.Key, step)) : 0;
}
