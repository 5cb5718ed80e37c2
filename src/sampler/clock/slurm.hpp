#pragma once

#include <optional>

namespace compclust {

/// The seconds until SLURM ends the job that this process is in, if there is such a job and it has a limit.
/// Where SLURM must be asked, only the first rank asks and learns the answer.
[[nodiscard]] std::optional<double> slurm_seconds_left();

}  // namespace compclust
