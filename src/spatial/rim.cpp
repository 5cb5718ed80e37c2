#include "spatial/rim.hpp"

#include <algorithm>
#include <cmath>

namespace compclust {
namespace {

/// In radii.
constexpr double rim_rounding = 1e-12;
constexpr double shortest_rim = 1e-7;

Location right_normal(Location from, Location to) {
  return Location{to.y - from.y, from.x - to.x} / std::sqrt(squared_distance(from, to));
}

}  // namespace

void Rim::set_beside(const Segment& edge) {
  is_arc_ = false;
  origin_ = edge.from;
  outward_ = right_normal(edge.from, edge.to);
  number_ = before_ = edge.number;
  set_visible(0, std::sqrt(squared_distance(edge.from, edge.to)) / radius_);
}

void Rim::set_around(const Segment& before, const Segment& after) {
  is_arc_ = true;
  origin_ = after.from;
  number_ = after.number;
  before_ = before.number;
  const Location in = right_normal(before.from, before.to);
  const Location out = right_normal(after.from, after.to);
  const double half = std::atan2(cross(in, out), dot(in, out)) / 2;
  outward_ = (in * std::cos(half) + Location{-in.y, in.x} * std::sin(half)) * (half < 0 ? -1 : 1);
  const double t = std::tan(std::abs(half) / 2);
  set_visible(-t, t);
}

void Rim::set_visible(double low, double high) {
  visible_.clear();
  if (high - low > shortest_rim) visible_.emplace_back(low, high);
  bound_visible();
}

Location Rim::local_at(double t) const {
  return is_arc_ ? Location{1 - t * t, 2 * t} / (1 + t * t) : Location{1, t};
}

Location Rim::world_at(double t) const {
  const Location at = local_at(t) * radius_;
  return origin_ + (outward_ * at.x + Location{-outward_.y, outward_.x} * at.y);
}

Location Rim::to_local(Location at) const {
  return Location{dot(outward_, at - origin_), cross(outward_, at - origin_)} / radius_;
}

void Rim::bound_visible() {
  if (visible_.empty()) return;
  start_ = world_at(visible_.front().first);
  end_ = world_at(visible_.back().second);
  middle_ = world_at((visible_.front().first + visible_.front().second) / 2);
  normal_ = is_arc_ ? Location{} : outward_;
  const double half_chord_squared = squared_distance(start_, end_) / (4 * radius_ * radius_);
  const double bulge = is_arc_ ? 1 - std::sqrt(std::max(0.0, 1 - half_chord_squared)) : 0;
  reach_ = radius_ * (1 + bulge + shortest_rim);
}

bool Rim::may_be_hidden_by(const Box& box) const {
  if (visible_.empty()) return false;
  const Location gap{
      std::max({0.0, box.x0 - std::max(start_.x, end_.x), std::min(start_.x, end_.x) - box.x1}),
      std::max({0.0, box.y0 - std::max(start_.y, end_.y), std::min(start_.y, end_.y) - box.y1})};
  if (squared_length(gap) > reach_ * reach_) return false;
  const Location centre{(box.x0 + box.x1) / 2, (box.y0 + box.y1) / 2};
  const double half_depth = (std::abs(normal_.x) * box.width() + std::abs(normal_.y) * box.height()) / 2;
  return std::abs(dot(normal_, centre - start_)) - half_depth <= reach_;
}

void Rim::hide_by(const SegmentTree& others) {
  constexpr std::size_t remembered = 4;
  for (std::size_t at = 0; at < recent_.size() && !visible_.empty(); ++at) hide_by(recent_[at]);
  others.search(
      middle_, [&](const Box& box) { return may_be_hidden_by(box); },
      [&](const Segment& other) {
        if (visible_.empty()) return;
        hide_by(other);
        if (!visible_.empty()) return;
        recent_.insert(recent_.begin(), other);
        if (recent_.size() > remembered) recent_.pop_back();
      });
}

/// Where the rim meets the two circles and the two lines that bound what is within 1 of the segment a, b.
void Rim::add_cuts(Location a, Location b) {
  const auto cut_by_line = [&](Location normal, double offset) {
    if (!is_arc_) return cuts_.push_back((offset - normal.x) / normal.y);
    const double discriminant = squared_length(normal) - offset * offset;
    if (discriminant < 0) return;
    const double sum = normal.y + std::copysign(std::sqrt(discriminant), normal.y);
    cuts_.insert(cuts_.end(), {sum / (offset + normal.x), (offset - normal.x) / sum});
  };
  for (const Location centre : {a, b}) {
    if (is_arc_) {
      cut_by_line(centre == Location{} ? b - a : centre, squared_length(centre) / 2);
    } else if (const double square = centre.x * (2 - centre.x); square > 0) {
      cuts_.insert(cuts_.end(), {centre.y - std::sqrt(square), centre.y + std::sqrt(square)});
    }
  }
  const Location normal = right_normal(a, b);
  for (const double side : {-1.0, 1.0}) cut_by_line(normal, dot(normal, a) + side);
}

/// `is_hidden` can change only at the cuts.
template <class IsHidden>
void Rim::hide_where(const IsHidden& is_hidden) {
  // Not the middle, where in a symmetric shape the rim may just touch a boundary.
  constexpr double probe = 0.381966;
  std::erase_if(cuts_, [&](double t) { return !(t > visible_.front().first && t < visible_.back().second); });
  std::ranges::sort(cuts_);
  kept_.clear();
  auto cut = cuts_.begin();
  for (const auto& [low, high] : visible_) {
    for (double from = low; from < high;) {
      while (cut != cuts_.end() && *cut <= from) ++cut;
      const double to = cut == cuts_.end() ? high : std::min(*cut, high);
      if (!is_hidden(from + probe * (to - from))) {
        if (kept_.empty() || kept_.back().second != from) kept_.emplace_back(from, to);
        kept_.back().second = to;
      }
      from = to;
    }
  }
  std::erase_if(kept_, [](const Span& span) { return span.second - span.first <= shortest_rim; });
  if (kept_ == visible_) return;
  std::swap(visible_, kept_);
  bound_visible();
}

void Rim::hide_by(const Segment& other) {
  if (other.number == number_ || other.number == before_) return;
  if (is_arc_ && other.from == origin_ && other.number < number_) return visible_.clear();
  const auto [x0, x1] = std::minmax(other.from.x, other.to.x);
  const auto [y0, y1] = std::minmax(other.from.y, other.to.y);
  if (!may_be_hidden_by({x0, y0, x1, y1})) return;
  const Location a = to_local(other.from);
  const Location b = to_local(other.to);
  cuts_.clear();
  if (!is_arc_ && std::max(a.x, b.x) <= rim_rounding) {
    if (std::min(a.x, b.x) < -rim_rounding || other.number > number_) return;
    cuts_ = {a.y, b.y};
    return hide_where([&](double t) { return (t < a.y) != (t < b.y); });
  }
  add_cuts(a, b);
  hide_where([&](double t) { return squared_distance_to_segment(local_at(t), a, b) < 1 - rim_rounding; });
}

std::vector<Ring> Rim::visible_lines(double step) const {
  std::vector<Ring> lines;
  for (const auto& [low, high] : visible_) {
    Ring& line = lines.emplace_back(Ring{world_at(low)});
    const double first = std::atan(low);
    const double half_turn = std::atan(high) - first;
    const int chords = is_arc_ ? static_cast<int>(std::ceil(2 * half_turn / step - 1e-9)) : 1;
    for (int at = 1; at < chords; ++at) line.push_back(world_at(std::tan(first + half_turn * at / chords)));
    line.push_back(world_at(high));
  }
  return lines;
}

}  // namespace compclust
