using System.Diagnostics;
using Microsoft.Playwright;

namespace CableFit.Tests.Workbench;

/// <summary>
/// A test with the workbench running on its folder "lab", as a process of its own, and with a browser if it wants one.
/// </summary>
public abstract class WorkbenchTest : Scratch, IAsyncLifetime
{
    private readonly List<string> scriptErrors = [];
    private Process? server;
    private IPlaywright? playwright;
    private IBrowser? browser;

    /// <summary>As it was printed.</summary>
    internal Uri Address { get; private set; } = null!;

    internal IPage Page { get; private set; } = null!;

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
    }

    internal ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    internal ILocator Field(string label) => Page.GetByRole(AriaRole.Textbox, new() { Name = label, Exact = true });

    internal Task Step(string name) => Page.Locator("#steps").GetByText(name).ClickAsync();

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
            (await Page.Locator($"#values [data-key='{key}'] b").InnerTextAsync()).Split(' ')[0],
            CultureInfo.InvariantCulture
        );

    /// <summary>Drops a file on the page, as from a file manager.</summary>
    internal async Task Drop(string name, byte[] content)
    {
        IJSHandle transfer = await Page.EvaluateHandleAsync(
            "([name, data]) => { const t = new DataTransfer(); "
                + "t.items.add(new File([Uint8Array.from(atob(data), c => c.charCodeAt(0))], name)); return t; }",
            new[] { name, Convert.ToBase64String(content) }
        );
        await Page.Locator("#drop").DispatchEventAsync("drop", new { dataTransfer = transfer });
    }

    /// <summary>
    /// Keeps a picture of the page if CABLEFIT_SCREENSHOTS names a folder, and checks that nothing sticks out sideways.
    /// </summary>
    internal async Task Look(string name)
    {
        Assert.True(await Page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"), name);
        if (Environment.GetEnvironmentVariable("CABLEFIT_SCREENSHOTS") is { } folder)
            await Page.ScreenshotAsync(new() { Path = Path.Combine(folder, name + ".png"), FullPage = true });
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
