using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Coupled;

/// <summary>How one <see cref="Need"/> is being met in one simulation.</summary>
internal sealed class Supply(Need need)
{
    /// <summary>The most cuts to a plant's output in one instant. By then, doubling has made the least shortfall whole.</summary>
    public const int MostCuts = 25;

    private const int PlainCuts = 10;

    // A supplier that fails under its consumer is not tried again in the same instant, so every instant settles.
    private readonly bool[] hasDropped = new bool[need.Ties.Length];

    // For each tie that gave only a part of what was asked in this instant, that part. It is 0 for the others.
    private readonly double[] partGiven = new double[need.Ties.Length];
    private readonly double fullSeconds = need.Standby is null ? 0 : need.Standby.Duration?.WholeSeconds() ?? double.PositiveInfinity;
    private readonly double fullJoules = need.Standby?.FuelM3 * Standby.JoulesPerM3 ?? double.PositiveInfinity;
    private double usedSeconds, usedJoules;
    private int cuts;

    public Need Need { get; } = need;

    /// <summary>The tie that it draws through, or -1 if no supplier works. Everything runs when the clock starts.</summary>
    public int Tie { get; private set; }

    public bool IsOnStandby { get; private set; }

    public bool IsMet => Tie >= 0 || IsOnStandby;

    /// <summary>The share of its standby's time or fuel that is left, whichever is less.</summary>
    public double StandbyLeft => HasStandbyLeft ? 1 - Math.Max(usedSeconds / fullSeconds, usedJoules / fullJoules) : 0;

    private bool HasStandbyLeft => usedSeconds < fullSeconds && usedJoules < fullJoules;

    public void StartInstant()
    {
        Array.Clear(hasDropped);
        Array.Clear(partGiven);
        cuts = 0;
    }

    /// <summary>
    /// The share of its output that a plant keeps when it gets a share of its gas. Where burning less hardly raises the pressure,
    /// plain cuts would never end, so each later one counts its shortfall twice as much.
    /// </summary>
    public double OutputKept(double gasShare)
    {
        cuts++;
        double weight = Math.Pow(2, Math.Max(0, cuts - PlainCuts));
        return Math.Max(0, 1 - weight * (1 - gasShare));
    }

    /// <summary>Notes that its supplier gives only a share of what is asked, and looks for better. True if it moved.</summary>
    public bool PassOver(double share, Side suppliers, bool standbyStarts)
    {
        if (partGiven[Tie] > 0)
            return false;
        partGiven[Tie] = share;
        return Choose(suppliers, standbyStarts);
    }

    /// <summary>Takes the first supplier that works in full, or else the standby, or else the one that gives the most. True if anything changed.</summary>
    public bool Choose(Side suppliers, bool standbyStarts)
    {
        (int Tie, bool IsOnStandby) before = (Tie, IsOnStandby);
        if (Tie >= 0 && !suppliers.CanSupply(Need.Suppliers[Tie]))
            hasDropped[Tie] = true;
        (int full, int bestPart) = (-1, -1);
        for (int tie = 0; tie < hasDropped.Length && full < 0; tie++)
        {
            if (hasDropped[tie] || !suppliers.CanSupply(Need.Suppliers[tie]))
                continue;
            if (partGiven[tie] == 0)
                full = tie;
            else if (bestPart < 0 || partGiven[tie] > partGiven[bestPart])
                bestPart = tie;
        }

        IsOnStandby = full < 0 && standbyStarts && HasStandbyLeft;
        Tie = full >= 0 || IsOnStandby ? full : bestPart;
        return before != (Tie, IsOnStandby);
    }

    /// <summary>The whole seconds until the standby runs out, which are infinite unless it is in use.</summary>
    public double SecondsOfStandby(bool consumerRuns)
    {
        if (!IsOnStandby)
            return double.PositiveInfinity;
        double onFuel = consumerRuns ? (fullJoules - usedJoules) / Need.Draws[0] : double.PositiveInfinity;
        return Math.Ceiling(Math.Min(fullSeconds - usedSeconds, onFuel));
    }

    public void Advance(long seconds, bool consumerRuns)
    {
        if (!IsOnStandby)
            return;
        usedSeconds += seconds;
        usedJoules += consumerRuns ? Need.Draws[0] * seconds : 0;
    }
}
