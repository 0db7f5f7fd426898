namespace InfraSynth.IO;

/// <summary>MATPOWER's columns, counted from 0, and the names that case files give them.</summary>
internal static class MatpowerColumns
{
    public const int BusNumber = 0, BusType = 1, Pd = 2, Qd = 3, Gs = 4, Bs = 5, Vm = 7, Va = 8, BaseKv = 9;
    public const int GenBus = 0, Pg = 1, Qg = 2, Qmax = 3, Qmin = 4, Vg = 5, GenStatus = 7, Pmax = 8;
    public const int FromBus = 0, ToBus = 1, R = 2, X = 3, Charging = 4, RateA = 5, Tap = 8, Shift = 9, BranchStatus = 10;

    /// <summary>The entry of mpc.genfuel for a generator whose fuel is not known.</summary>
    public const string UnknownFuel = "unknown";

    /// <summary>What each of MATPOWER's index functions returns, in its order. These columns count from 1.</summary>
    public static Dictionary<string, (string Name, int Column)[]> Lists { get; } = new()
    {
        ["idx_bus"] = [.. From(1, "PQ PV REF NONE"), .. From(1, "BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN LAM_P LAM_Q MU_VMAX MU_VMIN")],
        ["idx_brch"] =
        [
            .. From(1, "F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS"), .. From(14, "PF QF PT QT MU_SF MU_ST"),
            .. From(12, "ANGMIN ANGMAX"), .. From(20, "MU_ANGMIN MU_ANGMAX"),
        ],
        ["idx_gen"] =
        [
            .. From(1, "GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN"), .. From(22, "MU_PMAX MU_PMIN MU_QMAX MU_QMIN"),
            .. From(11, "PC1 PC2 QC1MIN QC1MAX QC2MIN QC2MAX RAMP_AGC RAMP_10 RAMP_30 RAMP_Q APF"),
        ],
        ["idx_cost"] = [.. From(1, "PW_LINEAR POLYNOMIAL"), .. From(1, "MODEL STARTUP SHUTDOWN NCOST COST")],
    };

    private static IEnumerable<(string, int)> From(int first, string names) => names.Split(' ').Select((name, i) => (name, first + i));
}
