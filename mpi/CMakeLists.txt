option(HOPFKIT_MPI "Build hopfkit-mpi if MPI is found" ON)
if(HOPFKIT_MPI)
  find_package(MPI QUIET COMPONENTS C)
endif()
if(NOT HOPFKIT_MPI OR NOT MPI_C_FOUND)
  message(STATUS "hopfkit-mpi is left out; it needs libopenmpi-dev or libmpich-dev")
  return()
endif()

# Everything of the command but its main.
add_executable(hopfkit_mpi main.c $<FILTER:$<TARGET_OBJECTS:hopfkit_command>,EXCLUDE,/main\\.c\\.o>)
add_dependencies(hopfkit_mpi hopfkit_command)
target_include_directories(hopfkit_mpi PRIVATE ${PROJECT_SOURCE_DIR}/cli ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(hopfkit_mpi PRIVATE hopfkit_static MPI::MPI_C)
set_target_properties(hopfkit_mpi PROPERTIES OUTPUT_NAME hopfkit-mpi
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} INSTALL_RPATH_USE_LINK_PATH ON)

include(GNUInstallDirs)
install(TARGETS hopfkit_mpi RUNTIME DESTINATION ${CMAKE_INSTALL_BINDIR} COMPONENT mpi)
