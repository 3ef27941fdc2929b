# Where a build by pip gets its libraries: Eigen and Boost from PyPI, and yaml-cpp and CLI11 from the
# system or else from their own repositories.

# The cmeel packages install under a prefix of their own.
execute_process(
  COMMAND ${Python_EXECUTABLE} -c
          "from importlib.metadata import distribution as d; print(d('cmeel-eigen').locate_file('cmeel.prefix'))"
  OUTPUT_VARIABLE cloak_pypi_prefix OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
list(PREPEND CMAKE_PREFIX_PATH ${cloak_pypi_prefix})

option(CLOAK_FETCH "Download yaml-cpp and CLI11 if the system lacks them" ON)

# cloak_fetch(<package> <repository> <tag>): adds its sources to the build, or says what to install.
function(cloak_fetch package repository tag)
  set(source ${PROJECT_BINARY_DIR}/fetched/${package})
  find_package(Git QUIET)
  if(CLOAK_FETCH AND Git_FOUND AND NOT EXISTS ${source}/CMakeLists.txt)
    message(STATUS "Fetching ${package} ${tag}")
    execute_process(COMMAND ${GIT_EXECUTABLE} clone --quiet --depth 1 --branch ${tag} ${repository} ${source}
                    TIMEOUT 300 OUTPUT_QUIET ERROR_QUIET)
  endif()
  if(NOT EXISTS ${source}/CMakeLists.txt)
    message(FATAL_ERROR
      "cloak needs ${package}. It is not installed, and was not fetched with git from ${repository}. Install it:\n"
      "  Debian, Ubuntu:  apt-get install libyaml-cpp-dev libcli11-dev\n"
      "  Fedora:          dnf install yaml-cpp-devel cli11-devel\n"
      "  macOS:           brew install yaml-cpp cli11\n"
      "  conda:           conda install yaml-cpp cli11\n")
  endif()
  set(CMAKE_POSITION_INDEPENDENT_CODE ON)
  add_subdirectory(${source} ${source}-build EXCLUDE_FROM_ALL SYSTEM)
endfunction()

find_package(yaml-cpp QUIET)
if(NOT yaml-cpp_FOUND)
  cloak_fetch(yaml-cpp https://github.com/jbeder/yaml-cpp yaml-cpp-0.9.0)
endif()
find_package(CLI11 2.1 QUIET)
if(NOT CLI11_FOUND)
  cloak_fetch(CLI11 https://github.com/CLIUtils/CLI11 v2.6.2)
endif()
