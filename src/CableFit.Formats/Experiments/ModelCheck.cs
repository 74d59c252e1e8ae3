namespace CableFit.Formats.Experiments;

/// <summary>Refuses a model that lacks a value, or has one that it does not use.</summary>
internal sealed class ModelCheck(Settings settings, Purpose purpose, IReadOnlyList<Parameter> free)
{
    private static string OrFree => $", or list it in {Keys.FitFree}";

    public void RequireComplete(CableModel model)
    {
        if (model.RigidLinks is null)
            RequireLengthAndMass(model);
        CableModel whole = model.Filled(free);
        RequireUse(whole);
        if (model.Root == RootType.Hub && !whole.Has(Parameter.RootInertia))
            throw settings.Missing(Keys.RootInertia, purpose == Purpose.Fit ? OrFree : "");
        if (model.Uses(Parameter.FarPlace))
            RequireFarPlace(model);

        // Damping changes no frequency, so modes can do without it.
        foreach (JointKeys keys in purpose == Purpose.Modes ? [JointKeys.Stiffness] : JointKeys.Both)
        {
            if (whole.Uses(keys.Bending) && !whole.Has(keys.Bending))
                throw settings.Missing(Keys.Of(keys.Bending), purpose == Purpose.Fit ? OrFree : "; 0 is allowed");
        }
    }

    private void RequireLengthAndMass(CableModel model)
    {
        CableModel whole = model.Filled(free);
        if (!whole.Has(Parameter.Length))
            throw settings.Missing(Keys.CableLength);
        if (!whole.Has(Parameter.MassPerLength) && !whole.Has(Parameter.Mass))
            throw settings.Missing(Keys.CableMassPerLength, $", or give {Keys.CableMass}");

        Parameter[] masses = [Parameter.MassPerLength, Parameter.Mass, Parameter.TipMass];
        Setting? given = settings[Keys.CableMassPerLength] ?? settings[Keys.CableMass];
        if (!masses.Any(mass => whole.Value(mass) > 0))
            throw given!.Refusal(
                $"is 0 and so is {Keys.CableTipMass}. The cable may be massless only if its tip is not."
            );
    }

    private void RequireFarPlace(CableModel model)
    {
        if (!model.Values.TryGetValue(Parameter.FarPlace, out double[]? place))
        {
            // A fit can find it, if a marker is there.
            if (purpose != Purpose.Fit || model.Markers?.At?[^1] < MarkerLayout.NearTipShare * model.Length)
                throw settings.Missing(Keys.FarEndAt);
        }
        else if (model.Length > 0 && !free.Contains(Parameter.Length))
        {
            Refusals.Within(settings[Keys.FarEndAt]!.Place, () => Slack.Require(model.ToRig(), Point.Of(place)));
        }
    }

    // A key that has no effect is most likely a mistake, and would go unnoticed.
    private void RequireUse(CableModel whole)
    {
        foreach (Parameter parameter in Parameter.All)
        {
            if (settings[parameter.Key] is { } given && whole.Lack(parameter) is { } lack)
                throw given.Refusal($"needs {ModelWords.Of(lack)}. Give that, or remove it.");
        }
        bool hasDrag =
            whole.Has(Parameter.Drag) || whole.Has(Parameter.DragCoefficient) || whole.Has(Parameter.LoadDragArea);
        if (settings[Keys.FluidCurrent] is { } current && !hasDrag)
            throw current.Refusal(
                $"acts only through drag. Give {Keys.FluidDensity} and {Keys.FluidDragCoefficient}, or remove it."
            );
        if (settings[Keys.FarEndTwist] is { } twist && !whole.Has(Parameter.TwistStiffness))
            throw twist.Refusal($"needs {Keys.CableTwistStiffness}, in 3D. Give that, or remove it.");
    }
}
