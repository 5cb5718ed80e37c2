#include "input/geo/shape_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "compclust/error.hpp"
#include "input/geo/extent.hpp"
#include "input/input_limits.hpp"
#include "input/text/numbers.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

constexpr std::string_view shape_words =
    " point multipoint polygon multipolygon linestring multilinestring geometrycollection ";

class ShapeParser {
 public:
  explicit ShapeParser(std::string_view text) : text_(text), rest_(text) {
    std::string word = take_word();
    if (word == "srid" && take('=')) {
      const std::string_view code = take_while(is_digit);
      if (code.find_first_not_of('0') != std::string_view::npos) centre_.crs = fmt::format("EPSG:{}", code);
      word = take(';') ? take_word() : "";
    }
    // The letters for the third and fourth coordinates stand apart, or join the word before.
    word += take_word();
    word += take_word();
    is_empty_ = take_ending(word, "empty");
    const bool has_measure = take_ending(word, "m");
    third_is_z_ = take_ending(word, "z") || !has_measure;
    kind_ = word;
  }

  [[nodiscard]] bool begins_well() const {
    return (kind_ == "c" || is_among(shape_words, kind_)) && (is_empty_ || trimmed(rest_).starts_with('('));
  }

  std::optional<ShapeCentre> parse() {
    if (!begins_well()) fail("is not a shape such as POINT (12.5 41.9)");
    if (!is_empty_) take_shape();
    if (!trimmed(rest_).empty()) fail("goes on after its end");
    return is_empty_ ? std::nullopt : std::optional(centre_);
  }

 private:
  static bool take_ending(std::string& word, std::string_view ending) {
    if (!word.ends_with(ending)) return false;
    word.resize(word.size() - ending.size());
    return true;
  }

  void take_shape() {
    if (kind_ == "c" || kind_ == "point" || kind_ == "multipoint") {
      expect('(');
      const bool is_nested = kind_ == "multipoint" && take('(');
      centre_.at = take_position();
      if (is_nested) expect(')');
      if (take(',')) fail("holds several points; give each a row of its own");
      return expect(')');
    }
    std::vector<Polygon> polygons;
    if (kind_ == "polygon") {
      polygons.push_back(take_polygon());
    } else if (kind_ == "multipolygon") {
      take_list([&] { polygons.push_back(take_polygon()); });
    } else {
      fail("is neither a point nor a polygon; export the centroids");
    }
    centre_ = {centroid_of(polygons), {}, true, centre_.crs};
  }

  Polygon take_polygon() {
    Polygon polygon;
    take_list([&] {
      Ring& ring = polygon.outer.empty() ? polygon.outer : polygon.holes.emplace_back();
      take_list([&] { ring.push_back(take_position()); });
    });
    return polygon;
  }

  template <class TakeItem>
  void take_list(TakeItem take_item) {
    expect('(');
    take_item();
    while (take(',')) take_item();
    expect(')');
  }

  Location take_position() {
    std::vector<double> values;
    const auto is_in_number = [](char letter) {
      return is_digit(letter) || is_ascii_letter(letter) || letter == '.' || letter == '-' || letter == '+';
    };
    for (std::string_view word; values.size() < 4 && !(word = take_while(is_in_number)).empty();) {
      const std::optional<double> value = parse_plain_number(word);
      if (!value || std::abs(*value) > limits::coordinate)
        fail(fmt::format("has {} where a coordinate is due", in_quotes(word)));
      values.push_back(*value);
      if (kind_ == "c" && !take(',')) break;
    }
    if (values.size() < 2) fail("has a position without both x and y");
    if (values.size() > 2 && third_is_z_) centre_.z = values[2];
    return {values[0], values[1]};
  }

  template <class Belongs>
  std::string_view take_while(Belongs belongs) {
    rest_ = trimmed(rest_);
    const std::string_view taken(rest_.begin(), std::ranges::find_if_not(rest_, belongs));
    rest_.remove_prefix(taken.size());
    return taken;
  }

  std::string take_word() { return folded(take_while(is_ascii_letter)); }

  bool take(char mark) {
    rest_ = trimmed(rest_);
    if (!rest_.starts_with(mark)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  void expect(char mark) {
    if (!take(mark)) fail(fmt::format("lacks a \"{}\"; it may have been cut short", mark));
  }

  [[noreturn]] void fail(std::string_view problem) const {
    throw InputError(fmt::format("the geometry {} {}", in_quotes(text_), problem));
  }

  std::string_view text_;
  std::string_view rest_;
  std::string kind_;
  bool is_empty_ = false;
  bool third_is_z_ = true;
  ShapeCentre centre_;
};

}  // namespace

bool begins_like_shape(std::string_view text) { return ShapeParser(text).begins_well(); }

std::optional<ShapeCentre> parse_shape(std::string_view text) {
  if (is_missing(text) || text.starts_with("c(NA,") || text.starts_with("c(NaN,")) return {};
  return ShapeParser(text).parse();
}

Location centroid_of(const std::vector<Polygon>& polygons) {
  // Sums about a corner keep their digits where the coordinates are large.
  const Location origin = polygons.front().outer.front();
  Box extent = no_extent;
  double area = 0;
  Location moment;
  const auto add = [&](const Ring& ring, double weight) {
    double ring_area = 0;
    Location ring_moment;
    for (std::size_t at = 0; at < ring.size(); ++at) {
      const Location next = ring[(at + 1) % ring.size()];
      const Location a{ring[at].x - origin.x, ring[at].y - origin.y};
      const Location b{next.x - origin.x, next.y - origin.y};
      const double triangle = (a.x * b.y - b.x * a.y) / 2;
      ring_area += triangle;
      ring_moment = {ring_moment.x + triangle * (a.x + b.x) / 3, ring_moment.y + triangle * (a.y + b.y) / 3};
      extend(extent, next);
    }
    if (ring_area < 0) weight = -weight;
    area += weight * ring_area;
    moment = {moment.x + weight * ring_moment.x, moment.y + weight * ring_moment.y};
  };
  for (const Polygon& polygon : polygons) {
    add(polygon.outer, 1);
    for (const Ring& hole : polygon.holes) add(hole, -1);
  }
  const Location middle{(extent.x0 + extent.x1) / 2, (extent.y0 + extent.y1) / 2};
  if (!(area > 1e-12 * extent.width() * extent.height())) return middle;
  const Location centroid{origin.x + moment.x / area, origin.y + moment.y / area};
  // A ring that crosses itself can put it anywhere.
  return covers(extent, centroid) ? centroid : middle;
}

}  // namespace compclust
