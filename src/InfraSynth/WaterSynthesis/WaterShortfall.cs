namespace InfraSynth.WaterSynthesis;

/// <summary>What an engineered water network is held to.</summary>
public enum WaterCriterion
{
    /// <summary>A user keeps the least pressure. The value is the lowest found, in m.</summary>
    LowPressure,

    /// <summary>A user stays under the greatest pressure. The value is the highest found, in m.</summary>
    HighPressure,

    /// <summary>A user's junction can feed a fire. The value is the pressure left, in m.</summary>
    FireFlow,

    /// <summary>A tank never empties, and holds what it should. The value is its lowest level in m, or its volume in m³, as the reason says.</summary>
    Storage,

    /// <summary>The plants meet the peak day, and the mean day without any one of them. The value is the share of that demand that they can give.</summary>
    Supply,
}

/// <summary>A node at which an engineered water network misses a criterion.</summary>
/// <param name="Node">Its id in the model.</param>
/// <param name="Criterion">What it misses.</param>
/// <param name="Value">What it has instead, in the unit that <see cref="WaterCriterion"/> gives.</param>
/// <param name="Reason">Why, as a sentence.</param>
public sealed record WaterShortfall(string Node, WaterCriterion Criterion, double Value, string Reason);
