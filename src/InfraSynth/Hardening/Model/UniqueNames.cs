namespace InfraSynth.Hardening.Model;

/// <summary>Hands out names, and numbers those that repeat: a, a.2, a.3. A numbered name is never one that another element wants.</summary>
internal sealed class UniqueNames(IEnumerable<string> wanted)
{
    private readonly Dictionary<string, int> uses = wanted.Distinct().ToDictionary(name => name, _ => 0, StringComparer.Ordinal);

    public string For(string name)
    {
        if (uses[name]++ == 0)
            return name;
        while (!uses.TryAdd(PipeSources.Numbered(name + ".", uses[name] - 1), 1))
            uses[name]++;
        return PipeSources.Numbered(name + ".", uses[name] - 1);
    }
}
