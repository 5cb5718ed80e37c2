#include "report/findings/findings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/runs/associations.hpp"
#include "report/runs/clusters.hpp"
#include "report/runs/places.hpp"
#include "storage/runs/quantity.hpp"

namespace compclust {
namespace {

std::vector<SupportedCluster> supported_clusters(const RunSet& runs,
                                                 const std::vector<ClusterProbability>& likeliest) {
  std::vector<PointNumber> wanted;
  for (const auto& cluster : likeliest)
    wanted.insert(wanted.end(), cluster.members.begin(), cluster.members.end());
  const Gazetteer places(runs, std::move(wanted));

  std::vector<SupportedCluster> clusters;
  for (const ClusterProbability& likely : likeliest) {
    SupportedCluster& cluster = clusters.emplace_back();
    cluster.probability = likely.probability;
    for (const PointNumber number : likely.members) {
      const Place place = places[number];
      for (const ClusterMember& other : cluster.members) {
        cluster.diameter = std::max(cluster.diameter,
                                    std::hypot(place.point.x - other.point.x, place.point.y - other.point.y));
      }
      cluster.members.push_back({number, place.point, std::string(place.name)});
    }
  }
  return clusters;
}

/// A type may list its spellings, as "Aston/Easton" does.
bool shows_type(std::string_view name, std::string_view type) {
  const std::size_t slash = type.find('/');
  if (slash != 0 && name.find(type.substr(0, slash)) != std::string_view::npos) return true;
  return slash != std::string_view::npos && slash + 1 < type.size() &&
         shows_type(name, type.substr(slash + 1));
}

}  // namespace

std::vector<std::size_t> Findings::common_sizes() const {
  std::vector<std::size_t> sizes;
  for (std::size_t size = 1; size <= mean_y.size(); ++size) {
    if (size <= 2 || mean_y[size - 1] >= 0.5) sizes.push_back(size);
  }
  return sizes;
}

std::string_view p_denominator(const Priors& priors) {
  return priors.partition == PartitionPrior::poisson ? "clusters" : "points";
}

Findings gather_findings(const RunSet& runs, std::size_t most_clusters) {
  Findings findings;
  findings.diagnosis = diagnose(runs);
  findings.warnings = all_warnings(runs, findings.diagnosis);
  if (runs.total_draws() == 0) return findings;
  findings.p1 = summarise(quantity::p(1).in(runs.chains()));
  findings.clustered_points = summarise(quantity::clustered_points().in(runs.chains()));
  findings.proper_clusters = summarise(quantity::proper_clusters().in(runs.chains()));
  for (std::size_t size = 1; size <= runs.pattern().types.size(); ++size) {
    findings.mean_y.push_back(mean_of(pooled(quantity::y(size).in(runs.chains()))));
  }
  findings.associations = associations_in(runs);
  const LikeliestClusters likeliest = likeliest_clusters(runs, most_clusters);
  findings.clusters = supported_clusters(runs, likeliest.best);
  findings.likely_clusters = likeliest.more_likely_than_not;
  return findings;
}

std::string member_label(const ClusterMember& member, const PatternInfo& pattern) {
  const std::string& type = pattern.types[member.point.type];
  if (member.name.empty() || member.name == type) return fmt::format("{} #{}", type, member.number + 1);
  return shows_type(member.name, type) ? member.name : fmt::format("{} ({})", member.name, type);
}

}  // namespace compclust
