#include "report/export/tables.hpp"

#include <gmock/gmock.h>

#include <sstream>

#include "compclust/error.hpp"
#include "report/findings/wording.hpp"
#include "report/made_run.hpp"
#include "report/page/map_data.hpp"
#include "report/page/report_page.hpp"
#include "report/runs/clusters.hpp"
#include "report/runs/links.hpp"

namespace compclust {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(Tables, LinksReachIntoOtherPieces) {
  MadeRun run(2, 10, piece_points + 10);
  run.header.pattern.unit = "km";
  run.add_link(2, piece_points + 1, {1, 2});
  run.add_link(3, 4, {1, 0});
  run.add_link(piece_points + 2, piece_points + 5, {10, 10});
  std::ostringstream csv;
  write_links(run.read(), 0.15, *csv_writer(csv));
  EXPECT_EQ(csv.str(),
            "a,b,probability,distance_km,type_a,type_b\n"
            "1,2,0.5,1,a,b\n"
            "3,16386,0.15,16383,a,b\n"
            "16387,16390,1,3,a,b\n");
}

TEST(Tables, SeveralRunsPoolTheirLinksByDraws) {
  MadeRun first(1, 10);
  MadeRun second(2, 20);
  second.header.settings.seed = 2;
  first.add_link(2, 3, {10});
  first.add_link(6, 7, {1});
  second.add_link(4, 5, {2, 3});
  second.add_link(6, 7, {4, 5});
  const RunSet runs({first.write(), second.write()});
  std::vector<double> probabilities;
  for_each_link(runs, [&](const LinkProbability& link) { probabilities.push_back(link.probability); });
  EXPECT_THAT(probabilities, ElementsAre(0.5, 0.2, 0.1, 0.2));
  EXPECT_EQ(compare_links(runs).disagreement, 1);
}

TEST(Tables, AQuarterOfTheDrawsIsNoMoreThanAQuarter) {
  // In doubles, 0.55 - 0.3 exceeds the cap on D's threshold.
  MadeRun run(3, 20);
  run.add_link(2, 3, {8, 11, 6});
  EXPECT_EQ(compare_links(run.read()).disagreement, 0.25);
}

TEST(Tables, RunsOfDifferentPosteriorsOrOfOneSeedAreRefused) {
  MadeRun first(1, 10);
  MadeRun second(1, 10);
  const auto read_both = [&] { RunSet({first.write(), second.write()}); };
  EXPECT_THAT(read_both, ThrowsMessage<InputError>(HasSubstr("its own --seed")));
  second.header.settings.r_max = 6;
  EXPECT_THAT(read_both, ThrowsMessage<InputError>(HasSubstr("different values of --r-max")));
  second.header.priors.lambda.shape = 300;
  EXPECT_THAT(read_both, ThrowsMessage<InputError>(HasSubstr("different values of --lambda-prior")));
  second.header.points_digest = 7;
  EXPECT_THAT(read_both, ThrowsMessage<InputError>(HasSubstr("different points")));
}

TEST(Tables, ClustersAddUpOverChainsAndBoundWhatWasDropped) {
  MadeRun run(2, 50);
  run.add_cluster({0, 1}, 0, 30);
  run.add_cluster({0, 3}, 0, 5, 4);
  run.add_cluster({0, 5}, 1, 10);
  run.add_cluster({0, 1}, 1, 20);
  run.add_cluster({2, 7}, 1, 40);
  std::ostringstream csv;
  write_clusters(run.read(), 0, *csv_writer(csv));
  EXPECT_EQ(csv.str(),
            "probability,size,members,probability_high,types\n"
            "0.5,2,1 2,0.5,\"a; b\"\n"
            "0.4,2,3 8,0.4,\"a; b\"\n"
            "0.1,2,1 6,0.14,\"a; b\"\n"
            "0.05,2,1 4,0.09,\"a; b\"\n");
}

TEST(Tables, ClustersComeInOneOrderHoweverFewAreHeld) {
  MadeRun run(1, 10);
  for (PointNumber lead = 0; lead < 60; lead += 2) run.add_cluster({lead, lead + 1}, 0, 1 + lead * lead % 7);
  const RunSet runs = run.read();
  const std::vector<ClusterProbability> all = likeliest_clusters(runs, 100).best;
  ASSERT_EQ(all.size(), 30);
  EXPECT_TRUE(std::ranges::is_sorted(all, std::greater(), &ClusterProbability::probability));
  for (const std::size_t held : {1, 17, 100}) {
    std::vector<ClusterProbability> seen;
    for_each_cluster_by_probability(
        runs, 0, [&](const auto& cluster) { seen.push_back(cluster); }, held);
    EXPECT_TRUE(
        std::ranges::equal(seen, all, {}, &ClusterProbability::members, &ClusterProbability::members));
  }
}

TEST(Tables, CsvKeepsTextAsTextAndNumbersWhole) {
  std::ostringstream csv;
  csv_writer(csv)->row(
      std::vector<Cell>{"=1+1", " @x", "-2+3", "-1", "+", "a,\"b\"\nc", 1e7, 0.1 + 0.2, undefined}, {});
  EXPECT_EQ(csv.str(),
            "\"'=1+1\",\"' @x\",\"'-2+3\",-1,+,\"a,\"\"b\"\"\nc\",10000000,0.30000000000000004,NaN\n");
}

TEST(Wording, RoundsAsPeopleDo) {
  EXPECT_EQ(whole(-1234567.4), "-1,234,567");
  EXPECT_EQ(rounded(0.012345), "0.0123");
  EXPECT_EQ(rounded(1200.0), "1,200");
  EXPECT_EQ(percent(0.9996), "over 99 %");
  EXPECT_EQ(percent(0.00042), "0.04 %");
  EXPECT_EQ(rounded(ParameterSummary{.mean = 3.00123, .hpd_low = 2.9991, .hpd_high = 3.0032}).mean, "3.0012");
  EXPECT_EQ(printable("a\x1b[2J\nÄ"), "a [2J Ä");
}

/// The records in a packed member of the map.
std::size_t records_in(const ResultJson& packed, std::size_t bytes) {
  return packed.get<std::string>().size() * 3 / 4 / bytes;
}

TEST(MapData, KeepsWithinItsLimits) {
  MadeRun run(1, 100);
  for (PointNumber a = 2; a < 100; a += 2) run.add_link(a, a + 1, {a});
  run.pieces[0].rows.names.assign(1000, "A place with a long name");
  const RunSet runs = run.read();

  const ResultJson all = map_data(runs, {});
  EXPECT_EQ(records_in(all["points"], 8), 1000);
  EXPECT_EQ(all["linkCount"], 50);
  EXPECT_EQ(all["names"].size(), 1000);

  const ResultJson lean = map_data(runs, {}, {.links = 10, .bytes = 20'000});
  EXPECT_EQ(lean["linkCount"], 10);
  EXPECT_EQ(lean["linkFloor"], 0.78);
  EXPECT_EQ(lean["namesLeftOut"], true);
  EXPECT_LT(json_text(lean).size(), 20'000);

  const ResultJson sample = map_data(runs, {}, {.points = 100});
  EXPECT_LE(records_in(sample["points"], 8), 80);
  EXPECT_EQ(records_in(sample["numbers"], 4), records_in(sample["points"], 8));
  EXPECT_EQ(sample["names"].size(), records_in(sample["points"], 8));
}

TEST(MapData, AMillionNamedPointsGiveAPageUnder20MB) {
  MadeRun run(1, 10, 1'000'000);
  for (PointNumber a = 2; a < 700'000; ++a) run.add_link(a, a + 1, {1 + a % 9});
  for (RunPiece& piece : run.pieces) piece.rows.names.assign(piece.points.size(), "Burton");
  const std::size_t bytes = report_page(run.read(), {}).size();
  EXPECT_LT(bytes, 20'000'000);
  EXPECT_GT(bytes, (8 * 1'000'000 + 3 * 600'000) * 4 / 3);
}

}  // namespace
}  // namespace compclust
