namespace CableFit.Core.Dynamics;

/// <summary>Picks the cheaper method as a run goes: explicit while accuracy limits the step, implicit while stability would.</summary>
internal struct MethodChooser(double fastestRate, Tableau? forced)
{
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
        double[] moments = rig.Moments();
        double fastest = 0;
        for (int i = 0; i < rig.Count; i++)
        {
            Link link = rig.Links[i];
            Joint own = rig.Joints[i],
                next = i + 1 < rig.Count ? rig.Joints[i + 1] : default;
            double inertia =
                link.Inertia + (i == 0 ? link.Mass * link.Center * link.Center : 0) + (rig.Count == 1 ? rig.TipMass * link.Length * link.Length : 0);
            double stiffness = 2 * (own.Stiffness + next.Stiffness) + rig.Gravity * moments[i];
            inertia = Math.Max(inertia, double.Epsilon);
            fastest = Math.Max(fastest, Math.Max(2 * (own.Damping + next.Damping) / inertia, Math.Sqrt(stiffness / inertia)));
        }
        return fastest;
    }

    public void Observe(double nextStep)
    {
        bool isExplicit = Method == Tableau.Explicit;
        bool otherLooksCheaper = isExplicit ? nextStep * fastestRate > NearStabilityLimit : nextStep * fastestRate < WorthImplicit;
        stepsAgainst = otherLooksCheaper && forced is null ? stepsAgainst + 1 : Math.Max(0, stepsAgainst - 1);
        if (stepsAgainst < (isExplicit ? patience : 8))
            return;

        // Each return to the explicit method makes the next try of the implicit one wait longer.
        (Method, stepsAgainst) = (isExplicit ? Tableau.Implicit : Tableau.Explicit, 0);
        if (!isExplicit)
            patience = Math.Min(2 * patience, 64);
    }
}
