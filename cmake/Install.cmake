# The install rules, the package that find_package(cloak) reads, and CPack.

include(CMakePackageConfigHelpers)
set(cloak_package_dir ${CMAKE_INSTALL_DATADIR}/cmake/cloak)

install(TARGETS cloak EXPORT cloakTargets)
install(DIRECTORY include/cloak TYPE INCLUDE)
install(EXPORT cloakTargets NAMESPACE cloak:: DESTINATION ${cloak_package_dir})
write_basic_package_version_file(cloakConfigVersion.cmake
                                 COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
install(FILES cmake/cloakConfig.cmake ${PROJECT_BINARY_DIR}/cloakConfigVersion.cmake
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
  set(CPACK_SOURCE_IGNORE_FILES "^${PROJECT_SOURCE_DIR}/(build[^/]*|[.]git|[.][a-z_]*cache)/")
  include(CPack)
endif()
