(** Lists the assumptions of the theorems, and extracts the checker to OCaml. *)
From Coq Require Import ZArith ExtrOcamlBasic ExtrOcamlZBigInt.
Require Import Directions Theorem1 Vectors Checker Soundness.

Definition theorems := (soundness, bracket_encloses, brackets_order, max_tolerance_exists, perturbations_exist,
                        reduced_neighbourhood, theorem_1a, theorem_1b, theorem_1c, theorem_1d).
Redirect "assumptions" Print Assumptions theorems.

(** ExtrOcamlZBigInt maps the other operations on integers to Zarith. *)
Extract Constant Z.gcd => "Big_int_Z.gcd_big_int".
Extraction "extracted.ml" prepare check single plus.
