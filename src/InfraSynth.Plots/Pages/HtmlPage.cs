using System.Globalization;
using System.Net;
using System.Text;

namespace InfraSynth.Plots;

/// <summary>Builds a page that needs no other file and runs no script. All text is escaped.</summary>
internal sealed class HtmlPage(string title)
{
    private const int MostTableRows = 200;

    private const string Style = """
        .infrasynth { font: 15px/1.5 "Liberation Sans", Arial, sans-serif; color: #222; background: #fff; max-width: 1040px; padding: .1em 1em; }
        .infrasynth h1 { font-size: 1.7em; } .infrasynth h2 { font-size: 1.25em; margin-top: 1.8em; border-bottom: 1px solid #ddd; }
        .infrasynth table { border-collapse: collapse; margin: 1em 0; display: block; overflow-x: auto; font-variant-numeric: tabular-nums; }
        .infrasynth :is(th, td) { padding: .25em .9em; border-bottom: 1px solid #e6e6e6; text-align: left; } .infrasynth thead th { border-bottom: 1px solid #222; }
        .infrasynth .number { text-align: right; } .infrasynth figure { margin: 1em 0; break-inside: avoid; } .infrasynth figcaption { color: #555; font-size: .92em; }
        """;

    private readonly StringBuilder body = new();

    /// <summary>A number for people: a few significant digits, or all those before the point.</summary>
    public static string Format(double value, int digits = 4) => value switch
    {
        double.NaN => "",
        0 => "0",
        _ => value.ToString(Math.Abs(value) >= Math.Pow(10, digits - 1) && Math.Abs(value) < 1e12 ? "N0" : $"G{digits}", CultureInfo.InvariantCulture),
    };

    /// <summary>A one-word value as it stands inside a sentence.</summary>
    public static string Word(Enum value) => value.ToString().ToLowerInvariant();

    public HtmlPage Heading(string text) => Append($"<h2>{Escape(text)}</h2>");

    public HtmlPage Paragraph(string text) => Append($"<p>{Escape(text)}</p>");

    public HtmlPage Figure(Figure figure) => Append($"<figure>{figure.ToHtml()}<figcaption>{Escape(figure.Description)}</figcaption></figure>");

    /// <summary>A list of named values, each a number or text.</summary>
    public HtmlPage Facts(params IEnumerable<(string Name, object? Value)> facts) =>
        Append($"<table>{string.Concat(facts.Select(fact => $"<tr><th>{Escape(fact.Name)}</th><td>{Text(fact.Value)}</td></tr>"))}</table>");

    /// <summary>A table of numbers and text. A long one is cut, and says so.</summary>
    public HtmlPage Table(string[] headings, IEnumerable<object?[]> rows)
    {
        object?[][] shown = [.. rows.Take(MostTableRows + 1)];
        string[] classes = [.. headings.Select((_, column) => shown.Any(row => row[column] is double or int or long) ? " class=\"number\"" : "")];
        Append($"<table><thead><tr>{string.Concat(headings.Select((heading, column) => $"<th{classes[column]}>{Escape(heading)}</th>"))}</tr></thead><tbody>");
        foreach (object?[] row in shown.Take(MostTableRows))
            Append($"<tr>{string.Concat(row.Select((cell, column) => $"<td{classes[column]}>{Text(cell)}</td>"))}</tr>");
        Append("</tbody></table>");
        return shown.Length > MostTableRows ? Paragraph($"Only the first {MostTableRows} rows are shown.") : this;
    }

    public string ToHtml() => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>{Escape(title)}</title>
        <style>
        {Style}
        </style>
        </head>
        <body class="infrasynth" style="margin: 2em auto">
        <h1>{Escape(title)}</h1>
        {body}</body>
        </html>

        """;

    /// <summary>The content alone, to stand inside another page.</summary>
    public string ToFragment() => $"<div class=\"infrasynth\"><style>\n{Style}\n</style>\n{body}</div>\n";

    public void Save(string path) => WholeFile.WriteText(path, writer => writer.Write(ToHtml()));

    private static string Escape(string text) => WebUtility.HtmlEncode(text);

    private static string Text(object? value) => value switch
    {
        double number => Format(number),
        int or long => ((IFormattable)value).ToString("N0", CultureInfo.InvariantCulture),
        _ => Escape(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""),
    };

    private HtmlPage Append(string html)
    {
        body.Append(html).Append('\n');
        return this;
    }
}
