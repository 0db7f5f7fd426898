using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using InfraSynth.Optimization;

namespace InfraSynth.Ipopt;

/// <summary>
/// Answers Ipopt's calls during one solve. No exception may cross into native code, so one is kept for later, and no
/// NaN may reach the linear solver, which can end the process.
/// </summary>
internal sealed unsafe class IpoptCallbacks(NonlinearProblem problem, Func<bool> mustStop)
{
    private readonly NonlinearEvaluator evaluator = problem.CreateEvaluator();
    private readonly NonlinearProblem problem = problem;
    private readonly Func<bool> mustStop = mustStop;
    private bool hasPoint;

    private enum Request { Objective, Gradient, Constraints, Jacobian, Hessian }

    public int Iterations { get; private set; }

    public ExceptionDispatchInfo? Fault { get; private set; }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    public static int Objective(int n, double* x, byte isNew, double* value, nint self) =>
        Of(self).Answer(Request.Objective, x, isNew, new Span<double>(value, 1));

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    public static int Gradient(int n, double* x, byte isNew, double* values, nint self) =>
        Of(self).Answer(Request.Gradient, x, isNew, new Span<double>(values, n));

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    public static int Constraints(int n, double* x, byte isNew, int m, double* values, nint self) =>
        Of(self).Answer(Request.Constraints, x, isNew, new Span<double>(values, m));

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    public static int Jacobian(int n, double* x, byte isNew, int m, int count, int* rows, int* columns, double* values, nint self) => values is null
        ? WriteStructure(Of(self).problem.JacobianEntries, count, rows, columns)
        : Of(self).Answer(Request.Jacobian, x, isNew, new Span<double>(values, count));

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    public static int Hessian(int n, double* x, byte isNew, double objectiveWeight, int m, double* multipliers, byte areNew,
        int count, int* rows, int* columns, double* values, nint self) => values is null
        ? WriteStructure(Of(self).problem.HessianEntries, count, rows, columns)
        : Of(self).Answer(Request.Hessian, x, isNew, new Span<double>(values, count), objectiveWeight, new Span<double>(multipliers, m));

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    public static int GoOn(int mode, int iteration, double objective, double violation, double dualError, double mu,
        double stepSize, double regularisation, double dualLength, double primalLength, int trials, nint self)
    {
        IpoptCallbacks callbacks = Of(self);
        callbacks.Iterations = iteration;
        return callbacks.Fault is null && !callbacks.mustStop() ? 1 : 0;
    }

    private static IpoptCallbacks Of(nint handle) => GCHandle<IpoptCallbacks>.FromIntPtr(handle).Target;

    /// <summary>Ipopt refuses an empty matrix, so it may have been promised one entry more, which is a 0 in the corner.</summary>
    private static int WriteStructure(ReadOnlySpan<(int Row, int Column)> entries, int count, int* rows, int* columns)
    {
        for (int i = 0; i < count; i++)
            (rows[i], columns[i]) = i < entries.Length ? entries[i] : (0, 0);
        return 1;
    }

    private int Answer(Request request, double* x, byte isNew, Span<double> values, double objectiveWeight = 0, Span<double> multipliers = default)
    {
        try
        {
            if (isNew != 0 || !hasPoint)
                evaluator.MoveTo(new Span<double>(x, problem.VariableCount));
            hasPoint = true;
            values.Clear();
            switch (request)
            {
                case Request.Objective: values[0] = evaluator.Objective(); break;
                case Request.Gradient: evaluator.Gradient(values); break;
                case Request.Constraints: evaluator.Constraints(values); break;
                case Request.Jacobian: evaluator.Jacobian(values); break;
                default: evaluator.Hessian(objectiveWeight, multipliers, values); break;
            }

            foreach (double value in values)
            {
                if (!double.IsFinite(value))
                    return 0;
            }

            return 1;
        }
        catch (Exception fault)
        {
            Fault ??= ExceptionDispatchInfo.Capture(fault);
            return 0;
        }
    }
}
