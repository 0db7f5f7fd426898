using SkiaSharp;

namespace InfraSynth.Plots;

/// <summary>A legend under a map or a chart, in rows that fit its width. Each heading starts a row.</summary>
internal sealed class KeyRows
{
    private const float TextSize = 13, RowHeight = 20, SampleWidth = 24, Space = 12, PointRadius = 4.5f;
    private readonly List<(Mark? Mark, string Text, float Left, int Row)> entries = [];

    public KeyRows(IEnumerable<Mark> marks, float width, bool keepsOrder = false)
    {
        IEnumerable<Mark> keys = marks.Where(mark => mark.Label.Length > 0);
        if (!keepsOrder)
            keys = keys.OrderBy(mark => mark.Group.Length > 0 ? mark.Rank : mark.Depth).ThenBy(mark => mark.IsLine).DistinctBy(mark => (mark.Group, mark.Label));
        int row = -1;
        foreach (IGrouping<string, Mark> group in keys.GroupBy(mark => mark.Group).OrderBy(group => group.Key.Length == 0))
        {
            float left = 0;
            row++;
            if (group.Key.Length > 0)
                Place(null, $"{group.Key}:");
            foreach (Mark key in group)
                Place(key, key.Label);

            void Place(Mark? mark, string text)
            {
                float needed = (mark is null ? 0 : SampleWidth) + Pen.WidthOf(text, TextSize);
                if (left > 0 && left + needed > width)
                    (left, row) = (0, row + 1);
                entries.Add((mark, text, left, row));
                Width = Math.Max(Width, left + needed);
                left += needed + Space;
            }
        }

        Height = (row + 1) * RowHeight;
    }

    /// <summary>The length of its longest row.</summary>
    public float Width { get; private set; }

    public float Height { get; }

    public void Draw(SKCanvas canvas, float left, float top, float shrink)
    {
        foreach ((Mark? mark, string text, float indent, int row) in entries)
        {
            var start = new SKPoint(left + indent, top + (row + 0.5f) * RowHeight);
            if (mark is not null)
                DrawSample(canvas, mark, start, shrink);
            canvas.Text(text, start.X + (mark is null ? 0 : SampleWidth), start.Y + 0.35f * TextSize, TextSize);
        }
    }

    private static void DrawSample(SKCanvas canvas, Mark mark, SKPoint start, float shrink)
    {
        const float Length = SampleWidth - 6;
        if (mark.Symbol == Symbol.Area)
            canvas.Lines([[start + new SKPoint(5, 0), start + new SKPoint(Length - 5, 0)]], mark.Colour, 12);
        else if (mark.IsLine)
            canvas.Lines([[start, start + new SKPoint(Length, 0)]], mark.Colour, mark.IsToScale ? mark.SizeAt(shrink) : Math.Max(2, mark.SizeAt(shrink)), mark.Symbol == Symbol.Dashes);
        else
            canvas.Points([start + new SKPoint(Length / 2 + 1, 0)], mark.Symbol, mark.Colour, mark.IsToScale ? mark.SizeAt(shrink) : PointRadius);
    }
}
