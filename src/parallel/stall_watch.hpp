#pragma once

#include <boost/mpi/communicator.hpp>

#include <atomic>
#include <string>
#include <thread>
#include <vector>

namespace compclust {

/// Ends a job that can no longer go on, which MPI would leave waiting for ever.
///
/// A thread of each rank trades heartbeats with the first, whatever the rank is doing, so a long step is no
/// stall. It is one when a rank falls silent, or when all wait in MPI and none moves on.
class StallWatch {
 public:
  /// From COMPCLUST_STALL_SECONDS; 0 for no watch.
  static double asked_limit();

  /// Collective. It needs MPI_THREAD_MULTIPLE on all ranks. A stall is reported after a fifth of the limit.
  explicit StallWatch(double limit_seconds);
  /// Collective. Goes on watching until all ranks have come.
  ~StallWatch();
  StallWatch(const StallWatch&) = delete;
  StallWatch& operator=(const StallWatch&) = delete;

 private:
  enum class Beat : int { waiting, working, farewell };
  struct Peer {
    int rank;
    double silence = 0;
    bool has_left = false;
    Beat sent = Beat::waiting;
    MPI_Request sending = MPI_REQUEST_NULL;
  };

  void watch();
  void listen();
  void send(Peer& peer, Beat beat);
  bool take_leave();
  void judge();
  [[nodiscard]] std::string name_of(int rank) const;

  boost::mpi::communicator ranks_{MPI_COMM_WORLD, boost::mpi::comm_duplicate};
  double limit_;
  std::vector<char> hosts_;  ///< Their names, by rank, in fields of one length.
  std::vector<Peer> peers_;
  double standstill_ = 0;  ///< The seconds since any rank was known to work.
  bool has_warned_ = false;
  std::atomic<bool> is_leaving_ = false;
  std::thread thread_;
};

/// Prints the message, and ends all ranks with that status.
[[noreturn]] void abort_job(const std::string& message, int status);

}  // namespace compclust
