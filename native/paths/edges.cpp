#include "paths/edges.hpp"

#include "arithmetic/dyadic.hpp"

namespace lastbit {
namespace {

constexpr std::int64_t kShortContour = 48;

bool are_collinear(Point a, Point b, Point c) {
  if (is_same(a, c) || is_same(b, c)) return true;
  const double left = (b - a)[0] * (c - a)[1], right = (b - a)[1] * (c - a)[0];
  if (abs(left - right) > 0x1p-50 * (abs(left) + abs(right)) + 0x1p-1000) return false;
  return (Dyadic(b[0]) - a[0]) * (Dyadic(c[1]) - a[1]) == (Dyadic(b[1]) - a[1]) * (Dyadic(c[0]) - a[0]);
}

bool lies_on_a_line(const Segment& segment) {
  int other = 3;
  while (other > 0 && is_same(segment.point(other), segment.start())) --other;
  return are_collinear(segment.start(), segment.point(other), segment.point(1)) &&
         are_collinear(segment.start(), segment.point(other), segment.point(2));
}

}  // namespace

Edges::Edges(std::span<const Segments> operands, bool straighten) {
  std::size_t total = 0;
  for (const Segments segments : operands) total += segments.size();
  edges_.reserve(total + 4), boxes_.reserve(total + 4);
  for (int operand = 0; operand < std::ssize(operands); ++operand) {
    const Segments segments = operands[operand];
    for (std::size_t i = 0; i < segments.size();) {
      const std::int64_t first = count();
      const Point start = segments[i].start();
      do add(segments[i], operand, straighten);
      while (++i < segments.size() && !segments[i].begins);
      if (!is_same(segments[i - 1].end(), start)) add(Segment::line(segments[i - 1].end(), start), operand, false);
      if (count() > first) close_contour(first);
    }
  }
  tree_.emplace(std::ssize(contours_), [&](std::int64_t i) { return contours_[i].box; });
}

int Edges::clearer_axis() const {
  Point least{kInfinity, kInfinity}, most = -least, spanned{};
  for (const Box& box : boxes_)
    least = lower(least, box.least), most = upper(most, box.most), spanned += box.most - box.least;
  const Point layers = spanned / (most - least);
  return layers[0] < layers[1];
}

void Edges::add(const Segment& segment, int operand, bool straighten) {
  const bool is_chord = straighten && segment.degree() > 1 && lies_on_a_line(segment);
  const Segment shape = is_chord ? Segment::line(segment.start(), segment.end()) : segment;
  if (straighten && shape.degree() == 1 && is_same(shape.start(), shape.end())) return;
  edges_.push_back({shape, shape.box(), is_chord ? &segment : nullptr, count() + 1, operand});
  boxes_.push_back(edges_.back().box);
}

void Edges::close_contour(std::int64_t first) {
  edges_.back().next = first;
  Contour contour{first, count(), boxes_[first], nullptr};
  for (std::int64_t i = first; i < count(); ++i)
    contour.box = {lower(contour.box.least, boxes_[i].least), upper(contour.box.most, boxes_[i].most)};
  if (count() - first > kShortContour)
    contour.tree = std::make_unique<BoxTree>(count() - first, [&](std::int64_t i) { return boxes_[first + i]; });
  contours_.push_back(std::move(contour));
}

}  // namespace lastbit
