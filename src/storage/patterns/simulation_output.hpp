#pragma once

#include <cstdint>
#include <filesystem>

#include "model/simulation.hpp"
#include "parallel/communicator.hpp"
#include "storage/patterns/pattern_file.hpp"

namespace compclust {

/// Collective. Ranks make the batches in turn and the root writes them in order, so that no rank holds more
/// than a batch from each. The file is an HDF5 pattern if its name ends in .h5 or .hdf5, and else CSV. The
/// header must describe the simulator's points. Returns the number of points.
std::int64_t write_simulation(const Communicator& world, const Simulator& simulator,
                              const PatternHeader& header, const std::filesystem::path& path);

}  // namespace compclust
