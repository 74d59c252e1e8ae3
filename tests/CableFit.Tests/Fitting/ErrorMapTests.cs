using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Core.Results;
using CableFit.Reports;

namespace CableFit.Tests.Fitting;

public class ErrorMapTests
{
    [Fact]
    public void RejectedTrialsLeaveGapsAndAMapOfNothingElseIsLeftOut()
    {
        Tracks tracks = Rigs.Rope.From(Rigs.RopeStart, 0.3).Exact(Rigs.Times(2)).WithNoise(1e-3, new Random(1));
        FitResult result = new Experiment("", Rigs.Rope.Unknown()).FitTo(
            new Recording(new RecordingSource("a", "a"), tracks, IsPicture: false)
        );
        bool IsShown(Func<int, int, bool> isKept)
        {
            double[][] errors =
            [
                .. result.Map!.Errors.Select(
                    (line, row) => line.Select((error, column) => isKept(row, column) ? error : double.NaN).ToArray()
                ),
            ];
            return Report
                .Of(result with { Map = result.Map with { Errors = errors } }, new Dictionary<string, Pictures>())
                .Page.Contains("Mean error over stiffness and damping", StringComparison.Ordinal);
        }
        Assert.True(IsShown((row, column) => row is > 0 and < 10 && column > 0));
        Assert.True(IsShown((row, column) => (row, column) == (5, 5)));
        Assert.False(IsShown((_, _) => false));
    }
}
