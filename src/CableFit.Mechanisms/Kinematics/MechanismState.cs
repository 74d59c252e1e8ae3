namespace CableFit.Mechanisms.Kinematics;

/// <summary>A linkage's coordinates and speeds, at a time on the laws' clock.</summary>
internal sealed record MechanismState(double[] Coordinates, double[] Speeds, double Clock = 0)
{
    /// <summary>Of each controller's error so far; null for none.</summary>
    public double[]? Integrals { get; init; }

    /// <summary>What motors, dampers and friction have put in since the start, in joules.</summary>
    public double Work { get; init; }

    /// <summary>With lists of its own, which may be changed.</summary>
    public MechanismState Copy() => this with { Coordinates = [.. Coordinates], Speeds = [.. Speeds] };

    /// <summary>A joint's coordinates, as <see cref="Pair.Start"/> has them.</summary>
    public double[] CoordinatesOf(Linkage linkage, int joint)
    {
        double[] Of(Screw screw) =>
            screw.Kind == ScrewKind.Ball
                ? ((linkage.IsReversed(joint) ? -1 : 1) * TurnOf(screw).RotationVector).Coordinates(3)
                : [Coordinates[screw.Coordinate]];
        return [.. linkage.ScrewsOf(joint).SelectMany(Of)];
    }

    /// <summary>A joint's part of the speeds or of their rates. A ball's are in the axes of its first body.</summary>
    public double[] PartOf(double[] speeds, Linkage linkage, int joint)
    {
        double[] Of(Screw screw)
        {
            double[] own = speeds[screw.Speed..(screw.Speed + screw.Speeds)];
            return screw.Kind == ScrewKind.Ball && linkage.IsReversed(joint)
                ? (TurnOf(screw).Conjugate.Rotation * (-1 * Point.Of(own))).Coordinates(3)
                : own;
        }
        return [.. linkage.ScrewsOf(joint).SelectMany(Of)];
    }

    /// <summary>The inverse of <see cref="CoordinatesOf"/>, in place.</summary>
    public void SetCoordinates(Linkage linkage, int joint, ReadOnlySpan<double> given)
    {
        foreach (Screw screw in linkage.ScrewsOf(joint))
        {
            if (screw.Kind == ScrewKind.Ball)
                Versor
                    .Of((linkage.IsReversed(joint) ? -1 : 1) * Point.Of(given))
                    .Write(Coordinates.AsSpan(screw.Coordinate));
            else
                Coordinates[screw.Coordinate] = given[0];
            given = given[screw.Speeds..];
        }
    }

    /// <summary>The inverse of <see cref="PartOf"/> for the speeds, in place.</summary>
    public void SetSpeeds(Linkage linkage, int joint, ReadOnlySpan<double> given)
    {
        foreach (Screw screw in linkage.ScrewsOf(joint))
        {
            ReadOnlySpan<double> own =
                screw.Kind == ScrewKind.Ball && linkage.IsReversed(joint)
                    ? (TurnOf(screw).Rotation * (-1 * Point.Of(given))).Coordinates(3)
                    : given[..screw.Speeds];
            own.CopyTo(Speeds.AsSpan(screw.Speed));
            given = given[screw.Speeds..];
        }
    }

    private Versor TurnOf(Screw ball) => Versor.Read(Coordinates.AsSpan(ball.Coordinate));
}
