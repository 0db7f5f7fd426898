using InfraSynth.Optimization.Linear;

namespace InfraSynth.PowerFlow;

/// <summary>The linear program of one island: serve the most worth of load, within every unit's limit and the ratings that are added.</summary>
internal sealed class SheddingProgram
{
    /// <summary>A load is cut into parts of very slightly falling worth, so that equal loads share a shortage.</summary>
    private const int Parts = 5;

    /// <summary>The size of the preferences that break ties, against a load's worth of 1.</summary>
    private const double Slight = 1e-8;

    private readonly List<(GridUnit Unit, double Worth, double MostW)> blocks = [];
    private readonly DualSimplex simplex;

    /// <summary>Starts from the units' dispatch with no ratings, which generators keep where they can.</summary>
    public SheddingProgram(Island island)
    {
        double demandW = island.Units.Sum(unit => unit.Gives ? 0 : unit.MostW);
        foreach (GridUnit unit in island.Units)
        {
            if (unit.Gives)
                AddSupply(unit, Math.Min(unit.MostW, demandW));
            else
                AddLoad(unit);
        }

        simplex = new DualSimplex([.. blocks.Select(block => block.Worth)], [.. blocks.Select(block => block.MostW)], tolerance: 1e-10 * demandW);
        simplex.AddRow([.. blocks.Select(block => block.Unit.Gives ? 1.0 : -1.0)], 0, 0);
    }

    /// <summary>Holds a branch within its rating.</summary>
    /// <param name="shares">The share of each bus's injection that crosses the branch.</param>
    /// <param name="idleFlowW">Its flow with no injections, which phase shifters cause.</param>
    /// <param name="ratingW">Its rating.</param>
    public void AddRating(double[] shares, double idleFlowW, double ratingW)
    {
        double[] row = new double[blocks.Count];
        for (int block = 0; block < row.Length; block++)
            row[block] = blocks[block].Unit.Gives ? shares[blocks[block].Unit.Bus] : -shares[blocks[block].Unit.Bus];
        simplex.AddRow(row, -ratingW - idleFlowW, ratingW - idleFlowW);
    }

    /// <summary>Sets every unit's power. If there is no answer, it leaves them as they were and returns false.</summary>
    public bool Solve(CancellationToken cancellation)
    {
        if (!simplex.Solve(cancellation))
            return false;
        foreach ((GridUnit unit, _, _) in blocks)
            unit.PowerW = 0;
        for (int block = 0; block < blocks.Count; block++)
            blocks[block].Unit.PowerW += simplex[block];
        return true;
    }

    private void AddSupply(GridUnit unit, double usefulW)
    {
        Add(unit, -Slight, unit.PowerW);
        Add(unit, -3 * Slight, usefulW - unit.PowerW);
    }

    private void AddLoad(GridUnit unit)
    {
        for (int part = 0; part < Parts; part++)
            Add(unit, unit.Worth - 2 * Slight * part, unit.MostW / Parts);
    }

    // No two blocks are worth exactly the same, which keeps the simplex method from cycling.
    private void Add(GridUnit unit, double worth, double mostW)
    {
        double jitter = blocks.Count * 0.6180339887498949 % 1;
        if (mostW > 0)
            blocks.Add((unit, worth - Slight * jitter, mostW));
    }
}
