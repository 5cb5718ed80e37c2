#include <algorithm>
#include <iterator>
#include <limits>
#include <map>
#include <set>

#include "analysis/binder_group.hpp"

namespace compclust {
namespace {

class BinderSearch {
 public:
  BinderSearch(std::size_t points, std::span<const LinkProbability> links)
      : later_links_(points), labels_(points), members_(points) {
    for (const LinkProbability& link : links) later_links_[link.a][link.b] = link.probability;
    for (PointNumber point = 0; point < points; ++point) install({{point}});
  }

  /// Tries to rearrange the clusters of two points for the better.
  bool improve(PointNumber a, PointNumber b) {
    if (labels_[a] == labels_[b]) return false;
    const Clusters present = {members_[labels_[a]], members_[labels_[b]]};
    if (!tried_.insert(present).second) return false;
    const Members both = joined(present[0], present[1]);
    if (both.size() <= exact_group_size) return adopt(present, solved_exactly(both));
    if (adopt(present, {both})) return true;
    for (const std::size_t side : {0, 1}) {
      for (const PointNumber point : present[side]) {
        const Members rest = without(present[side], point);
        if (adopt(present, {rest, joined(present[1 - side], {point})})) return true;
      }
    }
    return false;
  }

  /// Lets a point leave a cluster that has outgrown it.
  bool release(PointNumber point) {
    const Members cluster = members_[labels_[point]];
    return adopt({cluster}, {without(cluster, point), {point}});
  }

  [[nodiscard]] const std::vector<PointNumber>& labels() const { return labels_; }

 private:
  using Members = std::vector<PointNumber>;  ///< Rising.
  using Clusters = std::vector<Members>;

  static Members joined(const Members& first, const Members& second) {
    Members both;
    std::ranges::merge(first, second, std::back_inserter(both));
    return both;
  }

  static Members without(Members members, PointNumber point) {
    std::erase(members, point);
    return members;
  }

  [[nodiscard]] std::vector<LinkProbability> links_among(const Members& members) const {
    std::vector<LinkProbability> links;
    for (PointNumber i = 0; i < members.size(); ++i) {
      const std::map<PointNumber, double>& later = later_links_[members[i]];
      for (PointNumber j = i + 1; j < members.size(); ++j) {
        if (const auto link = later.find(members[j]); link != later.end())
          links.push_back({i, j, link->second});
      }
    }
    return links;
  }

  [[nodiscard]] double gain(const Clusters& clusters) const {
    double sum = 0;
    for (const Members& members : clusters) {
      const std::vector<LinkProbability> links = links_among(members);
      if (2 * links.size() + members.size() < members.size() * members.size()) {
        return -std::numeric_limits<double>::infinity();
      }
      for (const LinkProbability& link : links) sum += link.probability - 0.5;
    }
    return sum;
  }

  [[nodiscard]] Clusters solved_exactly(const Members& members) const {
    const std::vector<PointNumber> labels = exact_binder_labels(members.size(), links_among(members));
    Clusters clusters(members.size());
    for (std::size_t i = 0; i < members.size(); ++i) clusters[labels[i]].push_back(members[i]);
    return clusters;
  }

  bool adopt(const Clusters& present, const Clusters& proposed) {
    constexpr double rounding = 1e-9;
    if (!(gain(proposed) > gain(present) + rounding)) return false;
    tried_.erase(present);
    install(proposed);
    return true;
  }

  void install(const Clusters& clusters) {
    for (const Members& members : clusters) {
      for (const PointNumber point : members) labels_[point] = members.front();
      if (!members.empty()) members_[members.front()] = members;
    }
  }

  std::vector<std::map<PointNumber, double>> later_links_;
  std::vector<PointNumber> labels_;
  Clusters members_;          ///< By label; stale where a point leads no cluster.
  std::set<Clusters> tried_;  ///< Pairs of clusters that cannot be improved.
};

}  // namespace

std::vector<PointNumber> searched_binder_labels(std::size_t points, std::span<const LinkProbability> links) {
  std::vector<LinkProbability> likely;
  std::ranges::copy_if(links, std::back_inserter(likely),
                       [](const auto& link) { return link.probability > 0.5; });
  std::ranges::stable_sort(likely, std::greater(), &LinkProbability::probability);
  BinderSearch search(points, links);
  for (bool improved = true; improved;) {
    improved = false;
    for (const LinkProbability& link : likely) improved |= search.improve(link.a, link.b);
    for (PointNumber point = 0; point < points; ++point) improved |= search.release(point);
  }
  return search.labels();
}

}  // namespace compclust
