using InfraSynth.Networks;

namespace InfraSynth.Coupled;

/// <summary>Sets of sectors, for counting the people who lack all of them at once.</summary>
internal static class SectorSet
{
    /// <summary>A set with one bit for each sector.</summary>
    /// <exception cref="InvalidInputException">It is empty, a sector is absent, or it has several and nobody knows who shares them.</exception>
    public static int Of(IEnumerable<Sector> sectors, IReadOnlyList<Sector> present, bool knowsCommunities)
    {
        int set = 0;
        foreach (Sector sector in sectors)
        {
            Require.That(present.Contains(sector), $"The model has no {sector.Name()} network.");
            set |= 1 << (int)sector;
        }

        Require.That(set != 0, $"No sector is named. Name one or more.");
        Require.That(int.IsPow2(set) || knowsCommunities, $"Who lacks several services at once is not known without positions. Give one to every node that serves people.");
        return set;
    }

    /// <summary>Each sector alone and then, if it is known who shares them, each pair and all three.</summary>
    public static IEnumerable<Sector[]> All(IReadOnlyList<Sector> present, bool knowsCommunities) => Enumerable.Range(1, (1 << present.Count) - 1)
        .Select(bits => present.Where((_, place) => (bits & (1 << place)) != 0).ToArray())
        .Where(set => set.Length == 1 || knowsCommunities)
        .OrderBy(set => set.Length);

    /// <summary>A set's name in files, such as water_and_power.</summary>
    public static string Key(this Sector[] set) => string.Join("_and_", set.Select(sector => sector.Name()));
}
