#include "roots/complex_roots.hpp"

#include <algorithm>
#include <optional>

#include "arithmetic/eft.hpp"

namespace lastbit {
namespace {

constexpr double kU = kUnitRoundoff;
constexpr int kMostSweeps = 100;

double scaled(double x, std::int64_t exponent) {
  return std::ldexp(x, static_cast<int>(std::clamp<std::int64_t>(exponent, -4000, 4000)));
}

// The double to which everything within `error` of z - step rounds. The error allows for the rounding of its own sum.
std::optional<double> common_rounding(double z, double step, double error) {
  const Pair<double> x = two_sum(z, -step);
  if (x.hi + (x.lo + error) == x.hi && x.hi + (x.lo - error) == x.hi) return x.hi;
  return std::nullopt;
}

struct Candidate : Probe {
  // Over the other candidates: the sum of 1 / (z - theirs), and the least distance.
  ComplexDouble repulsion{};
  double gap = 0;
  ComplexDouble rounded{};
};

class Aberth {
 public:
  Aberth(const ComplexForm& form, std::span<const WideComplex> starts, std::int64_t exponent)
      : form_(form), all_(starts.size()), real_mirror_(form.is_mirrored(true)), side_mirror_(form.is_mirrored(false)) {
    for (std::size_t i = 0; i < starts.size(); ++i) {
      const auto& [z, own] = starts[i];
      all_[i].z = {1, static_cast<double>(i + 1)};
      place(all_[i], {scaled(z.re, own + exponent), scaled(z.im, own + exponent)});
    }
  }

  const std::vector<Candidate>& candidates() const { return all_; }

  // Plain arithmetic takes each candidate as far as it can.
  void approach() {
    std::vector<Probe*> moving = everyone();
    for (int sweep = 0; sweep < kMostSweeps && !moving.empty(); ++sweep) {
      form_.evaluate(moving, Arithmetic::kPlain);
      measure(moving);
      std::erase_if(moving, [](Probe* probe) {
        Candidate& c = *static_cast<Candidate*>(probe);
        if (c.in_noise) return true;
        advance(c);
        return abs(c.step.re) + abs(c.step.im) < 0x1p-22 * min(c.gap, abs(c.z.re) + abs(c.z.im));
      });
    }
  }

  // True once every candidate is settled at the same time, which is the proof.
  bool prove(const std::function<bool(int)>& may_go_on) {
    const std::vector<Probe*> all = everyone();
    std::vector<Probe*> open = all;
    Arithmetic arithmetic = Arithmetic::kCompensated;
    for (int sweep = 0, exact_sweeps = 0, idle_sweeps = 0;; ++sweep) {
      const bool exact = arithmetic == Arithmetic::kExact;
      if (exact && !may_go_on(exact_sweeps++)) return false;
      form_.evaluate(open, arithmetic);
      measure(all);
      open.clear();
      bool gaining = false;
      for (Candidate& c : all_) {
        if (settle(c)) continue;
        open.push_back(&c);
        const bool gains = !c.in_noise && modulus(c.step) > 4 * kU * modulus(c.z);
        gaining = gaining || gains;
        if (gains || c.step_error < c.gap * 0x1p-20) advance(c);
        try_axes(c);
      }
      if (open.empty()) return true;
      if (exact && !gaining && ++idle_sweeps == 3) return false;
      if (!gaining || sweep == kMostSweeps) arithmetic = Arithmetic::kExact;
    }
  }

 private:
  std::vector<Probe*> everyone() {
    std::vector<Probe*> probes;
    probes.reserve(all_.size());
    for (Candidate& c : all_) probes.push_back(&c);
    return probes;
  }

  // Moves to z if the form can be evaluated there.
  static void place(Candidate& c, ComplexDouble z) {
    const double size = abs(z.re) + abs(z.im);
    if (!(size > 0x1p-459 && size < 0x1p459)) return;
    c.z = {abs(z.re) < 0x1p-199 * size ? 0 : z.re, abs(z.im) < 0x1p-199 * size ? 0 : z.im};
  }

  static void advance(Candidate& c) { place(c, c.z - quotient(c.step, ComplexDouble{1, 0} - c.step * c.repulsion)); }

  // A part that may be zero is made so, in case that gives the root exactly. Nothing is concluded here.
  static void try_axes(Candidate& c) {
    const double doubt = c.step_error + 0x1p-20 * modulus(c.step);
    if (doubt < 0x1p-20 * c.gap) place(c, {abs(c.z.re) < doubt ? 0 : c.z.re, abs(c.z.im) < doubt ? 0 : c.z.im});
  }

  void measure(std::span<Probe* const> probes) {
    const int count = static_cast<int>(probes.size());
    for (int first = 0; first < count; first += kLanes) {
      Unpacked re, im, index;
      for (int i = 0; i < kLanes; ++i) {
        const Candidate* c = static_cast<Candidate*>(probes[std::min(first + i, count - 1)]);
        re.lane[i] = c->z.re, im.lane[i] = c->z.im, index.lane[i] = static_cast<double>(c - all_.data());
      }
      const Lanes x = re.packed(), y = im.packed();
      Lanes sum_re = 0.0, sum_im = 0.0, least = 0x1p1000, ahead = index.packed();
      for (const Candidate& other : all_) {
        const Lanes dx = x - other.z.re, dy = y - other.z.im;
        const Lanes square = if_less(abs(ahead), 0.5, 0x1p1000, dx * dx + dy * dy), inverse = Lanes(1.0) / square;
        sum_re += dx * inverse, sum_im += dy * inverse;
        least = min(least, square);
        ahead = ahead - 1.0;
      }
      const Unpacked a = sum_re, b = sum_im, squares = least;
      for (int i = 0; i < kLanes && first + i < count; ++i) {
        Candidate& c = *static_cast<Candidate*>(probes[first + i]);
        c.repulsion = {a.lane[i], -b.lane[i]};
        c.gap = squares.lane[i] > 0x1p-1000 ? __builtin_sqrt(squares.lane[i]) : 0;
      }
    }
  }

  // Whether its disc stands apart, and its root's rounding follows if all the other discs do too.
  bool settle(Candidate& c) const {
    const double n = form_.degree(), reach = c.is_root ? 0 : modulus(c.step) + c.step_error;
    if (!(4.1 * n * reach < c.gap)) return false;
    if (c.is_root) return c.rounded = c.z, true;
    const double error = 1.25 * c.step_error + 2.1 * (n - 1) * (reach / c.gap) * reach;
    const auto part = [&](double z, double step, bool mirrored) {
      return mirrored && 4.1 * abs(z) < c.gap ? 0.0 : common_rounding(z, step, error);
    };
    const auto re = part(c.z.re, c.step.re, side_mirror_), im = part(c.z.im, c.step.im, real_mirror_);
    if (!re || !im) return false;
    return c.rounded = {*re, *im}, true;
  }

  const ComplexForm& form_;
  std::vector<Candidate> all_;
  bool real_mirror_, side_mirror_;
};

// Scaling keeps a rounding only well within the normal range.
std::optional<double> unscaled(double x, std::int64_t exponent) {
  if (x == 0) return 0.0;
  const double result = scaled(x, exponent);
  if (abs(result) > 0x1p-1020 && abs(result) < 0x1p1023) return result;
  return std::nullopt;
}

}  // namespace

ComplexSearch complex_roots(std::span<const ExactComplex> coefficients, std::span<const WideComplex> starts,
                            const std::function<bool(int)>& may_go_on) {
  const ComplexForm form(coefficients);
  const std::int64_t exponent = form.exponent();
  ComplexSearch search;
  if (!form.fits_doubles()) {
    search.guesses = starting_points(form.logs());
    for (WideComplex& guess : search.guesses) guess.exponent += exponent;
    if (!starts.empty()) search.guesses.assign(starts.begin(), starts.end());
    return search;
  }
  Aberth aberth = starts.empty() ? Aberth(form, starting_points(form.logs()), 0) : Aberth(form, starts, -exponent);
  aberth.approach();
  if (aberth.prove(may_go_on)) {
    for (const Candidate& c : aberth.candidates()) {
      const auto re = unscaled(c.rounded.re, exponent), im = unscaled(c.rounded.im, exponent);
      if (re && im) search.roots.push_back({{*re, *im}, c.condition});
    }
    if (std::ssize(search.roots) == form.degree()) return search;
    search.roots.clear();
  }
  for (const Candidate& c : aberth.candidates()) search.guesses.push_back({c.z, exponent});
  return search;
}

}  // namespace lastbit
