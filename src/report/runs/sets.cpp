#include "report/runs/sets.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <span>

#include "model/type_set.hpp"
#include "report/runs/clusters.hpp"
#include "report/runs/places.hpp"
#include "storage/runs/quantity.hpp"

namespace compclust {
namespace {

/// With fewer, the ends of a 95 % interval rest on a draw or two.
constexpr std::uint64_t enough_set_draws = 100;

using SetRow = std::span<const std::uint32_t>;

std::vector<TypeIndex> types_in(std::span<const std::uint32_t> words) {
  std::vector<TypeIndex> types;
  for (std::size_t word = 0; word < words.size(); ++word) {
    for (std::uint32_t bits = words[word]; bits != 0; bits &= bits - 1)
      types.push_back(static_cast<TypeIndex>(32 * word + std::countr_zero(bits)));
  }
  return types;
}

void put_commonest_first(std::vector<SetCount>& sets) {
  std::ranges::sort(sets, [](const SetCount& a, const SetCount& b) {
    if (a.clusters != b.clusters) return a.clusters > b.clusters;
    return a.types.size() != b.types.size() ? a.types.size() < b.types.size() : a.types < b.types;
  });
}

double points_in(const std::vector<SetCount>& sets) {
  double points = 0;
  for (const SetCount& set : sets) points += set.clusters * static_cast<double>(set.types.size());
  return points;
}

/// From the rows of one set, in rising order of their clusters. The interval is that of hpd_interval().
SetCount count_from_rows(std::span<const SetRow> rows, std::uint64_t draws) {
  struct Step {
    double clusters;
    std::uint64_t end;  ///< Of its draws, when all lie in rising order.
  };
  std::uint64_t occupied = 0;
  for (const SetRow row : rows) occupied += row.back();
  std::vector<Step> steps{{0, draws - std::min(draws, occupied)}};
  SetCount set{.types = types_in(rows.front().subspan(1, rows.front().size() - 3)), .interval = {}};
  for (const SetRow row : rows) {
    steps.push_back({static_cast<double>(row[row.size() - 2]), steps.back().end + row.back()});
    set.clusters += steps.back().clusters * row.back();
  }
  set.clusters /= static_cast<double>(draws);
  const auto gap = std::min<std::uint64_t>(draws - 1, std::llrint(0.95 * static_cast<double>(draws)));
  std::uint64_t first = 0;
  for (auto low = steps.begin(), high = low; first + gap < draws; first = low++->end) {
    if (low->end == first) continue;
    while (high->end <= first + gap) ++high;
    if (!(set.interval.high - set.interval.low <= high->clusters - low->clusters))
      set.interval = {low->clusters, high->clusters};
  }
  return set;
}

/// All chains' histograms as one.
class PooledHistograms {
 public:
  PooledHistograms(const RunSet& runs, bool with_groups)
      : width_(SetHistograms::row_width(runs.pattern().types.size())) {
    for (const RunReader& file : runs.files()) {
      for (std::size_t chain = 0; chain < file.header().settings.chains; ++chain) {
        const SetHistograms& read = chains_.emplace_back(file.sets(chain, with_groups));
        draws_ += read.draws;
        if (!read.rows.empty()) unread_.emplace_back(read.rows);
      }
    }
  }

  [[nodiscard]] std::uint64_t draws() const { return draws_; }

  /// Groups count from 1, after the whole pattern, and must be taken in order.
  std::vector<SetCount> take(std::uint32_t group) {
    std::vector<SetRow> rows;
    for (SetRow& rest : unread_) {
      for (; !rest.empty() && rest.front() == group; rest = rest.subspan(width_))
        rows.push_back(rest.first(width_));
    }
    std::ranges::stable_sort(rows, std::ranges::lexicographical_compare);
    std::vector<SetCount> sets;
    for (auto first = rows.begin(), end = first; first != rows.end(); first = end) {
      while (end != rows.end() && std::ranges::equal(first->first(width_ - 2), end->first(width_ - 2))) ++end;
      sets.push_back(count_from_rows({first, end}, draws_));
    }
    return sets;
  }

 private:
  std::size_t width_;
  std::uint64_t draws_ = 0;
  std::vector<SetHistograms> chains_;
  std::vector<SetRow> unread_;
};

std::vector<SetCount> sets_of_every_draw(const RunSet& runs) {
  const PatternInfo& pattern = runs.pattern();
  std::vector<SetCount> sets;
  for (TypeSet set = 1; set < 1U << pattern.types.size(); ++set) {
    const bool is_learnt = runs.header().priors.marks == Marks::learnt;
    std::vector<double> counts =
        pooled((is_learnt ? quantity::set_count(set, pattern.types) : quantity::proper_clusters())
                   .in(runs.chains()));
    // Of two types, each has as many lone points as the pairs leave.
    if (!is_learnt && set != 3) {
      for (double& count : counts) count = static_cast<double>(pattern.type_counts[set - 1]) - count;
    }
    std::ranges::sort(counts);
    sets.push_back({types_in(std::span(&set, 1)), mean_of(counts), hpd_interval(counts)});
  }
  return sets;
}

std::vector<SetCount> sets_of_counted_clusters(const RunSet& runs) {
  std::vector<TypeIndex> type_of;
  type_of.reserve(runs.pattern().point_count);
  for_each_place(runs, [&](const Place& place) { type_of.push_back(place.point.type); });
  std::map<std::vector<TypeIndex>, double> means;
  std::vector<double> lone(runs.pattern().type_counts.begin(), runs.pattern().type_counts.end());
  for_each_cluster_by_probability(runs, 0, [&](const ClusterProbability& cluster) {
    std::vector<TypeIndex> types(cluster.members.size());
    std::ranges::transform(cluster.members, types.begin(),
                           [&](PointNumber member) { return type_of[member]; });
    std::ranges::sort(types);
    for (const TypeIndex type : types) lone[type] -= cluster.probability;
    means[types] += cluster.probability;
  });
  for (std::size_t type = 0; type < lone.size(); ++type)
    means[{static_cast<TypeIndex>(type)}] = std::max(0.0, lone[type]);
  std::vector<SetCount> sets;
  sets.reserve(means.size());
  for (const auto& [types, mean] : means) sets.push_back({types, mean, {}});
  return sets;
}

void add_absent_sets(std::size_t types, PatternSets& found) {
  std::vector<bool> occurred(std::size_t{1} << types);
  for (const SetCount& set : found.sets) {
    TypeSet bits = 0;
    for (const TypeIndex type : set.types) bits |= 1U << type;
    occurred[bits] = true;
  }
  for (TypeSet set = 1; set < occurred.size(); ++set) {
    if (!occurred[set])
      found.sets.push_back(
          {types_in(std::span(&set, 1)), 0, found.evidence.draws > 0 ? Interval{0, 0} : Interval{}});
  }
}

}  // namespace

PatternSets sets_in(const RunSet& runs) {
  PatternSets found;
  if (draws_give_set_counts(runs.header())) {
    found = {sets_of_every_draw(runs), {.draws = runs.total_draws()}};
  } else if (PooledHistograms histograms(runs, false); histograms.draws() > 0) {
    found.sets = histograms.take(0);
    found.evidence = {histograms.draws(), 1 - points_in(found.sets) / runs.pattern().point_count};
  } else {
    found.sets = sets_of_counted_clusters(runs);
  }
  if (const std::size_t types = runs.pattern().types.size(); types <= most_learnt_types)
    add_absent_sets(types, found);
  put_commonest_first(found.sets);
  return found;
}

SetEvidence for_each_groups_sets(const RunSet& runs,
                                 const std::function<void(GroupIndex, const std::vector<SetCount>&)>& visit) {
  PooledHistograms histograms(runs, true);
  histograms.take(0);
  double points = 0;
  for (GroupIndex group = 0; group < runs.pattern().groups.size(); ++group) {
    std::vector<SetCount> sets = histograms.take(group + 1);
    put_commonest_first(sets);
    points += points_in(sets);
    visit(group, sets);
  }
  return {histograms.draws(), 1 - points / runs.pattern().point_count};
}

std::vector<std::string> set_warnings(const SetEvidence& evidence) {
  if (evidence.draws == 0) {
    return {
        "This run did not count its sets of types draw by draw, so they have no intervals. The means come "
        "from "
        "the clusters that it counted, and members of rare ones that it dropped count as lone points. For "
        "intervals, continue it with --resume and more --draws."};
  }
  std::vector<std::string> warnings;
  if (evidence.draws < enough_set_draws) {
    warnings.push_back(
        fmt::format("The sets of types were counted in only {} of the draws, so their intervals are rough, "
                    "and likely too "
                    "narrow. Continue the run with --resume and more --draws.",
                    evidence.draws));
  }
  if (evidence.missing_share > 1e-6) {
    warnings.push_back(
        fmt::format("There were too many sets of types to keep them all, so rare ones are missing or counted "
                    "too low. That leaves out {:.2g} % of the points.",
                    100 * evidence.missing_share));
  }
  return warnings;
}

}  // namespace compclust
