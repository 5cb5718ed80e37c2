#include "input/region/ascii_grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <optional>

#include "compclust/error.hpp"
#include "input/input_limits.hpp"
#include "input/region/density_raster.hpp"
#include "input/text/encoding.hpp"
#include "input/text/numbers.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

/// The words of a grid, between any white space.
class GridWords {
 public:
  GridWords(std::string_view text, std::string_view source) : rest_(text), source_(source) { next(); }

  /// Empty at the end.
  [[nodiscard]] std::string_view word() const { return word_; }
  [[nodiscard]] std::size_t bytes_left() const { return word_.size() + rest_.size(); }

  void next() {
    while (const std::size_t space = leading_space(rest_)) {
      line_ += rest_.front() == '\n';
      rest_.remove_prefix(space);
    }
    const auto* end =
        std::ranges::find_if(rest_, [](char at) { return at == ' ' || at == '\n' || at == '\t'; });
    word_ = rest_.substr(0, end - rest_.begin());
    rest_.remove_prefix(word_.size());
  }

  /// NaN for a missing value. ArcGIS writes its locale's decimal mark, and never groups digits.
  [[nodiscard]] double number() const {
    if (const auto plain = parse_plain_number(word_)) return *plain;
    std::string pointed(word_);
    std::ranges::replace(pointed, ',', '.');
    if (const auto value = parse_plain_number(pointed)) return *value;
    if (word_.empty()) fail("the file ends within the header; copy it again");
    if (!is_missing(word_)) fail(fmt::format("{} is not a number", in_quotes(word_)));
    return std::nan("");
  }

  [[noreturn]] void fail(std::string_view problem) const {
    throw InputError(fmt::format("{}:{}: {}", source_, line_, problem));
  }

 private:
  std::string_view rest_;
  std::string_view source_;
  std::string_view word_;
  std::size_t line_ = 1;
};

using GridHeader = std::map<std::string, double>;

GridHeader read_grid_header(GridWords& words) {
  constexpr std::array<std::string_view, 10> keys{"ncols",     "nrows",       "xllcorner", "yllcorner",
                                                  "xllcenter", "yllcenter",   "cellsize",  "dx",
                                                  "dy",        "nodata_value"};
  GridHeader header;
  while (true) {
    const std::string key = folded(words.word());
    if (std::ranges::find(keys, key) == keys.end()) return header;
    words.next();
    if (!header.emplace(key, words.number()).second)
      words.fail(fmt::format("the header gives {} twice", key));
    words.next();
  }
}

double header_value(const GridHeader& header, const std::string& key, const GridWords& words) {
  const auto found = header.find(key);
  if (found == header.end()) {
    words.fail(
        fmt::format("found {} where {} is due; an ESRI ASCII grid starts with ncols, nrows, xllcorner, "
                    "yllcorner and cellsize",
                    in_quotes(words.word()), key));
  }
  if (!(std::abs(found->second) <= limits::coordinate)) {
    words.fail(fmt::format("the header's {} is {}; it must be a number within ±{:g}", key, found->second,
                           limits::coordinate));
  }
  return found->second;
}

Raster empty_grid(const GridHeader& header, const GridWords& words) {
  const auto value = [&](const std::string& key) { return header_value(header, key, words); };
  const double columns = value("ncols");
  const double rows = value("nrows");
  if (columns < 1 || rows < 1 || columns != std::floor(columns) || rows != std::floor(rows)) {
    words.fail(
        fmt::format("ncols and nrows are {} and {}; they must be positive whole numbers", columns, rows));
  }
  if (columns * rows > limits::raster_pixels) {
    words.fail(fmt::format("{} by {} pixels are more than the limit of {}; use larger pixels", columns, rows,
                           limits::raster_pixels));
  }
  const double pixel = value(header.contains("dx") ? "dx" : "cellsize");
  if (header.contains("dx") && std::abs(value("dy") - pixel) > 1e-6 * pixel) {
    words.fail(fmt::format("pixels are {} by {}; resample the grid to square ones", pixel, value("dy")));
  }
  const auto corner = [&](const std::string& axis) {
    return header.contains(axis + "llcenter") ? value(axis + "llcenter") - pixel / 2
                                              : value(axis + "llcorner");
  };
  const Location origin{corner("x"), corner("y")};
  if (pixel <= std::max({std::abs(origin.x), std::abs(origin.y), 1.0}) / limits::coordinate) {
    words.fail(
        fmt::format("cellsize is {}; it must be positive, and not lost in rounding the corner", pixel));
  }
  return {origin, pixel, static_cast<int>(columns), static_cast<int>(rows), {}};
}

void read_grid_values(GridWords& words, std::optional<double> no_data, Raster& raster) {
  const std::size_t count = static_cast<std::size_t>(raster.columns) * raster.rows;
  raster.values.reserve(std::min(count, words.bytes_left() / 2 + 1));
  for (; !words.word().empty() && raster.values.size() < count; words.next()) {
    const double value = words.number();
    // GDAL writes a single-precision marker with more digits in the header than in the cells.
    const bool absent = std::isnan(value) || value == no_data ||
                        (no_data && std::abs(*no_data) > 1e30 && std::abs(value / *no_data - 1) < 1e-5);
    if (!absent && value < 0) {
      words.fail(
          fmt::format("the density {} is negative; if that marks no data, give it as NODATA_value", value));
    }
    raster.values.push_back(absent ? 0 : value);
  }
  if (raster.values.size() < count || !words.word().empty()) {
    words.fail(fmt::format("the header promises {} by {} values, but there are {}", raster.columns,
                           raster.rows,
                           words.word().empty() ? fmt::format("only {}", raster.values.size()) : "more"));
  }
  // The file starts in the north.
  const auto row = [&](int at) {
    return raster.values.begin() + static_cast<std::ptrdiff_t>(at) * raster.columns;
  };
  for (int at = 0; at < raster.rows / 2; ++at)
    std::swap_ranges(row(at), row(at + 1), row(raster.rows - 1 - at));
}

}  // namespace

Raster parse_density_grid(std::string bytes, const std::string& source) {
  const std::string text = decode_text(std::move(bytes), source).text;
  GridWords words(text, source);
  const GridHeader header = read_grid_header(words);
  Raster raster = empty_grid(header, words);
  const auto no_data = header.find("nodata_value");
  read_grid_values(words, no_data == header.end() ? -9999 : no_data->second, raster);
  return as_density(std::move(raster), source);
}

}  // namespace compclust
