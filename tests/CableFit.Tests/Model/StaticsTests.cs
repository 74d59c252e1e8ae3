using CableFit.Core.Statics;
using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Tests.Model;

public class StaticsTests
{
    // Either side, above the root, nearly taut, nearly vertical and deeply slack, for a length of 1.
    private static readonly Point[] HardTips =
    [
        new(0.5, -0.7),
        new(-0.5, -0.7),
        new(0.3, 0.8),
        new(-0.9, 0.1),
        new(0.999999, 0),
        new(0.6, -0.799999),
        new(1e-6, -0.999),
        new(0.001, -0.5),
        new(0, -0.5),
        new(0, -0.37),
        new(0.001, 0),
        new(0, 0),
        new(1e-6, 0.5),
        new(0.04, -0.1),
        new(0, 0.9),
        new(0.1, -0.05),
    ];

    [Theory]
    [InlineData(0.8, 0, 0.3382019)]
    [InlineData(0.8, 0.1, 0.3422414)]
    [InlineData(0.999999, 0, 204.1239)]
    [InlineData(0.001, 0, 5.054232e-5)]
    [InlineData(1e-6, 0.5, 2.905233e-8)]
    [InlineData(0, 0.5, 0)]
    public void ContinuousCatenaryHasTheReferenceParameter(double span, double rise, double expected) =>
        Check.Near(expected, ContinuousCatenary.Parameter(1, span, rise), 1e-6);

    [Fact]
    public void TautCableIsStraightAndALongerChordIsRefused()
    {
        Assert.Equal(double.PositiveInfinity, ContinuousCatenary.Parameter(1, 1, 0));
        Assert.All(Equilibrium.Held(Cable(9, 0.1), new Point(0.6, -0.8)), angle =>
            Assert.Equal(Math.Asin(0.6), angle, 1e-12)
        );
        Check.Mentions(
            Refusals.MessageOf(
                Assert.Throws<RefusalException>(() => LinkCatenary.Angles(Cable(9, 0), new Point(0.8, 0.7)))
            ),
            "tip",
            "length"
        );
    }

    [Fact]
    public void ManyLinksSagAsTheContinuousCatenaryDoes()
    {
        Rig rig = Cable(400, 0);
        Assert.Equal(
            -0.3382019 * (Math.Cosh(0.4 / 0.3382019) - 1),
            rig.Nodes(LinkCatenary.Angles(rig, new Point(0.8, 0)))[200].Y,
            1e-5
        );
    }

    [Theory]
    [InlineData(3, 0)]
    [InlineData(12, 0)]
    [InlineData(13, 0)]
    [InlineData(100, 0)]
    [InlineData(3, 0.01)]
    [InlineData(12, 1e-5)]
    [InlineData(12, 0.003)]
    [InlineData(13, 0.1)]
    [InlineData(60, 1e-4)]
    [InlineData(60, 50)]
    public void HeldPoseIsAStableEquilibriumThatReachesTheTip(int links, double stiffness)
    {
        var random = new Random(links);
        Rig rig = Cable(links, stiffness);
        Assert.All(
            HardTips.Concat(Numbers.Generate(30, _ => random.NextDouble() * Point.Along(random.Between(-3.1, 3.1)))),
            tip =>
            {
                double[] angles = Equilibrium.Held(rig, tip);
                Check.Below(1e-9, rig.Nodes(angles)[^1].DistanceTo(tip));

                // Whatever the springs and gravity leave over must be the torque of one force at the tip.
                Vector<double> torques =
                    DenseEquations.Stiffness(rig) * Vector<double>.Build.Dense(angles)
                    + DenseEquations.Gravity(rig, angles);
                var levers = Matrix<double>.Build.Dense(links, 2, (i, axis) =>
                    axis == 0 ? Math.Cos(angles[i]) : Math.Sin(angles[i])
                );
                Check.Below(
                    1e-6 * (1 + torques.L2Norm()),
                    (torques - levers * (levers.PseudoInverse() * torques)).L2Norm()
                );
                for (int push = 0; push < 5; push++)
                {
                    if (
                        TipPin.Project(
                            rig,
                            Array.ConvertAll(angles, angle => angle + random.Between(-1e-3, 1e-3)),
                            tip
                        ) is
                        { } near
                    )
                        Check.Below(
                            Equilibrium.PotentialEnergy(rig, near) + 1e-8,
                            Equilibrium.PotentialEnergy(rig, angles)
                        );
                }
            }
        );
    }

    [Fact]
    public void ClampedBeamDroopsAsBeamTheorySays()
    {
        Rig rig = Rigs.Cable(50, RootType.Clamped, 1, 1, 0.5, 2000, 0).With(Parameter.RootAngle, Math.PI / 2).ToRig();
        Check.Near(-9.81 * (1 / 8.0 + 0.5 / 3) / 2000, rig.Nodes(Equilibrium.Hanging(rig))[^1].Y, 1e-3);
    }

    [Fact]
    public void RestCurvatureBendsAWeightlessCableIntoItsArc()
    {
        Rig rig = Rigs.Cable(100, RootType.Clamped, 1, 1, 0, 1, 0)
            .With(Parameter.Gravity, 0)
            .With(Parameter.RestCurvature, 2, 2)
            .ToRig();
        Check.Below(
            1e-4,
            rig.Nodes(Equilibrium.Hanging(rig))[^1].DistanceTo(new Point(1 - Math.Cos(2), -Math.Sin(2)) / 2)
        );
    }

    private static Rig Cable(int links, double stiffness) =>
        Rigs.Cable(links, RootType.Joint, 1, 0.2, 0.3, stiffness, 0).ToRig();
}
