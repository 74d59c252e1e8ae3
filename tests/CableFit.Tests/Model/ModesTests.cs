using CableFit.Core.Vibration;

namespace CableFit.Tests.Model;

public class ModesTests
{
    [Theory]
    [InlineData(1, 0.610273)]
    [InlineData(2, 0.426451)]
    [InlineData(3, 0.347060)]
    [InlineData(10, 0.189568)]
    public void SteelChainHasThePublishedFirstMode(int links, double frequency)
    {
        Assert.Equal(frequency, Modes.Of(DynamicsTests.SteelChain(links)).All[0].Frequency, 1e-6);
        Assert.Equal(frequency, Modes.LowestFrequency(DynamicsTests.SteelChain(links)), 1e-6);
    }

    [Fact]
    public void LimpChainHasBernoullisFrequencies() =>
        Check.Same(
            [2.404826, 5.520078, 8.653728],
            Rates(Rigs.Cable(150, RootType.Pinned, 1, 1, 0, 0, 0).With(Parameter.Gravity, 4)),
            0.003
        );

    [Fact]
    public void CantileverHasTheEulerBernoulliFrequencies() =>
        Check.Same([1.875104, 4.694091, 7.854757], Rates(Weightless(RootType.Clamped)).Select(Math.Sqrt), 0.003);

    [Fact]
    public void PinnedBeamHasARigidTurnFirst() =>
        Check.Same([0, 3.926602, 7.068583], Rates(Weightless(RootType.Pinned)).Select(Math.Sqrt), 0.003);

    [Fact]
    public void PendulumHasItsTextbookDampingRatio()
    {
        Mode mode = Modes
            .Of(Rigs.Cable(1, RootType.Pinned, 2, 0, 3, 0, 0).With(Parameter.RootDamping, 0.5).ToRig())
            .All[0];
        Assert.Equal(0.5 / (2 * 3 * 4 * Math.Sqrt(9.81 / 2)), mode.DampingRatio, 1e-12);
    }

    [Fact]
    public void MasslessCableSwingsAsASimplePendulum() =>
        Check.Near(Math.Sqrt(9.81 / 2), Rates(Rigs.Cable(10, RootType.Pinned, 2, 0, 3, 0, 0)).First(), 1e-6);

    private static CableModel Weightless(RootType root) =>
        Rigs.Cable(100, root, 1, 1, 0, 1, 0).With(Parameter.Gravity, 0);

    private static IEnumerable<double> Rates(CableModel model) =>
        Modes.Of(model.ToRig()).All.Take(3).Select(mode => Math.Tau * mode.Frequency);
}
