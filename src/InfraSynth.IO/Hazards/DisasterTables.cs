using InfraSynth.Coupled;
using InfraSynth.Networks;
using InfraSynth.Resilience;

namespace InfraSynth.IO;

/// <summary>The tables of exposure, of crews' work, and of what many disasters do.</summary>
internal static class DisasterTables
{
    public const string ExposureName = "exposure.csv";

    private const string ExposureHeader = "asset,class,lon,lat,pga_g,pgv_m_s,p_slight,p_moderate,p_extensive,p_complete,length_m,expected_repairs,"
        + "spreading_m,settlement_m,landslide_m,flood_depth_m,wind_m_s";

    /// <summary>The whole of exposure.csv.</summary>
    public static string ExposureText(Exposure exposure) => ExposureHeader + "\n" + CsvOutput.ToText(csv => WriteRows(csv, exposure));

    private static void WriteRows(CsvOutput csv, Exposure exposure)
    {
        foreach (AssetExposure row in exposure.Assets)
        {
            double? Median(HazardMeasure measure) => row.Medians.TryGetValue(measure, out double value) ? value : null;
            ByState? chances = row.Chances;
            csv.Row($"{row.Asset}", row.Class, row.Longitude, row.Latitude, Median(HazardMeasure.Acceleration), Median(HazardMeasure.Velocity),
                chances?.Slight, chances?.Moderate, chances?.Extensive, chances?.Complete, row.LengthM, row.ExpectedRepairs,
                Median(HazardMeasure.LateralSpreading), Median(HazardMeasure.Settlement), Median(HazardMeasure.Landslide),
                Median(HazardMeasure.FloodDepth), Median(HazardMeasure.WindSpeed));
        }
    }

    public static void Write(Exposure exposure, TableSink files) => files.Table(ExposureName, ExposureHeader, csv => WriteRows(csv, exposure));

    public static void Write(CrewPlan plan, TableSink files)
    {
        DamageTable.Write(plan.Damage, files);
        files.Table("jobs.csv", "asset,job,sector,crew,start_h,end_h", plan.Jobs, (csv, job) => csv.Row(
            $"{job.Item.Asset}", job.IsIsolation ? "isolate" : $"repair {Words.Of(job.Item.Kind)}", job.Item.Asset.Sector.Name(), job.Crew, job.StartHour, job.EndHour));
    }

    public static void Write(DisasterSummary summary, TableSink files)
    {
        files.Table("recovery.csv", "sector,hour,mean,mean_low,mean_high,p05,p50,p95", summary.Sectors, (csv, sector) =>
        {
            foreach (RecoveryBand band in summary.Recovery(sector))
                csv.Row([sector.Name(), band.Hour, .. Cells(band.Mean), band.Low, band.Median, band.High]);
        });
        files.Table("exceedance.csv", "sector,person_hours,chance,low,high", summary.Sectors, (csv, sector) =>
        {
            foreach ((double personHours, Estimate chance) in summary.Exceedance(sector))
                csv.Row([sector.Name(), personHours, .. Cells(chance)]);
        });
        files.Table("outage_chances.csv", "asset,people,chance,low,high", summary.OutageChances.Zip(summary.Frame.People),
            (csv, node) => csv.Row([$"{node.First.Node}", node.Second, .. Cells(node.First.Chance)]));
        files.Table("critical_assets.csv", "asset,person_hours,low,high", summary.CriticalAssets,
            (csv, root) => csv.Row([$"{root.Asset}", .. Cells(root.PersonHours)]));
    }

    private static CsvCell[] Cells(Estimate estimate) => [estimate.Mean, estimate.Low, estimate.High];
}
