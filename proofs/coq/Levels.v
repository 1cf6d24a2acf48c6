(** Signs of integer polynomials at the δ of a tree, which is a rational or a real algebraic number. *)
From Coq Require Import ZArith QArith Qreals Qminmax Bool List Lra Psatz.
Require Import Spec.
Import ListNotations.

(** The coefficients of 1, δ, δ², ... *)
Definition polynomial := list Z.

(** δ is a root of [vanishing] between [low] and [high]. For a rational δ they are equal, and it is empty. *)
Record level := { low : Q; high : Q; vanishing : polynomial }.

Section Programs.
  Local Open Scope Z_scope.

  Definition multiple (a : Z) : polynomial -> polynomial := map (Z.mul a).
  Fixpoint add (p q : polynomial) : polynomial :=
    match p, q with [], r | r, [] => r | a :: p, b :: q => a + b :: add p q end.

  (** The remainder of s·q on division by p, and the factor s. *)
  Fixpoint remainder (p q : polynomial) : polynomial * Z :=
    match q with
    | [] => ([], 1)
    | c :: q =>
      let (r, s) := remainder p q in
      let lead := last p 1 in
      let top := nth (pred (length p)) (c * s :: r) 0 in
      if top * lead =? 0 then (c * s :: r, s)
      else (add (multiple (lead * lead) (c * s :: r)) (multiple (- (top * lead)) p), lead * lead * s)
    end.

  (** An upper bound on q between two non-negative ends, by Horner's rule. *)
  Fixpoint upper (a b : Q) (q : polynomial) : Q :=
    match q with
    | [] => 0%Q
    | c :: q => let u := upper a b q in (inject_Z c + (if 0 <=? Qnum u then b else a) * u)%Q
    end.

  (** Where this is negative, or is not positive, so is q at δ. *)
  Definition estimate (L : level) (q : polynomial) : Z :=
    Qnum (upper (low L) (high L) (fst (remainder (vanishing L) q))).
  Definition is_positive (L : level) (q : polynomial) : bool := estimate L (multiple (-1) q) <? 0.
  Definition is_nonnegative (L : level) (q : polynomial) : bool := estimate L (multiple (-1) q) <=? 0.

  Definition is_level (L : level) : bool :=
    (0 <=? Qnum (low L)) && Qle_bool (low L) (high L) &&
    (Qnum (upper (low L) (low L) (vanishing L)) <=? 0) && (0 <=? Qnum (upper (high L) (high L) (vanishing L))).
End Programs.

Local Open Scope R_scope.

Fixpoint value_at (delta : R) (q : polynomial) : R :=
  match q with [] => 0 | c :: q => IZR c + delta * value_at delta q end.

Definition denotes (L : level) (delta : R) : Prop :=
  0 <= Q2R (low L) <= delta /\ delta <= Q2R (high L) /\ value_at delta (vanishing L) = 0.

Lemma numerator r : exists s, 0 < s /\ IZR (Qnum r) = s * Q2R r.
Proof.
  pose proof (IZR_lt 0 (Zpos (Qden r)) eq_refl). exists (IZR (Zpos (Qden r))). split; [easy|]. unfold Q2R. field. lra.
Qed.

Lemma fraction_nonnegative r : (0 <=? Qnum r)%Z = true -> 0 <= Q2R r.
Proof. intros H%Z.leb_le%IZR_le. destruct (numerator r) as (s & ? & ?). nra. Qed.

Lemma multiple_value delta a q : value_at delta (multiple a q) = IZR a * value_at delta q.
Proof. induction q; simpl; rewrite ?mult_IZR, ?IHq; ring. Qed.

Lemma add_value delta p : forall q, value_at delta (add p q) = value_at delta p + value_at delta q.
Proof. induction p; intros [|b q]; simpl; rewrite ?plus_IZR, ?IHp; ring. Qed.

Lemma remainder_value delta p q : value_at delta p = 0 ->
  (0 < snd (remainder p q))%Z /\ value_at delta (fst (remainder p q)) = IZR (snd (remainder p q)) * value_at delta q.
Proof.
  intros Root. induction q as [|c q IH]; [simpl; split; [easy|ring]|]. cbn [remainder].
  destruct (remainder p q) as [r s], IH as [Hs E]. set (top := nth _ _ _). set (lead := last _ _).
  destruct (Z.eqb_spec (top * lead) 0); cbn [fst snd] in *; (split; [nia|]);
    rewrite ?add_value, ?multiple_value, ?Root; cbn [value_at]; rewrite E, !mult_IZR; ring.
Qed.

Lemma upper_step a b c q : Q2R (upper a b (c :: q)) =
  IZR c + (if (0 <=? Qnum (upper a b q))%Z then Q2R b else Q2R a) * Q2R (upper a b q).
Proof.
  cbn [upper]. rewrite Q2R_plus, Q2R_mult. f_equal; [unfold Q2R; simpl; field|]. now destruct (_ <=? _)%Z.
Qed.

Lemma upper_exact a q : Q2R (upper a a q) = value_at (Q2R a) q.
Proof. induction q; [unfold Q2R; simpl; field|]. rewrite upper_step, IHq. now destruct (_ <=? _)%Z. Qed.

Lemma upper_bounds a b delta q : 0 <= Q2R a <= delta -> delta <= Q2R b -> value_at delta q <= Q2R (upper a b q).
Proof.
  intros Ha Hb. induction q as [|c q IH]; [unfold Q2R; simpl; lra|]. rewrite upper_step. cbn [value_at].
  destruct (numerator (upper a b q)) as (s & Hs & E).
  destruct (Z.leb_spec 0 (Qnum (upper a b q))) as [H%IZR_le|H%IZR_lt];
    [assert (0 <= Q2R (upper a b q))|assert (Q2R (upper a b q) <= 0)]; nra.
Qed.

Theorem estimate_bounds L delta q : denotes L delta -> exists s, 0 < s /\ s * value_at delta q <= IZR (estimate L q).
Proof.
  intros (Ha & Hb & Root). destruct (remainder_value delta _ q Root) as [Hs%IZR_lt E].
  pose proof (upper_bounds _ _ _ (fst (remainder (vanishing L) q)) Ha Hb) as H. rewrite E in H. unfold estimate.
  destruct (numerator (upper (low L) (high L) (fst (remainder (vanishing L) q)))) as (t & Ht & ->).
  exists (t * IZR (snd (remainder (vanishing L) q))). split; nra.
Qed.

Lemma is_positive_sound L delta q : denotes L delta -> is_positive L q = true -> 0 < value_at delta q.
Proof.
  intros (s & Hs & H)%(estimate_bounds _ _ (multiple (-1) q)) E%Z.ltb_lt%IZR_lt. rewrite multiple_value in H. nra.
Qed.

Lemma is_nonnegative_sound L delta q : denotes L delta -> is_nonnegative L q = true -> 0 <= value_at delta q.
Proof.
  intros (s & Hs & H)%(estimate_bounds _ _ (multiple (-1) q)) E%Z.leb_le%IZR_le. rewrite multiple_value in H. nra.
Qed.

(** By the intermediate value theorem. *)
Theorem level_exists L : is_level L = true -> exists delta, denotes L delta.
Proof.
  unfold is_level. rewrite !andb_true_iff.
  intros [[[Low%fraction_nonnegative Order%Qle_bool_iff%Qle_Rle] Below%Z.leb_le%IZR_le] Above%fraction_nonnegative].
  destruct (numerator (upper (low L) (low L) (vanishing L))) as (s & Hs & E). rewrite upper_exact in *.
  destruct (IVT_cor (fun delta => value_at delta (vanishing L)) (Q2R (low L)) (Q2R (high L))) as (delta & ? & ?);
    [|easy| |now exists delta].
  - clear. induction (vanishing L) as [|c q IH]; cbn [value_at]; [now apply continuity_const|].
    apply (continuity_plus (fun _ => IZR c)); [now apply continuity_const|].
    apply (continuity_mult id); [apply derivable_continuous, derivable_id|easy].
  - assert (value_at (Q2R (low L)) (vanishing L) <= 0) by nra. nra.
Qed.
