using CableFit.Core.Observation;

namespace CableFit.Tests.Cameras;

/// <summary>Cameras and clocks from the tracks alone, beside the simulated phones that made those.</summary>
public class PlacingTests
{
    [Theory]
    [InlineData(1, 1.0, 20, true)]
    [InlineData(2, 1.0, -45, false)]
    [InlineData(3, 0.4, 90, false)]
    [InlineData(4, 0.4, -120, true)]
    [InlineData(5, 0.0, 70, true)]
    public void TwoPhonesAreFoundWhereTheyStood(int seed, double push, double degrees, bool hasLenses)
    {
        var swing = FilmedSwing.Random(seed, push, degrees);
        Recording joined = swing.Joined(hasLenses: hasLenses);
        RequirePlaced(swing, joined, seconds: 0.002);
        Assert.Equal(push == 0, joined.Findings is [WeakGeometry.FlatSwing]);
        Assert.DoesNotContain(joined.Findings, finding => finding is WeakGeometry { IsGrave: true });
    }

    [Fact]
    public void FourPhonesAreFoundAlthoughTwoAreInLine()
    {
        var swing = FilmedSwing.Random(seed: 6, push: 1, 3, 60, -100);
        Recording joined = swing.Joined(hasLenses: false);
        RequirePlaced(swing, joined, seconds: 0.002);
        Assert.Empty(joined.Findings);
    }

    [Fact]
    public void APhoneThatSeesTheSwingEdgeOnStillFindsItsClock()
    {
        var swing = FilmedSwing.Random(seed: 7, push: 0, 90) with
        {
            Start = new Start(StartShape.Settled, new Point(0.55, -0.95)),
        };
        RequirePlaced(swing, swing.Joined(), seconds: 0.003);
    }

    [Fact]
    public void APhoneMayBeHeldOnItsSideAndStartedLate()
    {
        var swing = FilmedSwing.Random(seed: 8, push: 1, 75);
        swing = swing with
        {
            Phones = [swing.Phones[0], swing.Phones[1] with { Roll = 1.5, Begins = 1.7, Readout = 0 }],
        };
        RequirePlaced(swing, swing.Joined(), seconds: 0.003);
    }

    // The rows before the second phone began were taken for a hold.
    [Theory]
    [InlineData(0.1)]
    [InlineData(0.2)]
    [InlineData(0.5)]
    public void ARopeThatAlreadyCirclesHasNoRelease(double later)
    {
        var swing = FilmedSwing.Random(seed: 19, push: 1.3, 75).With(phone => phone with { Begins = 1.5, Seconds = 3 });
        swing.Phones[1] = swing.Phones[1] with { Begins = 1.5 + later };
        Assert.Null(Surveyor.Of(swing.Joined(), swing.Cable).Release);
    }

    // Its first marker draws a tight arc, whose centre was put a fifth of a metre beside the swing.
    [Theory]
    [InlineData(0.3)]
    [InlineData(1.2)]
    public void AClampedCablesRootIsInThePlaneOfItsSwing(double heading)
    {
        var (sin, cos) = Math.SinCos(heading);
        CableModel cable = Rigs.Cable(12, RootType.Clamped, 0.75, 0.5, 0.23, 0.15, 0.004, markers: 2);
        Tracks tracks = (cable with { Dimensions = 3 })
            .From(new Start(StartShape.Settled, new Point(0.35 * cos, -0.64, 0.35 * sin)))
            .Exact(Rigs.Times(6))
            .WithNoise(3e-4, new Random(1));
        Check.Below(0.02, Survey.Of(tracks, isPicture: false, [0.5, 1], origin: null).Origin.Length);
    }

    // One phone's still cable was paired with the other's swing, where the rays missed by less than at the truth.
    [Theory]
    [InlineData(1, -0.4, 0.3)]
    [InlineData(2, -2.0, -2.2)]
    [InlineData(3, 0.4, -1.5)]
    public void ACableThatFrictionStopsDeadGivesTheClocks(int seed, double firstBegins, double secondBegins)
    {
        Phone At(double degrees, double begins) =>
            Phone.Random(new Random(seed + (int)degrees), degrees, new Point(0, -0.3), 0.6) with
            {
                Begins = begins,
                Seconds = 7,
            };
        CableModel cable = Rigs.PowerCable.With(Parameter.TipMass, 0.03).With(Parameter.BendingDamping, 0.015);
        var swing = new FilmedSwing(
            cable with
            {
                Dimensions = 3,
                Markers = new(2),
            },
            new Start(StartShape.Settled, new Point(0.3, -0.47, 0.1)),
            [At(0, firstBegins), At(70, secondBegins)]
        );
        Recording joined = swing.Join(swing.ClipOf(0, noise: 0.4), swing.ClipOf(1, noise: 0.4));
        Assert.Equal(swing.OffsetOf(1), joined.Filming!.Cameras[1].Offset, 0.005);
    }

    // The first three were seconds out. In the last, a very wide lens made the rope's gaps seem steady.
    [SkippableTheory]
    [InlineData(0, 2)]
    [InlineData(1, 46)]
    [InlineData(2, 60)]
    [InlineData(4, 125)]
    public void ARealCablesMotionGivesTheClocksAndTheAngle(int motion, int seed)
    {
        var (path, length) = MeasuredSwing.All[motion];
        MeasuredSwing.Placing found = MeasuredSwing.Read(Scratch.PublicData(path), length).Filmed(seed);
        Check.Below(0.25, found.ClockError);
        Check.Below(15, found.AngleError);
        Assert.False(found.IsMirrored);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AMirroredPictureIsTakenAsOne(bool hasLenses)
    {
        var swing = FilmedSwing.Random(seed: 18, push: 1, 70, -50);
        swing.Phones[1] = swing.Phones[1] with { IsMirrored = true };
        Recording joined = swing.Joined(hasLenses);
        RequirePlaced(swing, joined, seconds: 0.002);
        Assert.Empty(joined.Findings);
    }

    // Its points are evenly spaced in each picture. Taken as the same points, they gave cameras far away or in line.
    [Theory]
    [InlineData(11, 1.0, 115, false)]
    [InlineData(12, 0.3, -50, false)]
    [InlineData(13, 0.0, 25, true)]
    public void ABareCablePlacesThemByItsEnds(int seed, double push, double degrees, bool hasLenses)
    {
        var swing = FilmedSwing.Random(seed, push, degrees).WithoutMarkers();
        RequirePlaced(swing, swing.Join(swing.LineOf(0, hasLenses), swing.LineOf(1, hasLenses)), seconds: 0.012);
    }

    [Theory]
    [InlineData(7)]
    [InlineData(174)]
    public void CamerasNearlyInLineAreWarnedOf(double degrees)
    {
        var swing = FilmedSwing
            .Random(seed: 14, push: 1, degrees)
            .With(phone => phone with { Position = phone.Position with { Y = phone.Target.Y } });
        Recording joined = swing.Joined();
        var warning = (WeakGeometry.InLine)Assert.Single(joined.Findings);
        Point[] rays = Array.ConvertAll(swing.Phones, phone => (phone.Position - joined.Filming!.Middle).Unit);
        Assert.Equal(Math.Acos(rays[0].Dot(rays[1])), warning.Angle, tolerance: 0.03);
    }

    [Fact]
    public void TwoPhonesSideBySideAreRefused()
    {
        var swing = FilmedSwing.Random(seed: 15, push: 1, 60);
        Phone first = swing.Phones[0];
        swing = swing with
        {
            Phones = [first, swing.Phones[1] with { Position = first.Position + new Point(0.03, 0) }],
        };
        Assert.IsType<NoDepth>(Assert.Throws<RefusalException>(() => swing.Joined()).Reason);
    }

    [Fact]
    public void AClipOfAnotherSwingIsWarnedOfOrRefused()
    {
        var swing = FilmedSwing.Random(seed: 16, push: 1, 70);
        Recording With(double width)
        {
            Point tip = swing.Start.Tip;
            Point nearer = tip.Length * new Point(width * tip.X, tip.Y, width * tip.Z).Unit;
            FilmedSwing other = swing with
            {
                Start = swing.Start with { Tip = nearer, TipVelocity = width * width * swing.Start.TipVelocity },
            };
            return swing.Join(swing.ClipOf(0), other.ClipOf(1));
        }
        Assert.Contains(With(0.75).Findings, finding => finding is WeakGeometry.ClipsDisagree { Clip: "phone2" });
        Assert.IsType<OtherSwing>(Assert.Throws<RefusalException>(() => With(0.25)).Reason);
    }

    [Fact]
    public void ASwingThatNeverShrinksLeavesTheOffsetInDoubt()
    {
        CableModel rod = Rigs.Cable(1, RootType.Pinned, 1.2, 0.15, 0.3, 0, 0, markers: 4) with { Dimensions = 3 };
        FilmedSwing swing = FilmedSwing
            .Random(seed: 17, push: 0, 70)
            .With(phone => phone with { Begins = phone.Begins + 2 }) with
        {
            Cable = rod,
            Start = new Start(StartShape.Straight, new Point(0.4, -1.1, 0.2)),
        };
        var doubt = Assert.Single(swing.Joined().Findings.OfType<WeakGeometry.OffsetInDoubt>());
        double halfPeriods = 2 * (doubt.Other - doubt.Taken) / Survey.MainPeriod(swing.Truth());
        Assert.Equal(Math.Round(halfPeriods), halfPeriods, tolerance: 0.1);
    }

    [Fact]
    public void RaysThroughAPointsPixelsMeetAtIt()
    {
        var random = new Random(1);
        Point Any() => new(random.Between(-0.5, 0.5), random.Between(-0.5, 0.5), random.Between(-0.5, 0.5));
        PlacedCamera Camera()
        {
            var axes = Rotation.By(4 * Any());
            return new PlacedCamera(axes, 3 * axes.Z + Any(), random.Between(400, 2000), 500 * Any() with { Z = 0 })
            {
                Bend = random.Between(-0.1, 0.1),
            };
        }
        for (int trial = 0; trial < 100; trial++)
        {
            var (cameras, place) = (Numbers.Generate(2 + trial % 3, _ => Camera()), Any());
            Point[] pixels = Array.ConvertAll(cameras, camera => camera.ToPixel(place));
            Check.Below(1e-5, Triangulation.WhereRaysMeet(cameras, pixels, guess: default).DistanceTo(place));
        }
    }

    // Without a fit the vertical is only guessed, so the places are good to a few degrees.
    private static void RequirePlaced(FilmedSwing swing, Recording joined, double seconds)
    {
        foreach (var (i, camera) in joined.Filming!.Cameras.Index())
        {
            Point truth = swing.Phones[i].Position;
            Assert.Equal(swing.OffsetOf(i), camera.Offset, seconds);
            Check.Below(0.1, camera.Position.DistanceTo(truth) / truth.Length);
            Assert.Equal(swing.Phones[i].IsMirrored, camera.IsMirrored);
            Check.Near(swing.Phones[i].Focal, camera.Focal, 0.08);
        }

        Check.Below(0.04, ErrorSummary.Of(joined.Tracks.DistancesTo(swing.Truth())).Mean);
    }
}
