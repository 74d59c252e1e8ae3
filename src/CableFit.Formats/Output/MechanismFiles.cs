using System.Text.Json.Nodes;
using CableFit.Formats.Experiments;
using CableFit.Formats.Tables;
using CableFit.Mechanisms.Dynamics;
using CableFit.Mechanisms.Fitting;
using CableFit.Mechanisms.Kinematics;
using static CableFit.Formats.Output.ResultJson;

namespace CableFit.Formats.Output;

/// <summary>The files of a mechanism's simulation or fit.</summary>
internal static class MechanismFiles
{
    public static void AddSimulation(this OutputFolder output, MechanismMotion motion, int dimensions)
    {
        output.Add(ResultNames.Mobility, Document(Mobility(motion.Assembly)));
        output.AddJointsAndForces(motion);
        output.AddTable(ResultNames.Tracks, motion.Points.In(dimensions));
    }

    /// <param name="output">Where they go.</param>
    /// <param name="result">Of the fit.</param>
    /// <param name="given">Its experiment.</param>
    public static void AddFit(this OutputFolder output, MechanismFit result, Settings given)
    {
        foreach (MechanismMatch match in result.Recordings)
        {
            output.AddTracks(match.Recording, match.Measured);
            output.Within(match.Name).AddTable(ResultNames.Model, match.Model);
            output.Within(match.Name).AddJointsAndForces(match.Motion);
        }
        output.Add(ResultNames.FittedExperiment, MechanismWriter.Fitted(result, given, output.Location));
        var own = new JsonObject
        {
            ["mechanism"] = Mobility(result.Assembly),
            ["recordings"] = List(result.Recordings, Recording),
        };
        output.Add(ResultNames.Fit, FitJson.Of(result, own));
    }

    private static void AddJointsAndForces(this OutputFolder output, MechanismMotion motion)
    {
        void Add(string name, MechanismColumn[] columns)
        {
            IEnumerable<IEnumerable<double>> rows = motion.Forces.Select(
                (_, row) => columns.Select(column => column.Values[row])
            );
            output.Add(name, writer =>
                TableWriter.Write(writer, Array.ConvertAll(columns, column => column.Name), rows)
            );
        }
        Add(ResultNames.Joints, MechanismColumn.OfJoints(motion));
        Add(ResultNames.Forces, MechanismColumn.OfForces(motion));
    }

    private static JsonObject Mobility(Assembly assembly) =>
        new()
        {
            ["loops"] = assembly.Linkage.Loops.Count,
            ["mobility"] = assembly.Mobility,
            ["redundant_constraints"] = assembly.Redundant,
            ["freedoms"] = assembly.Freedoms,
        };

    private static JsonObject Recording(MechanismMatch match)
    {
        var (start, linkage) = (match.Motion.Trial.Start, match.Motion.Assembly.Linkage);
        IEnumerable<int> joints = Enumerable.Range(0, match.Motion.Assembly.Mechanism.Joints.Length);
        JsonObject node = FitJson.Match(match, match.Recording);
        node["view"]!["yaw"] = Number(match.Yaw);
        node["start"] = new JsonObject
        {
            ["shape"] = Quantity.Name(StartShape.Measured),
            ["time"] = Number(match.StartTime),
            ["clock"] = Number(start.Clock),
            ["joints"] = List(joints, joint => List(start.CoordinatesOf(linkage, joint))),
            ["rates"] = List(joints, joint => List(start.PartOf(start.Speeds, linkage, joint))),
            ["integrals"] = List(start.Integrals ?? []),
        };
        return node;
    }
}
