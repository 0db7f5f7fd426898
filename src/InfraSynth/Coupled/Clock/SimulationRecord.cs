using InfraSynth.Networks;

namespace InfraSynth.Coupled;

/// <summary>The figures of one simulation. The clock fills them in, and a <see cref="History"/> then only reads them.</summary>
internal sealed class SimulationRecord(CoupledModel model)
{
    public double Hours { get; set; }

    /// <summary>Each sector's totals at every step.</summary>
    public List<ServiceStep>[] Steps { get; } = [[], [], []];

    public List<double> UnconvergedHours { get; } = [];

    public IReadOnlyList<ServiceOutage> Outages { get; set; } = [];

    /// <summary>The person-hours without all of a set of sectors, which has one bit for each.</summary>
    public double[] PersonHours { get; } = new double[8];

    /// <summary>The person-hours without each sector so far.</summary>
    public HourlyTable PersonHoursByHour { get; } = new();

    public Dictionary<int, double> PersonHoursByRoot { get; } = [];

    /// <summary>For each sector and customer node, the hours times the share not served.</summary>
    public double[][] HoursWithout { get; } = Array.ConvertAll(model.Customers.Nodes, nodes => new double[nodes.Length]);

    /// <summary>For each sector, the share that each customer node is served.</summary>
    public HourlyTable[] Shares { get; } = [new(), new(), new()];

    public int[] Tanks { get; } = [.. model.Index.OfKind(AssetKind.Tank)];

    public HourlyTable TankLevels { get; } = new();

    public (int Consumer, Sector Sector)[] Standbys { get; set; } = [];

    public HourlyTable StandbyLeft { get; } = new();

    public HourlyTable BranchFlows { get; } = new();
}

/// <summary>A row of values for each whole hour. Hours in which nothing changes share one row.</summary>
internal sealed class HourlyTable
{
    private readonly List<double[]> rows = [];

    public double this[int hour, int column] => rows[hour][column];

    public void Add(ReadOnlySpan<double> values) => rows.Add(rows.Count > 0 && values.SequenceEqual(rows[^1]) ? rows[^1] : values.ToArray());

    public IReadOnlyList<double> Column(int column) => [.. rows.Select(row => row[column])];
}
