# libFuzzer on the three readers. It needs clang, so it is a project of its own:
#   cmake -S tests/fuzz -B build-fuzz -DCMAKE_C_COMPILER=clang && cmake --build build-fuzz
#   ctest --test-dir build-fuzz                       the short, seeded run
#   cd build-fuzz && ./fuzz_ode corpus/ode -dict=words.dict -max_total_time=600
cmake_minimum_required(VERSION 3.19)

if(NOT CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  # Within the main build: a target for the linter, and in `make sanitize` the short run.
  file(GLOB harnesses CONFIGURE_DEPENDS *.c)
  add_library(fuzz_harnesses OBJECT ${harnesses})
  target_include_directories(fuzz_harnesses PRIVATE ../../include ../../src)
  if(HOPFKIT_SANITIZE)
    add_test(NAME fuzz COMMAND ${CMAKE_CTEST_COMMAND}
             --build-and-test ${CMAKE_CURRENT_SOURCE_DIR} ${CMAKE_CURRENT_BINARY_DIR}/clang
             --build-generator ${CMAKE_GENERATOR} --build-noclean
             --build-options -DCMAKE_C_COMPILER=clang
             --test-command ${CMAKE_CTEST_COMMAND} --output-on-failure)
    set_tests_properties(fuzz PROPERTIES COST 1000) # so that it starts first
  endif()
  return()
endif()

project(hopfkit_fuzz LANGUAGES C)
enable_testing()
get_filename_component(root ../.. ABSOLUTE)
set(CMAKE_C_STANDARD 11)
add_compile_definitions(_XOPEN_SOURCE=700 HOPFKIT_SANITIZE FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION)
add_link_options(-fsanitize=fuzzer,address,undefined LINKER:--gc-sections)
include_directories(${root}/include ${root}/src)
include(${root}/cmake/dependencies.cmake)

# What the readers call but other tests cover; left plain, as that builds and runs faster.
set(below certify/ball.c certify/evaluate.c)
list(TRANSFORM below PREPEND ${root}/src/)
add_library(below STATIC ${below})
target_compile_options(below PRIVATE -ffunction-sections)
target_link_libraries(below PUBLIC ${ARB} ${FLINT} m)

file(GLOB_RECURSE model CONFIGURE_DEPENDS ${root}/src/model/*.c)
set(others base/arena.c base/job.c base/text.c expr/derive.c expr/graph.c expr/tape.c
           claims/printed.c claims/read.c claims/settings.c)
list(TRANSFORM others PREPEND ${root}/src/)
add_library(readers OBJECT ${model} ${others} harness.c)
target_compile_options(readers PUBLIC -g -O1 -fno-sanitize-recover=all
                       -fsanitize=fuzzer-no-link,address,undefined,float-cast-overflow)
target_link_libraries(readers PUBLIC below)

configure_file(words.dict words.dict COPYONLY)
foreach(reader dde ode claims)
  add_executable(fuzz_${reader} ${reader}.c)
  target_link_libraries(fuzz_${reader} PRIVATE readers)
  file(GLOB seeds seeds/${reader}/* ${root}/examples/*.${reader})
  file(COPY ${seeds} DESTINATION corpus/${reader})
  list(JOIN seeds , seeds)
  add_test(NAME ${reader} COMMAND fuzz_${reader} -seed=1 -runs=10000 -max_len=1000 -dict=words.dict
           -verbosity=0 -seed_inputs=${seeds})
endforeach()
