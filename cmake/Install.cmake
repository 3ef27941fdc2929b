# The install rules, the package that find_package(cloak) reads, and CPack.

include(CMakePackageConfigHelpers)
set(cloak_package_dir ${CMAKE_INSTALL_DATADIR}/cmake/cloak)

install(TARGETS cloak EXPORT cloakTargets)
install(DIRECTORY include/cloak TYPE INCLUDE)
install(EXPORT cloakTargets NAMESPACE cloak:: DESTINATION ${cloak_package_dir})
write_basic_package_version_file(cloakConfigVersion.cmake
                                 COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)

# The archives are installed if they were built. Their sources always are.
if(TARGET cloak_precompiled AND NOT CLOAK_SANITIZE)
  install(TARGETS cloak_precompiled cloak_precompiled_search cloak_precompiled_source
                  cloak_precompiled_cluster OPTIONAL)
endif()
cmake_path(ABSOLUTE_PATH cloak_package_dir BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX} OUTPUT_VARIABLE from)
file(RELATIVE_PATH cloak_archive_stem ${from}
     ${CMAKE_INSTALL_FULL_LIBDIR}/${CMAKE_STATIC_LIBRARY_PREFIX}cloak_precompiled)
cloak_describe_toolchain(cloak_toolchain)
configure_file(cmake/cloakConfig.cmake.in package/cloakConfig.cmake @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/package/cloakConfig.cmake
              ${PROJECT_BINARY_DIR}/cloakConfigVersion.cmake
              cmake/Libraries.cmake cmake/precompiled.cpp cmake/precompiled_search.cpp
              cmake/precompiled_source.cpp cmake/precompiled_cluster.cpp
        DESTINATION ${cloak_package_dir})
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/cloak)
if(TARGET cloak_cli)
  install(TARGETS cloak_cli OPTIONAL)
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  set(CPACK_PACKAGE_CONTACT "The cloak project")
  set(CPACK_PACKAGE_VENDOR "The cloak project")
  set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libboost-dev (>= 1.74), libeigen3-dev (>= 3.4)")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gnuplot-nox, libyaml-cpp-dev")
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_SOURCE_GENERATOR TGZ)
  # These are regular expressions, in which a folder such as c++ must be escaped.
  set(CPACK_VERBATIM_VARIABLES ON)
  string(REGEX REPLACE "[][^$.*+?()|\\]" "\\\\\\0" source "${PROJECT_SOURCE_DIR}")
  string(REGEX REPLACE "[][^$.*+?()|\\]" "\\\\\\0" binary "${PROJECT_BINARY_DIR}")
  set(CPACK_SOURCE_IGNORE_FILES "^${source}/(build[^/]*|[.]git|[.][a-z_]*cache)(/|$)" "/__pycache__/")
  cmake_path(IS_PREFIX PROJECT_BINARY_DIR ${PROJECT_SOURCE_DIR} built_around_sources)
  if(NOT built_around_sources)
    list(APPEND CPACK_SOURCE_IGNORE_FILES "^${binary}(/|$)")
  endif()
  include(CPack)
endif()
