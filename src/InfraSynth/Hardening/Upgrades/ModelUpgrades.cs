using InfraSynth.Hardening;
using InfraSynth.Networks;

namespace InfraSynth.Coupled;

/// <summary>Changes that make a coupled model stand a disaster better. Each gives a new model.</summary>
public static class ModelUpgrades
{
    /// <summary>The class of pipe that stands shaking and ground failure best in Hazus.</summary>
    public const string Ductile = "ductile";

    /// <summary>This model with a facility's equipment anchored. All the pumps of a station or buses of a substation change together.</summary>
    /// <param name="model">A model with positions.</param>
    /// <param name="facility">Any asset of the facility.</param>
    /// <param name="settings">The classes, or null for Hazus's.</param>
    /// <exception cref="InvalidInputException">The asset is unknown or no facility, or its class has no anchored form.</exception>
    public static CoupledModel Anchor(this CoupledModel model, Asset facility, DamageSettings? settings = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        settings = (settings ?? new DamageSettings()).Validated();
        int number = model.Index.NumberOf(facility);
        Target target = new ClassRule(model, settings).Facilities().Find(each => each.Assets.Contains(number))
            ?? throw Require.Bad($"{facility} is no facility that shaking damages, so it cannot be anchored. Name a plant, a pump, a tank, a bus, a generator or a compressor.");

        string anchored = target.Class.Id.Replace("/unanchored", "/anchored", StringComparison.OrdinalIgnoreCase);
        Require.That(anchored.EndsWith("/anchored", StringComparison.OrdinalIgnoreCase) && settings.Fragilities.Find(anchored) is not null,
            $"{facility} has the class '{target.Class.Id}', which has no anchored form. Give it another class instead.");
        return model.WithClass(anchored, target.Assets.Select(asset => model.Index[asset]));
    }

    /// <summary>This model with some assets in another class of fragility, such as pipes that become <see cref="Ductile"/>.</summary>
    /// <exception cref="InvalidInputException">An asset is unknown.</exception>
    public static CoupledModel WithClass(this CoupledModel model, string fragilityClass, params IEnumerable<Asset> assets)
    {
        ArgumentNullException.ThrowIfNull(model);
        Require.That(!string.IsNullOrWhiteSpace(fragilityClass), $"The class has no name. Give one, such as '{Ductile}'.");
        return model.With(assets.Select(asset => model.SiteOf(asset) with { Class = fragilityClass }));
    }

    /// <summary>This model with a plan's pipes replaced. Ductile pipe still needs 30% of brittle pipe's repairs, and the class "none" needs none.</summary>
    /// <exception cref="InvalidInputException">The plan names a pipe that the model lacks.</exception>
    public static CoupledModel Harden(this CoupledModel model, HardeningPlan plan, string pipeClass = Ductile)
    {
        ArgumentNullException.ThrowIfNull(plan);
        return model.WithClass(pipeClass, plan.PipeIds.Select(Asset.Pipe));
    }

    /// <summary>
    /// This model with a standby for a consumer, in place of any that it has, whose chance of starting is kept. A power plant that burns
    /// gas gets a store of fuel. Anything else gets a generator, which also runs whatever shares its site and its bus, as a treatment
    /// plant and its pumps do.
    /// </summary>
    /// <exception cref="InvalidInputException">The consumer is unknown or tied to nothing, or the time is not positive.</exception>
    public static CoupledModel AddStandby(this CoupledModel model, Asset consumer, TimeSpan lasts)
    {
        ArgumentNullException.ThrowIfNull(model);
        model.Index.NumberOf(consumer);
        Require.Positive(lasts.TotalHours, $"The hours of standby for {consumer}");
        ILookup<Sector, Tie> ties = model.Ties.Where(tie => tie.Consumer == consumer).ToLookup(tie => tie.Supplier.Sector);
        Require.That(ties.Count > 0, $"{consumer} is tied to no supplier, so it never loses its supply and a standby would do nothing. Tie it first.");

        Sector covered = ((Sector[])[Sector.Gas, Sector.Power, Sector.Water]).First(ties.Contains);
        HashSet<Asset> site = covered == Sector.Power ? [consumer, .. SharingSite(model, ties[covered].First())] : [consumer];
        Tie[] changed = [.. model.Ties.Where(tie => tie.Supplier.Sector == covered && site.Contains(tie.Consumer))];
        double startChance = changed.Min(tie => tie.Standby?.StartChance) ?? 1;
        return model.With(changed.Select(tie => tie with { Standby = new Standby(lasts) { StartChance = startChance } }));
    }

    /// <summary>This model with more stored water. A tank is widened, and a junction gets a tower that stays full until its pressure falls.</summary>
    /// <exception cref="InvalidInputException">The asset is no tank or junction, the volume is not positive, or the junction has too little pressure to fill a tower.</exception>
    public static CoupledModel AddStorage(this CoupledModel model, Asset tankOrJunction, double volumeM3)
    {
        ArgumentNullException.ThrowIfNull(model);
        model.Index.NumberOf(tankOrJunction);
        Require.Positive(volumeM3, $"The volume to store at {tankOrJunction}");
        return tankOrJunction.Kind switch
        {
            AssetKind.Tank => AddedStorage.Widen(model, tankOrJunction, volumeM3),
            AssetKind.Junction => AddedStorage.BuildTower(model, tankOrJunction, volumeM3),
            _ => throw Require.Bad($"Water cannot be stored at {tankOrJunction}. Name a tank or a junction. For a plant's fuel, add standby."),
        };
    }

    private static IEnumerable<Asset> SharingSite(CoupledModel model, Tie tie) => model.Ties
        .Where(other => other.Supplier == tie.Supplier)
        .Select(other => other.Consumer)
        .Where(other => (model.PositionOf(tie.Consumer), model.PositionOf(other)) is ({ } here, { } there) && here.DistanceTo(there) <= ClassRule.SiteRadiusM);
}
