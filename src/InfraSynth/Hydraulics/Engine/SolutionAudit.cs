namespace InfraSynth.Hydraulics.Engine;

/// <summary>What an audit finds.</summary>
internal enum Finding
{
    Sound,

    /// <summary>A balance or a law is off by more than the accuracy allows, which more iterations may mend.</summary>
    Inexact,

    /// <summary>Water passes a link that should stop it, or a pump stands still that might run.</summary>
    WrongStatus,
}

/// <summary>Checks that flows which have stopped changing are a solution. The gradient method can also come to rest elsewhere.</summary>
internal sealed class SolutionAudit(NetworkState state, Outlets outlets, NewtonStep newton, Storage storage)
{
    /// <summary>The error that any balance may have, in ft³/s.</summary>
    private const double FlowSlack = 2e-4;

    /// <summary>The error that any law may have, in ft.</summary>
    private const double HeadSlack = 0.01;

    public Finding Check()
    {
        foreach (Device device in state.Devices)
        {
            if (!HasRightStatus(device))
                return Finding.WrongStatus;
        }

        // A loose accuracy asks for rough figures, so the slack grows with it.
        double share = 10 * state.Options.Accuracy;
        bool isExact = newton.Balances(FlowSlack, state.Options.Accuracy) && newton.ObeysLaws(HeadSlack, share) && outlets.EmittersMatch(FlowSlack, share);
        return isExact ? Finding.Sound : Finding.Inexact;
    }

    private bool HasRightStatus(Device device)
    {
        // Closed links and regulating valves are huge resistances, through which absurd heads can still force water.
        double leak = Math.Abs(device.Drop) / NetworkState.ClosedResistance;
        bool restrains = device.IsClosed || device is ValveDevice { IsRegulating: true };
        if (restrains && leak > state.Options.FlowToleranceCfs)
            return false;
        if (device.IsShut)
            return true;
        if (device is PumpDevice { IsStalled: true })
            return storage.Blocks(device, flow: 1);
        return device.IsClosed || device.Flow >= device.FlowRange.Least - FlowSlack;
    }
}
