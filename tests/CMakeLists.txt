find_package(GTest REQUIRED)
# The distribution's packages, numpy among them, belong to its own Python, whichever comes first on the path.
if(NOT DEFINED Python3_EXECUTABLE AND EXISTS /usr/bin/python3)
  set(Python3_EXECUTABLE /usr/bin/python3)
endif()
find_package(Python3 REQUIRED COMPONENTS Interpreter)
find_library(RAPIDCHECK_LIBRARY rapidcheck REQUIRED)

function(compclust_test_program target part)
  add_executable(${target} ${ARGN})
  target_link_libraries(${target} PRIVATE compclust_${part} fmt::fmt Boost::headers nlohmann_json::nlohmann_json)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/tests)
  target_compile_definitions(${target} PRIVATE COMPCLUST_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                               BOOST_ALLOW_DEPRECATED_HEADERS)
endfunction()

# Unit tests: one program a part, from tests/<part>/*.cpp.
foreach(part spatial model moves analysis parallel storage input sampler report)
  file(GLOB sources CONFIGURE_DEPENDS ${part}/*.cpp)
  if(sources)
    compclust_test_program(${part}_tests ${part} ${sources})
    target_link_libraries(${part}_tests PRIVATE GTest::gmock GTest::gtest_main ${RAPIDCHECK_LIBRARY})
    target_compile_options(${part}_tests PRIVATE -O0)
    add_test(NAME unit.${part} COMMAND ${part}_tests --gtest_brief=1)
    set_tests_properties(unit.${part} PROPERTIES TIMEOUT 900 ENVIRONMENT RC_PARAMS=seed=1)
  endif()
endforeach()

# The program as users run it: tests/program/test_*.py, and slow_*.py under the label "slow".
file(GLOB scripts CONFIGURE_DEPENDS program/test_*.py program/slow_*.py)
foreach(script ${scripts})
  get_filename_component(name ${script} NAME_WE)
  string(REGEX REPLACE "^test_" "" name ${name})
  add_test(NAME program.${name} COMMAND ${Python3_EXECUTABLE} -B ${script})
  # Both cores: ranks that wait on each other crawl when another test competes with them.
  set_tests_properties(program.${name} PROPERTIES TIMEOUT 900 PROCESSORS 2 SKIP_RETURN_CODE 77
                       ENVIRONMENT COMPCLUST=$<TARGET_FILE:compclust_program>)
  if(name MATCHES "^slow_")
    set_tests_properties(program.${name} PROPERTIES LABELS slow TIMEOUT 7200)
  endif()
endforeach()

add_subdirectory(${PROJECT_SOURCE_DIR}/docs/example example)
add_test(NAME library.example COMMAND example)
# Its pairs are all 1 apart, which makes sigma the square root of pi / 4, or 0.886.
set_tests_properties(library.example PROPERTIES TIMEOUT 900 PASS_REGULAR_EXPRESSION "^sigma 0\\.(8[7-9]|90)")

# Benchmarks, fuzzers and the like bring their own CMakeLists.txt.
foreach(folder benchmarks faults fuzz)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()
