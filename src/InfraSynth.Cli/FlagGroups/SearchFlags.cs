using System.CommandLine;
using InfraSynth.Coupled;

namespace InfraSynth.Cli;

/// <summary>Whether and how far to search for the best order of repairs.</summary>
internal sealed class SearchFlags
{
    private readonly Option<bool> search = Flags.Switch("--search", "Search for the order of repairs with the fewest person-hours, and show it beside each crew rule.");
    private readonly Option<int?> simulations = Flags.Integer("--search-simulations", "The most orders to simulate for one event. The default is about 60.", least: 1);
    private readonly Option<TimeSpan?> timeLimit = Flags.Seconds("--search-time", "The longest search for one event. With it, the result can differ from run to run.");

    public Option[] All => [search, simulations, timeLimit];

    /// <summary>The options, or null if none of the flags is given.</summary>
    public ScheduleOptions? Read(CommandRun run)
    {
        var options = new ScheduleOptions { MostSimulations = run.Get(simulations), TimeLimit = run.Get(timeLimit) };
        return run.Get(search) || options != new ScheduleOptions() ? options : null;
    }
}
