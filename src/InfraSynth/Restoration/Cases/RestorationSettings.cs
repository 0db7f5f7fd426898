namespace InfraSynth.Restoration;

/// <summary>What batteries and tanks hold at the start and at the end.</summary>
public enum StorageRule
{
    /// <summary>The plan chooses the start, and ends where it started, so that it can be repeated.</summary>
    Cyclic,

    /// <summary>They start as the case says and may end empty, as in a real outage.</summary>
    Fixed,

    /// <summary>They start as the case says and end with at least as much.</summary>
    Refilled,
}

/// <summary>The cost of the gap between a node's hours without supply and its network's mean.</summary>
public enum Fairness
{
    /// <summary>The square of the gap in hours.</summary>
    Quadratic,

    /// <summary>The paper's staircase: w² for the first level w whose T w² / (W − 1)² hours cover the gap.</summary>
    Levels,
}

/// <summary>The rules and weights of a restoration case. The default weights are those of the paper's small case.</summary>
public sealed record RestorationSettings
{
    /// <summary>The share of each generator's fuel that the plan may burn. Above 1 it stands for refuelling.</summary>
    public double FuelShare { get; init; } = 1;

    /// <summary>What batteries and tanks hold at the start and at the end.</summary>
    public StorageRule Storage { get; init; }

    /// <summary>Whether every water demand must be met in every step.</summary>
    public bool ForceWater { get; init; }

    /// <summary>Whether every switch keeps its starting state through the first step, as when crews need time to arrive.</summary>
    public bool HoldFirstStep { get; init; }

    /// <summary>The cost of operating a switch once.</summary>
    public double ActionWeight { get; init; } = 1;

    /// <summary>The cost of installing a switch.</summary>
    public double SwitchWeight { get; init; } = 1;

    /// <summary>The cost of an hour in which a whole network has no supply. It also scales the cost of unevenness.</summary>
    public double DeficitWeight { get; init; } = 10;

    /// <summary>The weight of uneven supply. With 0 only the mean counts.</summary>
    public double FairnessWeight { get; init; } = 1;

    /// <summary>The form of the cost of uneven supply.</summary>
    public Fairness Fairness { get; init; }

    /// <summary>W, the number of levels of <see cref="Fairness.Levels"/>, with the free level 0.</summary>
    public int FairnessLevels { get; init; } = 6;

    /// <summary>How many times its usual power a load draws when its supply returns. The default, 1, leaves cold-load pickup out.</summary>
    public double ColdLoadFactor { get; init; } = 1;

    /// <summary>How long a load stays cold, in s. It counts as cold throughout each step that starts within that time. The default is an hour.</summary>
    public double ColdLoadDurationS { get; init; } = 3600;

    /// <summary>How far a live bus's voltage may be from 1 pu by linear DistFlow, such as 0.05. The default, null, sets no limit.</summary>
    public double? VoltageBandPu { get; init; }

    internal RestorationSettings Validated()
    {
        Require.Between(ColdLoadFactor, 1, 100, "The cold-load factor");
        Require.Positive(ColdLoadDurationS, "The duration of cold load");
        Require.Between(VoltageBandPu ?? 0.05, 0.001, 0.5, "The voltage band in per unit");
        Require.NonNegative(FuelShare, "The fuel share");
        Require.Defined(Storage);
        Require.NonNegative(ActionWeight, "The action weight");
        Require.NonNegative(SwitchWeight, "The switch weight");
        Require.NonNegative(DeficitWeight, "The deficit weight");
        Require.NonNegative(FairnessWeight, "The fairness weight");
        Require.Defined(Fairness);
        Require.Between(FairnessLevels, 2, 100, "The number of fairness levels");
        return this;
    }

    /// <summary>The largest gap that a level covers, in hours.</summary>
    internal double LevelHours(int level, double horizonHours) => horizonHours * level * level / Math.Pow(FairnessLevels - 1, 2);

    /// <summary>The first level that covers a gap.</summary>
    internal int LevelOf(double gapHours, double horizonHours) =>
        Enumerable.Range(0, FairnessLevels).FirstOrDefault(level => gapHours <= LevelHours(level, horizonHours) + 1e-6, FairnessLevels - 1);
}
