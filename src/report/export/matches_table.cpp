#include <algorithm>
#include <iterator>
#include <set>
#include <span>
#include <utility>

#include "input/text/strings.hpp"
#include "report/export/tables.hpp"
#include "report/runs/clusters.hpp"
#include "report/runs/links.hpp"
#include "report/runs/lone_points.hpp"
#include "report/runs/places.hpp"
#include "spatial/location.hpp"

namespace compclust {
namespace {

/// The best partition, with each cluster's members in rising order and its probability.
class Matches {
 public:
  explicit Matches(const RunSet& runs)
      : leads_(best_partition(runs.pattern().point_count,
                              [&runs](const LinkVisitor& visit) { for_each_link(runs, visit); })),
        next_(leads_.size()) {
    for (std::size_t point = leads_.size(); point-- > 0;) {
      if (!is_lead(point)) next_[point] = std::exchange(next_[leads_[point]], point);
    }
    const LoneProbabilities lone(runs);
    probabilities_.reserve(leads_.size());
    for (std::size_t piece = 0; piece < runs.piece_count(); ++piece) {
      for (const double alone : lone.of_piece(piece))
        probabilities_.push_back(next_[probabilities_.size()] == 0 ? alone : 0);
    }
    for_each_cluster(runs, [&](std::span<const PointNumber> counted, double probability, double /*high*/) {
      if (is_lead(counted.front()) && std::ranges::equal(counted, members(counted.front())))
        probabilities_[counted.front()] = probability;
    });
  }

  [[nodiscard]] bool is_lead(PointNumber point) const { return leads_[point] == point; }
  [[nodiscard]] double probability(PointNumber lead) const { return probabilities_[lead]; }
  [[nodiscard]] std::vector<PointNumber> members(PointNumber lead) const {
    std::vector<PointNumber> all{lead};
    while (next_[all.back()] != 0) all.push_back(next_[all.back()]);
    return all;
  }

 private:
  std::vector<PointNumber> leads_;
  std::vector<PointNumber> next_;  ///< The next higher member, or 0.
  std::vector<double> probabilities_;
};

/// A type that is named like one of the other columns gets "type_" in front. Case does not tell them apart,
/// as it does not in a GIS.
std::vector<std::string> match_headings(const PatternInfo& pattern) {
  std::vector<std::string> headings{"cluster", "probability", "size"};
  if (!pattern.groups.empty()) headings.emplace_back("group");
  const std::set<std::string> fixed(headings.begin(), headings.end());
  std::set<std::string> taken = fixed;
  for (const std::string& type : pattern.types) taken.insert(folded(type));
  for (std::string heading : pattern.types) {
    if (fixed.contains(folded(heading))) {
      while (!taken.insert(folded(heading)).second) heading.insert(0, "type_");
    }
    headings.push_back(std::move(heading));
  }
  return headings;
}

void write_match(std::vector<Cell> cells, const std::vector<PointNumber>& members, const Gazetteer& places,
                 const PatternInfo& pattern, TableWriter& table) {
  cells.emplace_back(std::uint64_t{members.size()});
  if (!pattern.groups.empty()) cells.emplace_back(pattern.groups[places[members.front()].point.group].name);
  std::vector<std::string> ids(pattern.types.size());
  std::vector<Location> locations;
  for (const PointNumber member : members) {
    const Place place = places[member];
    ids[place.point.type] = place.id.empty() ? std::to_string(member + 1) : std::string(place.id);
    locations.push_back(location_of(place.point));
  }
  cells.insert(cells.end(), ids.begin(), ids.end());
  table.row(cells, outline_through(std::move(locations)));
}

}  // namespace

void write_matches(const RunSet& runs, TableWriter& table) {
  const PatternInfo& pattern = runs.pattern();
  const Matches matches(runs);
  table.begin(match_headings(pattern));
  std::uint64_t cluster = 0;
  for (PointNumber first = 0, end = 0; first < pattern.point_count; first = end) {
    std::vector<PointNumber> wanted;
    for (; end < pattern.point_count && wanted.size() < export_batch_rows; ++end) {
      if (matches.is_lead(end)) std::ranges::copy(matches.members(end), std::back_inserter(wanted));
    }
    const Gazetteer places(runs, std::move(wanted));
    for (PointNumber lead = first; lead < end; ++lead) {
      if (matches.is_lead(lead))
        write_match({++cluster, matches.probability(lead)}, matches.members(lead), places, pattern, table);
    }
  }
}

}  // namespace compclust
