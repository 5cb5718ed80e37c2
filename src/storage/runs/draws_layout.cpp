#include <algorithm>
#include <stdexcept>

#include "storage/runs/run_layout.hpp"
#include "storage/runs/series.hpp"

namespace compclust {
namespace {

/// Calls `visit` with the path, the accessor and the axes of each series that has a row for each chain.
void for_each_stored_series(const RunHeader& header, hsize_t draws, hsize_t pair_draws, const auto& visit) {
  for_each_series(header, [&](const StoredSeries& place, auto series) {
    std::vector<hdf5::Axis> axes{{"chain", header.settings.chains},
                                 {"draw", place.path.starts_with("type_pairs") ? pair_draws : draws}};
    if (place.row_axis != nullptr) axes.push_back({place.row_axis, place.row_length});
    if (place.path != type_pair_draws_path) visit(place.path, series, axes);
  });
}

template <class Series>
using ValueOf = std::ranges::range_value_t<std::invoke_result_t<Series, ChainDraws&>>;

}  // namespace

void write_run_draws(hdf5::Writer& file, const RunHeader& header, const std::vector<ChainDraws>& chains) {
  if (chains.empty() || chains.size() != header.settings.chains) {
    throw std::logic_error("a run file needs the draws of every chain");
  }
  const hsize_t draws = chains.front().size();
  for (const std::string group : {"posterior/", "sample_stats/"}) {
    file.attribute(group + "inference_library", "compclust");
    file.attribute(group + "inference_library_version", header.program_version);
    file.number_axis(group + "chain", chains.size());
    file.number_axis(group + "draw", draws);
  }
  file.number_axis("posterior/size", header.pattern.types.size());
  if (is_flexible(header.pattern, header.priors))
    file.number_axis("posterior/type", header.pattern.types.size());
  if (header.priors.marks == Marks::learnt)
    file.number_axis("posterior/set", (1U << header.pattern.types.size()) - 1);
  file.number_axis("type_pairs/chain", chains.size());
  std::vector<std::uint32_t> pair_draws = chains.front().type_pair_draws;
  for (std::uint32_t& draw : pair_draws) ++draw;
  file.column(type_pair_draws_path, "draw", pair_draws);

  for_each_stored_series(header, draws, pair_draws.size(),
                         [&]<class Series>(const std::string& path, Series series, const auto& axes) {
                           file.create<ValueOf<Series>>(path, axes);
                           for (const ChainDraws& chain : chains) file.append(path, series(chain));
                         });
}

ChainDraws read_run_draws(const hdf5::Reader& file, const RunHeader& header, std::size_t chain) {
  const hsize_t count = header.progress.draws;
  ChainDraws draws;
  file.column(type_pair_draws_path, draws.type_pair_draws);
  for (std::uint32_t& draw : draws.type_pair_draws) file.require(--draw < count, type_pair_draws_path);
  for_each_stored_series(header, count, draws.type_pair_draws.size(),
                         [&]<class Series>(const std::string& path, Series series, const auto& axes) {
                           file.require(
                               std::ranges::equal(file.shape(path), axes, {}, {}, &hdf5::Axis::length), path);
                           series(draws) = file.rows<ValueOf<Series>>(path, chain, 1);
                         });
  return draws;
}

}  // namespace compclust
