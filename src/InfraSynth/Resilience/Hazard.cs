using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Numerics;
using InfraSynth.Spatial;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;

namespace InfraSynth.Resilience;

/// <summary>The chance that each element of one system fails, in an event whose severity may be drawn from the stream.</summary>
internal delegate double[] FailureChances(RandomStream severity);

/// <summary>
/// A cause of damage, which can strike any system. With one seed, every element meets the same luck whatever the
/// hazard, so results before and after a change differ by the change alone. Immutable and safe to share between threads.
/// </summary>
public sealed class Hazard
{
    private readonly Func<DamagedSystem, FailureChances> prepare;

    private Hazard(Func<DamagedSystem, FailureChances> prepare) => this.prepare = prepare;

    /// <summary>Every node and every link fails independently.</summary>
    /// <exception cref="InvalidInputException">A chance is not between 0 and 1.</exception>
    public static Hazard Random(double nodeChance, double linkChance)
    {
        Require.Between(nodeChance, 0, 1, "The chance that a node fails");
        Require.Between(linkChance, 0, 1, "The chance that a link fails");
        return Random(element => element.Node is null ? linkChance : nodeChance);
    }

    /// <summary>Every element fails independently, with a chance of your own from 0 to 1.</summary>
    public static Hazard Random(Func<Element, double> chance) => Fixed(system =>
        [.. Enumerable.Range(0, system.Failed.Length).Select(index => Element.Of(system.Graph, index)).Select(element => Require.Between(chance(element), 0, 1, $"The chance that {element} fails"))]);

    /// <summary>The highest-ranked nodes of a network fail. They are ranked once, on what is left when the attack begins, with ties in the network's order.</summary>
    /// <exception cref="InvalidInputException">The count is negative.</exception>
    public static Hazard Attack(Sector sector, AttackRank rank, int count)
    {
        (_, _) = (Require.Defined(sector), Require.Defined(rank));
        Require.That(count >= 0, $"The attack has {count} targets. It must have 0 or more.");
        return Fixed(system =>
        {
            double[] chances = new double[system.Failed.Length];
            foreach (int node in AttackTargets.Choose(system, sector, rank, count))
                chances[node] = 1;
            return chances;
        });
    }

    /// <summary>Nodes in an area fail, and so do links whose straight line touches it.</summary>
    /// <param name="polygon">In longitude and latitude, or in metres for a system on a plane.</param>
    /// <param name="chance">The chance that each of them fails.</param>
    public static Hazard Area(Geometry polygon, double chance = 1)
    {
        Geometry copy = (polygon ?? throw new ArgumentNullException(nameof(polygon))).Copy();
        return Within(chance, projection =>
        {
            IPreparedGeometry area = PreparedGeometryFactory.Prepare(Shapes.ToPlane(copy, projection, "The damaged area"));
            return area.Intersects;
        });
    }

    /// <summary>Nodes within a distance of a place fail, and so do links whose straight line comes that near.</summary>
    /// <param name="x">The longitude, or metres east for a system on a plane.</param>
    /// <param name="y">The latitude, or metres north for a system on a plane.</param>
    /// <param name="radiusM">The distance.</param>
    /// <param name="chance">The chance that each of them fails.</param>
    public static Hazard Circle(double x, double y, double radiusM, double chance = 1)
    {
        Require.NonNegative(radiusM, "The radius");
        return Within(chance, projection =>
        {
            Point centre = Shapes.Factory.CreatePoint(Shapes.AsCoordinate(Shapes.ToPlane(x, y, projection)));
            return shape => centre.IsWithinDistance(shape, radiusM);
        });
    }

    /// <summary>An earthquake shakes facilities and breaks pipes.</summary>
    /// <exception cref="InvalidInputException">A value is out of range.</exception>
    public static Hazard Of(Earthquake earthquake)
    {
        ArgumentNullException.ThrowIfNull(earthquake);
        Earthquake valid = earthquake.Validated();
        return new(system => new Shaking(valid, system.Graph).Chances);
    }

    /// <summary>
    /// This hazard with some nodes and links made proof against it, as hardening does. An id that both a node and a link have,
    /// as is common in EPANET models, names the link.
    /// </summary>
    public Hazard Sparing(params IEnumerable<string> ids) => Sparing([.. ids], (graph, id) => graph.LinkOrNode(id));

    /// <summary>This hazard with some nodes made proof against it, whatever ids the links have.</summary>
    public Hazard SparingNodes(params IEnumerable<string> ids) => Sparing([.. ids], (graph, id) => graph.NodeIndex(id));

    /// <summary>Adds one event's damage to a system, which may be damaged already.</summary>
    /// <exception cref="InvalidInputException">The hazard does not fit the system.</exception>
    public DamagedSystem Strike(DamagedSystem system, long seed = 0) => Against(system ?? throw new ArgumentNullException(nameof(system)))(seed);

    /// <summary>Does once what all events share.</summary>
    internal Func<long, DamagedSystem> Against(DamagedSystem system)
    {
        FailureChances chancesOf = prepare(system);
        return seed =>
        {
            var luck = new RandomStream(seed);
            double[] chances = chancesOf(luck.Fork(0));
            bool[] failed = [.. system.Failed];
            for (int element = 0; element < failed.Length; element++)
                failed[element] |= luck.NextDouble() < chances[element];
            return new DamagedSystem(system.Graph, failed);
        };
    }

    private Hazard Sparing(string[] ids, Func<SystemGraph, string, int> elementOf) => new(system =>
    {
        FailureChances chances = prepare(system);
        int[] elements = Array.ConvertAll(ids, id => elementOf(system.Graph, id));
        return severity =>
        {
            double[] lowered = [.. chances(severity)];
            foreach (int element in elements)
                lowered[element] = 0;
            return lowered;
        };
    });

    private static Hazard Fixed(Func<DamagedSystem, double[]> chancesIn) => new(system =>
    {
        double[] chances = chancesIn(system);
        return _ => chances;
    });

    private static Hazard Within(double chance, Func<Projection?, Func<Geometry, bool>> place)
    {
        Require.Between(chance, 0, 1, "The chance of failing");
        return Fixed(system =>
        {
            Func<Geometry, bool> isHit = place(system.Intact.Projection);
            PlanePoint[] at = Array.ConvertAll(system.Graph.Nodes, node => node.Node.Position);
            IEnumerable<Geometry> shapes = at.Select(Dot).Concat(system.Graph.Links.Select(link => at[link.From] == at[link.To]
                ? Dot(at[link.From])
                : Shapes.Factory.CreateLineString([Shapes.AsCoordinate(at[link.From]), Shapes.AsCoordinate(at[link.To])])));
            return [.. shapes.Select(shape => isHit(shape) ? chance : 0)];
        });

        static Geometry Dot(PlanePoint position) => Shapes.Factory.CreatePoint(Shapes.AsCoordinate(position));
    }
}
