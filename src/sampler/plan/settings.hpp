#pragma once

#include <cstdint>

#include "compclust/model/model_options.hpp"
#include "compclust/sampler/sampler_options.hpp"
#include "moves/choice/kernels.hpp"
#include "storage/runs/run_record.hpp"

namespace compclust {

/// Fills in the defaults. Throws InputError for options that make no sense. An automatic r_max is left at 0.
RunSettings resolve_settings(const SamplerOptions& options, const ModelOptions& model,
                             const PatternInfo& pattern);

/// The draws that were asked for, or else the cap on a run that goes on until it has converged.
std::uint64_t target_draws(const SamplerOptions& options, const PatternInfo& pattern, const Priors& priors);
/// What one chain keeps of it.
std::size_t bytes_a_draw(const Priors& priors);

/// Whether a run that is so short may stop if it has converged. `margin` is D over its threshold.
bool is_long_enough(const PatternInfo& pattern, std::uint64_t draws, double margin);

KernelOptions kernel_options(const RunSettings& settings);
/// Whether the sampler has moves that change the partition and the parameters together.
bool moves_parameters(const RunSettings& settings);
/// 0 where that is left to the program.
int block_cells(const RunSettings& settings);
double neighbour_budget(const RunSettings& settings);
double hottest_power(const RunSettings& settings);

/// The partitions that one chain moves.
std::uint32_t replica_count(const RunSettings& settings);

}  // namespace compclust
