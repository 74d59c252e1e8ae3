using System.Diagnostics;
using CableFit.Core.Results;

namespace CableFit.Presentation;

/// <summary>A model in words, for the terminal and the report alike.</summary>
internal static class ModelWords
{
    public const string OnlyForMotion =
        "The values hold for a cable in motion. They do not tell how far it sinks when it is "
        + "left for minutes or hours.";

    /// <summary>What the values that are shown first belong to; null if they are simply the model's.</summary>
    public static string? OfMaterial(FitResult result) =>
        result.Material is { } material && material.Links != result.Model.LinkCount
            ? Invariant(
                $"These are the material's values, found with {material.Links} links. The matrices and fitted.toml "
                    + $"are those of {result.Model.LinkCount} links."
            )
            : null;

    /// <summary>A model's values that are not free.</summary>
    public static string Given(CableModel model, IReadOnlyList<Parameter> free)
    {
        string Listed(Parameter parameter)
        {
            IEnumerable<string> values = model.Values[parameter].Select(value => Invariant($"{value:G7}"));
            return $"{parameter.Key} {string.Join(", ", values)} {Unit(parameter.Unit)}";
        }
        IEnumerable<Parameter> given = Parameter
            .All.Where(parameter => model.Has(parameter) && model.Uses(parameter))
            .Except(free);
        IEnumerable<string> links = (model.RigidLinks ?? []).Select(link =>
            Invariant($"a link of {link.Length:G7} m and {link.Mass:G7} kg")
        );
        return string.Join("; ", given.Select(Listed).Concat(links));
    }

    /// <summary>How a model's ends are held.</summary>
    public static string Mounting(CableModel model)
    {
        static string End(string end, string type, bool moves) => $"{end} \"{type}\"{(moves ? " and moving" : "")}";
        string far = model.Ends.IsHeld ? End(", far end", Name(model.Ends.Far), model.IsFarEndDriven) : "";
        return End("root", Name(model.Root), model.IsRootDriven) + far + (model.Dimensions == 3 ? ", in 3D" : "");
    }

    /// <summary>What the user must give for a parameter to have an effect.</summary>
    public static string Of(Prerequisite prerequisite) =>
        prerequisite switch
        {
            Prerequisite.ThreeDimensions => $"{Keys.EnvironmentDimensions} = 3",
            Prerequisite.TwoDimensions => $"{Keys.EnvironmentDimensions} = 2",
            Prerequisite.StickStiffness => $"{Keys.CableStickStiffness} above 0",
            Prerequisite.FrictionMoment => Keys.CableFrictionMoment,
            Prerequisite.TipMass => Keys.CableTipMass,
            Prerequisite.Hub => $"{Keys.RootType} = \"hub\"",
            Prerequisite.Coupling => Keys.RootCouplingStiffness,
            Prerequisite.FixedFarEnd => $"a {Keys.FarEndType} that is pinned or clamped, with no path or follow",
            Prerequisite.EndWithoutGripMarker =>
                "an end with no marker on its grip, since in 3D such a marker sets that end's direction",
            Prerequisite.ClampedFarEnd => $"{Keys.FarEndType} = \"clamped\"",
            Prerequisite.FluidDensity => Keys.FluidDensity,
            Prerequisite.Diameter => Keys.CableDiameter,
            Prerequisite.RigidLinks => $"{Keys.HeaderOf(Keys.Link)} tables",
            _ => throw new UnreachableException(),
        };
}
