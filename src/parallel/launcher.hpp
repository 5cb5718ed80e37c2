#pragma once

#include <optional>

namespace compclust {

/// How this process was started, as far as can be told without starting MPI.
struct Launch {
  int rank = 0;
  std::optional<int> tasks;
  bool offers_mpi = false;
  /// The launcher ran this program itself. Otherwise a shell or a script did, and only passed on its
  /// variables.
  bool is_direct = false;
};

Launch how_launched();

/// Before MPI starts. Open MPI loads the drivers of Omni-Path and its forerunner, which each sleep for 0.1 s.
/// On one host with no such network it is told to use its own transports, unless the user has chosen.
void spare_fabric_drivers();

/// Kills the mpirun above this process, if there is one on this host and it is still there after so long.
/// mpirun waits for every host to confirm the end of a job, and so for a lost one until TCP gives up.
void limit_mpirun_to(int seconds);

/// Nothing unless the environment variable holds digits alone.
std::optional<long> number_in_environment(const char* name);

}  // namespace compclust
