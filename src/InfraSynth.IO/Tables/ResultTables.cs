using InfraSynth.Coupled;
using InfraSynth.Ensembles;
using InfraSynth.Flow;
using InfraSynth.GasFlow;
using InfraSynth.Hardening;
using InfraSynth.Hydraulics;
using InfraSynth.Measures;
using InfraSynth.Networks;
using InfraSynth.PowerFlow;
using InfraSynth.Repair;
using InfraSynth.Resilience;
using InfraSynth.Restoration;
using InfraSynth.WaterSynthesis;

namespace InfraSynth.IO;

/// <summary>A result as typed tables in memory. They have the names, columns and units of the files of <see cref="CsvTables"/>. Immutable.</summary>
public sealed class ResultTables
{
    private ResultTables(List<ResultTable> tables) => All = tables.AsReadOnly();

    /// <summary>Every table.</summary>
    public IReadOnlyList<ResultTable> All { get; }

    /// <summary>The table of a name, such as "outages".</summary>
    /// <exception cref="InvalidInputException">There is none.</exception>
    public ResultTable this[string name] => All.FirstOrDefault(table => name == table.Name || name == $"{table.Name}.csv")
        ?? throw Require.Bad($"The result has no table '{name}'. It has {this}.");

    /// <summary>The tables nodes, links and feeds.</summary>
    public static ResultTables Of(InfrastructureSystem system) => Of(system, SystemTables.Write);

    /// <summary>The tables node_flows and link_flows, and damage if anything is out.</summary>
    public static ResultTables Of(FlowSolution solution) => Of(solution, FlowTables.Write);

    /// <summary>The tables schedule, schedule_node_flows and schedule_link_flows.</summary>
    public static ResultTables Of(FlowSchedule schedule) => Of(schedule, FlowTables.Write);

    /// <summary>The table damage.</summary>
    public static ResultTables Of(DamagedSystem damage) => Of(damage, LayoutDamageTable.Write);

    /// <summary>The table failures.</summary>
    public static ResultTables Of(Cascade cascade) => Of(cascade, StressTables.Write);

    /// <summary>The table runs.</summary>
    public static ResultTables Of(IEnumerable<StressRun> runs) => Of(runs, StressTables.Write);

    /// <summary>The table service.</summary>
    public static ResultTables Of(StressSummary summary) => Of(summary, StressTables.Write);

    /// <summary>The table criticality.</summary>
    public static ResultTables Of(IEnumerable<Criticality> ranking) => Of(ranking, StressTables.Write);

    /// <summary>The tables repairs and recovery.</summary>
    public static ResultTables Of(Recovery recovery) => Of(recovery, StressTables.Write);

    /// <summary>The tables service, tanks, customers, events and outages.</summary>
    public static ResultTables Of(History history) => Of(history, HistoryTables.Write);

    /// <summary>The tables damage, jobs and orders.</summary>
    public static ResultTables Of(CrewSchedule schedule) => Of(schedule, RepairTables.Write);

    /// <summary>The tables upgrades and upgrade_sets.</summary>
    public static ResultTables Of(UpgradeChoice choice) => Of(choice, UpgradeTable.Write);

    /// <summary>The table exposure.</summary>
    public static ResultTables Of(Exposure exposure) => Of(exposure, DisasterTables.Write);

    /// <summary>The table damage.</summary>
    public static ResultTables Of(Damage damage) => Of(damage, DamageTable.Write);

    /// <summary>The tables damage and jobs.</summary>
    public static ResultTables Of(CrewPlan plan) => Of(plan, DisasterTables.Write);

    /// <summary>The table runs.</summary>
    public static ResultTables Of(IEnumerable<DisasterRun> runs) => Of(runs, DisasterRunTable.Write);

    /// <summary>The tables repairs and steps.</summary>
    public static ResultTables Of(RepairSequence plan) => Of(plan, RepairTables.Write);

    /// <summary>The tables recovery, exceedance, outage_chances and critical_assets.</summary>
    public static ResultTables Of(DisasterSummary summary) => Of(summary, DisasterTables.Write);

    /// <summary>The tables buses, branches and generators.</summary>
    public static ResultTables Of(DcFlowSolution solution) => Of(solution, DcFlowTables.Write);

    /// <summary>The tables buses, branches and generators.</summary>
    public static ResultTables Of(AcFlowSolution solution) => Of(solution, AcFlowTables.Write);

    /// <summary>The tables gas_node_flows and gas_link_flows.</summary>
    public static ResultTables Of(GasSolution solution) => Of(solution, GasFlowTables.Write);

    /// <summary>The tables nodes, links, shortfalls and totals.</summary>
    public static ResultTables Of(HydraulicResult result) => Of(result, HydraulicTables.Write);

    /// <summary>The tables out_of_range, and shortfalls if the network is engineered.</summary>
    public static ResultTables Of(SyntheticWaterNetwork network) => Of(network, WaterFiles.WriteTables);

    /// <summary>The table measures.</summary>
    public static ResultTables Of(IEnumerable<(Sector Sector, IReadOnlyList<Measure> Values)> networks) => Of(networks, MeasureTables.WriteMeasures);

    /// <summary>The tables members and comparison.</summary>
    public static ResultTables Of(EnsembleComparison comparison) => Of(comparison, MeasureTables.Write);

    /// <summary>The tables plan, instalments and service.</summary>
    public static ResultTables Of(HardeningPlan plan) => Of(plan, (whole, files) => PlanFiles.WriteTables(whole.AtOnce(), files));

    /// <summary>The tables plan, instalments and service.</summary>
    public static ResultTables Of(InstalmentPlan plan) => Of(plan, PlanFiles.WriteTables);

    /// <summary>The tables switches, actions, supply, dispatch and pressures.</summary>
    public static ResultTables Of(RestorationPlan plan) => Of(plan, RestorationTables.Write);

    /// <summary>The table sweep.</summary>
    public static ResultTables Of(FuelSweep sweep) => Of(sweep, RestorationTables.Write);

    /// <inheritdoc/>
    public override string ToString() => string.Join(", ", All.Select(table => table.Name));

    private static ResultTables Of<T>(T result, Action<T, TableSink> write)
    {
        ArgumentNullException.ThrowIfNull(result);
        var sink = new MemorySink();
        write(result, sink);
        return new ResultTables(sink.Tables);
    }

    private sealed class MemorySink : TableSink
    {
        public List<ResultTable> Tables { get; } = [];

        public override void Table(string name, string header, Action<CsvOutput> writeRows) =>
            Tables.Add(new ResultTable(Path.GetFileNameWithoutExtension(name), header, CsvOutput.ToCells(writeRows)));
    }
}
