using InfraSynth.Networks.WaterModels;
using InfraSynth.Numerics;

namespace InfraSynth.Tests.Hydraulics;

/// <summary>A seeded random network with pumps in series, valves, closed pipes, full and empty tanks, and large leaks.</summary>
internal sealed class DamagedNetwork
{
    private readonly RandomStream random;
    private readonly List<WaterElement> elements = [];
    private readonly List<string> streets = [];
    private readonly double closedShare, deviceShare;

    private DamagedNetwork(int seed)
    {
        random = new RandomStream(seed);
        (closedShare, deviceShare) = (Pick(0, 0.1, 0.3), Pick(0.05, 0.2, 0.4));
        int side = seed % 50 == 0 ? 15 : 2 + random.Next(5);
        for (int i = 0; i < side * side; i++)
        {
            streets.Add(AddJunction(isStreet: true));
            if (i % side > 0 && (i < side || Chance(0.6)))
                Join(streets[i - 1], streets[i]);
            if (i >= side)
                Join(streets[i - side], streets[i]);
        }

        for (int sources = 1 + random.Next(3); sources > 0; sources--)
            AddSource();
        for (int tanks = random.Next(3); tanks > 0; tanks--)
            AddTank();
    }

    public static WaterModel Of(int seed, bool pressureDriven)
    {
        var options = new HydraulicOptions
        {
            Accuracy = seed % 2 == 0 ? 1e-3 : 1e-5,
            PressureDriven = pressureDriven ? new PressureDrivenDemand(0, 20) : null,
            EmitterBackflow = seed % 7 == 0,
            StrictTanks = true,
            ExtraTrials = 0,
        };
        return new WaterModel(new DamagedNetwork(seed).elements, options, new SimulationTimes { Duration = TimeSpan.FromHours(4) });
    }

    private string AddJunction(bool isStreet = false)
    {
        double demand = isStreet && Chance(0.7) ? Between(Chance(0.03) ? -0.003 : 0, 0.006) : 0;
        double emitter = isStreet && Chance(closedShare / 2) ? Pick(0.001, 0.02, 0.3) : 0;
        var junction = new Junction($"J{elements.Count}", Between(0, 40), demand) { EmitterCoefficient = emitter };
        elements.Add(junction);
        return junction.Id;
    }

    private void AddSource()
    {
        bool isPumped = Chance(0.6);
        var source = new Reservoir($"R{elements.Count}", isPumped ? Between(0, 20) : Between(50, 110));
        elements.Add(source);
        string last = source.Id;
        for (int pumps = isPumped ? 1 + random.Next(3) : 0; pumps > 0; pumps--)
        {
            string outlet = AddJunction();
            AddPump(last, outlet);
            Join(outlet, last = AddJunction(), deviceChance: 0.5);
        }

        AddPipe(last, Pick([.. streets]));
    }

    private void AddTank()
    {
        var tank = new Tank($"T{elements.Count}", Between(30, 90), Pick(0, 5, Between(0, 5)), 0, 5, Between(3, 12));
        elements.Add(tank);
        (string from, string to) = Chance(0.5) ? (tank.Id, Pick([.. streets])) : (Pick([.. streets]), tank.Id);
        if (Chance(0.25))
            AddPump(from, to);
        else
            AddPipe(from, to);
    }

    private void Join(string from, string to, double? deviceChance = null)
    {
        if (!Chance(deviceChance ?? deviceShare))
        {
            AddPipe(from, to);
            return;
        }

        (string inlet, string outlet) = (AddJunction(), AddJunction());
        AddPipe(from, inlet);
        AddPipe(outlet, to);
        if (Chance(0.25))
        {
            AddPump(inlet, outlet);
            return;
        }

        ValveKind kind = Pick(ValveKind.PressureReducing, ValveKind.PressureReducing, ValveKind.PressureSustaining, ValveKind.FlowControl, ValveKind.Throttle);
        double setting = kind == ValveKind.FlowControl ? Between(0.001, 0.03) : Between(10, 80);
        AddLink(new Valve($"V{elements.Count}", inlet, outlet, Pick(0.1, 0.3), kind, setting) { MinorLoss = Pick(0, 2) });
    }

    private void AddPump(string from, string to)
    {
        (double flow, double head) = (Between(0.01, 0.08), Between(15, 60));
        var pump = new Pump($"U{elements.Count}", from, to);
        AddLink(Pick(
            pump with { PowerW = 9810 * flow * head },
            pump with { HeadCurve = new Curve((flow, head)) },
            pump with { HeadCurve = new Curve((0, 1.3 * head), (flow / 2, 1.2 * head), (flow, head), (2 * flow, 0.3 * head)) }));
    }

    private void AddPipe(string from, string to) =>
        AddLink(new Pipe($"P{elements.Count}", from, to, Pick(5, Between(100, 1500)), Pick(0.1, 0.15, 0.3, 0.6), Between(80, 140)) { HasCheckValve = Chance(0.08) });

    private void AddLink(WaterLink link)
    {
        elements.Add(link);
        if (Chance(closedShare))
            elements.Add(new Outage(link.Id, TimeSpan.FromHours(Pick(0, 0, 1)), Chance(0.4) ? TimeSpan.FromHours(Pick(2, 3)) : null));
    }

    private bool Chance(double probability) => random.NextDouble() < probability;

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private double Between(double low, double high) => random.NextDouble(low, high);
}
