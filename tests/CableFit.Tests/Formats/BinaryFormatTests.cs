using System.IO.Compression;
using System.Text;
using CableFit.Core.Observation;
using CableFit.Formats.Tables;

namespace CableFit.Tests.Formats;

/// <summary>The simulated files in Samples, which were written by the libraries that users have.</summary>
public class BinaryFormatTests : Scratch
{
    private const int Rows = 12;

    public static TheoryData<string> Samples =>
        [
            "block.npy",
            "fortran.npy",
            "fields.npy",
            "named.npz",
            "rate.npz",
            "matrix.mat",
            "structure.mat",
            "markers.mat",
            "qualisys.mat",
            "v73.mat",
            "deeplabcut.h5",
            "animals.h5",
            "fixed.h5",
            "pandas.h5",
            "sleap.h5",
            "arrays.h5",
            "book.xls",
            "book.ods",
            "clock.xlsx",
            "trial.c3d",
        ];

    [Theory]
    [MemberData(nameof(Samples))]
    public void EachIsKnownByItsContent(string name)
    {
        File.Copy(Sample(name), At("export"));
        HoldsTheSample(Read(At("export")));
    }

    [Theory]
    [InlineData("deeplabcut.h5", "root knot midway tip", true)]
    [InlineData("fixed.h5", "root knot midway tip", true)]
    [InlineData("animals.h5", "a/knot a/结 b/knot b/结", true)]
    [InlineData("sleap.h5", "root knot midway tip", true)]
    [InlineData("markers.mat", "root knot midway tip", false)]
    [InlineData("trial.c3d", "root knot midway tip", false)]
    public void NamesAndPixelsAreKept(string name, string markers, bool isPixels)
    {
        RawTracks tracks = Read(Sample(name));
        Assert.Equal((markers, isPixels), (string.Join(' ', tracks.Names), tracks.IsPixels));
    }

    [Theory]
    [InlineData("objects.npy", "no plain arrays")]
    [InlineData("two.mat", "before 12×4×2, after 12×4×2")]
    [InlineData("big-endian.h5", "unusual way")]
    [InlineData("old.mat", "-v7")]
    [InlineData("sleap.h5", "--rate")]
    public void WhatIsNotClearIsRefused(string name, string words) => Refuses(["convert", Sample(name)], name, words);

    [Theory]
    [MemberData(nameof(Samples))]
    public async Task ADamagedFileIsRefusedOrGivesWellFormedTracks(string name)
    {
        void ReadWellFormed()
        {
            RawTracks read = Read(At(name));
            Assert.All(read.Times.Differences(), step => Assert.True(step > 0));
            Assert.Equal(read.Times.Length * read.Names.Length * read.Dimensions, read.Values.Length);
            Assert.DoesNotContain(read.Values, double.IsInfinity);

            // An archive has checksums, so no damage gets through.
            if (Path.GetExtension(name) is ".npz" or ".ods" && read.Names.Length == 4)
                HoldsTheSample(read);
        }
        Assert.InRange(
            await Fuzz.Refusals(await File.ReadAllBytesAsync(Sample(name)), At(name), ReadWellFormed),
            1,
            Fuzz.Trials
        );
    }

    [Theory]
    [InlineData(84, true)]
    [InlineData(84, false)]
    [InlineData(85, true)]
    [InlineData(85, false)]
    [InlineData(86, true)]
    [InlineData(86, false)]
    public void C3dIsReadInEachProcessorsNumbers(byte processor, bool isFloat)
    {
        double[][] frames = Numbers.Generate(Rows, row => Array.ConvertAll(Expected(row, 3), metres => 1000 * metres));
        byte[] bytes = new C3dWriter(processor, isFloat).Write(frames, ["a", "b", "c", "d"]);
        File.WriteAllBytes(At("trial.c3d"), bytes);
        HoldsTheSample(Raw("trial.c3d"));
        File.WriteAllBytes(At("trial.c3d"), bytes[..^10]);
        Refuses(["convert", At("trial.c3d")], "C3D", "cut short");
    }

    [Fact]
    public void AC3dTrialMayBeLongerThanItsHeaderCanCount()
    {
        File.WriteAllBytes(
            At("long.c3d"),
            new C3dWriter(84, true).Write(Numbers.Generate(70_000, row => new double[] { row, 1, 1 }), ["a"])
        );
        Check.Near(69.999, Raw("long.c3d").Values[^3], 1e-9);
    }

    [SkippableTheory]
    [InlineData("real-c3d-dec-real/export.c3d", 89, 9, 0.406589)]
    [InlineData("real-c3d-pc-real/export.c3d", 89, 9, 0.406589)]
    [InlineData("real-c3d-sgi-int/export.c3d", 89, 9, 0.406589)]
    [InlineData("real-deeplabcut-h5/export.h5", 2330, 0, 77.2978)]
    [InlineData("real-tracker-archive/export.trz", 11, 2, 0.112524)]
    public void RealFilesAreRead(string file, int rows, int place, double value)
    {
        RawTracks tracks = Read(PublicData("acceptance/cases/" + file));
        Assert.Equal(rows, tracks.Times.Length);
        Check.Near(value, tracks.Values[place], 3e-4);
    }

    [Fact]
    public void AStrictWorkbookIsReadLikeAnyOther()
    {
        File.Copy(Sample("clock.xlsx"), At("strict.xlsx"));
        using (ZipArchive book = ZipFile.Open(At("strict.xlsx"), ZipArchiveMode.Update))
        {
            foreach (ZipArchiveEntry entry in book.Entries)
            {
                using Stream part = entry.Open();
                using var reader = new StreamReader(part);
                string strict = reader
                    .ReadToEnd()
                    .Replace(
                        "schemas.openxmlformats.org/spreadsheetml/2006",
                        "purl.oclc.org/ooxml/spreadsheetml",
                        StringComparison.Ordinal
                    )
                    .Replace(
                        "schemas.openxmlformats.org/officeDocument/2006",
                        "purl.oclc.org/ooxml/officeDocument",
                        StringComparison.Ordinal
                    );
                part.SetLength(0);
                part.Write(Encoding.UTF8.GetBytes(strict));
            }
        }
        HoldsTheSample(Raw("strict.xlsx"));
    }

    private static RawTracks Read(string path) => TracksReader.ReadRaw(new RecordingSource("", path) { Rate = 10 });

    private static double[] Expected(int row, int dimensions)
    {
        IEnumerable<double> Marker(int marker) =>
            new[] { 1 + marker + row / 64.0, -(1 + marker) / 2.0 - row / 128.0, 0.25 }
                .Take(dimensions)
                .Select(value => row == 2 && marker == 2 ? double.NaN : value);
        return [.. Enumerable.Range(0, 4).SelectMany(Marker)];
    }

    private static void HoldsTheSample(RawTracks tracks)
    {
        Check.Same(Numbers.Generate(Rows, row => row / 10.0), tracks.Times, 1e-9);
        Check.Same(Enumerable.Range(0, Rows).SelectMany(row => Expected(row, tracks.Dimensions)), tracks.Values, 1e-9);
    }
}
