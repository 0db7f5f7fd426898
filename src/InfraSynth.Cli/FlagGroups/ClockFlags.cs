using System.CommandLine;
using InfraSynth.Coupled;
using InfraSynth.IO;
using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Cli;

/// <summary>How a coupled model is simulated.</summary>
internal sealed class ClockFlags
{
    private readonly Option<TimeSpan?> step = Flags.Seconds("--step", "The longest hydraulic step. The default is the water model's, and 300 while a new break is open.");
    private readonly Option<double[]?> pda = Flags.Numbers("--pda", "MIN,REQUIRED,EXPONENT", "How water demand depends on pressure, in m. The default is the water model's law, or else 0,20,0.5.");
    private readonly Option<bool> ignoreRatings = Flags.Switch("--ignore-ratings", "Let the power case's branches carry any flow.");

    public Option<double?> Hours { get; } = Flags.Number("--hours", "H", "How long to simulate.");

    public Option[] All => [Hours, step, pda, ignoreRatings];

    public TimeSpan Duration(CommandRun run)
    {
        double hours = run.Get(Hours) ?? throw Require.Bad($"A model needs --hours. Give how long to simulate, such as --hours 720.");
        return TimeSpan.FromHours(Require.Between(hours, 0, AssetEvent.MostHours, "--hours"));
    }

    public CoupledModel ReadModel(CommandRun run, string folder)
    {
        CoupledModel model = ModelFolder.Read(folder, run.Note);
        if (model.Water is null && (run.Get(step) is not null || run.Get(pda) is [_, ..]))
            run.Note("--step and --pda have no effect, since the model has no water network.");
        return run.Get(ignoreRatings) ? model.WithoutRatings() : model;
    }

    public SimulationOptions Options(CommandRun run) => new()
    {
        Step = run.Get(step),
        PressureDriven = run.Get(pda) is [double minimum, double required, double exponent] ? new PressureDrivenDemand(minimum, required, exponent) : null,
    };
}
