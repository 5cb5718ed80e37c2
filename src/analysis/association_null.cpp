#include "analysis/association_null.hpp"

#include <algorithm>
#include <cmath>

namespace compclust {
namespace {

/// Only sums of positive terms occur here; dividing a type out again would cancel catastrophically.
std::vector<long double> with_type(std::vector<long double> polynomial, long double weight) {
  for (std::size_t s = polynomial.size() - 1; s > 0; --s) polynomial[s] += weight * polynomial[s - 1];
  return polynomial;
}

}  // namespace

AssociationNull::AssociationNull(const std::vector<std::uint64_t>& type_counts,
                                 std::vector<std::size_t> sizes)
    : sizes_(std::move(sizes)) {
  const std::size_t types = type_counts.size();
  double log_sum = 0;
  for (const std::uint64_t count : type_counts)
    log_sum += std::log(std::max(1.0, static_cast<double>(count)));
  // With a geometric mean of 1, no e_s is below 1.
  const double geometric_mean = std::exp(log_sum / static_cast<double>(types));
  for (const std::uint64_t count : type_counts)
    weights_.push_back(static_cast<long double>(count) / geometric_mean);

  Polynomial one(sizes_.empty() ? 1 : sizes_.back() + 1);
  one[0] = 1;
  before_.assign(types + 1, one);
  from_.assign(types + 1, one);
  for (std::size_t t = 0; t < types; ++t) before_[t + 1] = with_type(before_[t], weights_[t]);
  for (std::size_t t = types; t-- > 0;) from_[t] = with_type(from_[t + 1], weights_[t]);
}

std::vector<double> AssociationNull::holds(std::size_t a) const {
  return shares(weights_[a], 1, before_[a], from_[a + 1]);
}

std::vector<std::vector<double>> AssociationNull::holds_with_later_types(std::size_t a) const {
  std::vector<std::vector<double>> all;
  Polynomial before = before_[a];
  for (std::size_t b = a + 1; b < weights_.size(); ++b) {
    all.push_back(shares(weights_[a] * weights_[b], 2, before, from_[b + 1]));
    before = with_type(std::move(before), weights_[b]);
  }
  return all;
}

std::vector<double> AssociationNull::shares(long double weight, std::size_t held, const Polynomial& before,
                                            const Polynomial& after) const {
  std::vector<double> by_size;
  by_size.reserve(sizes_.size());
  for (const std::size_t size : sizes_) {
    long double others = 0;
    for (std::size_t i = 0; i + held <= size; ++i) others += before[i] * after[size - held - i];
    by_size.push_back(static_cast<double>(weight * others / from_[0][size]));
  }
  return by_size;
}

}  // namespace compclust
