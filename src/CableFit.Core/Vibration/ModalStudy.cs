using MathNet.Numerics.LinearAlgebra;
using Complex = System.Numerics.Complex;

namespace CableFit.Core.Vibration;

/// <summary>What a controller for an arm needs to know.</summary>
/// <param name="Whole">In the model's own coordinates.</param>
/// <param name="Cut">In the lowest modes.</param>
/// <param name="Poles">Of the whole.</param>
/// <param name="HubZeros">From the torque to the hub's angle.</param>
/// <param name="TipZeros">To the tip.</param>
/// <param name="Bode">Of the whole.</param>
/// <param name="CutBode">Of the lowest modes, at the same frequencies.</param>
internal sealed record ArmResponse(
    StateSpace Whole,
    StateSpace Cut,
    Complex[] Poles,
    Complex[] HubZeros,
    Complex[] TipZeros,
    Response[] Bode,
    Response[] CutBode
)
{
    /// <summary>The frequencies in Hz while dry friction holds the rotor; null if it has none.</summary>
    public double[]? RotorStuck { get; init; }
}

/// <summary>What an experiment says about its modes.</summary>
internal sealed record ModalSettings
{
    /// <summary>The rigid turn and three bending modes, which is what a controller for an arm usually takes.</summary>
    public const int UsualKept = 4;

    /// <summary>Four quintics give those frequencies to five digits, and four cubics to 1%.</summary>
    public const int UsualElements = 4;

    /// <summary>The modes of the cut model.</summary>
    public int Kept { get; init; } = UsualKept;

    public BeamElement Element { get; init; }

    /// <summary>Of any kind but links.</summary>
    public int Elements { get; init; } = UsualElements;
}

/// <summary>All that cablefit modes finds.</summary>
/// <param name="Modes">Of the chain, or of the beam's elements.</param>
/// <param name="Stuck">While the friction within the cable sticks; null if there is none.</param>
/// <param name="Exact">A continuous beam's frequencies in Hz, if the chain stands for one.</param>
/// <param name="Arm">Null unless the chain is an arm that a torque turns.</param>
internal sealed record ModalStudy(Modes Modes, Modes? Stuck, double[] Exact, ArmResponse? Arm)
{
    // A beam's shapes are drawn and listed at the joints of so many links, which makes the lowest look smooth.
    private const int DrawnLinks = 60;

    // As many as the terminal lists.
    private const int MostExact = 8;

    // The Bode plot has about a point to a pixel. It runs from well below the first resonance to just past the sixth.
    private const int BodePoints = 500,
        BodeModes = 6;
    private const double BodeBelow = 30,
        BodeAbove = 1.5;

    // The roots and the Bode plot of a finer chain come from this many of its modes, since their cost grows as the
    // cube.
    private const int MostWhole = 130;

    /// <summary>K, C and M, in the coordinates that the modes were found in.</summary>
    public required Matrix<double>[] Matrices { get; init; }

    /// <summary>One for each kind of model; none if there are no exact frequencies.</summary>
    public required Lazy<ElementStudy[]> Convergence { get; init; }

    /// <param name="model">The cable.</param>
    /// <param name="clock">At which driven ends are taken as still.</param>
    /// <param name="settings">Null for the usual ones.</param>
    public static ModalStudy Of(CableModel model, double clock, ModalSettings? settings = null)
    {
        settings ??= new ModalSettings();
        Beam? beam = Beam.Of(model);
        BeamModel? elements = ElementsOf(model, beam, settings);
        Modes modes = elements is null
            ? Modes.Of(model.ToRig().FrozenAt(clock))
            : Modes.Of(elements, (model with { LinkCount = DrawnLinks }).ToRig().FrozenAt(clock));
        bool isArm =
            model is { Dimensions: 2, Ends.IsHeld: false }
            && (model.Root == RootType.Hub || !model.Ends.Torque.IsNone || modes.All[0].Frequency == 0)
            && !(elements is not null && beam!.IsClamped);
        Plant Geared() =>
            (elements is null ? Plant.Of(modes) : Plant.Of(elements, modes)) with
            {
                GearRatio = model.Value(Parameter.GearRatio, otherwise: 1),
            };
        return new ModalStudy(
            modes,
            elements is null ? modes.Stuck() : null,
            beam is null ? [] : new ExactBeam(beam).Frequencies(Math.Min(MostExact, modes.All.Length)),
            isArm ? ArmOf(Geared(), modes, settings.Kept) : null
        )
        {
            Matrices = elements is null ? modes.Linear.Matrices : [elements.Springs, elements.Damping, elements.Mass],
            Convergence = new(() => beam is null ? [] : ElementStudy.AllOf(model, beam)),
        };
    }

    // Null for links.
    private static BeamModel? ElementsOf(CableModel model, Beam? beam, ModalSettings settings)
    {
        if (settings.Element == BeamElement.Link)
            return null;
        return beam is null || model.Has(Parameter.JointDamping)
            ? throw new RefusalException(new NotABeam())
            : BeamModel.Of(beam, settings.Element, settings.Elements);
    }

    private static ArmResponse ArmOf(Plant whole, Modes modes, int kept)
    {
        Plant near = modes.All.Length <= MostWhole ? whole : whole.Cut(modes, MostWhole);
        Plant cut = whole.Cut(modes, kept);
        double highest = Math.Max(
            whole.SlowRate,
            Math.Tau * modes.All.Take(Math.Max(kept + 1, BodeModes)).Last().Frequency
        );
        double[] rates = Array.ConvertAll(
            Numbers.Spaced(Math.Log(whole.SlowRate / BodeBelow), Math.Log(BodeAbove * highest), BodePoints),
            Math.Exp
        );
        return new ArmResponse(
            whole.ToStateSpace(),
            cut.ToStateSpace(),
            near.Poles,
            near.Zeros(near.Hub),
            near.Zeros(near.Tip),
            Numbers.GenerateInParallel(BodePoints, i => near.At(rates[i])),
            Array.ConvertAll(rates, (kept <= MostWhole ? cut : near).At)
        )
        {
            RotorStuck = modes.Rig.RootFriction > 0 ? whole.FrequenciesIfHeld : null,
        };
    }
}
