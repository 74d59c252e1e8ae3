using CableFit.Core.Observation;
using CableFit.Mechanisms.Dynamics;
using CableFit.Mechanisms.Fitting;
using CableFit.Mechanisms.Parts;

namespace CableFit.Formats.Experiments;

/// <summary>Writes a mechanism's fitted.toml: its tables as they were given, with the fitted values in them.</summary>
internal static class MechanismWriter
{
    /// <inheritdoc cref="ExperimentWriter.Fitted"/>
    public static string Fitted(MechanismFit result, Settings given, string? folder)
    {
        var toml = new TomlWriter();
        var (shared, experiment) = (new FitWriter(toml, result, folder), result.Experiment);
        shared.AddHeading();
        toml.Add(Keys.EnvironmentGravity, result.Mechanism.Gravity);
        foreach (Key key in new[] { Keys.EnvironmentDimensions, MechanismKeys.ArmTable, MechanismKeys.ArmUp })
            toml.Add(key, given[key]?.Value);
        foreach (string table in MechanismKeys.RepeatedTables)
        {
            int count = table == MechanismKeys.JointTable ? result.Mechanism.Joints.Length : given.Entries(table);
            for (int entry = 0; entry < count; entry++)
            {
                toml.NextEntry();
                foreach (Key key in MechanismKeys.All.Where(key => key.Table == table))
                    toml.Add(
                        key,
                        Found(result, key, entry) ?? (key.Parameter is null ? given[key, entry]?.Value : null)
                    );
            }
        }
        shared.AddSimulation(result.Recordings[0]);
        if (folder is not null)
        {
            shared.AddColors("", experiment.Colors);
            if (experiment.Kind != MarkerKind.Auto)
                toml.Add(Keys.MarkersKind, Quantity.Name(experiment.Kind));
            shared.AddCamera();
            foreach (RecordingSource recording in experiment.Recordings)
                shared.AddRecording(recording);
        }
        var lists = result.Values.GroupBy(value => value.Parameter).ToArray();
        shared.AddFit(
            experiment.Fit with
            {
                Free = [.. lists.Select(list => list.Key)],
                Entries = lists
                    .Where(list => list.Key.IsPerEntry)
                    .ToDictionary(list => list.Key, list => list.Select(value => value.Index).ToArray()),
            },
            ownFree: []
        );
        shared.AddUncertainty(isStated: _ => true);
        return toml.ToString();
    }

    // Null for what the fit has no say in, for a place that was not given, and for a constant that is zero.
    private static object? Found(MechanismFit result, Key key, int entry)
    {
        Mechanism mechanism = result.Mechanism;
        if (key.Parameter is { } parameter)
        {
            double[] values = mechanism.Values[parameter][(parameter.Width * entry)..(parameter.Width * (entry + 1))];
            bool isOptional =
                MechanismParameter.OfJoints.Contains(parameter) || parameter == MechanismParameter.Products;
            return double.IsNaN(values[0]) || (isOptional && values.All(value => value == 0))
                ? null
                : OneOrList(values);
        }
        if (key == MechanismKeys.JointType)
            return Quantity.Name(mechanism.Joints[entry].Type);

        // A start in the middle of the motors' laws has no keys, so that mechanism keeps its own.
        MechanismTrial trial = result.Recordings[0].Motion.Trial;
        var (start, linkage) = (trial.Start, trial.Assembly.Linkage);
        if (start.Clock != 0 || (key != MechanismKeys.JointStart && key != MechanismKeys.JointRate))
            return null;
        return OneOrList(
            key == MechanismKeys.JointStart
                ? start.CoordinatesOf(linkage, entry)
                : start.PartOf(start.Speeds, linkage, entry)
        );
    }

    private static object? OneOrList(double[] values) =>
        values switch
        {
            [] => null,
            [var only] => only,
            _ => values,
        };
}
