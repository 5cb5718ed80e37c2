#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "parallel/communicator.hpp"
#include "spatial/cell_grid.hpp"
#include "spatial/site.hpp"

namespace compclust {

/// The cells cut into one rectangle for each rank, of about equal work, by recursive bisection.
class Decomposition {
 public:
  /// Collective. Each rank gives any share of the sites, with the work of each, or no work for equal shares.
  Decomposition(const Communicator& ranks, const CellGrid& grid, std::span<const Site> sites,
                std::span<const std::uint32_t> work, std::uint64_t work_a_cell = 0);

  /// May be empty.
  [[nodiscard]] const CellBox& region(int rank) const { return nodes_[leaves_[rank]].cells; }

  /// Calls visit(rank) for each rank whose region meets `box`.
  template <class Visit>
  void for_each_rank_in(const CellBox& box, Visit&& visit, std::size_t node = 0) const {
    if (nodes_[node].cells.within(box).empty()) return;
    if (nodes_[node].ranks == 1) return visit(nodes_[node].first_rank);
    for_each_rank_in(box, visit, nodes_[node].first_child);
    for_each_rank_in(box, visit, nodes_[node].first_child + 1);
  }

 private:
  struct Node {
    CellBox cells;
    int first_rank = 0;
    int ranks = 1;
    std::size_t first_child = 0;  ///< 0 until it is cut.

    [[nodiscard]] bool cuts_columns() const { return cells.columns() > cells.rows(); }
    [[nodiscard]] int length() const { return cuts_columns() ? cells.columns() : cells.rows(); }
  };

  [[nodiscard]] std::size_t leaf_at(Cell cell) const;
  void cut(std::size_t node, std::span<std::int64_t> profile, std::uint64_t work_a_cell);

  std::vector<Node> nodes_;
  std::vector<std::size_t> leaves_;
};

}  // namespace compclust
