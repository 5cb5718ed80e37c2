find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(compclust_program ${sources})
target_link_libraries(compclust_program PRIVATE compclust_sampler compclust_report CLI11::CLI11 fmt::fmt
                                                nlohmann_json::nlohmann_json)
target_include_directories(compclust_program PRIVATE ${PROJECT_SOURCE_DIR}/src)
set_target_properties(compclust_program PROPERTIES OUTPUT_NAME compclust
                                                   RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
compclust_compile_options(compclust_program)
# Nothing here is hot, and optimising CLI11 in every file would triple the time to build.
target_compile_options(compclust_program PRIVATE -O0)

add_library(compclust_allocator OBJECT allocator/huge_pages.cpp)
compclust_compile_options(compclust_allocator)
target_link_libraries(compclust_program PRIVATE compclust_allocator)
