#include "compclust/parallel/session.hpp"

#include <boost/mpi/collectives/all_reduce.hpp>
#include <boost/mpi/communicator.hpp>
#include <boost/mpi/environment.hpp>

#include <chrono>
#include <iostream>
#include <limits>
#include <optional>
#include <string>
#include <thread>

#include "parallel/launcher.hpp"
#include "parallel/stall_watch.hpp"

namespace compclust {

struct Session::Runtime {
  explicit Runtime(double stall_limit)
      : environment(stall_limit > 0 ? boost::mpi::threading::multiple : boost::mpi::threading::single) {
    try {
      failures = boost::mpi::communicator(MPI_COMM_WORLD, boost::mpi::comm_duplicate);
      start_watch(stall_limit);
    } catch (const boost::mpi::exception& error) {
      abort_job(std::string("compclust: error: ") + error.what(), 1);
    }
  }

  /// A launcher need not pass variables on to other hosts, so the first rank's limit holds for all.
  void start_watch(double asked) {
    const bool is_first = failures.rank() == 0;
    double limit = is_first ? asked : std::numeric_limits<double>::infinity();
    if (boost::mpi::environment::thread_level() != boost::mpi::threading::multiple) limit = 0;
    limit = boost::mpi::all_reduce(failures, limit, boost::mpi::minimum<double>());
    if (failures.size() == 1) return;
    if (limit > 0) watch.emplace(limit);
    if (limit == 0 && asked > 0 && is_first)
      std::cerr << "note: this MPI allows no second thread, so a lost host will not be noticed\n";
  }

  boost::mpi::environment environment;
  /// Carries nothing else, so a failing rank can use it whatever the others are in the middle of.
  boost::mpi::communicator failures;
  std::optional<StallWatch> watch;
};

namespace {

/// False too if MPI itself fails.
bool all_arrive(MPI_Comm ranks, std::chrono::seconds patience) {
  MPI_Request request = MPI_REQUEST_NULL;
  if (MPI_Ibarrier(ranks, &request) != MPI_SUCCESS) return false;
  const auto deadline = std::chrono::steady_clock::now() + patience;
  int arrived = 0;
  while (arrived == 0 && std::chrono::steady_clock::now() < deadline) {
    if (MPI_Test(&request, &arrived, MPI_STATUS_IGNORE) != MPI_SUCCESS) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return arrived != 0;
}

}  // namespace

Session::Session() {
  if (!how_launched().offers_mpi || boost::mpi::environment::initialized()) return;
  spare_fabric_drivers();
  runtime_ = std::make_unique<Runtime>(StallWatch::asked_limit());
}

Session::~Session() = default;

bool Session::is_root() const {
  return !boost::mpi::environment::initialized() || boost::mpi::communicator().rank() == 0;
}

int Session::fail(std::string_view message, int status) const {
  const bool alone = runtime_ && !all_arrive(runtime_->failures, std::chrono::seconds(5));
  if (alone)
    abort_job(std::string(message) + " (on rank " + std::to_string(runtime_->failures.rank()) + ")", status);
  if (is_root()) std::cerr << std::string(message) + '\n';
  return status;
}

}  // namespace compclust
