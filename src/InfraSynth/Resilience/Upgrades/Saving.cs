using InfraSynth.Networks;
using InfraSynth.Resilience;

namespace InfraSynth.Coupled;

/// <summary>What one event did to one version of a model.</summary>
/// <param name="PersonHours">The person-hours without each sector.</param>
/// <param name="IsUnsolved">Whether some step did not converge.</param>
/// <param name="PipeRepairs">The leaks and breaks.</param>
/// <param name="RepairCost">What all the repairs cost.</param>
internal sealed record EventLoss(double[] PersonHours, bool IsUnsolved, int PipeRepairs, double RepairCost);

/// <summary>
/// What a change to a model saves in one event, on average. Both models meet the same events with the same luck, and each interval
/// is Student's at 95% on the differences. A saving below 0 is a loss. Immutable.
/// </summary>
public sealed class Saving
{
    private readonly Estimate[] bySector;

    internal Saving(EventLoss[] before, EventLoss[] after, IReadOnlyList<string> notes)
    {
        Notes = notes;
        Runs = before.Length;
        Unsolved = before.Zip(after).Count(pair => pair.First.IsUnsolved || pair.Second.IsUnsolved);
        Before = Mean(before.Select(loss => loss.PersonHours.Sum()), least: 0);
        After = Mean(after.Select(loss => loss.PersonHours.Sum()), least: 0);
        PersonHours = Paired(loss => loss.PersonHours.Sum());
        RepairCost = Paired(loss => loss.RepairCost);
        PipeRepairsBefore = before.Average(loss => loss.PipeRepairs);
        PipeRepairs = Paired(loss => loss.PipeRepairs);
        bySector = [.. Enum.GetValues<Sector>().Select(sector => Paired(loss => loss.PersonHours[(int)sector]))];

        Estimate Paired(Func<EventLoss, double> value) => Mean(before.Zip(after, (old, changed) => value(old) - value(changed)), double.NegativeInfinity);
    }

    /// <summary>The number of events.</summary>
    public int Runs { get; }

    /// <summary>The events in which some step of either model did not converge. They are counted with the rest.</summary>
    public int Unsolved { get; }

    /// <summary>The person-hours without service before the change, summed over the sectors.</summary>
    public Estimate Before { get; }

    /// <summary>The same after it.</summary>
    public Estimate After { get; }

    /// <summary>The person-hours saved, summed over the sectors.</summary>
    public Estimate PersonHours { get; }

    /// <summary>The cost of repairs that is saved.</summary>
    public Estimate RepairCost { get; }

    /// <summary>The leaks and breaks that are avoided.</summary>
    public Estimate PipeRepairs { get; }

    /// <summary>The mean number of leaks and breaks before the change.</summary>
    public double PipeRepairsBefore { get; }

    /// <summary>What the study of the unchanged model assumed.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The person-hours saved in one sector.</summary>
    public Estimate PersonHoursOf(Sector sector) => bySector[(int)Require.Defined(sector)];

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant(
        $"{PersonHours.Mean:N0} of {Before.Mean:N0} person-hours saved in an event (95% interval {PersonHours.Low:N0} to {PersonHours.High:N0}, over {Runs:N0} events)");

    private Estimate Mean(IEnumerable<double> values, double least)
    {
        MeanTally tally = default;
        foreach (double value in values)
            tally.Add(value);
        return tally.Over(Runs, least);
    }
}
