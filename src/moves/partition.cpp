#include "moves/partition.hpp"

#include <algorithm>

namespace compclust {

Partition::Partition(const SiteMap& sites) : lead(sites.size()), size(sites.size(), 1) {
  for (const SiteIndex index : sites.all()) lead[index] = index;
}

Partition::Partition(const SiteMap& sites, const PerSite<PointNumber>& labels)
    : lead(sites.size()), size(sites.size()) {
  for (const SiteIndex index : sites.all()) {
    lead[index] = find_lead(sites, index, labels[index]);
    ++size[lead[index]];
  }
  for (const SiteIndex index : sites.all()) size[index] = size[lead[index]];
}

void Partition::form(const SiteMap& sites, std::span<const SiteIndex> members) {
  const SiteIndex lowest =
      std::ranges::min(members, {}, [&](SiteIndex member) { return sites[member].number; });
  for (const SiteIndex member : members) {
    lead[member] = lowest;
    size[member] = static_cast<std::uint16_t>(members.size());
  }
}

void Partition::collect(const SiteMap& sites, SiteIndex index, std::vector<SiteIndex>& members) const {
  members.assign(1, index);
  for (const SiteIndex other : sites.neighbours(index)) {
    if (members.size() == size[index]) break;
    if (lead[other] == index) members.push_back(other);
  }
}

SiteIndex find_lead(const SiteMap& sites, SiteIndex index, PointNumber label) {
  if (sites[index].number == label) return index;
  for (const SiteIndex other : sites.neighbours(index)) {
    if (sites[other].number == label) return other;
  }
  return index;
}

std::vector<PointNumber> admissible_labels(const SiteMap& sites, const CellBox& cells,
                                           const Partition& partition, double radius) {
  PerSite<char> broken(sites.size());
  std::vector<SiteIndex> members;
  for (const SiteIndex index : sites.all()) {
    if (partition.lead[index] != index) continue;
    partition.collect(sites, index, members);
    for (std::size_t one = 1; one < members.size(); ++one) {
      for (std::size_t other = 0; other < one; ++other) {
        const Site& a = sites[members[one]];
        const Site& b = sites[members[other]];
        if (a.type == b.type || squared_distance(a, b) >= radius * radius) broken[index] = 1;
      }
    }
  }
  std::vector<PointNumber> labels;
  labels.reserve(sites.count_in(cells));
  sites.for_each_in(cells, [&](SiteIndex index) {
    labels.push_back(sites[broken[partition.lead[index]] != 0 ? index : partition.lead[index]].number);
  });
  return labels;
}

}  // namespace compclust
