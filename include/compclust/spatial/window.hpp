#pragma once

#include <memory>
#include <vector>

namespace compclust {

struct Location {
  double x = 0;
  double y = 0;

  bool operator==(const Location&) const = default;
};

struct Box {
  double x0 = 0;
  double y0 = 0;
  double x1 = 0;
  double y1 = 0;

  [[nodiscard]] double width() const { return x1 - x0; }
  [[nodiscard]] double height() const { return y1 - y0; }
  bool operator==(const Box&) const = default;
};

using Ring = std::vector<Location>;

struct Polygon {
  Ring outer;
  std::vector<Ring> holes;

  bool operator==(const Polygon&) const = default;
};

/// The region where points were looked for. Copies are cheap.
class Window {
 public:
  /// The unit square.
  Window();
  /// Throws InputError when the box has no area.
  explicit Window(const Box& box);
  /// The union of polygons whose rings may be open or closed and turn either way.
  /// Throws InputError when they enclose no area or cross themselves beyond repair.
  explicit Window(const std::vector<Polygon>& polygons);

  /// Disjoint polygons with closed rings: outer ones anticlockwise, holes clockwise.
  [[nodiscard]] const std::vector<Polygon>& polygons() const;
  [[nodiscard]] Box bounds() const;
  [[nodiscard]] double area() const;
  [[nodiscard]] bool is_rectangle() const;
  /// The boundary counts as inside.
  [[nodiscard]] bool contains(Location location) const;
  /// Everything within `distance` of this window.
  [[nodiscard]] Window buffered(double distance) const;

 private:
  struct Shape;
  std::shared_ptr<const Shape> shape_;
};

}  // namespace compclust
