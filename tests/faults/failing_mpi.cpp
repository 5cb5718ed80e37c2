// Through MPI's profiling interface, makes call number $FAILING_CALL of $FAILING_ROUTINE fail on the second
// rank.

#include <mpi.h>

#include <atomic>
#include <cstdlib>
#include <string_view>

namespace {

bool fails(std::string_view routine) {
  static std::atomic<long> calls = 0;
  const auto variable = [](const char* name) {
    return std::getenv(name) == nullptr ? "" : std::getenv(name);
  };
  return routine == variable("FAILING_ROUTINE") &&
         std::string_view(variable("OMPI_COMM_WORLD_RANK")) == "1" &&
         ++calls == std::atol(variable("FAILING_CALL"));
}

}  // namespace

// NOLINTBEGIN(readability-identifier-naming, readability-function-size): MPI's own signatures
int MPI_Allreduce(const void* from, void* to, int count, MPI_Datatype type, MPI_Op op, MPI_Comm ranks) {
  return fails(__func__) ? MPI_ERR_OTHER : PMPI_Allreduce(from, to, count, type, op, ranks);
}

int MPI_Reduce(const void* from, void* to, int count, MPI_Datatype type, MPI_Op op, int root,
               MPI_Comm ranks) {
  return fails(__func__) ? MPI_ERR_OTHER : PMPI_Reduce(from, to, count, type, op, root, ranks);
}

int MPI_Bcast(void* data, int count, MPI_Datatype type, int root, MPI_Comm ranks) {
  return fails(__func__) ? MPI_ERR_OTHER : PMPI_Bcast(data, count, type, root, ranks);
}

int MPI_Gather(const void* from, int sent, MPI_Datatype type, void* to, int count, MPI_Datatype to_type,
               int root, MPI_Comm ranks) {
  return fails(__func__) ? MPI_ERR_OTHER : PMPI_Gather(from, sent, type, to, count, to_type, root, ranks);
}

int MPI_Alltoall(const void* from, int sent, MPI_Datatype type, void* to, int count, MPI_Datatype to_type,
                 MPI_Comm ranks) {
  return fails(__func__) ? MPI_ERR_OTHER : PMPI_Alltoall(from, sent, type, to, count, to_type, ranks);
}

int MPI_Irecv(void* to, int count, MPI_Datatype type, int peer, int tag, MPI_Comm ranks,
              MPI_Request* request) {
  return fails(__func__) ? MPI_ERR_OTHER : PMPI_Irecv(to, count, type, peer, tag, ranks, request);
}

int MPI_Isend(const void* from, int count, MPI_Datatype type, int peer, int tag, MPI_Comm ranks,
              MPI_Request* request) {
  return fails(__func__) ? MPI_ERR_OTHER : PMPI_Isend(from, count, type, peer, tag, ranks, request);
}

int MPI_Waitall(int count, MPI_Request* requests, MPI_Status* statuses) {
  return fails(__func__) ? MPI_ERR_OTHER : PMPI_Waitall(count, requests, statuses);
}

int MPI_Comm_split(MPI_Comm ranks, int colour, int key, MPI_Comm* part) {
  return fails(__func__) ? MPI_ERR_OTHER : PMPI_Comm_split(ranks, colour, key, part);
}

int MPI_Comm_dup(MPI_Comm ranks, MPI_Comm* copy) {
  return fails(__func__) ? MPI_ERR_OTHER : PMPI_Comm_dup(ranks, copy);
}

int MPI_Allgather(const void* from, int sent, MPI_Datatype type, void* to, int count, MPI_Datatype to_type,
                  MPI_Comm ranks) {
  return fails(__func__) ? MPI_ERR_OTHER : PMPI_Allgather(from, sent, type, to, count, to_type, ranks);
}

int MPI_Iprobe(int peer, int tag, MPI_Comm ranks, int* found, MPI_Status* status) {
  return fails(__func__) ? MPI_ERR_OTHER : PMPI_Iprobe(peer, tag, ranks, found, status);
}

int MPI_Recv(void* to, int count, MPI_Datatype type, int peer, int tag, MPI_Comm ranks, MPI_Status* status) {
  return fails(__func__) ? MPI_ERR_OTHER : PMPI_Recv(to, count, type, peer, tag, ranks, status);
}

int MPI_Test(MPI_Request* request, int* is_done, MPI_Status* status) {
  return fails(__func__) ? MPI_ERR_OTHER : PMPI_Test(request, is_done, status);
}

int MPI_Barrier(MPI_Comm ranks) { return fails(__func__) ? MPI_ERR_OTHER : PMPI_Barrier(ranks); }

// NOLINTEND(readability-identifier-naming, readability-function-size)
