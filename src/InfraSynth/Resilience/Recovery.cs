using InfraSynth.Networks;

namespace InfraSynth.Resilience;

/// <summary>One crew's work on one element.</summary>
/// <param name="Element">What is repaired.</param>
/// <param name="Crew">Which of its sector's crews does it, from 0.</param>
/// <param name="StartHour">When the work begins, in hours from the event.</param>
/// <param name="EndHour">When the element works again.</param>
public sealed record RepairJob(Element Element, int Crew, double StartHour, double EndHour);

/// <summary>How service returns as damage is repaired. Immutable and safe to share between threads.</summary>
public sealed class Recovery
{
    internal Recovery(DamagedSystem damage, RepairJob[] jobs, (double, ServiceLevel)[] curve) => (Damage, Jobs, Curve) = (damage, Array.AsReadOnly(jobs), Array.AsReadOnly(curve));

    /// <summary>The jobs, in the order in which they start.</summary>
    public IReadOnlyList<RepairJob> Jobs { get; }

    /// <summary>The resilience curve: the service from hour 0, and from each hour at which a job ends.</summary>
    public IReadOnlyList<(double Hour, ServiceLevel Service)> Curve { get; }

    /// <summary>When the last job ends.</summary>
    public double Hours => Curve[^1].Hour;

    /// <summary>The area between the curve and the service when all is repaired, in hours of full service. Less is better.</summary>
    public double LostHours => Curve[^1].Service.Overall * Hours - Area(Hours);

    internal DamagedSystem Damage { get; }

    /// <summary>Whether service was judged by connection alone.</summary>
    internal bool IsTopological { get; init; }

    /// <summary>The area under the curve from hour 0, in hours of full service. Divide it by the hours for the mean service.</summary>
    /// <param name="hours">Where the area ends. Use the same for all recoveries that you compare.</param>
    public double Area(double hours)
    {
        Require.NonNegative(hours, "The number of hours");
        return Curve.Select((step, index) => step.Service.Overall * Math.Max(0, Math.Min(hours, index + 1 < Curve.Count ? Curve[index + 1].Hour : hours) - step.Hour)).Sum();
    }

    /// <inheritdoc/>
    public override string ToString() => $"{Prose.Count(Jobs.Count, "repair takes", "repairs take")} {Prose.Count(Hours, "hour")}, "
        + $"with a loss of {Prose.Count(LostHours, "hour")} of {(IsTopological ? "connection" : "service")}";
}
