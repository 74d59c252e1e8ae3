using CableFit.Core.Assessment;
using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Mechanisms.Fitting;
using CableFit.Mechanisms.Parts;
using static CableFit.Tests.Support.Machines;

namespace CableFit.Benchmarks;

/// <summary>
/// How often a mechanism's total intervals hold the truth, over seeded fits in pixels. Its places were taken with a
/// tape and its masses with kitchen scales, and the guesses are up to twice too large or too small.
/// </summary>
internal static class MechanismStudy
{
    private const int Trials = 40;

    // Standard deviations: of a place in metres, and of a mass as a share. They are the default uncertainties'.
    private const double TapeError = 5e-4,
        ScalesError = 0.005,
        Noise = 5e-4;

    private static readonly (Parameter Key, int Index)[] Free =
    [
        (MechanismParameter.Moments, 2),
        (MechanismParameter.Turning.Damping, 0),
    ];

    public static void Run(Scoreboard board)
    {
        var (elbow, tip, pivot) = (new Point(0.25, -0.15), new Point(0.4, -0.35), new Point(0.5, 0));
        string twoRods =
            Rod("upper", 0.5, default, elbow)
            + Rod("lower", 0.3, elbow, tip)
            + Hinge("ground", "upper", default, "damping = 0.01")
            + Hinge("upper", "lower", elbow)
            + Mark("upper", elbow)
            + Mark("lower", tip);
        (string Name, string Text)[] kinds =
        [
            ("double pendulum", twoRods),
            (
                "four-bar",
                twoRods
                    + Rod("rocker", 0.4, pivot, tip)
                    + Hinge("ground", "rocker", pivot)
                    + Hinge("lower", "rocker", tip)
            ),
            ("slider-crank", SliderCrank("damping = 0.03")),
            ("slider-crank with dry friction", SliderCrank("damping = 0.06", "slide_friction = 0.8")),
        ];
        foreach (var (name, text) in kinds)
        {
            (bool IsGreen, bool[] Holds, double Miss)[] fits = Numbers.GenerateInParallel(Trials, seed =>
                Fit(Parse(text), new Random(seed))
            );
            double covered = fits.SelectMany(fit => fit.Holds).Average(holds => holds ? 1.0 : 0);
            double worst = fits.Where(fit => fit.IsGreen).Select(fit => fit.Miss).Append(0).Max();
            board.Row(
                $"{name}: inertia and damping",
                $"{fits.Count(fit => fit.IsGreen)} of {Trials} green",
                $"the worst green one misses by {worst:F1} half-widths",
                $"{100 * covered:F1}%",
                "≥ 90%",
                covered >= 0.9
            );
        }
    }

    private static (bool IsGreen, bool[] Holds, double Miss) Fit(Mechanism stated, Random random)
    {
        Mechanism truth = stated;
        foreach (Parameter key in MechanismParameter.Places.Append(MechanismParameter.Mass))
        {
            foreach (var (index, value) in stated.Values[key].Index().Where(one => key.Width == 1 || one.Index % 3 < 2))
                truth = truth.With(
                    key,
                    index,
                    value + random.Gaussian().X * (key.Width == 1 ? ScalesError * value : TapeError)
                );
        }
        double hold = random.Between(-1, 0.6);
        Tracks world = truth.Run([.. Rigs.Times(4).Select(time => time - hold)]).Points.In(2);
        var view = new View(
            new Point(random.Between(300, 900), random.Between(200, 500)),
            random.Between(400, 1200),
            random.Between(-0.05, 0.05),
            IsPicture: true
        );
        var recording = new Recording(
            new RecordingSource("", ""),
            world.WithNoise(Noise, random).Map(view.ToRecording),
            IsPicture: true
        );

        Mechanism guess = Free.Aggregate(stated, (one, free) =>
            one.With(free.Key, free.Index, stated.Value(free.Key, free.Index) * Math.Pow(2, random.Between(-1, 1)))
        );
        var experiment = new Experiment("", new CableModel(1, RootType.Joint, null))
        {
            Fit = new FitSettings
            {
                Free = [.. Free.Select(free => free.Key)],
                Entries = Free.ToDictionary(free => free.Key, free => new[] { free.Index }),
            },
        };
        MechanismFit fit = MechanismFitting.Identify(new FitContext(experiment), guess, [recording]);
        double[] misses =
        [
            .. fit.Values.Select(value =>
            {
                double right = truth.Value(value.Parameter, value.Index);
                return (right - value.Value) / ((right > value.Value ? value.TotalHigh : value.TotalLow) - value.Value);
            }),
        ];
        return (Judgement.Of(fit).Trust == Trust.Good, Array.ConvertAll(misses, miss => miss <= 1), misses.Max());
    }
}
