#!/bin/sh
# Keeps what a release's radios hear in the scripts of its folder bits. README.md says when to run it.
# Usage: record-bits.sh VERSION DISTRIBUTION, as for record.sh.
set -eu
home=$(CDPATH='' cd -- "$2" && pwd)
cd -- "$(dirname -- "$0")/$1/bits"

record() {
  name=$1
  shift
  said=$(sh "$home/bin/tetra-ss" lab "$@" "$name.gosh")
  printf '%s\n' "$said" | grep -E '^(down|==) ' >"$name.txt"
}

record calls
record al-1996 --set al.dialect=draft-1996
