if(TARGET hopfkit_mpi)
  add_test(NAME sweep_mpi
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/with-mpi $<TARGET_FILE:hopfkit_command>
                   $<TARGET_FILE:hopfkit_mpi> ${PROJECT_SOURCE_DIR}/examples/mackey-glass.dde
                   ${MPIEXEC_EXECUTABLE})
  set_tests_properties(sweep_mpi PROPERTIES TIMEOUT 120)
endif()
