#include <cmath>

#include "fuzz_check.hpp"
#include "input/geo/shape_text.hpp"
#include "input/input_limits.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace compclust;
  return read_or_refused(data, size, [](const std::string& text) {
    const bool begins_well = begins_like_shape(text);
    const std::optional<ShapeCentre> shape = parse_shape(text);
    if (!shape) return;
    require(begins_well && !(shape->is_area && shape->z));
    require(std::abs(shape->at.x) <= limits::coordinate && std::abs(shape->at.y) <= limits::coordinate);
  });
}
