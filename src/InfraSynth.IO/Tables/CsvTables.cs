using InfraSynth.Coupled;
using InfraSynth.Ensembles;
using InfraSynth.Flow;
using InfraSynth.Hydraulics;
using InfraSynth.Networks;
using InfraSynth.PowerFlow;
using InfraSynth.Repair;
using InfraSynth.Resilience;
using InfraSynth.Restoration;

namespace InfraSynth.IO;

/// <summary>
/// Writes systems and results as CSV files in a folder. The files appear together or not at all, and the folder's other
/// files are kept. They are UTF-8, the same in every culture, and their numbers read back exactly.
/// </summary>
public static class CsvTables
{
    /// <summary>Writes nodes.csv, links.csv and feeds.csv, in SI units.</summary>
    public static void Write(InfrastructureSystem system, string folder) => Write(system, folder, SystemTables.Write);

    /// <summary>Writes service.csv, tanks.csv, outages.csv, customers.csv and events.csv.</summary>
    public static void Write(History history, string folder) => Write(history, folder, HistoryTables.Write);

    /// <summary>Writes repairs.csv and steps.csv.</summary>
    public static void Write(RepairSequence plan, string folder) => Write(plan, folder, RepairTables.Write);

    /// <summary>Writes damage.csv, jobs.csv and orders.csv, which sets the order beside each rule.</summary>
    public static void Write(CrewSchedule schedule, string folder) => Write(schedule, folder, RepairTables.Write);

    /// <summary>Writes upgrades.csv and upgrade_sets.csv.</summary>
    public static void Write(UpgradeChoice choice, string folder) => Write(choice, folder, UpgradeTable.Write);

    /// <summary>Writes exposure.csv.</summary>
    public static void Write(Exposure exposure, string folder) => Write(exposure, folder, DisasterTables.Write);

    /// <summary>Writes damage.csv and jobs.csv.</summary>
    public static void Write(CrewPlan plan, string folder) => Write(plan, folder, DisasterTables.Write);

    /// <summary>Writes runs.csv, a row at a time.</summary>
    public static void Write(IEnumerable<DisasterRun> runs, string folder) => Write(runs, folder, DisasterRunTable.Write);

    /// <summary>Writes recovery.csv, exceedance.csv, outage_chances.csv and critical_assets.csv.</summary>
    public static void Write(DisasterSummary summary, string folder) => Write(summary, folder, DisasterTables.Write);

    /// <summary>Writes node_flows.csv and link_flows.csv, in SI units, and damage.csv if anything is out.</summary>
    public static void Write(FlowSolution solution, string folder) => Write(solution, folder, FlowTables.Write);

    /// <summary>Writes schedule.csv with each hour's totals, and schedule_node_flows.csv and schedule_link_flows.csv, in SI units.</summary>
    public static void Write(FlowSchedule schedule, string folder) => Write(schedule, folder, FlowTables.Write);

    /// <summary>Writes buses.csv, branches.csv and generators.csv, in MATPOWER's units: degrees and MW.</summary>
    public static void Write(DcFlowSolution solution, string folder) => Write(solution, folder, DcFlowTables.Write);

    /// <summary>Writes buses.csv, branches.csv and generators.csv, in MATPOWER's units: degrees, per unit, MW and Mvar.</summary>
    public static void Write(AcFlowSolution solution, string folder) => Write(solution, folder, AcFlowTables.Write);

    /// <summary>Writes members.csv, with a row for each member and network, and comparison.csv.</summary>
    public static void Write(EnsembleComparison comparison, string folder) => Write(comparison, folder, MeasureTables.Write);

    /// <summary>Writes nodes.csv, links.csv, shortfalls.csv and totals.csv, with rows for each kept time, in SI units.</summary>
    public static void Write(HydraulicResult result, string folder) => Write(result, folder, HydraulicTables.Write);

    /// <summary>Writes runs.csv, a row at a time as the runs are made.</summary>
    public static void Write(IEnumerable<StressRun> runs, string folder) => Write(runs, folder, StressTables.Write);

    /// <summary>Writes damage.csv, with a row for each node and link that is out.</summary>
    public static void Write(DamagedSystem damage, string folder) => Write(damage, folder, LayoutDamageTable.Write);

    /// <summary>Writes failures.csv, with the round and the cause of each.</summary>
    public static void Write(Cascade cascade, string folder) => Write(cascade, folder, StressTables.Write);

    /// <summary>Writes criticality.csv.</summary>
    public static void Write(IEnumerable<Criticality> ranking, string folder) => Write(ranking, folder, StressTables.Write);

    /// <summary>Writes repairs.csv and recovery.csv, in hours.</summary>
    public static void Write(Recovery recovery, string folder) => Write(recovery, folder, StressTables.Write);

    /// <summary>Writes a hardening plan as one instalment.</summary>
    public static void Write(Hardening.HardeningPlan plan, string folder) => Write(plan, folder, (whole, files) => PlanFiles.Write(whole.AtOnce(), files));

    /// <summary>Writes plan.csv, instalments.csv, service.csv and, if the pipes have a map, plan.geojson.</summary>
    public static void Write(Hardening.InstalmentPlan plan, string folder) => Write(plan, folder, PlanFiles.Write);

    /// <summary>Writes switches.csv, actions.csv, supply.csv, dispatch.csv and pressures.csv.</summary>
    public static void Write(RestorationPlan plan, string folder) => Write(plan, folder, RestorationTables.Write);

    /// <summary>Writes sweep.csv, with a row for each share of the fuel.</summary>
    public static void Write(FuelSweep sweep, string folder) => Write(sweep, folder, RestorationTables.Write);

    private static void Write<T>(T subject, string folder, Action<T, OutputFolder> write)
    {
        ArgumentNullException.ThrowIfNull(subject);
        OutputFolder.Write(folder, files => write(subject, files));
    }
}
