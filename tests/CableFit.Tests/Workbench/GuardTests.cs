using System.Net;
using System.Net.Http.Json;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Text;
using CableFit.Tests.Formats;

namespace CableFit.Tests.Workbench;

/// <summary>
/// The workbench serves one user and one folder. Beside that folder lies "private", which it must leave alone.
/// </summary>
public class GuardTests : WorkbenchTest
{
    private static readonly Tracks Swing = Rigs.Rope.From(Rigs.RopeStart, 0.3).Exact(Rigs.Times(2));

    private string Token => Address.Query.Split('=')[1];

    [Fact]
    public void ItListensOnLoopbackOnlyWhateverTheEnvironmentSays() =>
        Assert.Equal(
            IPAddress.Loopback,
            Assert
                .Single(IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners(), end =>
                    end.Port == Address.Port
                )
                .Address
        );

    [Fact]
    public async Task OnlyItsOwnPageWithThisLaunchsTokenIsAnswered()
    {
        Assert.Equal(200, (await Ask("GET", "api/folder", ("Origin", $"http://127.0.0.1:{Address.Port}"))).Status);
        Assert.Equal(200, (await Ask("GET", "api/folder", ("Host", $"localhost:{Address.Port}"))).Status);
        string earlier = Token;
        await Restart();
        foreach (
            string path in new[]
            {
                "/",
                "/main.js",
                "/api/folder",
                "/?token=",
                $"/?token={earlier}",
                $"/{earlier}/api/folder",
                $"/{Token[..^1]}/api/folder",
            }
        )
            Assert.Equal(403, (await Ask("GET", path)).Status);
        (string, string)[] strangers =
        [
            ("Host", $"rebound.example:{Address.Port}"),
            ("Host", "127.0.0.1:1"),
            ("Origin", "http://other.example"),
            ("Origin", "http://127.0.0.1:1"),
            ("Origin", "null"),
        ];
        foreach (var header in strangers)
            Assert.Equal(403, (await Ask("POST", "api/demo", header)).Status);
        Assert.Empty(Directory.GetFileSystemEntries(At("lab")));

        await Open();
        await Page.GotoAsync(Address.GetLeftPart(UriPartial.Authority));
        await Expect(Page.Locator("body")).ToContainTextAsync("Open the one that cablefit ui printed");
    }

    [Theory]
    [InlineData("[[recording]]\nfile = '../private/swing.csv'")]
    [InlineData("[[recording]]\nfile = '..\\private\\swing.csv'")]
    [InlineData("[[recording]]\nfile = 'PRIVATE/swing.csv'")]
    [InlineData("[[recording]]\nfile = 'linked.csv'")]
    [InlineData("[[recording]]\nfile = 'door/swing.csv'")]
    [InlineData("[[recording]]\nfile = 'winding.csv'")]
    [InlineData("[[recording]]\nfile = '../lab-two/swing.csv'")]
    [InlineData("[[recording]]\nfile = 'frames'\nrate = 30")]
    [InlineData("[[recording]]\nfile = 'own.csv'\ntimes = 'linked.csv'")]
    [InlineData("[[recording]]\nfile = 'own.csv'\ncorrections = 'door/new.csv'")]
    [InlineData("[[recording]]\nfile = 'own.csv'\n[camera]\ncalibration = 'linked.csv'")]
    public async Task PathsWithinAnExperimentCannotLeaveTheFolder(string tables)
    {
        LayTraps();
        Write(
            "lab/rope.toml",
            ExperimentTests.Rope + tables.Replace("PRIVATE", At("private"), StringComparison.Ordinal)
        );
        foreach (string route in new[] { "experiment?", "clip?", "tracks?", "frame?frame=0&" })
            Check.Mentions(
                (await Ask("GET", $"api/{route}path=rope.toml&recording=0")).Text,
                "leads out of the workbench"
            );
        Assert.Equal(
            422,
            (
                await Ask(
                    "POST",
                    "api/corrections?path=rope.toml&recording=0",
                    body: new[]
                    {
                        new
                        {
                            frame = 1,
                            marker = 1,
                            place = Array.Empty<int>(),
                        },
                    }
                )
            ).Status
        );
        Check.Mentions(await Fit("rope.toml"), "leads out of the workbench");
        Assert.Equal(2, Directory.GetFileSystemEntries(At("private")).Length);
    }

    [Fact]
    public async Task NamesInRequestsCannotLeaveTheFolder()
    {
        LayTraps();
        File.CreateSymbolicLink(At("lab/linked.toml"), At("private/secret.toml"));
        Write("lab/rope.toml", ExperimentTests.Rope + "[[recording]]\nfile = 'own.csv'");
        Directory.CreateDirectory(At("lab/rope-results"));
        File.CreateSymbolicLink(At("lab/rope-results/report.html"), At("private/secret.toml"));
        (string, string)[] requests =
        [
            .. new[] { "../private/secret.toml", At("private/secret.toml"), "door/secret.toml", "linked.toml" }.Select(
                path => ("GET", $"experiment?path={path}")
            ),
            ("POST", "experiment?recording=../private/swing.csv"),
            ("POST", "experiment?recording=linked.csv"),
            ("GET", "report?path=rope.toml"),
            ("GET", "download?path=rope.toml&name=../../private/secret.toml"),
            ("GET", $"download?path=rope.toml&name={At("private/secret.toml")}"),
        ];
        foreach (var (method, route) in requests)
            Check.Mentions((await Ask(method, $"api/{route}")).Text, "leads out of the workbench");
        Check.Mentions(
            (
                await Ask(
                    "POST",
                    "api/settings?path=rope.toml&recording=0",
                    body: new Dictionary<string, string> { ["recording.file"] = "linked.csv" }
                )
            ).Text,
            "leads out"
        );
        Assert.DoesNotContain("linked", (await Ask("GET", "api/folder")).Text, StringComparison.Ordinal);
        Assert.DoesNotContain(
            "report.html",
            (await Ask("GET", "api/archive?path=rope.toml")).Text,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("rope-results")]
    [InlineData("rope-results/figures")]
    [InlineData(".cablefit")]
    public async Task NothingIsWrittenThroughALinkThatLeadsOut(string link)
    {
        new Scene().Film(At("lab/swing.mp4"));
        Write(
            "lab/rope.toml",
            "[cable]\nlength = 1.2\nmass = 0.18\ntip_mass = 0.3\n[markers]\ncount = 6\n"
                + "[[recording]]\nfile = 'swing.mp4'"
        );
        Directory.CreateDirectory(Path.GetDirectoryName(At($"lab/{link}"))!);
        Directory.CreateSymbolicLink(At($"lab/{link}"), Directory.CreateDirectory(At("private")).FullName);
        Check.Mentions(await Fit("rope.toml"), "leads out of the workbench");
        Assert.Empty(Directory.GetFileSystemEntries(At("private")));
    }

    [Fact]
    public async Task APlaylistThatIsNamedAsAVideoIsNotFollowed()
    {
        LayTraps();
        new Scene().Film(At("private/film.mp4"));
        Write("lab/list.mp4", "ffconcat version 1.0\nfile door/film.mp4\n");
        Check.Mentions((await Ask("POST", "api/experiment?recording=list.mp4")).Text, "cannot be read as a video");
    }

    [Fact]
    public async Task AnUploadStaysInTheFolderAndReplacesNothing()
    {
        LayTraps();
        string own = await File.ReadAllTextAsync(At("lab/own.csv"));
        foreach (
            var (name, begun) in new[]
            {
                ("own.csv", "own-2"),
                ("../private/new.csv", "new"),
                ("..%5C.hidden.csv", "hidden"),
                ("linked.csv", "linked-2"),
            }
        )
            Check.Mentions((await Ask("PUT", $"api/upload?name={name}", body: own + "\n")).Text, $"\"{begun}.toml\"");
        Assert.Equal(own, await File.ReadAllTextAsync(At("lab/own.csv")));
        Assert.Equal(2, Directory.GetFileSystemEntries(At("private")).Length);
    }

    [Fact]
    public async Task AnUploadIsStreamedToDiskAndOnePastTheLimitIsRefusedAtOnce()
    {
        async Task<NetworkStream> Begin(TcpClient client, long length)
        {
            await client.ConnectAsync(IPAddress.Loopback, Address.Port);
            await client
                .GetStream()
                .WriteAsync(
                    Encoding.ASCII.GetBytes(
                        Invariant(
                            $"PUT /{Token}/api/upload?name=big.mp4 HTTP/1.1\r\nHost: "
                                + $"{Address.Authority}\r\nContent-Length: {length}\r\n\r\n"
                        )
                    )
                );
            return client.GetStream();
        }
        using (var client = new TcpClient())
            Check.Mentions(
                (await new StreamReader(await Begin(client, Limits.UploadBytes + 1)).ReadLineAsync())!,
                "413"
            );
        using (var client = new TcpClient())
        {
            await (await Begin(client, Limits.UploadBytes)).WriteAsync(new byte[4 << 20]);
            await Until(() => Task.FromResult(new DirectoryInfo(At("lab")).GetFiles() is [{ Length: > 3 << 20 }]));
        }
        await Until(() => Task.FromResult(Directory.GetFiles(At("lab")).Length == 0));
    }

    [Fact]
    public async Task AScriptInAFileThatPosesAsAReportDoesNotRun()
    {
        Write("lab/rope.toml", ExperimentTests.Rope);
        Write("lab/rope-results/report.html", "<body>plain<script>document.body.textContent = 'ran'</script>");
        await Open();
        await Page.GotoAsync(new Uri(Address, $"/{Token}/api/report?path=rope.toml").ToString());
        Assert.Equal("plain", await Page.Locator("body").InnerTextAsync());
        ForgetBlockedScripts();
    }

    [Fact]
    public void AFolderOrPortThatCannotBeUsedIsBadInput()
    {
        Assert.Equal(2, RunApart(["ui", At("absent")]).Status);
        Check.Mentions(RunApart(["ui", At("lab"), "--port", Invariant($"{Address.Port}")]).Errors, "in use", "--port");
    }

    private static async Task Until(Func<Task<bool>> holds)
    {
        for (int tries = 0; !await holds(); tries++)
        {
            Assert.InRange(tries, 0, 2400);
            await Task.Delay(50);
        }
    }

    private void LayTraps()
    {
        Write("private/secret.toml", ExperimentTests.Rope);
        Write("lab/own.csv", Swing);
        Write("lab-two/swing.csv", Swing);
        File.CreateSymbolicLink(At("lab/linked.csv"), Write("private/swing.csv", Swing));
        Directory.CreateSymbolicLink(At("lab/door"), At("private"));
        File.CreateSymbolicLink(At("lab/winding.csv"), "door/../private/swing.csv");
        File.CreateSymbolicLink(
            Path.Combine(Directory.CreateDirectory(At("lab/frames")).FullName, "1.png"),
            At("private/swing.csv")
        );
    }

    private async Task<string> Fit(string path)
    {
        string state = "";
        await Ask("POST", $"api/fit?path={path}");
        await Until(async () =>
            (state = (await Ask("GET", $"api/fit?path={path}")).Text).Contains(
                "\"isRunning\":false",
                StringComparison.Ordinal
            )
        );
        return state;
    }

    private async Task<(int Status, string Text)> Ask(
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
}
