// Runs the real kernels on each sample read, and prints what comparison.py expects of the models.
// Built with -fno-access-control, as some steps are private.
#include <cstdio>
#include <initializer_list>

#include "arithmetic/ball_quotient.hpp"
#include "arithmetic/ball_sqrt.hpp"
#include "complex_values/horner.hpp"
#include "evaluate/chebyshev.hpp"
#include "evaluate/nested.hpp"
#include "evaluate/pair_sums.hpp"
#include "evaluate/three_term.hpp"
#include "evaluate/unit_powers.hpp"
#include "methods/vs_frame.hpp"
#include "splines/spline.cpp"
#include "splines/taylor.hpp"

namespace lastbit {
namespace {

constexpr int kDegree = 4;

struct Sample {
  double x, y, knots[6];
  Mapping map;
  double numbers[3 * kDegree][kLimbs];

  Pair<Lanes> pair(int i) const { return {numbers[i][0], numbers[i][1]}; }
};

void print(const char* name, std::initializer_list<Lanes> numbers) {
  std::printf("%s", name);
  for (const Lanes& x : numbers) std::printf(" %a", x.first[0]);
  std::puts("");
}

void print(const char* name, const auto& pair) { print(name, {pair.hi, pair.lo}); }

template <int K>
void print(const char* name, const Ball<K>& ball) {
  for (const Lanes& limb : ball.limb) print(name, {limb});
  print("radius", {ball.radius});
}

template <class Evaluator>
void print_series(const char* name, const Net& net, double x) {
  Evaluator evaluator(net, 1);
  evaluator.set_x(x, 0.0);
  print(name, evaluator.enclose(0, 0));
}

void pairs(const Sample& s) {
  print("times_double", multiply<Lanes>(s.pair(0), s.x));
  print("third_coordinate", third_coordinate<Lanes>(s.x, s.y));
  SplineAxis axis{};
  axis.outside = Outside::periodic;
  Places places(axis);
  places.at = s.pair(0);
  print("less_knot", places.less_knot(s.x));
  const Axis unused{};
  VsFrame frame(unused);
  frame.set(s.x);
  print("vs_ratio", frame.ratio);
}

void series(const Sample& s) {
  Term terms[kDegree + 1];
  PairSums::Entry basis[kDegree + 1];
  for (int i = 0; i <= kDegree; ++i) {
    terms[i] = {s.numbers[i][0], s.numbers[i][1], abs(s.numbers[i][0])};
    basis[i] = PairSums::entry(s.pair(kDegree + 1 + i));
  }
  Net net{};
  net.x = {kDegree, s.numbers[0], nullptr}, net.terms = kDegree + 1, net.columns = 1, net.leading = terms;
  print_series<NestedEvaluator<Nesting::monomial>>("monomial", net, s.x);
  for (const Mapping* map : {static_cast<const Mapping*>(nullptr), &s.map}) {
    net.map = map;
    print_series<NestedEvaluator<Nesting::forward>>("forward", net, s.x);
    print_series<NestedEvaluator<Nesting::mirrored>>("mirrored", net, s.x);
    print_series<ChebyshevEvaluator>("chebyshev", net, s.x);
    print_series<ThreeTermEvaluator>("three_term", net, s.x);
  }
  print_series<NestedEvaluator<Nesting::mapped_monomial>>("mapped_monomial", net, s.x);
  print("offset_sum", PairSums::dot<true>(terms, basis, kDegree + 1));
  const auto raised = [&](int i) { return Pair<Lanes>{s.numbers[i][0] + 12, s.numbers[i][1]}; };
  print("in_powers", UnitPowers<false, 1>::step(raised(0), s.x, raised(1), 12.0));
  for (const double present : {1.0, 0.0}) {
    const double* c = s.numbers[3];
    print("complex", complex_values::horner_part(s.pair(0), s.pair(1), s.pair(2), s.y, c[0] * present, c[1] * present));
  }
}

void splines(const Sample& s) {
  std::vector<OwnedAxis> axes;
  axes.emplace_back(s.knots, 2, Outside::extend);
  const double points[] = {s.numbers[0][0], s.numbers[1][0], s.numbers[2][0]};
  const OwnedSpline spline(std::move(axes), points, 1, {}, false);
  double row[10] = {s.knots[2], s.knots[3] - s.knots[2]};
  for (int i = 0; i < 6; ++i) row[4 + i] = s.numbers[i / 2][i % 2];
  const TaylorTable table{row, 3, 8, 10};
  SplineEvaluation job{};
  job.spline = &spline.view(), job.table = &table;
  Cell cell(spline.view());
  cell.set({s.x, 0.0});
  PairKernel recurrence(job);
  recurrence.compute(cell);
  print("spline", recurrence.sums_[0]);
  TaylorKernel taylor(job);
  taylor.compute(cell);
  print("taylor", taylor.sums_[0]);
}

template <int K>
void balls(const Sample& s) {
  const Ball<K> a = stored_ball<K>(s.numbers[0]), b = stored_ball<K>(s.numbers[1]), c = stored_ball<K>(s.numbers[2]);
  print("ball_product", plus_product(a, b, c));
  print("ball_quotient", ball_quotient<K>(a, b));
}

void quotient_and_root(const Sample& s) {
  const auto enclosure = [&](int i) { return Enclosure{s.pair(i).hi, s.pair(i).lo, 2 * abs(s.numbers[i][2]), 0.0}; };
  const Enclosure q = quotient(enclosure(0), enclosure(1));
  print("quotient", Ball<2>{{q.hi, q.lo}, q.radius});
  print("ball_sqrt", ball_sqrt(stored_ball<2>(s.map.scale)));
}

}  // namespace
}  // namespace lastbit

int main() {
  using namespace lastbit;
  for (Sample s; std::fread(&s, sizeof s, 1, stdin);) {
    pairs(s), series(s), splines(s);
    balls<2>(s), balls<3>(s), balls<5>(s), quotient_and_root(s);
  }
}
