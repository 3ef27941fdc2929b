#!/usr/bin/env bash
# Installs what a Debian or Ubuntu machine lacks, and builds in build/.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
source cmake/packages.sh

packages=(g++ cmake ninja-build libboost-dev libeigen3-dev libyaml-cpp-dev libcli11-dev gnuplot-nox)
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}

case "${1:-}" in
  solve)
    install_missing "${packages[@]}"
    # A new build goes without the tests and their packages. An old one keeps its choice.
    [[ -f build/CMakeCache.txt ]] || set -- solve -DCLOAK_BUILD_TESTS=OFF "${@:2}"
    cmake --preset release --log-level=WARNING "${@:2}"
    cmake --build build --parallel "$jobs" --target cloak_cli
    printf '\n$ build/cloak solve examples/designs/schurig.yml\n'
    build/cloak solve examples/designs/schurig.yml
    ;;
  test)
    install_missing "${packages[@]}" doctest-dev git python3-dev python3-venv
    # On Debian and Ubuntu, the system's own Python is the one whose headers were just installed.
    python=python3
    [[ -f /etc/debian_version ]] && python=/usr/bin/python3
    [[ -x build/venv/bin/pip ]] || $python -m venv build/venv
    build/venv/bin/pip install --quiet --disable-pip-version-check --requirement tests/python/requirements.txt
    cmake --preset release --log-level=WARNING -DCLOAK_BUILD_TESTS=ON -DCLOAK_BUILD_PYTHON=ON \
      "-DPython_EXECUTABLE=$PWD/build/venv/bin/python" "${@:2}"
    cmake --build build --parallel "$jobs"
    ctest --preset release --parallel "$jobs"
    ;;
  *)
    cat >&2 <<USAGE
usage: bash cmake/bootstrap.sh solve [CMAKE OPTION...]   build the cloak program and solve a cloak
       bash cmake/bootstrap.sh test  [CMAKE OPTION...]   build everything and run the tests
Both install missing Debian or Ubuntu packages first. The second puts those of Python in build/venv.
USAGE
    exit 2
    ;;
esac
