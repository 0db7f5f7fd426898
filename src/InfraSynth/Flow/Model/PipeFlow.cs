using InfraSynth.Optimization;

namespace InfraSynth.Flow.Model;

/// <summary>
/// One stretch of a pipe's range of flow, as a variable of 0 or more. The pipe's laws are smooth within a stretch,
/// although they have kinks where the flow turns and where a pump starts.
/// </summary>
/// <param name="Variable">The flow within the stretch.</param>
/// <param name="Direction">1 from the pipe's start to its end, and −1 back.</param>
/// <param name="Offset">The flow that the stretches before it in this direction hold when full.</param>
/// <param name="Length">The most that it holds.</param>
internal readonly record struct Stretch(Variable Variable, int Direction, double Offset, double Length)
{
    /// <summary>The least that it holds, which is above 0 only in the published form.</summary>
    public double Least { get; init; }
}

/// <summary>A pipe's flow, as the sum of its stretches. Costs rise along them, so an optimum fills them in order.</summary>
internal sealed class PipeFlow(Stretch[] stretches)
{
    // Below this share of the unit, a flow is the barrier's residue.
    private const double Negligible = 3e-8, Wasteful = 1e-5, LeastPull = 1e-4;

    public Stretch[] Stretches => stretches;

    public double ValueIn(NonlinearPoint point)
    {
        double flow = 0;
        foreach (Stretch stretch in stretches)
            flow += stretch.Direction * stretch.Variable.ValueIn(point);
        return Math.Abs(flow) < Negligible * stretches[0].Variable.Unit ? 0 : flow;
    }

    /// <summary>If the point fills the stretches out of order, fixes all but the one that its flow lies in, and returns true.</summary>
    /// <param name="point">The solver's point.</param>
    /// <param name="bounds">The bounds to change.</param>
    /// <param name="strictly">Whether the barrier's residue also counts as waste.</param>
    public bool LockIfWasteful(NonlinearPoint point, Bounds bounds, bool strictly)
    {
        (double flow, double allowed) = (ValueIn(point), strictly ? Negligible / 10 : Wasteful);
        bool isInOrder = stretches.All(stretch => Math.Abs(stretch.Variable.ValueIn(point) - InOrder(stretch)) <= allowed * stretch.Variable.Unit);
        return !isInOrder && Lock(point, bounds);

        double InOrder(Stretch stretch) => Math.Clamp(stretch.Direction * flow - stretch.Offset, 0, stretch.Length);
    }

    /// <summary>Fixes all stretches but the one that the point's flow lies in. False if at most one was free.</summary>
    public bool Lock(NonlinearPoint point, Bounds bounds)
    {
        if (stretches.Count(stretch => bounds.Lower[stretch.Variable.Index] < bounds.Upper[stretch.Variable.Index]) <= 1)
            return false;
        double flow = ValueIn(point);
        Open(stretches.LastOrDefault(stretch => stretch.Direction * flow > stretch.Offset, stretches[0]), bounds);
        return true;
    }

    /// <summary>If a locked pipe's flow presses against the end of its stretch, opens the next one in its place, and returns true.</summary>
    public bool PassKink(NonlinearPoint point, Bounds bounds)
    {
        double flow = ValueIn(point);
        if (point.LowerMultipliers.IsEmpty || stretches.All(IsFixed))
            return false;
        foreach (Stretch next in stretches.Where(IsFixed))
        {
            int index = next.Variable.Index;
            bool full = bounds.Lower[index] > 0;
            double distance = next.Direction * flow - next.Offset - (full ? next.Length : 0);
            if (Math.Abs(distance) <= Wasteful * next.Variable.Unit && (full ? point.LowerMultipliers : point.UpperMultipliers).Span[index] > LeastPull)
            {
                Open(next, bounds);
                return true;
            }
        }

        return false;

        bool IsFixed(Stretch stretch) => bounds.Lower[stretch.Variable.Index] == bounds.Upper[stretch.Variable.Index];
    }

    /// <summary>Frees one stretch, fills those before it and empties the rest.</summary>
    private void Open(Stretch open, Bounds bounds)
    {
        foreach (Stretch stretch in stretches)
        {
            (int index, double whole) = (stretch.Variable.Index, stretch.Length / stretch.Variable.Unit);
            bool before = stretch.Direction == open.Direction && stretch.Offset < open.Offset;
            (bounds.Lower[index], bounds.Upper[index]) = stretch == open ? (stretch.Least / stretch.Variable.Unit, whole) : before ? (whole, whole) : (0, 0);
        }
    }
}
