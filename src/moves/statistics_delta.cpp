#include "moves/statistics_delta.hpp"

#include <cmath>
#include <vector>

namespace compclust {

namespace {

// Two words hold 2^32 terms of magnitude up to 1, in steps of 2^-58.
constexpr double coarse_steps = 0x1p28;
constexpr double fine_steps = 0x1p30;

/// The logarithm of a positive double is smaller than this in magnitude.
constexpr double log_density_unit = 1024;

void add_fixed(std::span<std::int64_t> words, double value) {
  const double scaled = value * coarse_steps;
  const auto coarse = static_cast<std::int64_t>(scaled);
  words[0] += coarse;
  words[1] += static_cast<std::int64_t>((scaled - static_cast<double>(coarse)) * fine_steps);
}

double fixed_value(std::span<const std::int64_t> words) {
  return (static_cast<double>(words[0]) + static_cast<double>(words[1]) / fine_steps) / coarse_steps;
}

}  // namespace

void StatisticsDelta::add_spread(double change) const {
  add_fixed(words_.subspan(spread_word), change / spread_unit_);
}

void StatisticsDelta::add_log_density(double change) const {
  add_fixed(words_.subspan(density_word), change / log_density_unit);
}

void StatisticsDelta::recount(const SiteMap& sites, const CellBox& cells, const Partition& partition,
                              const Model& model) const {
  std::vector<SiteIndex> members;
  sites.for_each_in(cells, [&](SiteIndex index) {
    if (partition.lead[index] != index) return;
    partition.collect(sites, index, members);
    ++clusters(members.size());
    Location sum;
    for (const SiteIndex member : members) sum = sum + sites[member];
    const Location centroid = sum / static_cast<double>(members.size());
    for (const SiteIndex member : members) add_spread(squared_distance(sites[member], centroid));
    if (model.has_uniform_density()) return;
    add_log_density(std::log(std::max(model.relative_density(centroid), 1e-300)));
  });
}

void StatisticsDelta::add_to(Statistics& statistics) const {
  for (std::size_t at = 0; at < statistics.counts.size(); ++at) statistics.counts[at] += clusters(at + 1);
  statistics.spread += fixed_value(words_.subspan(spread_word)) * spread_unit_;
  statistics.log_density += fixed_value(words_.subspan(density_word)) * log_density_unit;
}

}  // namespace compclust
