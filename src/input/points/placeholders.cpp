#include "input/points/placeholders.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "input/geo/extent.hpp"

namespace compclust {
namespace {

/// -99, 9999, -999.9 and the ends of 16-bit numbers.
bool is_loud_placeholder(double value) {
  const double size = std::abs(value);
  if (size < 99) return false;
  const double gap = std::pow(10, std::ceil(std::log10(size))) - size;
  const auto gap_is = [&](double step) { return std::abs(gap - step) < 1e-6; };
  return gap_is(1) || gap_is(0.1) || gap_is(0.01) || value == -32768 || value == 65535;
}

}  // namespace

std::vector<std::size_t> rows_with_placeholders(const Table& table, std::size_t x, std::size_t y,
                                                char decimal_mark, bool are_degrees) {
  const auto is_suspect = [&](double value) {
    return is_loud_placeholder(value) || (!are_degrees && (value == 0 || value == -1));
  };
  std::vector<std::pair<std::size_t, Location>> suspects;
  Box others = no_extent;
  std::size_t other_count = 0;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::optional<double> east = table.number(row, x, decimal_mark);
    const std::optional<double> north = table.number(row, y, decimal_mark);
    if (!east || !north) continue;
    if (is_suspect(*east) || is_suspect(*north)) {
      suspects.emplace_back(row, Location{*east, *north});
    } else {
      extend(others, {*east, *north});
      ++other_count;
    }
  }
  std::vector<std::size_t> rows;
  if (other_count < 4 || longer_side(others) == 0) return rows;
  // A few points show only roughly where the rest belong.
  const double far = longer_side(others) * (other_count < 8 ? 20 : 1);
  for (const auto& [row, at] : suspects) {
    const bool are_both = is_suspect(at.x) && is_suspect(at.y);
    const auto gap = [&](double value, double low, double high) {
      const double beyond = is_suspect(value) ? std::max({low - value, value - high, 0.0}) : 0;
      // A single 0 may well be the edge of the plot.
      return are_both || value < -1 ? beyond : beyond / 3;
    };
    if (std::hypot(gap(at.x, others.x0, others.x1), gap(at.y, others.y0, others.y1)) > far)
      rows.push_back(row);
  }
  return rows;
}

}  // namespace compclust
