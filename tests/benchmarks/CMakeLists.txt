# Each source is one program. It is built on request, and the target run_<name> also runs it.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source ${sources})
  get_filename_component(name ${source} NAME_WE)
  compclust_test_program(${name} sampler EXCLUDE_FROM_ALL ${source})
  if(NOT name STREQUAL "calibration")
    add_custom_target(run_${name} ${name} USES_TERMINAL)
  endif()
endforeach()

set_target_properties(calibration PROPERTIES EXCLUDE_FROM_ALL OFF)
set(launch ${CMAKE_COMMAND} -E env OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
           ${MPIEXEC_EXECUTABLE} --oversubscribe ${MPIEXEC_NUMPROC_FLAG})
add_custom_target(run_calibration ${launch} 2 $<TARGET_FILE:calibration> 4000 USES_TERMINAL)

add_test(NAME calibration.short COMMAND ${launch} 2 $<TARGET_FILE:calibration> 200)
add_test(NAME calibration.catches_a_wrong_model COMMAND calibration 30 auto 1.3)
add_test(NAME calibration.flexible COMMAND calibration 100 auto 1 flexible)
add_test(NAME calibration.slow_flexible COMMAND calibration 1000 auto 1 flexible)
add_test(NAME calibration.slow_errors COMMAND calibration 500 auto 1 errors)
set_tests_properties(calibration.slow_flexible calibration.slow_errors PROPERTIES LABELS slow)
set_tests_properties(calibration.short PROPERTIES TIMEOUT 900 PROCESSORS 2)
set_tests_properties(calibration.catches_a_wrong_model PROPERTIES PASS_REGULAR_EXPRESSION "sigma[^\n]*NOT UNIFORM")
