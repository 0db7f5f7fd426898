using System.Runtime.CompilerServices;
using InfraSynth.Networks;

namespace InfraSynth.Generation.Calibration;

/// <summary>
/// Where each local figure of a network stands in a tally. All are counts or grow like counts, so that moving one link
/// changes them by about 1 at any size. They are in stages, cheapest first, each a multiple of four long.
/// </summary>
internal static class Feature
{
    public const int LengthBins = 16;

    // Stage 1 needs only a link's own ends.
    public const int LinksNoLongerThan = 0, NodesOfDegreeAtLeast = 16, RolePairs = 26, DeadEndsByRole = 32, Spread = 35;

    // Stage 2 needs their neighbours.
    public const int SecondStage = 36, Clustering = 36, Loops = 37, Assortativity = 40, SharpAngles = 41;

    // Stage 3 needs the geometry around the link.
    public const int ThirdStage = 44, Crossings = 44;

    // These sums of degrees only serve to compute the spread and the assortativity.
    public const int SumOfSquares = 45, SumOfCubes = 46, SumOfProducts = 47, Count = 48;

    /// <summary>The degrees from which nodes are counted. Hubs are rare, so their steps are wider.</summary>
    public static ReadOnlySpan<int> DegreeSteps => [2, 3, 4, 5, 6, 7, 8, 10, 13, 18];

    /// <summary>The place of two roles in <see cref="NetworkProfile.RoleAffinities"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int PairOf(NodeRole a, NodeRole b) => ((ReadOnlySpan<byte>)[0, 1, 2, 1, 3, 4, 2, 4, 5])[3 * (int)a + (int)b];

    /// <summary>The share of all node pairs that each pair of roles makes up.</summary>
    public static double[] PairShares(NodeRole[] roles)
    {
        double[] nodes = NodesByRole(roles), shares = new double[6];
        for (int a = 0; a < 3; a++)
        {
            for (int b = 0; b < 3; b++)
                shares[PairOf((NodeRole)a, (NodeRole)b)] += nodes[a] * (nodes[b] - (a == b ? 1 : 0)) / (roles.Length * (roles.Length - 1.0));
        }

        return shares;
    }

    public static double[] NodesByRole(NodeRole[] roles) => Array.ConvertAll(Enum.GetValues<NodeRole>(), role => (double)roles.Count(other => other == role));
}
