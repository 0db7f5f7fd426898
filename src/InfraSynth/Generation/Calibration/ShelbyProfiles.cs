namespace InfraSynth.Generation.Calibration;

/// <summary>What <see cref="NetworkProfile.Fit"/> gives for the Shelby County networks of Wang, Yu and Baroud, to four digits.</summary>
internal static class ShelbyProfiles
{
    public static NetworkProfile Water { get; } = new()
    {
        MeanDegree = 2.857,
        DegreeSpread = 1.01,
        DeadEndShare = 0.102,
        DegreeShares = [0, 0.102, 0.2449, 0.3878, 0.2245, 0.04082],
        Clustering = 0.04626,
        Assortativity = 0.04583,
        LoopsPerNode = [0.04082, 0.3265, 0.1224],
        CrossingsPerLink = 0,
        SharpAnglesPerLink = 0.02857,
        LinkLengths = [0.2012, 0.2844, 0.4171, 0.485, 0.5852, 0.6088, 0.6695, 0.7354, 0.8017, 0.8377, 0.9706, 1.027, 1.118, 1.244, 1.345, 1.504, 1.891],
        RoleAffinities = [0, 0.6222, 1.647, 1.12, 1.153, 0.6888],
        DeadEndSharesByRole = [0.1111, 0, 0.1176],
        Nodes = 49,
        MeanHops = 5.901,
        HopDiameter = 15,
        GlobalEfficiency = 0.2625,
        DetourRatio = 1.676,
        BridgeShare = 0.1429,
        SupplyHopShares = [0, 0.5294, 0.2353, 0.02941, 0.08824, 0.1176],
        SupplyDegreeShares = [0, 0.1111, 0.1111, 0.1111, 0.4444, 0.2222],
        SupplyBridgeShares = [0.8824, 0.1176],
        NodesPerSupply = 5.444,
    };

    public static NetworkProfile Power { get; } = new()
    {
        MeanDegree = 2.5,
        DegreeSpread = 1.133,
        DeadEndShare = 0.2,
        DegreeShares = [0, 0.2, 0.3333, 0.3, 0.1167, 0.03333, 0.01667],
        Clustering = 0.04222,
        Assortativity = -0.2668,
        LoopsPerNode = [0.05, 0.03333, 0.05],
        CrossingsPerLink = 0,
        SharpAnglesPerLink = 0.09333,
        LinkLengths = [0.1226, 0.2423, 0.3149, 0.4045, 0.5827, 0.6433, 0.6928, 0.771, 0.904, 1.016, 1.157, 1.2, 1.335, 1.468, 1.637, 1.848, 2.706],
        RoleAffinities = [0, 2.06, 1.63, 2.075, 0.8201, 0.5315],
        DeadEndSharesByRole = [0.1111, 0, 0.2973],
        Nodes = 60,
        MeanHops = 5.353,
        HopDiameter = 12,
        GlobalEfficiency = 0.2511,
        DetourRatio = 1.426,
        BridgeShare = 0.1733,
        SupplyHopShares = [0, 0.5676, 0.3514, 0.08108],
        SupplyDegreeShares = [0, 0.1111, 0.1111, 0.1111, 0.3333, 0.2222, 0.1111],
        SupplyBridgeShares = [0.6757, 0.2973, 0.02703],
        NodesPerSupply = 6.667,
    };

    public static NetworkProfile Gas { get; } = new()
    {
        MeanDegree = 2.25,
        DegreeSpread = 1.031,
        DeadEndShare = 0.25,
        DegreeShares = [0, 0.25, 0.4375, 0.125, 0.1875],
        Clustering = 0.09375,
        Assortativity = -0.4278,
        LoopsPerNode = [0.0625, 0, 0.0625],
        CrossingsPerLink = 0.05556,
        SharpAnglesPerLink = 0.2222,
        LinkLengths = [0.1026, 0.106, 0.1628, 0.2181, 0.2486, 0.2695, 0.3004, 0.3332, 0.3887, 0.4469, 0.4524, 0.5168, 0.9806, 1.046, 1.21, 1.789, 2.026],
        RoleAffinities = [0, 0.9524, 1.852, 0.9524, 0.7937, 0.8889],
        DeadEndSharesByRole = [0, 0.2857, 0.3333],
        Nodes = 16,
        MeanHops = 3.058,
        HopDiameter = 6,
        GlobalEfficiency = 0.4318,
        DetourRatio = 1.268,
        BridgeShare = 0.3333,
        SupplyHopShares = [0, 0.8333, 0.1667],
        SupplyDegreeShares = [0, 0, 0.6667, 0, 0.3333],
        SupplyBridgeShares = [0.6667, 0.3333],
        NodesPerSupply = 5.333,
    };
}
