namespace InfraSynth.IO;

/// <summary>
/// Runs the statements of a case file. Many cases give ohms and kW and convert them in code, so every statement that
/// could change the data is either evaluated or refused.
/// </summary>
internal sealed class MatlabScript
{
    private static readonly string[] UsedFields = ["baseMVA", "bus", "gen", "branch", "gencost", "dcline"];
    private static readonly string[] BlockWords = ["if", "for", "parfor", "while", "switch", "try"];
    private readonly Dictionary<string, MatlabMatrix> variables = [];
    private readonly MatlabText text;
    private readonly MatlabExpressions expressions;
    private string? result;
    private int openIfs;

    public MatlabScript(string source, string path)
    {
        text = new MatlabText(source, path);
        expressions = new MatlabExpressions(text, variables);
        for (bool first = true; NextStatement() && Run(first); first = false)
        {
            if (!text.AtStatementEnd)
                throw text.Unreadable();
        }
    }

    public IReadOnlyList<string> BusNames { get; private set; } = [];

    public IReadOnlyList<string> Fuels { get; private set; } = [];

    // A version 2 case returns one structure. A version 1 case returns its matrices one by one.
    private string Prefix => result ?? "mpc.";

    /// <summary>A field of the case, such as "bus", or null.</summary>
    public MatlabMatrix? Field(string name) => variables.GetValueOrDefault(Prefix + name) ?? (result is null ? variables.GetValueOrDefault(name) : null);

    private bool NextStatement()
    {
        while (text.AtStatementEnd && !text.AtEnd)
            text.Advance();
        return !text.AtEnd;
    }

    // False when the function is over.
    private bool Run(bool first)
    {
        if (text.Take('['))
            return NameColumns();
        switch (text.Name())
        {
            case "function" when first:
                result = text.Next() == '[' ? SeveralResults() : text.Name() + ".";
                text.SkipStatement();
                return true;
            case "end" or "endif" when openIfs > 0:
                openIfs--;
                return true;
            case "end" or "endfunction" or "return" or "function":
                return false;
            case "if":
                return EnterIf();
            case "else" when openIfs > 0:
                SkipBlock(stopAtElse: false);
                return true;
            case "define_constants":
                foreach ((string name, int column) in MatpowerColumns.Lists.Values.SelectMany(list => list))
                    variables[name] = MatlabMatrix.Scalar(column);
                return true;
            case var name:
                Assign(name);
                return true;
        }
    }

    private string SeveralResults()
    {
        text.Advance();
        List<string> names = Names();
        return names.Count == 1 ? names[0] + "." : "";
    }

    private List<string> Names()
    {
        var names = new List<string>();
        for (; !text.Take(']'); text.Take(','))
            names.Add(text.Take('~') ? "~" : text.Name() is { Length: > 0 } name ? name : throw text.Unreadable());
        return names;
    }

    // [PQ, PV, ...] = idx_bus gives the columns their names by position.
    private bool NameColumns()
    {
        List<string> names = Names();
        text.Expect('=');
        if (!MatpowerColumns.Lists.TryGetValue(text.Name(), out (string Name, int Column)[]? list) || names.Count > list.Length)
            throw text.Unreadable();
        if (text.Take('('))
            text.Expect(')');
        foreach ((string name, (_, int column)) in names.Zip(list))
            variables[name] = MatlabMatrix.Scalar(column);
        return true;
    }

    private bool EnterIf()
    {
        MatlabMatrix condition = expressions.Evaluate();
        if (!condition.IsScalar || !text.AtStatementEnd)
            throw text.Unreadable();
        openIfs++;
        if (condition.Values[0] == 0)
            SkipBlock(stopAtElse: true);
        return true;
    }

    private void SkipBlock(bool stopAtElse)
    {
        for (int depth = 1; depth > 0; text.SkipStatement())
        {
            string word = NextStatement() ? text.Name() : throw text.Bad($"an 'if' has no 'end'. The file may be cut short; fetch or save it again.");
            if (depth == 1 && stopAtElse && word == "elseif")
                throw text.Unreadable();
            if (depth == 1 && stopAtElse && word == "else")
                return;
            depth += BlockWords.Contains(word) ? 1 : word is "end" or "endif" or "endfor" or "endwhile" ? -1 : 0;
        }

        openIfs--;
    }

    private void Assign(string name)
    {
        if (Prefix.Length > 0 && name.StartsWith(Prefix, StringComparison.Ordinal) && !UsedFields.Contains(name[Prefix.Length..]))
        {
            KeepUnused(name);
        }
        else if (text.Next() == '(')
        {
            AssignPart(name);
        }
        else
        {
            text.Expect('=');
            if (name + "." == Prefix)
                StartEmptyCase();
            else
                variables[name] = name.Length > 0 ? expressions.Evaluate() : throw text.Unreadable();
        }
    }

    private void StartEmptyCase()
    {
        bool isEmpty = text.Take('[') ? text.Take(']') : text.Name() == "struct" && (!text.Take('(') || text.Take(')'));
        if (!isEmpty)
            throw text.Unreadable("it builds on another case or function");
        foreach (string field in UsedFields)
            variables.Remove(Prefix + field);
    }

    // Other fields, such as names and fuels, cannot change a power flow. A callback can.
    private void KeepUnused(string name)
    {
        if (name.StartsWith(Prefix + "userfcn", StringComparison.Ordinal))
            throw text.Unreadable("it adds a callback");

        // A list that is edited in place would no longer match its rows, so it is dropped.
        bool isEdit = text.Next() is '(' or '{';
        List<string> strings = text.SkipStatement();
        strings = isEdit ? [] : strings;
        BusNames = name == Prefix + "bus_name" ? strings : BusNames;
        Fuels = name == Prefix + "genfuel" ? strings : Fuels;
    }

    private void AssignPart(string name)
    {
        MatlabMatrix old = variables.GetValueOrDefault(name) ?? throw text.Unreadable($"'{InputFile.Excerpt(name)}' is not known");
        (double[] rows, double[] columns) = expressions.Subscripts(old, mayGrow: true);
        text.Expect('=');
        MatlabMatrix value = expressions.Evaluate();
        variables[name] = value is { Rows: 0, Columns: 0 } ? Without(old, rows, columns) : Changed(old, rows, columns, value);
    }

    /// <summary>As in MATLAB, a matrix grows to hold the part, and is filled up with zeros.</summary>
    private MatlabMatrix Changed(MatlabMatrix old, double[] rows, double[] columns, MatlabMatrix value)
    {
        bool vectors = Math.Min(rows.Length, columns.Length) == 1 && Math.Min(value.Rows, value.Columns) == 1 && (long)rows.Length * columns.Length == value.Values.Length;
        if (!value.IsScalar && !vectors && (value.Rows, value.Columns) != (rows.Length, columns.Length))
            throw text.Unreadable("its two sides differ in size");
        (double height, double width) = (rows.Append(old.Rows).Max(), columns.Append(old.Columns).Max());
        MatlabMatrix changed = expressions.Build(height, width, i => Math.DivRem(i, (int)width) is var (row, column) && row < old.Rows && column < old.Columns ? old.Values[row * old.Columns + column] : 0);
        MatlabMatrix positions = expressions.Build(rows.Length, columns.Length, i => (rows[i / columns.Length] - 1) * width + columns[i % columns.Length] - 1);
        foreach ((int i, double position) in positions.Values.Index())
            changed.Values[(int)position] = value.Spread(i);
        return changed with { Lines = changed.Rows == old.Rows ? old.Lines : null };
    }

    /// <summary>Assigning [] removes whole rows or whole columns.</summary>
    private MatlabMatrix Without(MatlabMatrix old, double[] rows, double[] columns)
    {
        (double[] allRows, double[] allColumns) = ([.. Enumerable.Range(1, old.Rows)], [.. Enumerable.Range(1, old.Columns)]);
        if (rows.Any(row => row > old.Rows) || columns.Any(column => column > old.Columns))
            throw text.Unreadable("it removes a part that is not there");
        if (columns.Distinct().Count() == old.Columns)
            return expressions.Part(old, ([.. allRows.Except(rows)], allColumns)) with { Lines = old.Lines is { } lines ? [.. allRows.Except(rows).Select(row => lines[(int)row - 1])] : null };
        return rows.Distinct().Count() == old.Rows
            ? expressions.Part(old, (allRows, [.. allColumns.Except(columns)])) with { Lines = old.Lines }
            : throw text.Unreadable("only whole rows or columns can be removed");
    }
}
