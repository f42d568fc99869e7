pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC . ../src)
target_link_libraries(test_support PUBLIC hopfkit_static PkgConfig::CMOCKA)
target_compile_definitions(test_support PUBLIC EXAMPLES="${PROJECT_SOURCE_DIR}/examples"
                           HOPFKIT_COMMAND="$<TARGET_FILE:hopfkit_command>")

file(GLOB test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.c)
foreach(source ${test_sources})
  string(REGEX REPLACE "(.*)/test_(.*)\\.c" "\\1_\\2" name ${source})
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support)
  add_dependencies(${name} hopfkit_command)
  add_test(NAME ${name} COMMAND ${name})
endforeach()

find_program(HOPFKIT_PYTHON python3 HINTS /usr/bin REQUIRED DOC "A Python with NumPy and pytest")

# An interpreter cannot load a sanitized library, and the tests below add no C code to watch.
if(NOT HOPFKIT_SANITIZE)
  set(python ${HOPFKIT_PYTHON} -B)
  add_test(NAME docs COMMAND ${python} ${CMAKE_CURRENT_SOURCE_DIR}/docs/run ${PROJECT_BINARY_DIR})
  add_test(NAME python COMMAND ${python} -m pytest -q python docs
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(python PROPERTIES ENVIRONMENT
    "PYTHONPATH=${PROJECT_SOURCE_DIR}/python;LD_LIBRARY_PATH=${PROJECT_BINARY_DIR}")
  foreach(name system pip)
    add_test(NAME install_${name}
             COMMAND ${python} -m pytest -q ${CMAKE_CURRENT_SOURCE_DIR}/install/test_${name}.py)
  endforeach()
  # Here for the linter, and to try the target that add_subdirectory offers.
  add_executable(consumer install/consumer/main.c)
  target_link_libraries(consumer PRIVATE hopfkit::hopfkit)
  # The longest start first.
  set_tests_properties(install_system install_pip PROPERTIES COST 100)
  set_property(TEST python install_system APPEND PROPERTY ENVIRONMENT
               HOPFKIT_BUILD=${PROJECT_BINARY_DIR})
endif()

file(GLOB folders_with_rules CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(rules ${folders_with_rules})
  get_filename_component(folder ${rules} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
