add_executable(bench_process process.c)
target_compile_definitions(bench_process PRIVATE _DEFAULT_SOURCE)

add_executable(bench_jobs jobs.c)
target_link_libraries(bench_jobs PRIVATE hopfkit_static)
target_compile_definitions(bench_jobs PRIVATE EXAMPLES="${PROJECT_SOURCE_DIR}/examples")
