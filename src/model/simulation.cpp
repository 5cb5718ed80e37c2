#include "model/simulation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

#include "compclust/error.hpp"
#include "model/model.hpp"
#include "model/type_set.hpp"

namespace compclust {
namespace {

constexpr double points_per_batch = 16384;
constexpr double most_simulated_points = 4e9;  // A PointNumber counts to 4.29e9.

constexpr double largest_simulated_length = 1e15;

std::vector<std::string> numbered_names(char letter, std::size_t count) {
  std::vector<std::string> names;
  names.reserve(count);
  for (std::size_t number = 1; number <= count; ++number)
    names.push_back(fmt::format("{}{}", letter, number));
  return names;
}

void settle_types(SimulationOptions& options) {
  const std::size_t count = options.p.size();
  if (count < 2 || count > max_types) {
    throw InputError(fmt::format(
        "--p has {} value{}; give one for each cluster size up to the number of types, which is 2 to {}",
        count, count == 1 ? "" : "s", max_types));
  }
  if (options.types.empty()) options.types = numbered_names('t', count);
  if (options.types.size() != count)
    throw InputError(fmt::format("{} types are named, but --p is for {}", options.types.size(), count));
}

void check_by_type(const char* option, const std::vector<double>& values, std::size_t types, double least) {
  if (values.size() != types) {
    throw InputError(fmt::format("{} has {} value{}; give one for each of the {} types", option,
                                 values.size(), values.size() == 1 ? "" : "s", types));
  }
  for (const double value : values) {
    if (value >= least && value <= largest_simulated_length) continue;
    throw InputError(fmt::format("{} has the value {}; give numbers from {:g} to {:g}", option, value, least,
                                 largest_simulated_length));
  }
}

void check_ranges(const SimulationOptions& options) {
  for (const auto& [option, range] :
       {std::pair("--error", options.errors), std::pair("--z-error", options.z_errors)}) {
    if (!range ||
        (range->first >= 0 && range->first <= range->second && range->second <= largest_simulated_length))
      continue;
    throw InputError(fmt::format("{} is {},{}; give the least error and then the largest, from 0 to {:g}",
                                 option, range->first, range->second, largest_simulated_length));
  }
  const auto& range = options.z_range;
  if (!range && (options.z_errors || !options.sigma_z.empty() || !options.offset_z.empty()))
    throw InputError("--sigma-z, --offset-z and --z-error need --z-range");
  if (range &&
      !(range->first < range->second && std::max(-range->first, range->second) <= largest_simulated_length)) {
    throw InputError(fmt::format("--z-range is {},{}; give the lower end and then the higher, within ±{:g}",
                                 range->first, range->second, largest_simulated_length));
  }
  if (options.groups > max_groups)
    throw InputError(fmt::format("--groups is {}; the limit is {}", options.groups, max_groups));
}

void settle_spreads_and_offsets(SimulationOptions& options) {
  const std::size_t types = options.types.size();
  if (options.sigma_by_type.empty()) options.sigma_by_type.assign(types, options.sigma);
  if (options.sigma_z.empty()) options.sigma_z = options.sigma_by_type;
  if (options.sigma_z.size() == 1) options.sigma_z = std::vector(types, options.sigma_z.front());
  check_by_type("--sigma", options.sigma_by_type, types, 0);
  check_by_type("--sigma-z", options.sigma_z, types, 0);
  for (const auto& [option, offsets] :
       {std::pair("--offset-x", &options.offset_x), std::pair("--offset-y", &options.offset_y),
        std::pair("--offset-z", &options.offset_z)}) {
    if (offsets->empty()) offsets->resize(types);
    check_by_type(option, *offsets, types, -largest_simulated_length);
  }
}

/// For each size, running totals over all sets, to which those of other sizes add nothing.
std::vector<std::vector<double>> totals_of_marks(const std::vector<double>& marks,
                                                 const std::vector<double>& p) {
  if (marks.empty()) return {};
  if (p.size() > most_learnt_types || marks.size() != std::size_t{1} << p.size() ||
      !std::ranges::all_of(marks, [](double weight) { return weight >= 0 && std::isfinite(weight); })) {
    throw InputError(fmt::format("the marks need a weight of 0 or more for each set of at most {} types",
                                 most_learnt_types));
  }
  std::vector totals(p.size(), std::vector<double>(marks.size()));
  for (std::size_t size = 1; size <= p.size(); ++size) {
    std::vector<double>& running = totals[size - 1];
    for (TypeSet set = 1; set < marks.size(); ++set)
      running[set] = running[set - 1] + (std::cmp_equal(std::popcount(set), size) ? marks[set] : 0);
    if (p[size - 1] > 0 && running.back() == 0)
      throw InputError(fmt::format("p allows clusters of size {}, but no such set has a weight", size));
  }
  return totals;
}

double draw_within(const std::optional<SimulatedRange>& range, Random& random) {
  return range ? range->first + (range->second - range->first) * random.uniform() : 0;
}

/// Along one axis. The factor makes σ the mean distance in the plane between two members with no error.
double member_deviation(double sigma, double error) {
  const double deviation = sigma * std::numbers::inv_sqrtpi;
  return error == 0 ? deviation : std::sqrt(deviation * deviation + error * error);
}

/// Holds σ, λ and p to the rules for fixed parameters, and returns p with a sum of exactly 1.
std::vector<double> validated_p(const SimulationOptions& options) {
  PatternInfo pattern;
  pattern.point_count = 1;
  pattern.types.resize(options.p.size());
  ModelOptions fixed;
  fixed.sigma = options.sigma;
  fixed.lambda = options.lambda;
  fixed.p = options.p;
  return resolve_priors(fixed, pattern).fixed_p;
}

}  // namespace

Simulator::Simulator(SimulationOptions options)
    : options_(std::move(options)), centroids_(options_.window, std::move(options_.density)) {
  settle_types(options_);
  const std::vector<double> p = validated_p(options_);
  check_ranges(options_);
  settle_spreads_and_offsets(options_);
  cumulative_marks_ = totals_of_marks(options_.marks, p);
  std::partial_sum(p.begin(), p.end(), std::back_inserter(cumulative_p_));
  double points = 0;
  for (std::size_t size = 1; size <= p.size(); ++size) {
    points += options_.lambda * p[size - 1] * static_cast<double>(size);
  }
  if (points > most_simulated_points) {
    throw InputError(fmt::format("--lambda {:g} gives about {:.3g} points, and a pattern holds at most {:g}",
                                 options_.lambda, points, most_simulated_points));
  }
  const double batches = std::ceil(points / points_per_batch);
  Random random({.seed = options_.seed, .purpose = Purpose::simulation});
  clusters_before_.resize(static_cast<std::size_t>(batches) + 1);
  for (std::size_t batch = 0; batch < batch_count(); ++batch) {
    clusters_before_[batch + 1] = clusters_before_[batch] + random.poisson(options_.lambda / batches);
  }
}

std::vector<std::string> Simulator::groups() const { return numbered_names('g', options_.groups); }

std::span<Simulator::Member> Simulator::deal(std::vector<Member>& deck, Random& random) const {
  const auto members = std::span(deck).first(draw_from_totals(cumulative_p_, random) + 1);
  if (cumulative_marks_.empty()) {
    for (std::size_t i = 0; i < members.size(); ++i)
      std::swap(deck[i], deck[i + random.below(deck.size() - i)]);
    return members;
  }
  std::size_t set = draw_from_totals(cumulative_marks_[members.size() - 1], random);
  for (Member& member : members) {
    member.point.type = static_cast<TypeIndex>(std::countr_zero(set));
    set &= set - 1;
  }
  return members;
}

/// x = centroid + w − mean of w, where w is normal about the type's offset. So it is the plain centroid of
/// the members as observed that follows g.
void Simulator::scatter(Location centroid, std::span<Member> members, Random& random) const {
  const auto size = static_cast<double>(members.size());
  Location mean;
  for (auto& [point, measurement] : members) {
    measurement.error = draw_within(options_.errors, random);
    const double deviation = member_deviation(options_.sigma_by_type[point.type], measurement.error);
    point.x = options_.offset_x[point.type] + deviation * random.normal();
    point.y = options_.offset_y[point.type] + deviation * random.normal();
    mean = {mean.x + point.x / size, mean.y + point.y / size};
  }
  for (auto& [point, measurement] : members) {
    point.x = centroid.x + (point.x - mean.x);
    point.y = centroid.y + (point.y - mean.y);
  }
}

void Simulator::scatter_in_z(std::span<Member> members, Random& random) const {
  const double centroid = draw_within(options_.z_range, random);
  double mean = 0;
  for (auto& [point, measurement] : members) {
    measurement.z_error = draw_within(options_.z_errors, random);
    measurement.z = options_.offset_z[point.type] +
                    member_deviation(options_.sigma_z[point.type], measurement.z_error) * random.normal();
    mean += measurement.z / static_cast<double>(members.size());
  }
  for (Member& member : members) member.measurement.z = centroid + (member.measurement.z - mean);
}

bool Simulator::is_seen(const Member& member) const {
  if (options_.keep_outside) return true;
  const auto& range = options_.z_range;
  const double z = member.measurement.z;
  return options_.window.contains({member.point.x, member.point.y}) &&
         (!range || (z >= range->first && z <= range->second));
}

void Simulator::append_batch(std::size_t batch, SimulatedPattern& pattern) const {
  Random random({.seed = options_.seed, .purpose = Purpose::simulation, .block = batch + 1});
  std::vector<Member> deck(types().size());
  for (std::size_t type = 0; type < deck.size(); ++type) deck[type].point.type = static_cast<TypeIndex>(type);
  for (std::uint32_t cluster = clusters_before_[batch]; cluster < clusters_before_[batch + 1]; ++cluster) {
    const std::span<Member> members = deal(deck, random);
    scatter(centroids_.draw(random), members, random);
    if (options_.z_range) scatter_in_z(members, random);
    const GroupIndex group = options_.groups > 0 ? random.below(options_.groups) : 0;
    for (Member& member : members) {
      if (!is_seen(member)) continue;
      member.point.group = group;
      pattern.points.push_back(member.point);
      pattern.clusters.push_back(cluster + 1);
      if (measured().any()) pattern.measurements.push_back(member.measurement);
    }
  }
}

Pattern Simulator::pattern_of(const SimulatedPattern& drawn) const {
  Pattern pattern{drawn.points, types(), {}, groups()};
  for (const Measurement& measurement : drawn.measurements) {
    if (options_.z_range) pattern.z.push_back(measurement.z);
    if (options_.errors) pattern.errors.push_back(measurement.error);
    if (options_.z_errors) pattern.z_errors.push_back(measurement.z_error);
  }
  return pattern;
}

SimulatedPattern simulate_pattern(const SimulationOptions& options) {
  const Simulator simulator(options);
  SimulatedPattern pattern;
  for (std::size_t batch = 0; batch < simulator.batch_count(); ++batch)
    simulator.append_batch(batch, pattern);
  return pattern;
}

}  // namespace compclust
