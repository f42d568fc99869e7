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

file(GLOB folders_with_rules CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(rules ${folders_with_rules})
  get_filename_component(folder ${rules} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
