#!/bin/sh
# Keeps what the compatibility checks need of a release. README.md says when to run it.
# Usage: record.sh VERSION DISTRIBUTION, where DISTRIBUTION is features/distribution/target/tetra-ss of that release.
set -eu
kept=$(CDPATH='' cd -- "$(dirname -- "$0")/$1" && pwd)
home=$(CDPATH='' cd -- "$2" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
tetra_ss() { sh "$home/bin/tetra-ss" "$@"; }

for jar in "$home"/*/tetra.ss.*.jar; do
  if unzip -p "$jar" META-INF/MANIFEST.MF | grep -q '^Export-Package'; then cp "$jar" "$kept"; fi
done
for name in tpi example lab.minimal core al isiss sip store licence commands health deployer dl; do cp "$home"/*/"tetra.ss.$name.jar" "$kept"; done
# These libraries are nearly all of the jar, and Maven has them.
zip -qd "$kept/tetra.ss.sip.jar" 'io/*'

tetra_ss licence keygen keys
tetra_ss licence issue --key keys/private.pem --network 901-1 --until 2199-12-31 --grace 14 --serial "kept-$1" \
  --features tpi,as,al,dl,isi,dl-force-release,curfew --limit al.calls=10 --limit dl.watches=3 --out city.licence
cp "$kept/data/write.gosh" "$kept/data/districts.geojson" .
cp "$kept/tetra.ss.example.jar" example.jar
tetra_ss lab --data data --licence city.licence --trust keys/public.pem write.gosh
cp data/store.db data/audit.key keys/public.pem city.licence backup.zip trail.tsv ./*.csv areas.geojson "$kept/data"
