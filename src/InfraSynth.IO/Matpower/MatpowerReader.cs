using InfraSynth.PowerFlow;
using static InfraSynth.IO.MatpowerColumns;

namespace InfraSynth.IO;

/// <summary>Turns a case file's matrices, in MW and degrees, into a case in SI.</summary>
internal sealed class MatpowerReader(string path)
{
    private const double Mega = 1e6;
    private const int DcLineStatus = 2;
    private readonly MatlabScript script = new(InputFile.ReadText(path), path);

    public PowerCase Read()
    {
        MatlabMatrix basePower = Field("baseMVA");
        Require.That(basePower.IsScalar, $"{path}: baseMVA has {basePower.Values.Length} values. Give one number.");
        Bus[] buses = Rows("bus", BaseKv + 1, ReadBus);
        Generator[] generators = Rows("gen", Pmax + 1, ReadGenerator);
        Branch[] branches = Rows("branch", BranchStatus + 1, ReadBranch);
        if (script.BusNames.Count == buses.Length)
            buses = [.. buses.Zip(script.BusNames, (bus, name) => bus with { Name = name })];
        if (script.Field("gencost") is { } costs && costs.Rows >= generators.Length)
            generators = [.. generators.Select((generator, row) => WithCost(generator, costs.Row(row)))];
        if (script.Fuels.Count == generators.Length)
            generators = [.. generators.Zip(script.Fuels, (generator, fuel) => generator with { Fuel = fuel is "" or UnknownFuel ? null : fuel })];
        return InputFile.At(path, () => new PowerCase(buses, generators, branches, basePower.Values[0] * Mega) { Omissions = Omissions() });
    }

    private static Bus ReadBus(double[] row) => new(Whole(row[BusNumber], "bus number"))
    {
        Kind = (BusKind)Whole(row[BusType], "bus type"),
        LoadW = row[Pd] * Mega,
        LoadVar = row[Qd] * Mega,
        ShuntW = row[Gs] * Mega,
        ShuntVar = row[Bs] * Mega,
        VoltagePu = row[Vm],
        AngleRad = double.DegreesToRadians(row[Va]),
        BaseVoltageV = row[BaseKv] * 1e3,
        Source = new SourceRow(row),
    };

    private static Generator ReadGenerator(double[] row) => new(Whole(row[GenBus], "bus number"), row[Pg] * Mega)
    {
        InService = Require.Finite(row[GenStatus], "The status") > 0,
        CapacityW = double.IsFinite(row[Pmax]) ? row[Pmax] * Mega : null,
        VoltagePu = row[Vg],
        OutputVar = row[Qg] * Mega,
        MostVar = double.IsFinite(row[Qmax]) ? row[Qmax] * Mega : null,
        LeastVar = double.IsFinite(row[Qmin]) ? row[Qmin] * Mega : null,
        Source = new SourceRow(row),
    };

    private static Generator WithCost(Generator generator, double[] curve) =>
        generator with { CostCurve = new SourceRow(curve), CostPerJ = MatpowerCosts.PerJoule(curve, generator.Source!.Values[Pmax]) };

    private static Branch ReadBranch(double[] row) => new(Whole(row[FromBus], "bus number"), Whole(row[ToBus], "bus number"), row[X])
    {
        ResistancePu = row[R],
        ChargingPu = row[Charging],
        TapRatio = row[Tap] == 0 ? 1 : row[Tap],
        PhaseShiftRad = double.DegreesToRadians(row[Shift]),
        InService = row[BranchStatus] is 0 or 1 ? row[BranchStatus] == 1 : throw Require.Bad($"The status is {row[BranchStatus]}. It must be 0 or 1."),
        RatingW = row[RateA] is > 0 and < double.PositiveInfinity ? row[RateA] * Mega : null,
        Source = new SourceRow(row),
    };

    private static int Whole(double value, string what) =>
        double.IsInteger(value) && value is >= 0 and <= int.MaxValue ? (int)value : throw Require.Bad($"The {what} is {value}. It must be a whole number, 0 or more.");

    private MatlabMatrix Field(string name) => script.Field(name)
        ?? throw Require.Bad($"{path} does not set mpc.{name}. Give a whole MATPOWER case, with baseMVA, bus, gen and branch.");

    private T[] Rows<T>(string name, int leastColumns, Func<double[], T> convert)
    {
        MatlabMatrix matrix = Field(name);
        Require.That(matrix.Rows == 0 || matrix.Columns >= leastColumns, $"{Place(0)}: it has {matrix.Columns} columns. It needs at least {leastColumns}.");
        var elements = new T[matrix.Rows];
        int row = 0;
        try
        {
            for (; row < elements.Length; row++)
                elements[row] = convert(matrix.Row(row));
            return elements;
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException($"{Place(row)}: {error.Message}", error);
        }

        string Place(int index) => $"{path}, {(matrix.Lines is { } lines ? $"line {lines[index]}, " : "")}row {index + 1} of mpc.{name}";
    }

    private string[] Omissions() =>
        script.Field("dcline") is { Columns: > DcLineStatus } lines && Enumerable.Range(0, lines.Rows).Any(row => lines.Row(row)[DcLineStatus] > 0)
            ? ["The file's DC lines (mpc.dcline) are left out, as MATPOWER leaves them out by default."]
            : [];
}
