using CableFit.Core.Observation;
using CableFit.Vision.Association;
using CableFit.Vision.Background;
using CableFit.Vision.Lines;

namespace CableFit.Vision.Trackers;

/// <summary>Which of the lines that swing in a clip is the user's cable, and which end is its root.</summary>
/// <param name="Cable">Null if none can be followed.</param>
/// <param name="Trouble">Why not.</param>
/// <param name="Roots">Of all of them. Like the other places, they are in the canvas's pixels.</param>
/// <param name="Others">The ends of those that might have been taken instead.</param>
internal sealed record CableChoice(
    BareCable? Cable,
    LineTrouble Trouble,
    Point[] Roots,
    (Point Root, Point Tip)[] Others
)
{
    // An end must move this many times as far as the other to be taken for the tip, whichever way up the picture is.
    private const double ClearlyFarther = 1.5;

    public static CableChoice Of(TrackingRequest request, Scenery scenery)
    {
        Strand[][] strands = Numbers.GenerateInParallel(scenery.Glimpses.Length, i =>
            Strand.In(scenery.Glimpses[i], scenery.Background, scenery.Noise)
        );
        Similarity toSteady = scenery.Canvas.ToSteady;
        Point[] clicks = Array.ConvertAll(request.Points, toSteady.Undo);
        Point? hint =
            clicks is [var root, _] ? root
            : request.RootNear is { } near ? toSteady.Undo(near)
            : null;
        StrandGroup[] groups = Array.ConvertAll(StrandGroup.Of(strands), group =>
            IsBackwards(group, hint, request.RootEnd, toSteady) ? group.Reversed : group
        );
        Point[] roots = Array.ConvertAll(groups, group => group.Start);
        if (groups is not [var best, ..])
            return new CableChoice(null, LineTrouble.NothingSwings, roots, []);

        IEnumerable<StrandGroup> Above(double share) => groups.Where(group => group.Merit >= share * best.Merit);
        StrandGroup taken = hint is { } place
            ? Above(Swing.EligibleShare).MinBy(group => group.Start.DistanceTo(place))!
            : best;
        BareCable cable = BareCable.Of(taken, scenery);
        cable = cable with { RootMoves = cable.RootMoves || request.IsRootDriven };
        if (clicks.Length > 0)
            return new CableChoice(Between(cable, clicks[0], clicks[1]), default, roots, []);
        if (cable.IsRootOutOfView || cable.IsTipOutOfView)
            return new(null, cable.IsRootOutOfView ? LineTrouble.RootOutOfView : LineTrouble.NeverWhole, roots, []);
        return new(
            cable,
            default,
            roots,
            [.. Above(Swing.RivalShare).Where(group => group != taken).Select(group => (group.Start, group.End))]
        );
    }

    private static bool IsBackwards(StrandGroup group, Point? hint, RootEnd? rig, Similarity toSteady)
    {
        if (hint is { } root)
            return group.End.DistanceTo(root) < group.Start.DistanceTo(root);
        Point heading = toSteady.Apply(group.End) - toSteady.Apply(group.Start);
        if (rig is not null)
            return heading.Dot(rig.Heading) < 0;
        var (start, end) = (group.SpreadAt(0), group.SpreadAt(1));
        return Math.Max(start, end) > ClearlyFarther * Math.Min(start, end) ? start > end : heading.Y < 0;
    }

    // The clicks are placed exactly once their own frame has been seen. Here they only stand in for what is not in
    // view.
    private static BareCable Between(BareCable cable, Point root, Point tip)
    {
        if (cable.IsRootOutOfView)
            cable = cable with { Root = root, RootMoves = false, Length = cable.Length + root.DistanceTo(cable.Root) };
        return cable with { Length = Math.Max(cable.Length, root.DistanceTo(tip)) };
    }
}
