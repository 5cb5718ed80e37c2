#include "model/scatter_draws.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>

#include "model/joint_offsets.hpp"
#include "model/joint_spreads.hpp"
#include "model/slice_sampling.hpp"

namespace compclust {
namespace {

/// Where σ's prior starts at 0 it is cut off at this share of its top, so that weights stay finite.
constexpr double least_sigma_share = 1e-12;

double spread_of_variance(double variance) { return std::sqrt(std::numbers::pi * variance); }

/// The conditionals of the spreads and offsets of the plane, or of z.
class ScatterDraws {
 public:
  ScatterDraws(const Model& model, const Scatter& scatter, double power, Random& random,
               const Parameters& parameters)
      : model_(model), scatter_(scatter), power_(power), random_(random), is_planar_(scatter.axes() == 2) {
    const Priors& priors = model.priors();
    high_ = is_planar_ ? priors.sigma_max : priors.sigma_z_max;
    low_ = std::max(is_planar_ ? priors.sigma_min : priors.sigma_z_min, least_sigma_share * high_);
    for (std::size_t type = 0; type < model.types(); ++type) {
      terms_.variances.push_back(
          variance_of_spread(is_planar_ ? parameters.sigma_of(type) : parameters.sigma_z_of(type)));
      terms_.offsets.push_back(is_planar_ ? parameters.offset_of(type)
                                          : Location{parameters.z_offset_of(type), 0});
    }
  }

  double draw(ScatterMoves moves, Parameters& parameters) {
    const Priors& priors = model_.priors();
    const bool has_offsets = priors.offsets == Offsets::learnt;
    if (has_offsets) draw_offsets(moves);
    if (!(is_planar_ ? priors.fixed_sigma : priors.fixed_sigma_z)) {
      draw_spreads(moves);
      store_spreads(parameters);
    }
    if (has_offsets) store_offsets(parameters);
    return scatter_.log_likelihood(terms_, power_) / power_;
  }

 private:
  void draw_offsets(ScatterMoves moves) {
    const OffsetPrior prior{model_.first_type(), model_.priors().offset_max};
    if (moves.overrelaxation &&
        overrelax_offsets(scatter_, prior, power_, *moves.overrelaxation, random_, terms_))
      return;
    for (std::size_t type = 0; type < model_.types(); ++type)
      draw_offset(static_cast<TypeIndex>(type), moves.overrelaxation.value_or(0));
  }

  /// Given the others it is normal, cut to its prior. The first type is moved like any other, and then all
  /// are moved back together; so types that agree among themselves follow it as one.
  void draw_offset(TypeIndex type, double strength) {
    // The others' reflections span every direction, and one more would undo theirs in some.
    if (type == model_.first_type()) strength = 0;
    scatter_.list_residuals(type, terms_, residuals_);
    const auto [precision, mean_gap] = scatter_.mean_gap(residuals_, terms_.variances[type]);
    Location step;
    for (int axis = 0; axis < scatter_.axes(); ++axis) {
      double Location::*along = axis == 0 ? &Location::x : &Location::y;
      step.*along = draw_step(type, along, mean_gap.*along, power_ * precision, strength);
    }
    terms_.offsets[type] = terms_.offsets[type] + step;
    const Location origin = terms_.offsets[model_.first_type()];
    for (Location& offset : terms_.offsets) offset = offset - origin;
  }

  double draw_step(TypeIndex type, double Location::*along, double mean, double precision, double strength) {
    const double most = model_.priors().offset_max;
    double low = -most - terms_.offsets[type].*along;
    double high = most - terms_.offsets[type].*along;
    if (type == model_.first_type()) {
      low = -std::numeric_limits<double>::infinity();
      high = -low;
      for (std::size_t other = 0; other < model_.types(); ++other) {
        if (other == type) continue;
        low = std::max(low, terms_.offsets[other].*along - most);
        high = std::min(high, terms_.offsets[other].*along + most);
      }
    }
    const double sd = 1 / std::sqrt(precision);
    if (mean - 4 * sd > low && mean + 4 * sd < high) {
      const double step = (1 + strength) * mean + std::sqrt(1 - strength * strength) * sd * random_.normal();
      if (step > low && step < high) return step;
      return 0;
    }
    // Whether this lands inside does not depend on the present value, so the fall-back keeps the conditional.
    const double step = mean + sd * random_.normal();
    if (step > low && step < high) return step;
    return slice_step(0, low, high, random_,
                      [&](double at) { return -precision * (at - mean) * (at - mean) / 2; });
  }

  void draw_spreads(ScatterMoves moves) {
    const VariancePrior prior{variance_of_spread(low_), variance_of_spread(high_),
                              model_.priors().spread != Spread::by_type};
    // Slices at times, lest a poor approximation hold a chain still.
    if (moves.overrelaxation && random_.below(16) != 0 &&
        overrelax_variances(scatter_, prior, power_, *moves.overrelaxation, random_, terms_))
      return;
    if (prior.is_shared) return draw_shared_spread();
    for (std::size_t type = 0; type < model_.types(); ++type) draw_own_spread(static_cast<TypeIndex>(type));
    for (auto left = static_cast<int>(moves.ridge_moves + random_.uniform()); left > 0; --left)
      move_along_ridge();
  }

  /// On the scale of log σ, in an interval that is by turns wide, or as narrow as so many points allow.
  double draw_variance(double variance, double points, auto log_likelihood) {
    const double width = random_.below(2) == 0 ? 6 : std::min(6.0, 24 / std::sqrt(power_ * points));
    const double present = std::log(spread_of_variance(variance));
    const double start = present - width * random_.uniform();
    const auto variance_at = [](double log_sigma) { return variance_of_spread(std::exp(log_sigma)); };
    return variance_at(slice_step(
        present, std::max(start, std::log(low_)), std::min(start + width, std::log(high_)), random_,
        [&](double log_sigma) { return log_sigma + log_likelihood(variance_at(log_sigma)); }));
  }

  void draw_own_spread(TypeIndex type) {
    scatter_.list_residuals(type, terms_, residuals_);
    terms_.variances[type] =
        draw_variance(terms_.variances[type], static_cast<double>(model_.pattern().type_counts[type]),
                      [&](double variance) { return scatter_.log_likelihood(residuals_, variance, power_); });
  }

  void draw_shared_spread() {
    const double drawn =
        draw_variance(terms_.variances.front(), static_cast<double>(model_.points()), [&](double variance) {
          std::ranges::fill(terms_.variances, variance);
          return scatter_.log_likelihood(terms_, power_);
        });
    std::ranges::fill(terms_.variances, drawn);
  }

  /// Links between two types show only the sum of their variances, which leaves ridges too narrow for one
  /// spread to follow alone. This raises some variances and lowers others, all by the same amount.
  void move_along_ridge() {
    const auto types = static_cast<std::uint32_t>(model_.types());
    std::vector<double> signs(types);
    if (random_.below(2) == 0) std::ranges::generate(signs, [&] { return random_.below(3) - 1.0; });
    const std::uint32_t raised = random_.below(types);
    signs[raised] = 1;
    signs[(raised + 1 + random_.below(types - 1)) % types] = -1;

    const std::vector<double> before = terms_.variances;
    double low = -std::numeric_limits<double>::infinity();
    double high = -low;
    for (std::size_t type = 0; type < types; ++type) {
      if (signs[type] == 0) continue;
      const std::array ends{signs[type] * (variance_of_spread(low_) - before[type]),
                            signs[type] * (variance_of_spread(high_) - before[type])};
      low = std::max(low, std::ranges::min(ends));
      high = std::min(high, std::ranges::max(ends));
    }
    const auto go_to = [&](double step) {
      double log_prior = 0;
      for (std::size_t type = 0; type < types; ++type) {
        terms_.variances[type] = std::max(before[type] + signs[type] * step, variance_of_spread(low_));
        if (signs[type] != 0) log_prior -= std::log(terms_.variances[type]) / 2;
      }
      return log_prior;
    };
    go_to(slice_step(0, low, high, random_, [&](double step) {
      const double log_prior = go_to(step);
      return log_prior + scatter_.log_likelihood(terms_, power_);
    }));
  }

  void store_spreads(Parameters& parameters) const {
    const auto sigma_at = [&](double variance) {
      return std::clamp(spread_of_variance(variance), low_, high_);
    };
    std::vector<double>& by_type = is_planar_ ? parameters.sigma_by_type : parameters.sigma_z_by_type;
    if (!by_type.empty()) std::ranges::transform(terms_.variances, by_type.begin(), sigma_at);
    (is_planar_ ? parameters.sigma : parameters.sigma_z.front()) =
        sigma_at(std::accumulate(terms_.variances.begin(), terms_.variances.end(), 0.0) /
                 static_cast<double>(model_.types()));
  }

  void store_offsets(Parameters& parameters) const {
    for (std::size_t type = 0; type < model_.types(); ++type) {
      (is_planar_ ? parameters.offset_x : parameters.offset_z)[type] = terms_.offsets[type].x;
      if (is_planar_) parameters.offset_y[type] = terms_.offsets[type].y;
    }
  }

  const Model& model_;
  const Scatter& scatter_;
  double power_;
  Random& random_;
  bool is_planar_;
  double low_;  ///< The bounds of σ's prior.
  double high_;
  Scatter::Terms terms_;
  std::vector<Scatter::Residual> residuals_;
};

}  // namespace

double draw_scatter(const Model& model, const Scatter& scatter, double power, ScatterMoves moves,
                    Random& random, Parameters& parameters) {
  return ScatterDraws(model, scatter, power, random, parameters).draw(moves, parameters);
}

}  // namespace compclust
