using CableFit.Core.Observation;
using CableFit.Core.Vibration;

namespace CableFit.Core.Estimation;

/// <summary>
/// A first value for each free parameter: the user's guess if there is one, else one of a likely size.
/// </summary>
internal static class ValueGuess
{
    // Of the length. A guess at a span must keep some slack, or it could not be simulated.
    private const double LongestChord = 0.9999;

    // The period hardly depends on how the mass is shared out, so a few passes settle the length.
    private const int LengthPasses = 3;

    public static (CableModel Model, SwingScales Scales) Complete(
        CableModel model,
        FitSettings settings,
        Survey survey,
        bool isPicture
    )
    {
        double rate = Math.Tau / survey.Period;
        if (settings.Free.Contains(Parameter.Length))
            model = model.With(Parameter.Length, LengthOf(model, survey, isPicture, rate));
        if (settings.Free.Contains(Parameter.FarPlace) && !model.Has(Parameter.FarPlace))
            model = model.With(Parameter.FarPlace, FarPlaceOf(model, survey, isPicture).Coordinates(model.Dimensions));
        var scales = new SwingScales(model.Length, model.TotalMass > 0 ? model.TotalMass : 1, rate, model.LinkCount);
        CableModel given = model;
        foreach (FreeValue value in FreeValue.All(given, settings, scales))
            model = value.Write(model, IsGiven(value, given) ? value.Read(given) : value.Usual);
        return (model, scales);
    }

    // Zero has no logarithm, and so is no guess.
    private static bool IsGiven(FreeValue value, CableModel given) =>
        given.Has(value.Parameter)
        && (given.Values[value.Parameter][value.Index] > 0 || !value.Parameter.IsLogarithmic);

    // The markers' own path shows the slack far better than their distance from the root does.
    private static Point FarPlaceOf(CableModel model, Survey survey, bool isPicture)
    {
        Tracks tracks = survey.Tracks.Map(new View(survey.Origin, 1, 0, isPicture).ToWorld);
        Point[] middles = Numbers.Generate(tracks.Markers, marker => Point.Median(tracks.Path(marker)));
        Point[] pose = [default, .. middles.Where(point => point.IsSeen)];
        double arc = pose.Zip(pose.Skip(1), (near, far) => near.DistanceTo(far)).Sum();
        return Math.Min(pose[^1].Length / arc, LongestChord) * model.Length * pose[^1].Unit;
    }

    // From the markers if they are in metres. From the period if they are pixels, taking the cable as limp.
    private static double LengthOf(CableModel model, Survey survey, bool isPicture, double rate)
    {
        if (model.Markers?.At is { } at)
            return Math.Max(at[^1], model.Value(Parameter.Length));
        if (!isPicture)
            return survey.MarkedLength;
        double gravity = model.Value(Parameter.Gravity, CableModel.StandardGravity);
        bool isCantilever = model.Has(Parameter.Length) && model.Root == RootType.Clamped;
        if (gravity == 0 || !model.SwingsFreely || isCantilever)
            return model.Value(Parameter.Length, otherwise: 1);
        double length = gravity / (rate * rate);
        for (int pass = 0; pass < LengthPasses; pass++)
        {
            Rig rig = model.With(Parameter.Length, length).ToRig();
            var limp = new Rig(
                rig.Links,
                new Joint[rig.Count],
                rig.Mass > 0 ? rig.TipMass : 1,
                gravity,
                Drag: 0,
                Markers: []
            );
            length *= Numbers.Square(Math.Tau * Modes.LowestFrequency(limp) / rate);
        }
        return length;
    }
}
