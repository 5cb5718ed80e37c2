option(COMPCLUST_FUZZ "Build the libFuzzer targets, which need Clang" OFF)
if(NOT COMPCLUST_FUZZ)
  # Never built, but it shows these sources to clang-tidy.
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_library(fuzz_sources OBJECT EXCLUDE_FROM_ALL ${sources})
  set_target_properties(fuzz_sources PROPERTIES UNITY_BUILD OFF)
  target_include_directories(fuzz_sources PRIVATE ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/include)
  return()
endif()

# The parsers are compiled again, with coverage and sanitizers.
set(input ${PROJECT_SOURCE_DIR}/src/input)
file(GLOB sources CONFIGURE_DEPENDS ${input}/text/*.cpp ${input}/table/*.cpp)
foreach(name region/ascii_grid geo/grid_reference geo/crs geo/shape_text geo/sky geo/units points/axis_order
             points/column_values points/columns points/decimal_mark points/header_rows points/overlays
             points/placeholders points/position_choice points/position_names points/position_reader
             points/read_records points/row_conditions points/type_list points/type_map points/type_source
             region/density_raster)
  list(APPEND sources ${input}/${name}.cpp)
endforeach()
set(sanitizers address,undefined,float-cast-overflow)
add_library(fuzzed_parsers STATIC ${sources})
set_target_properties(fuzzed_parsers PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 12)
target_include_directories(fuzzed_parsers PUBLIC ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/include)
target_compile_options(fuzzed_parsers PUBLIC -O1 -gline-tables-only -fsanitize=fuzzer-no-link,${sanitizers}
                                             -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
target_link_libraries(fuzzed_parsers PUBLIC fmt::fmt Boost::headers nlohmann_json::nlohmann_json PkgConfig::PROJ
                                            PkgConfig::LIBZIP ZLIB::ZLIB EXPAT::EXPAT Iconv::Iconv)

add_custom_target(fuzzers)
foreach(parser table grid_reference raster shape sky table_options)
  add_executable(fuzz_${parser} fuzz_${parser}.cpp)
  target_link_libraries(fuzz_${parser} PRIVATE fuzzed_parsers -fsanitize=fuzzer,${sanitizers})
  add_dependencies(fuzzers fuzz_${parser})
endforeach()
