namespace InfraSynth.Plots;

/// <summary>The scripts and styles of an interactive page. The build embeds them.</summary>
internal static class ExplorerAssets
{
    /// <summary>Lets a page use only what it holds, so that it can make no request.</summary>
    private const string Policy = "default-src 'none'; img-src data:; script-src 'unsafe-inline'; style-src 'unsafe-inline'";

    private const string Notice = "/* Apache ECharts, Copyright The Apache Software Foundation, under the Apache License 2.0. "
        + "It includes ZRender, Copyright 2013 Baidu Inc., under the BSD 3-Clause License. */";

    private static readonly string[] Scripts = ["scene.js", "elements.js", "series.js", "map.js", "clock.js", "explorer.js"];

    public static string Head => $"""
        <meta http-equiv="Content-Security-Policy" content="{Policy}">
        <link rel="icon" href="data:,">
        <style>
        {Text("explorer.css")}</style>

        """;

    public static string Tail => $"<script>{Notice}\n{Text("echarts.js")}</script>\n<script>\n'use strict';\n{string.Join('\n', Scripts.Select(Text))}</script>\n";

    private static string Text(string name)
    {
        using var reader = new StreamReader(typeof(ExplorerAssets).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
