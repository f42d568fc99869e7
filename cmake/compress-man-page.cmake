# Run by CPack on the staged files: Debian keeps man pages compressed.
file(GLOB_RECURSE pages ${CPACK_TEMPORARY_DIRECTORY}/hopfkit.1)
execute_process(COMMAND gzip -9n ${pages})
