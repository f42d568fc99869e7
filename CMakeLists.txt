cmake_minimum_required(VERSION 3.19)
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
add_link_options(LINKER:--as-needed)
if(HOPFKIT_SANITIZE)
  add_compile_definitions(HOPFKIT_SANITIZE)
  add_compile_options(-g -O1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
elseif(CMAKE_C_COMPILER_ID STREQUAL "GNU")
  # Complex products without the call that rescues infinities; loops vectorised where that is cheap.
  add_compile_options(-fcx-fortran-rules -fvect-cost-model=dynamic)
endif()

include(cmake/dependencies.cmake)
include(GNUInstallDirs)
if(HOPFKIT_TESTS)
  enable_testing()
endif()

# The sources are compiled once, for both libraries.
file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/*.c)
add_library(hopfkit_objects OBJECT ${library_sources})
target_include_directories(hopfkit_objects PRIVATE include src)
target_compile_definitions(hopfkit_objects PRIVATE HOPFKIT_VERSION="${PROJECT_VERSION}")
target_link_libraries(hopfkit_objects PRIVATE hopfkit_dependencies)
set_target_properties(hopfkit_objects PROPERTIES POSITION_INDEPENDENT_CODE ON)

# For the command, which then runs from anywhere, and for the tests, which reach inside.
add_library(hopfkit_static STATIC $<TARGET_OBJECTS:hopfkit_objects>)
target_include_directories(hopfkit_static PUBLIC include)
target_link_libraries(hopfkit_static PUBLIC hopfkit_dependencies)
set_target_properties(hopfkit_static PROPERTIES OUTPUT_NAME hopfkit)

# SOVERSION changes only if a program linked to an earlier release could break.
set(exports ${PROJECT_SOURCE_DIR}/cmake/exports.map)
add_library(hopfkit SHARED $<TARGET_OBJECTS:hopfkit_objects>)
add_library(hopfkit::hopfkit ALIAS hopfkit)
target_include_directories(hopfkit INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(hopfkit PRIVATE hopfkit_dependencies)
target_link_options(hopfkit PRIVATE -Xlinker --version-script=${exports})
set_target_properties(hopfkit PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0
                      LINK_DEPENDS ${exports} INSTALL_RPATH_USE_LINK_PATH ON)

file(GLOB command_sources CONFIGURE_DEPENDS cli/*.c)
add_executable(hopfkit_command ${command_sources})
target_link_libraries(hopfkit_command PRIVATE hopfkit_static)
set_target_properties(hopfkit_command PROPERTIES OUTPUT_NAME hopfkit INSTALL_RPATH_USE_LINK_PATH ON)

add_subdirectory(mpi)

if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  # A line for each file costs a start of CMake, which is a sixth of the build's time.
  set_property(GLOBAL PROPERTY RULE_MESSAGES OFF)
  include(cmake/install.cmake)
  include(cmake/debian.cmake)
endif()

if(HOPFKIT_TESTS)
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()
