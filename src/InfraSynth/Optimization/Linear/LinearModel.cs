namespace InfraSynth.Optimization.Linear;

/// <summary>Builds a linear or mixed-integer minimisation from expressions that read like its mathematics.</summary>
internal sealed class LinearModel
{
    private readonly List<LinearVariable> variables = [];
    private readonly List<LinearConstraint> constraints = [];
    private double constantCost;

    public int VariableCount => variables.Count;

    public int ConstraintCount => constraints.Count;

    public Unknown AddBinary(string name) => AddInteger(name, 0, 1);

    public Unknown AddInteger(string name, double lower, double upper) => Add(new LinearVariable(name, lower, upper, 0, IsInteger: true));

    public Unknown AddContinuous(string name, double lower, double upper) => Add(new LinearVariable(name, lower, upper, 0, IsInteger: false));

    /// <summary>Adds a constraint and returns its index.</summary>
    public int Require(string name, Relation relation)
    {
        ((int, double)[] terms, double constant) = Finite(relation.Sum, name);
        constraints.Add(new LinearConstraint(name, relation.Lower - constant, relation.Upper - constant, Array.AsReadOnly(terms)));
        return constraints.Count - 1;
    }

    /// <summary>Adds to the objective, which is minimised.</summary>
    public void AddCost(Sum cost)
    {
        ((int, double)[] terms, double constant) = Finite(cost, "the objective");
        constantCost += constant;
        foreach ((int variable, double coefficient) in terms)
            variables[variable] = variables[variable] with { Cost = variables[variable].Cost + coefficient };
    }

    /// <summary>The problem so far. The model can grow further, as a cut loop needs.</summary>
    public LinearProblem Build() => new(variables, constraints, constantCost);

    // A value that is not a number can end the process inside a native engine.
    private static ((int, double)[] Terms, double Constant) Finite(Sum sum, string name)
    {
        ((int Variable, double Coefficient)[] terms, double constant) = sum.Collect();
        InfraSynth.Require.That(double.IsFinite(constant) && terms.All(term => double.IsFinite(term.Coefficient)),
            $"A coefficient of {name} is not a finite number. Check the values that it is made from.");
        return (terms, constant);
    }

    private Unknown Add(LinearVariable variable)
    {
        InfraSynth.Require.That(!double.IsNaN(variable.Lower) && !double.IsNaN(variable.Upper), $"A bound of {variable.Name} is not a number. Check the values that it is made from.");
        variables.Add(variable);
        return new Unknown(variables.Count - 1);
    }
}
