using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Hydraulics;

/// <summary>The outcome of a simulation. Immutable and safe to share between threads.</summary>
public sealed class HydraulicResult
{
    private readonly Dictionary<long, HydraulicSnapshot> bySecond;

    internal HydraulicResult(WaterModel model, IEnumerable<HydraulicSnapshot> snapshots, IReadOnlyList<HydraulicWarning> warnings)
    {
        (Model, Snapshots, Warnings) = (model, [.. snapshots], warnings);
        bySecond = Snapshots.ToDictionary(snapshot => snapshot.Time.WholeSeconds());
    }

    /// <summary>The model that was simulated.</summary>
    public WaterModel Model { get; }

    /// <summary>The states at the start, at each report time and at the end, as far as the run came.</summary>
    public IReadOnlyList<HydraulicSnapshot> Snapshots { get; }

    /// <summary>What went wrong in any solution, reported or not. At most one warning of each kind.</summary>
    public IReadOnlyList<HydraulicWarning> Warnings { get; }

    /// <summary>Whether every solution converged. If not, see <see cref="Warnings"/> before using any figure.</summary>
    public bool Converged => !Warnings.Any(warning => warning.SpoilsSolution);

    /// <summary>Whether the run reached the end of the model's duration.</summary>
    public bool IsComplete { get; internal init; }

    /// <summary>How many steady solutions were sought.</summary>
    public long Solutions { get; internal init; }

    /// <summary>How many iterations they took in all.</summary>
    public long Iterations { get; internal init; }

    /// <summary>The volume served over the volume asked for, through every step of the run. 1 if nothing was asked, and NaN if nothing was solved.</summary>
    public double ServedFraction { get; internal init; }

    /// <summary>The solution in which a user's pressure is lowest, whether or not it falls on a report time. Null if no user was ever joined to a source.</summary>
    public HydraulicSnapshot? LowestPressureState { get; internal init; }

    /// <summary>The state at the start, at a report time or at the end.</summary>
    /// <exception cref="InvalidInputException">No state was kept at that time.</exception>
    public HydraulicSnapshot At(TimeSpan time) => Find(time) ?? throw Require.Bad(
        $"The result has no state at {time}. {(IsComplete ? "Use the time of one of its Snapshots, or change the report step." : "The run stopped early: see its Warnings.")}");

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant(
        $"{(Converged ? "Converged" : "Not converged")}: {Prose.Count(Solutions, "solution")}, {100 * ServedFraction:0.##}% of demand served, {Prose.Count(Warnings.Count, "warning")}");

    internal HydraulicSnapshot? Find(TimeSpan time) => bySecond.GetValueOrDefault(time.WholeSeconds());
}
