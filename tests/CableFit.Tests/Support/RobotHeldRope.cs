namespace CableFit.Tests.Support;

/// <summary>A rope that two robots move, by Chen et al. (roahmlab/DEFORM), for the tests and the benchmarks.</summary>
internal static class RobotHeldRope
{
    /// <summary>Among the public data. The experiment wants a copy named rope.csv.</summary>
    public const string Markers = "data/robot-held-rope/markers.csv";

    // Its mass is unknown, so the values are for each kg/m. The markers' places are their median distances.
    // The second recording takes its start from the first second alone, and so predicts the last two from the grips.
    public const string Experiment = """
        cable = { length = 0.9892, mass_per_length = 1, links = 10 }
        root = { type = 'clamped', follow = true }
        far_end = { type = 'clamped', follow = true }
        environment.dimensions = 3
        markers.at = [
            -0.0213, 0, 0.1078, 0.2095, 0.3055, 0.4008, 0.5019, 0.6039, 0.7061, 0.8124, 0.9098, 0.9892, 1.0141,
        ]
        recording = [{ file = 'rope.csv', up = 'z', to = 3 }, { file = 'rope.csv', up = 'z', use = 'check' }]
        simulation.tolerance = 1e-4
        """;
}
