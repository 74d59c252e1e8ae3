namespace CableFit.Core.Dynamics;

/// <summary>
/// Picks the cheaper method as a run goes: explicit while accuracy limits the step, implicit while stability would.
/// </summary>
internal struct MethodChooser(double fastestRate, Tableau? forced)
{
    // In units of 1/fastestRate. The explicit pair is stable up to about 3.3, and the two methods' steps cost about the
    // same.
    private const double NearStabilityLimit = 2.5,
        WorthImplicit = 3;

    // In steps that speak for the other method. The implicit one gets longer, since its steps need time to grow. Each
    // return to the explicit method makes the next try wait twice as long, up to a limit.
    private const int FirstPatience = 4,
        MostPatience = 64,
        ImplicitPatience = 8;

    // A bent cable's dampers act on a link's spin too, by the square of the bend, which is at most about this.
    private const double UsualBendSquared = 0.1;

    private int patience = FirstPatience;
    private int stepsAgainst;

    public Tableau Method { get; private set; } = forced ?? Tableau.Explicit;

    /// <summary>About the largest eigenvalue of the linearised motion, in 1/s.</summary>
    /// <remarks>
    /// The fastest motion is a zigzag, in which each link turns about its own centre against its joints and its
    /// tension.
    /// </remarks>
    public static double FastestRate(Rig rig, double stoppingTime = SimulationOptions.UsualStoppingTime)
    {
        Point[] pulls = rig.Pulls();
        double swingRate = Math.Sqrt(rig.ForceScale / (rig.Mass * rig.Length));

        // A shallow span of weight W with the slack s has the tension W/√(24s).
        double spanTension = rig.Ends.IsHeld
            ? rig.Gravity * rig.Mass / Math.Sqrt(24 * Math.Max(Slack.LeastShare, Slack.Of(rig)))
            : 0;
        double fastest = rig.RootFriction > 0 ? 1 / stoppingTime : 0;
        foreach (var (i, link) in rig.Links.Index())
        {
            var (own, next) = (rig.Joints[i], rig.JointAt(i + 1));
            double load = rig.Count == 1 ? rig.TipMass * link.Length * link.Length + rig.OverhangInertia(0) : 0;
            double inertia = (i == 0 ? link.JointInertia : link.Inertia) + load;
            double stiffness =
                2 * (own.StuckStiffness + next.StuckStiffness) + pulls[i].Length + spanTension * link.Length;
            fastest = Math.Max(fastest, RateOf(inertia, stiffness, 2 * (own.Damping + next.Damping)));

            // Friction forgets its past as fast as the joint bends, which is about a swing's rate shared among the
            // joints.
            fastest = Math.Max(fastest, own.SlipPerRadian * swingRate / rig.Count);
            if (!rig.HasTwist)
                continue;
            double twistDamping = 2 * (own.TwistDamping + next.TwistDamping) + UsualBendSquared * own.Damping;
            fastest = Math.Max(
                fastest,
                RateOf(rig.SpinInertia(i), 2 * (own.TwistStiffness + next.TwistStiffness), twistDamping)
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
        if (stepsAgainst < (isExplicit ? patience : ImplicitPatience))
            return;
        Method = isExplicit ? Tableau.Implicit : Tableau.Explicit;
        stepsAgainst = 0;
        if (!isExplicit)
            patience = Math.Min(2 * patience, MostPatience);
    }

    /// <summary>About the largest eigenvalue of one inertia on a spring and a damper.</summary>
    public static double RateOf(double inertia, double stiffness, double damping)
    {
        inertia = Math.Max(inertia, double.Epsilon);
        return Math.Max(damping / inertia, Math.Sqrt(stiffness / inertia));
    }
}
