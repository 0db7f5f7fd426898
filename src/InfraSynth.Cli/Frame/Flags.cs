using System.CommandLine;
using System.Globalization;
using System.Numerics;
using InfraSynth.IO;

namespace InfraSynth.Cli;

/// <summary>The kinds of flag. Each reads the same in every culture, and is null when not given.</summary>
internal static class Flags
{
    public const string ThreadsName = "--threads";

    public static Argument<string> Input(string name, string description) => new(name) { Description = description };

    public static Option<bool> Switch(string name, string description) => new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<string?> Text(string name, string placeholder, string description) => new(name) { Description = description, HelpName = placeholder };

    /// <summary>A flag that may be given several times, or once with several values.</summary>
    public static Option<string[]> Repeated(string name, string placeholder, string description) =>
        new(name) { Description = description, HelpName = placeholder, Arity = ArgumentArity.OneOrMore, AllowMultipleArgumentsPerToken = true };

    public static Option<int?> Integer(string name, string description, int least = 0, int most = int.MaxValue) =>
        Parsed(name, "N", description, most == int.MaxValue ? $"a whole number, {least} or more" : $"a whole number from {least} to {most}",
            text => Parse<int>(text, NumberStyles.Integer) is { } value && value >= least && value <= most ? value : (int?)null);

    public static Option<long?> Seed(string description) => Parsed("--seed", "N", description, "a whole number", text => Parse<long>(text, NumberStyles.Integer));

    public static Option<int?> Threads() => Integer(ThreadsName, "The most threads to use. The result does not depend on it.", least: 1);

    public static Option<bool> GeoPackage(string file) => Switch("--gpkg", $"Also write {file}, a GeoPackage of every layer for QGIS or ArcGIS.");

    public static Option<MetricPower?> MetricPower() =>
        Choice<MetricPower>("--metric-power", "What a pump's POWER means in a metric file: kW as in EPANET 2.2, or 1.341 times that as in EPANET 2.3, which is the default.");

    public static Option<double?> Number(string name, string placeholder, string description) =>
        Parsed(name, placeholder, description, "a number with a decimal point", text => Parse<double>(text, NumberStyles.Float));

    public static Option<TimeSpan?> Seconds(string name, string description) => Parsed(name, "S", description, "a number of seconds above 0",
        text => Parse<double>(text, NumberStyles.Float) is > 0 and < 1e9 and double seconds ? TimeSpan.FromSeconds(seconds) : (TimeSpan?)null);

    /// <summary>As many numbers as the placeholder has parts, such as "MIN,REQUIRED,EXPONENT".</summary>
    public static Option<double[]?> Numbers(string name, string placeholder, string description) =>
        Parsed(name, placeholder, description, $"numbers in the form {placeholder}", text => ParseNumbers(text, placeholder.Split(',').Length));

    /// <summary>One of an enumeration's values, in the words of <see cref="Word"/>.</summary>
    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum =>
        Parsed(name, string.Join('|', Words.All<T>()), description, $"one of {string.Join(", ", Words.All<T>())}", Words.Parse<T>);

    /// <summary>A flag whose parser gives null for text that is not what the flag expects.</summary>
    public static Option<T> Parsed<T>(string name, string placeholder, string description, string expected, Func<string, T> parse) => new(name)
    {
        Description = description,
        HelpName = placeholder,
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = result =>
        {
            T value = parse(result.Tokens[0].Value);
            if (value is null)
                result.AddError($"{name} is '{result.Tokens[0].Value}'. Give {expected}.");
            return value;
        },
    };

    /// <summary>Exactly this many finite numbers between commas, or null.</summary>
    public static double[]? ParseNumbers(string text, int count)
    {
        double?[] numbers = [.. text.Split(',').Select(part => Parse<double>(part, NumberStyles.Float))];
        return numbers.Length == count && !numbers.Contains(null) ? [.. numbers.OfType<double>()] : null;
    }

    /// <summary>Whether a flag names a file or a folder, as its placeholder shows: FILE, DIR, or a name such as CASE.m.</summary>
    public static bool IsPath(Option flag) => flag.HelpName is "FILE" or "DIR" || Path.HasExtension(flag.HelpName);

    /// <summary>The word for a value in flags and files, such as locally_optimal.</summary>
    public static string Word(Enum value) => Words.Of(value);

    private static T? Parse<T>(string text, NumberStyles styles)
        where T : struct, INumberBase<T> =>
        T.TryParse(text, styles, CultureInfo.InvariantCulture, out T value) && T.IsFinite(value) ? value : null;
}
