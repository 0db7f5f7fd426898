using System.Globalization;

namespace InfraSynth.IO;

/// <summary>A position in MATLAB source, and the reading of its names, numbers, strings and comments.</summary>
internal sealed class MatlabText(string text, string path)
{
    /// <summary>The offset of the next character, and its line.</summary>
    public (int Offset, int Line) Position { get; set; } = (0, 1);

    public bool AtEnd => Position.Offset >= text.Length;

    /// <summary>Whether a space comes just before the next character. Inside brackets, that can separate two values.</summary>
    public bool AfterSpace => Position.Offset > 0 && char.IsWhiteSpace(text[Position.Offset - 1]);

    public bool AtStatementEnd => Next() is ';' or ',' or '\n' or '\0';

    private ReadOnlySpan<char> Rest => text.AsSpan(Position.Offset);

    public char Peek(int ahead = 0) => Position.Offset + ahead < text.Length ? text[Position.Offset + ahead] : '\0';

    public void Advance(int count = 1) => Position = (Position.Offset + count, Position.Line + Rest[..count].Count('\n'));

    /// <summary>Skips spaces, comments and line continuations, and shows the next character.</summary>
    public char Next()
    {
        while (true)
        {
            char next = Peek();
            if (next != '\n' && (char.IsWhiteSpace(next) || next == '\uFEFF'))
                Position = (Position.Offset + 1, Position.Line);
            else if (next is '%' or '#')
                SkipComment();
            else if (next == '.' && Rest.StartsWith("..."))
                Advance(Math.Min(Rest.Length, LineLength() + 1));
            else
                return next;
        }
    }

    public bool Take(char wanted)
    {
        bool found = Next() == wanted;
        Advance(found ? 1 : 0);
        return found;
    }

    public void Expect(char wanted)
    {
        if (!Take(wanted))
            throw Unreadable();
    }

    /// <summary>Reads a name with its fields, such as mpc.bus, or nothing if none comes next.</summary>
    public string Name()
    {
        int length = 0;
        if (char.IsAsciiLetter(Next()))
        {
            while (char.IsAsciiLetterOrDigit(Peek(length)) || Peek(length) == '_' || (Peek(length) == '.' && char.IsAsciiLetter(Peek(length + 1))))
                length++;
        }

        string name = Rest[..length].ToString();
        Advance(length);
        return name;
    }

    /// <summary>Reads a number with no sign, if one comes next.</summary>
    public double? Number()
    {
        int length = Digits(0);
        if (Peek(length) == '.' && Peek(length + 1) is not ('*' or '/' or '^' or '.'))
            length = Digits(length + 1);
        int mantissa = length;
        if (Peek(length) is 'e' or 'E' or 'd' or 'D')
            length = Digits(length + (Peek(length + 1) is '+' or '-' ? 2 : 1));
        ReadOnlySpan<char> digits = Peek(mantissa) is 'd' or 'D' ? $"{Rest[..mantissa]}e{Rest[(mantissa + 1)..length]}" : Rest[..length];
        if (!double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
            return null;
        Position = (Position.Offset + length, Position.Line);
        return value;
    }

    /// <summary>Reads the string that starts at the next character.</summary>
    public string Quoted()
    {
        char quote = Peek();
        int length = 1;
        for (; Peek(length) != quote || Peek(length + 1) == quote; length += Peek(length) == quote ? 2 : 1)
        {
            if (Peek(length) is '\n' or '\0')
                throw Bad($"a quotation mark is never closed. Close it.");
        }

        string content = Rest[1..length].ToString().Replace($"{quote}{quote}", $"{quote}", StringComparison.Ordinal);
        Advance(length + 1);
        return content;
    }

    /// <summary>Passes over the rest of a statement, and gives the strings in it.</summary>
    public List<string> SkipStatement()
    {
        var strings = new List<string>();
        int line = Position.Line;
        for (int depth = 0; depth > 0 || !AtStatementEnd;)
        {
            char next = Next();
            if (AtEnd)
                throw Unclosed(line);
            depth += next is '(' or '[' or '{' ? 1 : next is ')' or ']' or '}' ? -1 : 0;
            if (next == '"' || (next == '\'' && !IsTranspose()))
                strings.Add(Quoted());
            else
                Advance();
        }

        return strings;
    }

    public InvalidInputException Bad(FormattableString message) => new($"{path}, line {Position.Line}: {FormattableString.Invariant(message)}");

    public InvalidInputException Unclosed(int line) => new($"{path}, line {line}: a bracket is never closed. The file may be cut short; fetch or save it again.");

    /// <summary>The error for code outside the part of MATLAB that case files need.</summary>
    public InvalidInputException Unreadable(string? cause = null)
    {
        int start = text.AsSpan(0, Position.Offset).LastIndexOf('\n') + 1;
        string line = InputFile.Excerpt(text.AsSpan(start, Position.Offset - start + LineLength()).Trim());
        return Bad($"cannot evaluate '{line}'{(cause is null ? "" : $", since {cause}")}. Correct it, or load the case in MATPOWER and write it out with savecase.");
    }

    private bool IsTranspose() => Position.Offset > 0 && (char.IsLetterOrDigit(Peek(-1)) || Peek(-1) is ')' or ']' or '}' or '.' or '_' or '\'');

    private int Digits(int from)
    {
        while (char.IsAsciiDigit(Peek(from)))
            from++;
        return from;
    }

    private int LineLength() => Rest.IndexOf('\n') is >= 0 and int length ? length : Rest.Length;

    // A block comment runs between lines that hold only %{ and %}, and may be nested.
    private void SkipComment()
    {
        for (int depth = 0; ; Advance())
        {
            Advance(LineLength());
            ReadOnlySpan<char> before = text.AsSpan(0, Position.Offset);
            depth += before[(before.LastIndexOf('\n') + 1)..].Trim() switch { "%{" or "#{" => 1, "%}" or "#}" => -1, _ => 0 };
            if (depth <= 0 || AtEnd)
                return;
        }
    }
}
