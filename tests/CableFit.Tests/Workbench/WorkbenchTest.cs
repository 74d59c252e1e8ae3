using System.Diagnostics;
using System.Net.Http.Json;
using Deque.AxeCore.Commons;
using Microsoft.Playwright;

namespace CableFit.Tests.Workbench;

/// <summary>
/// A test with the workbench running on its folder "lab", as a process of its own, and with a browser if it wants one.
/// </summary>
public abstract class WorkbenchTest : Scratch, IAsyncLifetime
{
    private const int PhoneWidth = 390;

    private readonly List<string> scriptErrors = [];
    private Process? server;
    private IPlaywright? playwright;
    private IBrowser? browser;

    /// <summary>As it was printed.</summary>
    internal Uri Address { get; private set; } = null!;

    internal IPage Page { get; private set; } = null!;

    internal string Token => Address.Query.Split('=')[1];

    public async Task InitializeAsync()
    {
        Directory.CreateDirectory(At("lab"));
        await Restart();
    }

    public async Task DisposeAsync()
    {
        await (browser?.CloseAsync() ?? Task.CompletedTask);
        playwright?.Dispose();
        await Kill();
        Assert.Empty(scriptErrors);
    }

    internal static ILocatorAssertions Expect(ILocator locator) => Assertions.Expect(locator);

    internal static async Task Until(Func<Task<bool>> holds)
    {
        for (int tries = 0; !await holds(); tries++)
        {
            Assert.InRange(tries, 0, 2400);
            await Task.Delay(50);
        }
    }

    /// <summary>
    /// Checks that axe finds no barrier on a page, and that nothing is cut off at its own width or a phone's.
    /// Keeps pictures of it if CABLEFIT_SCREENSHOTS names a folder.
    /// </summary>
    internal static async Task Look(IPage page, string name)
    {
        const string CutOff = """
            () => [document.documentElement, ...document.querySelectorAll(".card, aside, .viewer")]
              .filter((one) => one.scrollWidth > one.clientWidth + 1).map((one) => one.outerHTML.slice(0, 80))
            """;
        const string Barriers = """
            async () => (await axe.run({ resultTypes: ["violations"] })).violations
              .map(({ id, nodes: [first] }) => `${id}: ${first.html} ${first.failureSummary}`)
            """;
        var (width, height) = (page.ViewportSize!.Width, page.ViewportSize.Height);

        // It is loaded once for each page, since that takes longer than a check.
        if (!await page.EvaluateAsync<bool>("'axe' in window"))
            await page.EvaluateAsync(new BundledAxeScriptProvider().GetScript());
        string[] barriers = await page.EvaluateAsync<string[]>(Barriers);
        foreach (int shown in new[] { width, PhoneWidth }.Distinct())
        {
            await page.SetViewportSizeAsync(shown, height);
            if (Environment.GetEnvironmentVariable("CABLEFIT_SCREENSHOTS") is { } folder)
                await page.ScreenshotAsync(
                    new() { Path = Path.Combine(folder, Invariant($"{name}-{shown}.png")), FullPage = true }
                );
            barriers = [.. barriers, .. await page.EvaluateAsync<string[]>(CutOff)];
        }
        await page.SetViewportSizeAsync(width, height);

        // The page draws itself for the size that it has got back.
        await page.EvaluateAsync("new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)))");
        Assert.True(barriers.Length == 0, $"{name}: {string.Join('\n', barriers)}");
    }

    internal async Task Restart()
    {
        await Kill();
        server = Start(["ui", At("lab"), "--no-browser"], ("ASPNETCORE_URLS", "http://0.0.0.0:0"));
        Address = new Uri(
            (await server.StandardOutput.ReadLineAsync() ?? await server.StandardError.ReadToEndAsync()).Split(' ')[1]
        );
    }

    internal async Task Open()
    {
        string chromium = Environment.GetEnvironmentVariable("CABLEFIT_CHROMIUM")
            ?? Environment
                .GetEnvironmentVariable("PATH")!
                .Split(Path.PathSeparator)
                .Select(folder => Path.Combine(folder, "chromium"))
                .First(File.Exists);
        Assertions.SetDefaultExpectTimeout(120_000);
        playwright = await Playwright.CreateAsync();
        browser = await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = chromium, Args = ["--disable-gpu", "--disable-quic"] }
        );
        IBrowserContext context = await browser.NewContextAsync(
            new()
            {
                ViewportSize = new() { Width = 1280, Height = 760 },
                Locale = "de-DE",
            }
        );
        context.SetDefaultTimeout(120_000);
        context.Request += (_, request) =>
            Note(request.Url.StartsWith("http://127.0.0.1:", StringComparison.Ordinal) ? null : request.Url);
        context.Console += (_, message) =>
            Note(message.Text.Contains("Content Security Policy", StringComparison.Ordinal) ? message.Text : null);
        context.WebError += (_, error) => Note(error.Error);
        Page = await context.NewPageAsync();
        await Page.GotoAsync(Address.ToString());
        await Expect(Page.Locator("#folder")).Not.ToBeEmptyAsync();
    }

    internal ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    internal ILocator Field(string label) => Page.GetByRole(AriaRole.Textbox, new() { Name = label, Exact = true });

    internal ILocator Chooser(string label) => Page.GetByRole(AriaRole.Combobox, new() { Name = label, Exact = true });

    internal ILocator Link(string name) => Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    internal Task Step(string name) =>
        Page.Locator("#steps").GetByRole(AriaRole.Link, new() { Name = name }).ClickAsync();

    internal Task Unfold(string summary) => Page.Locator("summary", new() { HasText = summary }).First.ClickAsync();

    internal async Task Fill(params (string Label, string Text)[] fields)
    {
        foreach (var (label, text) in fields)
            await Field(label).FillAsync(text);
    }

    /// <summary>Waits until a file holds each of some texts.</summary>
    internal async Task Saved(string file, params string[] texts)
    {
        bool Holds() => File.Exists(At(file)) && File.ReadAllText(At(file)) is var saved && texts.All(saved.Contains);
        for (int tries = 0; tries < 600 && !Holds(); tries++)
            await Task.Delay(50);
        Check.Mentions(await File.ReadAllTextAsync(At(file)), texts);
    }

    /// <summary>Presses a button that fits, and waits for the new result.</summary>
    internal async Task FitBy(ILocator button)
    {
        await button.ClickAsync();
        await Expect(Page.Locator("#progress")).ToBeVisibleAsync();
        await Expect(Page.Locator("#progress")).ToBeHiddenAsync();
        await Expect(Page.Locator("#fit-note")).ToBeHiddenAsync();
        await Expect(Page.Locator("#outdated")).ToBeHiddenAsync();
    }

    internal async Task Fit()
    {
        await Step("Fit");
        await FitBy(Page.Locator("#start"));
        await Expect(Page.Locator("#replay-error")).ToContainTextAsync("Mean error");
    }

    internal async Task<IPage> OpenReport()
    {
        IPage report = await Page.Context.RunAndWaitForPageAsync(() => Link("Open the report").ClickAsync());
        await report.WaitForLoadStateAsync();
        return report;
    }

    internal async Task Press(params string[] keys)
    {
        foreach (string key in keys)
            await Page.Keyboard.PressAsync(key);
    }

    internal async Task ShowFrame(int frame)
    {
        await Page.GetByLabel("Frame", new() { Exact = true }).FillAsync(Invariant($"{frame}"));
        await ExpectFrame(frame);
    }

    internal Task ExpectFrame(int frame) =>
        Expect(Page.Locator("#stage")).ToHaveAttributeAsync("data-frame", Invariant($"{frame}"));

    /// <summary>Where a pixel of a <see cref="Scene"/> of the usual size is on the screen, with no zoom.</summary>
    internal async Task<(float X, float Y)> SpotOf(Point pixel)
    {
        LocatorBoundingBoxResult box = (await Page.Locator("#stage").BoundingBoxAsync())!;
        double scale = Math.Min(box.Width / 640, box.Height / 400);
        return (
            (float)(box.X + box.Width / 2 + scale * (pixel.X - 319.5)),
            (float)(box.Y + box.Height / 2 + scale * (pixel.Y - 199.5))
        );
    }

    internal async Task Click(Point pixel)
    {
        var (x, y) = await SpotOf(pixel);
        await Page.Mouse.ClickAsync(x, y);
    }

    /// <summary>A fitted value, as the page has it.</summary>
    internal async Task<double> Shown(string key) =>
        double.Parse(
            (await Page.Locator($"#values [data-key='{key}'] b").InnerTextAsync()).Split('\u00a0')[0],
            CultureInfo.InvariantCulture
        );

    /// <summary>Drags files from the disk onto the page. The browser makes the events, as for a file manager.</summary>
    internal async Task Drop(string target, params string[] files)
    {
        await Page.Locator(target).ScrollIntoViewIfNeededAsync();
        LocatorBoundingBoxResult box = (await Page.Locator(target).BoundingBoxAsync())!;
        ICDPSession session = await Page.Context.NewCDPSessionAsync(Page);
        foreach (string type in new[] { "dragEnter", "dragOver", "drop" })
        {
            await session.SendAsync(
                "Input.dispatchDragEvent",
                new()
                {
                    ["type"] = type,
                    ["x"] = (int)box.X + 5,
                    ["y"] = (int)box.Y + 5,
                    ["data"] = new Dictionary<string, object>
                    {
                        ["items"] = Array.Empty<string>(),
                        ["files"] = files,
                        ["dragOperationsMask"] = 1,
                    },
                }
            );
        }
        await session.DetachAsync();
    }

    internal Task Look(string name) => Look(Page, name);

    internal async Task<(int Status, string Text)> Ask(
        string method,
        string path,
        (string Name, string Value)? header = null,
        object? body = null
    )
    {
        using var client = new HttpClient(new HttpClientHandler { UseProxy = false });
        using var request = new HttpRequestMessage(
            new HttpMethod(method),
            new Uri(new Uri(Address, $"/{Token}/"), path)
        )
        {
            Content =
                body is null ? null
                : body is string text ? new StringContent(text)
                : JsonContent.Create(body),
        };
        if (header is var (name, value))
            request.Headers.Add(name, value);
        using HttpResponseMessage response = await client.SendAsync(request);
        return ((int)response.StatusCode, await response.Content.ReadAsStringAsync());
    }

    internal void ForgetBlockedScripts() =>
        scriptErrors.RemoveAll(error => error.Contains("script-src", StringComparison.Ordinal));

    private void Note(string? error)
    {
        if (error is not null)
            scriptErrors.Add(error);
    }

    private async Task Kill()
    {
        server?.Kill();
        await (server?.WaitForExitAsync() ?? Task.CompletedTask);
        server?.Dispose();
    }
}
