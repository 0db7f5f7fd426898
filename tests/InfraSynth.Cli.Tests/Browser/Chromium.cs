using PuppeteerSharp;

namespace InfraSynth.Cli.Tests;

/// <summary>One headless Chromium for a class of tests. It is the one on the path, or that of INFRASYNTH_CHROMIUM.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private static readonly string[] Quiet = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"];

    private IBrowser browser;

    public async ValueTask InitializeAsync()
    {
        string program = Environment.GetEnvironmentVariable("INFRASYNTH_CHROMIUM")
            ?? Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator).Select(folder => Path.Combine(folder, "chromium")).FirstOrDefault(File.Exists);
        if (program is null)
            return;

        // As root, Chromium starts only without its sandbox.
        string[] flags = Environment.IsPrivilegedProcess ? [.. Quiet, "--no-sandbox"] : Quiet;
        browser = await Puppeteer.LaunchAsync(new LaunchOptions { ExecutablePath = program, Headless = true, Args = flags, Timeout = 120_000 });
    }

    public async ValueTask DisposeAsync()
    {
        if (browser is not null)
            await browser.DisposeAsync();
    }

    internal async Task<OpenReport> Open(ToolRun run, int width = 1100, bool runsScripts = true)
    {
        Assert.SkipWhen(browser is null, "Chromium is not installed. scripts/test.sh installs it.");
        var report = new OpenReport(await browser.NewPageAsync(), new Uri(Path.Combine(run.Succeeded().Folder, "report.html")).AbsoluteUri);
        await report.Load(width, runsScripts);
        return report;
    }
}
