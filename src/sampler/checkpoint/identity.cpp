#include "sampler/checkpoint/identity.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <optional>
#include <string_view>

#include "spatial/hashing.hpp"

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

void compare_patterns(const PatternInfo& asked, const PatternInfo& saved, DifferenceList& list) {
  const auto corners = [](const Box& box) { return std::vector{box.x0, box.y0, box.x1, box.y1}; };
  list.nearly("the window's area", {asked.window.area()}, {saved.window.area()});
  list.nearly("the window's extent", corners(asked.window.bounds()), corners(saved.window.bounds()));
  list.exactly("--density", asked.density_source, saved.density_source);
  if (!list.found().empty()) return;
  list.nearly("--bandwidth", {asked.bandwidth}, {saved.bandwidth});
  if (asked.density_source != "raster") return;
  const Raster& ours = asked.density.raster;
  const Raster& theirs = saved.density.raster;
  list.unless(std::ranges::equal(ours.values, theirs.values, nearly_equal) &&
                  std::ranges::equal(corners(ours.extent()), corners(theirs.extent()), nearly_equal),
              "the density raster differs");
}

void compare_priors(const Priors& asked, const Priors& saved, DifferenceList& list) {
  for_each_prior([&]<class Value>(PriorField field, Value Priors::*member) {
    const std::string option = std::string("--") + field.option;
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
  list.exactly("--warmup", asked.warmup, saved.warmup);
  list.exactly("--thin", asked.thin, saved.thin);
  for (const auto& [name, value] : asked.tuning) {
    if (saved.tuning.contains(name)) list.exactly("--" + name, value, saved.tuning.at(name));
  }
}

}  // namespace

std::uint64_t digest_points(const Communicator& world, const PointSlice& slice) {
  std::uint64_t sum = 0;
  std::uint64_t number = slice.first;
  for (const Point& point : slice.points) {
    sum += scramble(scramble(scramble(number++ << 16 | point.type) ^ std::bit_cast<std::uint64_t>(point.x)) ^
                    std::bit_cast<std::uint64_t>(point.y));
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
  if (list.found().empty())
    list.unless(asked.points_digest == saved.points_digest, "some points differ in position, type or order");
  // Defaults follow from the data, so other data would bring a flood of differences.
  if (list.found().empty()) compare_patterns(asked.pattern, saved.pattern, list);
  if (list.found().empty()) compare_priors(asked.priors, saved.priors, list);
  compare_settings(asked.settings, saved.settings, list);
  return list.found();
}

}  // namespace compclust
