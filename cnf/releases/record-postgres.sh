#!/bin/sh
# Has the release write the same data to PostgreSQL, and keeps a dump. Run it after record.sh.
# Usage: record-postgres.sh VERSION DISTRIBUTION, with PGHOST, PGPORT, PGUSER and PGDATABASE set to a spare database.
set -eu
kept=$(CDPATH='' cd -- "$(dirname -- "$0")/$1/data" && pwd)
home=$(CDPATH='' cd -- "$2" && pwd)
schema=release_$(echo "$1" | tr . _)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

mkdir data
cp "$kept/audit.key" data
cp "$kept/write.gosh" "$kept/districts.geojson" .
cp "$kept/../tetra.ss.example.jar" example.jar
psql -qc "CREATE SCHEMA $schema"
sh "$home/bin/tetra-ss" lab --data data --licence "$kept/city.licence" --trust "$kept/public.pem" --set store.node=north \
  --set "store.url=jdbc:postgresql://$PGHOST:$PGPORT/$PGDATABASE?user=$PGUSER&currentSchema=$schema" write.gosh
pg_dump --schema "$schema" --inserts --no-owner --no-privileges > dump.sql
# Without comments and psql's own commands, JDBC can run it.
grep -v -e '^--' -e '^[\]' -e '^$' dump.sql > "$kept/postgres.sql"
