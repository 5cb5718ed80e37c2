#include "model/conditionals.hpp"
#include "moves/gibbs_kernel.hpp"
#include "moves/reference.hpp"
#include "moves/tuned/size_rounds.hpp"
#include "sampler/sweep/sparse_rounds.hpp"

// The moves that change p along with the partition, against the enumerated posterior with p integrated out.

namespace compclust::support {
namespace {

constexpr double share_prior = 0.4;

/// A scene's posterior with p free, and one chain in it.
class FreeShares {
 public:
  explicit FreeShares(const Scene& scene)
      : fixed(scene),
        model(fixed.pattern, freed(fixed.model.priors())),
        reference(scene, integrated(scene)),
        partition(fixed.sites),
        replica{fixed.parameters, 1, {}} {}

  /// With p drawn given them.
  void start_at(const exact::Labels& labels) {
    partition = fixed.partition_of(labels);
    replica.statistics = counted();
    draw_p(model.priors(), replica.statistics, 1, 0, random, replica.parameters.log_p);
  }

  [[nodiscard]] StatisticsDelta blank_delta() {
    words_.assign(StatisticsDelta::words(model.types()), 0);
    return {words_, std::pow(fixed.sites.radius(), 2)};
  }

  /// After checking that the moves have kept the statistics.
  [[nodiscard]] exact::Labels labels() {
    const Statistics fresh = counted();
    EXPECT_EQ(replica.statistics.counts, fresh.counts);
    EXPECT_NEAR(replica.statistics.log_density, fresh.log_density, 1e-6);
    if (!model.is_flexible()) {
      EXPECT_NEAR(replica.statistics.spread, fresh.spread, 1e-6);
    }
    return fixed.labels_of(partition);
  }

  FixedPosterior fixed;
  Model model;
  Reference reference;
  Partition partition;
  Replica replica;
  Random random{{.seed = 1}};

 private:
  static Priors freed(Priors priors) {
    priors.alpha.assign(priors.fixed_p.size(), share_prior);
    priors.fixed_p.clear();
    return priors;
  }

  static std::vector<exact::Outcome> integrated(const Scene& scene) {
    std::vector<exact::Outcome> outcomes = enumerator_of(scene).posterior();
    double total = 0;
    for (auto& [labels, probability] : outcomes) {
      // A Pólya urn in place of the scene's p.
      std::vector<double> urn(scene.model.p.size(), share_prior);
      double balls = share_prior * static_cast<double>(urn.size());
      for (PointNumber lead = 0; lead < labels.size(); ++lead) {
        if (const auto size = std::ranges::count(labels, lead))
          probability *= urn[size - 1]++ / balls++ / scene.model.p[size - 1];
      }
      total += probability;
    }
    for (exact::Outcome& outcome : outcomes) outcome.probability /= total;
    return outcomes;
  }

  Statistics counted() {
    Statistics statistics{.counts = std::vector<std::int64_t>(model.types())};
    const StatisticsDelta delta = blank_delta();
    delta.recount(fixed.sites, fixed.sites.held(), partition, model);
    delta.add_to(statistics);
    return statistics;
  }

  std::vector<std::int64_t> words_;
};

std::vector<Scene> under_both_models(const Scene& scene) {
  Scene flexible = with_z(with_errors(scene));
  flexible.model.sigma_z = flexible.parameters.sigma_z.front();
  return {scene, flexible};
}

TEST(SparseRounds, KeepThePosteriorWithNoOtherMove) {
  const ModelOptions options{.sigma = 0.7, .lambda = 6, .p = {0.25, 0.25, 0.25, 0.25}, .r_max = 1.5};
  for (const Scene& scene : under_both_models(on_hills(scatter("aabbccd", {0, 0, 2, 2}, options)))) {
    FreeShares chain(scene);
    const SiteMap& sites = chain.fixed.sites;
    SiteShare share;
    for (const SiteIndex index : sites.all()) {
      share.sites.push_back(sites[index]);
      if (sites.has_measurements()) share.measurements.push_back(sites.measurement(index));
    }
    const Domain domain({}, {sites.grid(), sites.radius(), sites.radius(), 1000, 1000}, share);
    SparseRounds rounds(chain.model, domain);
    hold_against(
        chain.reference, 60, true, chain.random, [&](const exact::Labels& labels) { chain.start_at(labels); },
        [&] {
          rounds.run(10, {.seed = chain.random()}, chain.partition, chain.replica);
          return chain.labels();
        });
  }
}

TEST(SizeRounds, KeepThePosteriorWhereTheyDoMostOfTheMoving) {
  const ModelOptions options{.sigma = 0.6, .lambda = 3, .p = {0.2, 0.2, 0.2, 0.2, 0.2}, .r_max = 1.3};
  for (const Scene& scene : under_both_models(on_hills(scatter("aabbccdde", {0, 0, 3, 1}, options)))) {
    FreeShares chain(scene);
    ClusterFactor factor(chain.model);
    Block block(chain.fixed.sites, chain.model, 1000);
    GibbsKernel gibbs(block);
    SizeRounds rounds(2);
    const auto in_block = [&](StatisticsDelta delta, const std::function<void()>& move) {
      factor.set(chain.replica.parameters);
      block.open(chain.fixed.sites.held(), chain.partition, factor, delta);
      move();
      block.close();
    };
    hold_against(
        chain.reference, 60, true, chain.random, [&](const exact::Labels& labels) { chain.start_at(labels); },
        [&] {
          for (int pass = 0; pass < 16; ++pass) {
            const StatisticsDelta delta = chain.blank_delta();
            if (pass == 0) in_block(delta, [&] { gibbs.update(block, chain.random); });
            in_block(delta, [&] { rounds.pick_fringes(block, chain.random); });
            rounds.run(
                block, chain.replica.statistics.counts, delta, [](std::span<std::int64_t>) {}, chain.random,
                chain.replica.parameters);
            delta.add_to(chain.replica.statistics);
          }
          return chain.labels();
        });
  }
}

}  // namespace
}  // namespace compclust::support
