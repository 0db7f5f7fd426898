using InfraSynth.Optimization;

namespace InfraSynth.OrTools;

internal static class ScipSettings
{
    public static string For(LinearRequest request) => "misc/catchctrlc = FALSE\n" + (request.NodeLimit is { } nodes ? FormattableString.Invariant($"limits/totalnodes = {nodes}\n") : "")
     + (request.EnoughBound is { } b ? FormattableString.Invariant($"limits/dual = {b:R}\n") : "") + (request.Focus == SolverFocus.Default ? "" : File.ReadAllText($"{Environment.GetEnvironmentVariable("SET") ?? "/tmp/rs/set"}/{request.Focus}"));
}
