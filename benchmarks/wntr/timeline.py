"""Times WNTR's own simulator on a model and a table of events, at 5-minute steps.

Usage: timeline.py NET.inp EVENTS.csv HOURS. It prints the seconds of the simulation alone, and the share of water served.
"""
import csv
import sys
import time

import wntr
from wntr.network.controls import Control, ControlAction, SimTimeCondition


def shut(model, link, start, end):
    for second, status in ((start, 0), (end, 1)):
        action = ControlAction(model.get_link(link), "status", status)
        model.add_control(f"{link} {second}", Control(SimTimeCondition(model, "=", second), action))


def add_event(model, event):
    name = event["asset"].split(":")[1]
    start, isolate, repair = (int(3600 * float(event[column] or 0)) for column in ("start_h", "isolate_h", "repair_h"))
    if event["kind"] == "outage":
        # A pump's controls override add_outage, so a short pipe in series is shut instead.
        pump = model.get_link(name)
        outlet = pump.end_node
        model.add_junction(f"{name}-out", elevation=outlet.elevation, coordinates=outlet.coordinates)
        pump.end_node = model.get_node(f"{name}-out")
        model.add_pipe(f"{name}-gate", f"{name}-out", outlet.name, length=1, diameter=1, roughness=140)
        shut(model, f"{name}-gate", start, repair)
        return
    wntr.morph.split_pipe(model, name, f"{name}-b", f"{name}-hole", return_copy=False)
    model.get_node(f"{name}-hole").add_leak(model, area=float(event["area_m2"]), start_time=start, end_time=isolate or repair)
    if event["kind"] == "break":
        shut(model, name, isolate, repair)
        shut(model, f"{name}-b", isolate, repair)


def main(network, events, hours):
    model = wntr.network.WaterNetworkModel(network)
    model.options.time.duration = int(3600 * float(hours))
    model.options.time.hydraulic_timestep = model.options.time.report_timestep = 300
    model.options.hydraulic.demand_model = "PDD"
    model.options.hydraulic.required_pressure = 20
    with open(events, newline="") as table:
        for event in csv.DictReader(table):
            add_event(model, event)

    start = time.perf_counter()
    results = wntr.sim.WNTRSimulator(model).run_sim()
    seconds = time.perf_counter() - start

    asked = wntr.metrics.expected_demand(model)
    print(seconds, results.node["demand"][asked.columns].to_numpy().sum() / asked.to_numpy().sum())


main(*sys.argv[1:])
