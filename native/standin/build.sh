#!/usr/bin/env bash
# Builds the stand-in libcuda, libcublas and libnvrtc, for tests on a machine with no GPU.
#
#   build.sh OUT JCUDA_NATIVES_JAR JCUBLAS_NATIVES_JAR
#
# Does nothing if OUT is up to date. With LD_LIBRARY_PATH=OUT, orl then finds a device.
set -euo pipefail

here=$(cd "$(dirname "$0")" && pwd)
jars=("$(realpath "$2")" "$(realpath "$3")")
mkdir -p "$1"
cd "$1"

stamp=$(cat "$here"/*.* | cksum)
[[ -f stamp && $(<stamp) == "$stamp" ]] && exit
rm -rf stamp kernels
cp "$here/prelude.h" "$here/kernel_abi.h" "$here/ptx_to_cpp.py" .
for archive in "${jars[@]}"; do "${JAVA_HOME:+$JAVA_HOME/bin/}jar" xf "$archive" lib; done

# library SONAME JNI_LIBRARY PREFIX UNSUPPORTED_STATUS OPTIMIZATION SOURCE...
library() {
  local soname=$1 jni=$2 prefix=$3 unsupported=$4 optimize=$5 objects=() links=()
  shift 5
  for source in "$@"; do
    g++ -std=c++17 "$optimize" -Wall -Wextra -Werror -fPIC -c "$here/$source" -o "$source.o"
    objects+=("$source.o")
  done
  # A call to a missing symbol would kill the JVM, so all else that JCuda imports returns an error.
  nm -D -u "$jni" | sed -nE "s/^ *U ($prefix\w+).*/\1/p" |
    sed "s/.*/extern \"C\" __attribute__((weak)) int &() { return $unsupported; }/" >stubs.cpp
  # JCuda asks for cuBLAS's and NVRTC's symbols in a version named after the library.
  if [[ $soname != libcuda.so.1 ]]; then
    echo "$soname { global: $prefix*; local: *; };" >version.map
    links=("-Wl,--version-script=version.map" libcuda.so.1 "-Wl,-rpath,\$ORIGIN")
  fi
  g++ -shared -fPIC "-Wl,-soname,$soname" "${objects[@]}" stubs.cpp "${links[@]}" -ldl -o "$soname"
}

library libcuda.so.1 lib/libJCudaDriver-* cu 801 -O2 device.cpp control.cpp driver.cpp launch.cpp
library libcublas.so.12 lib/libJCublas2-* cublas 15 -O2 cublas.cpp
library libnvrtc.so.12 lib/libJNvrtc-* nvrtc 11 -O0 nvrtc.cpp
rm -r lib ./*.o stubs.cpp version.map
echo "$stamp" >stamp
