#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "spatial/site_map.hpp"

namespace compclust {

/// Which of a rank's sites belong together. A cluster is named by its lead: its member of lowest number.
struct Partition {
  PerSite<SiteIndex> lead;
  PerSite<std::uint16_t> size;

  /// Every site alone.
  explicit Partition(const SiteMap& sites);
  /// From the number of each site's lead.
  Partition(const SiteMap& sites, const PerSite<PointNumber>& labels);

  /// Makes these a cluster, with no regard to those that they leave.
  void form(const SiteMap& sites, std::span<const SiteIndex> members);
  /// Fills `members` with the cluster that `index` leads, as far as this rank holds it.
  void collect(const SiteMap& sites, SiteIndex index, std::vector<SiteIndex>& members) const;
};

/// The neighbour of `index` with this number, or `index` itself when it has none. The latter also serves
/// for a lead beyond the rank's halo: such a site is never moved or counted here.
SiteIndex find_lead(const SiteMap& sites, SiteIndex index, PointNumber label);

/// The number of the lead of each site in `cells`, in the order of for_each_in(). A cluster that holds a type
/// twice, or two points `radius` or more apart, is given as singletons.
std::vector<PointNumber> admissible_labels(const SiteMap& sites, const CellBox& cells,
                                           const Partition& partition, double radius);

}  // namespace compclust
