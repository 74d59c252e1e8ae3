namespace CableFit.Core.Observation;

/// <summary>The corrections to one camera, laid out for an optimiser.</summary>
/// <remarks>
/// Each keeps the cable about where it is in the picture: the camera turns about the cable, and steps back as its
/// focal length grows. Otherwise they would hardly differ in their effects.
/// </remarks>
internal sealed class CameraUnknowns
{
    // Standard deviations. A lens file's focal length changes with the focus, and without one it may be a wide
    // angle's or a zoom's. Both are logarithms.
    private const double KnownFocalSpread = 0.01,
        FocalSpread = 0.6;

    // A phone leaves little distortion, and has its axis near the middle. A table says nothing of where that is.
    // The last two are in focal lengths.
    private const double BendSpread = 0.05,
        KnownCenterSpread = 0.015,
        CenterSpread = 0.3;

    // In seconds. Phones read their sensors in 5 to 35 ms.
    private const double ReadoutSpread = 0.025;

    // In standard deviations. A poor model must not pull a camera farther than any camera is.
    private const double Reach = 3.5;

    // Of the usual focal length: a view of about 125°. A wider one could be bent to suit almost any tracks.
    private const double WidestLens = 0.3;

    // In radians or cable lengths; and in periods for the clock. Longer steps could leave the valley.
    private const double PlaceStride = 0.3,
        OffsetStride = 0.03;

    private readonly PlacedCamera guess;
    private readonly CameraClip clip;
    private readonly Point middle;
    private readonly Freedom[] free;

    /// <param name="guess">What is corrected.</param>
    /// <param name="clip">Its tracks.</param>
    /// <param name="middle">Of the swing.</param>
    /// <param name="isFirst">The first camera's place and clock are what the others' are measured from.</param>
    /// <param name="isRough">Whether only the place and an unknown focal length are corrected.</param>
    public CameraUnknowns(PlacedCamera guess, CameraClip clip, Point middle, bool isFirst, bool isRough = false)
    {
        (this.guess, this.clip, this.middle) = (guess, clip, middle);
        bool IsFree(Freedom freedom) =>
            freedom switch
            {
                <= Freedom.Back => !isFirst,
                Freedom.Offset => !isFirst && !isRough,
                Freedom.Readout => !isRough,
                Freedom.Focal => !isRough || clip.Lens is null,
                _ => !isRough && clip.Lens is null,
            };
        free = Array.FindAll(Enum.GetValues<Freedom>(), IsFree);
    }

    private enum Freedom
    {
        Pitch,
        Yaw,
        Roll,
        Right,
        Up,
        Back,
        Offset,
        Readout,
        Focal,
        Bend,
        CenterX,
        CenterY,
    }

    public int Count => free.Length;

    public IEnumerable<Axis> Axes => free.Select(AxisOf);

    /// <summary>The corrected camera. With all coordinates at 0 it is the guess.</summary>
    public PlacedCamera At(ReadOnlySpan<double> coordinates)
    {
        var all = new double[(int)Freedom.CenterY + 1];
        for (int i = 0; i < free.Length; i++)
            all[(int)free[i]] = coordinates[i];
        double Of(Freedom freedom) => all[(int)freedom];

        Rotation axes = guess.Axes * Rotation.By(new Point(Of(Freedom.Pitch), Of(Freedom.Yaw), Of(Freedom.Roll)));
        Point local = guess.Axes.Inverse * (guess.Position - middle);
        double back = local.Z * Math.Exp(Of(Freedom.Focal) + Of(Freedom.Back));
        var centerShift = new Point(Of(Freedom.CenterX), Of(Freedom.CenterY));
        double right = local.X + local.Z * (Of(Freedom.Right) * clip.Extent / guess.Focal + centerShift.X);
        double up = local.Y + local.Z * (Of(Freedom.Up) * clip.Extent / guess.Focal - centerShift.Y);
        return new PlacedCamera(
            axes,
            middle + axes * new Point(right, up, back),
            guess.Focal * Math.Exp(Of(Freedom.Focal)),
            guess.Center + guess.Focal * centerShift
        )
        {
            Bend = guess.Bend + Of(Freedom.Bend),
            Offset = guess.Offset + clip.Survey.Period * Of(Freedom.Offset),
            Readout = guess.Readout + Of(Freedom.Readout),
        };
    }

    /// <summary>How far a camera's lens and shutter are from the usual ones, in standard deviations.</summary>
    public IEnumerable<double> PriorResiduals(PlacedCamera camera) =>
        free.Where(HasPrior).Select(freedom => Departure(freedom, camera) / Spread(freedom));

    private static bool HasPrior(Freedom freedom) => freedom > Freedom.Offset;

    private Axis AxisOf(Freedom freedom)
    {
        if (!HasPrior(freedom))
            return Axis.Unbounded(freedom == Freedom.Offset ? OffsetStride : PlaceStride);
        var (now, reach) = (Departure(freedom, guess), Reach * Spread(freedom));
        double least = freedom == Freedom.Focal ? Math.Max(-reach, Math.Log(WidestLens)) : -reach;
        return new Axis(Math.Min(0, least - now), Math.Max(0, reach - now), Math.Min(Spread(freedom), PlaceStride));
    }

    private double Departure(Freedom freedom, PlacedCamera camera) =>
        freedom switch
        {
            Freedom.Readout => camera.Readout,
            Freedom.Focal => Math.Log(camera.Focal / clip.UsualFocal),
            Freedom.Bend => camera.Bend,
            _ => (camera.Center - clip.UsualCenter)[freedom - Freedom.CenterX] / guess.Focal,
        };

    private double Spread(Freedom freedom) =>
        freedom switch
        {
            Freedom.Readout => ReadoutSpread,
            Freedom.Focal => clip.Lens is null ? FocalSpread : KnownFocalSpread,
            Freedom.Bend => BendSpread,
            _ => clip.KnowsCenter ? KnownCenterSpread : CenterSpread,
        };
}

/// <summary>The same for all the cameras, one after another.</summary>
internal sealed class CameraSetUnknowns(PlacedCamera[] guesses, CameraClip[] clips, Point middle, bool isRough = false)
{
    private readonly CameraUnknowns[] each = Numbers.Generate(guesses.Length, i => new CameraUnknowns(
        guesses[i],
        clips[i],
        middle,
        isFirst: i == 0,
        isRough
    ));

    public Axis[] Axes => field ??= [.. each.SelectMany(camera => camera.Axes)];

    public PlacedCamera[] At(ReadOnlySpan<double> coordinates)
    {
        var cameras = new PlacedCamera[each.Length];
        for (int i = 0; i < each.Length; i++)
        {
            cameras[i] = each[i].At(coordinates);
            coordinates = coordinates[each[i].Count..];
        }

        return cameras;
    }

    public IEnumerable<double> PriorResiduals(PlacedCamera[] cameras) =>
        each.Zip(cameras).SelectMany(pair => pair.First.PriorResiduals(pair.Second));
}
