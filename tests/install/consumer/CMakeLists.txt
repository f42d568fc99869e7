# A project of someone else's, which finds the installed library.
cmake_minimum_required(VERSION 3.19)
project(consumer LANGUAGES C)
find_package(hopfkit 0.1 REQUIRED)
add_executable(consumer main.c)
target_link_libraries(consumer PRIVATE hopfkit::hopfkit)
