using InfraSynth.Optimization;

namespace InfraSynth.OrTools;

/// <summary>Runs a native solve on its own thread, so that the caller can hold it to its time limit and cancel it.</summary>
internal static class SolveThread
{
    // Branching and presolving recurse deeply, and a pool thread's stack is small.
    private const int StackBytes = 64 << 20, PollMs = 10;

    public static LinearOutcome Run(NativeSolve solve, Deadline deadline, CancellationToken cancellation)
    {
        var task = new Task<LinearOutcome>(solve.Run);
        var thread = new Thread(task.RunSynchronously, StackBytes) { IsBackground = solve.CanBeInterrupted, Name = "OR-Tools" };
        thread.Start();
        while (!thread.Join(PollMs))
        {
            if (!cancellation.IsCancellationRequested && !deadline.HasPassed)
                continue;
            solve.Interrupt();
            if (solve.CanBeInterrupted || deadline.Remaining is null)
                continue;

            // The engine's own limit will end it. It is a foreground thread, so the process does not unload the engine under it.
            cancellation.ThrowIfCancellationRequested();
            return NativeSolve.Nothing(Termination.TimeLimit);
        }

        cancellation.ThrowIfCancellationRequested();
        return task.GetAwaiter().GetResult();
    }
}
