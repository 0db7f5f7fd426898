namespace InfraSynth.Benchmarks;

/// <summary>One row of the results: a measurement beside its peer from the same run, and its target if it has one.</summary>
internal sealed record Figure(string Work, string InfraSynth, string Peer = "", string Target = "", bool? Met = null)
{
    public const string TableHeader = "| Work | InfraSynth | Peer | Target | Met |\n|---|---|---|---|---|";

    /// <summary>A duration to three digits, in a unit that suits it.</summary>
    public static string Time(double seconds) => seconds switch
    {
        < 0.9995e-6 => $"{seconds * 1e9:G3} ns",
        < 0.9995e-3 => $"{seconds * 1e6:G3} µs",
        < 0.9995 => $"{seconds * 1e3:G3} ms",
        _ => $"{seconds:G3} s",
    };

    public string ToTableRow() => $"| {Work} | {InfraSynth} | {Peer} | {Target} | {Met switch { true => "yes", false => "**no**", null => "" }} |";
}
