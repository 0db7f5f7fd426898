using InfraSynth.Coupled;
using InfraSynth.Networks;

namespace InfraSynth.Hardening;

/// <summary>What a part of a plan is worth: a sum over the customers that it gives water to and the pipes that it replaces.</summary>
public sealed record Utility
{
    /// <summary>The worth of a customer that was at risk. The default is 1.</summary>
    public Func<CriticalCustomer, double> OfCustomer { get; init; } = _ => 1;

    /// <summary>The worth of replacing a pipe, such as the leaks that it ends. The default is 0.</summary>
    public Func<HardeningPipe, double> OfPipe { get; init; } = _ => 0;

    /// <summary>Values each customer at the people whom its junction serves, and at least at 1.</summary>
    public static Utility OfPeople(CoupledModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        IEnumerable<string> junctions = model.Customers.Nodes[(int)Sector.Water].Select(junction => model.Index[junction].Id);
        Dictionary<string, double> people = junctions.Zip(model.Customers.People[(int)Sector.Water]).ToDictionary();
        return new Utility { OfCustomer = customer => Math.Max(1, people.GetValueOrDefault(customer.Node)) };
    }

    internal double Of(CriticalCustomer customer) => Require.NonNegative(OfCustomer(customer), $"The utility of customer '{customer.Id}'");

    internal double Of(HardeningPipe pipe) => Require.NonNegative(OfPipe(pipe), $"The utility of pipe '{pipe.Id}'");
}
