#include "moves/statistics_delta.hpp"

#include <cmath>
#include <vector>

#include "model/fixed_sum.hpp"

namespace compclust {

namespace {

/// The logarithm of a positive double is smaller than this in magnitude.
constexpr double log_density_unit = 1024;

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
    double z_sum = 0;
    for (const SiteIndex member : members) {
      sum = sum + sites[member];
      z_sum += sites.measurement(member).z;
    }
    const Location centroid = sum / static_cast<double>(members.size());
    for (const SiteIndex member : members) add_spread(squared_distance(sites[member], centroid));
    if (model.has_uniform_density()) return;
    add_log_density(std::log(std::max(
        model.relative_density(centroid, z_sum / static_cast<double>(members.size()), sites[index].group),
        1e-300)));
  });
}

void StatisticsDelta::add_to(Statistics& statistics) const {
  for (std::size_t at = 0; at < statistics.counts.size(); ++at) statistics.counts[at] += clusters(at + 1);
  statistics.spread += fixed_value(words_.subspan(spread_word)) * spread_unit_;
  statistics.log_density += fixed_value(words_.subspan(density_word)) * log_density_unit;
}

}  // namespace compclust
