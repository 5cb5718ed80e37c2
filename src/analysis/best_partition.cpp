#include "analysis/best_partition.hpp"

#include <algorithm>
#include <numeric>

#include "analysis/binder_group.hpp"

namespace compclust {
namespace {

/// Each point's lowest companion by way of links above 1/2. A cluster never gains by spanning two such
/// groups.
std::vector<PointNumber> likely_groups(PointNumber points,
                                       const std::function<void(const LinkVisitor&)>& for_each_link) {
  std::vector<PointNumber> parent(points);
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&parent](PointNumber point) {
    while (parent[point] != point) point = parent[point] = parent[parent[point]];
    return point;
  };
  for_each_link([&](const LinkProbability& link) {
    if (link.probability <= 0.5) return;
    const PointNumber a = root(link.a);
    const PointNumber b = root(link.b);
    parent[std::max(a, b)] = std::min(a, b);
  });
  for (PointNumber point = 0; point < points; ++point) parent[point] = root(point);
  return parent;
}

/// Renumbers a group's links from 0, solves it and writes its members' labels.
void label_group(std::span<LinkProbability> links, std::vector<PointNumber>& labels) {
  std::vector<PointNumber> members;
  for (const LinkProbability& link : links) members.insert(members.end(), {link.a, link.b});
  std::ranges::sort(members);
  members.erase(std::unique(members.begin(), members.end()), members.end());
  const auto place = [&members](PointNumber point) {
    return static_cast<PointNumber>(std::ranges::lower_bound(members, point) - members.begin());
  };
  for (LinkProbability& link : links) link = {place(link.a), place(link.b), link.probability};

  const auto solve = members.size() <= exact_group_size ? exact_binder_labels : searched_binder_labels;
  const std::vector<PointNumber> solved = solve(members.size(), links);
  for (std::size_t i = 0; i < members.size(); ++i) labels[members[i]] = members[solved[i]];
}

}  // namespace

std::vector<PointNumber> best_partition(PointNumber points,
                                        const std::function<void(const LinkVisitor&)>& for_each_link) {
  const std::vector<PointNumber> groups = likely_groups(points, for_each_link);
  std::vector<LinkProbability> inner;
  for_each_link([&](const LinkProbability& link) {
    if (groups[link.a] == groups[link.b]) inner.push_back(link);
  });
  std::ranges::sort(inner, {},
                    [&groups](const auto& link) { return std::tuple(groups[link.a], link.a, link.b); });

  std::vector<PointNumber> labels = groups;
  for (auto first = inner.begin(); first != inner.end();) {
    const PointNumber group = groups[first->a];
    const auto end =
        std::find_if(first, inner.end(), [&](const auto& link) { return groups[link.a] != group; });
    label_group({first, end}, labels);
    first = end;
  }
  return labels;
}

}  // namespace compclust
