cmake_minimum_required(VERSION 3.18)
project(hopfkit VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Stability and Hopf bifurcation of delay differential equations")

option(HOPFKIT_TESTS "Build the tests and benchmarks" OFF)
option(HOPFKIT_WERROR "Treat warnings as errors" OFF)
option(HOPFKIT_SANITIZE "Build with AddressSanitizer and UBSan" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_FLAGS_RELEASE "-O2")
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_definitions(_XOPEN_SOURCE=700)
add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wstrict-prototypes
                    -Wmissing-prototypes -Wvla -Wformat-security -Wundef
                    $<$<C_COMPILER_ID:GNU>:-Wshadow=compatible-local>
                    $<$<BOOL:${HOPFKIT_WERROR}>:-Werror> -fno-math-errno -Wno-psabi)
if(HOPFKIT_SANITIZE)
  add_compile_definitions(HOPFKIT_SANITIZE)
  add_compile_options(-g -O1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
elseif(CMAKE_C_COMPILER_ID STREQUAL "GNU")
  # Complex products without the call that rescues infinities; loops vectorised where that is cheap.
  add_compile_options(-fcx-fortran-rules -fvect-cost-model=dynamic)
endif()

find_package(OpenMP REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(DEPENDENCIES REQUIRED IMPORTED_TARGET lapacke openblas jansson fftw3)
find_library(KLU klu REQUIRED)
find_path(KLU_HEADERS klu.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(FFTW_THREADS fftw3_threads HINTS ${DEPENDENCIES_LIBRARY_DIRS} REQUIRED)

# FLINT 3 absorbed Arb; before that it is a library of its own.
find_library(FLINT flint REQUIRED)
find_path(FLINT_WITH_ARB flint/arb.h)
if(NOT FLINT_WITH_ARB)
  find_library(ARB NAMES flint-arb arb REQUIRED)
endif()

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/*.c)
add_library(hopfkit_static STATIC ${library_sources})
target_include_directories(hopfkit_static PUBLIC include PRIVATE src)
target_include_directories(hopfkit_static SYSTEM PRIVATE ${KLU_HEADERS})
target_compile_definitions(hopfkit_static PRIVATE HOPFKIT_VERSION="${PROJECT_VERSION}")
target_link_libraries(hopfkit_static PUBLIC ${ARB} ${FLINT} ${KLU} ${FFTW_THREADS}
                      PkgConfig::DEPENDENCIES OpenMP::OpenMP_C m)
set_target_properties(hopfkit_static PROPERTIES OUTPUT_NAME hopfkit POSITION_INDEPENDENT_CODE ON)

file(GLOB command_sources CONFIGURE_DEPENDS cli/*.c)
add_executable(hopfkit_command ${command_sources})
target_link_libraries(hopfkit_command PRIVATE hopfkit_static)
set_target_properties(hopfkit_command PROPERTIES OUTPUT_NAME hopfkit)

if(HOPFKIT_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()
