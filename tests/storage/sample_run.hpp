#pragma once

#include <algorithm>
#include <limits>
#include <tuple>

#include "storage/runs/run_reader.hpp"
#include "storage/runs/run_writer.hpp"

namespace compclust::test {

/// All that a run file holds.
struct WholeRun {
  RunHeader header;
  std::vector<ChainDraws> chains;
  std::vector<RunPiece> pieces;

  void save(const std::filesystem::path& path) const {
    RunWriter writer(path, header, chains);
    for (const RunPiece& piece : pieces) writer.append(piece);
    writer.commit();
  }

  static WholeRun load(const std::filesystem::path& path) {
    const RunReader reader(path);
    WholeRun run{reader.header(), {}, {}};
    for (std::size_t chain = 0; chain < run.header.settings.chains; ++chain)
      run.chains.push_back(reader.draws(chain));
    for (std::size_t at = 0; at < reader.piece_count(); ++at) {
      run.pieces.push_back({reader.points(at), reader.measurements(at), reader.rows(at), reader.labels(at),
                            reader.links(at), reader.clusters(at), reader.alone(at)});
    }
    return run;
  }

  [[nodiscard]] static auto fields(const RunHeader& h) {
    std::vector<std::vector<double>> records;
    for (const TemperingRecord& t : h.tempering)
      records.insert(records.end(), {t.powers, t.swap_rates, {1.0 * t.round_trips}});
    for (const DisagreementSample& d : h.disagreement) records.push_back({1.0 * d.draws, d.value});
    for (const RankProfile& r : h.ranks) {
      records.push_back({r.move_seconds, r.tally_seconds, r.halo_seconds, r.wait_seconds, r.io_seconds,
                         1.0 * r.sweeps, 1.0 * r.points, 1.0 * r.work, 1.0 * r.messages, 1.0 * r.bytes,
                         1.0 * r.peak_memory_bytes});
    }
    const PatternInfo& s = h.pattern;
    std::vector<std::tuple<std::string, PointNumber, std::vector<Polygon>, Density>> groups;
    groups.reserve(s.groups.size());
    for (const Group& g : s.groups)
      groups.emplace_back(g.name, g.point_count, g.window.polygons(), g.density);
    const RunProgress& p = h.progress;
    return std::tuple(
        std::tie(h.program_version, h.command, h.points_digest, h.priors, h.settings, h.warnings, h.state),
        std::tie(s.point_count, s.types, s.type_counts, s.window.polygons(), s.density, s.density_source,
                 s.bandwidth, s.unit, s.crs, s.notes, s.files, s.z_density, s.z_unit, s.has_errors,
                 s.has_z_errors),
        groups, std::tie(p.status, p.sweeps, p.draws, p.target_draws, p.warmup_seconds, p.sampling_seconds),
        records);
  }
  [[nodiscard]] static auto fields(const ChainDraws& d) {
    return std::tie(d["sigma"], d["lambda"], d.n_clusters, d["p"], d.y, d.log_posterior, d.acceptance_rate,
                    d.reference_distance, d.partition_summary, d.type_pair_draws, d.type_pair_counts);
  }
  [[nodiscard]] static auto fields(const RunPiece& p) {
    const ClusterRows& c = p.clusters;
    return std::tie(p.points, p.measurements, p.rows.names, p.rows.ids, p.rows.origins, p.labels, p.links.a,
                    p.links.b, p.links.counts, c.chain, c.size, c.count, c.inherited, c.members, p.alone);
  }

  bool operator==(const WholeRun& other) const {
    const auto same = [](const auto& a, const auto& b) { return fields(a) == fields(b); };
    return same(header, other.header) && std::ranges::equal(chains, other.chains, same) &&
           std::ranges::equal(pieces, other.pieces, same);
  }
};

inline RunHeader sample_header(PointNumber points, std::uint32_t draws) {
  const Window window(
      {{{{0, 0}, {9, 0}, {9, 9}, {0, 9}}, {{{1, 1}, {2, 1}, {2, 2}}}}, {{{20, 0}, {21, 0}, {21, 1}}, {}}});
  return {.program_version = "1.2.3",
          .command = "compclust fit 'ŵ b.csv'",
          .pattern = {points,
                      {"Burton", "Ælfstān", ""},
                      {1, 2, points - 3},
                      window,
                      {1, {{-1, -2}, 0.5, 3, 2, {1, 2, 3, 4, 5, 6}}},
                      "kde",
                      2.5,
                      "km",
                      "",
                      {"merged\n2"}},
          .points_digest = std::numeric_limits<std::uint64_t>::max() - 1,
          .priors = {{},
                     7.5,
                     {0.5, 0.5, 0},
                     0.1,
                     50,
                     {300, 2},
                     {1, 2, 3},
                     Marks::empirical,
                     PartitionPrior::dirichlet_multinomial},
          .settings = {"p4",
                       "parallel",
                       "empty",
                       2,
                       3,
                       (std::uint64_t{1} << 63) + 1,
                       100,
                       4,
                       true,
                       std::numeric_limits<double>::infinity(),
                       {{"block-cells", 4}, {"a/b", 0.25}}},
          .progress = {RunStatus::stopped, 120, draws, 1000, 1.5, 2.5},
          .warnings = {"one", "and another"},
          .tempering = {{{1, 0.5, 0.2}, {0.3, 0.4}, 5}, {{1, 0.6, 0.1}, {0.7, 0.8}, 6}},
          .disagreement = {{2, 0.5}, {4, 0.25}},
          .ranks = {{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}},
          .state = {{"sigma", {1, 2}}, {"none", {}}, {"log p", {-std::numeric_limits<double>::infinity()}}}};
}

/// Two chains of three types, in which no two neighbouring values are alike.
inline WholeRun sample_run(PointNumber points, std::uint32_t draws) {
  WholeRun run{sample_header(points, draws), std::vector<ChainDraws>(2), {}};
  std::uint32_t next = 0;
  const auto fill = [&](std::size_t size, auto&... series) {
    for (std::size_t at = 0; at < size; ++at) (series.push_back(++next), ...);
  };
  for (ChainDraws& d : run.chains) {
    fill(draws, d["sigma"], d["lambda"], d.n_clusters, d.log_posterior, d.acceptance_rate,
         d.reference_distance);
    fill(draws * 3, d["p"], d.y);
    fill(draws * partition_summary_size, d.partition_summary);
    for (std::uint32_t draw = 0; draw < draws; draw += 2) d.type_pair_draws.push_back(draw);
    fill(d.type_pair_draws.size() * 3, d.type_pair_counts);
  }
  for (PointNumber point = 0; point < points; ++point) {
    if (point % piece_points == 0) run.pieces.emplace_back().labels.resize(2);
    RunPiece& piece = run.pieces.back();
    piece.points.push_back({point / 3.0, -0.1 * point, static_cast<TypeIndex>(point % 3)});
    piece.rows.names.push_back(point % 5 == 0 ? "" : "Stōw " + std::to_string(point));
    piece.labels[0].push_back(point);
    piece.labels[1].push_back(point / 2 * 2);
    // The second piece has no links at all.
    if (draws == 0 || point + 1 == points || point / piece_points == 1) continue;
    piece.links.a.push_back(point);
    piece.links.b.push_back(point + 1);
    fill(2, piece.links.counts);
    piece.clusters.chain.push_back(point % 2);
    piece.clusters.size.push_back(2);
    fill(1, piece.clusters.count, piece.clusters.inherited);
    piece.clusters.members.insert(piece.clusters.members.end(), {point, point + 1});
  }
  return run;
}

}  // namespace compclust::test
