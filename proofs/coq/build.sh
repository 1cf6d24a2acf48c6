#!/bin/sh
# Checks the proofs and their assumptions, and compiles the proved checker to FOLDER/checker.
# Usage: sh build.sh FOLDER
set -eu
source=$(cd "$(dirname "$0")" && pwd)
mkdir -p "${1:?give the folder to build in}"
cp "$source"/*.v "$source"/main.ml "$1"
cd "$1"

for name in Spec Directions Theorem1 Cones Vectors Levels Input Checker Leaves Generators Rules Soundness Program; do
  coqc -q -w -extraction "$name.v"
done

# Each assumption starts a line, and its type is indented. These three are the standard library's, for the reals.
if grep -Ev '^( |$|Axioms:$|ClassicalDedekindReals\.sig_(forall|not)_dec( |$)|FunctionalExtensionality\.functional_extensionality_dep( |$))' assumptions.out; then
  echo "the theorems assume more than the axioms of the real numbers" >&2
  exit 1
fi
cat assumptions.out

ocamlfind ocamlopt -w -a -inline 100 -package zarith -linkpkg extracted.mli extracted.ml main.ml -o checker
