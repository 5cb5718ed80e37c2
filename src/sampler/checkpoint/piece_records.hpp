#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "spatial/site.hpp"
#include "storage/runs/run_record.hpp"

namespace compclust {

/// What one or more ranks hold of a piece, in any order. Chains and replicas are counted through the whole
/// run.
struct PieceRecords {
  struct Label {
    std::uint32_t replica;
    PointNumber point;
    PointNumber label;
  };
  struct Alone {
    PointNumber point;
    std::uint32_t draws;
  };
  struct Link {
    PointNumber a;
    PointNumber b;
    std::uint32_t chain;
    std::uint32_t count;
    std::uint32_t as_pair;  ///< The draws in which the two were a cluster.
  };

  std::vector<Site> sites;
  std::vector<Measurement> measurements;  ///< One for each site, or none.
  std::vector<Label> labels;
  std::vector<Alone> alone;
  std::vector<Link> links;
  /// Those of three or more, each as its chain, size, count and inherited count, and its members in rising
  /// order.
  std::vector<std::uint32_t> clusters;

  /// Keeps its memory.
  void clear();
  /// No bytes if there are no records.
  [[nodiscard]] std::vector<std::byte> packed() const;
  /// Adds the records of any number of packs, which lie end to end.
  void unpack(std::span<const std::byte> packs);
  /// Once it has those of all ranks.
  [[nodiscard]] RunPiece piece(PointNumber first, const RunSettings& settings) const;
};

}  // namespace compclust
