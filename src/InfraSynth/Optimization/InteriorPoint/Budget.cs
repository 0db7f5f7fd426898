namespace InfraSynth.Optimization.InteriorPoint;

/// <summary>The iterations and time that one solve may use.</summary>
internal sealed class Budget(Deadline deadline, CancellationToken cancellation)
{
    private const int MostIterations = 3000;

    public int Iterations { get; private set; }

    public CancellationToken Cancellation => cancellation;

    /// <summary>Counts an iteration, or says why there may be no more.</summary>
    public Termination? Spend()
    {
        cancellation.ThrowIfCancellationRequested();
        if (deadline.HasPassed)
            return Termination.TimeLimit;
        if (Iterations == MostIterations)
            return Termination.IterationLimit;
        Iterations++;
        return null;
    }
}
