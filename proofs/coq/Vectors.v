(** Sparse integer vectors, and the real vectors and linear forms that they stand for. *)
From Coq Require Import ZArith Lra Lia Psatz List FunctionalExtensionality.
Require Import Spec Directions Cones.

(** The root has index 0, and index i of the subtrees is index 2i + 1 or 2i + 2 of the whole. *)
Inductive sparse := Zero | Node (left : sparse) (entry : Z) (right : sparse).

Section Programs.
  Local Open Scope Z_scope.

  Fixpoint single_at (p : positive) (c : Z) : sparse :=
    match p with
    | xH => Node Zero c Zero
    | xO p => Node (single_at p c) 0 Zero
    | xI p => Node Zero 0 (single_at p c)
    end.
  Definition single (j : N) : Z -> sparse := single_at (N.succ_pos j).

  Fixpoint each (f : Z -> Z) (u : sparse) : sparse :=
    match u with Zero => Zero | Node l c r => Node (each f l) (f c) (each f r) end.

  Definition scaled (a : Z) (u : sparse) : sparse := if a =? 0 then Zero else each (Z.mul a) u.

  Fixpoint plus (u v : sparse) : sparse :=
    match u, v with
    | Zero, w | w, Zero => w
    | Node l c r, Node l' c' r' => Node (plus l l') (c + c') (plus r r')
    end.

  (** The sum of u_j f(v_j). *)
  Fixpoint dot_with (f : Z -> Z) (u v : sparse) : Z :=
    match u, v with
    | Node l c r, Node l' c' r' => c * f c' + dot_with f l l' + dot_with f r r'
    | _, _ => 0
    end.
  Definition dot : sparse -> sparse -> Z := dot_with (fun c => c).

  Fixpoint all (test : Z -> bool) (u : sparse) : bool :=
    match u with Zero => true | Node l c r => test c && all test l && all test r end.

  Definition equal (u v : sparse) : bool := all (Z.eqb 0) (plus u (scaled (-1) v)).

  (** The greatest common divisor of c and the entries. *)
  Fixpoint content (u : sparse) (c : Z) : Z :=
    match u with Zero => c | Node l e r => content l (content r (Z.gcd e c)) end.

  Definition divided (c : Z) : sparse -> sparse := each (fun e => e / c).
End Programs.

(** The linear form with the coefficients u, at d. *)
Fixpoint form (u : sparse) (d : vector) : R :=
  match u with
  | Zero => 0
  | Node l c r => IZR c * d O + form l (fun i => d (S (2 * i))) + form r (fun i => d (S (S (2 * i))))
  end.

Definition axis (j : nat) : vector := fun i => if (i =? j)%nat then 1 else 0.
Definition real (u : sparse) : vector := fun j => form u (axis j).

Lemma form_linear u : linear (form u).
Proof.
  induction u as [|l IHl c r IHr]; intros a v b w; cbn [form]; [ring|].
  unfold linear, combination in *. rewrite IHl, IHr. ring.
Qed.

Lemma form_origin u : form u origin = 0.
Proof. apply linear_origin, form_linear. Qed.

Lemma form_single j c d : form (single j c) d = IZR c * d (N.to_nat j).
Proof.
  unfold single. replace (N.to_nat j) with (pred (Pos.to_nat (N.succ_pos j))) by (destruct j; simpl; lia).
  revert d. induction (N.succ_pos j) as [p IH|p IH|]; intros d; cbn [form single_at]; rewrite ?IH;
    [| |change (pred (Pos.to_nat 1)) with O; ring]; ring_simplify; do 2 f_equal; lia.
Qed.

Lemma form_plus u v d : form (plus u v) d = form u d + form v d.
Proof.
  revert v d. induction u as [|l IHl c r IHr]; intros [|l' c' r'] d; cbn [form plus];
    rewrite ?IHl, ?IHr, ?plus_IZR; ring.
Qed.

Lemma form_scaled a u d : form (scaled a u) d = IZR a * form u d.
Proof.
  unfold scaled. destruct (Z.eqb_spec a 0) as [->|_]; [simpl; ring|].
  revert d. induction u as [|l IHl c r IHr]; intros d; cbn [form each]; rewrite ?IHl, ?IHr, ?mult_IZR; ring.
Qed.

Lemma real_node l c r :
  real (Node l c r) O = IZR c /\ forall i, real (Node l c r) (S (2 * i)) = real l i /\
                                           real (Node l c r) (S (S (2 * i))) = real r i.
Proof.
  assert (Same : forall u d e, (forall i, d i = e i) -> form u d = form u e).
  { intros. f_equal. now apply functional_extensionality. }
  unfold real. cbn [form]. split; [|intros i; split].
  1: rewrite (Same l _ origin), (Same r _ origin), !form_origin; [cbn; ring|easy..].
  1: rewrite (Same l _ (axis i)), (Same r _ origin), form_origin; [cbn; ring|..].
  3: rewrite (Same l _ origin), (Same r _ (axis i)), form_origin; [cbn; ring|..].
  all: intros j; unfold axis, origin;
    repeat match goal with |- context [(?a =? ?b)%nat] => destruct (Nat.eqb_spec a b) end; easy || lia.
Qed.

Lemma dot_with_form f (F : R -> R) u v : F 0 = 0 -> (forall c, IZR (f c) = F (IZR c)) ->
  IZR (dot_with f u v) = form u (fun j => F (real v j)).
Proof.
  intros F0 Fc. revert v. induction u as [|l IHl c r IHr]; intros [|l' c' r']; try easy.
  - change (0 = form (Node l c r) (fun _ => F 0)). rewrite F0. symmetry. apply form_origin.
  - cbn [dot_with form]. destruct (real_node l' c' r') as [-> H].
    rewrite !plus_IZR, mult_IZR, IHl, IHr, Fc. f_equal; [f_equal|]; f_equal; pointwise; f_equal; symmetry; apply H.
Qed.

Lemma dot_form u v : IZR (dot u v) = form u (real v).
Proof. now apply (dot_with_form _ (fun r => r)). Qed.

Lemma dot_sizes u v : IZR (dot_with Z.abs u v) = form u (sizes (real v)).
Proof. apply (dot_with_form _ Rabs); [apply Rabs_R0|apply abs_IZR]. Qed.

Lemma equal_form u v d : equal u v = true -> form u d = form v d.
Proof.
  unfold equal. intros H.
  enough (E : form (plus u (scaled (-1) v)) d = 0) by (rewrite form_plus, form_scaled in E; lra).
  revert d H. induction (plus u (scaled (-1) v)) as [|l IHl c r IHr]; cbn [all form]; [easy|].
  intros d [[<-%Z.eqb_eq Hl]%andb_prop Hr]%andb_prop. rewrite IHl, IHr by easy. ring.
Qed.

Definition monotone (u : sparse) : Prop := forall d e, (forall j, d j <= e j) -> form u d <= form u e.

Lemma nonnegative_monotone u : all (Z.leb 0) u = true -> monotone u.
Proof.
  induction u as [|l IHl c r IHr]; cbn [all]; intros H d e Le; cbn [form]; [lra|].
  apply andb_prop in H as [[Hc%Z.leb_le%IZR_le Hl]%andb_prop Hr].
  repeat apply Rplus_le_compat; [now apply Rmult_le_compat_l|now apply IHl|now apply IHr].
Qed.

Lemma content_divides u : forall e c, (c | content u e)%Z ->
  (c | e)%Z /\ (c <> 0%Z -> forall d, form u d = IZR c * form (divided c u) d).
Proof.
  unfold divided. induction u as [|l IHl a r IHr]; cbn [content each form]; intros e c H; [split; [easy|intros; ring]|].
  destruct (IHl _ _ H) as [H' Hl], (IHr _ _ H') as [[[q ->] He]%Z.gcd_divide_iff Hr]. split; [easy|].
  intros Hc d. rewrite Hl, Hr, Z.div_mul, mult_IZR by easy. ring.
Qed.
