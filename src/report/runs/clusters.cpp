#include "report/runs/clusters.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <span>

namespace compclust {
namespace {

/// One chain's count of one cluster.
struct CountedCluster {
  std::span<const PointNumber> members;
  std::size_t chain = 0;
  std::uint32_t count = 0;
  std::uint32_t inherited = 0;
};

std::vector<CountedCluster> sorted_tallies(const RunSet& runs, const std::vector<ClusterRows>& files) {
  std::vector<CountedCluster> tallies;
  std::size_t first_chain = 0;
  for (std::size_t file = 0; file < files.size(); ++file) {
    const ClusterRows& rows = files[file];
    std::span<const PointNumber> rest = rows.members;
    for (std::size_t row = 0; row < rows.size.size(); ++row) {
      tallies.push_back(
          {rest.first(rows.size[row]), first_chain + rows.chain[row], rows.count[row], rows.inherited[row]});
      rest = rest.subspan(rows.size[row]);
    }
    first_chain += runs.files()[file].header().settings.chains;
  }
  std::ranges::sort(tallies, std::ranges::lexicographical_compare, &CountedCluster::members);
  return tallies;
}

/// Adds up the chains for the clusters that one point leads. A cluster that a chain's table has dropped was
/// in at most as many draws as that table's newest entry inherited.
void visit_led_clusters(std::span<const CountedCluster> tallies, std::vector<std::uint32_t>& dropped,
                        double draws, const ClusterVisitor& visit) {
  std::ranges::fill(dropped, 0);
  for (const CountedCluster& tally : tallies)
    dropped[tally.chain] = std::max(dropped[tally.chain], tally.inherited);
  const double all_dropped = std::accumulate(dropped.begin(), dropped.end(), 0.0);
  for (auto tally = tallies.begin(); tally != tallies.end();) {
    const std::span<const PointNumber> members = tally->members;
    double counted = 0;
    double missed = all_dropped;
    for (; tally != tallies.end() && std::ranges::equal(tally->members, members); ++tally) {
      counted += tally->count;
      missed -= dropped[tally->chain] - tally->inherited;
    }
    visit(members, counted / draws, (counted + missed) / draws);
  }
}

void visit_band(const RunSet& runs, double lowest, double highest,
                const std::function<void(const ClusterProbability&)>& visit) {
  std::vector<ClusterProbability> band;
  for_each_cluster(runs, [&](std::span<const PointNumber> members, double probability, double high) {
    if (probability < lowest || probability > highest) return;
    ClusterProbability cluster{{members.begin(), members.end()}, probability, high};
    // Equals arrive in order, so any number of them can pass straight through.
    lowest == highest ? visit(cluster) : band.push_back(std::move(cluster));
  });
  std::ranges::stable_sort(band, std::greater(), &ClusterProbability::probability);
  std::ranges::for_each(band, visit);
}

}  // namespace

void for_each_cluster(const RunSet& runs, const ClusterVisitor& visit) {
  const auto draws = static_cast<double>(runs.total_draws());
  std::vector<std::uint32_t> dropped(runs.chains().size());
  for (std::size_t piece = 0; piece < runs.piece_count(); ++piece) {
    std::vector<ClusterRows> files;
    for (const RunReader& file : runs.files()) files.push_back(file.clusters(piece));
    const std::vector<CountedCluster> tallies = sorted_tallies(runs, files);
    for (auto first = tallies.begin(); first != tallies.end();) {
      const auto end = std::find_if(first, tallies.end(), [&first](const CountedCluster& tally) {
        return tally.members.front() != first->members.front();
      });
      visit_led_clusters({first, end}, dropped, draws, visit);
      first = end;
    }
  }
}

LikeliestClusters likeliest_clusters(const RunSet& runs, std::size_t most) {
  std::vector<ClusterProbability> best;
  std::size_t likely = 0;
  for_each_cluster(runs, [&](std::span<const PointNumber> members, double probability, double high) {
    if (probability > 0.5) ++likely;
    if (best.size() == most) {
      if (best.empty() || probability <= best.back().probability) return;
      best.pop_back();
    }
    best.insert(std::ranges::upper_bound(best, probability, std::greater(), &ClusterProbability::probability),
                {{members.begin(), members.end()}, probability, high});
  });
  return {best, likely};
}

void for_each_cluster_by_probability(const RunSet& runs, double min_probability,
                                     const std::function<void(const ClusterProbability&)>& visit,
                                     std::size_t held) {
  std::map<double, std::size_t, std::greater<>> clusters_at;
  for_each_cluster(runs, [&](std::span<const PointNumber>, double probability, double) {
    if (probability >= min_probability) ++clusters_at[probability];
  });
  for (auto level = clusters_at.begin(); level != clusters_at.end();) {
    const double highest = level->first;
    double lowest = highest;
    std::size_t clusters = level->second;
    for (++level; level != clusters_at.end() && clusters + level->second <= held; ++level) {
      lowest = level->first;
      clusters += level->second;
    }
    visit_band(runs, lowest, highest, visit);
  }
}

}  // namespace compclust
