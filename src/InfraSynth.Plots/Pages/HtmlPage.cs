using System.Globalization;
using System.Net;
using System.Reflection;
using System.Runtime.InteropServices;

namespace InfraSynth.Plots;

/// <summary>Builds a page that needs no other file. It runs no script unless it is written as an interactive one. All text is escaped.</summary>
internal sealed class HtmlPage(string title)
{
    private const int MostTableRows = 200;

    private const string Style = """
        .infrasynth { font: 15px/1.5 "Liberation Sans", Arial, sans-serif; color: #222; background: #fff; max-width: 1040px; padding: .1em 1em; overflow-wrap: break-word; }
        .infrasynth h1 { font-size: 1.7em; } .infrasynth h2 { font-size: 1.25em; margin-top: 1.8em; border-bottom: 1px solid #ddd; }
        .infrasynth .lead { font-size: 1.1em; } .infrasynth img { height: auto; }
        .infrasynth table { border-collapse: collapse; margin: 1em 0; display: block; overflow-x: auto; font-variant-numeric: tabular-nums; }
        .infrasynth :is(th, td) { padding: .25em .9em; border-bottom: 1px solid #e6e6e6; text-align: left; } .infrasynth thead th { border-bottom: 1px solid #222; }
        .infrasynth .number { text-align: right; } .infrasynth figure { margin: 1em 0; break-inside: avoid; } .infrasynth figcaption { color: #555; font-size: .92em; }
        .infrasynth .inputs td { overflow-wrap: anywhere; }
        @media (max-width: 600px) {
          .infrasynth { padding: .1em .6em; } .infrasynth :is(th, td) { padding: .25em .3em; }
          .infrasynth .inputs :is(th, td) { display: block; overflow-wrap: anywhere; } .infrasynth .inputs th { border: 0; padding-bottom: 0; }
          /* A shadow marks the side on which a table scrolls. A white patch that moves with the table covers it at the end. */
          .infrasynth table { font-size: .85em; background: linear-gradient(#fff, #fff) right / 16px 100% no-repeat local,
            linear-gradient(to left, #0005, #0000) right / 14px 100% no-repeat scroll; }
        }
        """;

    private readonly List<Func<Form, string>> blocks = [];
    private readonly List<(string Name, object? Value)> inputs = [];
    private readonly List<string> assumptions = [];
    private bool hasMap;

    private enum Form
    {
        Plain,
        Interactive,
    }

    /// <summary>A number for people: a few significant digits, or all those before the point.</summary>
    public static string Format(double value, int digits = 4) => Prose.Number(value, digits);

    /// <summary>A number with only its first few digits.</summary>
    public static double Rounded(double value, int digits) => double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>A number or anything else as people read it, not yet escaped.</summary>
    public static string PlainText(object? value) => value switch
    {
        double number => Format(number),
        int or long => ((IFormattable)value).ToString("N0", CultureInfo.InvariantCulture),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    /// <summary>A one-word value as it stands inside a sentence.</summary>
    public static string Word(Enum value) => value.ToString().ToLowerInvariant();

    /// <summary>The few sentences with which a page opens.</summary>
    public HtmlPage Lead(params IEnumerable<string?> sentences) => Append($"<p class=\"lead\">{Escape(string.Join(' ', sentences.Where(sentence => sentence?.Length > 0)))}</p>");

    public HtmlPage Heading(string text) => Append($"<h2>{Escape(text)}</h2>");

    public HtmlPage Paragraph(string text) => Append($"<p>{Escape(text)}</p>");

    public HtmlPage Paragraphs(IEnumerable<string> texts) => texts.Aggregate(this, (page, text) => page.Paragraph(text));

    public HtmlPage Figure(Figure figure) => Append(_ => FigureHtml(figure));

    /// <summary>A map, which an interactive page lets the reader explore.</summary>
    public HtmlPage Map(Figure map)
    {
        hasMap = true;
        return Append(form => form != Form.Interactive ? FigureHtml(map)
            : $"<div class=\"explorer\" hidden><script type=\"application/json\">{SceneJson.Of(map.Scene!)}</script></div>\n"
            + $"<details open><summary>The map as a picture</summary>{FigureHtml(map)}</details>");
    }

    /// <summary>A list of named values, each a number or text.</summary>
    public HtmlPage Facts(params IEnumerable<(string Name, object? Value)> facts) => Append($"<table>{FactRows(facts)}</table>");

    /// <summary>A table of numbers and text. A long one is cut, and says so.</summary>
    public HtmlPage Table(string[] headings, IEnumerable<object?[]> rows)
    {
        object?[][] shown = [.. rows.Take(MostTableRows + 1)];
        string[] classes = [.. headings.Select((_, column) => shown.Any(row => row[column] is double or int or long) ? " class=\"number\"" : "")];
        Append($"<table><thead><tr>{string.Concat(headings.Select((heading, column) => $"<th{classes[column]}>{Escape(heading)}</th>"))}</tr></thead><tbody>");
        foreach (object?[] row in shown.Take(MostTableRows))
            Append($"<tr>{string.Concat(row.Select((cell, column) => $"<td{classes[column]}>{Escape(PlainText(cell))}</td>"))}</tr>");
        Append("</tbody></table>");
        return shown.Length > MostTableRows ? Paragraph($"Only the first {MostTableRows} rows are shown.") : this;
    }

    /// <summary>A table without the columns that are null in every row.</summary>
    public HtmlPage TableOfFilled(string[] headings, IEnumerable<object?[]> rows)
    {
        object?[][] all = [.. rows];
        int[] filled = [.. Enumerable.Range(0, headings.Length).Where(column => all.Any(row => row[column] is not null))];
        return Table(Array.ConvertAll(filled, column => headings[column]), all.Select(row => Array.ConvertAll(filled, column => row[column])));
    }

    public HtmlPage TableIfAny(string heading, string[] headings, IEnumerable<object?[]> rows) => rows.Any() ? Heading(heading).Table(headings, rows) : this;

    /// <summary>Something that the result came from, for the list with which the page ends. A null value is left out.</summary>
    public HtmlPage Input(string name, object? value)
    {
        inputs.Add((name, value));
        return this;
    }

    /// <summary>Sentences on what was assumed, with which the page ends.</summary>
    public HtmlPage Assumptions(IEnumerable<string> notes)
    {
        assumptions.AddRange(notes);
        return this;
    }

    /// <param name="isInteractive">Whether its maps can be explored.</param>
    /// <param name="moreInputs">What its caller knows of the inputs.</param>
    /// <param name="moreNotes">What its caller assumed.</param>
    public string ToHtml(bool isInteractive = false, IEnumerable<(string Name, object? Value)>? moreInputs = null, IEnumerable<string>? moreNotes = null)
    {
        bool hasScripts = isInteractive && hasMap;
        string version = typeof(HtmlPage).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;
        (string Name, object? Value)[] all = [.. inputs.Union(moreInputs ?? []), ("InfraSynth", version), ("Runtime", RuntimeInformation.FrameworkDescription)];
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Escape(title)}</title>
            <style>
            {Style}
            </style>
            {(hasScripts ? ExplorerAssets.Head : "")}</head>
            <body class="infrasynth" style="margin: 2em auto">
            <h1>{Escape(title)}</h1>
            {Body(hasScripts ? Form.Interactive : Form.Plain)}<h2>Inputs and versions</h2>
            <table class="inputs">{FactRows(all.Where(input => input.Value is not null))}</table>
            {Assumed(moreNotes ?? [])}{(hasScripts ? ExplorerAssets.Tail : "")}</body>
            </html>

            """;
    }

    /// <summary>The content alone, to stand inside another page.</summary>
    public string ToFragment() => $"<div class=\"infrasynth\"><style>\n{Style}\n</style>\n{Body(Form.Plain)}{Assumed([])}</div>\n";

    private static string Escape(string text) => WebUtility.HtmlEncode(text);

    private static string FactRows(IEnumerable<(string Name, object? Value)> facts) =>
        string.Concat(facts.Select(fact => $"<tr><th>{Escape(fact.Name)}</th><td>{Escape(PlainText(fact.Value))}</td></tr>"));

    private static string FigureHtml(Figure figure) =>
        $"<figure>{figure.ToResponsiveHtml()}<figcaption>{Escape(figure.Description)}</figcaption></figure>";

    private string Body(Form form) => string.Concat(blocks.Select(block => block(form) + '\n'));

    private string Assumed(IEnumerable<string> more)
    {
        string notes = string.Concat(assumptions.Union(more).Select(note => $"<li>{Escape(note)}</li>\n"));
        return notes.Length == 0 ? "" : $"<h2>What was assumed</h2>\n<ul>\n{notes}</ul>\n";
    }

    private HtmlPage Append(string html) => Append(_ => html);

    private HtmlPage Append(Func<Form, string> block)
    {
        blocks.Add(block);
        return this;
    }
}
