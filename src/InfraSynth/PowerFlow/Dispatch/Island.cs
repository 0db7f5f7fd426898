namespace InfraSynth.PowerFlow;

/// <summary>The units of one island, and their dispatch where no branch is at its limit.</summary>
internal sealed class Island
{
    private readonly GridUnit[] generators, embedded;

    // Loads in classes of equal worth, the highest first.
    private readonly GridUnit[][] classes;

    public Island(IEnumerable<GridUnit> units)
    {
        Units = [.. units];
        generators = Array.FindAll(Units, unit => unit.IsGenerator);
        embedded = Array.FindAll(Units, unit => unit.Gives && !unit.IsGenerator);
        classes = [.. Units.Where(unit => !unit.Gives).GroupBy(unit => unit.Worth).OrderByDescending(group => group.Key).Select(group => group.ToArray())];
    }

    public GridUnit[] Units { get; }

    /// <summary>Whether a generator could run in the last dispatch.</summary>
    public bool IsEnergised { get; private set; }

    /// <summary>Serves the loads in order of worth, those of one class in equal shares, and scales the generators' plan to match.</summary>
    public void Balance()
    {
        double capacity = Most(generators), embeddedW = Most(embedded);
        IsEnergised = capacity > 0;
        double available = IsEnergised ? capacity + embeddedW : 0;
        double served = 0;
        foreach (GridUnit[] loads in classes)
            served += Share(loads, available - served);
        ScalePlan(served - Share(embedded, served));
    }

    private static double Most(GridUnit[] units)
    {
        double total = 0;
        foreach (GridUnit unit in units)
            total += unit.MostW;
        return total;
    }

    /// <summary>Gives each unit the same share of its limit, up to a total, and returns what that comes to.</summary>
    private static double Share(GridUnit[] units, double totalW)
    {
        double most = Most(units);
        double share = most > 0 ? Math.Clamp(totalW / most, 0, 1) : 0;
        foreach (GridUnit unit in units)
            unit.PowerW = share * unit.MostW;
        return share * most;
    }

    /// <summary>Scales every planned output by one factor, each up to its limit. Generators with no plan make up the rest.</summary>
    private void ScalePlan(double neededW)
    {
        foreach (GridUnit generator in generators)
            generator.PowerW = 0;
        double rest = Fill(neededW, generator => generator.PlannedW);
        Fill(rest, generator => generator.MostW);
    }

    /// <summary>Adds power to the generators with room, in proportion to a weight, and returns what is left over.</summary>
    private double Fill(double neededW, Func<GridUnit, double> weightOf)
    {
        for (bool anyFilledUp = true; anyFilledUp && neededW > 0;)
        {
            double weights = 0;
            foreach (GridUnit generator in generators)
                weights += generator.PowerW < generator.MostW ? weightOf(generator) : 0;
            if (weights == 0)
                break;
            double factor = neededW / weights;
            anyFilledUp = false;
            foreach (GridUnit generator in generators)
            {
                double next = Math.Min(generator.MostW, generator.PowerW + factor * weightOf(generator));
                anyFilledUp |= next == generator.MostW && generator.PowerW < next;
                neededW -= next - generator.PowerW;
                generator.PowerW = next;
            }

            if (!anyFilledUp)
                return 0;
        }

        return neededW;
    }
}
