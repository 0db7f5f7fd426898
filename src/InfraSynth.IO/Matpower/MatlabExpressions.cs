namespace InfraSynth.IO;

/// <summary>
/// Evaluates the arithmetic of case files: matrices, ranges, indexing by row and column, the four operations and powers
/// element by element, and a few functions. Anything else is refused.
/// </summary>
internal sealed class MatlabExpressions(MatlabText text, Dictionary<string, MatlabMatrix> variables)
{
    private const int MostDepth = 64;
    private const long MostValues = 200_000_000;

    private static readonly Dictionary<string, Func<double, double>> Functions = new()
    {
        ["sqrt"] = Math.Sqrt,
        ["abs"] = Math.Abs,
        ["sin"] = Math.Sin,
        ["cos"] = Math.Cos,
        ["tan"] = Math.Tan,
        ["asin"] = Math.Asin,
        ["acos"] = Math.Acos,
        ["atan"] = Math.Atan,
    };

    private bool inBrackets;
    private int depth;
    private long computed;
    private int? lastIndex;

    public MatlabMatrix Evaluate()
    {
        MatlabMatrix first = Sum();
        if (!text.Take(':'))
            return first;
        MatlabMatrix last = Sum();
        if (!first.IsScalar || !last.IsScalar || !double.IsInteger(first.Values[0]) || !double.IsInteger(last.Values[0]))
            throw text.Unreadable("a range needs two whole numbers");
        return Build(1, Math.Max(0, last.Values[0] - first.Values[0] + 1), i => first.Values[0] + i);
    }

    /// <summary>Reads "(rows, columns)" after a matrix, counted from 1. An index may pass the end only where the matrix is to grow.</summary>
    public (double[] Rows, double[] Columns) Subscripts(MatlabMatrix matrix, bool mayGrow) => Nested(brackets: false, () =>
    {
        text.Expect('(');
        double[] rows = Indices(matrix.Rows, mayGrow);
        text.Expect(',');
        double[] columns = Indices(matrix.Columns, mayGrow);
        text.Expect(')');
        return (rows, columns);
    });

    /// <summary>The values in some rows and columns.</summary>
    public MatlabMatrix Part(MatlabMatrix matrix, (double[] Rows, double[] Columns) at) => Build(at.Rows.Length, at.Columns.Length,
        i => matrix.Values[(int)((at.Rows[i / at.Columns.Length] - 1) * matrix.Columns + at.Columns[i % at.Columns.Length] - 1)]);

    /// <summary>A new matrix. All of them together are limited, so that a short file cannot ask for endless work.</summary>
    public MatlabMatrix Build(double rows, double columns, Func<int, double> value)
    {
        if (rows * columns > MostValues - computed)
            throw text.Bad($"the file computes more than the limit of {MostValues:N0} values. Write it out with MATPOWER's savecase.");
        double[] values = new double[(int)(rows * columns)];
        computed += values.Length;
        for (int i = 0; i < values.Length; i++)
            values[i] = value(i);
        return new MatlabMatrix((int)rows, (int)columns, values);
    }

    private double[] Indices(int count, bool mayGrow)
    {
        if (text.Take(':'))
            return Build(1, count, i => i + 1).Values;
        (int? outer, lastIndex) = (lastIndex, count);
        double[] indices = Evaluate().Values;
        lastIndex = outer;
        return indices.All(index => double.IsInteger(index) && index >= 1 && (mayGrow || index <= count)) ? indices : throw text.Unreadable($"an index is outside 1 to {count}");
    }

    private MatlabMatrix Sum()
    {
        MatlabMatrix value = Product();
        while (Operator() is "+" or "-")
            value = Apply(value, Product);
        return value;
    }

    private MatlabMatrix Product()
    {
        MatlabMatrix value = Signed(Power);
        while (Operator() is "*" or "/" or ".*" or "./")
            value = Apply(value, () => Signed(Power));
        return value;
    }

    private MatlabMatrix Power()
    {
        MatlabMatrix value = Primary();
        while (Operator() is "^" or ".^")
            value = Apply(value, () => Signed(Primary));
        return value;
    }

    private MatlabMatrix Signed(Func<MatlabMatrix> operand)
    {
        bool negative = false;
        for (; text.Next() is '+' or '-'; text.Advance())
            negative ^= text.Peek() == '-';
        return negative ? Map(operand(), value => -value) : operand();
    }

    // In brackets, "1 -2" is two values, while "1 - 2" and "1-2" are one.
    private string? Operator() => text.Next() switch
    {
        '+' or '-' when inBrackets && text.AfterSpace && !char.IsWhiteSpace(text.Peek(1)) => null,
        '+' or '-' or '*' or '/' or '^' => $"{text.Peek()}",
        '.' when text.Peek(1) is '*' or '/' or '^' => $".{text.Peek(1)}",
        _ => null,
    };

    private MatlabMatrix Apply(MatlabMatrix left, Func<MatlabMatrix> operand)
    {
        string symbol = Operator()!;
        text.Advance(symbol.Length);
        MatlabMatrix right = operand(), shape = left.IsScalar ? right : left;
        bool elementwise = symbol switch
        {
            "*" => left.IsScalar || right.IsScalar,
            "/" => right.IsScalar,
            "^" => left.IsScalar && right.IsScalar,
            _ => left.IsScalar || right.IsScalar || (left.Rows, left.Columns) == (right.Rows, right.Columns),
        };
        if (!elementwise)
            throw text.Unreadable($"'{symbol}' does not work element by element here");
        Func<double, double, double> operation = symbol[^1] switch { '+' => (a, b) => a + b, '-' => (a, b) => a - b, '*' => (a, b) => a * b, '/' => (a, b) => a / b, _ => Math.Pow };
        return Build(shape.Rows, shape.Columns, i => operation(left.Spread(i), right.Spread(i)));
    }

    private MatlabMatrix Primary()
    {
        if (text.Next() == '[')
            return Nested(brackets: true, Literal);
        if (text.Peek() == '(')
            return Parenthesised();
        if (text.Number() is { } number)
            return MatlabMatrix.Scalar(number);
        string name = text.Name();
        bool called = text.Next() == '(' && !(inBrackets && text.AfterSpace);
        if (variables.TryGetValue(name, out MatlabMatrix? matrix))
            return called ? Part(matrix, Subscripts(matrix, mayGrow: false)) : matrix;
        if (called && name is ("zeros" or "ones"))
            return Filled(name == "ones" ? 1 : 0);
        if (called && Functions.TryGetValue(name, out Func<double, double>? function))
            return Map(Parenthesised(), function);
        return MatlabMatrix.Scalar(name switch
        {
            "pi" => Math.PI,
            "Inf" or "inf" => double.PositiveInfinity,
            "NaN" or "nan" => double.NaN,
            "true" => 1,
            "false" => 0,
            "end" when lastIndex is { } last => last,
            _ => throw text.Unreadable(name.Length == 0 ? null : $"'{InputFile.Excerpt(name)}' is not known"),
        });
    }

    private MatlabMatrix Filled(double value) => Nested(brackets: false, () =>
    {
        text.Expect('(');
        double rows = Size(), columns = text.Take(',') ? Size() : rows;
        text.Expect(')');
        return Build(rows, columns, _ => value);

        double Size() => Evaluate().Values is [>= 0 and < 1e9 and var size] && double.IsInteger(size) ? size : throw text.Unreadable("a size is not a whole number");
    });

    private MatlabMatrix Parenthesised() => Nested(brackets: false, () =>
    {
        text.Expect('(');
        MatlabMatrix value = Evaluate();
        text.Expect(')');
        return value;
    });

    private MatlabMatrix Literal()
    {
        int opened = text.Position.Line;
        List<double> values = [];
        List<int> lines = [];
        text.Expect('[');
        for (int columns = 0; ; text.Advance())
        {
            int before = values.Count, line = text.Position.Line, height = 1, elements = 0;
            for (; text.Next() is not (';' or '\n' or ']' or '\0'); elements++)
                height = Math.Max(height, AddElement(values));
            if (text.AtEnd)
                throw text.Unclosed(opened);
            if (height > 1 && elements > 1)
                throw text.Unreadable("it joins matrices side by side");
            if (values.Count > before)
            {
                int width = (values.Count - before) / height;
                columns = lines.Count == 0 ? width : columns;
                if (width != columns)
                    throw text.Bad($"the row has {width} values, and the first row has {columns}. Give every row the same number, with decimal points.");
                lines.AddRange(Enumerable.Repeat(line, height));
            }

            if (text.Take(']'))
                return new MatlabMatrix(lines.Count, columns, [.. values]) { Lines = lines };
        }
    }

    /// <summary>Adds an element's values, and returns how many rows they fill.</summary>
    private int AddElement(List<double> row)
    {
        int height = 1;
        // Nearly every element is a plain number, which needs no matrix of its own.
        (int, int) start = text.Position;
        int sign = text.Take('-') ? -1 : 1;
        if (text.Number() is { } number && Operator() is null && text.Peek() != ':')
        {
            row.Add(sign * number);
        }
        else
        {
            text.Position = start;
            MatlabMatrix value = Evaluate();
            row.AddRange(Map(value, each => each).Values);
            height = value.Rows;
        }

        if (!text.Take(',') && !text.AfterSpace && text.Peek() is not (';' or '\n' or ']' or '\0'))
            throw text.Unreadable();
        return height;
    }

    private MatlabMatrix Map(MatlabMatrix matrix, Func<double, double> function) => Build(matrix.Rows, matrix.Columns, i => function(matrix.Values[i]));

    private T Nested<T>(bool brackets, Func<T> read)
    {
        if (++depth > MostDepth)
            throw text.Bad($"brackets are nested more than {MostDepth} deep. Simplify the expression.");
        (bool outer, inBrackets) = (inBrackets, brackets);
        T value = read();
        (inBrackets, depth) = (outer, depth - 1);
        return value;
    }
}
