// Table 3 of Zanella (2015), with rows for our kernels, and again for a flatter and a rougher posterior.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <ctime>
#include <numeric>

#include "analysis/autocorrelation.hpp"
#include "analysis/gelman_rubin.hpp"
#include "moves/choice/mode.hpp"
#include "moves/paper/matching_chain.hpp"
#include "paper_setting.hpp"

namespace compclust::support {
namespace {

using Labels = std::vector<PointNumber>;

constexpr int runs = 5;
constexpr double least_steps = 1e5;
constexpr double most_steps = 1e6;
constexpr std::size_t link_classes = 10;

/// A chain that can be watched as closely as its kernel allows.
class Walker {
 public:
  virtual ~Walker() = default;
  /// False if the state is surely the same as before.
  virtual bool advance(Random& random) = 0;
  virtual Labels labels() = 0;
  virtual std::int64_t steps() = 0;
  virtual std::int64_t accepted() = 0;
};

/// P1 to P4, a step at a time. As in the paper, the weights are computed once.
class StepWalker final : public Walker {
 public:
  StepWalker(const FixedPosterior& posterior, ProposalKind kind, Partition start)
      : partition_(std::move(start)),
        block_(posterior.sites, posterior.model, 1),
        projection_(block_),
        chain_(kind) {
    block_.open(posterior.sites.held(), partition_, posterior.factor, delta_);
    block_.list_clusters();
    const double threshold = kind == ProposalKind::p1 ? KernelOptions{}.p1_threshold : 0;
    projection_.project(block_, std::array{Colour::red, Colour::blue}, threshold);
    chain_.reset(projection_);
  }

  bool advance(Random& random) override { return chain_.step(block_, random); }
  std::int64_t steps() override { return delta_.proposed(); }
  std::int64_t accepted() override { return delta_.accepted(); }

  Labels labels() override {
    Labels labels(block_.sites().size());
    std::iota(labels.begin(), labels.end(), 0);
    const auto number = [&](NodeIndex node) {
      return block_.sites()[projection_.members(node).front()].number;
    };
    for (const EdgeIndex link : chain_.matching().links()) {
      if (link == no_edge) continue;
      const PointNumber red = number(projection_.edges()[link].red);
      const PointNumber blue = number(projection_.edges()[link].blue);
      labels[std::max(red, blue)] = std::min(red, blue);
    }
    return labels;
  }

 private:
  std::array<std::int64_t, StatisticsDelta::words(2)> words_{};
  StatisticsDelta delta_{words_, 1};
  Partition partition_;
  Block block_;
  Projection projection_;
  MatchingChain chain_;
};

/// One of our kernels, a sweep at a time. Each move that it proposes counts as a step.
class SweepWalker final : public Walker {
 public:
  SweepWalker(const FixedPosterior& posterior, const std::string& kernel, const Partition& start)
      : posterior_(&posterior),
        sweeper_(posterior, {.name = kernel},
                 std::max(posterior.sites.held().rows(), posterior.sites.held().columns())) {
    sweeper_.start_at(start);
  }

  bool advance(Random& random) override {
    sweeper_.sweep(random);
    return true;
  }
  std::int64_t steps() override { return sweeper_.proposed(); }
  std::int64_t accepted() override { return sweeper_.accepted(); }
  Labels labels() override { return posterior_->labels_of(sweeper_.partition()); }

 private:
  const FixedPosterior* posterior_;
  Sweeper sweeper_;
};

/// What the paper's diagnostics need of one chain.
struct Trace {
  std::vector<double> distance;        ///< From the reference matching.
  std::vector<std::uint32_t> summary;  ///< Rows of the links in each class of pairs.
  std::vector<double> link_counts;     ///< By pair.
  Labels labels;

  void record(const Labels& reference) {
    distance.push_back(differing_links(labels, reference));
    summary.resize(summary.size() + link_classes);
    link_counts.resize(labels.size() * labels.size());
    for (PointNumber point = 0; point < labels.size(); ++point) {
      if (labels[point] == point) continue;
      ++summary[summary.size() - link_classes + point % link_classes];
      ++link_counts[point * labels.size() + labels[point]];
    }
  }
};

double link_disagreement(const Trace& one, const Trace& other) {
  double largest = 0;
  for (std::size_t pair = 0; pair < one.link_counts.size(); ++pair) {
    largest = std::max(largest, std::abs(one.link_counts[pair] - other.link_counts[pair]));
  }
  return largest / static_cast<double>(one.distance.size());
}

/// Means over the runs. The last two are NaN if any run did not get there.
struct Figures {
  double acceptance = 0;
  double iat = 0;
  double seconds_per_step = 0;
  double steps_to_d = 0;
  double steps_to_gr = 0;

  [[nodiscard]] double ess_per_second() const { return 1 / (iat * seconds_per_step); }
};

double time_a_step(Walker& walker, Random& random) {
  const std::int64_t before = walker.steps();
  const std::clock_t start = std::clock();
  while (walker.steps() < before + static_cast<std::int64_t>(least_steps)) walker.advance(random);
  return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC /
         static_cast<double>(walker.steps() - before);
}

void add_run(const std::array<std::unique_ptr<Walker>, 2>& walkers, const Labels& mode, Random& random,
             Figures& means) {
  std::array<Trace, 2> traces;
  for (std::size_t chain = 0; chain < 2; ++chain) traces[chain].labels = walkers[chain]->labels();
  double to_d = undefined;
  double to_gr = undefined;
  double steps = 0;
  for (double check = 1000; steps < least_steps || (steps < most_steps && std::isnan(to_d + to_gr));
       check *= 1.05) {
    for (; steps < check; steps = static_cast<double>(walkers[0]->steps())) {
      for (std::size_t chain = 0; chain < 2; ++chain) {
        if (walkers[chain]->advance(random)) traces[chain].labels = walkers[chain]->labels();
        traces[chain].record(mode);
      }
    }
    if (std::isnan(to_d) && link_disagreement(traces[0], traces[1]) < 0.05) to_d = steps;
    if (std::isnan(to_gr) &&
        multivariate_gelman_rubin({traces[0].summary, traces[1].summary}, link_classes) < 1.005) {
      to_gr = steps;
    }
  }
  const auto records = static_cast<std::ptrdiff_t>(traces[0].distance.size());
  Chains settled;
  for (const Trace& trace : traces)
    settled.emplace_back(trace.distance.begin() + records / 10, trace.distance.end());
  means.acceptance += static_cast<double>(walkers[0]->accepted()) / steps / runs;
  means.iat += integrated_autocorrelation_time(settled) * steps / static_cast<double>(records) / runs;
  means.steps_to_d += to_d / runs;
  means.steps_to_gr += to_gr / runs;
  means.seconds_per_step += time_a_step(*walkers[1], random) / runs;
}

/// Each run has one chain from the empty matching and one from the mode.
template <class Chain, class Choice>
Figures measure(const Scene& scene, const Choice& choice) {
  const FixedPosterior posterior(scene);
  const Partition mode = find_mode(posterior.sites, posterior.model, posterior.parameters);
  Figures means;
  for (std::uint32_t run = 0; run < runs; ++run) {
    Random random({.seed = 1, .chain = run});
    add_run({std::make_unique<Chain>(posterior, choice, Partition(posterior.sites)),
             std::make_unique<Chain>(posterior, choice, mode)},
            posterior.labels_of(mode), random, means);
  }
  return means;
}

void print_row(const std::string& name, const Figures& row, const Figures& p1) {
  const auto effort = [&](double steps) {
    return std::isnan(steps) ? fmt::format("over {:.0f}", most_steps)
                             : fmt::format("{:.0f} [{:.1f}]", steps, 1000 * steps * row.seconds_per_step);
  };
  fmt::print("| {} | {:.0f} % | {:.0f} | {:.0f} [{:.0f}] | {} | {} | {:.1f} [{:.2f}] |\n", name,
             100 * row.acceptance, row.iat, 1e4 / row.iat, row.ess_per_second(), effort(row.steps_to_d),
             effort(row.steps_to_gr), p1.iat / row.iat, row.ess_per_second() / p1.ess_per_second());
  std::fflush(stdout);
}

void print_table(const char* title, Scene scene, double sigma, double p1) {
  scene.model.sigma = sigma;
  scene.model.p = {p1, 1 - p1};
  fmt::print("\n{}: sigma = {}, p[1] = {}\n\n", title, sigma, p1);
  fmt::print(
      "| | Accepted | IAT | ESS in 10^4 steps [in 1 s] | Steps [ms] to D < 0.05 | Steps [ms] to GR < 1.005 "
      "| Gain over P1 by step [by time] |\n| --- | --- | --- | --- | --- | --- | --- |\n");
  const Figures baseline = measure<StepWalker>(scene, ProposalKind::p1);
  print_row("P1", baseline, baseline);
  print_row("P2", measure<StepWalker>(scene, ProposalKind::p2), baseline);
  print_row("P3", measure<StepWalker>(scene, ProposalKind::p3), baseline);
  print_row("P4", measure<StepWalker>(scene, ProposalKind::p4), baseline);
  print_row("gibbs", measure<SweepWalker>(scene, "gibbs"), baseline);
  print_row("auto", measure<SweepWalker>(scene, "auto"), baseline);
  scene.model.r_max = 4 * sigma;
  print_row("auto, r_max = 4 sigma", measure<SweepWalker>(scene, "auto"), baseline);
}

/// The first pattern that has the paper's 44 red and 47 blue points.
Scene table3_scene() {
  for (std::uint64_t seed = 1;; ++seed) {
    Scene scene = paper_setting(10, seed);
    if (scene.points.size() == 44 + 47 && std::ranges::count(scene.points, 0, &Point::type) == 44)
      return scene;
  }
}

}  // namespace
}  // namespace compclust::support

int main() {
  using namespace compclust::support;
  const Scene scene = table3_scene();
  print_table("Table 3", scene, 0.3, 0.5);
  print_table("Flatter", scene, 1, 0.9);
  print_table("Rougher", scene, 0.1, 0.1);
}
