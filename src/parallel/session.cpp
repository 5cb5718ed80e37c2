#include "compclust/parallel/session.hpp"

#include <boost/mpi/communicator.hpp>
#include <boost/mpi/environment.hpp>

#include <chrono>
#include <iostream>
#include <string>
#include <thread>

#include "parallel/launcher.hpp"

namespace compclust {

struct Session::Runtime {
  boost::mpi::environment environment;
  /// Carries nothing else, so a failing rank can use it whatever the others are in the middle of.
  boost::mpi::communicator failures{MPI_COMM_WORLD, boost::mpi::comm_duplicate};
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
  if (how_launched().offers_mpi && !boost::mpi::environment::initialized())
    runtime_ = std::make_unique<Runtime>();
}

Session::~Session() = default;

bool Session::is_root() const {
  return !boost::mpi::environment::initialized() || boost::mpi::communicator().rank() == 0;
}

int Session::fail(std::string_view message, int status) const {
  const bool alone = runtime_ && !all_arrive(runtime_->failures, std::chrono::seconds(5));
  if (alone) {
    std::cerr << std::string(message) + " (on rank " + std::to_string(runtime_->failures.rank()) + ")\n";
    boost::mpi::environment::abort(status);
  }
  if (is_root()) std::cerr << std::string(message) + '\n';
  return status;
}

}  // namespace compclust
