using CableFit.Core.Statics;

namespace CableFit.Formats.Experiments;

/// <summary>Reads the [start] table.</summary>
internal sealed class StartReader(Settings settings, CableModel model)
{
    private readonly Setting? given = settings["start.shape"],
        tip = settings["start.tip"],
        angles = settings["start.angles"],
        rates = settings["start.rates"],
        friction = settings["start.friction"],
        velocity = settings["start.tip_velocity"],
        pluck = settings["start.pluck"] ?? settings["start.pluck_force"];

    private Point Tip => tip?.Point(model.Dimensions) ?? default;

    // A path that begins later than 0 is started where it begins.
    private double Clock =>
        settings["start.time"]?.Number("s", Sign.Any)
        ?? Math.Max(0, Math.Max(model.Ends.RootDrive?.End.From ?? 0, model.Ends.FarDrive?.End.From ?? 0));

    /// <summary>A fit estimates the tip, the pluck or the angles afresh, and takes only the kind of start. Null leaves that to the recording.</summary>
    public Start? ReadKind()
    {
        StartShape? shape = given?.Choice<StartShape>();
        if (tip is not null && model.Length > 0 && shape is StartShape.Settled or StartShape.Catenary)
            RequireReach();
        var start = new Start(shape is null or StartShape.Angles ? StartShape.Measured : shape.Value, Tip);
        bool isTimed = model.IsDriven || model.Ends.Onset is not null;
        return
            shape is null
            || (
                start.Shape == StartShape.Hanging
                    ? !isTimed
                    : start.Shape != StartShape.Measured && (isTimed || (start.IsHeld && model.Ends.IsHeld))
            )
            ? null
            : start;
    }

    /// <summary>For modes, which need only the instant at which driven ends are taken as still.</summary>
    public Start ReadInstant() => (ReadKind() ?? new Start(StartShape.Hanging)) with { Clock = Clock };

    public Start Read()
    {
        StartShape shape = given?.Choice<StartShape>()
            ?? (
                angles is not null || rates is not null ? StartShape.Angles
                : pluck is not null ? StartShape.Plucked
                : tip is not null ? StartShape.Settled
                : StartShape.Hanging
            );
        var start = new Start(shape) { Clock = Clock, Twist = settings["start.twist"]?.Number("rad", Sign.Any) ?? 0 };
        if (start.Twist != 0 && !model.ToRig().HoldsTwist)
            throw settings["start.twist"]!.Refusal(
                "needs cable.twist_stiffness and a clamp at each end, in 3D. Give those, or remove it."
            );
        if (shape != StartShape.Plucked && (pluck ?? settings["start.pluck_at"]) is { } stray && given?.IsFlag != true)
            throw stray.Refusal(
                "is used only by a start that is \"plucked\", with start.pluck. Complete that, or remove it."
            );
        if (velocity is not null && (!start.IsHeld || model.Ends.IsHeld))
            throw velocity.Refusal(
                "is used only with start.tip, for a far end that is free. Give the tip, or remove it."
            );
        return shape switch
        {
            StartShape.Hanging => start,
            StartShape.Measured => throw given!.Refusal(
                "can be \"measured\" only in a fit. Use \"settled\" with start.tip, or \"angles\"."
            ),
            StartShape.Angles => start with { Given = State(start.Clock) },
            StartShape.Plucked => Plucked(start),
            _ => model.Ends.IsHeld ? Spanning(start) : Held(start),
        };
    }

    private void RequireReach()
    {
        Point held = Tip;
        InputException.Within(tip!.Place, () => LinkCatenary.RequireReach(model.Length, held));
    }

    private Start Held(Start start)
    {
        if (tip is null)
            throw settings.Missing("start.tip");
        if ((angles ?? rates ?? friction) is { } unused && given?.IsFlag == false)
            throw unused.Refusal("is used only with start.shape = \"angles\". Change the shape, or remove it.");
        if (start.Shape != StartShape.Straight)
            RequireReach();
        else if (Tip.Length == 0)
            throw tip.Refusal("is on the root, so it gives no direction. Move it away.");
        return start with { Tip = Tip, TipVelocity = velocity?.Point(model.Dimensions, "m/s") ?? default };
    }

    private Start Spanning(Start start) =>
        start.Shape == StartShape.Straight
            ? throw given!.Refusal("cannot be \"straight\" for a span, which sags. Use \"settled\" or \"plucked\".")
        : tip is not null && Tip.DistanceTo(model.ToRig().FrozenAt(start.Clock).FarPlace) > 1e-4 * model.Length
            ? throw tip.Refusal("is not where the far end is held. Remove it; to set a span moving, use start.pluck.")
        : start;

    private Start Plucked(Start start)
    {
        Setting? place = settings["start.pluck_at"];
        double at = place?.Number("m", Sign.Positive) ?? model.Length / 2;
        if (at > model.Length || (at == model.Length && model.Ends.IsHeld))
            throw place!.Refusal(
                Invariant(
                    $"is not on the free part of the cable, whose length is {model.Length:G6} m. Check it, and its unit."
                )
            );
        bool isForce = (pluck ?? throw settings.Missing("start.pluck")).Key == "start.pluck_force";
        Point vector = pluck.Point(model.Dimensions, isForce ? "N" : "m");
        return start with
        {
            Pluck = new Pluck(at, isForce ? vector : default),
            PluckedBy = isForce || vector == default ? null : vector,
        };
    }

    private ChainState State(double clock)
    {
        Rig rig = model.ToRig().FrozenAt(clock);
        double[] pose = PerLink(angles ?? throw settings.Missing("start.angles"), "rad", rig);
        double miss = rig.Ends.IsHeld ? rig.Nodes(pose)[^1].DistanceTo(rig.FarPlace) : 0;
        return miss <= 0.02 * rig.Length
            ? new ChainState(pose, rates is null ? new double[pose.Length] : PerLink(rates, "rad/s", rig))
            {
                Frictions = Frictions(rig),
            }
            : throw angles.Refusal(
                Invariant($"put the tip {miss:G3} m from where the far end is held. Mend them, or use start.pluck.")
            );
    }

    // A far clamp that is left out has none. A moment from a cable with more friction is cut to what this one can bear.
    private Point[]? Frictions(Rig rig)
    {
        if (friction is null || !rig.HasFriction)
            return null;
        Point[] moments = Array.ConvertAll(friction.Items(), item =>
            item.Value is object[] && rig.Dimensions == 3
                ? item.Point(3, "N m")
                : item.Number("N m", Sign.Any) * Point.Out
        );
        if (moments.Length != rig.Count && moments.Length != rig.Count + 1)
            throw friction.Refusal(
                Invariant($"has {moments.Length} values, but there are {rig.Count} joints. Give one for each.")
            );
        return Numbers.Generate(rig.Count + 1, joint => rig.JointAt(joint).Bearable(moments.ElementAtOrDefault(joint)));
    }

    // A hub may be left out, and is then as its first link is.
    private double[] PerLink(Setting list, string unit, Rig rig)
    {
        Lean[] leans = Array.ConvertAll(list.Items(), item => item.Value is object[] && rig.Dimensions == 3
                ? item.Numbers(unit, Sign.Any) is [var x, var z]
                    ? new Lean(x, z)
                    : throw list.Refusal("must have two values for each link, towards x and towards z.")
                : new Lean(item.Number(unit, Sign.Any), 0));
        return leans.Length == rig.Count ? rig.AnglesOf(leans)
            : leans.Length == model.LinkCount ? rig.AnglesOf([leans[0], .. leans])
            : throw list.Refusal(
                Invariant($"has {leans.Length} values, but there are {model.LinkCount} links. Give one for each.")
            );
    }
}
