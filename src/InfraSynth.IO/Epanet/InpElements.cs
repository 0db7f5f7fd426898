using InfraSynth.Networks.WaterModels;

namespace InfraSynth.IO;

/// <summary>The nodes or the links read so far, each with the line that defined it. Later sections amend them.</summary>
internal sealed class InpElements<T>(string kind)
    where T : WaterElement
{
    private readonly OrderedDictionary<string, (T Element, InpLine Line)> byId = new(StringComparer.Ordinal);

    public IEnumerable<string> Ids => byId.Keys;

    public IEnumerable<(WaterElement, InpLine)> All => byId.Values.Select(pair => ((WaterElement)pair.Element, pair.Line));

    public T this[string id]
    {
        get => byId[id].Element;
        set => byId[id] = (value, byId[id].Line);
    }

    public void Add(InpLine line, T element)
    {
        if (!byId.TryAdd(line[0], (element, line)))
            throw line.Bad($"the {kind} on line {byId[line[0]].Line.Number} has the same id. Rename one.");
    }

    public T? Find(string id) => byId.GetValueOrDefault(id).Element;

    /// <summary>The element that a word of a line names.</summary>
    public T Named(InpLine line, int index) =>
        Find(line.Word(index, $"{kind}'s id")) ?? throw line.Bad($"{kind} '{InputFile.Excerpt(line[index])}' is not defined. Add the {kind} or correct the id.");
}

/// <summary>The [CURVES] section. A curve's units are known only once something uses it.</summary>
internal sealed class InpCurves
{
    private readonly ILookup<string, InpLine> linesOf;
    private readonly Dictionary<(string Id, (double, double) Units), Curve> used = [];

    public InpCurves(InpDocument document) => linesOf = document.Data("CURVES").ToLookup(line => line[0], StringComparer.Ordinal);

    /// <summary>The curves that the hydraulics do not use, such as those of efficiency, in the file's units.</summary>
    public IEnumerable<(string Id, (double X, double Y)[] Points)> Unused =>
        linesOf.ExceptBy(used.Keys.Select(key => key.Id), lines => lines.Key).Select(lines => (lines.Key, lines.Select(PointIn).ToArray()));

    /// <summary>The curve that a word of a line names, in SI.</summary>
    public Curve Named(InpLine user, int index, (double X, double Y) units)
    {
        string id = user.Word(index, "curve's id");
        if (used.TryGetValue((id, units), out Curve? known))
            return known;
        InpLine[] lines = [.. linesOf[id]];
        if (lines.Length == 0)
            throw user.Bad($"curve '{InputFile.Excerpt(id)}' is not defined. Add it to [CURVES] or correct the id.");
        (double X, double Y)[] points = [.. lines.Select(PointIn)];
        for (int i = 1; i < points.Length; i++)
        {
            if (points[i].X <= points[i - 1].X)
                throw lines[i].Bad($"x is {points[i].X}, after {points[i - 1].X}. Give the points in order of rising x.");
        }

        return used[(id, units)] = InputFile.At(lines[0].Place, () => new Curve(points) { Id = id }.Scaled(units.X, units.Y));
    }

    private static (double X, double Y) PointIn(InpLine line) => (line.Value(1, "x value"), line.Value(2, "y value"));
}
