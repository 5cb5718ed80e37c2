#include "moves/partition.hpp"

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

}  // namespace compclust
