#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "spatial/location.hpp"
#include "spatial/measurement.hpp"

namespace compclust {

/// A point as a rank holds it, away from its row in the pattern.
struct Site : Location {
  PointNumber number = 0;
  std::uint32_t type : 10 = 0;  ///< These two share a word, which keeps a site to 24 bytes.
  GroupIndex group : 22 = 0;
};

static_assert(max_types <= 1 << 10 && max_groups <= 1 << 22);

inline Site site_of(const Point& point, std::size_t number) {
  return {location_of(point), static_cast<PointNumber>(number), point.type, point.group};
}

inline Point point_of(const Site& site) {
  return {site.x, site.y, static_cast<TypeIndex>(site.type), site.group};
}

/// A position among one rank's sites. Unlike a PointNumber it means nothing to another rank, though any two
/// ranks put the sites that they share in the same order.
enum class SiteIndex : std::uint32_t {};

constexpr std::uint32_t offset(SiteIndex index) { return static_cast<std::uint32_t>(index); }

/// Consecutive sites.
struct SiteRange {
  struct Iterator {
    std::uint32_t at;
    SiteIndex operator*() const { return SiteIndex{at}; }
    void operator++() { ++at; }
    bool operator==(const Iterator&) const = default;
  };

  std::uint32_t first = 0;
  std::uint32_t last = 0;

  [[nodiscard]] Iterator begin() const { return {first}; }
  [[nodiscard]] Iterator end() const { return {last}; }
  [[nodiscard]] std::uint32_t size() const { return last - first; }
};

/// A value for each site.
template <class T>
struct PerSite {
  std::vector<T> values;

  PerSite() = default;
  explicit PerSite(std::size_t sites, T value = {}) : values(sites, value) {}

  T& operator[](SiteIndex index) { return values[offset(index)]; }
  const T& operator[](SiteIndex index) const { return values[offset(index)]; }
};

/// Scratch values for any run of at most `span` consecutive sites, in memory that does not grow with n.
template <class T>
class SiteRing {
 public:
  explicit SiteRing(std::size_t span) {
    std::size_t size = 1;
    while (size < span) size *= 2;
    values_.resize(size);
    mask_ = size - 1;
  }

  T& operator[](SiteIndex index) { return values_[offset(index) & mask_]; }
  const T& operator[](SiteIndex index) const { return values_[offset(index) & mask_]; }

 private:
  std::vector<T> values_;
  std::size_t mask_ = 0;
};

}  // namespace compclust
