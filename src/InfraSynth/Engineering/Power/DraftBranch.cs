using InfraSynth.Networks;
using InfraSynth.Physics.Sizing;
using InfraSynth.PowerFlow;

namespace InfraSynth.Engineering;

/// <summary>A line or a transformer while it is being sized. Its ends are indices of buses.</summary>
internal abstract class DraftBranch(int from, int to)
{
    public const double BasePowerW = 100e6;

    public (int From, int To) Ends { get; } = (from, to);

    public double RatingW { get; protected set; }

    public double ReactancePu { get; protected set; }

    /// <summary>Whether its rating is the layout's own.</summary>
    public virtual bool IsStated => false;

    public abstract double ResistancePu { get; }

    public virtual double ChargingPu => 0;

    /// <summary>Chooses its size, and with it its reactance, for a rating that it needs and for its worst flow.</summary>
    public abstract void Size(double needW, double worstW);

    /// <summary>Raises its rating if need be. Its reactance stays, so flows do not shift.</summary>
    public abstract void Raise(double needW);

    /// <summary>Doubles its size, which lowers its impedance.</summary>
    public virtual void Reinforce() => Size(2 * RatingW, worstW: 0);

    public Branch ToBranch() => new(Ends.From + 1, Ends.To + 1, ReactancePu) { ResistancePu = Digits.Three(ResistancePu), ChargingPu = Digits.Three(ChargingPu), RatingW = RatingW };
}

/// <summary>A line from its class's catalogue. A rating or a susceptance that its link states is kept.</summary>
internal sealed class DraftLine(int from, int to, Link link, VoltageClass level) : DraftBranch(from, to)
{
    // A long line gets more circuits, so that its worst flow turns the voltage by no more than this.
    private const double MostAngleRad = 0.4;

    // It gets a thicker conductor too, so that its resistance drops the voltage by no more than this then.
    private const double MostDropPu = 0.02;

    private LineType type;

    public override bool IsStated => link.Capacity is not null;

    // A stated susceptance sets the reactance, and the conductor then gives only the ratio of R to X.
    public override double ResistancePu => ReactancePu * type.OhmPerM * type.Circuits / level.ReactanceOhmPerM;

    public override double ChargingPu => type.Circuits * level.SusceptancePerM * link.LengthM * BaseOhm;

    private double BaseOhm => level.VoltageV * level.VoltageV / BasePowerW;

    private double CircuitPu => level.ReactanceOhmPerM * link.LengthM / BaseOhm;

    public override void Size(double needW, double worstW)
    {
        int circuits = IsStated || link.SusceptanceWPerRad is not null ? 1 : (int)Math.Ceiling(worstW / BasePowerW * CircuitPu / MostAngleRad);
        double mostOhmPerM = MostDropPu * level.VoltageV * level.VoltageV / worstW / link.LengthM;
        Rebuild(Math.Max(needW, level.RatingWithin(mostOhmPerM)), Math.Max(1, circuits));
    }

    public override void Reinforce() => Rebuild(2 * RatingW, type.Circuits);

    public override void Raise(double needW) => Choose(Math.Max(needW, RatingW), type.Circuits);

    private void Rebuild(double needW, int leastCircuits)
    {
        Choose(needW, leastCircuits);
        ReactancePu = BasePowerW / link.SusceptanceWPerRad ?? Digits.Three(CircuitPu / type.Circuits);
    }

    private void Choose(double needW, int leastCircuits)
    {
        type = level.LineFor(link.Capacity ?? needW, leastCircuits);
        RatingW = link.Capacity ?? type.RatingW;
    }
}

/// <summary>One of a substation's two equal transformers, from its higher voltage to its lower.</summary>
/// <param name="from">The bus of the higher voltage.</param>
/// <param name="to">The bus of the lower voltage.</param>
/// <param name="leastRatingW">It is never rated below this.</param>
/// <param name="ownReactance">Its reactance, per unit of its own rating.</param>
internal sealed class DraftTransformer(int from, int to, double leastRatingW, double ownReactance) : DraftBranch(from, to)
{
    private const double ReactanceOverResistance = 35;

    public override double ResistancePu => ReactancePu / ReactanceOverResistance;

    public override void Size(double needW, double worstW)
    {
        RatingW = StandardSizes.Rating(Math.Max(needW, leastRatingW));
        ReactancePu = Digits.Three(ownReactance * BasePowerW / RatingW);
    }

    public override void Raise(double needW) => RatingW = needW > RatingW ? StandardSizes.Rating(needW) : RatingW;
}
