using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Hydraulics.Engine;

/// <summary>The heads that EPANET reports for a still pipe that is shut in at both ends, as between a stopped pump and a closed valve.</summary>
/// <remarks>
/// Physics does not fix them, and they are flagged as cut off. The exact equations give the mean of the heads beyond the closed
/// links. EPANET adds those links' conductance of 10⁻⁸ to the pipe's 10⁷, keeps one digit, and is a tenth off. Its sums are
/// repeated here so that tables compare. Nothing in the simulation uses these heads.
/// </remarks>
internal static class ShutInPipes
{
    private const double Closed = 1 / NetworkState.ClosedResistance;

    /// <summary>Replaces their heads among those to report, which are in m.</summary>
    public static void Report(NetworkState state, ReadOnlySpan<double> conductances, bool[] isCutOff, double[] headsM)
    {
        if (Array.IndexOf(isCutOff, true) < 0)
            return;
        double[] heads = state.Head;
        Dictionary<int, End> ends = [];
        List<int> pipes = [];
        for (int link = 0; link < state.Ends.Length; link++)
        {
            (int from, int to) = state.Ends[link];
            if (!isCutOff[from] && !isCutOff[to])
                continue;
            bool isClosed = state.DeviceOf[link] is { IsClosed: true };
            ends[from] = ends.GetValueOrDefault(from).With(conductances[link], isClosed && !isCutOff[to] ? heads[to] : null);
            ends[to] = ends.GetValueOrDefault(to).With(conductances[link], isClosed && !isCutOff[from] ? heads[from] : null);
            if (!isClosed && conductances[link] >= 1 / state.Options.LeastGradient)
                pipes.Add(link);
        }

        foreach (int pipe in pipes)
        {
            (int from, int to) = state.Ends[pipe];
            (End first, End second) = (ends[from], ends[to]);

            // Cholesky's method on the two nodes' balances.
            double root = Math.Sqrt(first.Diagonal), coupling = conductances[pipe] / root, pivot = second.Diagonal - coupling * coupling;
            if (first.OtherLinks == 1 && second.OtherLinks == 1 && state.Outflow[from] == 0 && state.Outflow[to] == 0 && pivot > 0)
                headsM[from] = headsM[to] = WaterUnits.Foot * (second.Known + coupling * first.Known / root) / pivot;
        }
    }

    /// <summary>A node's equation, and how many of its links are not closed ones to a known head.</summary>
    private readonly record struct End(double Diagonal, double Known, int OtherLinks)
    {
        public End With(double conductance, double? headBeyond) => new(Diagonal + conductance, Known + Closed * (headBeyond ?? 0), OtherLinks + (headBeyond is null ? 1 : 0));
    }
}
