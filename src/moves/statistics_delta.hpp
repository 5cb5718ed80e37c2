#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "model/model.hpp"
#include "moves/partition.hpp"

namespace compclust {

/// A view of the changes to one partition's statistics. All are integers, the real ones in fixed point,
/// so that their sum over ranks does not depend on who added what.
class StatisticsDelta {
 public:
  static constexpr std::size_t words(std::size_t types) { return first_count + types + 1; }

  /// `spread_unit` bounds the squared distance between two members of a cluster.
  StatisticsDelta(std::span<std::int64_t> words, double spread_unit)
      : words_(words), spread_unit_(spread_unit) {}

  /// The change in N_s. Size 0 may be written to, and means nothing.
  [[nodiscard]] std::int64_t& clusters(std::size_t size) const { return words_[first_count + size]; }
  [[nodiscard]] std::int64_t& proposed() const { return words_[proposed_word]; }
  [[nodiscard]] std::int64_t& accepted() const { return words_[accepted_word]; }
  void add_spread(double change) const;
  void add_log_density(double change) const;

  /// Enters every cluster whose lead lies in `cells`.
  void recount(const SiteMap& sites, const CellBox& cells, const Partition& partition,
               const Model& model) const;

  void add_to(Statistics& statistics) const;

 private:
  enum Word : std::size_t {
    spread_word = 0,
    density_word = 2,
    proposed_word = 4,
    accepted_word,
    first_count
  };

  std::span<std::int64_t> words_;
  double spread_unit_;
};

}  // namespace compclust
