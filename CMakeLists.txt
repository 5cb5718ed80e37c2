cmake_minimum_required(VERSION 3.22)
project(compclust VERSION 1.0.0 DESCRIPTION "Bayesian complementary clustering" LANGUAGES C CXX)

option(COMPCLUST_BUILD_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(COMPCLUST_WERROR "Treat compiler warnings in the source as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)

include(GNUInstallDirs)
include(src/dependencies.cmake)

add_subdirectory(src)
add_subdirectory(apps/compclust)
if(COMPCLUST_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
