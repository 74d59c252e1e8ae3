namespace CableFit.Formats.Experiments;

/// <summary>Writes the keys that describe a cable and its rig.</summary>
internal sealed class ModelWriter(TomlWriter toml, CableModel model)
{
    /// <param name="rootPath">The file that drives the root, if there is one.</param>
    /// <param name="farPath">The file that drives the far end, if there is one.</param>
    public void Write(string? rootPath, string? farPath)
    {
        AddValues(Keys.CableLength.Table);
        AddLinks();

        toml.Add(Keys.RootType, Quantity.Name(model.Root));
        AddValues(Keys.RootType.Table);
        AddSchedule(Keys.RootTorque, model.Ends.Torque, torque => [torque.Z]);
        AddDrive(DriveKeys.Root, model.FollowsRoot, rootPath);

        if (model.Ends.IsHeld)
            toml.Add(Keys.FarEndType, Quantity.Name(model.Ends.Far));
        AddValues(Keys.FarEndType.Table);
        AddSchedule(Keys.FarEndForce, model.Ends.Force, Coordinates);
        AddSchedule(Keys.FarEndCouple, model.Ends.Couple, couple =>
            model.Dimensions == 2 ? [couple.Z] : Coordinates(couple)
        );
        AddSchedule(Keys.FarEndTwist, model.Ends.Twist, twist => [twist.Z]);
        AddDrive(DriveKeys.FarEnd, model.FollowsFarEnd, farPath);

        AddValues(Keys.JointsStiffness.Table);
        AddValues(Keys.EnvironmentDimensions.Table);
        if (model.Dimensions != 2)
            toml.Add(Keys.EnvironmentDimensions, model.Dimensions);
        AddValues(Keys.FluidCurrent.Table);
        if (!model.Current.IsStill)
            AddTable(Keys.FluidCurrent, model.Current.Depths, model.Current.Velocities.Select(Coordinates));
        AddValues(Keys.LoadOffset.Table);
    }

    /// <summary>The model's physical values that stand in one table.</summary>
    public void AddValues(string table)
    {
        foreach (Key key in Keys.All.Where(key => key.Table == table))
        {
            if (key.Parameter is { } parameter && model.Has(parameter))
                toml.Add(key, parameter.IsList ? model.Values[parameter] : model.Value(parameter));
        }
    }

    private double[] Coordinates(Point point) => point.Coordinates(model.Dimensions);

    private void AddLinks()
    {
        if (model.RigidLinks is null)
            toml.Add(Keys.CableLinks, model.LinkCount);
        foreach (Link link in model.RigidLinks ?? [])
        {
            toml.NextEntry();
            toml.Add(Keys.LinkLength, link.Length);
            toml.Add(Keys.LinkMass, link.Mass);
            toml.Add(Keys.LinkCenter, link.Center);
            toml.Add(Keys.LinkInertia, link.Inertia);
        }
    }

    private void AddDrive(DriveKeys end, bool follows, string? path)
    {
        if (follows)
            toml.Add(end.Follow, true);
        toml.Add(end.Path, path);
    }

    private void AddSchedule(Key key, Schedule schedule, Func<Point, double[]> parts)
    {
        if (schedule.IsSteady)
            toml.Add(key, parts(schedule.Steady) is [var only] ? only : parts(schedule.Steady));
        else if (!schedule.IsNone)
            AddTable(key, schedule.Times, schedule.Values.Select(parts));
    }

    private void AddTable(Key key, double[] firsts, IEnumerable<double[]> rows) =>
        toml.Add(key, firsts.Zip(rows, (first, row) => row.Prepend(first)));
}
