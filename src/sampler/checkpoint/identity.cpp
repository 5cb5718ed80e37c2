#include "sampler/checkpoint/identity.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <optional>
#include <string_view>

#include "sampler/plan/schedule.hpp"
#include "spatial/hashing.hpp"
#include "spatial/measured_parts.hpp"

namespace compclust {

namespace {

bool nearly_equal(double a, double b) {
  return a == b || std::abs(a - b) <= 1e-9 * std::min(std::abs(a), std::abs(b));
}

std::string shown(const std::vector<double>& values, std::string_view if_none) {
  return values.empty() ? std::string(if_none) : fmt::format("{:.12g}", fmt::join(values, ","));
}

std::vector<double> listed(std::optional<double> value) {
  return value ? std::vector{*value} : std::vector<double>{};
}

std::vector<double> listed(const GammaPrior& prior) { return {prior.shape, prior.scale}; }
std::vector<double> listed(const std::vector<double>& values) { return values; }

class DifferenceList {
 public:
  template <class Value>
  void exactly(std::string_view what, const Value& asked, const Value& saved) {
    if (asked != saved) found_.push_back(fmt::format("{} is {}, not {}", what, asked, saved));
  }

  void nearly(std::string_view what, const std::vector<double>& asked, const std::vector<double>& saved,
              std::string_view if_none = "inferred") {
    if (!std::ranges::equal(asked, saved, nearly_equal))
      exactly(what, shown(asked, if_none), shown(saved, if_none));
  }

  void unless(bool same, std::string_view difference) {
    if (!same) found_.emplace_back(difference);
  }

  [[nodiscard]] const std::vector<std::string>& found() const { return found_; }

 private:
  std::vector<std::string> found_;
};

std::vector<double> listed(const Box& box) { return {box.x0, box.y0, box.x1, box.y1}; }

bool nearly_equal_rasters(const Raster& a, const Raster& b) {
  return std::ranges::equal(a.values, b.values, nearly_equal) &&
         std::ranges::equal(listed(a.extent()), listed(b.extent()), nearly_equal);
}

void compare_columns(const PatternInfo& asked, const PatternInfo& saved, DifferenceList& list) {
  const auto compare = [&](std::string_view what, bool has, bool had) {
    list.unless(has == had, fmt::format("the points have {}{}, unlike before", has ? "" : "no ", what));
  };
  compare("z", asked.z_density.has_value(), saved.z_density.has_value());
  compare("errors", asked.has_errors, saved.has_errors);
  compare("errors of z", asked.has_z_errors, saved.has_z_errors);
  compare("groups", !asked.groups.empty(), !saved.groups.empty());
  if (asked.groups.empty() || saved.groups.empty()) return;
  list.unless(std::ranges::equal(asked.groups, saved.groups, {}, &Group::name, &Group::name),
              "the groups of the points differ");
}

/// What the digest covers.
std::string digested(const PatternInfo& pattern) {
  return fmt::format("position, {}{}{}type or order", pattern.z_density ? "z, " : "",
                     pattern.has_errors || pattern.has_z_errors ? "error, " : "",
                     pattern.groups.empty() ? "" : "group, ");
}

void compare_windows(const std::string& whose, const Window& asked, const Window& saved,
                     DifferenceList& list) {
  list.nearly(whose + " area", {asked.area()}, {saved.area()});
  list.nearly(whose + " extent", listed(asked.bounds()), listed(saved.bounds()));
}

/// Of the same points, and so of the same groups.
void compare_patterns(const PatternInfo& asked, const PatternInfo& saved, DifferenceList& list) {
  for (std::size_t at = 0; at < asked.groups.size() && list.found().empty(); ++at) {
    compare_windows(fmt::format("in the group \"{}\", the window's", asked.groups[at].name),
                    asked.groups[at].window, saved.groups[at].window, list);
  }
  if (asked.groups.empty()) compare_windows("the window's", asked.window, saved.window, list);
  if (asked.z_density) {
    list.nearly("--z-range", {asked.z_density->low, asked.z_density->high},
                {saved.z_density->low, saved.z_density->high});
  }
  list.exactly("--density", asked.density_source, saved.density_source);
  if (!list.found().empty()) return;
  list.nearly("--bandwidth", {asked.bandwidth}, {saved.bandwidth});
  if (asked.density_source != "raster") return;
  const auto raster_of = [](const Group& group) -> const Raster& { return group.density.raster; };
  list.unless(nearly_equal_rasters(asked.density.raster, saved.density.raster) &&
                  std::ranges::equal(asked.groups, saved.groups, nearly_equal_rasters, raster_of, raster_of),
              "the density raster differs");
}

void compare_priors(const Priors& asked, const Priors& saved, DifferenceList& list) {
  for_each_prior([&]<class Value>(PriorField field, Value Priors::*member) {
    const std::string option = fmt::format("--{}", field.option);
    if constexpr (Choice<Value>) {
      list.exactly(option, spelling(asked.*member), spelling(saved.*member));
    } else {
      list.nearly(option, listed(asked.*member), listed(saved.*member));
    }
  });
}

void compare_settings(const RunSettings& asked, const RunSettings& saved, DifferenceList& list) {
  const auto radius = [](const RunSettings& settings) {
    return settings.r_max_is_automatic  ? "auto"
           : std::isinf(settings.r_max) ? "none"
                                        : fmt::format("{}", settings.r_max);
  };
  list.exactly("--r-max", radius(asked), radius(saved));
  list.exactly("--kernel", asked.kernel, saved.kernel);
  list.exactly("--tempering", asked.tempering, saved.tempering);
  list.exactly("--temperatures", asked.temperatures, saved.temperatures);
  list.exactly("--start", asked.start, saved.start);
  list.exactly("--chains", asked.chains, saved.chains);
  list.exactly("--seed", asked.seed, saved.seed);
  if (!asked.tuning.contains(shortest_warmup_option) || !saved.tuning.contains(shortest_warmup_option))
    list.exactly("--warmup", asked.warmup, saved.warmup);
  list.exactly("--thin", asked.thin, saved.thin);
  for (const auto& [name, value] : asked.tuning) {
    if (saved.tuning.contains(name)) list.exactly("--" + name, value, saved.tuning.at(name));
  }
}

}  // namespace

std::uint64_t digest_points(const Communicator& world, const PointSlice& slice) {
  std::uint64_t sum = 0;
  for (std::size_t row = 0; row < slice.points.size(); ++row) {
    const Point& point = slice.points[row];
    std::uint64_t digest = scramble((slice.first + row) << 16 | point.type);
    const auto absorb = [&](double value) {
      digest = scramble(digest ^ std::bit_cast<std::uint64_t>(value));
    };
    absorb(point.x);
    absorb(point.y);
    // Only what is present, so that older run files keep their digests.
    if (point.group > 0) absorb(point.group);
    if (!slice.measurements.empty()) {
      for (const MeasuredPart& part : all_measured_parts) absorb(slice.measurements[row].*part.value);
    }
    sum += digest;
  }
  // In halves, since a signed sum must not overflow.
  std::array halves{static_cast<std::int64_t>(sum >> 32), static_cast<std::int64_t>(sum & 0xFFFFFFFFU)};
  world.sum(halves);
  return (static_cast<std::uint64_t>(halves[0]) << 32) + static_cast<std::uint64_t>(halves[1]);
}

std::vector<std::string> differences(const RunHeader& asked, const RunHeader& saved) {
  DifferenceList list;
  list.exactly("the number of points", asked.pattern.point_count, saved.pattern.point_count);
  list.unless(asked.pattern.types == saved.pattern.types, "the types of the points differ");
  compare_columns(asked.pattern, saved.pattern, list);
  if (list.found().empty())
    list.unless(asked.points_digest == saved.points_digest,
                "some points differ in " + digested(asked.pattern));
  // Defaults follow from the data, so other data would bring a flood of differences.
  if (list.found().empty()) compare_patterns(asked.pattern, saved.pattern, list);
  if (list.found().empty()) compare_priors(asked.priors, saved.priors, list);
  compare_settings(asked.settings, saved.settings, list);
  return list.found();
}

}  // namespace compclust
