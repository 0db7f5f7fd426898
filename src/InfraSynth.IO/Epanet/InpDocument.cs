namespace InfraSynth.IO;

/// <summary>The lines of an .inp file, sorted into its sections.</summary>
internal sealed class InpDocument
{
    /// <summary>The sections that are kept as text, since they do not affect the hydraulics.</summary>
    public static readonly string[] KeptSections = ["TAGS", "ENERGY", "QUALITY", "SOURCES", "REACTIONS", "MIXING", "REPORT", "ROUGHNESS", "LABELS", "BACKDROP"];

    private const int ShortestName = 4, LongestLine = 1 << 20;

    private static readonly string[] Known =
    [
        "TITLE", "JUNCTIONS", "RESERVOIRS", "TANKS", "PIPES", "PUMPS", "VALVES", "DEMANDS", "EMITTERS", "LEAKAGE", "STATUS", "PATTERNS", "CURVES",
        "CONTROLS", "RULES", "TIMES", "OPTIONS", "COORDINATES", "VERTICES", .. KeptSections,
    ];

    private readonly Dictionary<string, List<(int Number, ReadOnlyMemory<char> Text)>> sections = Known.ToDictionary(name => name, _ => new List<(int, ReadOnlyMemory<char>)>());

    /// <summary>Splits text whose lines end in line feeds. The source names it in messages.</summary>
    public InpDocument(string text, string source)
    {
        Source = source;
        string? section = null;
        bool isForeign = false;
        int number = 0;
        foreach (Range range in text.AsSpan().Split('\n'))
        {
            number++;
            ReadOnlyMemory<char> line = text.AsMemory(range).TrimEnd();
            ReadOnlySpan<char> content = line.Span.TrimStart();
            Require.That(line.Length <= LongestLine, $"{source}, line {number}: it has over {LongestLine:N0} characters. Check that this is an EPANET .inp file.");
            if (content is ['[', .. var header])
            {
                string name = (header.IndexOfAny("] \t;") is >= 0 and int end ? header[..end] : header).ToString().ToUpperInvariant();
                if (name == "END")
                {
                    Trailer = text[range.End..].Trim();
                    break;
                }

                section = name.Length < ShortestName ? null : Array.Find(Known, known => known.StartsWith(name, StringComparison.Ordinal));
                if (isForeign = section is null)
                    Warn($"{source}, line {number}: {InputFile.Excerpt(content)} is not a section of EPANET. It is kept but not simulated, so the results lack any effect that it has.");
            }
            else if (section is not null && !content.IsEmpty)
            {
                sections[section].Add((number, line));
            }

            if (isForeign && !content.IsEmpty)
                ForeignLines.Add(line.ToString());
        }

        Require.That(sections.Values.Any(lines => lines.Count > 0), $"{source} has no EPANET section, such as [JUNCTIONS]. Check that it is an .inp file.");
    }

    public string Source { get; }

    /// <summary>The sections that EPANET does not know, with their headers.</summary>
    public List<string> ForeignLines { get; } = [];

    /// <summary>The text after [END].</summary>
    public string Trailer { get; } = "";

    public List<string> Warnings { get; } = [];

    /// <summary>The lines of some sections that hold data, in the file's order.</summary>
    public IEnumerable<InpLine> Data(params string[] names) => names.SelectMany(All).Where(line => line.Count > 0).OrderBy(line => line.Number);

    /// <summary>The lines of a section, comments included.</summary>
    public IEnumerable<InpLine> All(string name) => sections[name].Select(line => new InpLine(Source, line.Number, name, line.Text));

    public void Warn(string message)
    {
        const int Most = 100;
        if (Warnings.Count <= Most)
            Warnings.Add(Warnings.Count < Most ? message : $"{Source} has more warnings, which are left out.");
    }
}
