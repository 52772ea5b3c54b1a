// Integrals over the intersections of elements with polynomial shape functions. N is the degree to which edges are
// raised.
#pragma once

#include "mesh/clip.hpp"
#include "mesh/element.hpp"
#include "mesh/polygon_clip.hpp"

namespace lastbit {

template <int N>
class CurvedPairs {
 public:
  CurvedPairs(const MeshView& donor, const MeshView& target, const Element* donors, bool isoparametric)
      : donor_(donor),
        target_(target),
        donors_(donors),
        isoparametric_(isoparametric),
        rows_(target.width()),
        columns_(donor.width()) {}

  // Returns its area, or NaN if it has no shape functions.
  double set_target(std::int64_t index, double* mass) {
    index_ = index;
    double integrals[kMostNodes], own_mass[kMostNodes * kMostNodes];
    element_ = prepare_element(target_, index, isoparametric_, {coefficients_, integrals, own_mass});
    const int n = element_.shapes.count;
    std::fill_n(mass, rows_ * rows_, 0.0);
    for (int i = 0; i < n; ++i) std::copy_n(own_mass + i * n, n, mass + i * rows_);
    own_net_ = net_in(element_.frame, target_, index);
    return element_.area;
  }

  const Element& target() const { return element_; }

  // The smaller element's frame resolves an intersection best.
  const ElementFrame& frame_with(const Element& other) const {
    return element_.frame.unit_area() <= 2 * other.frame.unit_area() ? element_.frame : other.frame;
  }

  // The boundary of the target's intersection with a donor, in `frame_with` that donor. It winds as the product of
  // their orientations, and is empty where the intersection is only rounding.
  const Chain<N>& clip(std::int64_t donor_index) {
    const Element& other = donors_[donor_index];
    const ElementFrame& frame = frame_with(other);
    const bool in_own = &frame == &element_.frame;
    const ElementType own_type = target_.geometry(index_), other_type = donor_.geometry(donor_index);
    const Nodes first = in_own ? own_net_ : net_in(frame, target_, index_), second = net_in(frame, donor_, donor_index);
    common_.clear();
    if constexpr (N == 1) {
      if (in_own) clip_polygons(first, own_type.corners, second, other_type.corners, other.orientation, common_);
      if (!in_own) clip_polygons(second, other_type.corners, first, own_type.corners, element_.orientation, common_);
    } else {
      if (separated(first, own_type, second, other_type) || separated(second, other_type, first, own_type))
        return common_;
      trace_boundary(first, own_type, first_);
      trace_boundary(second, other_type, second_);
      clipper_.clip(first_, second_, kNoise, common_);
    }
    signed_area_ = common_.empty() ? 0 : area_within(common_);
    if (abs(signed_area_) <= 4 * kNoise) common_.clear();
    return common_;
  }

  // Adds the integrals of the target's shape functions times the donor's, or times their own, to rows as long as that
  // mesh's width. Returns the common area, or 0 where that is only rounding.
  double add_products(std::int64_t donor_index, bool own, double* out) {
    if (clip(donor_index).empty()) return 0;
    const Element& other = donors_[donor_index];
    if (element_.shapes.degree == 0) {
      const double area = element_.orientation * other.orientation * frame_with(other).unit_area() * signed_area_;
      return out[0] += area, area;
    }
    if constexpr (N == 1) {
      if (!own && is_bilinear(element_.shapes) && is_bilinear(other.shapes)) return add_bilinear_products(other, out);
    }
    const ElementFrame& frame = frame_with(other);
    Point centre{};
    for (const auto& piece : common_) centre += piece.arc.p[0] + piece.arc.p[N];
    centre /= 2.0 * static_cast<double>(common_.size());
    double room[2][kMostCoefficients];
    const Polynomials rows = shapes_about(centre, frame, element_.frame, element_.shapes, room[0]),
                      columns = own ? rows : shapes_about(centre, frame, other.frame, other.shapes, room[1]);
    const double scale = element_.orientation * other.orientation * frame.unit_area();
    const Moments moments(common_, centre, rows.degree + columns.degree, scale);
    moments.add_products(rows, columns, out, own ? rows_ : columns_);
    return moments.area();
  }

 private:
  static constexpr double kNoise = 2 * kUnitRoundoff;
  static constexpr int kCubic = 3;

  static double area_within(const Chain<N>& boundary) {
    if constexpr (N > 1) return Moments(boundary, Point{}, 0, 1).area();
    double twice = 0;
    for (const auto& [arc, count] : boundary)
      twice += count * (arc.p[0][0] - arc.p[1][0]) * (arc.p[0][1] + arc.p[1][1]);
    return twice / 2;
  }

  static bool is_bilinear(Polynomials shapes) { return shapes.count == 4 && shapes.degree == kCubic; }

  // The sizes are known to the compiler, and cubics lose too little about the frame's own middle to be worth moving.
  [[gnu::flatten]] double add_bilinear_products(const Element& other, double* out) const {
    const ElementFrame& frame = frame_with(other);
    const bool in_own = &frame == &element_.frame;
    const Element& far = in_own ? other : element_;
    double room[4 * triangular_count(kCubic)];
    shapes_about(Point{}, frame, far.frame, {4, kCubic, far.shapes.c}, room);
    const Moments moments(common_, Point{}, 2 * kCubic, element_.orientation * other.orientation * frame.unit_area());
    moments.add_products({4, kCubic, in_own ? element_.shapes.c : room}, {4, kCubic, in_own ? room : other.shapes.c},
                         out, columns_);
    return moments.area();
  }

  static Nodes net_in(const ElementFrame& frame, const MeshView& mesh, std::int64_t index) {
    const ElementType type = mesh.geometry(index);
    const Nodes local = frame.local(mesh.nodes(index), type.boundary_width());
    return N == 1 ? local : control_points(local, type);
  }

  // Across one of the first's sides.
  static bool separated(const Nodes& first, ElementType first_type, const Nodes& second, ElementType second_type) {
    for (int side = 0; side < first_type.corners; ++side) {
      const Point normal = normal_to(first[side + 1 < first_type.corners ? side + 1 : 0] - first[side]);
      const auto range = [&](const Nodes& points, int count) {
        Point bounds{kInfinity, kInfinity};
        for (int i = 0; i < count; ++i) bounds = lower(bounds, Point{1, -1} * dot(normal, points[i] - first[side]));
        return bounds;
      };
      const Point a = range(first, first_type.boundary_width()), b = range(second, second_type.boundary_width());
      if (taxicab(normal) > 0 && (a[0] + b[1] >= 0 || b[0] + a[1] >= 0)) return true;
    }
    return false;
  }

  // In the coordinates of `frame`, less `centre`.
  static Polynomials shapes_about(Point centre, const ElementFrame& frame, const ElementFrame& own, Polynomials shapes,
                                  double* room) {
    if (&own == &frame) return shapes.substituted(centre, {Point{1, 0}, Point{0, 1}}, room);
    // The element's rows times the columns of the frame's inverse.
    Point rows[2], shift = own.local(frame.origin);
    for (int axis = 0; axis < 2; ++axis) {
      rows[axis] = Point{accurate_dot(own.rows[axis], -normal_to(frame.rows[1]), Point{}),
                         accurate_dot(own.rows[axis], normal_to(frame.rows[0]), Point{})} *
                   frame.unit_area();
      shift[axis] += dot(rows[axis], centre);
    }
    return shapes.substituted(shift, rows, room);
  }

  const MeshView &donor_, &target_;
  const Element* donors_;
  const bool isoparametric_;
  const int rows_, columns_;
  std::int64_t index_ = 0;
  double signed_area_ = 0;  // of `common_`, in its frame
  double coefficients_[kMostCoefficients];
  Element element_{};
  Nodes own_net_{};
  Clipper<N> clipper_;
  Chain<N> first_, second_, common_;
};

}  // namespace lastbit
