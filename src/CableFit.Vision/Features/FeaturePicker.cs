using System.Numerics;
using CableFit.Vision.Background;

namespace CableFit.Vision.Features;

/// <summary>Decides what a click means: how large the thing is, where its middle is, and whether it moves.</summary>
internal sealed class FeaturePicker(Scenery scenery, Raster frame)
{
    // A patch is distinctive by how badly it fits beside its own place. A disc with a margin around it has the first
    // value, and the texture of a bare rope has less than the second.
    private const double Distinctive = 0.4,
        LeastDistinctive = 0.07;

    // A larger patch bends with the cable, so it has to be this many times as distinctive to be worth it.
    private const double WorthGrowing = 1.15;

    // Once the thing covers less of a patch, a larger one would only add other things.
    private const double LeastCover = 0.25;

    // A click may miss its thing by this share of the smallest patch, and a thing is at least this opaque somewhere.
    private const double MissShare = 0.6,
        LeastOpacity = 0.6;

    // A thing that fits itself this well upside down has a middle. That is meant, if it is within this share of the
    // patch's radius.
    private const double SymmetricMismatch = 0.15,
        MostCentringShare = 0.4;

    // A thing stays in its place if most glimpses have it nearby, this many times better than the background has.
    private const double StayingRatio = 0.4;

    // Each radius is about 1.4 times the last, in pixels from 5 to 180.
    private static readonly (int Radius, int Cell)[] Sizes =
    [
        (5, 1),
        (7, 1),
        (10, 1),
        (7, 2),
        (10, 2),
        (9, 3),
        (10, 4),
        (9, 6),
        (9, 9),
        (10, 12),
        (10, 18),
    ];

    /// <summary>Null if nothing at the click can be told from what is beside it.</summary>
    public Feature? Pick(Point click)
    {
        Feature? moving = Smallest(click, isStill: false),
            still = Smallest(click, isStill: true);
        Feature? chosen = still is not null && Stays(still) ? still : moving;
        return chosen is null ? null : Centred(chosen);
    }

    private static bool HasMiddle(Patch patch, int cell)
    {
        int near = (int)(MissShare * Sizes[0].Radius / cell);
        IEnumerable<int> offsets = Enumerable.Range(-near, 2 * near + 1);
        return offsets.Any(y => offsets.Any(x => patch.Cells[patch.Index(x, y)].W > LeastOpacity));
    }

    private Feature? Smallest(Point click, bool isStill)
    {
        var pose = new Pose(click, 0);
        (Feature? best, double toBeat) = (null, LeastDistinctive);
        foreach (var (radius, cell) in Sizes)
        {
            if (2 * radius * cell > Math.Min(frame.Width, frame.Height))
                break;
            var matcher = new Matcher(scenery, cell);
            Vector4? plain = isStill ? Cutout.ColorAround(frame, click, radius * cell) : null;
            Patch patch = matcher.Take(frame, pose, radius, plain);
            if (!HasMiddle(patch, cell))
                continue;
            Match own = matcher.Near(frame, patch, pose, [0], plain);
            double distinction = own.Beside - own.Mismatch;
            if (distinction > toBeat)
                (best, toBeat) = (new Feature(click, patch, cell, plain), WorthGrowing * distinction);
            if (distinction > Distinctive || patch.Cover < LeastCover)
                break;
        }
        return best;
    }

    private bool Stays(Feature still)
    {
        var matcher = new Matcher(scenery, still.Cell);
        var pose = new Pose(still.Place, 0);
        double MismatchIn(Raster picture) => matcher.Near(picture, still.Patch, pose, [0], still.Plain).Mismatch;
        double usual = scenery.Glimpses.Select(MismatchIn).Median();
        var closeup = new Closeup(scenery, still.Cell);
        closeup.Cut(scenery.Background, still.Place, 2 * still.Patch.Radius, still.Plain);
        bool isInBackground = !HasMiddle(matcher.Take(frame, pose, still.Patch.Radius, null), still.Cell);
        return isInBackground || usual < StayingRatio * Math.Min(Distinctive, closeup.Mismatch(still.Patch, 0, 0));
    }

    private Feature Centred(Feature feature)
    {
        Match mirrored = new Matcher(scenery, feature.Cell).Near(
            frame,
            feature.Patch,
            new Pose(feature.Place, Math.PI),
            [0],
            feature.Plain
        );
        Point middle = (feature.Place + mirrored.Place) / 2;
        bool hasMiddle =
            mirrored.Mismatch < Math.Min(SymmetricMismatch, mirrored.Beside / 2)
            && middle.DistanceTo(feature.Place) < MostCentringShare * feature.Radius;
        return hasMiddle ? feature.At(middle, scenery, frame) : feature;
    }
}
