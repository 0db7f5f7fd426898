namespace InfraSynth.Restoration.Replay;

/// <summary>The laws and limits that a plan breaks in one scenario.</summary>
internal sealed class FaultLog(ScenarioView view, List<string> faults)
{
    public void Check(bool holds, CaseElement element, int step, string otherwise)
    {
        if (!holds)
            faults.Add(FormattableString.Invariant($"The {element.Label} {otherwise} in step {step}{view.Where}."));
    }

    public void Within(double value, double low, double high, double tolerance, CaseElement element, int step, string what)
    {
        if (!(value >= low - tolerance && value <= high + tolerance))
            Check(false, element, step, FormattableString.Invariant($"has {what} of {value:G6}, outside {low:G6} to {high:G6},"));
    }

    /// <summary>Checks a store's contents, at the start and after each step, against its capacity and the case's rule for storage.</summary>
    public void Store(CaseElement store, double[] contents, double capacity, double initial, double tolerance)
    {
        StorageRule rule = view.Case.Settings.Storage;
        for (int moment = 0; moment < contents.Length; moment++)
            Within(contents[moment], 0, capacity, tolerance, store, Math.Max(0, moment - 1), "contents");
        if (rule != StorageRule.Cyclic)
            Within(contents[0], initial, initial, tolerance, store, 0, "starting contents");
        if (rule != StorageRule.Fixed)
            Within(contents[^1], contents[0], rule == StorageRule.Cyclic ? contents[0] : capacity, tolerance, store, contents.Length - 2, "final contents");
    }
}
