#include "parallel/stall_watch.hpp"

#include <boost/mpi/collectives/all_gather.hpp>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <bit>
#include <chrono>
#include <cstdlib>
#include <exception>
#include <iostream>
#include <utility>

#include "parallel/launcher.hpp"
#include "parallel/mpi_call.hpp"

namespace compclust {
namespace {

constexpr long default_stall_seconds = 300;
constexpr int host_name_bytes = 65;
constexpr double beats_in_the_limit = 40;
constexpr double warning_share = 0.2;
constexpr double poll_seconds = 0.025;
/// A longer gap between two polls means that this process was suspended, most likely with all the others.
constexpr double longest_counted_gap = 10 * poll_seconds;

}  // namespace

void abort_job(const std::string& message, int status) {
  std::cerr << message + '\n';
  if (const double limit = StallWatch::asked_limit(); limit > 0)
    limit_mpirun_to(static_cast<int>(std::clamp(limit / 10, 3.0, 30.0)));
  ::alarm(10);  // MPI_Abort may wait for a launcher that is out of reach.
  MPI_Abort(MPI_COMM_WORLD, status);
  std::_Exit(status);
}

double StallWatch::asked_limit() {
  return static_cast<double>(
      number_in_environment("COMPCLUST_STALL_SECONDS").value_or(default_stall_seconds));
}

StallWatch::StallWatch(double limit_seconds) : limit_(limit_seconds) {
  std::array<char, host_name_bytes> host{};
  ::gethostname(host.data(), host.size() - 1);
  boost::mpi::all_gather(ranks_, host.data(), host_name_bytes, hosts_);
  for (int rank = 0; rank < ranks_.size(); ++rank) {
    if ((rank == 0) != (ranks_.rank() == 0)) peers_.push_back({rank});
  }
  thread_ = std::thread([this] {
    try {
      watch();
    } catch (const std::exception& error) {
      abort_job(fmt::format("compclust: error: {} (on rank {})", error.what(), ranks_.rank()), 1);
    }
  });
}

StallWatch::~StallWatch() {
  if (std::uncaught_exceptions() > 0)
    abort_job("compclust: error: an exception ended " + name_of(ranks_.rank()), 1);
  const MpiCall call;
  if (MPI_Barrier(MPI_COMM_WORLD) != MPI_SUCCESS)
    abort_job(fmt::format("compclust: error: MPI_Barrier failed (on rank {})", ranks_.rank()), 1);
  is_leaving_ = true;
  thread_.join();
}

void StallWatch::watch() {
  using Clock = std::chrono::steady_clock;
  Clock::time_point polled = Clock::now();
  std::uint64_t edges_at_beat = 0;
  double since_beat = 0;
  while (!is_leaving_ || !take_leave()) {
    std::this_thread::sleep_for(std::chrono::duration<double>(is_leaving_ ? 0.001 : poll_seconds));
    const Clock::time_point before = std::exchange(polled, Clock::now());
    const double gap = std::min(std::chrono::duration<double>(polled - before).count(), longest_counted_gap);
    for (Peer& peer : peers_) peer.silence += peer.has_left ? 0 : gap;
    standstill_ += gap;
    since_beat += gap;
    listen();
    if (since_beat >= limit_ / beats_in_the_limit && !is_leaving_) {
      since_beat = 0;
      const std::uint64_t edges = MpiCall::edges();
      const bool worked = std::exchange(edges_at_beat, edges) != edges || edges % 2 == 0;
      if (worked || ranks_.rank() != 0) standstill_ = 0;
      for (Peer& peer : peers_) send(peer, worked ? Beat::working : Beat::waiting);
    }
    judge();
  }
}

void StallWatch::listen() {
  // A probe that finds nothing may itself bring in what the next one finds.
  for (int misses = 0; misses < 2;) {
    int found = 0;
    MPI_Status status;
    check_mpi("MPI_Iprobe", MPI_Iprobe(MPI_ANY_SOURCE, 0, ranks_, &found, &status));
    misses = found != 0 ? 0 : misses + 1;
    if (found == 0) continue;
    Beat beat{};
    check_mpi("MPI_Recv", MPI_Recv(&beat, 1, MPI_INT, status.MPI_SOURCE, 0, ranks_, MPI_STATUS_IGNORE));
    Peer& peer = peers_[std::max(status.MPI_SOURCE - 1, 0)];
    peer.silence = 0;
    peer.has_left = beat == Beat::farewell;
    if (beat != Beat::waiting) standstill_ = 0;
  }
}

/// Unless the last one is still on its way.
void StallWatch::send(Peer& peer, Beat beat) {
  int is_through = 0;
  check_mpi("MPI_Test", MPI_Test(&peer.sending, &is_through, MPI_STATUS_IGNORE));
  if (is_through == 0 || peer.sent == Beat::farewell) return;
  peer.sent = beat;
  check_mpi("MPI_Isend", MPI_Isend(&peer.sent, 1, MPI_INT, peer.rank, 0, ranks_, &peer.sending));
}

/// True once farewells have gone both ways, which leaves no message for MPI_Finalize to find.
bool StallWatch::take_leave() {
  for (Peer& peer : peers_) send(peer, Beat::farewell);
  return std::ranges::all_of(peers_, [](const Peer& peer) {
    return peer.has_left && peer.sent == Beat::farewell && peer.sending == MPI_REQUEST_NULL;
  });
}

void StallWatch::judge() {
  const Peer& quietest = *std::ranges::max_element(peers_, {}, &Peer::silence);
  // A silent rank soon has the others waiting, and is the better thing to name.
  const bool is_silent = quietest.silence >= std::min(standstill_, warning_share * limit_) / 2;
  const double seconds = is_silent ? quietest.silence : standstill_;
  const auto stall = [&] {
    return is_silent ? fmt::format("{} has heard nothing from {} for {:.0f} s", name_of(ranks_.rank()),
                                   name_of(quietest.rank), seconds)
                     : fmt::format("all ranks have waited for each other for {:.0f} s", seconds);
  };
  // When the first rank is lost all the others notice. They speak in turn, so that mostly one is heard.
  const auto turn = static_cast<double>(std::bit_width(static_cast<unsigned>(ranks_.rank())));
  if (seconds >= limit_ * (1 + turn / 20)) {
    abort_job(
        fmt::format("compclust: error: the job has stalled: {}. A host or a link is down. Any checkpoint "
                    "stands, and --resume continues it; COMPCLUST_STALL_SECONDS sets this limit",
                    stall()),
        1);
  }
  const bool warns = seconds >= warning_share * limit_ && ranks_.rank() <= 1;
  if (warns && !has_warned_)
    std::cerr << fmt::format("warning: {}; the job ends if that lasts {:.0f} s\n", stall(), limit_);
  if (!warns && has_warned_) std::cerr << "note: the stall is over\n";
  has_warned_ = warns;
}

std::string StallWatch::name_of(int rank) const {
  return fmt::format("rank {} on {}", rank, &hosts_[static_cast<std::size_t>(rank) * host_name_bytes]);
}

}  // namespace compclust
