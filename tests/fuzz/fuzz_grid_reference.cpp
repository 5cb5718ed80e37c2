#include <cmath>

#include "fuzz_check.hpp"
#include "input/geo/grid_reference.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace compclust;
  return read_or_refused(data, size, [](const std::string& text) {
    const std::optional<GridSquare> square = parse_grid_reference(text);
    if (!square) return;
    const auto [x, y] = square->centre;
    require(x > 0 && x < 700'000 && y > 0 && y < 1'300'000);
    require(!square->is_irish || (x < 500'000 && y < 500'000));
    require(square->side >= 0.5 && square->side <= 10'000);
    require(std::fmod(x, square->side) == square->side / 2 && std::fmod(y, square->side) == square->side / 2);
  });
}
