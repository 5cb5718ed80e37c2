#include "storage/runs/draws_layout.hpp"

#include <algorithm>
#include <stdexcept>

namespace compclust {
namespace {

constexpr const char* type_pair_draws_path = "type_pairs/draw";

/// Calls `visit` with the path, the member and the axes of each series.
void for_each_stored_series(const RunHeader& header, hsize_t draws, hsize_t pair_draws, const auto& visit) {
  using Axes = std::vector<hdf5::Axis>;
  const hsize_t types = header.pattern.types.size();
  const hdf5::Axis chain{"chain", header.settings.chains};
  const hdf5::Axis draw{"draw", draws};
  const Axes scalar{chain, draw};
  const Axes by_size{chain, draw, {"size", types}};
  visit("posterior/sigma", &ChainDraws::sigma, scalar);
  visit("posterior/lambda", &ChainDraws::lambda, scalar);
  visit("posterior/n_clusters", &ChainDraws::n_clusters, scalar);
  visit("posterior/p", &ChainDraws::p, by_size);
  visit("posterior/Y", &ChainDraws::y, by_size);
  visit("sample_stats/lp", &ChainDraws::log_posterior, scalar);
  visit("sample_stats/acceptance_rate", &ChainDraws::acceptance_rate, scalar);
  visit("sample_stats/reference_distance", &ChainDraws::reference_distance, scalar);
  visit("sample_stats/partition_summary", &ChainDraws::partition_summary,
        Axes{chain, draw, {"pair_class", partition_summary_size}});
  visit("type_pairs/count", &ChainDraws::type_pair_counts,
        Axes{chain, {"draw", pair_draws}, {"pair", types * (types - 1) / 2}});
}

}  // namespace

void write_run_draws(hdf5::Writer& file, const RunHeader& header, const std::vector<ChainDraws>& chains) {
  if (chains.empty() || chains.size() != header.settings.chains) {
    throw std::logic_error("a run file needs the draws of every chain");
  }
  const hsize_t draws = chains.front().sigma.size();
  for (const std::string group : {"posterior/", "sample_stats/"}) {
    file.attribute(group + "inference_library", "compclust");
    file.attribute(group + "inference_library_version", header.program_version);
    file.number_axis(group + "chain", chains.size());
    file.number_axis(group + "draw", draws);
  }
  file.number_axis("posterior/size", header.pattern.types.size());
  file.number_axis("type_pairs/chain", chains.size());
  std::vector<std::uint32_t> pair_draws = chains.front().type_pair_draws;
  for (std::uint32_t& draw : pair_draws) ++draw;
  file.column(type_pair_draws_path, "draw", pair_draws);

  for_each_stored_series(
      header, draws, pair_draws.size(),
      [&]<class Value>(const char* path, std::vector<Value> ChainDraws::*series, const auto& axes) {
        file.create<Value>(path, axes);
        for (const ChainDraws& chain : chains) file.append(path, chain.*series);
      });
}

ChainDraws read_run_draws(const hdf5::Reader& file, const RunHeader& header, std::size_t chain) {
  const hsize_t count = header.progress.draws;
  ChainDraws draws;
  file.column(type_pair_draws_path, draws.type_pair_draws);
  for (std::uint32_t& draw : draws.type_pair_draws) file.require(--draw < count, type_pair_draws_path);
  for_each_stored_series(
      header, count, draws.type_pair_draws.size(),
      [&]<class Value>(const char* path, std::vector<Value> ChainDraws::*series, const auto& axes) {
        file.require(std::ranges::equal(file.shape(path), axes, {}, {}, &hdf5::Axis::length), path);
        draws.*series = file.rows<Value>(path, chain, 1);
      });
  return draws;
}

}  // namespace compclust
