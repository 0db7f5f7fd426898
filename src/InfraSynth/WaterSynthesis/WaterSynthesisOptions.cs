using InfraSynth.Optimization;

namespace InfraSynth.WaterSynthesis;

/// <summary>The pressures that the design pass holds at demand nodes, from no demand to the peak.</summary>
/// <param name="LowestM">The least pressure, in m.</param>
/// <param name="HighestM">The greatest pressure, in m.</param>
/// <param name="PeakFactor">The peak demand over the mean.</param>
public sealed record PressureDesign(double LowestM = 20, double HighestM = 100, double PeakFactor = 2.5);

/// <summary>How a water network is laid out and sized. The defaults give a working model, and <see cref="Published"/> the paper's.</summary>
public sealed record WaterSynthesisOptions
{
    /// <summary>The method of Bonney et al. with nothing added: continuous diameters, known pipes only as targets, and no pressure control.</summary>
    public static WaterSynthesisOptions Published { get; } = new()
    {
        PeakMultiplier = 6.76,
        SmallestDiameterM = 0.051,
        Roughness = 100,
        CommercialDiameters = false,
        KeepKnownPipes = false,
        JoinTees = false,
        Pressures = null,
    };

    /// <summary>P in d = √(4 P f / (π v)), which sizes a pipe for its mean flow f.</summary>
    public double PeakMultiplier { get; init; } = 2.5;

    /// <summary>If given, P is chosen so that the mean diameter by length is this, in m, before the design pass.</summary>
    public double? MeanDiameterM { get; init; }

    /// <summary>v in the same equation, in m/s.</summary>
    public double VelocityMS { get; init; } = 1.52;

    /// <summary>No pipe is made smaller than this, in m.</summary>
    public double SmallestDiameterM { get; init; } = 0.08;

    /// <summary>The diameter whose flow is the most that one road carries, in m.</summary>
    public double LargestDiameterM { get; init; } = 1.829;

    /// <summary>The Hazen-Williams C of pipes that have none recorded.</summary>
    public double Roughness { get; init; } = 130;

    /// <summary>A loop is added where it is at most this share of the way round by the existing pipes. 0 adds none.</summary>
    public double LoopShare { get; init; } = 0.5;

    /// <summary>Whether diameters are rounded up to sizes that are sold.</summary>
    public bool CommercialDiameters { get; init; } = true;

    /// <summary>Whether a road with a known pipe gets exactly that pipe, and one known to have none is avoided.</summary>
    public bool KeepKnownPipes { get; init; } = true;

    /// <summary>The design pass's aim, or null for no design pass.</summary>
    public PressureDesign? Pressures { get; init; } = new();

    /// <summary>
    /// If given, the network is engineered: it gets a daily pattern, tanks, pump stations and fire flow, and no main along a motorway.
    /// This design takes the place of <see cref="Pressures"/>.
    /// </summary>
    public WaterDesignOptions? Engineering { get; init; }

    /// <summary>In a model built straight from pipe records, ends this close become one junction, in m.</summary>
    public double SnapM { get; init; } = 10;

    /// <summary>In such a model, whether a loose end also joins the side of a pipe within that distance.</summary>
    public bool JoinTees { get; init; } = true;

    /// <summary>If given, each road's weight is varied at random, so that each seed gives another network.</summary>
    public long? Seed { get; init; }

    /// <summary>With a seed, the most by which a weight is multiplied or divided, less 1.</summary>
    public double Variation { get; init; } = 1;

    /// <summary>If given, the integer model is solved with this back end, starting from the fast method's answer.</summary>
    public ILinearSolver? ExactSolver { get; init; }

    /// <summary>When the search for better directions ends. The first flow and the design pass always finish.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Told of each stage.</summary>
    public IProgress<ProgressReport>? Progress { get; init; }

    /// <summary>Equation 1.</summary>
    internal double DiameterFor(double flowM3S) => Math.Sqrt(4 * PeakMultiplier * flowM3S / (Math.PI * VelocityMS));

    internal double FlowFor(double diameterM) => Math.PI * VelocityMS * diameterM * diameterM / (4 * PeakMultiplier);

    internal WaterSynthesisOptions Validated()
    {
        Require.Between(PeakMultiplier, 0.01, 1e5, "The peak multiplier");
        Require.Between(VelocityMS, 0.01, 20, "The design velocity, in m/s,");
        Require.Between(SmallestDiameterM, 0.005, 10, "The smallest diameter, in m,");
        Require.Between(LargestDiameterM, SmallestDiameterM, 10, "The largest diameter, in m,");
        Require.Between(MeanDiameterM ?? SmallestDiameterM, SmallestDiameterM, LargestDiameterM, "The mean diameter, in m,");
        Require.Between(Roughness, 10, 200, "The Hazen-Williams C");
        Require.That(LoopShare is 0 or (>= 0.01 and <= 1), $"The loop share is {LoopShare}. It must be 0, or between 0.01 and 1.");
        Require.Between(SnapM, 0, 100, "The snapping distance, in m,");
        Require.Between(Variation, 0, 100, "The variation");
        Require.Positive(TimeLimit?.TotalSeconds ?? 1, "The time limit, in s,");
        Engineering?.Validated();
        if (Pressures is (double lowest, double highest, double peak))
        {
            Require.Between(lowest, 5, 500, "The lowest pressure, in m,");
            Require.Between(highest, lowest + 15, 1000, "The highest pressure, in m,");
            Require.Between(peak, 1, 20, "The peak factor");
        }

        return this;
    }
}
