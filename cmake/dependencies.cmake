# The libraries that hopfkit stands on, as the one target hopfkit_dependencies.
find_package(OpenMP REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(DEPENDENCIES REQUIRED IMPORTED_TARGET lapacke openblas jansson fftw3)
find_library(KLU klu REQUIRED)
find_path(KLU_HEADERS klu.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(FFTW_THREADS fftw3_threads HINTS ${DEPENDENCIES_LIBRARY_DIRS} REQUIRED)

# FLINT 3 absorbed Arb; before that it is a library of its own.
find_library(FLINT flint REQUIRED)
find_path(FLINT_HEADERS flint/flint.h REQUIRED)
if(NOT EXISTS ${FLINT_HEADERS}/flint/arb.h)
  find_library(ARB NAMES flint-arb arb REQUIRED)
endif()

add_library(hopfkit_dependencies INTERFACE)
target_include_directories(hopfkit_dependencies SYSTEM INTERFACE ${KLU_HEADERS} ${FLINT_HEADERS})
target_link_libraries(hopfkit_dependencies INTERFACE ${ARB} ${FLINT} ${KLU} ${FFTW_THREADS}
                      PkgConfig::DEPENDENCIES OpenMP::OpenMP_C m)
