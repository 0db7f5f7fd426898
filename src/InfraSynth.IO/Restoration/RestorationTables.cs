using InfraSynth.Coupled;
using InfraSynth.Networks;
using InfraSynth.Restoration;

namespace InfraSynth.IO;

/// <summary>The tables of a restoration plan. Steps count from 0.</summary>
internal static class RestorationTables
{
    public static void Write(RestorationPlan plan, TableSink files)
    {
        RestorationCase study = plan.Case;
        files.Table("switches.csv", "kind,id", plan.NewSwitches, (csv, key) => csv.Row(Words.Of(key.Kind), key.Id));
        files.Table("actions.csv", "scenario,step,time_s,kind,id,conducts,instruction,pump_flow_m3s", plan.Scenarios, (csv, day) =>
        {
            foreach (SwitchAction action in day.Actions)
                csv.Row(day.Scenario.Id, action.Step, action.Time.TotalSeconds, Words.Of(action.Element.Kind), action.Element.Id, action.Conducts, action.Instruction, action.PumpFlowM3S);
        });
        EachStep("supply.csv", "scenario,network,node,step,supplied", study.DemandNodes(Sector.Power).Concat(study.DemandNodes(Sector.Water)), (csv, day, node, step) =>
            csv.Row(day.Scenario.Id, (node is FeederBus ? Sector.Power : Sector.Water).Name(), node.Key.Id, step, day.IsSupplied(node.Key, step)));
        EachStep("dispatch.csv", "scenario,kind,id,step,time_s,duration_s,power_w,flow_m3s,stored_j,stored_m3,fuel_l,local_charge_w",
            study.Elements.Where(element => element is Genset or SolarPlant or Battery or MainsPump or MainsTank or MainsReservoir), (csv, day, element, step) => csv.Row(
                day.Scenario.Id, element is MainsNode or MainsLink ? element.Noun : Words.Of(element.Kind), element.Id, step, study.Starts[step].TotalSeconds, study.Steps[step].TotalSeconds,
                element is MainsNode ? (double?)null : day.PowerW(element.Key, step),
                element is MainsNode or MainsLink ? day.FlowM3S(element.Key, step) : (double?)null,
                element is Battery ? day.Stored(element.Key, step + 1) : (double?)null,
                element is MainsTank ? day.Stored(element.Key, step + 1) : (double?)null,
                element is Genset ? day.Feeder.FuelL[study.IndexOf(element.Key)][step] : (double?)null,
                element is Battery ? day.LocalChargeW(element.Id, step) : (double?)null));
        EachStep("pressures.csv", "scenario,node,step,pressure_m", study.Nodes, (csv, day, node, step) => csv.Row(day.Scenario.Id, node.Id, step, day.PressureM(node.Id, step)));

        void EachStep<T>(string name, string header, IEnumerable<T> items, Action<CsvOutput, ScenarioPlan, T, int> writeRow) => files.Table(name, header,
            from day in plan.Scenarios from item in items from step in day.Steps select (day, item, step), (csv, row) => writeRow(csv, row.day, row.item, row.step));
    }

    public static void Write(FuelSweep sweep, TableSink files) => files.Table("sweep.csv",
        "fuel_share,status,objective,bound,water_served,power_served,new_switches,actions,fuel_l", sweep.Points, (csv, point) =>
        {
            RestorationPlan? plan = point.Result.HasSolution ? point.Result.Solution : null;
            csv.Row(point.FuelShare, Words.Of(point.Result.Status), point.Result.Objective, point.Result.Bound,
                plan?.ServedFraction(Sector.Water), plan?.ServedFraction(Sector.Power), (double?)plan?.NewSwitches.Count, plan?.ExpectedActions, plan?.FuelL);
        });

    public static void Write(IEnumerable<(ScenarioPlan Day, AcReplay Replay)> replays, TableSink files) =>
        files.Table("voltages.csv", "scenario,bus,step,planned_pu,ac_pu", replays, (csv, each) =>
        {
            foreach (BusVoltage voltage in each.Replay.Voltages)
                csv.Row(each.Day.Scenario.Id, voltage.Bus, voltage.Step, voltage.PlannedPu, voltage.AcPu);
        });

    public static void Write(IEnumerable<(ScenarioPlan Day, History Replay)> replays, TableSink files) =>
        files.Table("coupled_service.csv", "scenario,network,hour,served", replays, (csv, each) =>
        {
            foreach (Sector sector in each.Replay.Model.Sectors)
            {
                foreach ((int hour, double share) in each.Replay.Service(sector).Index())
                    csv.Row(each.Day.Scenario.Id, sector.Name(), hour, share);
            }
        });

    public static void Write(IEnumerable<(ScenarioPlan Day, HydraulicReplay Replay)> replays, string path) => CsvOutput.Write(path, "scenario,id,step,quantity,planned,replayed", replays, (csv, each) =>
    {
        foreach ((string quantity, IReadOnlyList<HydraulicShortfall> found) in new[] { ("pressure_m", each.Replay.LowPressures), ("flow_m3s", each.Replay.WeakPumps), ("stored_m3", each.Replay.LowTanks) })
        {
            foreach (HydraulicShortfall shortfall in found)
                csv.Row(each.Day.Scenario.Id, shortfall.Element.Id, shortfall.Step, quantity, shortfall.Planned, shortfall.Replayed);
        }
    });
}
