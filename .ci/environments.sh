# shellcheck shell=bash
# The programs, interpreters and builds that the steps of .ci/run use. They are kept in $work.

prepare() {
  work=${SCATFACT_CI_DIR:-$(mktemp -d)}
  mkdir -p "$work"
  trap clean_up EXIT
  unset PYTHONPATH
  export PYTHONHASHSEED=1 # the processes that share the tests must list them in the same order
  host=$work/tools/bin/python
  [ -x "$host" ] || "${PYTHON:-python3}" -m venv "$work/tools"
  [ -x "$work/tools/bin/uv" ] || "$host" -m pip install --quiet --disable-pip-version-check uv
  export PATH=$work/tools/bin:$PATH SCATFACT_VENV=$work/venv WINEPREFIX=$work/wine OPENBLAS_NUM_THREADS=1
  uv pip install --python "$host" cmake ninja nanobind
  version=$("$host" -c 'import sysconfig; print(sysconfig.get_python_version())')
}

clean_up() {
  [ ! -d "$work/wine" ] || wineserver --kill || true
  [ -n "${SCATFACT_CI_DIR:-}" ] || rm -rf "$work"
}

uv() { command uv --quiet "$@"; }

# Shows the output of a command only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1) || { echo "$output" && false; }
}

# suite PYTHON ARGUMENT...: the tests of an installed scatfact, on all cores.
suite() { "$1" -m pytest --quiet --numprocesses "$(nproc)" --dist worksteal "${@:2}"; }

debian() {
  [ "$(dpkg-query --show --showformat='${db:Status-Status}\n' "$@" 2>&1 | sort -u)" != installed ] || return 0
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  [ "$(id -u)" = 0 ] || as_root=(sudo "${as_root[@]}")
  quietly "${as_root[@]}" apt-get update
  quietly "${as_root[@]}" apt-get install --yes --no-install-recommends "$@"
}

# conda_env NAME PLATFORM PACKAGE...
conda_env() {
  [ -d "$work/$1" ] || quietly micromamba create --yes --prefix "$work/$1" --platform "$2" -c conda-forge "${@:3}"
}

build_wheel() {
  compgen -G "$work/dist/*.whl" >/dev/null && [ -n "${wheel_is_fresh:-}" ] && return
  rm -rf "$work/dist"
  uv build --python "$host" --out-dir "$work/dist"
  wheel_is_fresh=yes
}

# install_for NAME PYTHON ARGUMENT...: the environment NAME-venv.
install_for() {
  uv venv --clear --python "$2" "$work/$1-venv"
  uv pip install --python "$work/$1-venv" --reinstall-package scatfact "${@:3}"
}

# cross_compile NAME SYSTEM PROCESSOR COMPILER CMAKE_ARGUMENT...: the modules, in NAME-build.
cross_compile() {
  quietly cmake -S . -B "$work/$1-build" -G Ninja -DCMAKE_BUILD_TYPE=Release -DCMAKE_SYSTEM_NAME="$2" \
    -DCMAKE_SYSTEM_PROCESSOR="$3" -DCMAKE_CXX_COMPILER="$4" -DPython_EXECUTABLE="$host" \
    -Dnanobind_DIR="$("$host" -m nanobind --cmake_dir)" "${@:5}"
  quietly cmake --build "$work/$1-build" --parallel "$(nproc)"
}

# cross_install NAME PLATFORM SITE_PACKAGES SUFFIX: scatfact, with the modules of NAME-build and what tests need.
cross_install() {
  local module
  uv pip install --python "$host" --python-platform "$2" --target "$3" --only-binary :all: \
    --requirements pyproject.toml --extra test
  rm -rf "$3/scatfact"
  cp -r src/scatfact "$3"
  find "$3/scatfact" -name '*.so' -delete
  for module in _kernel _extremal; do cp "$work/$1-build/$module".* "$3/scatfact/$module.$4"; done
}

script() { printf '#!/bin/bash\n%s\n' "$2" >"$1" && chmod +x "$1"; }

install_for_windows() {
  local prefix=$work/windows
  debian wine wine64 g++-mingw-w64-x86-64-posix
  conda_env windows win-64 "python=$version"
  cross_compile windows Windows AMD64 x86_64-w64-mingw32-g++-posix -DCMAKE_CXX_FLAGS=-DMS_WIN64= \
    -DPython_INCLUDE_DIR="$prefix/include" -DPython_LIBRARY="$prefix/libs/python${version/./}.lib"
  cross_install windows x86_64-pc-windows-msvc "$prefix/Lib/site-packages" pyd
  export WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml,winedbg.exe=;ucrtbase=n,b" # Wine's own C library is too old for NumPy
  [ -d "$WINEPREFIX" ] || wine winecfg -v win10 >/dev/null 2>&1
  # Python under Wine cannot start unless its three streams are pipes.
  script "$prefix/python" "set -o pipefail; : | wine $prefix/python.exe \"\$@\" 2>&1 | cat"
}

install_for_arm64() {
  local prefix=$work/arm64
  debian qemu-user g++-aarch64-linux-gnu
  conda_env arm64 linux-aarch64 "python=$version"
  cross_compile arm64 Linux aarch64 aarch64-linux-gnu-g++ -DPython_INCLUDE_DIR="$prefix/include/python$version"
  cross_install arm64 aarch64-manylinux_2_28 "$prefix/lib/python$version/site-packages" so
  # The script passes for the interpreter, so that its subprocesses are emulated too.
  script "$prefix/bin/emulated" \
    "exec qemu-aarch64 -cpu cortex-a72 -L /usr/aarch64-linux-gnu -0 \"\$0\" $prefix/bin/python \"\$@\""
}

# compile_for_macos CMAKE_ARGUMENT...
compile_for_macos() {
  uv pip install --python "$host" ziglang
  # Zig's linker makes no bundles, and takes no list of the symbols that Python will supply.
  script "$work/zig-c++" "set -- \"\${@/#-Wl,@*/-Wl,-undefined,dynamic_lookup}\"
    exec $host -m ziglang c++ -target aarch64-macos \"\${@/#-bundle/-shared}\""
  script "$work/zig-ar" "exec $host -m ziglang ar --format=darwin \"\$@\""
  conda_env macos osx-arm64 "python=$version"
  cross_compile macos Darwin arm64 "$work/zig-c++" -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON \
    -DCMAKE_AR="$work/zig-ar" -DCMAKE_RANLIB=/bin/true -DPython_INCLUDE_DIR="$work/macos/include/python$version" "$@"
}
