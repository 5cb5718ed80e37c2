#pragma once

#include "storage/hdf5/reader.hpp"
#include "storage/hdf5/writer.hpp"
#include "storage/runs/run_record.hpp"

namespace compclust {

void write_run_draws(hdf5::Writer& file, const RunHeader& header, const std::vector<ChainDraws>& chains);
[[nodiscard]] ChainDraws read_run_draws(const hdf5::Reader& file, const RunHeader& header, std::size_t chain);

}  // namespace compclust
