using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using InfraSynth.Networks;
using InfraSynth.Resilience;

namespace InfraSynth.Coupled;

/// <summary>A study's seeded events, run on versions of its model. The same damage to the same physics is simulated only once.</summary>
internal sealed class PairedEvents
{
    private const int MostRuns = 1_000_000;

    private readonly DisasterStudy study;
    private readonly CampaignOptions options;
    private readonly CancellationToken cancellation;
    private readonly int count, first;
    private readonly ConcurrentDictionary<(string Physics, string Damage), (double[] PersonHours, bool IsUnsolved)> known = [];
    private EventLoss[]? unchanged;

    /// <param name="study">The study.</param>
    /// <param name="count">How many events to run.</param>
    /// <param name="first">The number of the first.</param>
    /// <param name="options">The seed and the threads.</param>
    /// <param name="cancellation">Ends the work.</param>
    public PairedEvents(DisasterStudy study, int count, int first, CampaignOptions? options, CancellationToken cancellation)
    {
        (this.study, this.first, this.cancellation) = (study, first, cancellation);
        this.count = Require.Between(count, 2, MostRuns, "The number of runs");
        this.options = (options ?? new CampaignOptions()) with { Progress = null };
    }

    /// <param name="changed">A version of the model.</param>
    /// <param name="physics">A name for how it differs in more than its classes of fragility. It is empty if it does not.</param>
    /// <param name="progress">Told as the events are run, or null.</param>
    public Saving SavingOf(CoupledModel changed, string physics, IProgress<ProgressReport>? progress = null)
    {
        DisasterStudy other = study.On(changed, cancellation);
        var work = Workload.Of(options.MaxThreads, progress, cancellation);
        unchanged ??= Run(study, "", work.Part(0, 0.5));
        EventLoss[] after = Run(other, physics, work.Part(0.5, 1));
        return new Saving(unchanged, after, study.Frame(cancellation).Notes.AsReadOnly());
    }

    private static string Fingerprint(Damage damage) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', damage.Items))));

    private EventLoss[] Run(DisasterStudy version, string physics, Workload work)
    {
        const int RunsPerThread = 16;
        List<EventLoss> losses = [];
        foreach (EventLoss loss in SeededRuns.Of(count, place => first + place, RunsPerThread, options, (_, seed) => Loss(version, physics, seed), cancellation))
        {
            losses.Add(loss);
            work.Report("Striking both models", (double)losses.Count / count);
        }

        return [.. losses];
    }

    private EventLoss Loss(DisasterStudy version, string physics, long seed)
    {
        Damage damage = version.Exposure.Strike(seed);
        (double[] personHours, bool isUnsolved) = known.GetOrAdd((physics, Fingerprint(damage)), _ =>
        {
            History history = version.Follow(damage, cancellation).History;
            return ([.. Enum.GetValues<Sector>().Select(sector => history.Model.Has(sector) ? history.PersonHoursWithout(sector) : 0)], history.UnconvergedHours.Count > 0);
        });
        return new EventLoss(personHours, isUnsolved, damage.Leaks + damage.Breaks, damage.Cost);
    }
}
