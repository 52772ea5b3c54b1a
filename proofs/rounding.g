# The rounding test of native/evaluate/rounding.hpp, in true doubles, where hi is no power of two.
# By symmetry and scaling, 1 < hi < 2.
# too tight: 0x1.fffffffffffffp-54 => 0x1p-53
@rnd = float<ieee_64, ne>;
lo = lo_size * sign;
p = hi + (lo + radius * place);
reach = lo_size + radius;
{ @FIX(hi, -52) /\ hi in [0x1.0000000000001p0, 0x1.fffffffffffffp0]
  /\ lo_size in [0, 1] /\ radius in [0, 1] /\ sign in [-1, 1] /\ place in [-1, 1]
  # The test: the rounded sum is a double below half_gap = u.
  /\ rnd(reach) in [0, 0x1.fffffffffffffp-54]
  # The binade from which the code takes half_gap is that of 1, and hi is the double nearest p.
  -> rnd(hi * 0x1.fffffffffffffp-1) in [1, 0x1.fffffffffffffp0] /\ rnd(p) - hi in [0, 0] }
p - hi -> reach - (lo_size * (1 - sign) + radius * (1 - place));
p - hi -> (lo_size * (1 + sign) + radius * (1 + place)) - reach;
