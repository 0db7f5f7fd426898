using InfraSynth.Networks;
using InfraSynth.Numerics;
using InfraSynth.Spatial;

namespace InfraSynth.Tests;

/// <summary>Water networks on a plane, whose ids are their nodes' indices and whose first node is the only supply.</summary>
internal static class SmallNetworks
{
    public static Network Of(IEnumerable<(double X, double Y)> positionsKm, IEnumerable<(int From, int To)> links) => new(Sector.Water,
        positionsKm.Select((at, i) => new Node($"{i}", i == 0 ? NodeRole.Supply : NodeRole.Demand, new PlanePoint(1000 * at.X, 1000 * at.Y))),
        links.Select((link, i) => new Link($"L{i}", $"{link.From}", $"{link.To}")));

    /// <summary>A lattice with links of 1 km.</summary>
    public static Network Grid(int columns, int rows)
    {
        IEnumerable<int> all = Enumerable.Range(0, columns * rows);
        return Of(all.Select(i => ((double)(i % columns), (double)(i / columns))),
            all.Where(i => i % columns > 0).Select(i => (i - 1, i)).Concat(all.Skip(columns).Select(i => (i - columns, i))));
    }

    /// <summary>Random sites and links. It may be in pieces and have parallel links.</summary>
    public static Network Random(int seed)
    {
        var random = new RandomStream(seed);
        int count = 2 + random.Next(25);
        return Of([.. Enumerable.Range(0, count).Select(_ => (random.NextDouble(0, 50), random.NextDouble(0, 50)))],
            [.. Enumerable.Range(0, 1 + random.Next(3 * count)).Select(_ => random.Next(count)).Select(from => (from, (from + 1 + random.Next(count - 1)) % count))]);
    }
}
