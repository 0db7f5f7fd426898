using InfraSynth.Coupled;
using InfraSynth.Spatial;

namespace InfraSynth.IO;

/// <summary>The table of sites: each asset's position, people, critical users, priority and class.</summary>
internal static class SiteTable
{
    private const char BetweenUsers = '|';

    private static readonly Column AssetColumn = new("asset"), Bus = new("bus", "bus_i"), WaterNode = new("junction", "water_node"), GasNode = new("gas_node");
    private static readonly Column People = new("people", "population"), Users = new("critical_users", "critical_user");
    private static readonly Column Priority = new("priority"), Class = new("class");

    /// <summary>The model with what a table adds to its sites. An empty cell leaves what was known.</summary>
    public static CoupledModel Read(string path, CoupledModel model, GisOptions options)
    {
        Table table = ModelCells.ReadAnyForm(path, [AssetColumn], [Bus], [WaterNode], [GasNode]);
        table.NoteUnread(options.OnNote, [AssetColumn, Bus, WaterNode, GasNode, People, Users, Priority, Class, .. ModelPositions.Columns]);
        var sites = new Dictionary<Asset, Site>();
        foreach (TableRow row in table.Rows)
        {
            Asset asset = AssetOf(table, row, model);
            Site known = InputFile.At(row.Place, () => model.SiteOf(asset));
            Site site = known with
            {
                People = row.OptionalNumber(People) ?? known.People,
                CriticalUsers = row.OptionalText(Users)?.Split(BetweenUsers, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? known.CriticalUsers,
                Priority = row.OptionalNumber(Priority) ?? known.Priority,
                Class = row.OptionalText(Class) ?? known.Class,
            };
            Require.At(row.Place, () => CouplingRules.Check(model, site));
            if (!sites.TryAdd(asset, site))
                throw row.Bad($"{asset} has an earlier row too. Give each asset one row, with '{BetweenUsers}' between its critical users.");
        }

        return ModelPositions.FromTable(model.With(sites.Values), table, row => AssetOf(table, row, model), options);
    }

    public static void Write(CoupledModel model, string path)
    {
        string coordinates = model.Projection is null ? "x_m,y_m" : "lon,lat";
        CsvOutput.Write(path, $"asset,{coordinates},people,critical_users,priority,class", model.Sites, (csv, site) =>
        {
            Require.That(!site.CriticalUsers.Any(user => user.Contains(BetweenUsers, StringComparison.Ordinal)),
                $"A critical user at {site.Asset} has '{BetweenUsers}' in its name, which the table puts between names. Rename it.");
            (double X, double Y)? at = site.Position is PlanePoint position ? model.Projection?.ToGlobe(position) ?? (position.X, position.Y) : null;
            csv.Row($"{site.Asset}", at?.X, at?.Y, site.People, string.Join(BetweenUsers, site.CriticalUsers), site.Priority, site.Class);
        });
    }

    private static Asset AssetOf(Table table, TableRow row, CoupledModel model)
    {
        Column[] given = Array.FindAll([AssetColumn, Bus, WaterNode, GasNode], column => row.OptionalText(column) is not null);
        if (given.Length != 1)
            throw row.Bad($"it names {given.Length} assets. Name exactly one, in the column {Array.Find([AssetColumn, Bus, WaterNode, GasNode], table.Has)!.Name}.");
        if (given[0] == AssetColumn)
            return row.Asset(AssetColumn);
        string id = row.Text(given[0]);
        if (given[0] != WaterNode)
            return Asset.Of(given[0] == Bus ? AssetKind.Bus : AssetKind.GasNode, id);
        return model.Water is { } water && water.NodeIndex.TryGetValue(id, out int node) ? model.Index[node] : Asset.Junction(id);
    }
}
