using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace InfraSynth;

/// <summary>Input checks that throw <see cref="InvalidInputException"/>. Each returns the value that it checked.</summary>
internal static class Require
{
    public static double Finite(double value, string what) =>
        double.IsFinite(value) ? value : throw Bad($"{what} is {value}. It must be a finite number.");

    public static double NonNegative(double value, string what) =>
        double.IsFinite(value) && value >= 0 ? value : throw Bad($"{what} is {value}. It must be a finite number, 0 or more.");

    public static double Positive(double value, string what) =>
        double.IsFinite(value) && value > 0 ? value : throw Bad($"{what} is {value}. It must be a finite number above 0.");

    public static double Between(double value, double low, double high, string what) =>
        value >= low && value <= high ? value : throw Bad($"{what} is {value}. It must be between {low} and {high}.");

    public static int Between(int value, int low, int high, string what) => (int)Between((double)value, low, high, what);

    public static TimeSpan? TimeLimit(TimeSpan? limit) =>
        limit is not { Ticks: < 0 } ? limit : throw Bad($"The time limit is {limit.Value.TotalSeconds} s. It must be 0 or more, or null for no limit.");

    public static int? Threads(int? count) =>
        count is null or >= 1 ? count : throw Bad($"The number of threads is {count}. It must be at least 1.");

    public static T Defined<T>(T value)
        where T : struct, Enum =>
        Enum.IsDefined(value) ? value : throw Bad($"{value} is not a {typeof(T).Name}. Use one of {string.Join(", ", Enum.GetNames<T>())}.");

    /// <summary>Throws unless the condition holds. The message is built only on failure.</summary>
    public static void That([DoesNotReturnIf(false)] bool condition, [InterpolatedStringHandlerArgument(nameof(condition))] ref FailureMessage message)
    {
        if (!condition)
            throw new InvalidInputException(message.ToStringAndClear());
    }

    /// <summary>Runs some checks, and starts any error with the place that their input came from, if it is known.</summary>
    public static void At(string? place, Action check)
    {
        try
        {
            check();
        }
        catch (InvalidInputException error) when (place is not null)
        {
            throw new InvalidInputException($"{place}: {error.Message}", error);
        }
    }

    /// <summary>The exception for a message whose numbers are written the same way in every culture.</summary>
    public static InvalidInputException Bad(FormattableString message) => new(FormattableString.Invariant(message));

    /// <summary>An interpolated message that costs nothing while its condition holds.</summary>
    [InterpolatedStringHandler]
    internal ref struct FailureMessage
    {
        private DefaultInterpolatedStringHandler text;

        public FailureMessage(int literalLength, int formattedCount, bool condition, out bool failed)
        {
            failed = !condition;
            if (failed)
                text = new DefaultInterpolatedStringHandler(literalLength, formattedCount, CultureInfo.InvariantCulture);
        }

        public void AppendLiteral(string value) => text.AppendLiteral(value);

        public void AppendFormatted<T>(T value, string? format = null) => text.AppendFormatted(value, format);

        public string ToStringAndClear() => text.ToStringAndClear();
    }
}
