(** Theorem 1 of Sitarz (2013), from the specification. *)
From Coq Require Import Lra Lia Psatz Bool.
Require Import Spec Directions.

Lemma supremum_monotone (S T : R -> Prop) u v :
  supremum S u -> supremum T v -> (forall s, S s -> T s) -> at_most u v.
Proof.
  intros [_ Least] [Upper _] H. destruct v; [|now destruct u]. apply Least. intros s Hs. apply (Upper s); auto.
Qed.

Lemma at_most_antisymmetric u v : at_most u v -> at_most v u -> u = v.
Proof. destruct u, v; simpl; try easy. intros. f_equal. lra. Qed.

(** The suprema below exist, so that no part of the theorem is empty. *)
Lemma supremum_exists (S : R -> Prop) s : S s -> exists v, supremum S v.
Proof.
  intros Hs. destruct (ClassicalDedekindReals.sig_forall_dec (fun i => ~ is_upper_bound S (INR i))) as [[i H]|H].
  - intros i. destruct (ClassicalDedekindReals.sig_not_dec (is_upper_bound S (INR i))); auto.
  - destruct (completeness S) as (r & Hr); [|now exists s|now exists (Finite r)].
    exists (INR i). intros t Ht. apply Rnot_lt_le. intros Hlt. apply H. intros U. specialize (U t Ht). lra.
  - exists Infinite. split; [easy|]. intros u U. destruct (archimed u) as [Hu _].
    apply (H (Z.to_nat (up u))). intros t Ht. specialize (U t Ht). rewrite INR_IZR_INZ.
    pose proof (IZR_le (up u) (Z.of_nat (Z.to_nat (up u))) ltac:(lia)). lra.
Qed.

Definition minimum (u v : extended) : extended :=
  match u, v with Finite r, Finite s => Finite (Rmin r s) | Infinite, w | w, Infinite => w end.

Section Theorem1.
  Variables (P : model) (x : vector).

  (** Definition 1: δ is a multiplicative tolerance for x. *)
  Definition multiplicative (delta : R) : Prop := 0 <= delta /\ forall D,
    (forall i j, (i < k P)%nat -> (j < n P)%nat -> Rabs (D i j - C P i j) <= delta * Rabs (C P i j)) ->
    efficient P D x.

  (** Definition 2: the values t of the coefficient (q, p) for which x is efficient. *)
  Definition only (q p i j : nat) : bool := (i =? q)%nat && (j =? p)%nat.
  Definition changed (q p : nat) (t : R) : matrix := fun i j => if only q p i j then t else C P i j.
  Definition T (q p : nat) (t : R) : Prop := efficient P (changed q p t) x.

  (** Remark 2: the closure of T is [c - down, c + up]. *)
  Definition perturbations (q p : nat) (down up : extended) : Prop :=
    supremum (fun s => T q p (C P q p - s)) down /\ supremum (fun s => T q p (C P q p + s)) up.

  (** min(down, up) / |c|. The paper omits the case c = 0, in which no percentage moves the coefficient. *)
  Definition standard (q p : nat) (down up : extended) : extended :=
    if Req_EM_T (C P q p) 0 then Infinite else
    match minimum down up with Finite r => Finite (r / Rabs (C P q p)) | Infinite => Infinite end.

  Definition reduced_tolerance (I : nat -> nat -> bool) : extended -> Prop := max_tolerance P (reduced P I) x.

  (** [reduced] gives the paper's neighbourhood. *)
  Lemma reduced_neighbourhood I delta D : near P (reduced P I) delta D <->
    forall i j, (i < k P)%nat -> (j < n P)%nat ->
      if I i j then Rabs (D i j - C P i j) <= delta * Rabs (C P i j) else D i j = C P i j.
  Proof.
    unfold near, reduced. split; intros H i j Hi Hj; specialize (H i j Hi Hj); destruct (I i j); auto; absolute.
  Qed.

  Theorem theorem_1a I v w : (forall i j, (i < k P)%nat -> (j < n P)%nat -> I i j = true) ->
    reduced_tolerance I v -> supremum multiplicative w -> v = w.
  Proof.
    intros Full V W. apply at_most_antisymmetric; (eapply supremum_monotone; [eassumption..|]);
      intros s [Hs H]; (split; [easy|]); intros D N; apply H; intros i j Hi Hj; specialize (N i j Hi Hj);
      unfold reduced in *; now rewrite Full in *.
  Qed.

  Theorem theorem_1b I J v w : (forall i j, I i j = true -> J i j = true) ->
    reduced_tolerance I v -> reduced_tolerance J w -> at_most w v.
  Proof.
    intros Sub V W. apply (supremum_monotone _ _ _ _ W V). intros s [Hs H]. split; [easy|].
    intros D N. apply H. intros i j Hi Hj. specialize (N i j Hi Hj). specialize (Sub i j). unfold reduced in *.
    pose proof (Rabs_pos (C P i j)). destruct (I i j); [now rewrite Sub|]. destruct (J i j); nra.
  Qed.

  Lemma only_spec q p i j : reflect (i = q /\ j = p) (only q p i j).
  Proof. apply iff_reflect. unfold only. now rewrite andb_true_iff, !Nat.eqb_eq. Qed.

  Lemma efficient_same D E :
    (forall i j, (i < k P)%nat -> (j < n P)%nat -> D i j = E i j) -> efficient P D x -> efficient P E x.
  Proof.
    intros Same [F H]. split; [easy|]. intros (y & Fy & All & i & Hi & One). apply H.
    assert (Eq : forall z q, (q < k P)%nat -> times P D z q = times P E z q).
    { intros. apply sum_ext. intros. now rewrite Same. }
    exists y. split; [easy|]. split; [intros|exists i]; rewrite !Eq; auto.
  Qed.

  (** Remark 2: T is an interval. *)
  Lemma T_interval q p r s t : T q p r -> T q p t -> r <= s <= t -> T q p s.
  Proof.
    intros [F R] [_ U] Between. split; [easy|]. intros (y & Fy & All & i & Hi & One).
    assert (H : forall u, s * (y p - x p) <= u * (y p - x p) -> dominated P (changed q p u) x).
    { intros u Hu. set (d := combination 1 y (-1) x).
      assert (More : forall i, times P (changed q p s) d i <= times P (changed q p u) d i).
      { intros l. apply sum_le. intros j _. unfold changed, d, combination.
        destruct (only_spec q p l j) as [[_ ->]|]; lra. }
      exists y. split; [easy|].
      split; [intros l Hl; specialize (All l Hl); specialize (More l)|exists i; split; [easy|specialize (More i)]];
        unfold d in More; rewrite !times_linear in More; lra. }
    destruct (Rle_dec (x p) (y p)); [apply U|apply R]; apply H; nra.
  Qed.

  Section One_coefficient.
    Variables q p : nat.
    Hypotheses (Hq : (q < k P)%nat) (Hp : (p < n P)%nat) (Efficient : efficient P (C P) x).
    Let c := C P q p.

    Lemma T_centre : T q p c.
    Proof.
      apply (efficient_same (C P)); [|easy]. intros i j _ _. unfold changed.
      now destruct (only_spec q p i j) as [[-> ->]|].
    Qed.

    Lemma holds_one delta : 0 <= delta ->
      holds P (reduced P (only q p)) x delta <-> T q p (c - delta * Rabs c) /\ T q p (c + delta * Rabs c).
    Proof.
      intros Hd. assert (0 <= delta * Rabs c) by auto using Rmult_le_pos, Rabs_pos. split.
      - intros [_ Holds]. split; apply Holds, reduced_neighbourhood; intros i j _ _; unfold changed;
          destruct (only_spec q p i j) as [[Ei Ej]|]; rewrite ?Ei, ?Ej; try easy; fold c; apply Rabs_le; lra.
      - intros [L U]. split; [easy|]. intros D N. rewrite reduced_neighbourhood in N.
        apply (efficient_same (changed q p (D q p))).
        + intros i j Hi Hj. specialize (N i j Hi Hj). unfold changed.
          destruct (only_spec q p i j) as [[]|]; congruence.
        + apply (T_interval _ _ _ _ _ L U). specialize (N q p Hq Hp).
          destruct (only_spec q p q p); [|tauto]. fold c in N. revert N. generalize (delta * Rabs c). intros. absolute.
    Qed.

    (** Below the supremum, a perturbation to one side keeps x efficient. *)
    Lemma below_supremum side v s : side = 1 \/ side = -1 -> supremum (fun s => T q p (c + side * s)) v ->
      0 <= s -> ~ at_most v (Finite s) -> T q p (c + side * s).
    Proof.
      intros Side [_ Least] Hs Below. split; [apply Efficient|]. intros Dom. apply Below, Least.
      intros t Ht. apply Rnot_lt_le. intros Hlt. revert Dom. pose proof T_centre.
      destruct Side; subst side; [apply (T_interval q p c _ (c + 1 * t))|apply (T_interval q p (c + -1 * t) _ c)];
        auto; lra.
    Qed.

    Theorem theorem_1c down up : perturbations q p down up -> reduced_tolerance (only q p) (standard q p down up).
    Proof.
      intros [Down Up]. unfold standard. fold c in Down, Up |- *. pose proof T_centre as Centre.
      destruct (Req_EM_T c 0) as [Zero|Nonzero].
      { split; [easy|]. intros u U. assert (H : Rabs u + 1 <= u); [|absolute].
        apply U, holds_one; [absolute|]. replace (Rabs c) with 0 by absolute.
        now rewrite Rmult_0_r, Rminus_0_r, Rplus_0_r. }
      apply Rabs_pos_lt in Nonzero.
      assert (Upper : forall s, holds P (reduced P (only q p)) x s -> at_most (Finite (s * Rabs c)) (minimum down up)).
      { intros s Hs. apply holds_one in Hs as [L U]; [|apply Hs]. apply Down in L. apply Up in U.
        destruct down, up; simpl in *; auto using Rmin_glb. }
      assert (Lower : forall s, 0 <= s -> ~ at_most (minimum down up) (Finite (s * Rabs c)) ->
                                holds P (reduced P (only q p)) x s).
      { intros s Hs Below. apply holds_one; [easy|].
        assert (~ at_most down (Finite (s * Rabs c)) /\ ~ at_most up (Finite (s * Rabs c))) as [L U].
        { destruct down, up; simpl in *; unfold Rmin in *; try destruct Rle_dec; lra. }
        split; [apply (below_supremum (-1)) in L|apply (below_supremum 1) in U]; auto; try nra.
        - now replace (c - s * Rabs c) with (c + -1 * (s * Rabs c)) by ring.
        - split; [intros t|intros u Hu; apply Down; intros t; specialize (Hu t); revert Hu];
            replace (c + -1 * t) with (c - t) by ring; [apply Down|easy].
        - now rewrite Rmult_1_l in U.
        - split; [intros t|intros u Hu; apply Up; intros t; specialize (Hu t); revert Hu];
            rewrite Rmult_1_l; [apply Up|easy]. }
      assert (Zero : holds P (reduced P (only q p)) x 0).
      { apply holds_one; [lra|]. now rewrite Rmult_0_l, Rminus_0_r, Rplus_0_r. }
      destruct (minimum down up) as [r|]; simpl in *.
      - assert (E : r / Rabs c * Rabs c = r) by (field; lra). split; simpl.
        + intros s Hs. apply Upper in Hs. nra.
        + intros u U. apply Rnot_lt_le. intros Hlt. apply U in Zero.
          enough ((u + r / Rabs c) / 2 <= u) by lra. apply U, Lower; nra.
      - split; [easy|]. intros u U. enough (Rabs u + 1 <= u) by absolute. apply U, Lower; [absolute|easy].
    Qed.

    Lemma perturbations_exist : exists down up, perturbations q p down up.
    Proof.
      destruct (supremum_exists (fun s => T q p (c - s)) 0) as [down Down]; [rewrite Rminus_0_r; apply T_centre|].
      destruct (supremum_exists (fun s => T q p (c + s)) 0) as [up Up]; [rewrite Rplus_0_r; apply T_centre|].
      now exists down, up.
    Qed.
  End One_coefficient.

  (** The upper bound is the least of these values over the (q, p) in I. *)
  Theorem theorem_1d I v w : efficient P (C P) x -> reduced_tolerance I v -> supremum multiplicative w ->
    at_most w v /\
    forall q p down up, (q < k P)%nat -> (p < n P)%nat -> I q p = true -> perturbations q p down up ->
      at_most v (standard q p down up).
  Proof.
    intros Efficient V W. split; [now apply (theorem_1b I (fun _ _ => true))|].
    intros q p down up Hq Hp In Ends. apply (theorem_1b (only q p) I); auto using theorem_1c.
    intros i j. now destruct (only_spec q p i j) as [[-> ->]|].
  Qed.

  Theorem max_tolerance_exists G : efficient P (C P) x -> exists v, max_tolerance P G x v.
  Proof.
    intros Efficient. apply (supremum_exists _ 0). split; [lra|]. intros D N. apply (efficient_same (C P)); [|easy].
    intros i j Hi Hj. specialize (N i j Hi Hj). absolute.
  Qed.
End Theorem1.
