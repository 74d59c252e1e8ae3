using CableFit.Core.Statics;

namespace CableFit.Formats.Experiments;

/// <summary>Reads the [start] table.</summary>
internal sealed class StartReader(Settings settings, CableModel model)
{
    // Of the length. Given angles may be rounded, or come from a finer model. A larger miss is another pose.
    private const double LargestMissShare = 0.02;

    private readonly Setting? given = settings[Keys.StartShape];
    private readonly Setting? tip = settings[Keys.StartTip];
    private readonly Setting? angles = settings[Keys.StartAngles];
    private readonly Setting? rates = settings[Keys.StartRates];
    private readonly Setting? friction = settings[Keys.StartFriction];
    private readonly Setting? velocity = settings[Keys.StartTipVelocity];
    private readonly Setting? pluck = settings[Keys.StartPluck] ?? settings[Keys.StartPluckForce];

    private Point Tip => tip?.Point(model.Dimensions) ?? default;

    // A path that begins later than 0 is started where it begins.
    private double Clock =>
        settings[Keys.StartTime]?.Number("s", Sign.Any)
        ?? Math.Max(0, Math.Max(model.Ends.RootDrive?.End.From ?? 0, model.Ends.FarDrive?.End.From ?? 0));

    /// <summary>Null leaves the start to the recording.</summary>
    public Start? Read(Purpose purpose) =>
        purpose switch
        {
            Purpose.Track or Purpose.Fit => ReadKind(),

            // Modes need only the instant at which driven ends are taken as still.
            Purpose.Modes => (ReadKind() ?? new Start(StartShape.Hanging)) with { Clock = Clock },
            _ => ReadWhole(),
        };

    // A fit estimates the tip, the pluck or the angles afresh, and takes only a kind of start that suits its rig.
    private Start? ReadKind()
    {
        StartShape? shape = given?.Choice<StartShape>();
        if (tip is not null && model.Length > 0 && shape is StartShape.Settled or StartShape.Catenary)
            RequireReach();

        var start = new Start(shape is null or StartShape.Angles ? StartShape.Measured : shape.Value, Tip);
        bool suits = start.Shape switch
        {
            StartShape.Measured => shape is not null,
            StartShape.Hanging => model.IsForced,
            _ => !model.IsForced && !(start.IsHeld && model.Ends.IsHeld),
        };
        return suits ? start : null;
    }

    private Start ReadWhole()
    {
        StartShape shape = given?.Choice<StartShape>() ?? ImpliedShape();
        var start = new Start(shape) { Clock = Clock, Twist = settings[Keys.StartTwist]?.Number("rad", Sign.Any) ?? 0 };
        RequireUse(start);
        return shape switch
        {
            StartShape.Hanging => start,
            StartShape.Measured => throw given!.Refusal(
                $"can be \"measured\" only in a fit. Use \"settled\" with {Keys.StartTip}, or \"angles\"."
            ),
            StartShape.Angles => start with { Given = State(start.Clock) },
            StartShape.Plucked => Plucked(start),
            _ => model.Ends.IsHeld ? Spanning(start) : Held(start),
        };
    }

    private StartShape ImpliedShape()
    {
        if (angles is not null || rates is not null)
            return StartShape.Angles;
        if (pluck is not null)
            return StartShape.Plucked;
        return tip is null ? StartShape.Hanging : StartShape.Settled;
    }

    private void RequireUse(Start start)
    {
        if (start.Twist != 0 && !model.ToRig().HoldsTwist)
            throw settings[Keys.StartTwist]!.Refusal(
                $"needs {Keys.CableTwistStiffness} and a clamp at each end, in 3D. Give those, or remove it."
            );
        if (
            start.Shape != StartShape.Plucked
            && (pluck ?? settings[Keys.StartPluckAt]) is { } stray
            && given?.IsFlag != true
        )
            throw stray.Refusal(
                $"is used only by a start that is \"plucked\", with {Keys.StartPluck}. Complete that, or remove it."
            );
        if (velocity is not null && (!start.IsHeld || model.Ends.IsHeld))
            throw velocity.Refusal(
                $"is used only with {Keys.StartTip}, for a far end that is free. Give the tip, or remove it."
            );
    }

    private void RequireReach()
    {
        Point held = Tip;
        Refusals.Within(tip!.Place, () => LinkCatenary.RequireReach(model.Length, held), tip.Key);
    }

    private Start Held(Start start)
    {
        if (tip is null)
            throw settings.Missing(Keys.StartTip);
        if ((angles ?? rates ?? friction) is { } unused && given?.IsFlag == false)
            throw unused.Refusal($"is used only with {Keys.StartShape} = \"angles\". Change the shape, or remove it.");
        if (start.Shape != StartShape.Straight)
            RequireReach();
        else if (Tip.Length == 0)
            throw tip.Refusal("is on the root, so it shows no direction. Move it away.");
        return start with { Tip = Tip, TipVelocity = velocity?.Point(model.Dimensions, "m/s") ?? default };
    }

    private Start Spanning(Start start)
    {
        if (start.Shape == StartShape.Straight)
            throw given!.Refusal("cannot be \"straight\" for a span, which sags. Use \"settled\" or \"plucked\".");
        if (
            tip is not null
            && Tip.DistanceTo(model.ToRig().FrozenAt(start.Clock).FarPlace) > MarkerLayout.OnTipShare * model.Length
        )
            throw tip.Refusal(
                $"is not where the far end is held. Remove it; to set a span moving, use {Keys.StartPluck}."
            );
        return start;
    }

    private Start Plucked(Start start)
    {
        Setting? place = settings[Keys.StartPluckAt];
        double at = place?.Number("m", Sign.Positive) ?? model.Length / 2;
        if (at > model.Length || (at == model.Length && model.Ends.IsHeld))
            throw place!.Refusal(
                Invariant(
                    $"is not on the free part of the cable, whose length is {model.Length:G6} m. "
                        + $"Check it, and its unit."
                )
            );
        if (pluck is null)
            throw settings.Missing(Keys.StartPluck);
        if (pluck.Key == Keys.StartPluckForce)
            return start with { Pluck = new Pluck(at, pluck.Point(model.Dimensions, "N")) };

        Point aside = pluck.Point(model.Dimensions);
        return start with { Pluck = new Pluck(at, default), PluckedBy = aside == default ? null : aside };
    }

    private ChainState State(double clock)
    {
        if (angles is null)
            throw settings.Missing(Keys.StartAngles);
        Rig rig = model.ToRig().FrozenAt(clock);
        double[] pose = PerLink(angles, "rad", rig);
        double miss = rig.Ends.IsHeld ? rig.Nodes(pose)[^1].DistanceTo(rig.FarPlace) : 0;
        if (!(miss <= LargestMissShare * rig.Length))
            throw angles.Refusal(
                Invariant(
                    $"put the tip {miss:G3} m from where the far end is held. Correct them, or use {Keys.StartPluck}."
                )
            );
        return new ChainState(pose, rates is null ? new double[pose.Length] : PerLink(rates, "rad/s", rig))
        {
            Frictions = Frictions(rig),
        };
    }

    // A far clamp that is left out has none. A moment from a cable with more friction is cut to what this one can bear.
    private Point[]? Frictions(Rig rig)
    {
        if (friction is null || !rig.HasFriction)
            return null;
        Point Moment(Setting item) =>
            item.IsList && rig.Dimensions == 3 ? item.Point(3, "N m") : item.Number("N m", Sign.Any) * Point.Out;
        Point[] moments = Array.ConvertAll(friction.Items(), Moment);
        if (moments.Length != rig.Count && moments.Length != rig.Count + 1)
            throw friction.Refusal(
                Invariant($"has {moments.Length} values, but there are {rig.Count} joints. Give one for each.")
            );
        return Numbers.Generate(rig.Count + 1, joint =>
            rig.JointAt(joint).WithinFriction(moments.ElementAtOrDefault(joint))
        );
    }

    private double[] PerLink(Setting list, string unit, Rig rig)
    {
        Lean LeanOf(Setting item)
        {
            if (!item.IsList || rig.Dimensions == 2)
                return new Lean(item.Number(unit, Sign.Any), 0);
            if (item.Numbers(unit, Sign.Any) is not [var x, var z])
                throw list.Refusal("must have two values for each link, towards x and towards z.");
            return new Lean(x, z);
        }
        Lean[] leans = Array.ConvertAll(list.Items(), LeanOf);
        if (leans.Length == rig.Count)
            return rig.AnglesOf(leans);

        // A hub may be left out, and is then as its first link is.
        if (leans.Length == model.LinkCount)
            return rig.AnglesOf([leans[0], .. leans]);
        throw list.Refusal(
            Invariant($"has {leans.Length} values, but there are {model.LinkCount} links. Give one for each.")
        );
    }
}
