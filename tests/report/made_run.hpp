#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <random>

#include "report/runs/run_set.hpp"
#include "storage/runs/run_writer.hpp"

namespace compclust {

/// A run file whose content a test sets. It starts as a healthy run: independent draws, weak priors, and
/// about 400 of 1,000 points in pairs.
class MadeRun {
 public:
  explicit MadeRun(std::uint32_t chains = 2, std::uint32_t length = 1000, PointNumber point_count = 1000)
      : draws(chains), pieces((point_count + piece_points - 1) / piece_points) {
    header.pattern.point_count = point_count;
    header.pattern.types = {"a", "b"};
    header.pattern.type_counts = {(point_count + 1) / 2, point_count / 2};
    header.pattern.window = Window(Box{0, 0, static_cast<double>(point_count), 10});
    header.pattern.density_source = "uniform";
    header.priors.sigma_max = 10;
    header.priors.lambda = {1, static_cast<double>(point_count)};
    header.priors.alpha = {0.5, 0.5};
    header.settings = {
        .kernel = "auto", .tempering = "none", .start = "dispersed", .chains = chains, .seed = 1, .r_max = 5};
    header.progress = {
        .status = RunStatus::complete, .sweeps = length, .draws = length, .target_draws = length};
    for (PointNumber point = 0; point < point_count; ++point) {
      pieces[point / piece_points].points.push_back(
          {static_cast<double>(point), 5, static_cast<TypeIndex>(point % 2)});
    }
    for (RunPiece& piece : pieces) piece.labels.assign(chains, std::vector<PointNumber>(piece.points.size()));
    draw_around(point_count / 5.0, point_count / 100.0);
    if (length > 0) add_link(0, 1, std::vector(chains, length / 2));
  }

  MadeRun(const MadeRun&) = delete;
  MadeRun& operator=(const MadeRun&) = delete;
  ~MadeRun() { std::filesystem::remove(path_); }

  /// Draws afresh, with a normal number of pairs.
  void draw_around(double mean_pairs, double sd) {
    std::normal_distribution<double> noise;
    const std::uint32_t points = header.pattern.point_count;
    for (ChainDraws& chain : draws) {
      chain = {};
      for (std::uint64_t draw = 0; draw < header.progress.draws; ++draw) {
        const auto pairs = static_cast<std::uint32_t>(std::max(0.0, mean_pairs + sd * noise(random_)));
        const double p2 = pairs / static_cast<double>(points - pairs);
        chain["sigma"].push_back(1 + 0.05 * noise(random_));
        chain["lambda"].push_back(points - pairs + noise(random_));
        chain.n_clusters.push_back(points - pairs);
        chain["p"].insert(chain["p"].end(), {1 - p2, p2});
        chain.y.insert(chain.y.end(), {points - 2 * pairs, 2 * pairs});
        chain.log_posterior.push_back(noise(random_));
        chain.acceptance_rate.push_back(0.5);
        chain.reference_distance.push_back(pairs);
        for (std::size_t at = 0; at < partition_summary_size; ++at)
          chain.partition_summary.push_back(random_() % 9);
      }
    }
  }

  /// Links and clusters are added in the order of the file.
  void add_link(PointNumber a, PointNumber b, const std::vector<std::uint32_t>& counts) {
    LinkRows& links = pieces[a / piece_points].links;
    links.a.push_back(a);
    links.b.push_back(b);
    links.counts.insert(links.counts.end(), counts.begin(), counts.end());
  }

  void add_cluster(const std::vector<PointNumber>& members, std::uint32_t chain, std::uint32_t count,
                   std::uint32_t inherited = 0) {
    ClusterRows& clusters = pieces[members.front() / piece_points].clusters;
    clusters.chain.push_back(chain);
    clusters.size.push_back(members.size());
    clusters.count.push_back(count);
    clusters.inherited.push_back(inherited);
    clusters.members.insert(clusters.members.end(), members.begin(), members.end());
  }

  const std::filesystem::path& write() {
    RunWriter writer(path_, header, draws);
    for (const RunPiece& piece : pieces) writer.append(piece);
    writer.commit();
    return path_;
  }

  RunSet read() { return RunSet({write()}); }

  RunHeader header;
  std::vector<ChainDraws> draws;
  std::vector<RunPiece> pieces;

 private:
  std::mt19937 random_{1};
  std::filesystem::path path_ =
      testing::TempDir() + "made-run-" + std::to_string(std::random_device()()) + ".h5";
};

}  // namespace compclust
