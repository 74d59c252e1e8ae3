using System.Text.RegularExpressions;
using CableFit.Mechanisms.Parts;
using Term = System.Func<CableFit.Mechanisms.Parts.Instant, CableFit.Mechanisms.Parts.Jet>;

namespace CableFit.Formats.Experiments;

/// <summary>Reads a formula such as "30 deg * (1 - exp(-1.3 t))".</summary>
/// <remarks>A drive needs exact derivatives too, which the libraries for plain formulas do not give.</remarks>
internal sealed partial class Formula
{
    private static readonly Dictionary<string, Func<Jet, Jet>> Functions = new()
    {
        ["sin"] = Jet.Sin,
        ["cos"] = Jet.Cos,
        ["exp"] = Jet.Exp,
        ["log"] = Jet.Log,
        ["tanh"] = Jet.Tanh,
        ["sqrt"] = x => Jet.Power(x, 0.5),
        ["abs"] = x => x.Value < 0 ? 0 - x : x,
        ["ramp"] = Jet.Ramp,
    };

    private static readonly Dictionary<string, Term> Names = new()
    {
        ["t"] = now => new Jet(now.Time, 1),
        ["pi"] = _ => Math.PI,
        ["deg"] = _ => Math.PI / 180,
    };

    private readonly Setting setting;
    private readonly IReadOnlyDictionary<string, int> measures;
    private readonly Queue<string> tokens;

    private Formula(Setting setting, IReadOnlyDictionary<string, int> measures)
    {
        string text = setting
            .Text()
            .ToLowerInvariant()
            .Replace('−', '-')
            .Replace('–', '-')
            .Replace("°", " deg ", StringComparison.Ordinal);
        text = text.Replace("**", "^", StringComparison.Ordinal).Replace("π", " pi ", StringComparison.Ordinal);
        (this.setting, this.measures, tokens) = (
            setting,
            measures,
            new(Token().Matches(text).Select(match => match.Value))
        );
    }

    private string Next => tokens.TryPeek(out string? token) ? token : "";

    /// <param name="setting">With its text.</param>
    /// <param name="measures">
    /// The further names that it may use, with their places among a mechanism's measures.
    /// </param>
    public static Law Read(Setting setting, IReadOnlyDictionary<string, int> measures)
    {
        if (setting.Text().Length > Limits.FormulaLetters)
            throw setting.Refusal(
                Invariant($"is past the limit of {Limits.FormulaLetters} letters. Give a table instead.")
            );
        var formula = new Formula(setting, measures);
        Term whole = formula.Sum();
        return formula.Next == "" ? new Law(whole) : throw formula.Unexpected();
    }

    [GeneratedRegex(@"([0-9]+[.,]?[0-9]*|[.][0-9]+)(e[-+]?[0-9]+)?|[a-z][a-z0-9]*|\S")]
    private static partial Regex Token();

    private bool Takes(string token) => Next == token && tokens.TryDequeue(out _);

    private Term Sum()
    {
        Term sum = Product();
        while (Next is "+" or "-")
        {
            var (left, sign, right) = (sum, tokens.Dequeue() == "+" ? 1 : -1, Product());
            sum = now => left(now) + sign * right(now);
        }
        return sum;
    }

    // A name or a bracket that follows a value multiplies it. A number does not, since that is more likely a slip.
    private Term Product()
    {
        Term product = Signed();
        while (Next is "*" or "/" or "(" || Next is [>= 'a' and <= 'z', ..])
        {
            bool divides = !Takes("*") && Takes("/");
            var (left, right) = (product, Signed());
            product = divides ? now => left(now) / right(now) : now => left(now) * right(now);
        }
        return product;
    }

    private Term Signed()
    {
        if (Next is "+" or "-")
        {
            var (sign, operand) = (tokens.Dequeue() == "+" ? 1 : -1, Signed());
            return now => sign * operand(now);
        }
        Term value = Value();
        if (!Takes("^"))
            return value;
        Term power = Signed();
        return now => Jet.Power(value(now), power(now));
    }

    private Term Value()
    {
        string token = Next;
        if (token == "(")
            return Bracket();
        if (token is [(>= '0' and <= '9') or '.', ..] && Units.TryNumber(token, out double number) && Takes(token))
            return _ => number;
        if (Names.TryGetValue(token, out Term? named) && Takes(token))
            return named;
        if (measures.TryGetValue(token, out int place) && Takes(token))
            return now => now.Measures![place];
        if (!Functions.TryGetValue(token, out Func<Jet, Jet>? function) || !Takes(token))
            throw Unexpected();
        Term argument = Bracket();
        return now => function(argument(now));
    }

    private Term Bracket()
    {
        Term inner = Takes("(") ? Sum() : throw Unexpected();
        return Takes(")") ? inner : throw Unexpected();
    }

    private InputException Unexpected()
    {
        string where = Next == "" ? "ends too soon" : $"cannot be read at \"{(char.IsControl(Next[0]) ? "?" : Next)}\"";
        string measured = measures.Count == 0 ? "" : $", {Excerpt.Of([.. measures.Keys])}";
        return setting.Refusal(
            $"{where}. A formula has numbers, + - * / ^ and brackets, the names "
                + $"{string.Join(", ", Names.Keys)}{measured}, "
                + $"and the functions {string.Join(", ", Functions.Keys)}."
        );
    }
}
