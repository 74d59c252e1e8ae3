using CableFit.Core.Vibration;

namespace CableFit.Tests.Model;

/// <summary>The elements and assumed modes of Pereira (1999), with her figures as they were recomputed.</summary>
public class BeamElementTests : Scratch
{
    private static readonly Beam Arm = Beam.Of(Rigs.Beam(10))!;

    [Theory]
    [InlineData("Cubic", 1, new[] { 17.639955, 67.612963 })]
    [InlineData("Cubic", 2, new[] { 17.515227, 52.127721, 173.27749 })]
    [InlineData("Cubic", 4, new[] { 17.509806, 51.704986, 149.28703 })]
    [InlineData("Quintic", 1, new[] { 17.510110, 51.775096, 150.80223 })]
    [InlineData("Quintic", 2, new[] { 17.509427, 51.673662, 148.53695 })]
    [InlineData("Quintic", 4, new[] { 17.509426, 51.673209, 148.36758 })]
    [InlineData("Assumed", 3, new[] { 17.509426, 51.673207, 148.36719 })]
    public void TheFrequenciesAreThePublishedOnes(string element, int count, double[] rates) =>
        HasRates(rates, BeamModel.Of(Arm, Enum.Parse<BeamElement>(element), count));

    [Fact]
    public void AQuinticsTipIsFreeToBendIfTheLoadHasAnySize() =>
        HasRates(
            [17.509891, 51.733293, 150.73509],
            BeamModel.Of(Arm with { LoadInertia = 1e-20 }, BeamElement.Quintic, 1)
        );

    [Fact]
    public void HerPrintedQuinticIsThatOfAQuarterOfTheHub()
    {
        Beam beam = Arm with { RotorInertia = Arm.RotorInertia / 4 };
        HasRates([25.175688, 67.825247, 157.17639], BeamModel.Of(beam, BeamElement.Quintic, 1));
    }

    [Fact]
    public void AssumedModesHaveThePublishedScale()
    {
        var model = BeamModel.Of(Arm, BeamElement.Assumed, 3);
        Check.Same([1, 5.862704, 3.329390, 1.087098], model.Rotor, 1e-6);
        Check.Same([1.61, -0.4127239, 0.2922086, -0.1966210], model.Tip, 1e-7);
        Assert.All(model.Mass.EnumerateIndexed(), entry =>
            Assert.Equal(entry.Item1 == entry.Item2 ? 18.06546645 : 0, entry.Item3, 1e-7)
        );
    }

    [Fact]
    public void EveryKindOfModelNearsTheExactBeamOnAnyMounting()
    {
        var random = new Random(21);
        foreach (int draw in Enumerable.Range(0, 12))
        {
            RootType root = new[] { RootType.Hub, RootType.Hub, RootType.Clamped, RootType.Pinned }[draw % 4];
            CableModel model = Rigs.Cable(40, root, random.Between(0.5, 2), 1, random.Between(0.1, 3), 50, 0)
                .With(Parameter.Gravity, 0);
            if (root == RootType.Hub)
                model = model.With(Parameter.RootInertia, random.Between(0.01, 1));
            if (draw % 4 == 1)
                model = model.With(Parameter.CouplingStiffness, random.Between(30, 3000));
            if (draw >= 4)
                model = model.With(Parameter.LoadOffset, 0.05).With(Parameter.LoadInertia, 0.002);
            if (draw >= 8 && root == RootType.Hub)
                model = model.With(Parameter.RootStiffness, random.Between(10, 1000));
            Beam beam = Beam.Of(model)!;
            foreach (var (element, error) in Enum.GetValues<BeamElement>().Zip([1e-2, 1e-3, 1e-7, 1e-9]))
            {
                IEnumerable<double> found =
                    element == BeamElement.Link
                        ? Modes.Of(model.ToRig()).All.Select(mode => mode.Frequency)
                        : BeamModel.Of(beam, element, 12).Solve().Rates.Select(rate => rate / Math.Tau);
                Assert.All(new ExactBeam(beam).Frequencies(3).Zip(found), pair =>
                    Check.Near(pair.First, pair.Second, error)
                );
            }
        }
    }

    [Fact]
    public void EveryKindOfModelAnswersATorqueAlikeAndHasTheSameShapes()
    {
        CableModel drive = Rigs.Beam(60, damping: 0.05)
            .With(Parameter.RootDamping, 2.56)
            .With(Parameter.CouplingStiffness, 3400)
            .With(Parameter.CouplingDamping, 1);
        ModalStudy chain = ModalStudy.Of(drive, 0);
        foreach (BeamElement element in Enum.GetValues<BeamElement>().Skip(1))
        {
            ModalStudy beam = ModalStudy.Of(drive, 0, new() { Element = element, Elements = 20 });
            Check.Below(2e-3, (beam.Arm!.Poles[2] / chain.Arm!.Poles[2] - 1).Magnitude);
            Check.Below(2e-3, (beam.Arm.HubZeros[0] / chain.Arm.HubZeros[0] - 1).Magnitude);
            Check.Below(1e-2, (beam.Arm.Bode[250].Tip / chain.Arm.Bode[250].Tip - 1).Magnitude);
            Check.Same(chain.Modes.All[1].Angles, beam.Modes.All[1].Angles, 0.01);
        }
    }

    [Fact]
    public void ModesWritesAnElementsMatricesAndSetsEveryKindAgainstTheExactBeam()
    {
        Succeeds("modes", Dataset("hub"), "--modes-element", "quintic", "--modes-elements", "2");
        Assert.Equal(7, File.ReadAllLines(At("out/mass.csv")).Length);
        Assert.Equal(14, File.ReadAllLines(At("out/state-space/A.csv")).Length);
        Assert.True(File.Exists(At("out/figures/elements.svg")));
        var cubic = Json("out/modes.json")["convergence"]!["cubic"]!;
        Assert.Equal(5, (int)cubic["unknowns"]![0]!);
        Check.Near(173.27749 / 148.36719 - 1, (double)cubic["errors"]![0]!, 1e-5);
    }

    [Fact]
    public void WhatIsNoStraightBeamIsRefused()
    {
        Refuses(["modes", Dataset("rope"), "--modes-element", "cubic"], "modes.element", "environment.gravity = 0");
        Refuses(["modes", Dataset("hub"), "--modes-element", "assumed", "--modes-elements", "41"], "limit of 40");
    }

    private static void HasRates(double[] rates, BeamModel model) =>
        Assert.All(rates.Prepend(0).Zip(model.Solve().Rates), pair => Check.Near(pair.First, pair.Second, 5e-8));
}
