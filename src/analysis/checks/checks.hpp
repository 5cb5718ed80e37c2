#pragma once

#include <array>
#include <optional>
#include <vector>

#include "analysis/association.hpp"
#include "analysis/checks/patch.hpp"
#include "model/parameters.hpp"
#include "model/priors.hpp"
#include "spatial/pattern_info.hpp"

// Whether the model suits the data; docs/checks.md gives the reasons and the thresholds. With enough points
// every model is rejected, so a check fails only on a difference that is both significant and large.

namespace compclust {

/// What the checks know of a run.
struct FittedPattern {
  const PatternInfo& pattern;
  Parameters means;
  double r_max = 0;
  Patch sample;              ///< All the points, or whole parts of a large pattern.
  std::vector<Patch> tiles;  ///< The sample in pieces, so that no crowd makes a search for pairs slow.
  double reach = 0;          ///< How far that search goes.
  /// By type, where they have their own spreads or offsets: those that no partners pin down.
  std::vector<bool> is_adrift;

  FittedPattern(const PatternInfo& fitted, Parameters posterior_means, double radius, Patch points);

  /// Turns a count in the sample into one for the pattern.
  [[nodiscard]] double scale() const {
    return pattern.point_count / static_cast<double>(sample.points.size());
  }
  /// Whether the posterior means say what to expect of this link.
  [[nodiscard]] bool predicts(const LinkProbability& link) const {
    return is_adrift.empty() ||
           !(is_adrift[sample.points[link.a].type] || is_adrift[sample.points[link.b].type]);
  }
  /// On x or y, of the displacement between two members of a cluster.
  [[nodiscard]] double variance(const LinkProbability& link) const;
  [[nodiscard]] double z_variance(const LinkProbability& link) const;
};

/// Empty where a check does not apply.
using Passed = std::optional<bool>;
using TypePair = std::array<TypeIndex, 2>;

/// Does the model link more pairs than the labels support?
struct LabelsCheck {
  /// What the model took for clusters.
  enum class Cause { unclear, crowding, even_spacing };

  Passed passed{};
  Cause cause = Cause::unclear;
  double radius = undefined;
  double model_links = undefined;  ///< Within the radius, as are the next three.
  double label_links = undefined;
  double standard_error = undefined;
  double crowding = undefined;  ///< Pairs of equal types, as a multiple of what g expects.
  bool shows_excess = false;    ///< The labels alone prove that there are clusters.
};

/// Are there more close pairs of different types than chance and the model's links explain?
struct MissedCheck {
  Passed passed{};
  // The strongest case, if it fails.
  std::optional<TypePair> types{};  ///< Empty for all types together.
  double radius = undefined;
  double model_links = undefined;
  double missed_pairs = undefined;
};

/// Do the clusters, lone points included, hold the types in the proportions that the marks expect?
struct SetsCheck {
  Passed passed{};
  // The strongest case, if it fails.
  std::vector<TypeIndex> types{};  ///< One or two.
  double clusters = undefined;     ///< That hold them.
  double expected = undefined;
};

/// Are linked points as far apart as the model says?
struct SpreadCheck {
  Passed passed{};
  bool is_along_z = false;
  std::optional<TypePair> types{};  ///< Set when it fails on one pair's scale, and not on the shape.
  double ratio = undefined;         ///< Of that pair's distances to the model's.
  double share = undefined;         ///< Of the links that are within the distance where the shape is worst.
  double expected_share = undefined;
};

/// Is one type displaced from another by more than the model's offsets?
struct OffsetsCheck {
  Passed passed{};
  // The strongest case, if it fails.
  std::optional<TypePair> types{};
  Location shift{undefined, undefined};  ///< From the first type to the second, beyond the model's offsets.
  double z_shift = undefined;
  double peak_pairs =
      undefined;  ///< Set when the shift is a peak among all pairs, not the mean of the links.
};

SetsCheck check_sets(const std::vector<std::uint64_t>& type_counts, Marks marks,
                     const std::vector<AssociationDraw>& draws);
SpreadCheck check_spread(const FittedPattern& fit);
/// The links' mean displacement tells nothing unless they are `clusters`.
OffsetsCheck check_offsets(const FittedPattern& fit, bool clusters);

/// What the close pairs show at any distance, whatever the fit's σ.
struct PairingScan {
  MissedCheck missed;
  bool shows_excess = false;      ///< Different types are closer than chance allows, linked or not.
  bool types_keep_apart = false;  ///< Equal types are far more evenly spaced than at random.
};
PairingScan scan_pairing(const FittedPattern& fit);
LabelsCheck check_labels(const FittedPattern& fit, const PairingScan& scan);

struct ModelChecks {
  LabelsCheck labels{};
  MissedCheck missed{};
  SetsCheck sets{};
  SpreadCheck spread{};
  OffsetsCheck offsets{};

  [[nodiscard]] bool overstates_clustering() const { return labels.passed == false; }
  /// Something else explains the model's clusters as well as they do.
  [[nodiscard]] bool refutes_clusters() const { return overstates_clustering() && !labels.shows_excess; }
  [[nodiscard]] bool misses_pairing() const { return missed.passed == false || offsets.peak_pairs > 0; }
};

/// `finds_clusters` says whether the posterior stands clear of every point being alone.
ModelChecks check_model(const FittedPattern& fit, Marks marks, const std::vector<AssociationDraw>& draws,
                        bool finds_clusters);

}  // namespace compclust
