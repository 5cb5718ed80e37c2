#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "parallel/communicator.hpp"
#include "storage/runs/run_record.hpp"

namespace compclust {

/// Collective. Changes with any point's position, type or row, and not with the slicing.
std::uint64_t digest_points(const Communicator& world, const PointSlice& slice);

/// Each way in which a run that is asked for is not the run that was saved, as "--seed is 2, not 1".
/// Computed values may differ by rounding, as they do between machines.
std::vector<std::string> differences(const RunHeader& asked, const RunHeader& saved);

}  // namespace compclust
