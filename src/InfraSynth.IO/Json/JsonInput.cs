using System.Text.Json;
using System.Text.Json.Nodes;

namespace InfraSynth.IO;

/// <summary>A value in a JSON file. Its errors name the file and the way to the value.</summary>
internal sealed class JsonInput
{
    private const int MostDepth = 64;
    private static readonly byte[] MarksAndSpaces = [0, 0xEF, 0xBB, 0xBF, 0xFE, 0xFF, .. " \t\r\n"u8];
    private readonly JsonInput? parent;
    private readonly string? name;
    private readonly int index;

    private JsonInput(JsonElement element, JsonInput? parent, string? name, int index = 0) => (Element, this.parent, this.name, this.index) = (element, parent, name, index);

    public JsonElement Element { get; }

    /// <summary>The file and the way to this value, such as "a.json, networks[0].nodes".</summary>
    public string Place => parent is null ? name! : name is null ? $"{parent.Place}[{index}]" : $"{parent.Place}{(parent.parent is null ? ", " : ".")}{name}";

    public JsonInput this[string member] => Optional(member) ?? throw Bad($"'{member}' is missing. Add it.");

    public static T Read<T>(string path, Func<JsonInput, T> read, int mostBytes = InputFile.MostBytes) => Parse(InputFile.ReadBytes(path, mostBytes), path, read);

    /// <summary>Whether a file starts as a JSON object does, in any encoding.</summary>
    public static bool StartsAnObject(byte[] bytes) => bytes.AsSpan().IndexOfAnyExcept(MarksAndSpaces) is >= 0 and int first && bytes[first] == '{';

    public static T Parse<T>(byte[] bytes, string path, Func<JsonInput, T> read)
    {
        if (bytes is not [(byte)'{', not 0, ..] || !System.Text.Unicode.Utf8.IsValid(bytes))
        {
            InputFile.RequireSize(bytes.Length, path);
            bytes = WholeFile.Utf8.GetBytes(InputFile.Decode(bytes, path));
        }

        try
        {
            using var document = JsonDocument.Parse(bytes, new JsonDocumentOptions { MaxDepth = MostDepth, AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            return InputFile.At(path, () => read(new JsonInput(document.RootElement, null, path)));
        }
        catch (JsonException error)
        {
            if (!StartsAnObject(bytes) && ForeignFormats.KindOf(bytes) is { } kind)
                throw new InvalidInputException($"{path} is {kind}, and JSON is wanted here. Check that it is the right file for this command.", error);
            throw new InvalidInputException(
                $"{path}, line {error.LineNumber + 1}: this is not valid JSON. {InputFile.Excerpt(error.Message.Split(" LineNumber:")[0], 160)} The file may be cut short; correct it or save it again.", error);
        }
    }

    /// <summary>A member of this object, or null if it is absent or null.</summary>
    public JsonInput? Optional(string member) =>
        As(JsonValueKind.Object, "an object").TryGetProperty(member, out JsonElement value) && value.ValueKind != JsonValueKind.Null ? new(value, this, member) : null;

    public IEnumerable<(string Name, JsonInput Value)> Members() =>
        As(JsonValueKind.Object, "an object").EnumerateObject().Select(member => Unescaped(() => (member.Name, new JsonInput(member.Value, this, member.Name))));

    /// <summary>This object, which may have each of these members once, and no other. A misspelt one would otherwise pass as absent.</summary>
    public JsonInput Only(string[] members)
    {
        long seen = 0;
        foreach (JsonProperty member in As(JsonValueKind.Object, "an object").EnumerateObject())
        {
            int place = 0;
            while (place < members.Length && !member.NameEquals(members[place]))
                place++;
            if (place == members.Length || (seen & (1L << place)) != 0)
            {
                JsonInput value = Unescaped(() => new JsonInput(member.Value, this, member.Name));
                throw place < members.Length ? value.Bad($"it is given twice. Remove one.") : value.Bad($"there is no such member. Use {string.Join(", ", members)}.");
            }

            seen |= 1L << place;
        }

        return this;
    }

    public IEnumerable<JsonInput> Items() => As(JsonValueKind.Array, "a list").EnumerateArray().Select((item, i) => new JsonInput(item, this, null, i));

    public string Text() => Unescaped(() => As(JsonValueKind.String, "text").GetString()!);

    public double Number() => As(JsonValueKind.Number, "a number").TryGetDouble(out double value) && double.IsFinite(value) ? value : throw Mismatch("a finite number");

    public bool Flag() => Element.ValueKind is JsonValueKind.True or JsonValueKind.False ? Element.GetBoolean() : throw Mismatch("true or false");

    public int Count() => Number() is >= 0 and <= int.MaxValue and double value && double.IsInteger(value) ? (int)value : throw Mismatch("a whole number, 0 or more");

    /// <summary>A copy of this object that outlives the file's reading.</summary>
    public JsonObject ToObject() => JsonObject.Create(As(JsonValueKind.Object, "an object").Clone())!;

    /// <summary>Refuses a file of another format, or of a version that came after this one.</summary>
    public void RequireFormat(string format, int version, string what)
    {
        if (Element.ValueKind != JsonValueKind.Object || Optional("format")?.Text() != format)
            throw Bad($"this is not {what}. Check that it is the right file.");
        int found = this["format_version"].Count();
        if (found == 0 || found > version)
            throw Bad($"it has format version {found}, and this InfraSynth reads versions 1 to {version}. Use a newer InfraSynth.");
    }

    /// <summary>A list of at least this many numbers.</summary>
    public double[] Numbers(int least)
    {
        double[] numbers = [.. Items().Select(item => item.Number())];
        return numbers.Length >= least ? numbers : throw Mismatch($"a list of {least} numbers");
    }

    public T Word<T>()
        where T : struct, Enum => Words.Parse<T>(Text()) ?? throw Mismatch($"one of {string.Join(", ", Words.All<T>())}");

    public InvalidInputException Bad(FormattableString message) => new($"{Place}: {FormattableString.Invariant(message)}");

    public InvalidInputException Mismatch(string wanted) => Bad($"it is {InputFile.Excerpt(Element.GetRawText())}. It must be {wanted}.");

    private JsonElement As(JsonValueKind kind, string wanted) => Element.ValueKind == kind ? Element : throw Mismatch(wanted);

    private T Unescaped<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidOperationException)
        {
            throw Mismatch("valid Unicode");
        }
    }
}
