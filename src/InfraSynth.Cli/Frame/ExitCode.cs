namespace InfraSynth.Cli;

/// <summary>How a run ended. Scripts depend on the numbers.</summary>
internal enum ExitCode
{
    Done = 0,
    Fault = 1,
    BadInput = 2,
    NoSolution = 3,
    Interrupted = 130,
}
