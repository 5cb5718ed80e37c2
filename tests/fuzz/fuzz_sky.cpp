#include <cmath>

#include "fuzz_check.hpp"
#include "input/geo/sky.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace compclust;
  return read_or_refused(data, size, [](const std::string& text) {
    const double ascension = parse_right_ascension(text).value_or(0);
    require(ascension >= -180 && ascension <= 360);
    require(std::abs(parse_declination(text).value_or(0)) <= 90);
    require(!sky_frame(text, 0) || !sky_frame(text, 1));
  });
}
