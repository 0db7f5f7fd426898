using System.Globalization;

namespace InfraSynth.Cli.Tests;

public sealed class ProgressTests
{
    [Fact]
    public void The_time_left_follows_from_the_pace_since_the_work_began_or_resumed()
    {
        var clock = new HandClock();
        using var error = new StringWriter(CultureInfo.InvariantCulture);
        var terminal = new Terminal(TextWriter.Null, error, showsProgress: true, clock);

        Assert.DoesNotContain("left", LineAt(0, 0.5));
        Assert.Contains("62% 30 s left", LineAt(10, 0.625));
        Assert.Contains("75% 5 min left", LineAt(300, 0.75));

        // Another stage starts from nothing.
        Assert.DoesNotContain("left", LineAt(310, 0));
        Assert.Contains("2.0 h left", LineAt(1110, 0.1));
        Assert.DoesNotContain("left", LineAt(1200, 1));

        string LineAt(int seconds, double fraction)
        {
            clock.Seconds = seconds;
            terminal.Report(new ProgressReport("Working", fraction));
            return error.ToString().Split('\r')[^1];
        }
    }

    private sealed class HandClock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}
