namespace InfraSynth.IO.Tests;

internal static class Refusal
{
    /// <summary>Asserts that reading fails with a message that starts with the file and has these words.</summary>
    public static void Of(Func<object> read, string path, string words)
    {
        string message = Assert.Throws<InvalidInputException>(read).Message;
        Assert.True(message.StartsWith(path, StringComparison.Ordinal) && message.Contains(words, StringComparison.Ordinal), message);
    }

    /// <summary>Deletes, repeats and replaces random pieces of a file. Each result must be read or refused, and never crash.</summary>
    public static void OrSuccessAfterAnyDamage(string text, string path, Func<string, object> read)
    {
        string[] pieces = ["", "0", "-1", "1e999", "NaN", "null", "\"", "'", "[", "]", "{}", "[]", ",", ";", "\n", "x", "(", "99999999999"];
        var random = new Random(1);
        int refused = 0;
        for (int trial = 0; trial < 600; trial++)
        {
            int start = random.Next(text.Length), end = Math.Min(text.Length, start + random.Next(12));
            File.WriteAllText(path, text[..start] + (trial % 5 == 0 ? text[start..end] + text[start..end] : pieces[random.Next(pieces.Length)]) + text[end..]);
            if (Record.Exception(() => read(path)) is not { } error)
                continue;
            Assert.True(error is InvalidInputException, $"Trial {trial}: {error}");
            refused++;
        }

        Assert.InRange(refused, 100, 599);
    }

    /// <summary>Overwrites random bytes of a file, or cuts it short. Each result must be read or refused, in bounded memory.</summary>
    public static void OrSuccessAfterAnyDamage(byte[] whole, string path, Func<string, object> read)
    {
        int[] used = [.. Enumerable.Range(0, whole.Length).Where(at => whole.Length < 10_000 || whole[at] != 0)];
        var random = new Random(1);
        int refused = 0;
        for (int trial = 0; trial < 300; trial++)
        {
            byte[] damaged = trial % 10 == 0 ? whole[..random.Next(whole.Length)] : [.. whole];
            for (int changes = trial % 10 == 0 ? 0 : 1 + random.Next(3); changes > 0; changes--)
                damaged[used[random.Next(used.Length)]] = (byte)(random.Next(3) == 0 ? 255 : random.Next(256));
            File.WriteAllBytes(path, damaged);
            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception error = Record.Exception(() => read(path));
            Assert.True(error is null or InvalidInputException, $"Trial {trial}: {error}");
            Assert.True(GC.GetAllocatedBytesForCurrentThread() - before < 300 << 20, $"Trial {trial} took {(GC.GetAllocatedBytesForCurrentThread() - before) >> 20} MiB: {error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 20, 300);
    }
}
