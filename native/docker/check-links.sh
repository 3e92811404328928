#!/usr/bin/env bash
# Fails if a shared library in one of the folders needs another that is not there, so that the
# image's build fails and not its first run. The driver is exempt: `docker run --gpus` brings it.
#
#   check-links.sh FOLDER...
#
# The libraries are loaded into one process, so each may count on those of all the folders.
set -euo pipefail

folders=$(IFS=: && echo "$*")
status=0
for folder in "$@"; do
  for library in "$folder"/*.so*; do
    # cuFile loads this plug-in only on machines with InfiniBand's own libraries.
    [[ $library == */libcufile_rdma.so* ]] && continue
    if ! needs=$(LD_LIBRARY_PATH=$folders ldd "$library" 2>&1); then
      printf '%s cannot be read as a library:\n%s\n' "$library" "$needs" >&2
      status=1
    elif missing=$(grep 'not found' <<<"$needs" | grep -v 'libcuda\.so\.1 '); then
      printf '%s needs:\n%s\n' "$library" "$missing" >&2
      status=1
    fi
  done
done
exit "$status"
