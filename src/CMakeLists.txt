# Contraction is off so that a sum does not depend on where the compiler finds a fused multiply-add.
function(compclust_compile_options target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off -fno-math-errno
                                           $<$<BOOL:${COMPCLUST_WERROR}>:-Werror>)
  target_compile_definitions(${target} PRIVATE BOOST_ALLOW_DEPRECATED_HEADERS)
endfunction()

# Highway compiles a source once for each instruction set, by having it include itself.
function(compclust_keep_vector_code_apart)
  foreach(source ${ARGN})
    file(STRINGS ${source} includes_itself REGEX "hwy/foreach_target.h")
    if(includes_itself)
      set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
    endif()
  endforeach()
endfunction()

set(public_headers $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

# A part is one static library made of the sources in its folder. It links the parts that it may use.
function(compclust_part name)
  cmake_parse_arguments(PARSE_ARGV 1 part "" "" "USES;LINKS")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp ${name}/*.hpp)
  add_library(compclust_${name} STATIC ${sources})
  set_target_properties(compclust_${name} PROPERTIES LINKER_LANGUAGE CXX)
  list(TRANSFORM part_USES PREPEND compclust_)
  target_link_libraries(compclust_${name} PUBLIC ${part_USES} PRIVATE fmt::fmt ${part_LINKS})
  target_include_directories(compclust_${name} PUBLIC ${public_headers} PRIVATE ${PROJECT_SOURCE_DIR}/src)
  target_compile_features(compclust_${name} PUBLIC cxx_std_20)
  set_target_properties(compclust_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  # A project that includes this one and names no build type still wants a fast sampler.
  target_compile_options(compclust_${name} PRIVATE -fno-semantic-interposition $<$<CONFIG:>:-O2>)
  if(CMAKE_UNITY_BUILD)
    compclust_keep_vector_code_apart(${sources})
  endif()
  compclust_compile_options(compclust_${name})
endfunction()

compclust_part(spatial LINKS Boost::headers Eigen3::Eigen)
compclust_part(model USES spatial LINKS Boost::headers Eigen3::Eigen)
compclust_part(moves USES model LINKS Boost::headers hwy::hwy ${LEMON_LIBRARY})
compclust_part(analysis USES model LINKS Boost::headers Eigen3::Eigen)
compclust_part(parallel USES moves LINKS Boost::mpi Boost::serialization MPI::MPI_CXX)
compclust_part(storage USES analysis parallel LINKS Boost::headers hdf5::hdf5 hdf5::hdf5_hl Threads::Threads ZLIB::ZLIB)
compclust_part(input USES storage
  LINKS Boost::headers nlohmann_json::nlohmann_json PkgConfig::PROJ PkgConfig::LIBZIP
        ZLIB::ZLIB EXPAT::EXPAT Iconv::Iconv)
compclust_part(sampler USES input LINKS Boost::headers)
compclust_part(report USES input LINKS Boost::headers nlohmann_json::nlohmann_json)
include(report/page/assets.cmake)
include(input/formats/libraries.cmake)

# A parallel HDF5's header includes MPI's. HDF5 2 renamed the variable that says so.
if(HDF5_IS_PARALLEL OR HDF5_PROVIDES_PARALLEL)
  target_link_libraries(compclust_storage PRIVATE MPI::MPI_CXX)
endif()
target_include_directories(compclust_model SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
target_include_directories(compclust_moves SYSTEM PRIVATE ${LEMON_INCLUDE_DIR})
# The vector code assumes lanes whose number is known when compiling.
target_compile_definitions(compclust_moves PRIVATE
  "HWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV|HWY_SSSE3)")
target_compile_definitions(compclust_spatial PRIVATE COMPCLUST_VERSION="${PROJECT_VERSION}")

# What other projects link: the parts behind the public headers as one shared library.
add_library(compclust SHARED)
add_library(compclust::compclust ALIAS compclust)
foreach(part spatial model moves analysis parallel storage input sampler)
  target_sources(compclust PRIVATE $<TARGET_OBJECTS:compclust_${part}>)
endforeach()
target_link_libraries(compclust PRIVATE compclust_sampler)
target_include_directories(compclust PUBLIC ${public_headers})
target_compile_features(compclust PUBLIC cxx_std_20)
set_target_properties(compclust PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
                                           LINKER_LANGUAGE CXX)
