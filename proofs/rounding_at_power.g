# The rounding test of native/evaluate/rounding.hpp, in true doubles, where hi is a power of two and the gap below it
# is the narrower. By symmetry and scaling, hi = 1.
# too tight: 0x1.fffffffffffffp-55 => 0x1.fffffffffffffp-54
@rnd = float<ieee_64, ne>;
lo = lo_size * sign;
p = 1 + (lo + radius * place);
reach = lo_size + radius;
{ lo_size in [0, 1] /\ radius in [0, 1] /\ sign in [-1, 1] /\ place in [-1, 1]
  # The test: the rounded sum is a double below half_gap = u / 2.
  /\ rnd(reach) in [0, 0x1.fffffffffffffp-55]
  # The binade from which the code takes half_gap is that of 1 / 2, and 1 is the double nearest p.
  -> rnd(1 * 0x1.fffffffffffffp-1) in [0.5, 0x1.fffffffffffffp-1] /\ rnd(p) in [1, 1] }
p -> 1 + reach - (lo_size * (1 - sign) + radius * (1 - place));
p -> 1 - reach + (lo_size * (1 + sign) + radius * (1 + place));
