using InfraSynth.Coupled;

namespace InfraSynth.Plots;

// Charts of coupled models.
public static partial class Chart
{
    /// <summary>Service, person-hours without it, tank levels and standby through a simulation.</summary>
    public static Figure Of(History history)
    {
        ArgumentNullException.ThrowIfNull(history);
        return new Figure("Service at every step of the simulation, and its stores at every hour.", 2, PanelWidth, PanelHeight, [.. new HistoryPanels(history).All()]);
    }
}
