using System.Text;
using CableFit.Core.Estimation;
using CableFit.Formats;
using CableFit.Formats.Experiments;

namespace CableFit.Tests.Formats;

public class ExperimentTests : Scratch
{
    internal const string Rope = """
        format = 1
        [cable]
        length = 2.585
        mass_per_length = 0.1409
        tip_mass = 1.381
        bending_stiffness = 0.0140667083
        bending_damping = 0.0086812917
        [markers]
        count = 12
        [start]
        tip = [1.2, -2.0]
        [simulation]
        duration = 4
        rate = 30

        """;

    [Theory]
    [InlineData("258.5 cm", "m", 2.585)]
    [InlineData("2,585", "m", 2.585)]
    [InlineData("140,9 g/m", "kg/m", 0.1409)]
    [InlineData("14000 N mm²", "N m^2", 0.014)]
    [InlineData("3 Nm2 s", "N m^2 s", 3)]
    [InlineData("90°", "rad", Math.PI / 2)]
    [InlineData("2 N m/deg", "N m/rad", 360 / Math.PI)]
    [InlineData("0.02 1/cm", "1/m", 2)]
    [InlineData("2.585 meters", "m", 2.585)]
    [InlineData("258,5 Centimetres", "m", 2.585)]
    [InlineData("30 inches", "m", 0.762)]
    [InlineData("140.9 grams per metre", "kg/m", 0.1409)]
    [InlineData("2 lbs", "kg", 0.90718474)]
    [InlineData("240 frames per second", "Hz", 240)]
    [InlineData("90 degrees", "rad", Math.PI / 2)]
    [InlineData("0:01", "s", 1)]
    [InlineData("1:02,5", "s", 62.5)]
    [InlineData("1:00:03.25", "s", 3603.25)]
    public void QuantitiesCarryTheirUnits(string text, string unit, double expected) =>
        Check.Near(expected, Units.Parse(text, unit), 1e-14);

    [Theory]
    [InlineData("tip_mass = 1.381", "tipmass = 1.381", "line 5", "cable.tipmass", "cable.tip_mass")]
    [InlineData("[markers]", "[marker]", "marker.count", "markers.count")]
    [InlineData("length = 2.585\n", "", "cable.length", "missing")]
    [InlineData("bending_damping = 0.0086812917", "", "cable.bending_damping", "missing")]
    [InlineData("1.381", "-1", "line 5", "tip_mass", "0 or more")]
    [InlineData("1.381", "nan", "line 5", "NaN")]
    [InlineData("1.381", "1.3.81", "line 5", "key = value")]
    [InlineData("1.381", "\"1,381 g\"", "line 5", "thousands")]
    [InlineData("1.381", "\"1.381 m\"", "line 5", "kg")]
    [InlineData("1.381", "\"1.381 meters\"", "line 5", "kg")]
    [InlineData("1.381", "\"0:01\"", "line 5", "kg")]
    [InlineData("duration = 4", "duration = \"0:75\"", "simulation.duration")]
    [InlineData("1.381", "1.381\nmass = 1", "cable.mass", "Keep one")]
    [InlineData("1.381", "1.381\nlinks = 200000000", "cable.links", "limit")]
    [InlineData("1.381", "1.381\nlinks = 2.5", "cable.links", "whole")]
    [InlineData("[1.2, -2.0]", "[2, -2]", "line 11", "tip", "length")]
    [InlineData("count = 12", "at = [1, 3]", "markers.at", "beyond")]
    [InlineData("duration = 4", "duration = 99999", "rows", "limit")]
    [InlineData("format = 1", "format = 2", "newer")]
    [InlineData("[markers]", "[joints]\nstiffness = [1, 2]\ndamping = [1]\n[markers]", "joints.damping", "2 joints")]
    [InlineData("[markers]", "[root]\ntype = \"hinge\"\n[markers]", "root.type", "\"clamped\"")]
    public void MistakesAreRefusedByName(string right, string wrong, params string[] words)
    {
        Refuses(
            ["simulate", Write("rope.toml", Rope.Replace(right, wrong, StringComparison.Ordinal))],
            ["rope.toml", .. words]
        );
        Assert.False(Directory.Exists(At("out")));
    }

    [Theory]
    [InlineData("tip_mass = 1,381 # kg")]
    [InlineData("tip_mass = 1381 g")]
    [InlineData("tip_mass\u00a0=\u00a0\"1381,0 g\"")]
    [InlineData("tip_mass = 1,381e0")]
    public void ValuesMayBeWrittenAsPeopleWriteThem(string line) =>
        Assert.All(new[] { Encoding.UTF8, Encoding.Unicode, Encoding.Latin1 }, encoding =>
        {
            File.WriteAllText(
                At("rope.toml"),
                Rope.Replace("tip_mass = 1.381", line, StringComparison.Ordinal).ReplaceLineEndings("\r\n")
                    + "[[recording]]\nfile = \"tests\\new\\três.csv\"",
                encoding
            );
            Experiment experiment = new ExperimentReader(Settings.Load(At("rope.toml")), Purpose.Fit).Read();
            Assert.Equal(1.381, experiment.Model.Value(Parameter.TipMass), 1e-12);
            Assert.Equal(At("tests/new/três.csv"), experiment.Recordings[0].Path);
        });

    [Theory]
    [InlineData("--free", "cable.stiffness", "cable.bending_stiffness")]
    [InlineData("--free", "joints.damping,cable.bending_damping", "no effect")]
    [InlineData("--set", "fit.bounds.cable.length=1,3", "not free")]
    [InlineData("--set", "fit.bounds.cable.bending_damping=2,1", "low below high")]
    [InlineData("--set", "recording.use=check", "nothing to fit")]
    [InlineData("--set", "cable.links", "KEY=VALUE")]
    [InlineData("--tipmass", "1", "--tip-mass")]
    [InlineData("--color", "red,green", "2 colours")]
    public void MistakenFlagsAreRefusedByName(string flag, string value, string word) =>
        Refuses(["fit", Write("rope.toml", Rope + "[[recording]]\nfile = 'a.csv'"), flag, value], word);

    [Theory]
    [InlineData(1, 10)]
    [InlineData(3, 12)]
    [InlineData(7, 14)]
    [InlineData(12, 12)]
    public void TheDefaultLinkCountIsAMultipleOfTheMarkers(int markers, int links)
    {
        Settings settings = Settings.Load(Write("rope.toml", Rope));
        settings.Override("markers.count", Invariant($"{markers}"), "--markers");
        Assert.Equal(links, new ExperimentReader(settings, Purpose.Simulate).Read().Model.LinkCount);
    }

    [Theory]
    [InlineData("joint", 1)]
    [InlineData("clamped", 2)]
    [InlineData("pinned", 0)]
    public void TheRootTypeScalesTheFirstJoint(string type, double factor)
    {
        Rig rig = new ExperimentReader(
            Settings.Load(Write("rope.toml", Rope + $"[root]\ntype = '{type}'")),
            Purpose.Simulate
        )
            .Read()
            .Model.ToRig();
        Check.Same(
            [factor * 0.0653, 0.0653, factor * 0.0403, 0.0403],
            [rig.Joints[0].Stiffness, rig.Joints[1].Stiffness, rig.Joints[0].Damping, rig.Joints[11].Damping],
            1e-9
        );
    }

    [Fact]
    public void AMutatedValueIsReadAsWhatItNowSaysOrRefused()
    {
        var random = new Random(1);
        int read = 0;
        for (int trial = 0; trial < 1000; trial++)
        {
            string value = Mutations.OfCell(trial % 2 == 0 ? "1.381" : "1,381", random);
            string path = Write("rope.toml", Rope.Replace("1.381", value, StringComparison.Ordinal));
            CableModel? model = null;
            if (
                Check.IsRefused(path, () =>
                    model = new ExperimentReader(Settings.Load(path), Purpose.Simulate).Read().Model
                )
            )
                continue;
            double mass = model!.Value(Parameter.TipMass);
            Assert.True(mass == Mutations.NumberIn(value), $"{value} was read as {mass}.");
            read++;
        }
        Assert.InRange(read, 1, 999);
    }

    [Theory]
    [InlineData("\"data\\new\\t.csv\"", @"data\new\t.csv")]
    [InlineData("\"C:\\Users\\frames\\\" # ours", @"C:\Users\frames\")]
    [InlineData("\"a\\\\b\\u00ea \\\"c\\\".csv\"", "a\\bê \"c\".csv")]
    public void ABackslashInAFileNameIsNoEscape(string written, string meant) =>
        Assert.Equal(meant, Settings.Parse($"[[recording]]\nfile = {written}", "a.toml")["recording.file"]!.Value);

    [Fact]
    public void ValidTomlIsNeverChanged()
    {
        const string Name = "Rope\nlength = 2,5 cm\n\u00a0";
        Assert.Equal(Name, Settings.Parse($"name = '''{Name}'''", "a.toml")["name"]!.Value);
    }

    [Fact]
    public void MutatedExperimentsAreReadOrRefused()
    {
        var random = new Random(1);
        string whole =
            Rope
            + "[[recording]]\nfile = \"a.csv\"\norigin = [0, 0]\n[fit]\nfree = [\"cable.drag\"]\nbounds = { "
            + "\"cable.drag\" = [0, 1] }\n";
        int refused = Enumerable
            .Range(0, 3000)
            .Count(i =>
            {
                string path = Write("rope.toml", Mutations.Of(whole, random));
                return Check.IsRefused(path, () => new ExperimentReader(Settings.Load(path), (Purpose)(i % 5)).Read());
            });
        Assert.InRange(refused, 1000, 2950);
    }

    [Fact]
    public void DeepNestingAndHugeFilesAreRefused()
    {
        Refuses(["simulate", Write("deep.toml", "name = " + new string('[', 200_000))], "deep.toml");
        Refuses(["simulate", Write("huge.toml", new string('#', 2 << 20))], "limit");
    }
}
