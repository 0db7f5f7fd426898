using InfraSynth.Generation;
using InfraSynth.Networks;
using InfraSynth.WaterSynthesis;

namespace InfraSynth.Engineering;

/// <summary>Everything that is assumed when a layout is engineered. Values are checked when they are used.</summary>
public sealed record EngineeringAssumptions
{
    /// <summary>The season that a simulation runs in. Equipment is sized for the whole year.</summary>
    public Season Season { get; init; } = Season.Summer;

    /// <summary>Whether the capacities, diameters and susceptances of a given network are kept. Otherwise they are designed afresh.</summary>
    public bool KeepStatedSizes { get; init; } = true;

    /// <summary>How generated networks are laid out. Null takes the builder's, or else the defaults.</summary>
    public LayoutAssumptions? Layout { get; init; }

    /// <summary>What the water network is designed for.</summary>
    public WaterDesignOptions Water { get; init; } = new();

    /// <summary>What the grid is designed for.</summary>
    public PowerAssumptions Power { get; init; } = new();

    /// <summary>What the gas network is designed for.</summary>
    public GasAssumptions Gas { get; init; } = new();

    /// <summary>How the networks depend on each other.</summary>
    public TieAssumptions Ties { get; init; } = new();

    internal EngineeringAssumptions Validated()
    {
        Require.Defined(Season);
        Require.That(Water is not null && Power is not null && Gas is not null && Ties is not null, $"A part of the assumptions is null. Leave it out to take its defaults.");
        Layout?.Validate();
        Water.Validated();
        Power.Validate();
        Gas.Validate();
        Ties.Validate();
        return this;
    }
}
