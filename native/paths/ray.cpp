#include "paths/ray.hpp"

#include "paths/exact_edge.hpp"

namespace lastbit {
namespace {

constexpr int kDeepest = 40;
constexpr double kTiny = 0x1p-900;

// Halves a curve, given about the ray's start with the ray along the first axis, until each part is clear of the start.
template <int N>
struct Subdivision {
  Point error;
  double own_parameter;  // NaN unless the ray starts on this curve
  RayCrossings found{};

  bool count(const Point* p, double low, int depth, bool first_above, bool last_above) {
    Point least = p[0], most = p[0];
    for (int i = 1; i <= N; ++i) least = lower(least, p[i]), most = upper(most, p[i]);
    if (least[1] > error[1] || most[1] < -error[1] || most[0] < -error[0]) return true;
    if (least[0] > error[0]) return found.beyond += last_above - first_above, true;
    const double width = power_of_two(-depth);
    if (low < own_parameter && own_parameter < low + width && passes_once(p))
      return found.through_start += last_above - first_above, true;
    if (depth == kDeepest) return false;
    Point left[N + 1], right[N + 1];
    std::copy_n(p, N + 1, right);
    for (int k = 0; k <= N; ++k) {
      left[k] = right[0];
      for (int i = 0; i < N - k; ++i) right[i] = (right[i] + right[i + 1]) * 0.5;
    }
    // If this is wrong, the parts on both sides of it lie beyond the start, and the error cancels.
    const bool middle_above = right[0][1] > 0;
    return count(left, low, depth + 1, first_above, middle_above) &&
           count(right, low + width / 2, depth + 1, middle_above, last_above);
  }

  bool passes_once(const Point* p) const {
    const double way = p[N][1] > 0 ? 1 : -1;
    for (int i = 0; i < N; ++i) {
      if (!(way * (p[i + 1][1] - p[i][1]) > 2 * error[1])) return false;
    }
    return way * p[N][1] > error[1] && way * p[0][1] < -error[1];
  }
};

// Of p just after a root of it, and just before.
std::pair<int, int> signs_beside(UnitRoot& root, const ExactPolynomial& p) {
  ExactPolynomial derivative = p;
  for (int flip = -1;; flip = -flip) {
    derivative = derivative.derivative();
    if (const int sign = root.sign_of(derivative)) return {sign, sign * flip};
  }
}

}  // namespace

RayStart::RayStart(const Edge& edge, Sample sample, FillEffort& effort)
    : effort_(effort), own_(&edge), sample_(sample) {
  const Segment& shape = edge.shape;
  if (sample.exact) {
    const Exact& start = exact();
    at_ = Point{nearest_ratio(start.at[0], start.weight), nearest_ratio(start.at[1], start.weight)};
  } else {
    Point p[4];
    double w[4];
    const double t = sample.rounded, rest = 1 - t;
    for (int i = 0; i <= shape.degree(); ++i) w[i] = shape.weight(i), p[i] = shape.point(i) * w[i];
    for (int k = shape.degree(); k > 0; --k) {
      for (int i = 0; i < k; ++i) p[i] = rest * p[i] + t * p[i + 1], w[i] = rest * w[i] + t * w[i + 1];
    }
    at_ = p[0] / w[0];
  }
  error_ = upper(sizes(edge.box.least), sizes(edge.box.most)) * 0x1p-48 + kTiny;
  for (int axis = 0; axis < 2; ++axis) {
    if (edge.box.least[axis] == edge.box.most[axis]) at_[axis] = edge.box.least[axis], error_[axis] = 0;
  }
}

const RayStart::Exact& RayStart::exact() {
  if (exact_) return *exact_;
  if (!own_) return exact_.emplace(Exact{{at_[0], at_[1]}, 1.0});
  const Segment& shape = own_->shape;
  const Dyadic t = sample_.exact ? *sample_.exact : Dyadic(sample_.rounded);
  const auto column = [&](int axis) {
    Dyadic c[4];
    for (int i = 0; i <= shape.degree(); ++i) c[i] = Dyadic(axis < 2 ? shape.point(i)[axis] : 1) * shape.weight(i);
    for (int k = shape.degree(); k > 0; --k) {
      for (int i = 0; i < k; ++i) c[i] += t * (c[i + 1] - c[i]);
    }
    return c[0];
  };
  return exact_.emplace(Exact{{column(0), column(1)}, shape.is_arc() ? column(2) : Dyadic(1.0)});
}

bool RayStart::is_above(double coordinate, int axis) {
  if (coordinate > at_[axis] + error_[axis]) return true;
  if (coordinate <= at_[axis] - error_[axis]) return false;
  return compare(exact().weight * coordinate, exact().at[axis]) > 0;
}

// Positive if the start is to the left of the line.
int RayStart::exact_side(const Segment& line) {
  const Exact& p = exact();
  const Point a = line.start(), b = line.end();
  return compare((Dyadic(b[0]) - a[0]) * (p.at[1] - p.weight * a[1]),
                 (Dyadic(b[1]) - a[1]) * (p.at[0] - p.weight * a[0]));
}

RayCrossings RayStart::crossings(const Edge& edge, int axis) {
  const Segment& shape = edge.shape;
  const int across = 1 - axis, degree = shape.degree();
  if (&edge == own_) {
    if (const int direction = monotonic_direction(shape, across)) return {0, direction};
  }
  const bool first_above = is_above(shape.start()[across], across), last_above = is_above(shape.end()[across], across);
  const int rise = last_above - first_above;
  if (edge.box.least[axis] > at_[axis] + error_[axis]) return {rise, 0};

  Point p[4] = {}, largest{};
  double heaviest = 0;
  for (int i = 0; i <= degree; ++i) {
    const Point gap = (shape.point(i) - at_) * shape.weight(i);
    p[i] = Point{gap[axis], gap[across]};
    largest = upper(largest, sizes(p[i])), heaviest = max(heaviest, shape.weight(i));
  }
  const Point error = Point{error_[axis], error_[across]} * (1.01 * heaviest) + largest * 0x1p-45 + kTiny;
  const bool in_range = taxicab(largest) < 0x1p500;
  if (degree == 1) {
    const double area = cross(p[0], p[1]),
                 doubt = 2 * dot(error, Point{largest[1], largest[0]} + Point{error[1], 0}) + kTiny;
    const int side = in_range && abs(area) > doubt ? (area > 0 ? 1 : -1) : exact_side(shape) * (axis ? -1 : 1);
    return {side == rise ? rise : 0, side == 0 ? rise : 0, side == 0};
  }
  const double own_parameter = &edge == own_ ? sample_.rounded : kNotANumber;
  Subdivision<2> quadratic{error, own_parameter};
  Subdivision<3> cubic{error, own_parameter};
  if (in_range && degree == 2 && quadratic.count(p, 0, 0, first_above, last_above)) return quadratic.found;
  if (in_range && degree == 3 && cubic.count(p, 0, 0, first_above, last_above)) return cubic.found;
  RayCrossings found;
  effort_.exactly([&] { found = exact_crossings(shape, axis); });
  return found;
}

RayCrossings RayStart::exact_crossings(const Segment& segment, int axis) {
  const ExactEdge edge(segment);
  const auto about_start = [&](int k) { return exact().weight * edge.axis(k) - exact().at[k] * edge.w; };
  const ExactPolynomial along = about_start(axis), height = about_start(1 - axis);
  RayCrossings found;
  if (height.is_zero()) {
    found.touches_start = along.is_zero();
    for_each_root(along, [&](UnitRoot&) { found.touches_start = true; });
  }
  for_each_root(height, [&](UnitRoot& root) {
    const int side = root.sign_of(along);
    if (side < 0) return;
    const auto [after, before] = signs_beside(root, height);
    (side ? found.beyond : found.through_start) +=
        (after > 0 && root.side_of(1.0) < 0) - (before > 0 && root.side_of(0.0) > 0);
    found.touches_start |= side == 0;
  });
  return found;
}

WindingNumber winding_number(const Edges& edges, Point point, FillEffort& effort) {
  RayStart start(point, effort);
  WindingNumber result{0, false};
  edges.along_ray(start.box(), 0, [&](std::int64_t i) {
    effort.count_ray_step();
    const RayCrossings found = start.crossings(edges[i], 0);
    result.turns += found.beyond, result.on_path |= found.touches_start;
  });
  return result.on_path ? WindingNumber{0, true} : result;
}

}  // namespace lastbit
