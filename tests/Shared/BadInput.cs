namespace InfraSynth.Tests;

/// <summary>Assertions that a call throws <see cref="InvalidInputException"/>.</summary>
internal static class BadInput
{
    /// <summary>The message with which the call is refused.</summary>
    public static string Refusal(Func<object> call) => Assert.Throws<InvalidInputException>(call).Message;

    /// <summary>Asserts that the message names a cause.</summary>
    public static void Refused(string cause, Func<object> call) => Assert.Contains(cause, Refusal(call));
}
