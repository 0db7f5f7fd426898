using InfraSynth.Numerics;

namespace InfraSynth.GasFlow;

/// <summary>
/// The law value = drive / resistance, held between 0 and a limit, in the form that a barrier method needs:
/// drive − resistance × value + the floor's push − the ceiling's push = 0. Every quantity has no unit, and a size of about 1.
/// </summary>
internal sealed class Clamp
{
    private Limit floor, ceiling;
    private readonly double resistance;
    private double idleStep;

    /// <summary>Starts well inside its bounds. The limit may be infinite.</summary>
    public Clamp(double resistance, double limit)
    {
        this.resistance = resistance;
        double start = Math.Min(limit, 2) / 2;
        floor = new Limit { Room = start, Push = 1, Scale = start };
        ceiling = double.IsFinite(limit) ? new Limit { Room = limit - start, Push = 1, Scale = limit - start } : default;
    }

    public double Value => floor.Room;

    /// <summary>Its value after a step in which the drive does not change.</summary>
    public double Next => Value + idleStep;

    /// <summary>How fast that grows with the drive.</summary>
    public double Slope { get; private set; }

    /// <summary>The share of the step from <see cref="Aim"/> that its bounds allow.</summary>
    public double LongestShare => Math.Min(floor.LongestShare, ceiling.LongestShare);

    public void Linearise(double drive, double aimedGap)
    {
        floor.KeepGap(aimedGap / 100);
        ceiling.KeepGap(aimedGap / 100);
        Slope = 1 / (resistance + floor.Stiffness + ceiling.Stiffness);
        idleStep = Slope * (drive - resistance * Value + floor.PushFor(aimedGap) - ceiling.PushFor(aimedGap));
    }

    /// <summary>Finds its step, given that of the drive.</summary>
    public void Aim(double driveStep, double aimedGap)
    {
        double step = idleStep + Slope * driveStep;
        floor.Aim(aimedGap, step);
        ceiling.Aim(aimedGap, -step);
    }

    public void Move(double share)
    {
        floor.Move(share, share);
        ceiling.Move(share, share);
    }
}
