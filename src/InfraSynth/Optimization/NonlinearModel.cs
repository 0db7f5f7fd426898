using InfraSynth.Numerics;

namespace InfraSynth.Optimization;

/// <summary>A variable of a <see cref="NonlinearModel"/>. The solver sees its value divided by its unit.</summary>
internal readonly record struct Variable(int Index, double Unit)
{
    public double ValueIn(NonlinearPoint point) => Unit * point.Variables.Span[Index];
}

/// <summary>An equation of a <see cref="NonlinearModel"/>, or its objective. The solver sees it divided by its unit.</summary>
internal readonly record struct Row(int Index, double Unit);

/// <summary>A nonlinear function of one or two variables, which any number of rows can share.</summary>
internal readonly record struct Term(int Index);

/// <summary>A smooth function of two arguments in their physical units.</summary>
internal delegate Jet TermFunction(in Jet a, in Jet b);

/// <summary>
/// Builds a problem in physical units, as sums of linear parts and small nonlinear terms. Each variable and row names
/// its typical size as its unit, so that solvers see numbers near 1 whatever the size of the system.
/// </summary>
internal sealed class NonlinearModel
{
    private const int ObjectiveIndex = -1;
    private readonly List<(double Lower, double Upper)> bounds = [];
    private readonly List<(Variable A, Variable B, TermFunction Function)> terms = [];
    private readonly List<(int Row, int Of, double Weight)> linearParts = [], termParts = [];
    private int rowCount;

    public static Row Objective(double unit) => new(ObjectiveIndex, unit);

    public Variable AddVariable(double lower, double upper, double unit)
    {
        bounds.Add((lower / unit, upper / unit));
        return new Variable(bounds.Count - 1, unit);
    }

    /// <summary>Adds an equation, whose right-hand side is 0 until a problem sets it.</summary>
    public Row AddEquation(double unit) => new(rowCount++, unit);

    /// <summary>Adds a term of two different variables, or of one if both are the same, when it must ignore its second argument.</summary>
    public Term AddTerm(Variable a, Variable b, TermFunction function)
    {
        terms.Add((a, b, function));
        return new Term(terms.Count - 1);
    }

    public void Add(Row row, double coefficient, Variable variable)
    {
        if (coefficient != 0)
            linearParts.Add((row.Index, variable.Index, coefficient * variable.Unit / row.Unit));
    }

    public void Add(Row row, double coefficient, Term term)
    {
        if (coefficient != 0)
            termParts.Add((row.Index, term.Index, coefficient / row.Unit));
    }

    public (NonlinearFunctions Functions, Bounds Variables, int EquationCount) Build() => (
        new SumOfTerms(bounds.Count, rowCount, terms, linearParts, termParts),
        new Bounds([.. bounds.Select(bound => bound.Lower)], [.. bounds.Select(bound => bound.Upper)]),
        rowCount);
}
