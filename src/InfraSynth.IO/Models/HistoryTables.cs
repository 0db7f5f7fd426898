using InfraSynth.Coupled;
using InfraSynth.Networks;

namespace InfraSynth.IO;

/// <summary>The tables of a simulation's history.</summary>
internal static class HistoryTables
{
    public static void Write(History history, TableSink files)
    {
        WriteService(history, files);
        WriteTanks(history, files);
        WriteNodes(history, files);
        EventTable.Write(history.Events, files);
        files.Table("outages.csv", "asset,start_h,end_h,cause,because,root,chain", history.Outages, (csv, outage) =>
        {
            IReadOnlyList<Asset> chain = outage.AssetsToRoot;
            string because = chain.Count > 1 ? $"{chain[1]}" : "";
            csv.Row($"{outage.Asset}", outage.StartHour, outage.EndHour, Words.Of(outage.Cause), because, $"{outage.Root?.Asset}", string.Join(" < ", chain));
        });
    }

    private static void WriteService(History history, TableSink files)
    {
        IReadOnlyList<double>?[] shares = [.. Enum.GetValues<Sector>().Select(sector => history.Model.Has(sector) ? history.Service(sector) : null)];
        files.Table("service.csv", "hour,water,power,gas", Enumerable.Range(0, (int)history.Hours + 1),
            (csv, hour) => csv.Row(hour, shares[0]?[hour], shares[1]?[hour], shares[2]?[hour]));
    }

    private static void WriteTanks(History history, TableSink files)
    {
        (string Id, IReadOnlyList<double> LevelsM)[] tanks = [.. history.Model.Assets.Where(asset => asset.Kind == AssetKind.Tank).Select(tank => (tank.Id, history.TankLevelsM(tank.Id)))];
        files.Table("tanks.csv", "hour,id,level_m", Enumerable.Range(0, (int)history.Hours + 1), (csv, hour) =>
        {
            foreach ((string id, IReadOnlyList<double> levelsM) in tanks)
                csv.Row(hour, id, levelsM[hour]);
        });
    }

    private static void WriteNodes(History history, TableSink files)
    {
        CoupledModel model = history.Model;
        ILookup<Asset, ServiceOutage> outages = history.Outages.ToLookup(outage => outage.Asset);
        files.Table("customers.csv", "asset,people,person_hours,hours_out,longest_outage_h,critical_users", model.Sectors, (csv, sector) =>
        {
            foreach ((int row, int node) in model.Customers.Nodes[(int)sector].Index())
            {
                Asset asset = model.Index[node];
                double[] spells = [.. History.Spells(outages[asset], history.Hours)];
                csv.Row($"{asset}", model.Customers.People[(int)sector][row], history.PersonHoursAt(asset), spells.Sum(), spells.DefaultIfEmpty().Max(),
                    string.Join('|', model.SiteOf(asset).CriticalUsers));
            }
        });
    }
}
