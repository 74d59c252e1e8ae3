using Mono.Cecil;
using Mono.Cecil.Cil;

namespace CableFit.Tests.Architecture;

/// <summary>Where a type lives. Both names are as the diagrams have them.</summary>
internal sealed record Place(string Project, string Layer);

/// <summary>One type's use of another.</summary>
internal sealed record Use(Place From, Place To, string Example);

/// <summary>The product as it was compiled.</summary>
internal static class Compiled
{
    private const string Product = "CableFit";

    /// <summary>Without nested types, which count as a part of the one around them.</summary>
    public static TypeDefinition[] Types { get; } =
    [
        .. Directory
            .GetDirectories(Path.Combine(Checkout.Root, "src"))
            .Select(project => Path.Combine(AppContext.BaseDirectory, Path.GetFileName(project) + ".dll"))
            .SelectMany(file => ModuleDefinition.ReadModule(new MemoryStream(File.ReadAllBytes(file))).Types)
            .Where(IsOurs),
    ];

    public static Use[] Uses { get; } =
    [
        .. Types
            .SelectMany(user =>
                UsedBy(user).Select(used => new Use(PlaceOf(user), PlaceOf(used), $"{user} uses {used}"))
            )
            .Where(use => use.From != use.To)
            .DistinctBy(use => (use.From, use.To)),
    ];

    public static Place PlaceOf(TypeReference type)
    {
        string project = Short(Path.GetFileName(type.Scope.Name).Replace(".dll", "", StringComparison.Ordinal));
        if (type.Namespace != Product)
            return new Place(project, Short(type.Namespace));

        // Public types all have the product's own namespace.
        return new Place(project, project == Product ? "Api" : project);
    }

    public static IEnumerable<MethodDefinition> MethodsOf(TypeDefinition type) =>
        WithNested(type).SelectMany(part => part.Methods).Where(method => method.HasBody);

    /// <summary>The text that a method's code holds.</summary>
    public static IEnumerable<string> LiteralsOf(MethodDefinition method) =>
        method.Body.Instructions.Where(step => step.OpCode == OpCodes.Ldstr).Select(step => (string)step.Operand);

    private static string Short(string name) => name == Product ? name : name[(Product.Length + 1)..];

    private static bool IsOurs(TypeReference type) => type.Namespace.StartsWith(Product, StringComparison.Ordinal);

    private static IEnumerable<TypeDefinition> WithNested(TypeDefinition type) =>
        type.NestedTypes.SelectMany(WithNested).Prepend(type);

    private static IEnumerable<TypeReference> UsedBy(TypeDefinition type) =>
        WithNested(type).SelectMany(MentionsIn).SelectMany(TypesIn).Where(IsOurs);

    private static IEnumerable<object?> MentionsIn(TypeDefinition type) =>
        [
            type.BaseType,
            .. type.Interfaces.Select(face => face.InterfaceType),
            .. type.Fields,
            .. type.Methods,
            .. type
                .Methods.Where(method => method.HasBody)
                .SelectMany(method => method.Body.Instructions.Select(step => step.Operand)),
        ];

    private static IEnumerable<TypeReference> TypesIn(object? mention)
    {
        if (mention is TypeReference { IsNested: false } plain and not (TypeSpecification or GenericParameter))
            return [plain];
        IEnumerable<object> parts = mention switch
        {
            GenericParameter => [],
            GenericInstanceType generic => [generic.ElementType, .. generic.GenericArguments],
            TypeSpecification derived => [derived.ElementType],
            TypeReference nested => [nested.DeclaringType],
            GenericInstanceMethod generic => [generic.ElementMethod, .. generic.GenericArguments],
            MethodReference method =>
            [
                method.DeclaringType,
                method.ReturnType,
                .. method.Parameters.Select(parameter => parameter.ParameterType),
            ],
            FieldReference field => [field.DeclaringType, field.FieldType],
            _ => [],
        };
        return parts.SelectMany(TypesIn);
    }
}
