#pragma once

#include <atomic>
#include <cstdint>

namespace compclust {

/// Lives for the length of a blocking MPI call, so that the StallWatch can tell waiting from working.
class MpiCall {
 public:
  MpiCall() { count_edge(); }
  ~MpiCall() { count_edge(); }
  MpiCall(const MpiCall&) = delete;
  MpiCall& operator=(const MpiCall&) = delete;

  /// The starts and ends of calls so far, which is odd during one.
  static std::uint64_t edges() { return counter().load(std::memory_order_relaxed); }

 private:
  static std::atomic<std::uint64_t>& counter() {
    static std::atomic<std::uint64_t> edges = 0;
    return edges;
  }
  static void count_edge() { counter().fetch_add(1, std::memory_order_relaxed); }
};

/// Boost.MPI has errors returned, and throws for its own calls. This throws for the others.
void check_mpi(const char* routine, int result);

}  // namespace compclust
