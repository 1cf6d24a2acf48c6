(** Failing directions (Lemma 1 of proofs/tolerance.md), and what follows for points and brackets. *)
From Coq Require Import Lra Lia Psatz.
Require Import Spec.

Lemma sum_le n f g : (forall j, (j < n)%nat -> f j <= g j) -> sum n f <= sum n g.
Proof. induction n; simpl; intros H; [lra|]. apply Rplus_le_compat; auto. Qed.

Lemma sum_ext n f g : (forall j, (j < n)%nat -> f j = g j) -> sum n f = sum n g.
Proof. intros H. apply Rle_antisym; apply sum_le; intros; rewrite H; auto; lra. Qed.

Lemma sum_linear n a f b g : sum n (fun j => a * f j + b * g j) = a * sum n f + b * sum n g.
Proof. induction n; simpl; [|rewrite IHn]; ring. Qed.

Lemma sum_zero n f : (forall j, (j < n)%nat -> f j = 0) -> sum n f = 0.
Proof. induction n; simpl; intros H; [|rewrite IHn, H by auto]; ring. Qed.

Ltac absolute := unfold Rabs in *; repeat destruct Rcase_abs; try lra; try nra.

Definition combination (a : R) (u : vector) (b : R) (v : vector) : vector := fun j => a * u j + b * v j.
Definition sizes (d : vector) : vector := fun j => Rabs (d j).
Definition sign (r : R) : R := if Rcase_abs r then -1 else 1.

(** A change d of the value v breaks no limit that v meets with equality. *)
Definition allowed (l : limits) (v d : R) : Prop := (fst l = Some v -> 0 <= d) /\ (snd l = Some v -> d <= 0).

(** Q is true of all small steps. *)
Definition eventually (Q : R -> Prop) : Prop := exists e, 0 < e /\ forall t, 0 < t <= e -> Q t.

Lemma eventually_both Q1 Q2 : eventually Q1 -> eventually Q2 -> eventually (fun t => Q1 t /\ Q2 t).
Proof.
  intros (e & He & H1) (f & Hf & H2). exists (Rmin e f). split; [now apply Rmin_pos|].
  pose proof (Rmin_l e f). pose proof (Rmin_r e f). split; [apply H1|apply H2]; lra.
Qed.

Lemma eventually_all n (Q : nat -> R -> Prop) :
  (forall j, (j < n)%nat -> eventually (Q j)) -> eventually (fun t => forall j, (j < n)%nat -> Q j t).
Proof.
  induction n; intros H; [exists 1; split; [lra|lia]|].
  destruct (eventually_both _ _ (IHn ltac:(auto)) (H n ltac:(auto))) as (e & He & Hall).
  exists e. split; [easy|]. intros t Ht j Hj. destruct (Hall t Ht), (Nat.eq_dec j n); subst; auto with zarith.
Qed.

Lemma small_step s d : 0 <= s -> (s = 0 -> 0 <= d) -> eventually (fun t => 0 <= s + t * d).
Proof.
  intros Hs Hd. destruct (Rle_dec 0 d); [exists 1; split; intros; nra|].
  exists (s / - d). assert (s / - d * - d = s) by (field; lra).
  assert (0 < s) by lra. split; intros; nra.
Qed.

Lemma stays_within l v d : within l v -> allowed l v d -> eventually (fun t => within l (v + t * d)).
Proof.
  intros [L U] [Ld Ud]. apply eventually_both.
  - destruct (fst l) as [r|]; [|exists 1; split; [lra|easy]]. specialize (L r eq_refl).
    destruct (small_step (v - r) d) as (e & He & H); [lra|intros; apply Ld; f_equal; lra|].
    exists e. split; [easy|]. intros t Ht ? [= <-]. specialize (H t Ht). lra.
  - destruct (snd l) as [r|]; [|exists 1; split; [lra|easy]]. specialize (U r eq_refl).
    destruct (small_step (r - v) (- d)) as (e & He & H); [lra| |].
    { intros. enough (d <= 0) by lra. apply Ud. f_equal. lra. }
    exists e. split; [easy|]. intros t Ht ? [= <-]. specialize (H t Ht). lra.
Qed.

Section Directions.
  Variables (P : model) (G : matrix).
  Hypothesis radii_nonnegative : forall i j, 0 <= G i j.

  (** The tangent cone T at x. *)
  Definition tangent (x d : vector) : Prop :=
    (forall j, (j < n P)%nat -> allowed (bounds P j) (x j) (d j)) /\
    (forall i, (i < m P)%nat -> allowed (sides P i) (times P (A P) x i) (times P (A P) d i)).

  (** Entry i of Cd + δG|d|. *)
  Definition best_gain (delta : R) (d : vector) (i : nat) : R := times P (C P) d i + delta * times P G (sizes d) i.

  Definition failing (delta : R) (d : vector) : Prop :=
    (forall i, (i < k P)%nat -> 0 <= best_gain delta d i) /\ exists i, (i < k P)%nat /\ 0 < best_gain delta d i.

  Lemma times_linear M a u b v i : times P M (combination a u b v) i = a * times P M u i + b * times P M v i.
  Proof. unfold times, combination. rewrite <- sum_linear. apply sum_ext. intros. ring. Qed.

  Lemma best_gain_sum delta d i :
    best_gain delta d i = sum (n P) (fun j => 1 * (C P i j * d j) + delta * (G i j * Rabs (d j))).
  Proof. rewrite sum_linear. unfold best_gain, times, sizes. ring. Qed.

  Lemma gain_at_most delta D d i : near P G delta D -> (i < k P)%nat -> times P D d i <= best_gain delta d i.
  Proof.
    intros N Hi. rewrite best_gain_sum. apply sum_le. intros j Hj. specialize (N i j Hi Hj).
    rewrite <- (Rmult_assoc delta). absolute.
  Qed.

  Lemma difference_tangent x y : feasible P y -> tangent x (combination 1 y (-1) x).
  Proof.
    intros [B S]. split; intros j Hj; [destruct (B j Hj) as [L U]|destruct (S j Hj) as [L U]];
      rewrite ?times_linear; unfold combination; split; intros E; (apply L in E || apply U in E); lra.
  Qed.

  Theorem fails_direction x delta : fails P G x delta -> exists d, tangent x d /\ failing delta d.
  Proof.
    intros (D & N & y & Fy & All & i & Hi & One). exists (combination 1 y (-1) x).
    split; [now apply difference_tangent|].
    pose proof (fun i => gain_at_most delta D (combination 1 y (-1) x) i N) as H.
    split; [intros q Hq; specialize (All q Hq); specialize (H q Hq)|exists i; split; [easy|specialize (H i Hi)]];
      rewrite times_linear in H; lra.
  Qed.

  Theorem direction_fails x delta d :
    0 <= delta -> feasible P x -> tangent x d -> failing delta d -> fails P G x delta.
  Proof.
    intros Hd [B S] [TB TS] (All & i & Hi & One).
    set (D := fun i j => C P i j + delta * G i j * sign (d j)). exists D. split.
    { intros q j _ _. assert (0 <= delta * G q j) by auto using Rmult_le_pos.
      unfold D, sign. destruct (Rcase_abs (d j)); absolute. }
    assert (E : forall q, times P D d q = best_gain delta d q).
    { intros q. rewrite best_gain_sum. apply sum_ext. intros. unfold D, sign. absolute. }
    destruct (eventually_both _ _
      (eventually_all _ _ (fun j Hj => stays_within _ _ _ (B j Hj) (TB j Hj)))
      (eventually_all _ _ (fun j Hj => stays_within _ _ _ (S j Hj) (TS j Hj)))) as (t & Ht & H).
    destruct (H t) as [B' S']; [lra|]. exists (combination 1 x t d). split; [|split].
    - split; intros; rewrite ?times_linear; unfold combination; rewrite Rmult_1_l; auto.
    - intros q Hq. specialize (All q Hq). rewrite times_linear, E. nra.
    - exists i. split; [easy|]. rewrite times_linear, E. nra.
  Qed.

  Lemma holds_unless_fails x delta : 0 <= delta -> feasible P x -> ~ fails P G x delta -> holds P G x delta.
  Proof. intros Hd F H. split; [easy|]. intros D N. split; [easy|]. intros Dom. apply H. now exists D. Qed.

  Lemma fails_further x a b : a <= b -> fails P G x a -> fails P G x b.
  Proof.
    intros Le (D & N & Dom). exists D. split; [|easy].
    intros i j Hi Hj. specialize (N i j Hi Hj). pose proof (radii_nonnegative i j). nra.
  Qed.

  Lemma holds_excludes_fails x a b : holds P G x a -> fails P G x b -> a < b.
  Proof.
    intros [_ H] F. apply Rnot_le_lt. intros Le. destruct (fails_further x b a Le F) as (D & N & Dom). now apply (H D).
  Qed.

  (** Points with the same objective values fail together. *)
  Lemma same_outcome_fails x y delta : 0 <= delta -> feasible P x -> feasible P y ->
    (forall i, (i < k P)%nat -> times P (C P) x i = times P (C P) y i) -> fails P G x delta -> fails P G y delta.
  Proof.
    intros Hd Fx Fy Same Fails. set (d := combination 1 x (-1) y).
    assert (Cases : forall r, (forall i, (i < r)%nat -> best_gain delta d i <= 0) \/
                              exists i, (i < r)%nat /\ 0 < best_gain delta d i).
    { induction r as [|r [IH|(i & ? & ?)]]; [left; lia| |right; exists i; auto].
      destruct (Rle_lt_dec (best_gain delta d r) 0); [left|right; eauto].
      intros i Hi. destruct (Nat.eq_dec i r); subst; auto with zarith. }
    destruct (Cases (k P)) as [Still|Gain].
    - destruct Fails as (D & N & z & Fz & All & i & Hi & One).
      assert (H : forall q, (q < k P)%nat -> times P D y q <= times P D x q).
      { intros q Hq. pose proof (gain_at_most delta D (combination (-1) x 1 y) q N Hq) as H.
        specialize (Still q Hq). specialize (Same q Hq). unfold best_gain, d in *.
        replace (times P G (sizes (combination (-1) x 1 y)) q) with (times P G (sizes (combination 1 x (-1) y)) q) in H.
        - rewrite !times_linear in *. lra.
        - apply sum_ext. intros. f_equal. unfold sizes, combination. absolute. }
      exists D. split; [easy|]. exists z. split; [easy|].
      split; [intros q Hq|exists i; split; [easy|]]; eauto using Rle_trans, Rle_lt_trans.
    - apply (direction_fails y delta d); auto. { now apply difference_tangent. }
      split; [|easy]. intros q Hq. unfold best_gain. unfold d at 1. rewrite times_linear, (Same q Hq).
      enough (0 <= times P G (sizes d) q) by nra. rewrite <- (sum_zero (n P) (fun _ => 0)) by easy.
      apply sum_le. intros. apply Rmult_le_pos; [easy|apply Rabs_pos].
  Qed.

  Theorem same_outcome_bracket x y a b : bracket P G x a b -> feasible P y ->
    (forall i, (i < k P)%nat -> times P (C P) x i = times P (C P) y i) -> bracket P G y a b.
  Proof.
    intros (Fx & Holds & Fails) Fy Same. split; [easy|]. pose proof (proj1 Holds). split.
    - apply holds_unless_fails; auto. intros F. apply (Rlt_irrefl a), (holds_excludes_fails x); [easy|].
      apply (same_outcome_fails y); auto. intros. symmetry. auto.
    - destruct b; [|easy]. split; [easy|]. now apply (same_outcome_fails x).
  Qed.

  Theorem bracket_encloses x a b v :
    bracket P G x a b -> max_tolerance P G x v -> at_most (Finite a) v /\ at_most v b.
  Proof.
    intros (_ & Holds & Fails) [Upper Least]. split; [auto|]. destruct b; [|now destruct v].
    apply Least. intros s Hs. now apply Rlt_le, (holds_excludes_fails x).
  Qed.

  (** Disjoint brackets prove an order. *)
  Theorem brackets_order x a b v y a' b' w : bracket P G x a b -> bracket P G y a' (Finite b') -> b' < a ->
    max_tolerance P G x v -> max_tolerance P G y w -> ~ at_most v w.
  Proof.
    intros Bx By Apart Mx My. destruct (bracket_encloses _ _ _ _ Bx Mx) as [H _].
    destruct (bracket_encloses _ _ _ _ By My) as [_ H']. destruct v, w; simpl in *; lra.
  Qed.
End Directions.
