using InfraSynth.Spatial;

namespace InfraSynth.WaterSynthesis;

/// <summary>Finds the pipe that each road carries, as in the paper's Appendix B.</summary>
internal static class SpatialAssociation
{
    public static readonly double[] BuffersM = [2, 5, 10, 20, 40];
    private const double LeastCosine = 0.7;

    // A pipe that only laps over a junction must not give its size to the next road.
    private const double LeastShare = 0.3, EnoughM = 20;

    /// <summary>For each road the index of the widest pipe along it, or −1, and the length of pipe that follows no road.</summary>
    public static (int[] PipeOfRoad, double StrayM) Match(IReadOnlyList<PlanePoint[]> roads, IReadOnlyList<(PlanePoint[] Path, double DiameterM)> pipes, CancellationToken cancellation)
    {
        var index = new SegmentIndex(roads);
        var beside = new List<(int Pipe, double LengthM)>?[roads.Count];
        double strayM = 0;
        foreach ((int pipe, (PlanePoint[] path, _)) in pipes.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (Segment segment in path.Zip(path.Skip(1), (start, end) => new Segment(start, end)).Where(segment => segment.LengthM > 0))
            {
                // A segment's buffer grows until roads run along half of it.
                (int Road, double LengthM)[] found = [];
                foreach (double buffer in BuffersM.TakeWhile(_ => found.Sum(road => road.LengthM) < segment.LengthM / 2))
                    found = [.. index.Around(segment, buffer).Order().Select(other => (Road: index.Owners[other], LengthM: Overlap(segment, buffer, index.Segments[other]))).Where(road => road.LengthM > 0)];
                strayM += found.Length == 0 ? segment.LengthM : 0;
                foreach ((int road, double lengthM) in found)
                    (beside[road] ??= []).Add((pipe, lengthM));
            }
        }

        return ([.. beside.Select((found, road) => Widest(found ?? [], Math.Min(EnoughM, LeastShare * roads[road].LengthM())))], strayM);

        int Widest(List<(int Pipe, double LengthM)> found, double neededM) =>
            found.OrderByDescending(part => pipes[part.Pipe].DiameterM).SkipWhile(part => (neededM -= part.LengthM) > 0).Select(part => part.Pipe).FirstOrDefault(-1);
    }

    /// <summary>The length of a road segment inside the rectangle around a pipe segment, or 0 if they are not aligned.</summary>
    private static double Overlap(Segment pipe, double bufferM, Segment road)
    {
        if (!(Math.Abs(pipe.CosineWith(road)) >= LeastCosine))
            return 0;
        double east = (pipe.End.X - pipe.Start.X) / pipe.LengthM, north = (pipe.End.Y - pipe.Start.Y) / pipe.LengthM, from = 0, to = 1;
        Clip(point => (point.X - pipe.Start.X) * east + (point.Y - pipe.Start.Y) * north, 0, pipe.LengthM);
        Clip(point => (point.Y - pipe.Start.Y) * east - (point.X - pipe.Start.X) * north, -bufferM, bufferM);
        return Math.Max(0, to - from) * road.LengthM;

        void Clip(Func<PlanePoint, double> offset, double low, double high)
        {
            double start = offset(road.Start), rise = offset(road.End) - start;
            (double enter, double leave) = rise != 0 ? ((low - start) / rise, (high - start) / rise) : start >= low && start <= high ? (0, 1) : (0, 0);
            (from, to) = (Math.Max(from, Math.Min(enter, leave)), Math.Min(to, Math.Max(enter, leave)));
        }
    }
}
