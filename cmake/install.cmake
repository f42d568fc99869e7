# What `cmake --install` puts where. docs/install.md lists it.
include(CMakePackageConfigHelpers)

install(TARGETS hopfkit_command)
install(TARGETS hopfkit EXPORT hopfkit INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/hopfkit TYPE INCLUDE)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/hopfkit)
install(EXPORT hopfkit NAMESPACE hopfkit:: FILE hopfkitConfig.cmake DESTINATION ${package_folder})
write_basic_package_version_file(hopfkitConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/hopfkitConfigVersion.cmake DESTINATION ${package_folder})

file(RELATIVE_PATH headers_from_library ${CMAKE_INSTALL_FULL_LIBDIR}
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/hopfkit.pc.in hopfkit.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/hopfkit.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

add_custom_command(OUTPUT hopfkit.1
  COMMAND ${PROJECT_SOURCE_DIR}/packaging/man-page $<TARGET_FILE:hopfkit_command> hopfkit.1
  DEPENDS hopfkit_command packaging/man-page COMMENT "Writing the man page" VERBATIM)
add_custom_target(hopfkit_man_page ALL DEPENDS hopfkit.1)
install(FILES ${PROJECT_BINARY_DIR}/hopfkit.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES packaging/completion.bash RENAME hopfkit
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

install(FILES README.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY docs TYPE DOC)
# Not with the manual, which small systems leave out. `draw` works only in the source tree.
install(DIRECTORY examples DESTINATION ${CMAKE_INSTALL_DATADIR}/hopfkit PATTERN draw EXCLUDE)
