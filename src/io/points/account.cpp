#include "io/points/account.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "io/geo/extent.hpp"
#include "io/text/strings.hpp"

namespace compclust {
namespace {

constexpr std::array<std::string_view, 6> ledger_headings{
    "records", "imprecise", "merged by mark", "merged by distance", "outside", "points"};
using LedgerRow = std::array<std::uint64_t, ledger_headings.size()>;

LedgerRow ledger_row(const TypeLedger& ledger, const Survey& survey) {
  const auto found = std::ranges::find(survey.types, ledger.type);
  const std::uint64_t points =
      found == survey.types.end() ? 0 : survey.type_counts[found - survey.types.begin()];
  const std::uint64_t outside = ledger.records - ledger.merged_by_mark - ledger.merged_by_distance - points;
  return {ledger.records, ledger.imprecise, ledger.merged_by_mark, ledger.merged_by_distance, outside,
          points};
}

std::string ledger_label(const std::string& type) {
  const std::string quoted = in_quotes(type);
  return quoted.substr(1, quoted.size() - 2);
}

std::string ledger_table(const std::vector<TypeLedger>& ledgers, const Survey& survey) {
  std::size_t width = 5;
  for (const TypeLedger& ledger : ledgers) width = std::max(width, ledger_label(ledger.type).size());
  std::string text;
  const auto add_line = [&](std::string_view label, const auto& cells) {
    text += fmt::format("{:<{}}", label, width);
    for (std::size_t at = 0; at < cells.size(); ++at) {
      text += fmt::format("  {:>{}}", cells[at], std::max<std::size_t>(ledger_headings[at].size(), 8));
    }
    text += '\n';
  };
  add_line("type", ledger_headings);
  LedgerRow total{};
  for (const TypeLedger& ledger : ledgers) {
    const LedgerRow row = ledger_row(ledger, survey);
    std::ranges::transform(total, row, total.begin(), std::plus());
    add_line(ledger_label(ledger.type), row);
  }
  add_line("total", total);
  return text;
}

std::string window_account(const Window& window) {
  std::size_t holes = 0;
  for (const Polygon& polygon : window.polygons()) holes += polygon.holes.size();
  const std::string shape = window.is_rectangle() ? "a rectangle"
                                                  : count_of(window.polygons().size(), "polygon") +
                                                        (holes > 0 ? " with " + count_of(holes, "hole") : "");
  return fmt::format("{}, {}; area {:.6g}", shape, describe_extent(window.bounds()), window.area());
}

std::string density_account(const Survey& survey, const InputOptions& options) {
  if (survey.density_source == "uniform") return "uniform";
  const Raster& raster = survey.density.raster;
  if (survey.density_source == "raster") {
    return fmt::format("{}, {} by {} pixels of side {:.6g}", options.density, raster.columns, raster.rows,
                       raster.pixel);
  }
  return fmt::format("Gaussian kernel, bandwidth {:.4g} ({}){}", survey.bandwidth,
                     options.bandwidth.empty() ? "cross-validated" : "--bandwidth " + options.bandwidth,
                     survey.density.is_uniform() ? ", so wide that it is uniform" : "");
}

}  // namespace

std::string account_of(const Reading& reading, const Survey& survey, const InputOptions& options) {
  std::string text = reading.files + '\n' + ledger_table(reading.types, survey) + '\n';
  text += fmt::format("pattern: {} of {}\n", count_of(survey.point_count, "point"),
                      count_of(survey.types.size(), "type"));
  text += fmt::format("unit: {}\n", survey.unit.empty() ? "not given" : survey.unit);
  text += fmt::format("coordinate system: {}\n", survey.crs.empty() ? "planar" : survey.crs);
  text += fmt::format("window: {}\n", window_account(survey.window));
  text += fmt::format("density: {}\n", density_account(survey, options));
  for (const std::string& note : survey.notes) text += "note: " + note + '\n';
  return text;
}

}  // namespace compclust
