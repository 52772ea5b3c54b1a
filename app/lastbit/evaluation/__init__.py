"""Values of polynomials: correct rounding, the published methods and their bounds,
the comparison of them all, and the same polynomial with other coefficients."""
