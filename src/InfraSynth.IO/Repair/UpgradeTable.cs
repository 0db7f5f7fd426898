using InfraSynth.Coupled;
using InfraSynth.Networks;

namespace InfraSynth.IO;

/// <summary>Reads a table of upgrades to choose from.</summary>
public static class UpgradeTable
{
    private static readonly Column Kind = new("kind"), AssetId = new("asset"), Cost = new("cost"), Name = new("name");
    private static readonly Column Hours = new("hours", "standby_h"), Volume = new("volume_m3"), Class = new("class");

    private enum UpgradeKind
    {
        Anchor,
        Standby,
        Storage,
        Replace,
    }

    /// <summary>Reads the options. Rows that share a name are one option, for the sum of their costs.</summary>
    /// <param name="path">A table of kind, asset and cost. A standby needs hours, and storage volume_m3. A replacement may have a class, and any row a name.</param>
    /// <param name="model">The model whose assets it names.</param>
    /// <param name="onNote">Told of columns that are not read.</param>
    /// <exception cref="InvalidInputException">A row is malformed, has a negative cost or names an unknown asset. The message names the row.</exception>
    public static IReadOnlyList<Upgrade> Read(string path, CoupledModel model, Action<string>? onNote = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        var table = Table.Read(path, Kind, AssetId, Cost);
        table.NoteUnread(onNote, Kind, AssetId, Cost, Name, Hours, Volume, Class);
        Require.That(table.Rows.Count > 0, $"{path} has no options. Add a row for each.");

        OrderedDictionary<string, List<Upgrade>> options = [];
        Dictionary<string, string> spellings = new(StringComparer.OrdinalIgnoreCase);
        foreach (TableRow row in table.Rows)
        {
            Upgrade upgrade = ReadRow(row, model);
            string name = row.OptionalText(Name) is { } typed ? FirstSpelling(typed) : upgrade.Name;
            if (!options.TryAdd(name, [upgrade]) && row.OptionalText(Name) is null)
                throw row.Bad($"'{name}' has an earlier row too. Remove one.");
            if (options[name][0] != upgrade)
                options[name].Add(upgrade);
        }

        return [.. options.Select(option => Upgrade.Together(option.Key, option.Value))];

        // Names that differ only in their case or their spaces are one.
        string FirstSpelling(string typed)
        {
            string name = string.Join(' ', typed.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
            spellings.TryAdd(name, name);
            return spellings[name];
        }
    }

    internal static void Write(UpgradeChoice choice, TableSink files)
    {
        const string Savings = "cost,person_hours_saved,low,high,saved_water,saved_power,saved_gas,pipe_repairs_saved,repair_cost_saved";
        files.Table("upgrades.csv", $"name,chosen,{Savings}", choice.Ranking,
            (csv, option) => csv.Row([$"{option}", choice.Chosen.Upgrades.Contains(option.Upgrades[0]) ? 1 : 0, .. Cells(option)]));
        files.Table("upgrade_sets.csv", $"upgrades,chosen,{Savings}", choice.Tried,
            (csv, set) => csv.Row([$"{set}", set == choice.Chosen ? 1 : 0, .. Cells(set)]));
    }

    private static CsvCell[] Cells(UpgradeSet set)
    {
        Saving saving = set.Saving;
        IEnumerable<CsvCell> bySector = Enum.GetValues<Sector>().Select(sector => (CsvCell)saving.PersonHoursOf(sector).Mean);
        return [set.Cost, saving.PersonHours.Mean, saving.PersonHours.Low, saving.PersonHours.High, .. bySector, saving.PipeRepairs.Mean, saving.RepairCost.Mean];
    }

    private static Upgrade ReadRow(TableRow row, CoupledModel model)
    {
        UpgradeKind kind = row.OptionalWord<UpgradeKind>(Kind) ?? throw row.Bad($"it has no kind. Give one of {string.Join(", ", Words.All<UpgradeKind>())}.");
        Asset asset = row.Asset(AssetId);
        InputFile.At(row.Place, () => model.SiteOf(asset));
        double cost = row.NonNegative(Cost);
        foreach ((Column column, UpgradeKind user) in ((Column, UpgradeKind)[])[(Hours, UpgradeKind.Standby), (Volume, UpgradeKind.Storage), (Class, UpgradeKind.Replace)])
        {
            if (kind != user && row.OptionalText(column) is not (null or "0"))
                throw row.Bad($"it has {column.Name}, which only the kind {Words.Of(user)} takes. Empty the cell, or correct the kind.");
        }

        string newClass = row.OptionalText(Class) ?? ModelUpgrades.Ductile;
        return kind switch
        {
            UpgradeKind.Anchor => Upgrade.Anchor(asset, cost),
            UpgradeKind.Standby => Upgrade.Standby(asset, TimeSpan.FromHours(Math.Min(row.NonNegative(Hours), AssetEvent.MostHours)), cost),
            UpgradeKind.Storage => Upgrade.Storage(asset, row.NonNegative(Volume), cost),
            _ => Upgrade.Replace($"replace {asset} by {newClass}", [asset], cost, newClass),
        };
    }
}
