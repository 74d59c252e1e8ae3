using CableFit.Core.Joints;

namespace CableFit.Core.Statics;

/// <summary>
/// The friction that one steady bend leaves in a cable, from the pose in which it hung to that in which it is held.
/// </summary>
internal static class HeldFriction
{
    /// <summary>Of each joint, and then of the far clamp. The rig's ends are still.</summary>
    public static Point[] Of(Rig rig, double[] hanging, double[] held) =>
        [
            .. Travels(rig, hanging, held)
                .Select(
                    (travel, joint) =>
                        travel == default
                            ? default
                            : StillJoint.Friction(rig.JointAt(joint), travel.Length) * travel.Unit
                ),
        ];

    /// <summary>The change of each joint's bend, about its axis.</summary>
    public static Point[] Travels(Rig rig, double[] hanging, double[] held)
    {
        if (rig.Dimensions == 2)
            return Numbers.Generate(rig.Count + 1, joint => Travel(hanging, held, joint) * Point.Out);
        return
        [
            .. Bends(rig, hanging)
                .Zip(Bends(rig, held), (from, to) => to.Bend - from.Bend.Carried(from.Along, to.Along)),
        ];
    }

    /// <summary>That of one joint in the plane.</summary>
    public static double Travel(double[] hanging, double[] held, int joint) =>
        joint == held.Length ? hanging[^1] - held[^1] : Rig.Across(held, joint) - Rig.Across(hanging, joint);

    private static IEnumerable<(Point Bend, Point Along)> Bends(Rig rig, double[] angles)
    {
        Point[] directions = [rig.Joints[0].RestDirection, .. rig.Directions(angles), rig.FarJoint.RestDirection];
        return directions.Zip(directions.Skip(1), (before, after) =>
        {
            Point normal = before.Cross(after);
            Point between = before + after;
            return (
                normal == default ? default : Math.Atan2(normal.Length, before.Dot(after)) * normal.Unit,
                between == default ? before : between.Unit
            );
        });
    }
}
