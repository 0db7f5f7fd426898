using System.Globalization;
using InfraSynth.PowerFlow;

namespace InfraSynth.Restoration;

/// <summary>Turns a power case into buses and lines.</summary>
internal static class FeederImport
{
    public static List<CaseElement> Of(PowerCase feeder, string? loadProfile, List<string> notes)
    {
        List<CaseElement> elements = [.. feeder.Buses.Select(bus => new FeederBus(Id(bus.Number), Math.Max(0, bus.LoadW), bus.LoadW > 0 ? loadProfile : null)
        {
            IsDamaged = bus.Kind == BusKind.Isolated,
            VarPerW = bus.LoadW > 0 ? bus.LoadVar / bus.LoadW : 0,
        })];
        HashSet<string> taken = [];
        foreach (Branch branch in feeder.Branches)
        {
            (string from, string to) = (Id(branch.From), Id(branch.To));
            string id = LineId(from, to, taken);
            Require.That(branch.ReactancePu > 0, $"The line '{id}' has a reactance of {branch.ReactancePu}. Restoration needs one above 0: give it a small one, or merge it with the line in series.");
            elements.Add(new FeederLine(id, from, to, feeder.BasePowerW / (branch.ReactancePu * branch.TapRatio))
            {
                LimitW = branch.RatingW,
                ResistanceRatio = Math.Max(0, branch.ResistancePu) / branch.ReactancePu,
                StartsConducting = branch.InService,
                Switch = branch.InService ? SwitchSite.Candidate : SwitchSite.Installed,
            });
        }

        NoteIf(feeder.Generators.Count > 0, "The power case's generators are taken to be down in the blackout.");
        NoteIf(feeder.Branches.Any(branch => !branch.InService), "Branches out of service are taken to be open switches, which a plan may close.");
        NoteIf(feeder.Buses.Any(bus => bus.LoadW < 0), "The power case's negative loads are left out. Add them as solar plants if they run in a blackout.");
        NoteIf(feeder.Buses.Any(bus => bus.ShuntW != 0) || feeder.Branches.Any(branch => branch.PhaseShiftRad != 0), "The power case's shunts and phase shifts are left out.");
        return elements;

        void NoteIf(bool applies, string note) => notes.AddRange(applies ? [note] : []);
    }

    /// <summary>"from-to", or "from-to#2" and so on for a parallel line.</summary>
    public static string LineId(string from, string to, HashSet<string> taken) =>
        Enumerable.Range(1, int.MaxValue).Select(copy => copy == 1 ? $"{from}-{to}" : $"{from}-{to}#{Id(copy)}").First(taken.Add);

    public static string Id(int number) => number.ToString(CultureInfo.InvariantCulture);
}
