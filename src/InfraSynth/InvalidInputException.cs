namespace InfraSynth;

/// <summary>
/// The one exception for bad input, whether it comes from a file or from code. The message names the file, line or
/// element, the cause and the remedy.
/// </summary>
public sealed class InvalidInputException : Exception
{
    /// <summary>Creates the exception from a message that gives the place, the cause and the remedy.</summary>
    public InvalidInputException(string message)
        : base(message)
    {
    }

    /// <summary>Creates the exception from a message and the lower-level error behind it.</summary>
    public InvalidInputException(string message, Exception? innerException)
        : base(message, innerException)
    {
    }
}
