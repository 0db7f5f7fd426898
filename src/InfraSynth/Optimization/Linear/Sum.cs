namespace InfraSynth.Optimization.Linear;

/// <summary>A linear expression. Adding and scaling take constant time, since terms are collected only when it is used. Immutable.</summary>
internal class Sum
{
    private readonly (Sum Part, double Weight)[] parts;
    private readonly double constant;

    protected Sum(double constant, params (Sum, double)[] parts) => (this.constant, this.parts) = (constant, parts);

    public static implicit operator Sum(double constant) => new(constant);

    public static Sum operator +(Sum a, Sum b) => new(0, (a, 1), (b, 1));

    public static Sum operator -(Sum a, Sum b) => new(0, (a, 1), (b, -1));

    public static Sum operator -(Sum a) => new(0, (a, -1));

    public static Sum operator *(double weight, Sum a) => new(0, (a, weight));

    public static Sum operator *(Sum a, double weight) => weight * a;

    public static Sum operator /(Sum a, double divisor) => 1 / divisor * a;

    public static Relation operator <=(Sum a, Sum b) => new(a - b, double.NegativeInfinity, 0);

    public static Relation operator >=(Sum a, Sum b) => new(a - b, 0, double.PositiveInfinity);

    public static Sum Of(IEnumerable<Sum> parts) => new(0, [.. parts.Select(part => (part, 1.0))]);

    public static Sum Of<T>(IEnumerable<T> items, Func<T, Sum> part) => Of(items.Select(part));

    public Relation EqualTo(Sum other) => new(this - other, 0, 0);

    public Relation Between(double lower, double upper) => new(this, lower, upper);

    public virtual double ValueIn(IReadOnlyList<double> values)
    {
        ((int Variable, double Coefficient)[] terms, double offset) = Collect();
        return offset + terms.Sum(term => term.Coefficient * values[term.Variable]);
    }

    /// <summary>One term for each variable with a coefficient other than 0, in the order of the variables.</summary>
    public ((int Variable, double Coefficient)[] Terms, double Constant) Collect()
    {
        Dictionary<int, double> coefficients = [];
        double offset = 0;
        Stack<(Sum Part, double Weight)> open = new([(this, 1)]);
        while (open.TryPop(out (Sum Part, double Weight) next))
        {
            offset += next.Weight * next.Part.constant;
            if (next.Part is Unknown unknown)
                coefficients[unknown.Index] = coefficients.GetValueOrDefault(unknown.Index) + next.Weight;
            foreach ((Sum part, double weight) in next.Part.parts)
                open.Push((part, next.Weight * weight));
        }

        return ([.. coefficients.Where(term => term.Value != 0).OrderBy(term => term.Key).Select(term => (term.Key, term.Value))], offset);
    }
}

/// <summary>A variable of a <see cref="LinearModel"/>.</summary>
internal sealed class Unknown(int index) : Sum(0)
{
    public int Index => index;

    public override double ValueIn(IReadOnlyList<double> values) => values[index];

    /// <summary>Whether a binary variable is 1.</summary>
    public bool IsSetIn(IReadOnlyList<double> values) => values[index] > 0.5;
}

/// <summary>Lower ≤ sum ≤ upper.</summary>
internal readonly record struct Relation(Sum Sum, double Lower, double Upper)
{
    /// <summary>It as a row, to add to a problem that is already built.</summary>
    public LinearConstraint Named(string name)
    {
        ((int, double)[] terms, double constant) = Sum.Collect();
        return new LinearConstraint(name, Lower - constant, Upper - constant, terms);
    }
}
