#include "report/findings/warnings.hpp"

#include <gmock/gmock.h>

#include "compclust/analysis/parameter_summary.hpp"
#include "report/made_run.hpp"
#include "report/page/report_page.hpp"
#include "report/summary/summary.hpp"

namespace compclust {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using testing::StartsWith;

class RunWarnings : public testing::Test {
 protected:
  /// Types that alternate along a line would fail the checks of the model.
  RunWarnings() {
    std::vector<Point>& points = run.pieces[0].points;
    std::mt19937 random(1);
    for (std::size_t at = 4; at < points.size(); ++at) {
      points[at].x = 10 + static_cast<double>(random() % 99'000) / 100;
      points[at].y = static_cast<double>(random() % 1000) / 100;
    }
  }

  std::vector<std::string> warnings() { return run_warnings(run.write()); }

  void set_sigma(double mean) {
    for (ChainDraws& chain : run.draws) {
      for (double& sigma : chain["sigma"]) sigma += mean - 1;
    }
  }

  /// Every chain keeps the links that were added, as far as its draws show.
  void hold_still() {
    run.draw_around(200, 0);
    for (ChainDraws& chain : run.draws) std::ranges::fill(chain.partition_summary, 1);
  }

  MadeRun run;
};

TEST_F(RunWarnings, AHealthyRunHasNone) { EXPECT_THAT(warnings(), IsEmpty()); }

TEST_F(RunWarnings, TheSamplersOwnAreKept) {
  run.header.warnings = {"Some points coincide."};
  EXPECT_THAT(warnings(), ElementsAre("Some points coincide."));
}

TEST_F(RunWarnings, APriorOnLambdaThatConflictsOrDictatesDrivesTheAnswer) {
  run.header.priors.lambda = {300, 1};
  EXPECT_THAT(warnings(), ElementsAre(StartsWith("The prior on lambda drives the answer")));
  // This one agrees with the 800 clusters. It matters only when the data leave their number open.
  run.header.priors.lambda = {800, 1};
  EXPECT_THAT(warnings(), IsEmpty());
  run.draw_around(200, 38);
  EXPECT_THAT(warnings(), ElementsAre(StartsWith("The prior on lambda drives the answer")));
  run.header.priors.lambda = {1, 1e9};
  EXPECT_THAT(warnings(), IsEmpty());
}

TEST_F(RunWarnings, WithoutClusteringSigmaIsNotIdentified) {
  run.draw_around(3, 4);
  EXPECT_THAT(warnings(), ElementsAre(StartsWith("sigma is not identified")));
  EXPECT_THAT(summary_text(run.read()), HasSubstr("The data show no clear sign"));
}

TEST_F(RunWarnings, SigmaAtABoundIsNamed) {
  run.header.priors.sigma_max = 1.1;
  EXPECT_THAT(warnings(), ElementsAre(HasSubstr("Raise --sigma-max")));
}

TEST_F(RunWarnings, TruncationIsJudgedByTheLinksAndNotBySigma) {
  set_sigma(3);  // The normal formula would give 11 %, but the one link is far shorter than r_max.
  EXPECT_THAT(warnings(), Not(Contains(HasSubstr("truncation"))));
  for (PointNumber first = 10; first < 20; first += 2) {
    run.pieces[0].points[first] = {10.0 * first, 0, 0};
    run.pieces[0].points[first + 1] = {10.0 * first, 4.9, 1};
    run.add_link(first, first + 1, {900, 900});
  }
  EXPECT_THAT(warnings(), Contains(HasSubstr("links press against r_max = 5")));
}

TEST_F(RunWarnings, ChainsThatDisagreeAreLoud) {
  for (double& sigma : run.draws[1]["sigma"]) sigma += 0.2;
  EXPECT_THAT(warnings(), ElementsAre(StartsWith("THE CHAINS HAVE NOT CONVERGED: R-hat of sigma")));
  EXPECT_THAT(summary_text(run.read()), HasSubstr("This run cannot tell"));
}

TEST_F(RunWarnings, ChainsThatDifferOnlyOnSizesStillAnswerInOutline) {
  run.header.pattern.types = {"a", "b", "c"};
  run.header.pattern.type_counts = {500, 500, 0};
  run.header.priors.alpha.assign(3, 0.01);
  // The second chain holds 60 of its clustered points in triples, where the first has pairs.
  for (std::uint32_t at = 0; at < 2; ++at) {
    ChainDraws& chain = run.draws[at];
    const std::vector<std::uint32_t> y = std::exchange(chain.y, {});
    const std::vector<double> p = std::exchange(chain["p"], {});
    for (std::size_t draw = 0; draw < chain.size(); ++draw) {
      chain.y.insert(chain.y.end(), {y[2 * draw], y[2 * draw + 1] - 60 * at, 60 * at});
      chain["p"].insert(chain["p"].end(), {p[2 * draw], p[2 * draw + 1] - 0.025 * at, 0.025 * at});
      chain.n_clusters[draw] -= 10 * at;
    }
  }
  run.pieces[0].links.counts = {50, 650};
  EXPECT_THAT(warnings(), ElementsAre(AllOf(HasSubstr("ON THE SIZES"), HasSubstr("clusters of 3 occur"),
                                            HasSubstr("--p-prior 0.5"))));
  EXPECT_THAT(summary_text(run.read()), Not(HasSubstr("This run cannot tell")));

  // Neither a prior that allows every size nor a quarrel over sigma is excused.
  run.header.priors.alpha.assign(3, 1);
  EXPECT_THAT(warnings(), ElementsAre(HasSubstr("Do not use these results")));
  run.header.priors.alpha.assign(3, 0.01);
  for (double& sigma : run.draws[1]["sigma"]) sigma += 0.25;
  EXPECT_THAT(warnings(), Contains(HasSubstr("Do not use these results")));
  EXPECT_THAT(summary_text(run.read()), HasSubstr("This run cannot tell"));
}

TEST_F(RunWarnings, ChainsThatNeverMoveAreLoudUnlessThePartitionIsCertain) {
  hold_still();
  run.pieces[0].links.counts = {1000, 0};
  EXPECT_THAT(warnings(), ElementsAre(AllOf(StartsWith("THE CHAINS ARE STUCK"), HasSubstr("disagree"))));
  // The third point is as near to the second as the first is.
  run.pieces[0].links.counts = {1000, 1000};
  EXPECT_THAT(warnings(), ElementsAre(AllOf(StartsWith("THE CHAINS ARE STUCK"), HasSubstr("partners"))));
  EXPECT_THAT(summary_json(run.read()), HasSubstr(R"("converged": false)"));
  run.header.progress.status = RunStatus::converged;
  EXPECT_THAT(summary_text(run.read()), Not(HasSubstr("met their thresholds")));

  run.pieces[0].points[2].y = 9;
  EXPECT_THAT(warnings(), IsEmpty());
  EXPECT_THAT(summary_text(run.read()), HasSubstr("have converged. The partition is all but certain"));
}

TEST_F(RunWarnings, NotANumberFailsUnlessTheModelHasNoLambda) {
  run.draws[0]["lambda"][5] = undefined;
  EXPECT_THAT(warnings(), ElementsAre(HasSubstr("R-hat of lambda is undefined")));
  run.header.priors.partition = PartitionPrior::dirichlet_multinomial;
  EXPECT_THAT(warnings(), IsEmpty());
  EXPECT_THAT(summary_text(run.read()), HasSubstr("% of the points (95"));
}

TEST_F(RunWarnings, ALadderNeedsSwapsAndRoundTrips) {
  run.header.settings.tempering = "parallel";
  run.header.settings.temperatures = 3;
  for (auto& piece : run.pieces) piece.labels.resize(6, piece.labels.front());
  run.header.tempering.assign(2, {{1, 0.3, 0.02}, {0.6, 0.5}, 12});
  EXPECT_THAT(warnings(), IsEmpty());
  run.header.tempering[1].round_trips = 0;
  EXPECT_THAT(warnings(), ElementsAre(HasSubstr("1 chain made no round trip")));
  run.header.tempering.assign(2, {{1, 0.3, 0.02}, {0.6, 0.03}, 1});
  EXPECT_THAT(warnings(), ElementsAre(AllOf(HasSubstr("too short"), HasSubstr("--temperatures 6"))));
  run.header.settings.tuning["hottest"] = 0.02;
  run.header.tempering.assign(2, {{1, 0.7, 0.5}, {0.6, 0.6}, 100});
  EXPECT_THAT(warnings(), ElementsAre(HasSubstr("reach the power 0.5, not 0.02")));
  // Only a ladder that gets hot enough can vouch for a chain that never moves.
  hold_still();
  run.pieces[0].links.counts = {1000, 1000};
  EXPECT_THAT(warnings(), Contains(HasSubstr("STUCK")));
  run.header.settings.tuning["hottest"] = 0.5;
  EXPECT_THAT(warnings(), IsEmpty());
}

TEST_F(RunWarnings, TheSummarySaysWhatEndedTheRun) {
  run.header.progress.status = RunStatus::converged;
  EXPECT_THAT(summary_text(run.read()), HasSubstr("stopped by itself"));
  run.header.progress.status = RunStatus::capped;
  EXPECT_THAT(summary_text(run.read()), HasSubstr("stopped at its cap"));
  run.header.progress.status = RunStatus::stopped;
  EXPECT_THAT(warnings(), ElementsAre(AllOf(HasSubstr("unfinished"), HasSubstr("--resume"))));
}

TEST(ShortRuns, CanBeReadAndNeverPass) {
  for (const std::uint32_t draws : {0, 2, 5}) {
    MadeRun run(2, draws);
    run.header.progress.status = RunStatus::running;
    const RunSet runs = run.read();
    EXPECT_THAT(run_warnings(run.write()), Contains(HasSubstr("unfinished")));
    EXPECT_THAT(summary_json(runs), HasSubstr(R"("converged": false)"));
    EXPECT_THAT(summary_text(runs), Not(HasSubstr("have converged")));
    EXPECT_THAT(report_page(runs, {}), HasSubstr("unfinished"));
  }
}

}  // namespace
}  // namespace compclust
