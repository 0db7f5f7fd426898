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
}
