using System.Numerics;
using System.Runtime.CompilerServices;
using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Hydraulics.Engine;

/// <summary>The loss laws of open pipes, h = r q |q|^(n−1) + m q |q|, with EPANET's constants for ft and ft³/s.</summary>
internal sealed class PipeFriction
{
    private const double HazenWilliamsExponent = 1.852, LaminarLimit = 2000, TurbulentLimit = 4000;

    private readonly NetworkState state;
    private readonly double[] resistance, minorResistance;

    // For Darcy-Weisbach: ε / 3.7 d, and the Reynolds number at 1 ft³/s.
    private readonly (double Roughness, double ReynoldsPerCfs)[] walls;

    public PipeFriction(NetworkState state)
    {
        this.state = state;
        HeadLossFormula formula = state.Options.HeadLoss;
        (resistance, minorResistance) = (new double[state.Flow.Length], new double[state.Flow.Length]);
        walls = new (double, double)[formula == HeadLossFormula.DarcyWeisbach ? state.Ends.Length : 0];
        double viscosity = NetworkState.Feet(NetworkState.Feet(state.Options.ViscosityM2S));
        for (int i = 0; i < state.Ends.Length; i++)
        {
            if (state.Model.Links[i] is not Pipe pipe)
                continue;
            resistance[i] = ResistanceOf(pipe, formula);
            minorResistance[i] = NetworkState.MinorResistance(pipe.MinorLoss, pipe.DiameterM);
            if (formula == HeadLossFormula.DarcyWeisbach)
                walls[i] = (pipe.Roughness / (3.7 * pipe.DiameterM), 4 / (Math.PI * NetworkState.Feet(pipe.DiameterM) * viscosity));
        }
    }

    /// <summary>Sets every pipe's loss and the reciprocal of its slope. What it leaves for other links is to be overwritten.</summary>
    public void Linearise(double[] loss, double[] conductance)
    {
        if (state.Options.HeadLoss == HeadLossFormula.DarcyWeisbach)
            LineariseDarcyWeisbach(loss, conductance);
        else
            LinearisePowerLaw(loss, conductance);
    }

    private static double ResistanceOf(Pipe pipe, HeadLossFormula formula)
    {
        (double length, double diameter, double area) = (NetworkState.Feet(pipe.LengthM), NetworkState.Feet(pipe.DiameterM), NetworkState.AreaOf(pipe.DiameterM));
        return formula switch
        {
            HeadLossFormula.HazenWilliams => 4.727 * length / (Math.Pow(pipe.Roughness, HazenWilliamsExponent) * Math.Pow(diameter, 4.871)),
            HeadLossFormula.ChezyManning => Math.Pow(pipe.Roughness / (1.49 * area), 2) * Math.Pow(diameter / 4, -1.333) * length,
            _ => length / (2 * NetworkState.Gravity * diameter * area * area),
        };
    }

    /// <summary>The friction factor f and Re df/dRe above the laminar range: Swamee and Jain's law, and Dunlop's cubic on the way to it.</summary>
    private static (double Factor, double Change) FrictionFactor(double roughness, double reynolds)
    {
        double viscous = 5.74 / Math.Pow(Math.Max(reynolds, TurbulentLimit), 0.9), sum = roughness + viscous, log = Math.Log(sum);
        double factor = Math.Log(10) * Math.Log(10) / (4 * log * log), change = 1.8 * factor * viscous / (sum * log);
        if (reynolds >= TurbulentLimit)
            return (factor, change);

        double r = reynolds / LaminarLimit, b = 2 * factor + change;
        (double x1, double x2, double x3, double x4) = (7 * factor - b, 0.128 - 17 * factor + 2.5 * b, -0.128 + 13 * factor - 2 * b, 0.032 - 3 * factor + 0.5 * b);
        return (x1 + r * (x2 + r * (x3 + r * x4)), r * (x2 + r * (2 * x3 + 3 * r * x4)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LinearisePowerLaw(double[] loss, double[] conductance)
    {
        bool quadratic = state.Options.HeadLoss == HeadLossFormula.ChezyManning;
        double exponent = quadratic ? 2 : HazenWilliamsExponent;
        double[] flows = state.Flow;
        Vector<double> least = new(state.Options.LeastGradient), linear = new(state.Options.LeastGradient / exponent), tiny = new(1e-30);
        for (int i = 0; i < state.Ends.Length; i += Vector<double>.Count)
        {
            Vector<double> flow = new(flows, i), size = Vector.MaxNative(Vector.Abs(flow), tiny);
            Vector<double> friction = new Vector<double>(resistance, i) * (quadratic ? size : Vector.Exp(Vector.Log(size) * (HazenWilliamsExponent - 1)));
            Vector<double> slope = friction * exponent, minor = new Vector<double>(minorResistance, i) * size;
            Vector<long> flat = Vector.LessThan(slope, least);
            ((Vector.ConditionalSelect(flat, linear, friction) + minor) * flow).CopyTo(loss, i);
            (Vector<double>.One / (Vector.ConditionalSelect(flat, linear, slope) + minor + minor)).CopyTo(conductance, i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LineariseDarcyWeisbach(double[] loss, double[] conductance)
    {
        for (int i = 0; i < walls.Length; i++)
        {
            (double roughness, double reynoldsPerCfs) = walls[i];
            double flow = state.Flow[i], size = Math.Abs(flow), minor = minorResistance[i] * size, friction, slope;
            if (size * reynoldsPerCfs <= LaminarLimit)
            {
                friction = slope = 64 / reynoldsPerCfs * resistance[i];
            }
            else
            {
                (double factor, double change) = FrictionFactor(roughness, size * reynoldsPerCfs);
                (friction, slope) = (factor * resistance[i] * size, (2 * factor + change) * resistance[i] * size);
            }

            (loss[i], conductance[i]) = ((friction + minor) * flow, 1 / (slope + 2 * minor));
        }
    }
}
