using InfraSynth.Coupled;

namespace InfraSynth.Plots;

// Maps of coupled models. A network that has no positions is drawn as a diagram.
public static partial class SystemMap
{
    /// <summary>Each network of a model, with its people and facilities.</summary>
    public static Figure Of(CoupledModel model) => new ModelMaps(model).Networks();

    /// <summary>Each node's hours without service in a simulation, and everything that was damaged.</summary>
    public static Figure Of(History history) => new HistoryMaps(history).Losses();

    /// <summary>Who has service at a whole hour of a simulation, and what is damaged or stopped then.</summary>
    /// <exception cref="InvalidInputException">The simulation has no such hour.</exception>
    public static Figure Of(History history, int hour) => new HistoryMaps(history).At(hour);

    /// <summary>A hazard's median intensity under each network, with each facility's chance of damage in an earthquake.</summary>
    /// <param name="exposure">The model and the hazard.</param>
    /// <param name="measure">What to draw, or null for the hazard's first measure.</param>
    /// <exception cref="InvalidInputException">The hazard does not give that measure.</exception>
    public static Figure Of(Exposure exposure, HazardMeasure? measure = null) => HazardMaps.Intensity(exposure ?? throw new ArgumentNullException(nameof(exposure)), measure);

    /// <summary>What one event damaged.</summary>
    public static Figure Of(Damage damage) => HazardMaps.Of(damage ?? throw new ArgumentNullException(nameof(damage)));

    /// <summary>The chance that each node loses service, over many events.</summary>
    public static Figure Of(DisasterSummary summary)
    {
        ArgumentNullException.ThrowIfNull(summary);
        Exposure exposure = summary.Origin?.Exposure ?? throw Require.Bad($"The summary does not know its model, so it has no map. Take one from MonteCarlo.");
        return HazardMaps.OutageChances(summary, exposure.Model, exposure);
    }
}
