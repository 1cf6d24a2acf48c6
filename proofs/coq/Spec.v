(** The specification: the model, efficiency and the δ-neighbourhood, over the real numbers.
    The equations and definitions that are named here are those of Sitarz (2013). Indices count from 0. *)
From Coq Require Export Reals.
Open Scope R_scope.

Definition vector := nat -> R.
Definition matrix := nat -> vector.

(** [sum n f] is f 0 + ... + f (n - 1). *)
Fixpoint sum (n : nat) (f : nat -> R) : R := match n with O => 0 | S j => sum j f + f j end.

(** A lower and an upper limit, each of which may be absent. *)
Definition limits := (option R * option R)%type.
Definition within (l : limits) (v : R) : Prop :=
  (forall lower, fst l = Some lower -> lower <= v) /\ (forall upper, snd l = Some upper -> v <= upper).

(** Problem (1): maximise the k objectives Cx over n variables, with limits on x and on the m rows Ax. *)
Record model := { n : nat; m : nat; k : nat; C : matrix; A : matrix; bounds : nat -> limits; sides : nat -> limits }.

Section Model.
  Variable P : model.

  (** Entry i of Mx. *)
  Definition times (M : matrix) (x : vector) (i : nat) : R := sum (n P) (fun j => M i j * x j).

  Definition feasible (x : vector) : Prop :=
    (forall j, (j < n P)%nat -> within (bounds P j) (x j)) /\
    (forall i, (i < m P)%nat -> within (sides P i) (times (A P) x i)).

  (** Under the objectives D, some feasible y is as good as x in each, and better in one. *)
  Definition dominated (D : matrix) (x : vector) : Prop :=
    exists y, feasible y /\ (forall i, (i < k P)%nat -> times D x i <= times D y i)
                         /\ (exists i, (i < k P)%nat /\ times D x i < times D y i).

  Definition efficient (D : matrix) (x : vector) : Prop := feasible x /\ ~ dominated D x.

  (** The δ-neighbourhood of C, for the radii G. *)
  Definition near (G : matrix) (delta : R) (D : matrix) : Prop :=
    forall i j, (i < k P)%nat -> (j < n P)%nat -> Rabs (D i j - C P i j) <= delta * G i j.

  (** The radii of the reduced multiplicative neighbourhood: only the coefficients in I move. *)
  Definition reduced (I : nat -> nat -> bool) : matrix := fun i j => if I i j then Rabs (C P i j) else 0.

  (** Definition 3: δ is a tolerance for x. *)
  Definition holds (G : matrix) (x : vector) (delta : R) : Prop :=
    0 <= delta /\ forall D, near G delta D -> efficient D x.

  Definition fails (G : matrix) (x : vector) (delta : R) : Prop := exists D, near G delta D /\ dominated D x.
End Model.

(** The real numbers with +∞, and least upper bounds among them. *)
Inductive extended := Finite (r : R) | Infinite.
Definition at_most (u v : extended) : Prop :=
  match u, v with _, Infinite => True | Infinite, Finite _ => False | Finite r, Finite s => r <= s end.
Definition supremum (S : R -> Prop) (v : extended) : Prop :=
  (forall s, S s -> at_most (Finite s) v) /\
  (forall u, (forall s, S s -> s <= u) -> at_most v (Finite u)).

(** δmax, the maximal tolerance of x, is v. *)
Definition max_tolerance (P : model) (G : matrix) (x : vector) (v : extended) : Prop := supremum (holds P G x) v.

(** What the checker proves: x is feasible, efficient for every matrix within a, and dominated for one within b. *)
Definition bracket (P : model) (G : matrix) (x : vector) (a : R) (b : extended) : Prop :=
  feasible P x /\ holds P G x a /\ match b with Finite r => 0 <= r /\ fails P G x r | Infinite => True end.
