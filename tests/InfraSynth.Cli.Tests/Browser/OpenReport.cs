using System.Collections.Concurrent;
using PuppeteerSharp;

namespace InfraSynth.Cli.Tests;

/// <summary>A report in a browser's tab, used as a reader would. Closing it asserts that it logged nothing and asked for nothing.</summary>
internal sealed class OpenReport(IPage page, string address) : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> faults = [];

    public IPage Page => page;

    public async Task Load(int width, bool runsScripts)
    {
        page.Console += (_, logged) => faults.Enqueue($"Console: {logged.Message.Text}");
        page.PageError += (_, error) => faults.Enqueue($"Error: {error.Message}");
        page.Request += (_, asked) =>
        {
            if (asked.Request.Url != address && !asked.Request.Url.StartsWith("data:", StringComparison.Ordinal))
                faults.Enqueue($"Request: {asked.Request.Url}");
        };
        await page.SetViewportAsync(new ViewPortOptions { Width = width, Height = 1000, HasTouch = width < 600 });
        await page.SetJavaScriptEnabledAsync(runsScripts);
        await page.GoToAsync(address, timeout: 120_000);
    }

    public Task<string> Text(string selector) => page.EvaluateFunctionAsync<string>("selector => document.querySelector(selector).innerText", selector);

    public Task<string[]> Texts(string selector) => page.EvaluateFunctionAsync<string[]>("selector => [...document.querySelectorAll(selector)].map(each => each.innerText)", selector);

    /// <summary>The rows of the table that has a heading, each keyed by its headings.</summary>
    public async Task<Dictionary<string, string>[]> Table(string heading)
    {
        string[][][] tables = await page.EvaluateExpressionAsync<string[][][]>(
            "[...document.querySelectorAll('body > table:has(thead)')].map(table => [...table.rows].map(row => [...row.cells].map(cell => cell.innerText)))");
        string[][] rows = tables.Single(table => table[0].Contains(heading));
        return [.. rows.Skip(1).Select(cells => rows[0].Zip(cells).ToDictionary())];
    }

    /// <summary>The map's pixels, once the frame that is due has been drawn.</summary>
    public Task<string> Drawing(string selector = ".map") => page.EvaluateFunctionAsync<string>("""
        async selector => {
          await new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)));
          return document.querySelector(`${selector} canvas`).toDataURL();
        }
        """, selector);

    /// <summary>Searches for an id, which brings it to the middle of the map.</summary>
    public async Task Find(string id)
    {
        await page.EvaluateExpressionAsync("document.querySelector('input[type=search]').select()");
        await page.Keyboard.SendCharacterAsync(id);
        await page.Keyboard.PressAsync("Enter");
    }

    /// <summary>Searches for an id, points at it, and reads its figures from the tip.</summary>
    public async Task<Dictionary<string, string>> PointAt(string id)
    {
        await Find(id);
        (decimal x, decimal y) = await Middle(".map");
        await page.Mouse.MoveAsync(x + 1, y);
        await page.Mouse.MoveAsync(x, y);
        Assert.EndsWith(id, await Text(".tip:not([hidden]) b"));
        return (await Texts(".tip th")).Zip(await Texts(".tip td")).ToDictionary();
    }

    /// <summary>Moves the slider with the keys.</summary>
    public async Task SlideTo(int step)
    {
        await page.FocusAsync("input[type=range]");
        await page.Keyboard.PressAsync("Home");
        for (int press = 0; press < step; press++)
            await page.Keyboard.PressAsync("ArrowRight");
    }

    /// <summary>Puts two fingers either side of the map's middle, and moves them from one gap in pixels to another.</summary>
    public async Task Pinch(int fromGap, int toGap)
    {
        const int Moves = 4;
        (decimal x, decimal y) = await Middle(".map");
        await Touch("touchStart", FingersApart(fromGap));
        for (int move = 1; move <= Moves; move++)
            await Touch("touchMove", FingersApart(fromGap + (toGap - fromGap) * move / Moves));
        await Touch("touchEnd", []);
        await Drawing();

        object[] FingersApart(int gap) => [new { id = 0, x = x - gap / 2, y }, new { id = 1, x = x + gap / 2, y }];

        Task Touch(string type, object[] touchPoints) => page.Client.SendAsync("Input.dispatchTouchEvent", new { type, touchPoints });
    }

    public async Task<(decimal X, decimal Y)> Middle(string selector)
    {
        decimal[] middle = await page.EvaluateFunctionAsync<decimal[]>("""
            selector => {
              const element = document.querySelector(selector);
              element.scrollIntoView({ block: 'center' });
              const box = element.getBoundingClientRect();
              return [box.left + box.width / 2, box.top + box.height / 2];
            }
            """, selector);
        return (middle[0], middle[1]);
    }

    public async ValueTask DisposeAsync()
    {
        await page.CloseAsync();
        Assert.Empty(faults);
    }
}
