namespace CableFit.Core.Model;

/// <summary>Something without which a parameter has no effect.</summary>
internal enum Prerequisite
{
    ThreeDimensions,
    TwoDimensions,
    StickStiffness,
    FrictionMoment,
    TipMass,
    Hub,
    Coupling,
    FixedFarEnd,
    EndWithoutGripMarker,
    ClampedFarEnd,
    FluidDensity,
    Diameter,
    RigidLinks,
}

/// <summary>Which parameters have an effect in a model, and what the others lack.</summary>
internal static class Prerequisites
{
    private static readonly Parameter[] OfUniformCable = [Parameter.Length, Parameter.Mass, Parameter.MassPerLength];
    private static readonly Parameter[] OfRootDirection = [Parameter.RootAngle, Parameter.RootAzimuth];
    private static readonly Parameter[] OfFarDirection = [Parameter.FarAngle, Parameter.FarAzimuth];
    private static readonly Parameter[] OfHub =
    [
        Parameter.RootInertia,
        Parameter.CouplingStiffness,
        Parameter.GearRatio,
    ];
    private static readonly Parameter[] InFluid =
    [
        Parameter.DragCoefficient,
        Parameter.AddedMassCoefficient,
        Parameter.LoadVolume,
        Parameter.LoadDragArea,
    ];
    private static readonly Parameter[] WithDiameter =
    [
        Parameter.TwistStiffness,
        Parameter.TwistDamping,
        Parameter.Density,
    ];

    /// <summary>Whether the parameter's value reaches the rig, or is overridden or meaningless in this model.</summary>
    public static bool Uses(this CableModel model, Parameter parameter)
    {
        if (OfUniformCable.Contains(parameter))
            return model.RigidLinks is null;
        JointKeys? kind = Array.Find(JointKeys.Both, keys => keys.Contains(parameter));
        return kind is null ? model.Lack(parameter) is null : UsesJointConstant(model, kind, parameter);
    }

    /// <summary>What a parameter needs, and this model lacks, to have any effect; null if nothing.</summary>
    public static Prerequisite? Lack(this CableModel model, Parameter parameter) =>
        LackOfDimensions(model, parameter) ?? LackOfPartner(model, parameter) ?? LackAtAnEnd(model, parameter);

    private static bool UsesJointConstant(CableModel model, JointKeys kind, Parameter parameter)
    {
        bool isHub = model.Root == RootType.Hub;
        if (parameter == kind.PerJoint || (parameter == kind.Root && isHub))
            return true;
        if (model.Has(kind.PerJoint))
            return false;
        bool rootTakesBending = isHub || (model.Root != RootType.Pinned && !model.Has(kind.Root));
        return parameter == kind.Root || model.LinkCount > 1 || rootTakesBending;
    }

    private static Prerequisite? LackOfDimensions(CableModel model, Parameter parameter)
    {
        if (parameter.IsSpatial && model.Dimensions == 2)
            return Prerequisite.ThreeDimensions;
        return parameter == Parameter.RootFriction && model.Dimensions == 3 ? Prerequisite.TwoDimensions : null;
    }

    private static Prerequisite? LackOfPartner(CableModel model, Parameter parameter)
    {
        // A value of 0 switches its effect off, and so needs nothing.
        bool isOn = model.Value(parameter, otherwise: 1) > 0;
        if (parameter == Parameter.FrictionMoment && isOn && model.Value(Parameter.StickStiffness) == 0)
            return Prerequisite.StickStiffness;
        if (parameter == Parameter.StickStiffness && isOn && !model.Has(Parameter.FrictionMoment))
            return Prerequisite.FrictionMoment;
        if (parameter == Parameter.LoadOffset && isOn && !model.Has(Parameter.TipMass))
            return Prerequisite.TipMass;
        if (parameter == Parameter.CouplingDamping && !model.Has(Parameter.CouplingStiffness))
            return Prerequisite.Coupling;
        if (parameter.IsPerEntry && model.RigidLinks is null)
            return Prerequisite.RigidLinks;
        if (InFluid.Contains(parameter) && !model.Has(Parameter.Density))
            return Prerequisite.FluidDensity;
        return WithDiameter.Contains(parameter) && !model.Has(Parameter.Diameter) ? Prerequisite.Diameter : null;
    }

    private static Prerequisite? LackAtAnEnd(CableModel model, Parameter parameter)
    {
        // The azimuth also says which way a permanent bend points.
        if (parameter == Parameter.RootAzimuth && model.Has(Parameter.RestCurvature))
            return null;
        if (OfHub.Contains(parameter) && model.Root != RootType.Hub)
            return Prerequisite.Hub;
        if (parameter == Parameter.FarPlace && (!model.Ends.IsHeld || model.IsFarEndDriven))
            return Prerequisite.FixedFarEnd;
        if (OfRootDirection.Contains(parameter) && model.Dimensions == 3 && IsRootGripped(model))
            return Prerequisite.EndWithoutGripMarker;
        if (!OfFarDirection.Contains(parameter))
            return null;
        if (model.Dimensions == 3 && IsFarEndGripped(model))
            return Prerequisite.EndWithoutGripMarker;
        return model.Ends.Far == FarEnd.Clamped ? null : Prerequisite.ClampedFarEnd;
    }

    private static bool IsRootGripped(CableModel model) =>
        model.Ends.RootDrive?.Grip is not null || (model.FollowsRoot && model.Markers?.At?[0] < 0);

    private static bool IsFarEndGripped(CableModel model)
    {
        bool hasMarkerBeyondTip = model.Markers?.At?[^1] > (1 + MarkerLayout.OnTipShare) * model.Length;
        return model.Ends.FarDrive?.Grip is not null || (model.FollowsFarEnd && hasMarkerBeyondTip);
    }
}
