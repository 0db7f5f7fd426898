using System.Numerics;
using System.Runtime.CompilerServices;
using InfraSynth.Numerics;

namespace InfraSynth.PowerFlow;

/// <summary>What a bus keeps fixed in an AC flow.</summary>
internal enum BusHold : byte
{
    /// <summary>Its real and reactive power: a PQ bus.</summary>
    Powers,

    /// <summary>Its real power and the size of its voltage: a PV bus.</summary>
    Magnitude,

    /// <summary>The size and angle of its voltage: a reference, or a bus with no power.</summary>
    Voltage,
}

/// <summary>
/// Newton's method for S_i = V_i conj(Σ_j Y_ij V_j), per unit. Every bus has two unknowns, its change of angle and its relative
/// change of magnitude, so the Jacobian has the pattern of Y whichever buses are held, and is analysed once.
/// </summary>
internal sealed class AcEquations
{
    private const int MostIterations = 30;
    private const double Tolerance = 1e-10;

    // Rounding leaves a mismatch of this share of a bus's own admittance.
    private const double Rounding = 2e-15;

    // A step is shortened if it would turn a voltage by more radians than this, or change its size by a larger share.
    private const double MostTurn = Math.PI, MostStretch = 0.5;

    private readonly SparseLdlPattern pattern;
    private readonly BlockLu jacobian;
    private readonly int[] placeOf;
    private readonly Complex[] ownAdmittance, voltages, powers;
    private readonly Coupling[] couplings;
    private readonly (double First, double Second)[] step;

    /// <summary>The equations of buses with these admittances to ground, and of the branches between them.</summary>
    public AcEquations(Complex[] shunts, (int From, int To)[] ends, BranchAdmittance[] branches, CancellationToken cancellation)
    {
        int count = shunts.Length;
        pattern = new SparseLdlPattern(count, Array.ConvertAll(ends, end => end.From), Array.ConvertAll(ends, end => end.To), cancellation);
        jacobian = new BlockLu(pattern);
        (placeOf, voltages, powers, step) = (new int[count], new Complex[count], new Complex[count], new (double, double)[count]);
        for (int place = 0; place < count; place++)
            placeOf[pattern.Order[place]] = place;

        ownAdmittance = [.. shunts];
        var between = new List<Coupling>(ends.Length);
        for (int i = 0; i < ends.Length; i++)
        {
            (int from, int to) = ends[i];
            BranchAdmittance branch = branches[i];
            ownAdmittance[from] += branch.FromFrom;
            ownAdmittance[to] += branch.ToTo;
            if (from == to)
                ownAdmittance[from] += branch.FromTo + branch.ToFrom;
            else if (placeOf[from] > placeOf[to])
                between.Add(new Coupling(from, to, pattern.SlotOfEntry[i], branch.FromTo, branch.ToFrom));
            else
                between.Add(new Coupling(to, from, pattern.SlotOfEntry[i], branch.ToFrom, branch.FromTo));
        }

        couplings = [.. between];
    }

    /// <summary>The Newton steps taken so far, over all solves.</summary>
    public int Iterations { get; private set; }

    /// <summary>The voltages of the last point tried.</summary>
    public IReadOnlyList<Complex> Voltages => voltages;

    /// <summary>The power that each bus sends into its branches and its shunt there.</summary>
    public IReadOnlyList<Complex> Powers => powers;

    /// <summary>Moves the voltages until every bus sends the power that is wanted of it. False if they do not settle.</summary>
    public bool Solve(BusHold[] held, Complex[] wanted, double[] magnitudes, double[] angles, CancellationToken cancellation)
    {
        for (int iteration = 0; ; iteration++, Iterations++)
        {
            cancellation.ThrowIfCancellationRequested();
            FindPowers(magnitudes, angles);
            if (Balances(held, wanted))
                return true;
            FillJacobian(held);
            if (iteration == MostIterations || !jacobian.Factorise())
                return false;
            jacobian.Solve(step);
            TakeStep(held, magnitudes, angles);
        }
    }

    /// <summary>The derivatives of P and Q by another bus's angle and relative magnitude, from the term T = V_i conj(Y_ij V_j) of S_i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Block ByNeighbour(Complex term, BusHold held) => held switch
    {
        BusHold.Powers => new Block(term.Imaginary, term.Real, -term.Real, term.Imaginary),
        BusHold.Magnitude => new Block(term.Imaginary, term.Real, 0, 0),
        _ => default,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Complex Term(int bus, Complex admittance, int other) => voltages[bus] * Complex.Conjugate(admittance * voltages[other]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindPowers(double[] magnitudes, double[] angles)
    {
        for (int bus = 0; bus < voltages.Length; bus++)
        {
            (double sin, double cos) = Math.SinCos(angles[bus]);
            voltages[bus] = new Complex(magnitudes[bus] * cos, magnitudes[bus] * sin);
            powers[bus] = Term(bus, ownAdmittance[bus], bus);
        }

        foreach (ref Coupling pair in couplings.AsSpan())
        {
            powers[pair.Later] += Term(pair.Later, pair.LaterByEarlier, pair.Earlier);
            powers[pair.Earlier] += Term(pair.Earlier, pair.EarlierByLater, pair.Later);
        }
    }

    /// <summary>Puts the mismatches in the step, and says whether all are small enough.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Balances(BusHold[] held, Complex[] wanted)
    {
        bool balances = true;
        for (int bus = 0; bus < held.Length; bus++)
        {
            Complex missing = wanted[bus] - powers[bus];
            double real = held[bus] == BusHold.Voltage ? 0 : missing.Real;
            double reactive = held[bus] == BusHold.Powers ? missing.Imaginary : 0;
            step[placeOf[bus]] = (real, reactive);
            double allowed = Tolerance + Rounding * (Math.Abs(ownAdmittance[bus].Real) + Math.Abs(ownAdmittance[bus].Imaginary));
            balances &= Math.Abs(real) <= allowed && Math.Abs(reactive) <= allowed;
        }

        return balances;
    }

    /// <summary>A held quantity's row says that it does not change.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillJacobian(BusHold[] held)
    {
        jacobian.Clear();
        (Block[] lower, Block[] upper) = (jacobian.Lower, jacobian.Upper);
        for (int bus = 0; bus < held.Length; bus++)
        {
            // ∂S/∂θ = j (S − T) and |V| ∂S/∂|V| = S + T, where T is the bus's own term.
            Complex own = Term(bus, ownAdmittance[bus], bus);
            Complex byAngle = Complex.ImaginaryOne * (powers[bus] - own), byMagnitude = powers[bus] + own;
            lower[pattern.ColumnStart[placeOf[bus]]] = held[bus] switch
            {
                BusHold.Powers => new Block(byAngle.Real, byMagnitude.Real, byAngle.Imaginary, byMagnitude.Imaginary),
                BusHold.Magnitude => new Block(byAngle.Real, byMagnitude.Real, 0, 1),
                _ => new Block(1, 0, 0, 1),
            };
        }

        foreach (ref Coupling pair in couplings.AsSpan())
        {
            lower[pair.Slot] += ByNeighbour(Term(pair.Later, pair.LaterByEarlier, pair.Earlier), held[pair.Later]);
            upper[pair.Slot] += ByNeighbour(Term(pair.Earlier, pair.EarlierByLater, pair.Later), held[pair.Earlier]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeStep(BusHold[] held, double[] magnitudes, double[] angles)
    {
        double excess = 1;
        foreach ((double turn, double stretch) in step)
            excess = Math.Max(excess, Math.Max(Math.Abs(turn) / MostTurn, Math.Abs(stretch) / MostStretch));

        for (int bus = 0; bus < held.Length; bus++)
        {
            (double turn, double stretch) = step[placeOf[bus]];
            if (held[bus] != BusHold.Voltage)
                angles[bus] += turn / excess;
            if (held[bus] == BusHold.Powers)
                magnitudes[bus] *= 1 + stretch / excess;
        }
    }

    /// <summary>A branch between a bus that is eliminated later and one that is eliminated earlier, with its two entries of Y.</summary>
    private readonly record struct Coupling(int Later, int Earlier, int Slot, Complex LaterByEarlier, Complex EarlierByLater);
}
