using InfraSynth.Numerics;
using InfraSynth.Spatial;

namespace InfraSynth.Geography;

/// <summary>A line to be joined to others. Lines of different levels pass over each other, and meet only at an end of one.</summary>
internal readonly record struct LevelledLine(PlanePoint[] Path, int Level);

/// <summary>The piece of a line between two nodes. Its path starts and ends exactly on them.</summary>
internal readonly record struct NodedEdge(int From, int To, PlanePoint[] Path, int Line);

/// <summary>Turns lines into a graph, with a node wherever they meet or an end comes close to another line.</summary>
internal sealed class LineNoder
{
    private readonly LevelledLine[] lines;
    private readonly SegmentIndex index;
    private readonly int[] firstSegment;
    private readonly List<(double Share, int Point)>?[] cuts;
    private readonly List<PlanePoint> points = [];
    private readonly List<(int, int)> samePoints = [];

    private LineNoder(IEnumerable<LevelledLine> given)
    {
        lines = [.. given.Select(line => line with { Path = [.. line.Path.Where((point, i) => i == 0 || point != line.Path[i - 1])] })];
        index = new SegmentIndex(lines.Select(line => line.Path));
        cuts = new List<(double, int)>?[index.Segments.Count];
        firstSegment = new int[lines.Length + 1];
        for (int line = 0; line < lines.Length; line++)
        {
            firstSegment[line + 1] = firstSegment[line] + lines[line].Path.Length - 1;

            // Line i starts at point 2i and ends at point 2i + 1.
            points.AddRange(lines[line].Path[0], lines[line].Path[^1]);
        }
    }

    /// <summary>Streets: they join where they cross on one level, and where an end lies within the tolerance of another.</summary>
    public static (PlanePoint[] Nodes, List<NodedEdge> Edges) OfStreets(IEnumerable<LevelledLine> lines, double toleranceM, CancellationToken cancellation)
    {
        var noder = new LineNoder(lines);
        noder.CutAtCrossings(cancellation);
        noder.CutAtLooseEnds(noder.JoinEnds(toleranceM), toleranceM);
        return noder.Graph(toleranceM);
    }

    /// <summary>Pipes: they cross without joining. Ends within the tolerance join, and with tees a loose end joins the side of a pipe.</summary>
    public static (PlanePoint[] Nodes, List<NodedEdge> Edges) OfPipes(IEnumerable<PlanePoint[]> paths, double toleranceM, bool tees)
    {
        var noder = new LineNoder(paths.Select(path => new LevelledLine(path, 0)));
        int[] loose = noder.JoinEnds(toleranceM);
        noder.CutAtLooseEnds(tees ? loose : [], toleranceM);
        return noder.Graph(toleranceM);
    }

    private void CutAtCrossings(CancellationToken cancellation)
    {
        foreach ((int own, Segment segment) in index.Segments.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (int other in index.Around(segment, 0).Where(other => other > own).Order())
            {
                int line = index.Owners[own], otherLine = index.Owners[other];
                if ((other == own + 1 && line == otherLine) || segment.Crossing(index.Segments[other]) is not var (share, otherShare))
                    continue;
                PlanePoint point = segment.At(share);
                if (lines[line].Level == lines[otherLine].Level || IsEnd(line, point) || IsEnd(otherLine, point))
                    samePoints.Add((Cut(own, share), Cut(other, otherShare)));
            }
        }

        bool IsEnd(int line, PlanePoint point) => Math.Min(point.DistanceTo(lines[line].Path[0]), point.DistanceTo(lines[line].Path[^1])) < 1e-6;
    }

    /// <summary>Joins ends to ends, and returns those that are near no end of another line.</summary>
    private int[] JoinEnds(double toleranceM)
    {
        PlanePoint[] ends = [.. points.Take(2 * lines.Length)];
        var tree = new KdTree(ends);
        List<Neighbour> near = [];
        List<int> loose = [];
        for (int end = 0; end < ends.Length; end++)
        {
            near.Clear();
            tree.Within(ends[end], toleranceM, near);
            samePoints.AddRange(near.Where(other => other.Index > end).Select(other => (end, other.Index)));
            if (near.All(other => other.Index / 2 == end / 2))
                loose.Add(end);
        }

        return [.. loose];
    }

    private void CutAtLooseEnds(int[] loose, double toleranceM)
    {
        foreach (int end in loose)
        {
            PlanePoint point = points[end];
            (double distance, int nearest) = index.Around(new Segment(point, point), toleranceM).Where(other => index.Owners[other] != end / 2)
                .Select(other => (index.Segments[other].DistanceTo(point), other)).DefaultIfEmpty((double.PositiveInfinity, -1)).Min();
            if (distance <= toleranceM)
                samePoints.Add((end, Cut(nearest, index.Segments[nearest].ShareNearest(point))));
        }
    }

    private int Cut(int segment, double share)
    {
        (cuts[segment] ??= []).Add((share, points.Count));
        points.Add(index.Segments[segment].At(share));
        return points.Count - 1;
    }

    private (PlanePoint[], List<NodedEdge>) Graph(double toleranceM)
    {
        List<NodedEdge> pieces = [.. Enumerable.Range(0, lines.Length).SelectMany(Pieces)];
        var same = new DisjointSets(points.Count);
        foreach ((int a, int b) in samePoints)
            same.Join(a, b);
        double shortestM = Math.Max(toleranceM, 1e-3);
        foreach (NodedEdge piece in pieces.Where(piece => piece.Path.LengthM() <= shortestM))
            same.Join(piece.From, piece.To);

        List<PlanePoint> nodes = [];
        List<NodedEdge> edges = [];
        int[] nodeOf = [.. Enumerable.Repeat(-1, points.Count)];
        foreach ((int from, int to, PlanePoint[] path, int line) in pieces.Where(piece => same.Find(piece.From) != same.Find(piece.To) || piece.Path.LengthM() > 4 * shortestM))
        {
            (int start, int end) = (Node(from), Node(to));
            (path[0], path[^1]) = (nodes[start], nodes[end]);
            if (start != end)
            {
                edges.Add(new NodedEdge(start, end, path, line));
                continue;
            }

            // A ring gets a second node, so that no edge starts where it ends.
            (PlanePoint[] before, PlanePoint[] after) = path.SplitAt(0.5);
            edges.AddRange(new NodedEdge(start, nodes.Count, before, line), new NodedEdge(nodes.Count, end, after, line));
            nodes.Add(after[0]);
        }

        return ([.. nodes], edges);

        int Node(int point)
        {
            point = same.Find(point);
            if (nodeOf[point] < 0)
            {
                nodeOf[point] = nodes.Count;
                nodes.Add(points[point]);
            }

            return nodeOf[point];
        }
    }

    /// <summary>A line between its cuts, with points in place of nodes.</summary>
    private IEnumerable<NodedEdge> Pieces(int line)
    {
        int from = 2 * line;
        List<PlanePoint> path = [points[from]];
        for (int segment = firstSegment[line]; segment < firstSegment[line + 1]; segment++)
        {
            cuts[segment]?.Sort();
            foreach ((_, int point) in cuts[segment] ?? [])
            {
                Extend(points[point]);
                yield return new NodedEdge(from, point, [.. path], line);
                (from, path) = (point, [points[point]]);
            }

            Extend(index.Segments[segment].End);
        }

        yield return new NodedEdge(from, 2 * line + 1, [.. path], line);

        void Extend(PlanePoint point)
        {
            if (point != path[^1])
                path.Add(point);
        }
    }
}
