#include "input/geo/extent.hpp"

#include <fmt/format.h>

namespace compclust {

std::string describe_extent(const Box& box) {
  return fmt::format("x {:.8g} to {:.8g}, y {:.8g} to {:.8g}", box.x0, box.x1, box.y0, box.y1);
}

}  // namespace compclust
