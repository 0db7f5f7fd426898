using System.Text;
using InfraSynth.Optimization;
using static System.FormattableString;

namespace InfraSynth.IO;

/// <summary>Writes linear and integer problems in the free MPS format, which commercial solvers read.</summary>
public static class MpsFile
{
    private const int LongestName = 200;

    /// <summary>Writes a problem as a minimisation. Each name gets its index, so that it is unique.</summary>
    public static void Write(LinearProblem problem, string path) => WholeFile.WriteText(path, writer => writer.Write(Format(problem)));

    private static string Format(LinearProblem problem)
    {
        string[] rows = [.. problem.Constraints.Select((row, index) => Name('r', index, row.Name))];
        string[] columns = [.. problem.Variables.Select((variable, index) => Name('x', index, variable.Name))];
        var text = new StringBuilder("NAME InfraSynth\nROWS\n N cost\n");
        foreach ((int index, LinearConstraint row) in problem.Constraints.Index())
            Line($" {(row.Lower == row.Upper ? 'E' : double.IsFinite(row.Lower) ? 'G' : double.IsFinite(row.Upper) ? 'L' : 'N')} {rows[index]}");

        Line($"COLUMNS");
        ILookup<int, (int Row, double Coefficient)> entries = problem.Constraints
            .SelectMany((row, index) => row.Terms.Select(term => (term.Variable, Entry: (index, term.Coefficient)))).ToLookup(term => term.Variable, term => term.Entry);
        bool inIntegers = false;
        foreach ((int index, LinearVariable variable) in problem.Variables.Index())
        {
            Mark(variable.IsInteger);
            Line($" {columns[index]} cost {variable.Cost:R}");
            foreach ((int row, double coefficient) in entries[index])
                Line($" {columns[index]} {rows[row]} {coefficient:R}");
        }

        Mark(false);

        // Readers disagree on the sign of an objective's right-hand side, so the constant is the cost of a variable fixed at 1.
        bool hasConstant = problem.ConstantCost != 0;
        if (hasConstant)
            Line($" constant cost {problem.ConstantCost:R}");
        Line($"RHS");
        foreach ((int index, LinearConstraint row) in problem.Constraints.Index().Where(row => double.IsFinite(row.Item.Lower) || double.IsFinite(row.Item.Upper)))
            Line($" rhs {rows[index]} {(double.IsFinite(row.Lower) ? row.Lower : row.Upper):R}");
        Line($"RANGES");
        foreach ((int index, LinearConstraint row) in problem.Constraints.Index().Where(row => row.Item.Upper - row.Item.Lower is > 0 and < double.PositiveInfinity))
            Line($" range {rows[index]} {row.Upper - row.Lower:R}");

        // Both bounds are always given, since readers differ in their defaults.
        Line($"BOUNDS");
        foreach ((int index, LinearVariable variable) in problem.Variables.Index())
        {
            Bound(columns[index], variable.Lower, "LO", "MI");
            Bound(columns[index], variable.Upper, "UP", "PL");
        }

        if (hasConstant)
            Line($" FX bound constant 1");
        return text.Append("ENDATA\n").ToString();

        void Line(FormattableString line) => text.Append(Invariant(line)).Append('\n');

        void Bound(string column, double value, string finite, string infinite) =>
            Line($" {(double.IsFinite(value) ? Invariant($"{finite} bound {column} {value:R}") : $"{infinite} bound {column}")}");

        void Mark(bool integer)
        {
            if (integer != inIntegers)
                Line($" marker 'MARKER' '{(integer ? "INTORG" : "INTEND")}'");
            inIntegers = integer;
        }
    }

    private static string Name(char kind, int index, string name) =>
        Invariant($"{kind}{index}_") + string.Concat(name.Take(LongestName).Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_'));
}
