(** The rational data that the checker reads, and the real model, radii and points that they stand for. *)
From Coq Require Export QArith Qreals List.
Require Export Spec.
Export ListNotations.

(** A sparse row or point: pairs of an index and a number. Entry j is the sum of the numbers at j. *)
Definition terms := list (N * Q).
Fixpoint entry (ts : terms) (j : nat) : R :=
  match ts with [] => 0 | (i, c) :: rest => (if (N.to_nat i =? j)%nat then Q2R c else 0) + entry rest j end.

Definition range := (option Q * option Q)%type.
Definition limits_of (r : range) : limits := (option_map Q2R (fst r), option_map Q2R (snd r)).

Record objective := { minimised : bool; costs : terms; radii : terms }.
Record input := { variables : list range; rows : list (terms * range); objectives : list objective }.

Definition objective_at (I : input) (i : nat) : objective := nth i (objectives I) (Build_objective false [] []).
Definition row_at (I : input) (i : nat) : terms * range := nth i (rows I) ([], (None, None)).

(** A minimum is the maximum of the negated objective. *)
Definition model_of (I : input) : model := {|
  n := length (variables I); m := length (rows I); k := length (objectives I);
  C := fun i j => (if minimised (objective_at I i) then -1 else 1) * entry (costs (objective_at I i)) j;
  A := fun i => entry (fst (row_at I i));
  bounds := fun j => limits_of (nth j (variables I) (None, None));
  sides := fun i => limits_of (snd (row_at I i)) |}.
Definition radii_of (I : input) : matrix := fun i => entry (radii (objective_at I i)).

(** The claim that x has the bracket from a to b, where [None] is +∞. *)
Definition claim (I : input) (a : Q) (b : option Q) (x : terms) : Prop :=
  bracket (model_of I) (radii_of I) (entry x) (Q2R a) (match b with Some r => Finite (Q2R r) | None => Infinite end).
