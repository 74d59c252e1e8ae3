using CableFit.Core.Assessment;
using CableFit.Core.Uncertainty;

namespace CableFit.Tests.Batches;

public class CampaignTests
{
    [Theory]
    [InlineData(4)]
    [InlineData(8)]
    [InlineData(30)]
    public void OrdinaryScatterIsRarelyCalledOdd(int count)
    {
        var random = new Random(count);
        int alarms = Enumerable
            .Range(0, 2000)
            .Count(_ =>
                Outliers.Among(Numbers.Generate(count, _ => random.Gaussian().X), new double[count]).Length > 0
            );
        Assert.InRange(alarms, 8, 50);
    }

    [Fact]
    public void TwoOutliersDoNotHideEachOther() =>
        Assert.Equal([2, 5], Outliers.Among([1, 1.01, 2, 0.99, 1.02, 2.01, 0.98, 1], new double[8]).Order());

    [Fact]
    public void OnlyTrialsOfOneCableThatDetermineAValueAreAveraged()
    {
        static CampaignRun Run(double value, string cable = "a", double width = 0.196, Trust trust = Trust.Good) =>
            new(
                Invariant($"{value}"),
                cable,
                new(
                    "",
                    default,
                    trust,
                    "",
                    [new FittedValue(Parameter.TipMass, 0, value, value - width, value + width, false, false)],
                    new(1, 1, 1),
                    [],
                    12
                )
            );
        var campaign = new Campaign(
            "",
            [Run(9), Run(10), Run(11), Run(50, "b"), Run(12, width: 11), Run(13, trust: Trust.None)]
        );
        Repeatability found = Assert.Single(campaign.RepeatabilityOf(campaign.Cables[0]));

        // Student's t for two degrees of freedom is 4.3027.
        Check.Same(
            [3, 10, 1, 0.1, 10 + 4.3027 / Math.Sqrt(3)],
            [found.Count, found.Mean, found.Deviation, found.Stated, found.OfMean.High],
            1e-4
        );
        Assert.True(found.IsScattered);
        Assert.Equal(["13"], campaign.Runs.Where(run => campaign.IsAnomalous(run)).Select(run => run.Name));
    }
}
