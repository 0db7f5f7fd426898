using System.Numerics;

namespace InfraSynth.PowerFlow;

/// <summary>What each bus holds and is to send in an AC flow, per unit, and how its generators share the result.</summary>
internal sealed class AcBuses
{
    // A limit may be passed by this much, per unit.
    private const double LimitTolerance = 5e-8;

    private readonly PowerCase grid;
    private readonly bool reactiveLimits;
    private readonly Station[] stations;

    public AcBuses(PowerCase grid, Islands islands, bool reactiveLimits)
    {
        (this.grid, this.reactiveLimits) = (grid, reactiveLimits);
        (Held, Wanted) = (new BusHold[grid.Buses.Count], new Complex[grid.Buses.Count]);
        for (int index = 0; index < Held.Length; index++)
        {
            Bus bus = grid.Buses[index];
            bool isDead = islands.ReferenceOf(index) is null;
            Require.That(isDead || double.IsFinite(bus.LoadVar + bus.ShuntVar),
                $"Bus {bus.Number} has a reactive load of {bus.LoadVar} var and a shunt of {bus.ShuntVar} var. An AC flow needs finite numbers.");
            Held[index] = isDead || islands.IsReference[index] ? BusHold.Voltage : BusHold.Powers;
            Wanted[index] = -LoadVa(index) / grid.BasePowerW;
        }

        stations = [.. Enumerable.Range(0, grid.Generators.Count).Where(row => grid.Runs(grid.Generators[row]))
            .GroupBy(row => grid.IndexOf(grid.Generators[row].Bus), (bus, rows) => StationAt(bus, [.. rows]))];
        foreach (Station station in stations)
        {
            if (Held[station.Bus] == BusHold.Powers && grid.Buses[station.Bus].Kind == BusKind.Generation)
                Held[station.Bus] = BusHold.Magnitude;
            foreach (int row in station.Rows)
                Wanted[station.Bus] += SetOutputVa(row) / grid.BasePowerW;
        }
    }

    public BusHold[] Held { get; }

    /// <summary>Generation less load.</summary>
    public Complex[] Wanted { get; }

    /// <summary>The numbers of the buses that were fixed at a reactive limit.</summary>
    public List<int> Limited { get; } = [];

    /// <summary>Sets the voltages that generators hold. Of several at a bus, the last one's counts, as in MATPOWER.</summary>
    public void HoldVoltages(double[] magnitudes)
    {
        foreach (Station station in stations.Where(HoldsVoltage))
            magnitudes[station.Bus] = Require.Positive(grid.Generators[station.Rows[^1]].VoltagePu, $"The voltage of generator {station.Rows[^1] + 1}");
    }

    /// <summary>Makes a PQ bus of every PV bus that is past a reactive limit. False if there is none.</summary>
    public bool FixAtLimits(IReadOnlyList<Complex> powers)
    {
        Station[] past = Array.FindAll(stations, station => Held[station.Bus] == BusHold.Magnitude && IsPastLimit(station, powers));
        foreach (Station station in past)
        {
            double limitVar = Math.Clamp(GivenVa(station, powers).Imaginary, station.LeastVar, station.MostVar);
            Wanted[station.Bus] = new Complex(Wanted[station.Bus].Real, (limitVar - LoadVa(station.Bus).Imaginary) / grid.BasePowerW);
            Held[station.Bus] = BusHold.Powers;
            Limited.Add(grid.Buses[station.Bus].Number);
        }

        return past.Length > 0;
    }

    /// <summary>What each generator gives. The first at a reference makes up the real balance.</summary>
    public Complex[] OutputsVa(IReadOnlyList<Complex> powers)
    {
        var outputs = new Complex[grid.Generators.Count];
        foreach (Station station in stations)
        {
            Complex given = GivenVa(station, powers);
            bool regulates = HoldsVoltage(station) || grid.Buses[station.Bus].Kind == BusKind.Generation;
            foreach (int row in station.Rows)
                outputs[row] = regulates ? new Complex(grid.Generators[row].OutputW, ReactiveShare(station, row, given.Imaginary)) : SetOutputVa(row);
            if (Held[station.Bus] == BusHold.Voltage)
                outputs[station.Rows[0]] += given.Real - station.Rows.Sum(row => grid.Generators[row].OutputW);
        }

        return outputs;
    }

    public IEnumerable<string> Warnings(IReadOnlyList<Complex> powers)
    {
        Station[] past = Array.FindAll(stations, station => HoldsVoltage(station) && IsPastLimit(station, powers));
        if (past.Length > 0 && reactiveLimits)
            yield return $"The generators of reference bus {Named(past)} are past a reactive limit. A reference is never limited.";
        else if (past.Length > 0)
            yield return $"The generators of bus {Named(past)} are past a reactive limit. Limits were not enforced.";

        Station[] torn = Array.FindAll(stations, station => HoldsVoltage(station) && station.Rows.Any(row => grid.Generators[row].VoltagePu != grid.Generators[station.Rows[0]].VoltagePu));
        if (torn.Length > 0)
            yield return $"The generators of bus {Named(torn)} are set to different voltages. The last one's is held, as in MATPOWER.";
    }

    private Station StationAt(int bus, int[] rows)
    {
        foreach (int row in rows)
        {
            Generator generator = grid.Generators[row];
            Require.That(double.IsFinite(generator.OutputVar), $"Generator {row + 1} gives {generator.OutputVar} var. An AC flow needs a finite number.");
            Require.That(!reactiveLimits || Least(row) <= Most(row), $"Generator {row + 1} has reactive limits from {Least(row)} to {Most(row)} var. Put the lower one first.");
        }

        return new Station(bus, rows, rows.Sum(Least), rows.Sum(Most));
    }

    private double Least(int row) => grid.Generators[row].LeastVar ?? double.NegativeInfinity;

    private double Most(int row) => grid.Generators[row].MostVar ?? double.PositiveInfinity;

    private Complex LoadVa(int bus) => new(grid.Buses[bus].LoadW, grid.Buses[bus].LoadVar);

    private Complex SetOutputVa(int row)
    {
        Generator generator = grid.Generators[row];
        return new(generator.OutputW, reactiveLimits ? Math.Clamp(generator.OutputVar, Least(row), Most(row)) : generator.OutputVar);
    }

    private bool HoldsVoltage(Station station) => Held[station.Bus] != BusHold.Powers;

    private Complex GivenVa(Station station, IReadOnlyList<Complex> powers) => powers[station.Bus] * grid.BasePowerW + LoadVa(station.Bus);

    private bool IsPastLimit(Station station, IReadOnlyList<Complex> powers)
    {
        double givenVar = GivenVa(station, powers).Imaginary;
        return Math.Max(givenVar - station.MostVar, station.LeastVar - givenVar) > LimitTolerance * grid.BasePowerW;
    }

    /// <summary>A bus's generators stand at the same share of their reactive ranges. An open end counts as far enough away.</summary>
    private double ReactiveShare(Station station, int row, double totalVar)
    {
        if (station.Rows.Length == 1)
            return totalVar;
        double far = Math.Abs(totalVar) + station.Rows.Sum(other => Math.Abs(grid.Generators[other].LeastVar ?? 0) + Math.Abs(grid.Generators[other].MostVar ?? 0));
        double above = totalVar - station.Rows.Sum(Low), range = station.Rows.Sum(Range);
        return Low(row) + above * (range > 0 ? Range(row) / range : 1.0 / station.Rows.Length);

        double Low(int unit) => grid.Generators[unit].LeastVar ?? -far;

        double Range(int unit) => (grid.Generators[unit].MostVar ?? far) - Low(unit);
    }

    private string Named(Station[] some) =>
        string.Join(", ", some.Take(5).Select(station => grid.Buses[station.Bus].Number)) + (some.Length > 5 ? $" and {some.Length - 5} more" : "");

    /// <summary>The running generators of one bus, and the sums of their reactive limits.</summary>
    private sealed record Station(int Bus, int[] Rows, double LeastVar, double MostVar);
}
