using System.Net;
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

    // Those that the first release did not have.
    private static readonly (string Method, string Route)[] Routes =
    [
        ("GET", "keys"),
        ("GET", "stamp"),
        ("GET", "files"),
        ("GET", "table"),
        ("PUT", "attachment"),
        ("POST", "photos"),
        ("PUT", "photo"),
        ("POST", "lens"),
        ("POST", "model"),
        ("POST", "reduce"),
        ("POST", "campaign"),
        ("GET", "campaign"),
        ("DELETE", "campaign"),
        ("GET", "results/report.html"),
    ];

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
    public async Task EveryRouteNeedsTheTokenAndItsOwnPage()
    {
        Write("lab/rope.toml", ExperimentTests.Rope);
        foreach (var (method, route) in Routes)
        {
            string request = $"api/{route}?path=rope.toml&recording=0&name=a.csv&photos=.&pattern=9x6&links=2";
            Assert.Equal(403, (await Ask(method, "/" + request)).Status);
            Assert.Equal(403, (await Ask(method, request, ("Origin", "http://other.example"))).Status);
            Assert.Equal(403, (await Ask(method, request, ("Host", $"other.example:{Address.Port}"))).Status);
        }
        Assert.Single(Directory.GetFileSystemEntries(At("lab")));
    }

    [Fact]
    public async Task AttachmentsPhotosCampaignsAndModelsStayInTheFolder()
    {
        LayTraps();
        Write("private/report.html", "secret");
        Write("lab/rope.toml", ExperimentTests.Rope + "[[recording]]\nfile = 'own.csv'");
        Write("lab/far.toml", ExperimentTests.Rope + "[[recording]]\nfile = 'linked.csv'");
        foreach (string link in new[] { "rope-campaign-results", "rope-results", "own-results" })
            Directory.CreateSymbolicLink(At($"lab/{link}"), At("private"));
        string[] own = ["own.csv"];
        (string Method, string Route)[] requests =
        [
            .. Routes
                .Where(one => one.Route is not ("keys" or "photo" or "results/report.html"))
                .Select(one =>
                    (
                        one.Method,
                        $"{one.Route}?path=door/secret.toml&recording=0&name=a.csv&photos=.&pattern=9x6&links=2"
                    )
                ),
            ("PUT", "photo?photos=door&name=a.jpg"),
            ("PUT", "photo?photos=../private&name=a.jpg"),
            ("POST", "lens?path=rope.toml&photos=door&pattern=9x6"),
            ("POST", "lens?path=rope.toml&photos=frames&pattern=9x6"),
            ("POST", "lens?path=rope.toml&photos=own.csv&pattern=9x6"),
            ("GET", "table?path=far.toml&recording=0"),
            ("GET", "campaign?path=far.toml"),
            ("GET", "campaign?path=rope.toml"),
            ("POST", "campaign?path=rope.toml"),
            ("POST", "model?path=rope.toml"),
            ("GET", "results/door/report.html"),
        ];
        foreach (var (method, route) in requests)
        {
            string answer = "pending";
            await Until(async () =>
                !(answer = (await Ask(method, $"api/{route}", body: method == "GET" ? null : own)).Text).Contains(
                    "pending",
                    StringComparison.Ordinal
                )
            );
            Assert.True(answer.Contains("leads out of the workbench", StringComparison.Ordinal), $"{route}: {answer}");
        }
        Assert.DoesNotContain("linked", (await Ask("GET", "api/files?path=rope.toml")).Text, StringComparison.Ordinal);
        Check.Mentions((await Ask("GET", "api/results/own.csv")).Text, "There is no result");

        // A link deeper in a campaign's folder, and a file that only poses as being in the folder.
        File.Delete(At("lab/rope-campaign-results"));
        Directory.CreateDirectory(At("lab/rope-campaign-results/.cablefit"));
        Directory.CreateSymbolicLink(At("lab/rope-campaign-results/.cablefit/runs"), At("private"));
        Check.Mentions((await Ask("POST", "api/campaign?path=rope.toml", body: own)).Text, "is a link");
        Directory.Delete(At("lab/rope-campaign-results"), recursive: true);
        own = ["linked.csv"];
        Check.Mentions((await Ask("POST", "api/campaign?path=rope.toml", body: own)).Text, "Tick one");
        Assert.Equal(3, Directory.GetFileSystemEntries(At("private")).Length);
    }

    [Fact]
    public async Task AnAttachmentReplacesNothingAndOneThatIsRefusedLeavesNothing()
    {
        string tracks = await File.ReadAllTextAsync(Write("lab/own.csv", Swing));
        string file = Write("lab/rope.toml", ExperimentTests.Rope + "[[recording]]\nfile = 'own.csv'\n");
        string before = await File.ReadAllTextAsync(file);
        const string Route = "api/attachment?path=rope.toml&recording=0";
        foreach (
            var (query, words) in new[]
            {
                ("&name=lens.yml", "lens.yml"),
                ("&name=a.csv&key=recording.times", "column t"),
                ("&name=a.csv&key=cable.length", "does not name a file"),
                ("&name=rope.toml", "is an experiment"),
                ("&name=notes.txt", "no rows of numbers"),
            }
        )
            Check.Mentions((await Ask("PUT", Route + query, body: "Dear diary")).Text, "problem", words);
        Assert.Equal(2, Directory.GetFileSystemEntries(At("lab")).Length);
        Assert.Equal(before, await File.ReadAllTextAsync(file));

        Check.Mentions((await Ask("PUT", Route + "&name=../own.csv", body: tracks + "\n")).Text, "own-2.csv");
        Assert.Equal(tracks, await File.ReadAllTextAsync(At("lab/own.csv")));
        Assert.Equal(before + "\n[[recording]]\nfile = \"own-2.csv\"\n", await File.ReadAllTextAsync(file));
    }

    [Fact]
    public void AFolderOrPortThatCannotBeUsedIsBadInput()
    {
        Assert.Equal(2, RunApart(["ui", At("absent")]).Status);
        Check.Mentions(RunApart(["ui", At("lab"), "--port", Invariant($"{Address.Port}")]).Errors, "in use", "--port");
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
}
