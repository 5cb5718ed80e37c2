#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "moves/partition.hpp"
#include "parallel/domain.hpp"

namespace compclust {

/// A partition whose blocks were just updated.
struct SweptPartition {
  Partition* partition;
  BlockGrid blocks;
};

/// Brings every copy of a point up to date after a sweep: one message to each neighbouring rank, for all of
/// the subteam's partitions together.
class Halo {
 public:
  explicit Halo(const Domain& domain);

  void pack(std::span<const SweptPartition> swept);
  /// Collective over the subteam.
  void transmit();
  void unpack(std::span<const SweptPartition> swept);

  /// Of the last pack().
  [[nodiscard]] std::span<const Message> sent() const { return sends_; }

 private:
  struct PointState {
    PointNumber lead;
    std::uint32_t size;
  };

  struct Peer {
    int rank;
    std::vector<PointState> outgoing;
    std::vector<PointState> incoming;
  };

  /// The cells that `sender` worked on and `receiver` holds. Both know them, so no message needs a header.
  [[nodiscard]] CellBox shared_cells(const BlockGrid& blocks, int sender, int receiver) const;

  const Domain* domain_;
  std::vector<Peer> peers_;
  std::vector<Message> sends_;
  std::vector<Message> receives_;
};

}  // namespace compclust
