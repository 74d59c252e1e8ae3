namespace CableFit.Mechanisms.Parts;

/// <summary>A number with its first two derivatives by time, which arithmetic carries along.</summary>
internal readonly record struct Jet(double Value, double Rate = 0, double Acceleration = 0)
{
    private bool IsConstant => Rate == 0 && Acceleration == 0;

    public static implicit operator Jet(double value) => new(value);

    public static Jet operator +(Jet a, Jet b) =>
        new(a.Value + b.Value, a.Rate + b.Rate, a.Acceleration + b.Acceleration);

    public static Jet operator -(Jet a, Jet b) =>
        new(a.Value - b.Value, a.Rate - b.Rate, a.Acceleration - b.Acceleration);

    public static Jet operator *(Jet a, Jet b) =>
        new(
            a.Value * b.Value,
            a.Rate * b.Value + a.Value * b.Rate,
            a.Acceleration * b.Value + 2 * a.Rate * b.Rate + a.Value * b.Acceleration
        );

    public static Jet operator /(Jet a, Jet b) => a * Power(b, -1);

    public static Jet Sin(Jet x) => x.Through(Math.Sin(x.Value), Math.Cos(x.Value), -Math.Sin(x.Value));

    public static Jet Cos(Jet x) => x.Through(Math.Cos(x.Value), -Math.Sin(x.Value), -Math.Cos(x.Value));

    public static Jet Exp(Jet x) => x.Through(Math.Exp(x.Value), Math.Exp(x.Value), Math.Exp(x.Value));

    public static Jet Log(Jet x) => x.Through(Math.Log(x.Value), 1 / x.Value, -1 / (x.Value * x.Value));

    public static Jet Tanh(Jet x)
    {
        double value = Math.Tanh(x.Value);
        return x.Through(value, 1 - value * value, -2 * value * (1 - value * value));
    }

    /// <summary>Rises from 0 at 0 to 1 at 1 with the least jerk, and is level before and after.</summary>
    public static Jet Ramp(Jet x) =>
        x.Value is > 0 and < 1 ? x * x * x * (10 + x * (6 * x - 15)) : Math.Clamp(x.Value, 0, 1);

    public static Jet Power(Jet x, Jet power)
    {
        if (!power.IsConstant)
            return Exp(power * Log(x));
        double n = power.Value;

        // A factor of zero wins over the infinity that a power of zero may give.
        double Term(double factor, double exponent) => factor == 0 ? 0 : factor * Math.Pow(x.Value, exponent);
        return x.Through(Term(1, n), Term(n, n - 1), Term(n * (n - 1), n - 2));
    }

    // The chain rule, from a function's value and its first two derivatives.
    private Jet Through(double value, double slope, double curvature) =>
        IsConstant ? value : new Jet(value, slope * Rate, curvature * Rate * Rate + slope * Acceleration);
}
