namespace InfraSynth.Hardening.Steiner;

/// <summary>What a row of the relaxation says, in labels, so that it can be stated again in a smaller graph.</summary>
internal abstract record RowMeaning;

/// <summary>An arc enters a set that holds a target and not the root.</summary>
internal sealed record Cut(LabelSet Inside) : RowMeaning;

/// <summary>At most one arc enters a node.</summary>
internal sealed record OneParent(int Node) : RowMeaning;

/// <summary>A node of no target is not a leaf.</summary>
internal sealed record NoLeaf(int Node) : RowMeaning;

/// <summary>An arc is used only if its tail is entered from another node than its head.</summary>
internal sealed record Fed(int Tail, int Head) : RowMeaning;

/// <summary>Σ x[plus] − Σ x[minus] ≥ least, over arcs.</summary>
internal sealed class CutRow(RowMeaning meaning, int[] plus, int[] minus, int least)
{
    public RowMeaning Meaning => meaning;

    public int[] Plus { get; private set; } = plus;

    public int[] Minus { get; private set; } = minus;

    public int Least => least;

    public double Dual { get; set; }

    /// <summary>For how many rounds its dual has been 0.</summary>
    public int IdleRounds { get; set; }

    /// <summary>The same for rows with the same arcs. A rare clash only loses a row.</summary>
    public long Signature
    {
        get
        {
            long sum = least;
            foreach (int arc in Plus)
                sum += Scatter(arc + 1);
            foreach (int arc in Minus)
                sum -= Scatter(arc + 1);
            return sum;

            static long Scatter(long value) => ((value *= 0x2545F4914F6CDD1D) ^ (value >>> 29)) * 0x2545F4914F6CDD1D;
        }
    }

    public static CutRow OfCut(ArcGraph graph, List<int> inside, List<int> entering, double dual = 0) => new(new Cut(new LabelSet(graph, inside)), [.. entering], [], 1) { Dual = dual };

    public static CutRow OfOneParent(ArcGraph graph, int node) => new(new OneParent(graph.Labels[node]), [], [.. graph.OpenInto(node)], -1);

    public static CutRow OfNoLeaf(ArcGraph graph, int node) => new(new NoLeaf(graph.Labels[node]), [.. graph.OpenOutOf(node)], [.. graph.OpenInto(node)], 0);

    public static CutRow OfFed(ArcGraph graph, int arc) => new(new Fed(graph.Labels[graph.Tail[arc]], graph.Labels[graph.Head[arc]]),
        [.. graph.OpenInto(graph.Tail[arc]).Where(other => other != graph.Reverse[arc])], [arc], 0);

    public double SlackAt(double[] shares)
    {
        double sum = -least;
        foreach (int arc in Plus)
            sum += shares[arc];
        foreach (int arc in Minus)
            sum -= shares[arc];
        return sum;
    }

    public void Keep(bool[] isOpen) => (Plus, Minus) = (Kept(Plus, isOpen), Kept(Minus, isOpen));

    private static int[] Kept(int[] arcs, bool[] isOpen) => Array.TrueForAll(arcs, arc => isOpen[arc]) ? arcs : Array.FindAll(arcs, arc => isOpen[arc]);
}
