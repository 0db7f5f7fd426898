using InfraSynth.Numerics;

namespace InfraSynth.Engineering;

/// <summary>Says whether a grid's reference plants are joined to it strongly enough to balance its losses.</summary>
/// <remarks>
/// From a flat start, the first step of Newton's method sees no losses, and sends all that was dispatched for them to the reference.
/// In a large grid of low voltage that collapses the voltages there, although the flow has a solution.
/// </remarks>
internal static class ReferenceStrength
{
    /// <summary>The most voltage that this transfer may use up between the reference and the mean load. Flat starts fail from about 0.3.</summary>
    private const double MostDropPu = 0.2;

    public static bool Suffices(GridDraft draft, GridDuty duty, CancellationToken cancellation)
    {
        double loadW = draft.LoadsW.Sum(), lossShare = draft.OutputsW.Sum() / loadW - 1;
        double[] lossesPu = Array.ConvertAll(draft.LoadsW, ownW => lossShare * ownW / DraftBranch.BasePowerW);
        double[] admittancesPu = [.. draft.Branches.Select(branch => 1 / double.Hypot(branch.ResistancePu, branch.ReactancePu))];
        var laplacian = new GroundedLaplacian(draft.Buses.Length, [.. draft.Branches.Select(branch => branch.Ends)], cancellation);
        double[] dropsPu = laplacian.Potentials(admittancesPu, Grounded(draft, duty), lossesPu);
        return dropsPu.Zip(draft.LoadsW, (dropPu, ownW) => dropPu * ownW / loadW).Sum() <= MostDropPu;
    }

    /// <summary>The references, and the buses that no plant reaches.</summary>
    private static bool[] Grounded(GridDraft draft, GridDuty duty)
    {
        DisjointSets pieces = duty.Layout.Pieces();
        int[] references = Array.ConvertAll(duty.Islands, island => duty.Plants[island.Reference].Node);
        HashSet<int> fed = [.. references.Select(pieces.Find)];
        bool[] grounded = Array.ConvertAll(draft.Buses, bus => !fed.Contains(pieces.Find(bus.Node)));
        Array.ForEach(references, node => grounded[draft.BusOfPlantAt(node)] = true);
        return grounded;
    }
}
