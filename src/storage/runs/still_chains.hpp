#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "analysis/rival_partitions.hpp"
#include "storage/runs/run_reader.hpp"

// A chain that keeps one partition in all its draws is either stuck or right. The sampler's stopping rule and
// every summary tell which by this one judgement.

namespace compclust {

struct Stillness {
  /// From the best to the worst.
  enum class Verdict {
    moving,    ///< No chain is still, or none that holds a cluster.
    certain,   ///< The posterior has hardly any other partition.
    unproven,  ///< Nothing shows that another start would have led to the same partition.
    rivalled,  ///< The chains miss a partition of some weight.
    divided,   ///< The chains hold different partitions.
  };

  Verdict verdict = Verdict::moving;
  std::size_t chains = 0;  ///< Those that are still.

  [[nodiscard]] bool is_stuck() const { return verdict > Verdict::certain; }
};

/// Judges one run. It holds all the points, but only if the draws suggest that a chain is still.
class StillChains {
 public:
  /// Both must outlive this.
  StillChains(const RunHeader& run, std::span<const ChainDraws> chains);

  /// Whether judge() must be preceded by add() of every piece, in order.
  [[nodiscard]] bool needs_pieces() const { return suspect_.has_value(); }
  /// Reads its points, measurements and links.
  void add(const RunPiece& piece);
  [[nodiscard]] Stillness judge() const;

 private:
  const RunHeader* run_;
  std::span<const ChainDraws> chains_;
  std::optional<std::size_t> suspect_;  ///< The first chain whose draws show no movement.
  HeldPartition held_;                  ///< By that chain.
  std::vector<char> has_moved_;
  bool are_divided_ = false;
};

/// `chains` are the file's own.
[[nodiscard]] Stillness judge_stillness(const RunReader& file, std::span<const ChainDraws> chains);

}  // namespace compclust
