#!/usr/bin/env bash
# Unpacks the release archive for the GPU image.
#
#   assemble.sh ARCHIVE OUT
#
# ARCHIVE is the .tar.gz of `mvn package`.
# JCuda's libraries are unpacked now, so that check-links.sh can see what they need.
set -euo pipefail

mkdir -p "$2"/jcuda
cp "$(dirname "$0")/check-links.sh" "$2"
tar -xzf "$1" -C "$2" --strip-components=1
cd "$2"

work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
for archive in "$PWD"/lib/{jcuda-natives,jcublas-natives}-*.jar; do
  (cd "$work" && "${JAVA_HOME:+$JAVA_HOME/bin/}jar" xf "$archive")
done
cp "$work"/lib/lib{JCudaDriver,JNvrtc,JCublas2}-* jcuda/
chmod -R a+rX .
