using InfraSynth.Coupled;

namespace InfraSynth.Plots;

// Charts of coupled models.
public static partial class Chart
{
    /// <summary>Service, person-hours without it, tank levels and standby through a simulation.</summary>
    public static Figure Of(History history)
    {
        ArgumentNullException.ThrowIfNull(history);
        return new Figure("Service at every step of the simulation, and what its stores hold.", 2, PanelWidth, PanelHeight, [.. new HistoryPanels(history).All()]);
    }

    /// <summary>Each sector's recovery over many events, and the chance of each loss.</summary>
    public static Figure Of(DisasterSummary summary)
    {
        ArgumentNullException.ThrowIfNull(summary);
        string description = $"Recovery over {Prose.Count(summary.Runs, "event")}, where the band holds the middle 90% of them, and the chance of each loss with its 95% confidence interval.";
        return new Figure(description, 2, PanelWidth, PanelHeight, [.. new DisasterPanels(summary).All()]);
    }

    /// <summary>What each upgrade and each set of them saves, against its cost.</summary>
    public static Figure Of(UpgradeChoice choice)
    {
        ArgumentNullException.ThrowIfNull(choice);
        return new Figure("What upgrades save against their cost, and each option alone, on the events that chose the set, with paired 95% confidence intervals. What is chosen is orange.",
            1, WideWidth, PanelHeight + 20, [() => UpgradeSections.SavingAgainstCost(choice), () => UpgradeSections.Ranking(choice)]);
    }

    /// <summary>The assets to whose damage the most person-hours trace back.</summary>
    public static Figure CriticalAssets(DisasterSummary summary)
    {
        ArgumentNullException.ThrowIfNull(summary);
        return new Figure("The person-hours without any one service that trace back to each asset's damage, with 95% confidence intervals.",
            WideWidth, PanelHeight + 40, new DisasterPanels(summary).CriticalAssets);
    }
}
