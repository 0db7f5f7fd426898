using InfraSynth.Optimization.Linear;

namespace InfraSynth.Restoration.Model;

/// <summary>What each bus exchanges with the lines in one step, and how far that can go either way.</summary>
internal sealed class BusPower(int buses)
{
    /// <summary>The real power that each bus sends into the lines.</summary>
    public Sum[] Net { get; } = [.. Enumerable.Repeat<Sum>(0, buses)];

    public double[] MostGiven { get; } = new double[buses];

    public double[] MostTaken { get; } = new double[buses];

    /// <summary>The reactive power that each bus's load draws, and its greatest size.</summary>
    public (Sum Drawn, double Most)[] ReactiveLoad { get; } = [.. Enumerable.Repeat<(Sum, double)>((0, 0), buses)];

    public void Add(int bus, Sum given, double mostGiven, double mostTaken)
    {
        Net[bus] += given;
        MostGiven[bus] += mostGiven;
        MostTaken[bus] += mostTaken;
    }
}
