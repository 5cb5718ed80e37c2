#include "parallel/decomposition.hpp"

#include <algorithm>
#include <numeric>

namespace compclust {

Decomposition::Decomposition(const Communicator& ranks, const CellGrid& grid, std::span<const Site> sites,
                             std::span<const std::uint32_t> work, std::uint64_t work_a_cell)
    : nodes_{{grid.cells(), 0, ranks.size()}}, leaves_(ranks.size()) {
  // Each round sums the work along the longer side of every rectangle of one level, and cuts them all.
  for (std::size_t level = 0; nodes_.size() < 2 * leaves_.size() - 1;) {
    const std::size_t level_end = nodes_.size();
    std::vector<std::size_t> starts{0};
    for (std::size_t node = level; node < level_end; ++node)
      starts.push_back(starts.back() + nodes_[node].length());
    std::vector<std::int64_t> profiles(starts.back());
    for (std::size_t at = 0; at < sites.size(); ++at) {
      const Cell cell = grid.cell_of(sites[at]);
      const std::size_t node = leaf_at(cell);
      if (node < level) continue;
      const CellBox& cells = nodes_[node].cells;
      const int along = nodes_[node].cuts_columns() ? cell.column - cells.column0 : cell.row - cells.row0;
      profiles[starts[node - level] + along] += work.empty() ? 1 : work[at];
    }
    ranks.sum(profiles);
    for (std::size_t node = level; node < level_end; ++node) {
      if (nodes_[node].ranks > 1)
        cut(node, std::span(profiles).subspan(starts[node - level], nodes_[node].length()), work_a_cell);
    }
    level = level_end;
  }
  for (std::size_t node = 0; node < nodes_.size(); ++node) {
    if (nodes_[node].ranks == 1) leaves_[nodes_[node].first_rank] = node;
  }
}

std::size_t Decomposition::leaf_at(Cell cell) const {
  std::size_t node = 0;
  while (const std::size_t child = nodes_[node].first_child)
    node = nodes_[child].cells.contains(cell) ? child : child + 1;
  return node;
}

void Decomposition::cut(std::size_t node, std::span<std::int64_t> profile, std::uint64_t work_a_cell) {
  const Node whole = nodes_[node];
  const int breadth = std::min(whole.cells.columns(), whole.cells.rows());
  for (std::int64_t& strip : profile) strip += static_cast<std::int64_t>(work_a_cell) * breadth;
  const int lower_ranks = whole.ranks / 2;
  double wanted = static_cast<double>(std::accumulate(profile.begin(), profile.end(), std::int64_t{0})) *
                  lower_ranks / whole.ranks;
  int taken = 0;
  while (taken < whole.length() && static_cast<double>(profile[taken]) / 2 < wanted) {
    wanted -= static_cast<double>(profile[taken++]);
  }
  CellBox lower = whole.cells;
  CellBox upper = whole.cells;
  if (whole.cuts_columns()) {
    lower.column1 = upper.column0 = whole.cells.column0 + taken;
  } else {
    lower.row1 = upper.row0 = whole.cells.row0 + taken;
  }
  nodes_[node].first_child = nodes_.size();
  nodes_.push_back({lower.within(whole.cells), whole.first_rank, lower_ranks});
  nodes_.push_back({upper.within(whole.cells), whole.first_rank + lower_ranks, whole.ranks - lower_ranks});
}

}  // namespace compclust
