cmake_minimum_required(VERSION 3.22)
project(example LANGUAGES CXX)

set(COMPCLUST_GIT "" CACHE STRING "A repository to build compclust from; empty to use an installed copy")
if(COMPCLUST_GIT)
  include(FetchContent)
  FetchContent_Declare(compclust GIT_REPOSITORY ${COMPCLUST_GIT} GIT_TAG main)
  FetchContent_MakeAvailable(compclust)
elseif(NOT TARGET compclust::compclust)
  find_package(compclust 1 REQUIRED)
endif()

add_executable(example example.cpp)
target_link_libraries(example PRIVATE compclust::compclust)
