namespace InfraSynth.Hardening.Steiner;

/// <summary>The original edges that a reduced edge, a node or a solution stands for. Joining takes constant time. Null is the empty trail.</summary>
internal sealed class Trail
{
    private readonly Trail? first, second;
    private readonly int edge;

    public Trail(int edge) => this.edge = edge;

    private Trail(Trail first, Trail second) => (this.first, this.second) = (first, second);

    public static Trail? Join(Trail? a, Trail? b) => a is null ? b : b is null ? a : new Trail(a, b);

    public static IEnumerable<int> Edges(Trail? trail)
    {
        Stack<Trail> open = new(trail is null ? [] : [trail]);
        while (open.TryPop(out Trail? next))
        {
            if (next.first is null)
            {
                yield return next.edge;
                continue;
            }

            open.Push(next.first);
            open.Push(next.second!);
        }
    }
}

/// <summary>Some original edges and their cost.</summary>
internal readonly record struct Purchase(double Cost, Trail? Trail)
{
    public static Purchase operator +(Purchase a, Purchase b) => new(a.Cost + b.Cost, Trail.Join(a.Trail, b.Trail));
}
