#pragma once

#include <gtest/gtest.h>

#include <map>

#include "moves/scenes.hpp"

// Many short chains start from exact draws of the enumerated posterior. If a kernel leaves it invariant,
// their time averages are independent and unbiased however badly it mixes, so Student's t gives the
// tolerance.

namespace compclust::support {

/// The posterior, and what is compared: the log-probability, the number of clusters of each size, each link.
class Reference {
 public:
  explicit Reference(const Scene& scene) : Reference(scene, enumerator_of(scene).posterior()) {}
  Reference(const Scene& scene, std::vector<exact::Outcome> outcomes) : outcomes_(std::move(outcomes)) {
    for (std::size_t size = 1; size <= scene.model.p.size(); ++size)
      names.push_back("N_" + std::to_string(size));
    const std::size_t first_link = names.size();
    for (std::size_t b = 0; b < scene.points.size(); ++b) {
      for (std::size_t a = 0; a < b; ++a)
        names.push_back("link " + std::to_string(a) + "-" + std::to_string(b));
    }
    means.resize(names.size());
    variances.resize(names.size());
    for (const auto& [labels, probability] : outcomes_) {
      Features& found = features[labels] = {{0, std::log(probability)}};
      std::map<std::size_t, double> counts;
      for (std::size_t b = 0; b < labels.size(); ++b) {
        if (labels[b] == b) ++counts[std::ranges::count(labels, b)];
        for (std::size_t a = labels[b]; a < b; ++a) {
          if (labels[a] == labels[b]) found.emplace_back(first_link + b * (b - 1) / 2 + a, 1);
        }
      }
      found.insert(found.end(), counts.begin(), counts.end());
      for (const auto& [at, value] : found) {
        means[at] += probability * value;
        variances[at] += probability * value * value;
      }
    }
    for (std::size_t at = 0; at < names.size(); ++at) variances[at] -= means[at] * means[at];
  }

  [[nodiscard]] const exact::Labels& draw(Random& random) const {
    double target = random.uniform();
    for (const auto& [labels, probability] : outcomes_) {
      if ((target -= probability) < 0) return labels;
    }
    return outcomes_.back().labels;
  }

  /// Those that are not zero, by position.
  using Features = std::vector<std::pair<std::size_t, double>>;

  std::vector<std::string> names{"log-probability"};
  std::vector<double> means;
  std::vector<double> variances;
  std::map<exact::Labels, Features> features;

 private:
  std::vector<exact::Outcome> outcomes_;
};

/// `start` takes labels, and `sweep` returns those that it leads to.
inline void hold_against(const Reference& reference, int sweeps, bool must_move, Random& random,
                         const std::function<void(const exact::Labels&)>& start,
                         const std::function<exact::Labels()>& sweep) {
  constexpr int chains = 200;
  /// Two-sided 10^-7 on 199 degrees of freedom; all the tests together make some 4,000 comparisons.
  constexpr double t_limit = 5.6;
  /// Rarer events are seen by too few chains for Student's t.
  constexpr double least_frequency = 0.05;

  std::vector<double> sums(reference.names.size());
  std::vector<double> squares(sums.size());
  for (int chain = 0; chain < chains; ++chain) {
    start(reference.draw(random));
    std::vector<double> averages(sums.size());
    for (int done = 0; done < sweeps; ++done) {
      const auto found = reference.features.find(sweep());
      ASSERT_TRUE(found != reference.features.end()) << "reached a partition of probability zero";
      for (const auto& [at, value] : found->second) averages[at] += value / sweeps;
    }
    for (std::size_t at = 0; at < sums.size(); ++at) {
      sums[at] += averages[at];
      squares[at] += averages[at] * averages[at];
    }
  }

  int compared = 0;
  for (std::size_t at = 0; at < sums.size(); ++at) {
    if (reference.variances[at] < least_frequency * (1 - least_frequency)) continue;
    ++compared;
    const double mean = sums[at] / chains;
    const double variance = (squares[at] - chains * mean * mean) / (chains - 1);
    EXPECT_NEAR(mean, reference.means[at], t_limit * std::sqrt(variance / chains)) << reference.names[at];
    // A kernel that stood still would be invariant too, but its averages would vary as much as single draws.
    if (must_move) {
      EXPECT_LT(variance, reference.variances[at] / 2) << reference.names[at] << " hardly moves";
    }
  }
  EXPECT_GE(compared, 8);
}

}  // namespace compclust::support
