#include "moves/choice/mode.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "moves/choice/kernels.hpp"
#include "moves/paper/assignment.hpp"

namespace compclust {

namespace {

/// Of the annealing, in points times sweeps.
constexpr double work = 2e6;
constexpr double most_coolings = 4;

class ModeSearch {
 public:
  ModeSearch(const SiteMap& sites, const Model& model, const Parameters& parameters)
      : parameters_(&parameters),
        partition_(sites),
        factor_(model),
        block_(sites, model, sites.held().rows()),
        projection_(block_),
        words_(StatisticsDelta::words(model.types())),
        counts_(model.types()),
        colours_(model.types()) {
    counts_.front() = static_cast<std::int64_t>(sites.size());
    block_.set_counts(counts_);
  }

  Partition run() {
    if (colours_.size() == 2) {
      settle([&] { reassign_type(0); });
      return partition_;
    }
    // One cooling may end on a lesser peak, and a small pattern can afford several.
    const double affordable = work / static_cast<double>(block_.sites().size());
    const auto sweeps = static_cast<int>(std::clamp(affordable, 100.0, 2000.0));
    Partition best = partition_;
    double highest = -std::numeric_limits<double>::infinity();
    for (int left = static_cast<int>(std::clamp(affordable / sweeps, 1.0, most_coolings)); left > 0; --left) {
      anneal(sweeps);
      settle([&] { climb(); });
      if (const double height = log_factors(); height > highest) {
        highest = height;
        best = partition_;
      }
    }
    return best;
  }

 private:
  void open(double power) {
    factor_.set(*parameters_, power);
    const double radius = block_.sites().radius();
    block_.open(block_.sites().held(), partition_, factor_, StatisticsDelta(words_, radius * radius));
  }

  void settle(auto improve) {
    open(1);
    block_.list_clusters();
    improve();
    block_.close();
  }

  /// The sum of log f(C), under the factor as settle() left it.
  [[nodiscard]] double log_factors() const {
    double sum = 0;
    std::vector<SiteIndex> members;
    for (const SiteIndex lead : block_.sites().all()) {
      if (partition_.lead[lead] != lead) continue;
      partition_.collect(block_.sites(), lead, members);
      sum += block_.with_summary([&]<class Summary>(Summary cluster) {
        double spread = 0;
        for (const SiteIndex member : members) {
          spread += factor_.joining_spread(cluster, block_.point<Summary>(member));
          cluster += block_.point<Summary>(member);
        }
        return factor_.log_of(cluster, spread);
      });
    }
    return sum;
  }

  /// Finds the large clusters that no chain of better and better merges leads to.
  void anneal(int sweeps) {
    constexpr double first_power = 0.5;
    constexpr double last_power = 16;
    const auto kernel = make_kernel({}, block_);
    for (int sweep = 1; sweep <= sweeps; ++sweep) {
      open(first_power * std::pow(last_power / first_power, static_cast<double>(sweep) / sweeps));
      block_.set_sweep(sweep);
      kernel->prepare(factor_);
      kernel->update(block_, random_);
      block_.close();
    }
  }

  /// Stops after a round that improves nothing. The cap only guards against cycles among rounded ties.
  void climb() {
    constexpr int most_rounds = 50;
    constexpr int halvings = 8;
    bool improved = true;
    for (int round = 0; improved && round < most_rounds; ++round) {
      improved = false;
      for (std::size_t type = 0; type < colours_.size(); ++type) improved |= reassign_type(type);
      for (int halving = 0; halving < halvings && colours_.size() > 3; ++halving) {
        draw_colours(colours_, random_);
        improved |= reassign();
      }
    }
  }

  bool reassign_type(std::size_t type) {
    std::ranges::fill(colours_, Colour::blue);
    colours_[type] = Colour::red;
    return reassign();
  }

  /// Pairs the red and blue parts of all clusters in the best way. True if that changed any.
  bool reassign() {
    projection_.project(block_, colours_, 1);  // A weight below 1 is worse than no link.
    const std::vector<EdgeIndex> links = best_matching(projection_);
    projection_.lift(block_, links);
    return !std::ranges::equal(links, projection_.links());
  }

  const Parameters* parameters_;
  Partition partition_;
  ClusterFactor factor_;
  Block block_;
  Projection projection_;
  std::vector<std::int64_t> words_;
  std::vector<std::int64_t> counts_;
  std::vector<Colour> colours_;
  Random random_{{.purpose = Purpose::local_search}};
};

}  // namespace

Partition find_mode(const SiteMap& sites, const Model& model, const Parameters& parameters) {
  return ModeSearch(sites, model, parameters).run();
}

}  // namespace compclust
