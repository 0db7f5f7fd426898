namespace InfraSynth.Coupled;

/// <summary>The classes of facilities, pipes and lines, and how each is damaged and restored. Immutable.</summary>
public sealed class FragilityTable
{
    /// <summary>The class of an asset that no hazard damages, such as a cable in the ground.</summary>
    public const string Immune = "none";

    private readonly OrderedDictionary<string, FragilityEntry> entries = new(StringComparer.OrdinalIgnoreCase);

    private FragilityTable(IEnumerable<FragilityEntry> all)
    {
        foreach (FragilityEntry entry in all)
        {
            Require.That(!string.IsNullOrWhiteSpace(entry?.Id) && !entry.Id.Equals(Immune, StringComparison.OrdinalIgnoreCase),
                $"An entry of the fragility table has no id, or the id '{Immune}'. Give it one of its own.");
            entry.Validate();
            Require.That(!entries.TryGetValue(entry.Id, out FragilityEntry? earlier) || earlier.GetType() == entry.GetType(),
                $"'{entry.Id}' already names another kind of entry in the fragility table. Choose another id.");
            entries[entry.Id] = entry;
        }

        foreach (FacilityClass facility in entries.Values.OfType<FacilityClass>())
        {
            Require.That(Find(facility.Component) is FacilityComponent,
                $"Class '{facility.Id}' is of the component '{facility.Component}', which has no repair times. Add the component, or use one of {Ids<FacilityComponent>()}.");
        }
    }

    /// <summary>FEMA's Hazus classes for water, power and gas, with two classes of overhead line for wind.</summary>
    public static FragilityTable Hazus { get; } = new(HazusData.Entries());

    /// <summary>All its entries.</summary>
    public IReadOnlyList<FragilityEntry> Entries => [.. entries.Values];

    /// <summary>This table with more entries. One takes the place of an entry with the same id.</summary>
    /// <exception cref="InvalidInputException">A value is out of range, or a class names an unknown component.</exception>
    public FragilityTable With(params IEnumerable<FragilityEntry> more) => new(entries.Values.Concat(more));

    /// <summary>The entry of a kind with an id, in any letter case.</summary>
    /// <exception cref="InvalidInputException">There is none.</exception>
    public T Get<T>(string id)
        where T : FragilityEntry => Find(id) as T ?? throw Require.Bad($"'{id}' is not a known class of this kind. Use one of {Ids<T>()}, or add it to the fragility table.");

    internal FragilityEntry? Find(string? id) => id is null ? null : entries.GetValueOrDefault(id);

    internal string Ids<T>()
        where T : FragilityEntry => string.Join(", ", entries.Values.OfType<T>().Select(entry => entry.Id));
}
