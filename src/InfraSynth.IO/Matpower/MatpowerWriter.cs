using System.Globalization;
using InfraSynth.PowerFlow;
using static InfraSynth.IO.MatpowerColumns;

namespace InfraSynth.IO;

/// <summary>Writes a version 2 case. Columns that no flow uses keep the values that were read, or get neutral ones.</summary>
internal static class MatpowerWriter
{
    private const double Mega = 1e6, Unlimited = double.PositiveInfinity;
    private static readonly double[] NeutralBus = [0, 1, 0, 0, 0, 0, 1, 1, 0, 0, 1, 1.1, 0.9];
    private static readonly double[] NeutralGenerator = [0, 0, 0, Unlimited, -Unlimited, 1, 100, 1, Unlimited, 0, .. new double[11]];
    private static readonly double[] NeutralBranch = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, -360, 360];

    public static void Write(PowerCase grid, string name, TextWriter writer)
    {
        writer.WriteLine($"function mpc = {FunctionName(name)}");
        writer.WriteLine($"% Written by InfraSynth: {grid}.\n");
        writer.WriteLine($"mpc.version = '2';\nmpc.baseMVA = {Text(grid.BasePowerW / Mega)};");
        WriteMatrix(writer, "bus", "bus_i type Pd Qd Gs Bs area Vm Va baseKV zone Vmax Vmin", grid.Buses.Select(BusRow));
        WriteMatrix(writer, "gen", "bus Pg Qg Qmax Qmin Vg mBase status Pmax Pmin", grid.Generators.Select(GeneratorRow));
        WriteMatrix(writer, "branch", "fbus tbus r x b rateA rateB rateC ratio angle status angmin angmax", grid.Branches.Select(BranchRow));
        if (grid.Generators.Any(HasCost))
            WriteCosts(writer, grid.Generators);
        if (grid.Generators.Any(generator => generator.Fuel is not null))
            WriteNames(writer, "genfuel", grid.Generators.Select(generator => generator.Fuel ?? UnknownFuel));
        if (grid.Buses.Any(bus => bus.Name is not null))
            WriteNames(writer, "bus_name", grid.Buses.Select(bus => bus.Name ?? ""));
    }

    private static bool HasCost(Generator generator) => generator.CostPerJ is not null || generator.CostCurve is not null;

    private static void WriteCosts(TextWriter writer, IReadOnlyList<Generator> generators)
    {
        if (!generators.All(HasCost))
            writer.WriteLine("\n% A generator whose cost is not known is written with a cost of 0.");
        double[][] rows = [.. generators.Select(MatpowerCosts.Row)];
        double[] zeros = new double[rows.Max(row => row.Length)];
        WriteMatrix(writer, "gencost", "model startup shutdown n costs", rows.Select(row => Row(new SourceRow(row), zeros)));
    }

    private static void WriteNames(TextWriter writer, string field, IEnumerable<string> names)
    {
        writer.WriteLine($"\nmpc.{field} = {{");
        foreach (string name in names)
            writer.WriteLine($"\t'{Escape(name)}';");
        writer.WriteLine("};");
    }

    private static double[] BusRow(Bus bus)
    {
        double[] row = Row(bus.Source, NeutralBus);
        (row[BusNumber], row[BusType]) = (bus.Number, (int)bus.Kind);
        SetScaled(ref row[Pd], bus.LoadW, Mega);
        SetScaled(ref row[Qd], bus.LoadVar, Mega);
        SetScaled(ref row[Gs], bus.ShuntW, Mega);
        SetScaled(ref row[Bs], bus.ShuntVar, Mega);
        row[Vm] = bus.VoltagePu;
        SetScaled(ref row[BaseKv], bus.BaseVoltageV, 1e3);
        SetAngle(ref row[Va], bus.AngleRad);
        return row;
    }

    private static double[] GeneratorRow(Generator generator)
    {
        double[] row = Row(generator.Source, NeutralGenerator);
        (row[GenBus], row[GenStatus]) = (generator.Bus, generator.InService ? 1 : 0);
        SetScaled(ref row[Pg], generator.OutputW, Mega);
        SetScaled(ref row[Pmax], generator.CapacityW ?? Unlimited, Mega);
        SetScaled(ref row[Qg], generator.OutputVar, Mega);
        SetScaled(ref row[Qmax], generator.MostVar ?? Unlimited, Mega);
        SetScaled(ref row[Qmin], generator.LeastVar ?? -Unlimited, Mega);
        row[Vg] = generator.VoltagePu;
        return row;
    }

    private static double[] BranchRow(Branch branch)
    {
        double[] row = Row(branch.Source, NeutralBranch);
        (row[FromBus], row[ToBus], row[X], row[BranchStatus]) = (branch.From, branch.To, branch.ReactancePu, branch.InService ? 1 : 0);
        (row[R], row[Charging]) = (branch.ResistancePu, branch.ChargingPu);
        row[Tap] = branch.TapRatio == 1 && row[Tap] == 0 ? 0 : branch.TapRatio;
        SetScaled(ref row[RateA], branch.RatingW ?? 0, Mega);
        SetAngle(ref row[Shift], branch.PhaseShiftRad);
        return row;
    }

    private static double[] Row(SourceRow? source, double[] neutral) => [.. neutral.Select((value, column) => column < source?.Values.Length ? source.Values[column] : value)];

    // An unchanged value keeps the digits that it was read with.
    private static void SetScaled(ref double cell, double value, double unit) => cell = cell * unit == value ? cell : value / unit;

    private static void SetAngle(ref double degrees, double radians) => degrees = double.DegreesToRadians(degrees) == radians ? degrees : double.RadiansToDegrees(radians);

    private static void WriteMatrix(TextWriter writer, string name, string headings, IEnumerable<double[]> rows)
    {
        writer.WriteLine($"\n%\t{headings.Replace(' ', '\t')}\nmpc.{name} = [");
        foreach (double[] row in rows)
            writer.WriteLine($"\t{string.Join('\t', row.Select(Text))};");
        writer.WriteLine("];");
    }

    private static string Text(double value) => value.ToString(CultureInfo.InvariantCulture).Replace("Infinity", "Inf", StringComparison.Ordinal);

    private static string Escape(string name) => name.ReplaceLineEndings(" ").Replace("'", "''", StringComparison.Ordinal);

    private static string FunctionName(string name)
    {
        string plain = string.Concat(name.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_'));
        return plain.Length > 0 && char.IsAsciiLetter(plain[0]) && plain != "case" ? plain : $"case_{plain}";
    }
}
