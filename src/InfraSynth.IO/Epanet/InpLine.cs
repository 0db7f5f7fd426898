using System.Globalization;

namespace InfraSynth.IO;

/// <summary>One line of an .inp file, split into words. Its errors name the file, the line and the element.</summary>
internal sealed class InpLine
{
    private const string Blanks = " \t";

    private readonly string source;

    public InpLine(string source, int number, string section, ReadOnlyMemory<char> text)
    {
        (this.source, Number, Section, Text) = (source, number, section, text);
        int semicolon = text.Span.IndexOf(';');
        Words = Split(semicolon < 0 ? text.Span : text.Span[..semicolon]);
        Comment = semicolon >= 0 && text.Span[(semicolon + 1)..].Trim(Blanks) is { IsEmpty: false } comment ? comment.ToString() : null;
    }

    public int Number { get; }

    public string Section { get; }

    public ReadOnlyMemory<char> Text { get; }

    public string[] Words { get; }

    public string? Comment { get; }

    public int Count => Words.Length;

    public string Place => $"{source}, line {Number}";

    public string this[int index] => Words[index];

    public static bool Starts(string? word, string prefix) => word is not null && word.StartsWith(prefix, StringComparison.OrdinalIgnoreCase);

    public static double? NumberIn(string? word) =>
        double.TryParse(word.AsSpan().Trim(), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;

    /// <summary>Some of its words, as a line of their own with the same number.</summary>
    public InpLine Part(Range words) => new(source, Number, Section, string.Join(' ', Words[words].Select(word => $"\"{word}\"")).AsMemory());

    public string? Optional(int index) => index >= 0 && index < Count ? Words[index] : null;

    /// <summary>Whether a word starts with a keyword's first letters, which is all that EPANET asks.</summary>
    public bool Is(int index, string prefix) => Starts(Optional(index), prefix);

    public string Word(int index, string what) => Optional(index) ?? throw Bad($"the {what} is missing. Add it.");

    public double Value(int index, string what) => NumberIn(Word(index, what))
        ?? throw Bad($"the {what} is '{InputFile.Excerpt(Words[index])}'. Give a finite number, with a point as its decimal mark.");

    public double Value(int index, string what, double fallback) => index < Count ? Value(index, what) : fallback;

    /// <summary>The value of the first keyword that a word starts with.</summary>
    public T Choice<T>(int index, string what, params ReadOnlySpan<(string Keyword, T Value)> choices)
    {
        string word = Word(index, what);
        foreach ((string keyword, T value) in choices)
        {
            if (Starts(word, keyword))
                return value;
        }

        throw Bad($"the {what} is '{InputFile.Excerpt(word)}'. Use one of {string.Join(", ", choices.ToArray().Select(choice => choice.Keyword))}.");
    }

    /// <summary>A time in hours, from decimal hours or h:mm:ss in one word and perhaps a unit, AM or PM in the next.</summary>
    public double Hours(int index, string what)
    {
        string[] parts = Word(index, what).Split(':', StringSplitOptions.RemoveEmptyEntries);
        double[] values = [.. parts.Select(part => NumberIn(part) ?? -1), 0, 0];
        if (parts.Length is 0 or > 3 || values.Any(value => value is < 0 or > 1e9))
            throw Bad($"the {what} is '{InputFile.Excerpt(Words[index])}'. Give hours, 0 or more, such as 1.5 or 1:30.");
        double hours = values[0] + values[1] / 60 + values[2] / 3600;
        if (index + 1 >= Count || Is(index + 1, "DISABLED"))
            return WithinLimit(hours);
        if (Is(index + 1, "AM") || Is(index + 1, "PM"))
        {
            return hours < 13 ? (hours >= 12 ? hours - 12 : hours) + (Is(index + 1, "PM") ? 12 : 0)
                : throw Bad($"the {what} is '{Words[index]} {InputFile.Excerpt(Words[index + 1])}', but AM and PM end at 12:59. Leave it out for a 24-hour clock.");
        }

        if (parts.Length > 1 && !Is(index + 1, "HOU"))
            throw Bad($"the {what} is '{Words[index]} {InputFile.Excerpt(Words[index + 1])}'. After h:mm give nothing, or AM or PM up to 12:59.");
        return WithinLimit(Choice(index + 1, $"unit of the {what}", ("SEC", hours / 3600), ("MIN", hours / 60), ("HOU", hours), ("DAY", hours * 24)));

        double WithinLimit(double time) => time <= 876_000 ? time : throw Bad($"the {what} is {time:G6} hours. It must be at most 100 years.");
    }

    public InvalidInputException Bad(FormattableString cause) => new(Say(cause));

    public string Say(FormattableString cause) =>
        $"{Place}: [{Section}] {InputFile.Excerpt(string.Join(' ', Words.Take(Section is "CONTROLS" or "RULES" ? 3 : 1)))}: {FormattableString.Invariant(cause)}";

    private static string[] Split(ReadOnlySpan<char> text)
    {
        List<string> words = [];
        while (!(text = text.TrimStart(Blanks)).IsEmpty)
        {
            bool quoted = text[0] == '"';
            int end = quoted ? (text = text[1..]).IndexOf('"') : text.IndexOfAny(' ', '\t');
            words.Add((end < 0 ? text : text[..end]).ToString());
            text = end < 0 ? [] : text[(end + 1)..];
        }

        return [.. words];
    }
}
