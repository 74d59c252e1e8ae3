using System.Numerics;
using CableFit.Vision.Background;

namespace CableFit.Vision.Features;

/// <summary>Decides what a click means: how large the thing is, where its middle is, and whether it moves.</summary>
internal sealed class FeaturePicker(Scenery scenery, Raster frame)
{
    // A patch is distinctive by how badly it fits beside its own place. A disc with a margin around it has the first
    // value, and the texture of a bare rope has less than the second.
    private const double Distinctive = 0.4,
        LeastDistinctive = 0.03;

    // A larger patch bends with the cable, so it has to be this many times as distinctive to be worth it.
    private const double WorthGrowing = 1.15;

    // Once the thing covers less of a patch, a larger one would only add other things.
    private const double LeastCover = 0.25;

    // A patch that is covered more shows only a part of a thing, such as a glint, and the whole is safer to follow. It
    // is taken if it is no more than so many times as large, and still this distinctive.
    private const double FullCover = 0.55,
        MostWholeRatio = 3,
        WholeDistinctive = 0.15;

    // A click may miss its thing by so many pixels. The thing is this opaque there, or in each of so many directions.
    private const int MissPixels = 3,
        Rays = 12;
    private const double LeastOpacity = 0.6;

    // Two views with less mismatch are of the same thing.
    private const double SameMismatch = 0.15;

    // A thing that is the same upside down has a middle. That is meant, if it is within this share of the radius.
    private const double MostCentringShare = 0.4;

    // A thing stays in its place if most glimpses have it nearby, with this share of the mismatch that the background
    // has at the click. Clutter behind a passing thing is in the background just as much as in the glimpses.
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
        var (radius, cell) = Sizes[0];
        bool hasChanged = IsOpaqueAtMiddle(
            new Matcher(scenery, cell).Take(frame, new Pose(click, 0), radius, null),
            cell
        );
        Feature? moving = Smallest(click, isStill: false, int.MaxValue),
            still = Smallest(click, isStill: true, moving is null ? int.MaxValue : 2 * moving.Radius);
        bool isStill = still is not null && ((moving is null && !hasChanged) || Stays(still, hasChanged));
        return (isStill ? still : moving) is { } chosen ? Centred(chosen) : null;
    }

    private static bool IsOpaqueAtMiddle(Patch patch, int cell)
    {
        int near = MissPixels / cell;
        IEnumerable<int> offsets = Enumerable.Range(-near, 2 * near + 1);
        return offsets.Any(y => offsets.Any(x => patch.Cells[patch.Index(x, y)].W > LeastOpacity));
    }

    // A ring, or a sticker whose middle has the wall's colour.
    private static bool EnclosesMiddle(Patch patch)
    {
        bool IsOpaque(Point place) =>
            patch.Cells[patch.Index((int)Math.Round(place.X), (int)Math.Round(place.Y))].W > LeastOpacity;
        return Numbers
            .Generate(Rays, ray => Point.Along(Math.Tau * ray / Rays))
            .All(direction => Enumerable.Range(1, patch.Radius).Any(distance => IsOpaque(distance * direction)));
    }

    private Feature? Smallest(Point click, bool isStill, int mostRadius)
    {
        (Feature? chosen, double best, int bestRadius) = (null, LeastDistinctive, 0);
        foreach (var (feature, distinction) in Candidates(click, isStill, mostRadius))
        {
            bool isBetter = distinction > (chosen is null ? best : WorthGrowing * best),
                isWhole =
                    chosen?.Patch.Cover > FullCover
                    && feature.Radius <= MostWholeRatio * bestRadius
                    && distinction > WholeDistinctive;
            if (isBetter)
                (best, bestRadius) = (distinction, feature.Radius);
            if (isBetter || isWhole)
                chosen = feature;
            bool isPastIt = chosen is not null && feature.Patch.Cover <= FullCover && !isBetter;
            if (isPastIt || (feature.Patch.Cover < LeastCover && feature.Cell > 1))
                break;
            if (best > Distinctive && feature.Patch.Cover <= FullCover)
                break;
        }
        return chosen;
    }

    private IEnumerable<(Feature Feature, double Distinction)> Candidates(Point click, bool isStill, int mostRadius)
    {
        var pose = new Pose(click, 0);
        int largest = Math.Min(mostRadius, Math.Min(frame.Width, frame.Height) / 2);
        foreach (var (radius, cell) in Sizes.TakeWhile(size => size.Radius * size.Cell <= largest))
        {
            var matcher = new Matcher(scenery, cell);
            Vector4? plain = isStill ? Cutout.ColorAround(frame, click, radius * cell) : null;
            Patch patch = matcher.Take(frame, pose, radius, plain);
            if (!IsOpaqueAtMiddle(patch, cell) && (isStill || !EnclosesMiddle(patch)))
                continue;
            Match own = matcher.Near(frame, patch, pose, [0], plain);
            yield return (new Feature(click, patch, cell, plain), own.Beside - own.Mismatch);
        }
    }

    private bool Stays(Feature still, bool hasChanged)
    {
        var closeup = new Closeup(scenery, still.Cell);
        closeup.Cut(scenery.Background, still.Place, 2 * still.Patch.Radius, still.Plain);
        double inBackground = closeup.Mismatch(still.Patch, 0, 0);
        if (!hasChanged && inBackground < SameMismatch)
            return true;
        var matcher = new Matcher(scenery, still.Cell);
        double MismatchIn(Raster glimpse) =>
            matcher.Near(glimpse, still.Patch, new Pose(still.Place, 0), [0], still.Plain).Mismatch;
        return scenery.Glimpses.Select(MismatchIn).Median() < Math.Min(SameMismatch, StayingRatio * inBackground);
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
            mirrored.Mismatch < Math.Min(SameMismatch, mirrored.Beside / 2)
            && middle.DistanceTo(feature.Place) < MostCentringShare * feature.Radius;
        return hasMiddle ? feature.At(middle, scenery, frame) : feature;
    }
}
