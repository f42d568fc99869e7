# One Debian package with what is installed. dpkg-shlibdeps names the libraries that it needs.
set(CPACK_GENERATOR DEB)
# Only the default component: hopfkit-mpi would make everyone install MPI.
set(CPACK_INSTALL_CMAKE_PROJECTS "${PROJECT_BINARY_DIR};hopfkit;Unspecified;/")
set(CPACK_STRIP_FILES ON)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/compress-man-page.cmake)
set(CPACK_PACKAGE_DESCRIPTION
    "Finds the equilibria of delay differential equations, typed as a paper prints
them, with their stability, Hopf points, normal forms and periodic orbits.
This package holds the command, the C library and its headers.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuplot-nox | gnuplot")
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
# The field is required. Whoever hands the package on overrides it, as docs/install.md shows.
set(CPACK_DEBIAN_PACKAGE_MAINTAINER "The hopfkit authors")
include(CPack)
