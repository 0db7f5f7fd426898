namespace InfraSynth.Networks;

/// <summary>A season, which stands for one typical day.</summary>
public enum Season
{
    /// <summary>A mild day, with morning and evening peaks of power use.</summary>
    Spring,

    /// <summary>A hot day, with an afternoon peak of power use for cooling.</summary>
    Summer,

    /// <summary>A mild day, with an evening peak of power use.</summary>
    Autumn,

    /// <summary>A cold day, with an evening peak of power use.</summary>
    Winter,
}
