#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace compclust {

/// The null of the paper's association measure: a cluster of size s takes s different types, with probability
/// in proportion to the product of their numbers q. With e_s the elementary symmetric polynomial, it holds
/// type a with probability q_a e_(s-1)(q without a) / e_s(q), and likewise for two types.
class AssociationNull {
 public:
  /// Results have an entry for each of `sizes`, which rise.
  AssociationNull(const std::vector<std::uint64_t>& type_counts, std::vector<std::size_t> sizes);

  [[nodiscard]] std::vector<double> holds(std::size_t a) const;
  /// For each b from a + 1 on, the probability of holding both a and b.
  [[nodiscard]] std::vector<std::vector<double>> holds_with_later_types(std::size_t a) const;

 private:
  /// Coefficient s is e_s. Long doubles, since e_s of a thousand uneven types overflows a double.
  using Polynomial = std::vector<long double>;

  [[nodiscard]] std::vector<double> shares(long double weight, std::size_t held, const Polynomial& before,
                                           const Polynomial& after) const;

  std::vector<std::size_t> sizes_;
  std::vector<long double> weights_;
  std::vector<Polynomial> before_;  ///< Of the types below each index.
  std::vector<Polynomial> from_;    ///< Of the types from each index on.
};

}  // namespace compclust
