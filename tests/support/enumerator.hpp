#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <limits>
#include <numbers>
#include <optional>
#include <vector>

#include "compclust/spatial/pattern.hpp"

// The posterior over the partitions of a small pattern, by listing them all. It is written from the model's
// formula and shares no code with the library.

namespace compclust::exact {

/// For each point, the lowest-numbered point of its cluster.
using Labels = std::vector<PointNumber>;

/// The terms of the flexible model. Its vectors are by type, or by point, and each axis is x, y or z.
struct Flexible {
  using Axes = std::array<double, 3>;

  int axes = 2;
  std::vector<Axes> sigmas;
  std::vector<Axes> offsets;
  std::vector<double> z;
  std::vector<Axes> errors;
  std::vector<double> marks;  ///< By the bits of a set of types; empty unless they are learnt.
  std::function<double(const Axes& centroid, GroupIndex group)> g;

  /// log Π h(C) over the axes.
  [[nodiscard]] double log_scatter(const std::vector<Point>& points,
                                   const std::vector<PointNumber>& cluster) const {
    double total = 0;
    for (int axis = 0; axis < axes; ++axis) {
      double sum = 0;
      double first = 0;
      double second = 0;
      for (const PointNumber member : cluster) {
        const TypeIndex type = points[member].type;
        const double w =
            1 / (std::pow(sigmas[type][axis], 2) / std::numbers::pi + std::pow(errors[member][axis], 2));
        const double u = position(points, member)[axis] - offsets[type][axis];
        total += std::log(w / (2 * std::numbers::pi)) / 2;
        sum += w;
        first += w * u;
        second += w * u * u;
      }
      total -= (std::log(sum / (2 * std::numbers::pi)) + second - first * first / sum) / 2;
    }
    return total;
  }

  [[nodiscard]] Axes position(const std::vector<Point>& points, PointNumber point) const {
    return {points[point].x, points[point].y, z[point]};
  }
};

struct Target {
  double sigma = 1;
  double lambda = 1;
  std::vector<double> p;  ///< One for each type.
  std::function<double(double x, double y)> g = [](double, double) { return 1.0; };
  double r_max = std::numeric_limits<double>::infinity();
  bool empirical_marks = false;
  bool dirichlet_multinomial = false;
  double power = 1;
  std::optional<Flexible> flexible{};  ///< In place of sigma and g.
};

struct Outcome {
  Labels labels;
  double probability = 0;
};

inline constexpr double log_zero = -std::numeric_limits<double>::infinity();

class Enumerator {
 public:
  Enumerator(std::vector<Point> points, Target target)
      : points_(std::move(points)), target_(std::move(target)) {
    const std::size_t k = target_.p.size();
    std::vector<double> q(k, target_.empirical_marks ? 0 : 1);
    if (target_.empirical_marks) {
      for (const Point& point : points_) q[point.type] += static_cast<double>(k) / points_.size();
    }
    // The coefficients of Π (1 + q_t z).
    mark_sets_.assign(k + 1, 0);
    mark_sets_[0] = 1;
    for (const double share : q) {
      for (std::size_t s = k; s > 0; --s) mark_sets_[s] += share * mark_sets_[s - 1];
    }
  }

  /// Up to a constant; log_zero for a partition that the model rules out. For a pattern of any size.
  [[nodiscard]] double log_posterior(const Labels& labels) const {
    std::vector<std::vector<PointNumber>> clusters(points_.size());
    for (std::size_t at = 0; at < points_.size(); ++at) clusters[labels[at]].push_back(at);
    std::vector<double> counts(target_.p.size() + 1);
    double total = 0;
    for (const std::vector<PointNumber>& cluster : clusters) {
      if (cluster.empty()) continue;
      total += log_likelihood(cluster);
      if (total == log_zero) return log_zero;
      ++counts[cluster.size()];
    }
    for (std::size_t s = 1; s < counts.size(); ++s) {
      if (counts[s] > 0) total += log_prior(s, counts[s]);
    }
    return target_.power * total;
  }

  /// Every partition of positive probability.
  [[nodiscard]] std::vector<Outcome> posterior() const {
    std::vector<Outcome> outcomes;
    std::vector<double> logs;
    Labels labels;
    extend(labels, [&] {
      const double value = log_posterior(labels);
      if (value == log_zero) return;
      outcomes.push_back({labels});
      logs.push_back(value);
    });
    if (outcomes.empty()) return outcomes;
    const double top = *std::ranges::max_element(logs);
    double total = 0;
    for (const double value : logs) total += std::exp(value - top);
    for (std::size_t at = 0; at < logs.size(); ++at)
      outcomes[at].probability = std::exp(logs[at] - top) / total;
    return outcomes;
  }

 private:
  [[nodiscard]] bool compatible(const Point& a, const Point& b) const {
    return a.type != b.type && a.group == b.group && std::hypot(a.x - b.x, a.y - b.y) < target_.r_max;
  }

  [[nodiscard]] double log_likelihood(const std::vector<PointNumber>& cluster) const {
    const auto s = static_cast<double>(cluster.size());
    double x = 0;
    double y = 0;
    for (std::size_t at = 0; at < cluster.size(); ++at) {
      for (std::size_t other = 0; other < at; ++other) {
        if (!compatible(points_[cluster[at]], points_[cluster[other]])) return log_zero;
      }
      x += points_[cluster[at]].x / s;
      y += points_[cluster[at]].y / s;
    }
    if (const std::optional<Flexible>& terms = target_.flexible) {
      double z = 0;
      unsigned set = 0;
      for (const PointNumber member : cluster) {
        z += terms->z[member] / s;
        if (!terms->marks.empty()) set |= 1U << points_[member].type;
      }
      const double mark = terms->marks.empty() ? 1 / mark_sets_[cluster.size()] : terms->marks[set];
      return std::log(mark * terms->g({x, y, z}, points_[cluster.front()].group)) +
             terms->log_scatter(points_, cluster);
    }
    double spread = 0;
    for (const PointNumber member : cluster)
      spread += std::pow(points_[member].x - x, 2) + std::pow(points_[member].y - y, 2);
    const double variance = target_.sigma * target_.sigma;
    const double c = mark_sets_[cluster.size()] * s * std::pow(2, s - 1);
    return std::log(target_.g(x, y) / (c * std::pow(variance, s - 1))) -
           std::numbers::pi * spread / (2 * variance);
  }

  /// Of there being `count` clusters of size `s`.
  [[nodiscard]] double log_prior(std::size_t s, double count) const {
    const double p = target_.p[s - 1];
    if (!target_.dirichlet_multinomial) return count * std::log(target_.lambda * p);
    const double members = static_cast<double>(s) * count;
    return std::lgamma(count + 1) + members * std::log(p) - std::lgamma(members + 1);
  }

  /// Puts the next point into each cluster that it fits, and into one of its own.
  void extend(Labels& labels, const std::function<void()>& visit) const {
    const auto next = static_cast<PointNumber>(labels.size());
    if (next == points_.size()) return visit();
    for (PointNumber label = 0; label <= next; ++label) {
      bool fits = label == next || labels[label] == label;
      for (PointNumber other = label; fits && other < next; ++other) {
        fits = labels[other] != label || compatible(points_[other], points_[next]);
      }
      if (!fits) continue;
      labels.push_back(label);
      extend(labels, visit);
      labels.pop_back();
    }
  }

  std::vector<Point> points_;
  Target target_;
  std::vector<double> mark_sets_;
};

}  // namespace compclust::exact
