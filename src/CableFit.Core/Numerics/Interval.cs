namespace CableFit.Core.Numerics;

internal readonly record struct Interval(double Low, double High);
