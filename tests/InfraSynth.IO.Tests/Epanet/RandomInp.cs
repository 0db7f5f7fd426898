using InfraSynth.Numerics;
using InfraSynth.Tests;

namespace InfraSynth.IO.Tests.Epanet;

/// <summary>
/// The text of a seeded random network: a grid of streets with sources, tanks, valves, controls and rules of every kind.
/// It is written here, not by the library, so that EPANET checks the reader's units as well as the solver.
/// </summary>
internal sealed class RandomInp
{
    // Each flow unit's rough size in L/s, and each pressure unit's in m.
    private static readonly (string Name, double Size)[] FlowUnits =
    [
        ("CFS", 28.3), ("GPM", 0.063), ("MGD", 43.8), ("IMGD", 52.6), ("AFD", 14.3), ("LPS", 1), ("LPM", 0.0167), ("MLD", 11.6), ("CMH", 0.278), ("CMD", 0.0116), ("CMS", 1000),
    ];

    private static readonly (string Name, double Size)[] PressureUnits = [("PSI", 0.7), ("KPA", 0.102), ("METERS", 1), ("BAR", 10.2), ("FEET", 0.3)];

    private readonly RandomStream random;
    private readonly OrderedDictionary<string, List<string>> sections = [];
    private readonly List<string> junctions = [], tanks = [], sparePipes = [], deafToPressure = [];
    private readonly List<(string Id, Func<double> Setting)> devices = [];
    private readonly bool isMetric;
    private readonly double flowSize, pressureSize, hours;
    private readonly string formula;
    private int links;

    private RandomInp(int seed)
    {
        random = new RandomStream(seed);
        foreach (string name in "JUNCTIONS RESERVOIRS TANKS PIPES PUMPS VALVES DEMANDS EMITTERS LEAKAGE STATUS PATTERNS CURVES CONTROLS RULES TIMES OPTIONS".Split(' '))
            sections[name] = [];
        (string flow, flowSize) = FlowUnits[seed % FlowUnits.Length];
        isMetric = seed % FlowUnits.Length >= 5;
        (string pressure, pressureSize) = Chance(0.5) ? Pick(PressureUnits) : (null, isMetric ? 1 : 0.7);
        formula = Pick("H-W", "D-W", "C-M");
        hours = Chance(0.1) ? 0 : Pick(6, 12, 24, 30);
        Add("OPTIONS", $"UNITS {flow}\nHEADLOSS {formula}\nACCURACY 1e-5\nUNBALANCED CONTINUE 10\n{(pressure is null ? "" : "PRESSURE " + pressure)}");
        AddOptions();
        AddTimes();
        AddStreets();
        AddSources();
        Repeat(0, 3, AddValve);
        Repeat(0, 4, AddControl);
        Repeat(0, 3, AddRule);
    }

    public static string Text(int seed)
    {
        using var culture = new CultureScope("");
        return string.Concat(new RandomInp(seed).sections.Select(section => $"[{section.Key}]\n{string.Join('\n', section.Value)}\n"));
    }

    private void AddOptions()
    {
        Maybe(0.35, "OPTIONS", $"DEMAND MODEL PDA\nMINIMUM PRESSURE {Pressure(0, 10)}\nREQUIRED PRESSURE {Pressure(15, 60)}\nPRESSURE EXPONENT {Pick(0.5, 0.5, 0.7, 1)}");
        Maybe(0.3, "OPTIONS", $"SPECIFIC GRAVITY {Between(0.9, 1.1)}");
        Maybe(0.3, "OPTIONS", $"VISCOSITY {Pick(1.3, 20, isMetric ? 1.2e-6 : 1.3e-5)}");
        Maybe(0.3, "OPTIONS", $"DEMAND MULTIPLIER {Between(0.3, 1.5)}");
        Maybe(0.3, "OPTIONS", $"EMITTER EXPONENT {Pick(0.6, 1, 1.15)}");
        Maybe(0.3, "OPTIONS", "BACKFLOW ALLOWED NO");
        Maybe(0.3, "OPTIONS", $"PATTERN {Pick("use", "absent")}");
        Maybe(0.15, "OPTIONS", $"CHECKFREQ {Pick(1, 3, 10)}\nMAXCHECK {Pick(5, 20)}\nDAMPLIMIT {Pick(0, 0.01)}");
        Maybe(0.1, "OPTIONS", $"HEADERROR {Length(0.001, 0.01)}\nFLOWCHANGE {Flow(0.01, 0.1)}");
        foreach (string id in new[] { "1", "use" })
            Repeat(1, 3, () => Add("PATTERNS", $"{id} {Between(0.3, 1.6)} {Between(0.3, 1.6)} {Between(0.3, 1.6)}"));
        Add("PATTERNS", $"tide 1 {Between(0.95, 1.05)} {Between(0.95, 1.05)}\nspeed 1 {Between(0.9, 1.2)} {Pick(0, 1.0)} {Between(0.7, 1.1)}");
    }

    private void AddTimes()
    {
        Add("TIMES", $"DURATION {hours}");
        Maybe(0.5, "TIMES", $"HYDRAULIC TIMESTEP {Pick("0:30", "0.25", "2", "25 MIN", "1000 SEC")}");
        Maybe(0.5, "TIMES", $"PATTERN TIMESTEP {Pick("2:00", "0:45", "3 HOURS")}");
        Maybe(0.25, "TIMES", $"PATTERN START {Pick("1:00", "0:20", "7.5")}");
        Maybe(0.3, "TIMES", $"REPORT TIMESTEP {Pick("2:00", "0:30", "3")}");
        Maybe(0.2, "TIMES", $"REPORT START {Pick("6:00", "48")}");
        Maybe(0.3, "TIMES", $"RULE TIMESTEP {Pick("0:01", "0:07", "2")}");
        Maybe(0.5, "TIMES", $"START CLOCKTIME {Pick("6 AM", "12 PM", "10:30 PM", "17.25")}");
    }

    private void AddStreets()
    {
        (int rows, int columns) = (2 + random.Next(3), 3 + random.Next(3));
        for (int i = 0; i < rows * columns; i++)
        {
            string id = AddJunction($"J{i}", demand: Chance(0.8));
            junctions.Add(id);
            if (i % columns > 0)
                AddPipe(junctions[i - 1], id);
            if (i >= columns && i % columns == 0)
                AddPipe(junctions[i - columns], id);
            else if (i >= columns && Chance(0.7))
                AddPipe(junctions[i - columns], id, Pick("Open", "Open", "Open", "CV", "Closed"), isSpare: true);
        }
    }

    private string AddJunction(string id, bool demand)
    {
        Add("JUNCTIONS", $"{id} {Length(0, 25)} {(demand ? Flow(Chance(0.05) ? -3 : 0, 6) : 0)} {Pick("", "use")}");
        if (demand)
        {
            Maybe(0.1, "DEMANDS", $"{id} {Flow(0, 3)} use ;homes\n{id} {Flow(0, 3)}");
            Maybe(0.06, "EMITTERS", $"{id} {Flow(0.02, 0.2)}");
        }

        return id;
    }

    private void AddPipe(string from, string to, string status = "Open", bool isSpare = false)
    {
        string id = $"P{++links}";
        double roughness = formula switch { "H-W" => Between(80, 140), "D-W" => Between(0.05, 2), _ => Between(0.01, 0.016) };
        Add("PIPES", $"{id} {(Chance(0.5) ? $"{from} {to}" : $"{to} {from}")} {Length(100, 900)} {Diameter()} {roughness} {Pick(0, 0, Between(0, 8))} {status}");
        Maybe(0.02, "LEAKAGE", $"{id} {Between(0, 2)} {Pick(0, Between(0, 0.02))}");
        if (isSpare && status != "CV")
            sparePipes.Add(id);
    }

    private void AddSources()
    {
        Add("RESERVOIRS", $"R {Length(58, 70)} {Pick("", "tide")}");
        AddPipe("R", junctions[0]);
        Repeat(0, 2, AddPump);
        Repeat(0, 2, AddTank);
    }

    private void AddPump()
    {
        string id = $"U{++links}";
        (double q, double h) = (Flow(15, 50), Length(45, 65));
        Add("RESERVOIRS", $"well{id} {Length(0, 15)}");
        string points = Pick($"{q} {h}", $"0 {1.3 * h}|{q} {h}|{1.8 * q} {0.4 * h}", $"{0.3 * q} {1.4 * h}|{q} {h}|{2 * q} {0.3 * h}",
            $"0 {1.3 * h}|{0.5 * q} {1.2 * h}|{q} {h}|{2 * q} {0.3 * h}", $"0 {1.5 * h}|{2 * q} {0.5 * h}");
        Add("CURVES", $"{id} {points.Replace("|", $"\n{id} ", StringComparison.Ordinal)}");
        if (Chance(0.25))
            deafToPressure.Add(id);
        Add("PUMPS", $"{id} well{id} {Pick([.. junctions])} {(deafToPressure.Contains(id) ? $"POWER {Between(5, 20)}" : $"HEAD {id}")} {Pick("", "", "SPEED 1.1", "PATTERN speed")}");
        Maybe(0.25, "STATUS", $"{id} {Pick("Closed", "Open", "0.95", "0")}");
        devices.Add((id, () => Between(0.8, 1.2)));
    }

    private void AddTank()
    {
        string id = $"T{tanks.Count}";
        double metre = Length(1, 1), volume = Between(40, 150) * Math.Pow(metre, 3);
        Add("CURVES", $"{id} 0 0\n{id} {2 * metre} {volume}\n{id} {5 * metre} {5 * volume}\n{id} {9 * metre} {7 * volume}");
        Add("TANKS", $"{id} {Length(50, 62)} {Pick(metre, 7 * metre, Length(2, 6), Length(2, 6))} {metre} {7 * metre} {Length(8, 18)} {Pick("", "0", $"0 {id}", "0 * YES", "10 * NO")}");
        AddPipe(id, Pick([.. junctions]));
        tanks.Add(id);
    }

    /// <summary>A valve between two new junctions, which joins two streets or feeds a dead end.</summary>
    private void AddValve()
    {
        string id = $"V{++links}", kind = Pick("PRV", "PRV", "PSV", "PBV", "FCV", "TCV", "GPV", "PCV");
        bool isDeadEnd = kind is not ("PSV" or "FCV") && Chance(0.5);
        if (kind is "GPV" or "PCV")
            deafToPressure.Add(id);
        AddPipe(Pick([.. junctions]), AddJunction($"{id}in", demand: false));
        AddJunction($"{id}out", demand: isDeadEnd);
        if (!isDeadEnd)
            AddPipe($"{id}out", Pick([.. junctions]));
        Func<double> setting = kind switch
        {
            "PRV" or "PSV" => () => Pressure(25, 55),
            "PBV" => () => Pressure(0.5, 4),
            "FCV" => () => Flow(0.5, 8),
            "GPV" => null,
            _ => () => Between(5, 95),
        };
        Add("CURVES", kind == "GPV" ? $"{id} 0 0\n{id} {Flow(2, 5)} {Length(0.5, 1)}\n{id} {Flow(10, 20)} {Length(4, 9)}" : $"{id} 20 5\n{id} 50 30\n{id} 80 75");
        Add("VALVES", $"{id} {id}in {id}out {Diameter()} {kind} {(setting is null ? id : setting())} {Pick(0, Between(0.2, 5))} {(kind == "PCV" ? Pick("", id) : "")}");
        if (isDeadEnd)
            return;
        Maybe(0.2, "STATUS", $"{id} {Pick("Open", "Closed", setting is null ? "Open" : $"{setting()}")}");
        devices.Add((id, setting));
    }

    private (string Link, string Value) Action()
    {
        (string id, Func<double> setting) = devices.Count > 0 && Chance(0.7) ? Pick([.. devices]) : (sparePipes.Count > 0 ? Pick([.. sparePipes]) : null, null);
        return (id, setting is not null && Chance(0.4) ? $"{setting()}" : Pick("OPEN", "CLOSED"));
    }

    private void AddControl()
    {
        (string link, string value) = Action();
        string trigger = Pick($"AT TIME {Between(0, hours)}", $"AT TIME {random.Next(12)}:{random.Next(60)}", $"AT CLOCKTIME {1 + random.Next(12)}:{Pick("00", "20")} {Pick("AM", "PM")}",
            $"IF NODE {Pick([.. junctions])} {Pick("ABOVE", "BELOW")} {Pressure(30, 55)}");
        if (tanks.Count > 0 && Chance(0.5))
            trigger = $"IF NODE {Pick([.. tanks])} {Pick("ABOVE", "BELOW")} {Length(1.5, 6.5)}";

        // On a junction's pressure, EPANET 2.3.5 obeys disabled controls, and does not carry out those of some links.
        bool onPressure = trigger.StartsWith("IF NODE J", StringComparison.Ordinal);
        if (link is not null && !(onPressure && deafToPressure.Contains(link)))
            Add("CONTROLS", $"LINK {link} {value} {trigger} {(Chance(0.1) && !onPressure ? "DISABLED" : "")}");
    }

    private void AddRule()
    {
        if (sparePipes.Count == 0)
            return;
        Add("RULES", $"RULE r{++links}\nIF {Condition()}");
        Repeat(0, 2, () => Add("RULES", $"{Pick("AND", "OR")} {Condition()}"));
        Add("RULES", $"THEN {Step()}");
        Maybe(0.3, "RULES", $"AND {Step()}");
        Maybe(0.5, "RULES", $"ELSE {Step()}");
        Maybe(0.5, "RULES", $"PRIORITY {random.Next(3)}");
        Maybe(0.1, "RULES", "DISABLED");

        string Step() => Action() is (string link, string value) ? $"LINK {link} {(char.IsDigit(value[0]) ? "SETTING" : "STATUS")} IS {value}" : null;
    }

    private string Condition()
    {
        string order = Pick("<", "<=", ">", ">=", "BELOW", "ABOVE"), any = Pick(order, order, "=", "<>");
        (string device, Func<double> setting) = devices.Count > 0 ? Pick([.. devices]) : (sparePipes[0], null);
        if (tanks.Count > 0 && Chance(0.4))
        {
            return $"TANK {Pick([.. tanks])} " + Pick($"LEVEL {order} {Length(1.5, 6.5)}", $"LEVEL {any} {7 * Length(1, 1)}", $"HEAD {order} {Length(54, 66)}",
                $"FILLTIME {order} {Between(1, 8)}", $"DRAINTIME {order} {Between(1, 8)}", $"DEMAND {order} {Flow(-10, 10)}", $"PRESSURE {order} {Pressure(1.5, 6.5)}");
        }

        return Pick($"SYSTEM TIME {any} {Pick(Between(0, hours), random.Next(12))}", $"SYSTEM CLOCKTIME {any} {1 + random.Next(12)} {Pick("AM", "PM")}",
            $"SYSTEM DEMAND {order} {Flow(10, 50)}", $"JUNCTION {Pick([.. junctions])} {Pick($"PRESSURE {order} {Pressure(30, 55)}", $"DEMAND {order} {Flow(1, 4)}")}",
            $"LINK {device} FLOW {order} {Flow(1, 20)}", $"LINK {device} STATUS {Pick("IS", "NOT")} {Pick("OPEN", "CLOSED", "ACTIVE")}",
            setting is null ? "SYSTEM TIME > 2" : $"LINK {device} SETTING {any} {Pick(1, setting())}");
    }

    private void Add(string section, string line) => sections[section].Add(line);

    private void Maybe(double chance, string section, string line)
    {
        if (Chance(chance))
            Add(section, line);
    }

    private void Repeat(int least, int most, Action add)
    {
        for (int count = least + random.Next(most - least + 1); count > 0; count--)
            add();
    }

    private bool Chance(double probability) => random.NextDouble() < probability;

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private double Between(double low, double high) => Math.Round(random.NextDouble(low, high), 4);

    private double Flow(double lowLps, double highLps) => Between(lowLps, highLps) / flowSize;

    private double Pressure(double lowM, double highM) => Between(lowM, highM) / pressureSize;

    private double Length(double lowM, double highM) => Between(lowM, highM) * (isMetric ? 1 : 3.25);

    private double Diameter() => Pick(6, 8, 10, 12) * (isMetric ? 25 : 1);
}
