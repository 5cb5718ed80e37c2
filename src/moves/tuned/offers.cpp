#include "moves/tuned/offers.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace compclust {

namespace {

/// Divisible by s + 1 for the commonest sizes, and below 256.
constexpr double pull_steps = 240;

/// Forbidden sizes would otherwise leave a float no digits for the distance.
float bounded_log2(double natural) {
  return static_cast<float>(std::clamp(natural * std::numbers::log2e, -2e4, 2e4));
}

}  // namespace

Offers::Offers(const Block& block)
    : offers_(block.span()), terms_(block.model().types() + 1), one_group_(block.model().types() <= 32) {
  if (block.model().has_uniform_density()) return;
  log_density_ = PerSite<float>(block.sites().size());
  for (const SiteIndex index : block.sites().all()) {
    log_density_[index] = bounded_log2(std::log(block.density(Moments::of(block.sites()[index]))));
  }
}

void Offers::prepare(const ClusterFactor& factor) {
  scale_ = std::sqrt(factor.decay() * std::numbers::log2e / pull_steps);
  power_ = static_cast<float>(factor.power());
  alone_ = bounded_log2(factor.log_size(1));
  for (std::size_t size = 1; size < terms_.size(); ++size) {
    const auto s = static_cast<double>(size);
    const float level = bounded_log2(factor.log_size(size + 1) - factor.log_size(size) - std::log(s));
    terms_[size] =
        (std::bit_cast<std::uint32_t>(level) & ~0xFFU) | static_cast<std::uint32_t>(pull_steps * s / (s + 1));
  }
}

void Offers::post_all(const Block& block, std::uint32_t group) {
  const Site& first = block.sites()[block.free_sites().front()];
  origin_ = {first.x, first.y};
  group_ = group;
  for (const SiteIndex index : block.free_sites()) offers_[index] = of_cluster(block, index);
}

void Offers::withdraw_all(const Block& block) {
  for (const SiteIndex index : block.free_sites()) offers_[index] = {};
}

std::uint32_t Offers::types_in_group(const Block& block, SiteIndex member) const {
  std::uint32_t bits = 0;
  block.for_each_member(member, [&](SiteIndex index) {
    const TypeIndex type = block.sites()[index].type;
    bits |= static_cast<std::uint32_t>(type / 32 == group_) << (type % 32);
  });
  return bits;
}

}  // namespace compclust
