using CableFit.Formats.Experiments;

namespace CableFit.Tests.Formats;

public class EditorTests
{
    [Theory]
    [InlineData("[cable]\nlength = 2 # m\n", "cable.length", "[cable]\nlength = 3 # m\n")]
    [InlineData("[cable]\r\nlength = 2,5 cm\r\n", "cable.length", "[cable]\r\nlength = 3\r\n")]
    [InlineData("[cable] # ours\n\n[root]", "cable.length", "[cable] # ours\nlength = 3\n\n[root]\n")]
    [InlineData("# é 😀\nformat = 1", "cable.length", "# é 😀\nformat = 1\n\n[cable]\nlength = 3\n")]
    [InlineData(
        "# é 😀\ncable.mass = 1 # 😀\n[root]",
        "cable.length",
        "# é 😀\ncable.mass = 1 # 😀\ncable.length = 3\n[root]\n"
    )]
    [InlineData("cable = { mass = 1 }", "cable.length", "cable = { mass = 1, length = 3 }\n")]
    [InlineData(
        "[markers]\nat = [\n 1,\n 2] # m\ncolor = 'red'",
        "markers.count",
        "[markers]\ncolor = 'red'\ncount = 3\n"
    )]
    [InlineData("[[recording]]\nfrom = 0:01\n", "name", "name = 3\n[[recording]]\nfrom = \"0:01\"\n")]
    [InlineData("format = 1\n[cable]", "name", "format = 1\nname = 3\n[cable]\n")]
    [InlineData(
        "[[recording]]\nto = 1\n[[recording]]\nfile = 'b'",
        "recording.to",
        "[[recording]]\nto = 1\n[[recording]]\nfile = 'b'\nto = 3\n"
    )]
    [InlineData("recording = [{ to = 1 }, { to = 2 }]", "recording.to", "recording = [{ to = 1 }, { to = 3 }]\n")]
    public void OneKeyChangesAndTheRestStays(string before, string key, string after) =>
        Assert.Equal(after, ExperimentEditor.With(before, "a.toml", key, 1, 3.0));

    [Theory]
    [InlineData("[[link]]\nmass = 1", "[[link]]\nmass = 1\n\n[[link]]\n")]
    [InlineData("[link] # one\r\nmass = 1\r\n", "[[link]] # one\r\nmass = 1\r\n\r\n[[link]]\r\n")]
    [InlineData("format = 1", "format = 1\n\n[[link]]\n")]
    public void AnEntryIsAddedAfterTheOthers(string before, string after) =>
        Assert.Equal(after, ExperimentEditor.WithEntry(before, "a.toml", Keys.Link));

    [Fact]
    public void AnEntryGoesWithItsOwnTablesAndLeavesTheComments()
    {
        const string Second = "# The light one\n[[recording]]\nfile = 'b'\ncable = { mass = 2 }\n";
        const string First = "[[recording]]\nfile = 'a'\npoints = [\n[1, 2]]\n[recording.cable]\nmass = 1\n";
        const string Text = First + Second + "[fit]\nmethod = 'auto'\n";
        Assert.Equal(Text[First.Length..], ExperimentEditor.WithoutEntry(Text, "a.toml", Keys.Recording, 0));
        Assert.Equal(
            First + "# The light one\n[fit]\nmethod = 'auto'\n",
            ExperimentEditor.WithoutEntry(Text, "a.toml", Keys.Recording, 1)
        );
        Assert.Throws<InputException>(() =>
            ExperimentEditor.WithEntry("recording = [{ to = 1 }]", "a.toml", Keys.Recording)
        );
    }

    [Fact]
    public void AnySequenceOfEditsReadsBackAsItWasMade()
    {
        var random = new Random(1);
        string[] keys =
        [
            "name",
            "cable.length",
            "cable.tip_mass",
            "markers.color",
            "recording.from",
            "root.type",
            "camera.capture_rate",
            "fit.method",
        ];
        object?[] values = [null, 2.5, 1e-7, "a \"b\" \\ #c\n[d]", "258.5 cm"];
        string text = ExperimentWriter.Template();
        Dictionary<string, object?> expected = keys.ToDictionary(
            key => key,
            key => Settings.Parse(text, "a.toml")[key]?.Value
        );
        for (int edit = 0; edit < 200; edit++)
        {
            string key = keys[random.Next(keys.Length)];
            text = ExperimentEditor.With(text, "a.toml", key, 0, expected[key] = values[random.Next(values.Length)]);
            Settings read = Settings.Parse(text, "a.toml");
            Assert.Equal(expected, keys.ToDictionary(own => own, own => read[own]?.Value));
        }
        Check.Mentions(text, "# A fit needs no values for these two.");
    }
}
