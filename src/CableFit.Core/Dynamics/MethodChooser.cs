namespace CableFit.Core.Dynamics;

/// <summary>Picks the cheaper method as a run goes: explicit while accuracy limits the step, implicit while stability would.</summary>
internal struct MethodChooser(double fastestRate, Tableau? forced)
{
    /// <summary>Within which dry friction stops a link that it can hold, in seconds.</summary>
    public const double StoppingTime = 1e-3;

    // In units of 1/fastestRate. The explicit pair is stable up to about 3.3, and the two methods' steps cost about the same.
    private const double NearStabilityLimit = 2.5;
    private const double WorthImplicit = 3;

    private int patience = 4;
    private int stepsAgainst;

    public Tableau Method { get; private set; } = forced ?? Tableau.Explicit;

    /// <summary>
    /// About the largest eigenvalue of the linearised motion, in 1/s. The fastest motion is a zigzag,
    /// in which each link turns about its own centre against its joints and its tension.
    /// </summary>
    public static double FastestRate(Rig rig)
    {
        Point[] pulls = rig.Pulls();
        double fastest = rig.RootFriction > 0 ? 1 / StoppingTime : 0,
            swingRate = Math.Sqrt(Statics.Rest.ForceScale(rig) / (rig.Mass * rig.Length)),
            spanTension = rig.Ends.IsHeld
                ? rig.Gravity * rig.Mass / Math.Sqrt(24 * Math.Max(1e-6, 1 - rig.FarPlace.Length / rig.Length))
                : 0;
        void Note(double inertia, double stiffness, double damping) =>
            fastest = Math.Max(
                fastest,
                Math.Max(
                    damping / Math.Max(inertia, double.Epsilon),
                    Math.Sqrt(stiffness / Math.Max(inertia, double.Epsilon))
                )
            );
        for (int i = 0; i < rig.Count; i++)
        {
            Link link = rig.Links[i];
            Joint own = rig.Joints[i],
                next = rig.JointAt(i + 1);
            Note(
                (i == 0 ? link.JointInertia : link.Inertia)
                    + (rig.Count == 1 ? rig.TipMass * link.Length * link.Length + rig.OverhangInertia(0) : 0),
                2 * (own.StuckStiffness + next.StuckStiffness) + pulls[i].Length + spanTension * link.Length,
                2 * (own.Damping + next.Damping)
            );

            // Friction forgets its past as fast as the joint bends, which is about a swing's rate shared among the joints.
            fastest = Math.Max(fastest, own.SlipPerRadian * swingRate / rig.Count);

            // Once the cable is bent, the bending dampers act on a link's spin too, by the square of the bend.
            if (rig.HasTwist)
                Note(
                    rig.SpinInertia(i),
                    2 * (own.TwistStiffness + next.TwistStiffness),
                    2 * (own.TwistDamping + next.TwistDamping) + 0.1 * own.Damping
                );
        }
        return fastest;
    }

    public void Observe(double nextStep)
    {
        bool isExplicit = Method == Tableau.Explicit;
        bool otherLooksCheaper = isExplicit
            ? nextStep * fastestRate > NearStabilityLimit
            : nextStep * fastestRate < WorthImplicit;
        stepsAgainst = otherLooksCheaper && forced is null ? stepsAgainst + 1 : Math.Max(0, stepsAgainst - 1);
        if (stepsAgainst < (isExplicit ? patience : 8))
            return;

        // Each return to the explicit method makes the next try of the implicit one wait longer.
        (Method, stepsAgainst) = (isExplicit ? Tableau.Implicit : Tableau.Explicit, 0);
        if (!isExplicit)
            patience = Math.Min(2 * patience, 64);
    }
}
