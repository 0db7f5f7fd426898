using System.CommandLine;
using InfraSynth.Coupled;

namespace InfraSynth.Cli;

/// <summary>The flags that state a study of many disasters on a coupled model.</summary>
internal sealed class StudyFlags
{
    private readonly ClockFlags clock = new();
    private readonly DamageFlags damage = new();
    private readonly SearchFlags search = new();

    public HazardFlags Hazard { get; } = new();

    public Option[] All => [.. Hazard.All, .. clock.All, .. damage.All, .. search.All];

    public DisasterStudy Read(CommandRun run, string folder)
    {
        TimeSpan duration = clock.Duration(run);
        CoupledModel model = clock.ReadModel(run, folder);
        HazardField field = Hazard.Read(run, model) ?? throw Require.Bad($"A model needs a hazard. Give --earthquake, --shakemap, --flood or --wind.");
        (DamageSettings settings, Crews crews) = damage.Read(run);
        var exposure = new Exposure(model, field, settings, run.Cancellation);
        return new DisasterStudy(exposure, duration, crews, clock.Options(run), search.Read(run), run.Cancellation);
    }
}
