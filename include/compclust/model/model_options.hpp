#pragma once

#include <cstddef>
#include <optional>
#include <vector>

namespace compclust {

/// How a cluster's types are drawn: all sets alike, in proportion to the types' numbers, or by shares that
/// are learnt.
enum class Marks { uniform, empirical, learnt };

/// Whether all types scatter alike about a cluster's centre. Two types always do.
enum class Spread { shared, by_type };

/// Whether each type may be out of register with the first in alphabetical order.
enum class Offsets { none, learnt };

enum class PartitionPrior { poisson, dirichlet_multinomial };

struct GammaPrior {
  double shape = 1;
  double scale = 1;

  bool operator==(const GammaPrior&) const = default;
};

/// The model as a user states it. What is left unset is inferred, or takes its default.
struct ModelOptions {
  std::optional<double> sigma;  ///< Holds σ fixed; likewise λ and p.
  std::optional<double> lambda;
  std::vector<double> p;
  std::optional<double> sigma_min;
  std::optional<double> sigma_max;
  std::optional<GammaPrior> lambda_prior;
  std::vector<double> p_prior;  ///< One value for all sizes, or one for each.
  Marks marks = Marks::uniform;
  PartitionPrior partition_prior = PartitionPrior::poisson;
  std::optional<double> r_max;  ///< Unset: chosen in warm-up. Infinite: no truncation.
  Spread spread = Spread::shared;
  Offsets offsets = Offsets::none;
  std::optional<double> offset_max{};  ///< On each axis. Unset: sigma_max.
  std::optional<double> sigma_z{};     ///< As for σ, where the points have z.
  std::optional<double> sigma_z_min{};
  std::optional<double> sigma_z_max{};
};

/// What `--model flexible` means for so many types.
ModelOptions flexible_model(std::size_t types);

}  // namespace compclust
