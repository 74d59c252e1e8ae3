using CableFit.Core.Estimation;

namespace CableFit.Core.Identification;

/// <summary>Carries a fine model's values and starts over to fewer links, as the first guess of a reduction.</summary>
internal static class Coarsening
{
    public static FirstGuess Of(FineModel fine, int links)
    {
        FitSettings settings = fine.Experiment.Fit;
        Rig fineRig = fine.Experiment.Model.ToRig();
        CableModel model = fine.Experiment.Model with { LinkCount = links };
        foreach (JointKeys keys in JointKeys.Both)
            model = WithConstants(model, keys, settings.Free, fineRig);

        // With an exact start and no noise, a simplex finds nothing that least squares does not.
        FitMethod method = settings.Method == FitMethod.Auto ? FitMethod.LeastSquares : settings.Method;
        Experiment reduced = fine.Experiment with { Model = model, Fit = settings with { Method = method } };
        Rig rig = model.ToRig();
        KnownMotion Resampled(KnownMotion motion) =>
            motion with
            {
                Start = motion.Start with { Start = StartOn(rig, motion.Start.Start, fineRig) },
            };
        return FirstGuess.FromKnown(reduced, Array.ConvertAll(fine.Motions, Resampled));
    }

    private static CableModel WithConstants(CableModel model, JointKeys keys, IReadOnlyList<Parameter> free, Rig fine)
    {
        if (!model.Values.TryGetValue(keys.PerJoint, out double[]? fineJoints))
            return free.Contains(keys.PerJoint) ? model.With(keys.PerJoint, model.JointConstants(keys)) : model;
        if (free.Contains(keys.Bending) || free.Contains(keys.Root))
        {
            CableModel withRoot = fine.HasHub ? model : model.With(keys.Root, fineJoints[0]);
            return withRoot
                .Without(keys.PerJoint)
                .With(keys.Bending, fineJoints[1..].Average() * fine.Links[^1].Length);
        }

        // A joint that stands for a longer piece of cable is softer in proportion. The root's is the mounting's.
        double share = (double)model.LinkCount / fineJoints.Length;
        double[] places = Numbers.Generate(fineJoints.Length, joint => (double)joint);
        double Constant(int joint) =>
            joint == 0 ? fineJoints[0] : share * Numbers.Interpolate(places, fineJoints, joint / share);
        return model.With(keys.PerJoint, Numbers.Generate(model.LinkCount, Constant));
    }

    private static Start StartOn(Rig rig, Start start, Rig fine)
    {
        if (start.Given is not { } state)
            return start;
        var alongCable = MeasuredStart.Through(fine, state, fine.Count, time: 0, swingRate: 1);
        return start with { Given = alongCable.ToStart(rig).Given };
    }
}
