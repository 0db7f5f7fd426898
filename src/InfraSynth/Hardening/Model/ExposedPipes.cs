using InfraSynth.Coupled;
using InfraSynth.Networks;

namespace InfraSynth.Hardening.Model;

/// <summary>Makes the hardening problem of a coupled model under a hazard.</summary>
internal static class ExposedPipes
{
    public static HardeningProblem ProblemOf(Exposure exposure, double leastRepairsPerKm)
    {
        CoupledModel model = exposure.Model;
        Require.That(model.Water is not null, $"The model has no water network, so it has no pipes to harden.");
        Require.That(exposure.IsEarthquake, $"No pipe is damaged by {exposure.Field.Description}. Give a field of shaking or of ground failure.");
        Require.NonNegative(leastRepairsPerKm, "The repairs per km at which a pipe is threatened");

        // A pipe that is ductile already has nothing to gain.
        HashSet<string> threatened = [.. exposure.Assets
            .Where(row => row is { Asset.Kind: AssetKind.Pipe, ExpectedRepairs: > 0 } && row.Class != ModelUpgrades.Ductile)
            .Where(pipe => pipe.ExpectedRepairs >= leastRepairsPerKm * pipe.LengthM / 1000)
            .Select(pipe => pipe.Asset.Id)];
        return HardeningProblem.For(PipeSources.Of(model), Sources(model))
            .WithTrunkMains(null)
            .WithThreatened(pipe => threatened.Contains(pipe.Id))
            .WithCustomers(Customers(model));
    }

    /// <summary>A tank is empty long before the repairs end, so it counts only in a model that has no other source.</summary>
    private static IEnumerable<string> Sources(CoupledModel model)
    {
        string[] all = [.. HardeningProblem.SourcesOf(model.Water!)];
        HashSet<string> tanks = [.. model.Index.OfKind(AssetKind.Tank).Select(tank => model.Index[tank].Id)];
        return all.All(tanks.Contains) ? all : all.Except(tanks);
    }

    /// <summary>The junctions with critical users, or if there are none, all that serve people.</summary>
    private static IEnumerable<string> Customers(CoupledModel model)
    {
        int[] junctions = model.Customers.Nodes[(int)Sector.Water];
        int[] critical = Array.FindAll(junctions, junction => model.SiteOf(junction)?.CriticalUsers.Count > 0);
        IEnumerable<int> peopled = junctions.Where((_, row) => model.Customers.People[(int)Sector.Water][row] > 0);
        return (critical.Length > 0 ? critical : peopled).Select(junction => model.Index[junction].Id);
    }
}
