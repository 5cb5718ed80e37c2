#include "report/findings/truncation_seen.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numbers>
#include <numeric>
#include <unordered_map>
#include <vector>

#include "model/truncation.hpp"
#include "report/findings/wording.hpp"
#include "report/runs/links.hpp"
#include "spatial/location.hpp"

namespace compclust {
namespace {

/// Of each of the two shells inside r_max, in (r_max² − d²) / (2 r_max σ), which near r_max is the room left
/// in units of σ. Under a normal tail each further shell holds the same fraction of the one before.
constexpr double shell_depth = 0.35;

struct Member {
  TypeIndex type = 0;
  double error = 0;
};

/// What the fitted model expects of the displacement between two members of a cluster.
struct PairScatter {
  Location offset;
  double bare_sigma = 0;  ///< Without the points' own errors.
  double sigma = 0;

  PairScatter(Member from, Member to, const Parameters& parameters)
      : offset(parameters.offset_of(to.type) - parameters.offset_of(from.type)),
        bare_sigma(std::hypot(parameters.sigma_of(from.type), parameters.sigma_of(to.type)) /
                   std::numbers::sqrt2),
        sigma(std::hypot(bare_sigma, std::sqrt(std::numbers::pi / 2) * std::hypot(from.error, to.error))) {}

  /// With an offset, an upper bound.
  [[nodiscard]] double beyond(double radius, double widening = 1) const {
    return share_beyond(std::max(radius - std::hypot(offset.x, offset.y), 0.0), widening * sigma);
  }
  [[nodiscard]] double reach() const { return std::hypot(offset.x, offset.y) + radius_in_sigmas * sigma; }
  /// Whether the errors alone take the pair's reach well past r_max, as an automatic radius allows for a few.
  [[nodiscard]] bool is_vague(double r_max) const {
    return sigma > 1.1 * bare_sigma && reach() > 1.02 * r_max;
  }
};

struct LinkTail {
  double links = 0;
  std::array<double, 2> shells{};  ///< The outermost first.
  double allowed = 0;              ///< In both shells together, by the model and by an ample radius.
  double lost_by_errors = 0;       ///< Of the vague links, which are in no shell.
  double reach = 0;                ///< The largest of the other links.
};

/// `widening` takes σ to the top of its interval.
LinkTail tally_tail(const FittedPattern& fitted, double widening) {
  // What the shells hold when r_max is 2 % short of 4 σ, as an automatic one may be.
  constexpr double ample_share = 4.5e-4;
  const Patch& sample = fitted.sample;
  const double r_max = fitted.r_max;
  const auto end = [&](PointNumber at) {
    return Member{sample.points[at].type, sample.measurements[at].error};
  };
  LinkTail tail;
  for (const LinkProbability& link : sample.links) {
    const PairScatter scatter(end(link.a), end(link.b), fitted.means);
    tail.links += link.probability;
    if (scatter.is_vague(r_max)) {
      const double beyond = std::min(scatter.beyond(r_max), 0.9);
      tail.lost_by_errors += link.probability * beyond / (1 - beyond);
      continue;
    }
    const double shell = 2 * r_max * scatter.sigma * shell_depth;
    const double depth =
        (r_max * r_max - squared_length(sample.displacement(link.a, link.b) + scatter.offset)) / shell;
    // Another file's larger radius can make the depth negative.
    if (depth < 2) tail.shells[depth < 1 ? 0 : 1] += link.probability;
    const double inner_edge = std::sqrt(std::max(r_max * r_max - 2 * shell, 0.0));
    tail.allowed += link.probability * std::min(scatter.beyond(inner_edge, widening), ample_share);
    tail.reach = std::max(tail.reach, scatter.reach());
  }
  return tail;
}

/// The links that further shells would hold, if each thins as the outer one does.
double links_beyond(const LinkTail& tail) {
  // One link's worth of the thinning of a normal tail at 4 σ steadies a ratio of small counts.
  constexpr double normal_thinning = 0.11;
  const double thinning = std::min((tail.shells[0] + normal_thinning) / (tail.shells[1] + 1), 0.9);
  return (tail.shells[0] + tail.shells[1]) * thinning * thinning / (1 - thinning * thinning);
}

/// Over twice the count expected, with a chance below e^-6 by Chernoff's bound for a Poisson count.
bool is_clear_excess(double count, double expected) {
  return count >= std::max(1.0, 2 * expected) && count * std::log(count / expected) - count + expected > 6;
}

/// The median error of each type in the sample; NaN for a type that it lacks.
std::vector<double> usual_errors(const FittedPattern& fitted) {
  std::vector<std::vector<double>> by_type(fitted.pattern.types.size());
  for (std::size_t at = 0; at < fitted.sample.points.size(); ++at)
    by_type[fitted.sample.points[at].type].push_back(fitted.sample.measurements[at].error);
  std::vector<double> medians;
  medians.reserve(by_type.size());
  for (std::vector<double>& errors : by_type) {
    std::ranges::sort(errors);
    medians.push_back(errors.empty() ? undefined : errors[errors.size() / 2]);
  }
  return medians;
}

/// Reads every point, since a sample could miss the few. A partner is taken to be a usual point of the
/// commonest other type.
void count_vague_points(const RunSet& runs, const FittedPattern& fitted, Truncation& truncation) {
  constexpr double least_chance = 0.01;
  const std::vector<double> errors = usual_errors(fitted);
  std::vector<TypeIndex> commonest(errors.size());
  std::iota(commonest.begin(), commonest.end(), 0);
  std::ranges::stable_sort(commonest, std::greater(),
                           [&](TypeIndex type) { return fitted.pattern.type_counts[type]; });

  struct Vague {
    double reach = 0;
    double partners = 0;
  };
  std::unordered_map<PointNumber, Vague> vague;
  for (std::size_t piece = 0; piece < runs.piece_count(); ++piece) {
    const std::vector<Point> points = runs.files().front().points(piece);
    const std::vector<Measurement> measurements = runs.files().front().measurements(piece);
    for (std::size_t row = 0; row < points.size(); ++row) {
      const TypeIndex other = commonest[points[row].type == commonest[0] ? 1 : 0];
      const PairScatter scatter({points[row].type, measurements[row].error}, {other, errors[other]},
                                fitted.means);
      if (scatter.is_vague(fitted.r_max) && scatter.beyond(fitted.r_max) > least_chance)
        vague[piece * piece_points + row].reach = scatter.reach();
    }
  }
  if (vague.empty()) return;
  for_each_link(runs, [&](const LinkProbability& link) {
    for (const PointNumber end : {link.a, link.b}) {
      if (const auto found = vague.find(end); found != vague.end())
        found->second.partners += link.probability;
    }
  });
  for (const auto& [number, point] : vague) {
    if (point.partners > 0.5) continue;
    ++truncation.vague_points;
    truncation.radius_for_vague_points = std::max(truncation.radius_for_vague_points, point.reach);
  }
}

/// Cutting off a share q of the pairs lowers σ by about q log(1 / q) / 2 of itself.
bool biases_estimates(double share, const ParameterSummary& sigma) {
  return share > 0.01 || (sigma.sd > 0 && -sigma.mean * share * std::log(share) / 2 > sigma.sd);
}

}  // namespace

Truncation judge_truncation(const RunSet& runs, const FittedPattern& fitted, const ParameterSummary& sigma) {
  if (std::isinf(fitted.r_max)) return {.share = 0};
  if (!(sigma.mean > 0)) return {};
  const double widening = std::max(sigma.hpd_high / sigma.mean, 1.0);
  const LinkTail tail = tally_tail(fitted, widening);
  const double outer = tail.shells[0] + tail.shells[1];
  const double lost = links_beyond(tail) + tail.lost_by_errors;
  Truncation truncation{.share = lost > 0 ? lost / (tail.links + lost) : 0,
                        .lost_links = lost * fitted.scale(),
                        .outer_links = outer * fitted.scale(),
                        .is_pressed = is_clear_excess(outer, tail.allowed),
                        // The truncation shrinks σ itself, and a tail may be heavier than the model's.
                        .radius_to_try = std::max(1.4 * fitted.r_max, 1.2 * widening * tail.reach)};
  if (runs.pattern().has_errors) count_vague_points(runs, fitted, truncation);
  return truncation;
}

std::string truncation_warning(const RunSet& runs, const Truncation& truncation,
                               const ParameterSummary& sigma) {
  const std::string effect =
      biases_estimates(truncation.share, sigma)
          ? fmt::format("about {} of the pairs within clusters, which biases sigma and the sizes of clusters",
                        percent(truncation.share))
          : fmt::format(
                "{}, so sigma and the counts hold; but a pair just beyond it gets the probability 0, "
                "however likely it is",
                truncation.lost_links < 1 ? "hardly any"
                                          : "only about " + counted(truncation.lost_links, "link"));
  return fmt::format(
      "The truncation matters: links press against r_max = {}, with about {} nearly that long. It rules out "
      "{}. Fit again with --r-max {:.3g} or more.",
      with_unit(rounded(runs.r_max()), runs.pattern().unit), whole(truncation.outer_links), effect,
      truncation.radius_to_try);
}

std::string vague_points_warning(const RunSet& runs, const Truncation& truncation) {
  return fmt::format(
      "{} may have lost a partner to the truncation: {} alone, with an error so large that a partner could "
      "lie beyond r_max = {}. If such points matter, fit again with --r-max {:.3g}, which takes longer.",
      counted(truncation.vague_points, "point"), truncation.vague_points == 1 ? "it is" : "each is",
      with_unit(rounded(runs.r_max()), runs.pattern().unit), truncation.radius_for_vague_points);
}

}  // namespace compclust
