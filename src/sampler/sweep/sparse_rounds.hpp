#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "moves/partition.hpp"
#include "moves/sparse/births_and_deaths.hpp"
#include "parallel/domain.hpp"
#include "sampler/chain/chain_state.hpp"
#include "storage/runs/archive.hpp"

namespace compclust {

/// The most merges, n - N, at which a partition counts as sparse. It bounds what every rank then holds.
std::size_t most_sparse_merges(std::size_t points);

/// What warm-up has chosen for a step of a chain that is not tempered.
struct SparsePlan {
  std::uint32_t rounds = 0;
  /// Where the rounds do nearly all the work, the blocks are updated only in one step of so many.
  std::uint32_t block_period = 1;

  /// Their moves leave the spreads and offsets alone, so the choice may depend on those.
  [[nodiscard]] bool updates_blocks(std::uint64_t sweep, const Parameters& parameters) const {
    constexpr double hopeless_misfit = 50;
    return sweep % block_period == 0 || misfit_of_births(parameters) > hopeless_misfit;
  }

  void archive(Archive& archive) {
    archive("sparse_rounds", rounds);
    archive("block_period", block_period);
  }
};

/// Runs BirthsAndDeaths on a partition that is spread over ranks. Each rank gets all the clusters and runs
/// the same rounds, for which the owners of the anchors supply the births.
class SparseRounds {
 public:
  /// Collective over the subteam, as is run().
  SparseRounds(const Model& model, const Domain& domain);

  /// Does nothing to a partition that is not sparse, and keeps one that is so.
  BirthsAndDeaths::Tries run(std::uint32_t rounds, StreamKey key, Partition& partition, Replica& replica);

 private:
  /// A member of a cluster, on its way to all ranks.
  struct Entry {
    Member member;
    std::uint32_t cluster;  ///< The number of its lead.
    std::uint32_t level;    ///< If it is the anchor.
  };
  /// Births of one size and level that are yet to be tried.
  struct Batch {
    struct Held {
      std::uint32_t place;
      std::uint32_t level;
      std::uint32_t first_member;
    };

    std::vector<Held> births;  ///< Those that make a cluster, in order.
    std::vector<Member> members;
    std::size_t next_birth = 0;
    std::uint32_t next = 0;
    std::uint32_t length = 0;
  };
  struct Pick {
    SiteIndex anchor;
    std::uint32_t birth;
    std::array<std::uint32_t, BirthsAndDeaths::largest_birth - 1> ranks;
  };

  /// Nothing where this rank does not hold the point.
  [[nodiscard]] std::optional<SiteIndex> find(PointNumber number) const;
  [[nodiscard]] Member member(SiteIndex index) const;
  bool load(const Partition& partition, Random& random);
  void write(Partition& partition, bool as_singletons) const;
  Birth next_birth(std::size_t size, std::uint32_t level, Random& random);
  void refill(Batch& batch, std::size_t size, std::uint32_t level, Random& random);

  const Domain* domain_;
  std::size_t points_;
  std::uint32_t levels_;
  BirthsAndDeaths sampler_;
  std::vector<Batch> batches_;  ///< By size, then by level.
  std::vector<Pick> picks_;
  std::vector<SiteIndex> picked_;
  /// The held sites in order of number, and where the numbers with each value of number >> shift_ start.
  std::span<const SiteIndex> by_number_;
  int shift_;
  std::vector<std::uint32_t> starts_;
};

}  // namespace compclust
