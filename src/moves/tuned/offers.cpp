#include "moves/tuned/offers.hpp"

#include <cmath>
#include <numbers>

namespace compclust {
namespace {

static_assert(max_types < FlexibleOffers::kinds && 1U << most_learnt_types <= FlexibleOffers::kinds);

/// Forbidden sizes would otherwise leave a float no digits for the distance.
float bounded_log2(double natural) {
  return static_cast<float>(std::clamp(natural * std::numbers::log2e, -2e4, 2e4));
}

/// The log odds of joining a host of this size, but for the distance. Where the next size is far commoner,
/// nearly all such hosts are taken, and their offers would draw every proposal in vain; so they are held
/// down.
double joining_level(const ClusterFactor& factor, std::size_t size, double log_mark_ratio = 0) {
  const Model& model = factor.model();
  constexpr double most_taken_for_each_free = 16;
  const double level = factor.log_size(size + 1) - factor.log_size(size) + factor.power() * log_mark_ratio;
  if (size == model.types()) return level;
  const double log_sigma = std::log(factor.sigma());
  const double most_ratio = model.priors().marks == Marks::learnt
                                ? most_taken_for_each_free
                                : most_taken_for_each_free * static_cast<double>(model.types() - size) /
                                      static_cast<double>(size + 1);
  return std::min(level, std::log(most_ratio) + factor.power() * (model.log_normaliser(size + 1, log_sigma) -
                                                                  model.log_normaliser(size, log_sigma)));
}

}  // namespace

OfferTable::OfferTable(const Block& block) {
  if (block.model().has_uniform_density()) return;
  const SiteMap& sites = block.sites();
  log_density_ = PerSite<float>(sites.size());
  for (const SiteIndex index : sites.all()) {
    log_density_[index] = bounded_log2(std::log(
        block.model().relative_density(sites[index], sites.measurement(index).z, sites[index].group)));
  }
}

void PlainOffers::prepare(const ClusterFactor& factor) {
  scale_ = std::sqrt(factor.decay() * std::numbers::log2e / pull_steps);
  power_ = static_cast<float>(factor.power());
  alone_ = bounded_log2(factor.log_size(1));
  for (std::size_t size = 1; size < terms_.size(); ++size) {
    const auto s = static_cast<double>(size);
    const float level = bounded_log2(joining_level(factor, size));
    terms_[size] =
        (std::bit_cast<std::uint32_t>(level) & ~0xFFU) | static_cast<std::uint32_t>(pull_steps * s / (s + 1));
  }
}

FlexibleOffers::FlexibleOffers(const Block& block)
    : OfferTable(block),
      learns_marks_(block.model().priors().marks == Marks::learnt),
      per_squared_unit_(std::pow(mean_spacing(block.model().pattern()), -2)),
      levels_(kinds * (learns_marks_ ? block.model().types() : 1), Offer::closed),
      alone_(block.model().types()) {
  scale_ = root_half_log2e * std::sqrt(per_squared_unit_);
  if (const std::optional<ZDensity>& along_z = block.model().pattern().z_density) {
    z_unit_ = along_z->depth();
    z_origin_ = along_z->low;
  }
}

void FlexibleOffers::prepare(const ClusterFactor& factor) {
  const double power = factor.power();
  power_ = static_cast<float>(power);
  const double log_units = power * (std::log(per_squared_unit_) - (has_z() ? std::log(z_unit_) : 0));
  const std::size_t types = alone_.size();
  if (!learns_marks_) {
    std::ranges::fill(alone_, bounded_log2(factor.log_size(1)));
    for (std::size_t size = 1; size < types; ++size)
      levels_[size] = bounded_log2(joining_level(factor, size) + log_units);
    return;
  }
  for (std::size_t type = 0; type < types; ++type) {
    const TypeSet own = TypeSet{1} << type;
    alone_[type] = bounded_log2(factor.log_size(1) + power * factor.log_mark(own));
    for (TypeSet set = 1; set < TypeSet{1} << types; ++set) {
      if ((set & own) != 0) continue;
      levels_[type * kinds + set] =
          bounded_log2(log_units + joining_level(factor, std::popcount(set),
                                                 factor.log_mark(set | own) - factor.log_mark(set)));
    }
  }
}

}  // namespace compclust
