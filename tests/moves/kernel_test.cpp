#include <gtest/gtest.h>

#include "moves/gibbs_kernel.hpp"
#include "moves/reference.hpp"
#include "moves/tuned/knots.hpp"
#include "moves/tuned/part_moves.hpp"
#include "moves/tuned/transfers.hpp"

namespace compclust::support {
namespace {

struct Case {
  std::string name;
  Scene scene;
  int side = 1000;
  /// The kernels that p's zeros stop or all but stop. They are tested for invariance alone.
  std::vector<std::string> stuck{};
  std::uint32_t projection_moves = 0;
  int sweeps = 60;
};

std::vector<Case> cases() {
  const Box square{0, 0, 2, 2};
  const Box strip{0, 0, 4, 0.5};
  const std::vector<double> five{0.3, 0.15, 0.15, 0.2, 0.2};
  const auto multinomial = PartitionPrior::dirichlet_multinomial;
  const std::vector<std::string> one_at_a_time{"gibbs", "p1", "p2", "p3", "p4"};
  std::vector<std::string> all_kernels = kernel_names();
  all_kernels.emplace_back("parts");
  return {
      {"two_types", scatter("aaaabbbbb", square, {.sigma = 0.6, .lambda = 5, .p = {0.4, 0.6}})},
      {"two_types_all_paired",
       scatter("aaaabbbb", square, {.sigma = 1, .lambda = 4, .p = {0, 1}}),
       1000,
       {"gibbs"}},
      {"two_types_in_blocks",
       scatter(repeated("ab", 7), strip, {.sigma = 0.5, .lambda = 6, .p = {0.4, 0.6}, .r_max = 0.7}), 2},
      {"crowded",
       scatter("ab" + repeated("b", 20) + "a", square, {.sigma = 0.5, .lambda = 9, .p = {0.6, 0.4}})},
      {"three_types_on_hills",
       on_hills(
           scatter("aaabbbcc", square, {.sigma = 0.8, .lambda = 3, .p = {0.3, 0.3, 0.4}, .r_max = 1.5}))},
      {"three_types_no_pairs", scatter("aaabbbccc", square, {.sigma = 0.8, .lambda = 4, .p = {0.5, 0, 0.5}}),
       1000, one_at_a_time, 0, 300},
      {"three_types_no_singletons",
       scatter("aaabbbcc", square, {.sigma = 1, .lambda = 3, .p = {0, 0.5, 0.5}}), 1000, all_kernels},
      {"four_types_no_triples",
       scatter("aabbccdd", square, {.sigma = 1, .lambda = 2, .p = {0.3, 0.3, 0, 0.4}}),
       1000,
       {"gibbs"}},
      {"five_types", scatter("aabbccde", square, {.sigma = 0.9, .lambda = 2, .p = five}), 1000, {}, 3},
      {"eight_types_whole_or_halved",
       on_hills(scatter("abcdefgh", square,
                        {.sigma = 1.4, .lambda = 80, .p = {0.02, 0.01, 0.1, 0.6, 0.1, 0.01, 0.01, 0.15}})),
       1000, one_at_a_time},
      {"five_types_in_blocks",
       on_hills(scatter("abcdeabcde", {0, 0, 3, 0.5}, {.sigma = 0.6, .lambda = 2, .p = five, .r_max = 0.8})),
       2},
      {"blocks_both_ways",
       scatter(repeated("abc", 4), square, {.sigma = 0.6, .lambda = 3, .p = {0.3, 0.3, 0.4}, .r_max = 0.7}),
       2},
      {"tempered",
       tempered(on_hills(scatter("aabbccdd", square, {.sigma = 0.4, .lambda = 3, .p = {0.4, 0.1, 0.2, 0.3}})),
                0.4)},
      {"empirical_marks",
       scatter("aaaaaabbc", square,
               {.sigma = 0.7, .lambda = 4, .p = {0.4, 0.3, 0.3}, .marks = Marks::empirical})},
      {"multinomial",
       scatter("aaabbbcc", square, {.sigma = 0.7, .p = {0.3, 0.3, 0.4}, .partition_prior = multinomial})},
      {"multinomial_tempered_in_blocks",
       tempered(scatter(repeated("abc", 4), strip,
                        {.sigma = 0.4, .p = {0.3, 0.3, 0.4}, .partition_prior = multinomial, .r_max = 0.7}),
                0.6),
       2},
  };
}

/// Each term by itself across the borders of blocks, and then together.
std::vector<Case> flexible_cases() {
  const Box square{0, 0, 2, 2};
  const Scene strip = scatter(repeated("abc", 4), {0, 0, 3, 0.5},
                              {.sigma = 0.5, .lambda = 4, .p = {0.3, 0.3, 0.4}, .r_max = 0.8});
  const Scene four = scatter("aabbccddabc", square, {.sigma = 0.9, .lambda = 2, .p = {0.3, 0.2, 0.2, 0.3}});
  const auto with_all = [](const Scene& scene) {
    return in_two_groups(with_z(with_errors(with_offsets(with_spreads(with_marks(on_hills(scene)))))), 3);
  };
  return {
      {"marks", with_marks(strip), 2},
      {"spreads", with_spreads(strip), 2},
      {"offsets", with_offsets(strip), 2},
      {"errors", with_errors(strip), 2},
      {"z", with_z(strip), 2},
      {"groups", in_two_groups(on_hills(strip), 5), 2},
      {"everything", with_all(four)},
      {"everything_tempered", tempered(with_all(four), 0.4)},
      {"eight_types",
       with_z(with_errors(
           scatter("abcdefgh", square,
                   {.sigma = 1.4, .lambda = 80, .p = {0.02, 0.01, 0.1, 0.6, 0.1, 0.01, 0.01, 0.15}}))),
       1000,
       {"gibbs"}},
      {"no_pairs",
       with_errors(with_marks(scatter("aaabbbccc", square, {.sigma = 0.8, .lambda = 4, .p = {0.5, 0, 0.5}}))),
       1000,
       {"gibbs"},
       0,
       200}};
}

void hold_against(const Reference& reference, const Case& test, const std::string& kernel,
                  const Sweeper::KernelMaker& make) {
  SCOPED_TRACE("kernel " + kernel);
  const FixedPosterior posterior(test.scene);
  Sweeper sweeper(posterior, test.side, make);
  Random random({.seed = 1});
  hold_against(
      reference, test.sweeps, std::ranges::count(test.stuck, kernel) == 0, random,
      [&](const exact::Labels& labels) { sweeper.start_at(posterior.partition_of(labels)); },
      [&] {
        sweeper.sweep(random);
        return posterior.labels_of(sweeper.partition());
      });
}

void PrintTo(const Case& test, std::ostream* out) { *out << test.name; }

class EveryKernel : public ::testing::TestWithParam<Case> {};

/// `auto` tries its moves of parts so seldom that a fault in one would hardly show. Here they do most of the
/// work.
class MostlyPartMoves final : public Kernel {
 public:
  explicit MostlyPartMoves(const Block& block) : gibbs_(block) {
    block.with_summary([&]<class Summary>(Summary) { parts_ = std::make_unique<PartMoves<Summary>>(block); });
  }

  void prepare(const ClusterFactor& factor) override { parts_->prepare(factor); }
  void update(Block& block, Random& random) override {
    gibbs_.update(block, random);
    for (int round = 0; round < 16; ++round) parts_->update(block, random);
  }

 private:
  GibbsKernel gibbs_;
  std::unique_ptr<Kernel> parts_;
};

/// Among the other moves of parts, a fault in the redraw's chance of picking its partner is too faint to
/// show.
template <class Summary>
class MostlyRedraws final : public Kernel {
 public:
  explicit MostlyRedraws(const Block& block) : gibbs_(block), chances_(block.model().types() + 1, 1) {
    redraw_.prepare(chances_);
  }

  void update(Block& block, Random& random) override {
    gibbs_.update(block, random);
    for (int round = 0; round < 6; ++round) {
      for (const SiteIndex index : block.free_sites()) redraw_.try_move(block, index, random);
    }
  }

 private:
  GibbsKernel gibbs_;
  std::vector<double> chances_;
  PairRedraw<Summary> redraw_;
};

/// `auto` keeps these for patterns too large to enumerate. As there, they follow the transfers.
template <class Offers>
class MostlyKnotRedraws final : public Kernel {
 public:
  explicit MostlyKnotRedraws(const Block& block) : transfers_(block), knots_(block, 1) {}

  void prepare(const ClusterFactor& factor) override { transfers_.prepare(factor); }
  void update(Block& block, Random& random) override {
    transfers_.update(block, random);
    for (int round = 0; round < 12; ++round) knots_.update(block, random);
  }

 private:
  Transfers<Offers> transfers_;
  KnotRedraws<typename Offers::Summary> knots_;
};

/// In `auto` the other moves would soon make up for a fault in the exchanges.
template <class Offers>
class MostlyExchanges final : public Kernel {
 public:
  explicit MostlyExchanges(const Block& block) : gibbs_(block), hosts_(block), exchanges_(block.sites()) {}

  void prepare(const ClusterFactor& factor) override {
    hosts_.prepare(factor);
    exchanges_.prepare(factor);
  }
  void update(Block& block, Random& random) override {
    gibbs_.update(block, random);
    hosts_.open(block, block.sweep() % 2 == 0);
    for (std::uint32_t turn = 0; turn + 1 < block.model().types(); ++turn) {
      hosts_.lift(block, turn);
      hosts_.drop(block, turn + 2 == block.model().types());
    }
    for (int round = 0; round < 8; ++round) exchanges_.update(block, hosts_, random);
    hosts_.close(block);
  }

 private:
  GibbsKernel gibbs_;
  Hosts<Offers> hosts_;
  Exchanges<Offers> exchanges_;
};

template <class Moves>
void hold_moves(const std::vector<Case>& all, const std::vector<std::string>& names) {
  for (const std::string& name : names) {
    SCOPED_TRACE(name);
    const auto test = std::ranges::find(all, name, &Case::name);
    ASSERT_NE(test, all.end());
    hold_against(Reference(test->scene), *test, "of the test",
                 [](const Block& block) { return std::make_unique<Moves>(block); });
  }
}

TEST(PairRedraw, SamplesTheEnumeratedPosterior) {
  hold_moves<MostlyRedraws<ClusterSummary>>(cases(), {"five_types", "tempered"});
}

TEST(KnotRedraws, SampleTheEnumeratedPosterior) {
  hold_moves<MostlyKnotRedraws<PlainOffers>>(cases(), {"five_types", "five_types_in_blocks", "tempered"});
  hold_moves<MostlyKnotRedraws<FlexibleOffers>>(flexible_cases(), {"errors", "everything"});
}

// With this λ, b is as likely to be with a, with c or alone, and every transfer is accepted. A cycle gives
// the three states shares of 1/2, 1/2 and 0, which deviate by 0.24. Some 1,000 changes of cycle leave under
// 0.015.
TEST(Transfers, DoNotGoRoundInACycle) {
  const double lambda = 4.5 * std::exp(-std::numbers::pi / 4);
  const FixedPosterior posterior(
      Scene{.points = {{0.5, 0.5, 0}, {1.5, 0.5, 1}, {2.5, 0.5, 2}},
            .window = {0, 0, 3, 1},
            .model = {.sigma = 1, .lambda = lambda, .p = {0.5, 0.5, 0}, .r_max = 1.5}});
  Sweeper sweeper(posterior, 1000,
                  [](const Block& block) { return std::make_unique<Transfers<PlainOffers>>(block); });
  sweeper.start_at(posterior.partition_of({0, 1, 2}));
  Random random({.seed = 1});
  constexpr int sweeps = 16'000;
  std::map<exact::Labels, double> shares;
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    sweeper.sweep(random);
    shares[posterior.labels_of(sweeper.partition())] += 1.0 / sweeps;
  }
  ASSERT_EQ(shares.size(), 3U);
  for (const auto& [labels, share] : shares) EXPECT_NEAR(share, 1.0 / 3, 5 * 0.015);
}

TEST(Exchanges, SampleTheEnumeratedPosterior) {
  hold_moves<MostlyExchanges<PlainOffers>>(
      cases(), {"two_types", "three_types_on_hills", "blocks_both_ways", "tempered", "multinomial"});
  hold_moves<MostlyExchanges<FlexibleOffers>>(flexible_cases(),
                                              {"spreads", "offsets", "z", "errors", "everything"});
}

TEST_P(EveryKernel, SamplesTheEnumeratedPosterior) {
  const Reference reference(GetParam().scene);
  for (const std::string& kernel : kernel_names()) {
    if (kernel.starts_with('p') && flexible_terms_of(GetParam().scene)) continue;
    const KernelOptions options{kernel, 1e-30, GetParam().projection_moves};
    hold_against(reference, GetParam(), kernel,
                 [&](const Block& block) { return make_kernel(options, block); });
  }
  hold_against(reference, GetParam(), "parts",
               [](const Block& block) { return std::make_unique<MostlyPartMoves>(block); });
}

INSTANTIATE_TEST_SUITE_P(, EveryKernel, ::testing::ValuesIn(cases()), ::testing::PrintToStringParamName());
INSTANTIATE_TEST_SUITE_P(Flexible, EveryKernel, ::testing::ValuesIn(flexible_cases()),
                         ::testing::PrintToStringParamName());

}  // namespace
}  // namespace compclust::support
