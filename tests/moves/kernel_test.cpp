#include <gtest/gtest.h>

#include <map>

#include "moves/gibbs_kernel.hpp"
#include "moves/scenes.hpp"
#include "moves/tuned/gathering.hpp"
#include "moves/tuned/part_moves.hpp"

// Many short chains start from exact draws of the enumerated posterior. If a kernel leaves it invariant,
// their time averages are independent and unbiased however badly it mixes, so Student's t gives the
// tolerance.

namespace compclust::support {
namespace {

constexpr int chains = 200;
/// Two-sided 10^-7 on 199 degrees of freedom; all the tests together make some 4,000 comparisons.
constexpr double t_limit = 5.6;
/// Rarer events are seen by too few chains for Student's t.
constexpr double least_frequency = 0.05;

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
  const std::vector<std::string> without_gathering{"gibbs", "p1", "p2", "p3", "p4"};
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
       1000, without_gathering, 0, 300},
      {"three_types_no_singletons",
       scatter("aaabbbcc", square, {.sigma = 1, .lambda = 3, .p = {0, 0.5, 0.5}}), 1000, all_kernels},
      {"four_types_no_triples",
       scatter("aabbccdd", square, {.sigma = 1, .lambda = 2, .p = {0.3, 0.3, 0, 0.4}}),
       1000,
       {"gibbs"}},
      {"five_types", scatter("aabbccde", square, {.sigma = 0.9, .lambda = 2, .p = five}), 1000, {}, 3},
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
      {"no_pairs",
       with_errors(with_marks(scatter("aaabbbccc", square, {.sigma = 0.8, .lambda = 4, .p = {0.5, 0, 0.5}}))),
       1000,
       {"gibbs"},
       0,
       200}};
}

/// The posterior, and what is compared: the log-probability, the number of clusters of each size, each link.
class Reference {
 public:
  explicit Reference(const Scene& scene) : outcomes_(enumerator_of(scene).posterior()) {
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

void hold_against(const Reference& reference, const Case& test, const std::string& kernel,
                  const Sweeper::KernelMaker& make) {
  SCOPED_TRACE("kernel " + kernel);
  const FixedPosterior posterior(test.scene);
  Sweeper sweeper(posterior, test.side, make);
  Random random({.seed = 1});
  std::vector<double> sums(reference.names.size());
  std::vector<double> squares(sums.size());
  for (int chain = 0; chain < chains; ++chain) {
    sweeper.start_at(posterior.partition_of(reference.draw(random)));
    std::vector<double> averages(sums.size());
    for (int sweep = 0; sweep < test.sweeps; ++sweep) {
      sweeper.sweep(random);
      const auto found = reference.features.find(posterior.labels_of(sweeper.partition()));
      ASSERT_TRUE(found != reference.features.end()) << "reached a partition of probability zero";
      for (const auto& [at, value] : found->second) averages[at] += value / test.sweeps;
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
    if (std::ranges::count(test.stuck, kernel) == 0) {
      EXPECT_LT(variance, reference.variances[at] / 2) << reference.names[at] << " hardly moves";
    }
  }
  EXPECT_GE(compared, 8);
}

void PrintTo(const Case& test, std::ostream* out) { *out << test.name; }

class EveryKernel : public ::testing::TestWithParam<Case> {};

/// `auto` tries its moves of parts so seldom that a fault in one would hardly show. Here they do most of the
/// work.
class MostlyPartMoves final : public Kernel {
 public:
  explicit MostlyPartMoves(const Block& block) : gibbs_(block), chances_(block.model().types() + 1) {
    for (std::size_t size = 3; size < chances_.size(); ++size) chances_[size] = 1 / static_cast<double>(size);
  }

  void update(Block& block, Random& random) override {
    gibbs_.update(block, random);
    for (int round = 0; round < 8; ++round) {
      for (const SiteIndex index : block.free_sites()) {
        for (const auto try_move : {try_swap, try_merge_or_split}) try_move(block, index, move_, random);
      }
      gathering_.update(block, chances_, random);
    }
  }

 private:
  GibbsKernel gibbs_;
  Gathering gathering_;
  std::vector<double> chances_;
  Exchange move_;
};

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
