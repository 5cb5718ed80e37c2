#include "compclust/parallel/session.hpp"

#include <boost/mpi/communicator.hpp>
#include <boost/mpi/environment.hpp>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdlib>
#include <iostream>
#include <string>
#include <thread>

namespace compclust {

struct Session::Runtime {
  boost::mpi::environment environment;
  /// Carries nothing else, so a failing rank can use it whatever the others are in the middle of.
  boost::mpi::communicator failures{MPI_COMM_WORLD, boost::mpi::comm_duplicate};
};

namespace {

bool started_by_launcher() {
  constexpr std::array variables{"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "PMI_SIZE"};
  return std::ranges::any_of(variables, [](const char* name) { return std::getenv(name) != nullptr; });
}

bool all_arrive(MPI_Comm ranks, std::chrono::seconds patience) {
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(ranks, &request);
  const auto deadline = std::chrono::steady_clock::now() + patience;
  int arrived = 0;
  while (arrived == 0 && std::chrono::steady_clock::now() < deadline) {
    MPI_Test(&request, &arrived, MPI_STATUS_IGNORE);
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return arrived != 0;
}

}  // namespace

Session::Session() {
  if (started_by_launcher() && !boost::mpi::environment::initialized())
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
