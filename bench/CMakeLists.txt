add_executable(bench_process process.c)
target_compile_definitions(bench_process PRIVATE _DEFAULT_SOURCE)

foreach(name jobs sweep)
  add_executable(bench_${name} ${name}.c)
  target_link_libraries(bench_${name} PRIVATE hopfkit_static)
  target_compile_definitions(bench_${name} PRIVATE EXAMPLES="${PROJECT_SOURCE_DIR}/examples")
endforeach()
