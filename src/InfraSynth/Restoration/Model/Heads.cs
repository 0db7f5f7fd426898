using InfraSynth.Optimization.Linear;

namespace InfraSynth.Restoration.Model;

/// <summary>The total head of each water node in one scenario, and the rows that a relaxation to zones leaves out.</summary>
internal sealed class Heads
{
    private readonly LinearModel model;
    private readonly Unknown[][] heads;

    public Heads(ScenarioFrame frame)
    {
        model = frame.Model;
        Range = new HeadRange(frame.View);
        heads = frame.Each(frame.Case.Nodes, (node, index, step) => model.AddContinuous($"head {frame.At(node, step)}", Range.LowestM, Range.HighestM(index)));
    }

    public HeadRange Range { get; }

    /// <summary>The rows of heads and single pipes. Without them water moves freely within a zone.</summary>
    public List<int> DetailRows { get; } = [];

    /// <summary>A node's head in each step, in m.</summary>
    public Unknown[] this[int node] => heads[node];

    public void RequireDetail(string name, Relation relation) => DetailRows.Add(model.Require(name, relation));

    /// <summary>Holds a node's head at or above a floor, which is at most the highest given, unless the release is 1.</summary>
    public void RequireAtLeast(string name, int node, int step, Sum floor, double highestM, Sum release) =>
        RequireDetail(name, heads[node][step] >= floor - Math.Max(0, highestM - Range.LowestM) * release);

    /// <summary>Holds a node's head at or below a ceiling, which is at least the lowest given, unless the release is 1.</summary>
    public void RequireAtMost(string name, int node, int step, Sum ceiling, double lowestM, Sum release) =>
        RequireDetail(name, heads[node][step] <= ceiling + Math.Max(0, Range.HighestM(node) - lowestM) * release);
}
