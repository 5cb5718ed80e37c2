# Loaded in front of the MPI library by tests/program/test_mpi_errors.py.
add_library(failing_mpi MODULE failing_mpi.cpp)
target_link_libraries(failing_mpi PRIVATE MPI::MPI_CXX)
set_target_properties(failing_mpi PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
