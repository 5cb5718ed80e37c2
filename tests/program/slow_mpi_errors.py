"""Each kind of MPI call fails in turn."""

import unittest

import test_mpi_errors


class EveryCall(test_mpi_errors.FailedCallTest):
    def test_no_failure_passes_or_hangs(self):
        self.assert_ends_and_resumes(MPI_Comm_split=2, MPI_Alltoall=2, MPI_Gather=40, MPI_Allreduce=100, MPI_Reduce=150,
                                     MPI_Bcast=250, MPI_Irecv=150, MPI_Isend=200)

    def test_nor_does_one_in_the_watch_for_stalls(self):
        self.assert_ends_and_resumes(MPI_Comm_dup=1, MPI_Allgather=1, MPI_Iprobe=3, MPI_Recv=1, MPI_Test=1, MPI_Barrier=1)


if __name__ == "__main__":
    unittest.main()
