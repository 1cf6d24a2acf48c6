(** The model in integers is the given model, and so whatever the checker accepts is true. *)
From Coq Require Import ZArith NArith Bool Lra Lia Psatz FunctionalExtensionality.
Require Import Input Directions Cones Vectors Levels Checker Leaves Generators Rules.
Local Open Scope R_scope.

Definition clears (s : Z) (ts : terms) : Prop := Forall (fun t => (Zpos (Qden (snd t)) | s)%Z) ts.
Definition fits (n : nat) (ts : terms) : Prop := forall t, In t ts -> (N.to_nat (fst t) < n)%nat.

Lemma denominator_clears ts : (0 < denominator ts)%Z /\ clears (denominator ts) ts.
Proof.
  induction ts as [|t ts [Positive IH]]; [repeat constructor|]. cbn [denominator fold_right]. fold (denominator ts).
  split.
  - pose proof (Z.lcm_nonneg (Zpos (Qden (snd t))) (denominator ts)).
    pose proof (Z.lcm_eq_0 (Zpos (Qden (snd t))) (denominator ts)). lia.
  - constructor; [apply Z.divide_lcm_l|]. revert IH. apply Forall_impl. eauto using Z.divide_trans, Z.divide_lcm_r.
Qed.

Lemma whole_real s ts j : clears s ts -> real (whole s ts) j = IZR s * entry ts j.
Proof.
  unfold real. induction 1 as [|[i c] ts [q E] _ IH]; cbn [whole fold_right entry fst snd] in *; [simpl; ring|].
  fold (whole s ts). rewrite form_plus, form_single, IH, E, Z.div_mul, !mult_IZR by easy. unfold axis, Q2R.
  destruct (_ =? _)%nat; field. now apply not_0_IZR.
Qed.

Lemma sum_axis n i d : (i < n)%nat -> sum n (fun j => (if (i =? j)%nat then 1 else 0) * d j) = d i.
Proof.
  induction n; [lia|]. intros H. cbn [sum]. destruct (Nat.eqb_spec i n) as [->|]; [|rewrite IHn by lia; ring].
  rewrite sum_zero; [ring|]. intros j Hj. destruct (Nat.eqb_spec n j); [lia|ring].
Qed.

Definition evaluate (n : nat) (ts : terms) (d : vector) : R := sum n (fun j => entry ts j * d j).

Lemma evaluate_cons n i c ts d :
  (N.to_nat i < n)%nat -> evaluate n ((i, c) :: ts) d = Q2R c * d (N.to_nat i) + 1 * evaluate n ts d.
Proof.
  intros H. unfold evaluate. rewrite <- (sum_axis n (N.to_nat i) d H), <- sum_linear. apply sum_ext.
  intros. cbn [entry]. destruct (_ =? _)%nat; ring.
Qed.

Lemma evaluate_nil n d : evaluate n [] d = 0.
Proof. apply sum_zero. intros. simpl. ring. Qed.

Lemma whole_form n s ts d : clears s ts -> fits n ts -> form (whole s ts) d = IZR s * evaluate n ts d.
Proof.
  induction 1 as [|[i c] ts [q E] _ IH]; intros Fits; [rewrite evaluate_nil; simpl; ring|].
  cbn [whole fold_right fst snd] in *. fold (whole s ts).
  rewrite form_plus, form_single, evaluate_cons, IH, E, Z.div_mul, !mult_IZR;
    [|easy|intros t Ht; apply Fits; now right|apply (Fits (i, c)); now left].
  unfold Q2R. field. now apply not_0_IZR.
Qed.

Lemma point_form u x : form u (real (whole (denominator x) x)) = IZR (denominator x) * form u (entry x).
Proof.
  replace (real _) with (combination (IZR (denominator x)) (entry x) 0 origin); [rewrite form_linear; ring|].
  pointwise. rewrite whole_real by apply denominator_clears. ring.
Qed.

Lemma numbered_spec {T} (l : list T) other first i t : In (i, t) (numbered first l) <->
  exists j, (j < length l)%nat /\ i = (first + N.of_nat j)%N /\ t = nth j l other.
Proof.
  revert first. induction l as [|u l IH]; intros first; cbn [numbered In length]; [split;
    [easy|now intros (j & H & _)]|].
  rewrite IH. split.
  - intros [[= <- <-]|(j & ? & ? & ?)]; [exists O|exists (S j)]; repeat split; auto; lia.
  - intros ([|j] & ? & -> & ->); [left; f_equal; lia|right; exists j; repeat split; lia].
Qed.

Section Soundness.
  Variable I : input.
  Hypothesis Well : well_formed I = true.
  Let P := model_of I.
  Let G := radii_of I.
  Let M := prepare I.

  Lemma fits_test ts : forallb (fun t : N * Q => (fst t <? N.of_nat (n P))%N) ts = true -> fits (n P) ts.
  Proof. rewrite forallb_forall. intros H t Ht%H%N.ltb_lt. lia. Qed.

  Lemma row_fits row : In row (all_rows I) -> fits (n P) (fst row).
  Proof. destruct (andb_prop _ _ Well) as [H _]. rewrite forallb_forall in H. intros Hr%H. now apply fits_test. Qed.

  Lemma objective_fits o : In o (objectives I) ->
    fits (n P) (costs o) /\ fits (n P) (radii o) /\ forall j, 0 <= entry (radii o) j.
  Proof.
    destruct (andb_prop _ _ Well) as [_ H]. rewrite forallb_forall in H.
    intros [[Hc Hr]%andb_prop Signs]%H%andb_prop. repeat split; auto using fits_test.
    intros j. clear - Signs. induction (radii o) as [|[i c] ts IH]; cbn [forallb entry snd] in *; [lra|].
    apply andb_prop in Signs as [Hc Rest%IH]. passed. destruct (_ =? _)%nat; [|lra].
    pose proof (Rinv_0_lt_compat _ (IZR_lt 0 (Zpos (Qden c)) eq_refl)). unfold Q2R. nra.
  Qed.

  Lemma radii_nonnegative i j : 0 <= G i j.
  Proof.
    unfold G, radii_of, objective_at. edestruct nth_in_or_default as [H| ->]; [now apply objective_fits, H|].
    simpl. lra.
  Qed.

  (** * Limits *)

  Lemma every_row (Q : limits -> R -> R -> Prop) x d :
    (forall row, In row (all_rows I) ->
      Q (limits_of (snd row)) (evaluate (n P) (fst row) x) (evaluate (n P) (fst row) d)) <->
    (forall j, (j < n P)%nat -> Q (bounds P j) (x j) (d j)) /\
    (forall i, (i < m P)%nat -> Q (sides P i) (times P (A P) x i) (times P (A P) d i)).
  Proof.
    assert (Unit : forall j y, (j < n P)%nat -> evaluate (n P) [((0 + N.of_nat j)%N, 1%Q)] y = y j).
    { intros. rewrite N.add_0_l, evaluate_cons, evaluate_nil, Nat2N.id by lia. unfold Q2R. simpl. field. }
    split.
    - intros H. split; intros j Hj.
      + rewrite <- (Unit j x), <- (Unit j d) by easy. apply (H (_, _)), in_or_app. left. apply in_map_iff.
        eexists (_, _). split; [easy|]. eapply numbered_spec. now exists j.
      + apply (H (row_at I j)), in_or_app. right. now apply nth_In.
    - intros [B S] row [([i r] & <- & (j & Hj & -> & ->)%(numbered_spec _ (None, None)))%in_map_iff|H]%in_app_or.
      + cbn [fst snd]. rewrite !Unit by easy. now apply B.
      + apply (In_nth _ _ ([], (None, None))) in H as (i & Hi & <-). now apply S.
  Qed.

  Lemma every_line (Q : line -> Prop) :
    (forall i l, In (i, l) (lines M) -> Q l) <-> forall row, In row (all_rows I) -> Q (line_of row).
  Proof.
    rewrite <- Forall_forall, <- Forall_map, <- (numbered_values (map line_of _) 0%N), Forall_map, Forall_forall.
    split; [intros H [i l]; apply H|intros H i l; apply (H (i, l))].
  Qed.

  Lemma line_form row d : In row (all_rows I) ->
    0 < IZR (factor (line_of row)) /\
    form (coefficients (line_of row)) d = IZR (factor (line_of row)) * evaluate (n P) (fst row) d.
  Proof.
    intros H. destruct (denominator_clears (fst row)). split; [now apply IZR_lt|]. apply whole_form; auto using row_fits.
  Qed.

  Lemma line_value row x : In row (all_rows I) ->
    Q2R (value (whole (denominator x) x) (denominator x) (line_of row)) = evaluate (n P) (fst row) (entry x).
  Proof.
    intros H. destruct (line_form row (entry x) H) as [Hf E], (denominator_clears x) as [Hs%IZR_lt _].
    unfold value, Q2R. cbn [Qnum Qden]. rewrite Z2Pos.id, dot_form, point_form, E, mult_IZR; [field; lra|].
    apply lt_IZR. rewrite mult_IZR. nra.
  Qed.

  Lemma feasible_sound x :
    is_feasible (lines M) (whole (denominator x) x) (denominator x) = true -> feasible P (entry x).
  Proof.
    unfold is_feasible. rewrite forallb_forall. intros H. apply (every_row (fun l v _ => within l v) _ origin).
    intros row Hr. rewrite <- line_value by easy. revert row Hr.
    apply (every_line (fun l => within (limits_of (extent l)) (Q2R (value _ _ l)))).
    intros i l [L U]%H%andb_prop.
    destruct (extent l) as [[] []]; split; intros ? [= <-]; now apply Qle_Rle, Qle_bool_iff.
  Qed.

  Lemma test_tight v limit : test (Qeq_bool v) false limit = true <-> option_map Q2R limit = Some (Q2R v).
  Proof.
    destruct limit; [simpl|easy]. rewrite Qeq_bool_iff. split; [now intros ->%Qeq_eqR|]. intros [= H].
    now apply eqR_Qeq.
  Qed.

  Lemma tight_tangent x d :
    meets (tight (lines M) (whole (denominator x) x) (denominator x)) d <-> tangent P (entry x) d.
  Proof.
    set (v := value (whole (denominator x) x) (denominator x)).
    transitivity (forall i l, In (i, l) (lines M) ->
      allowed (limits_of (extent l)) (Q2R (v l)) (form (coefficients l) d)).
    - unfold meets, tight. rewrite Forall_flat_map, Forall_forall. fold v.
      split; [intros H i l Hl; apply H in Hl; revert Hl|intros H [i l] Hl; apply H in Hl; revert Hl];
        unfold allowed; cbn [limits_of fst snd]; rewrite <- !test_tight;
        do 2 destruct (test _ _ _); cbn [app]; rewrite ?Forall_cons_iff; cbn [snd]; rewrite ?form_scaled;
        intuition (easy || lra).
    - unfold tangent. rewrite every_line, <- (every_row allowed).
      split; intros H row Hr; specialize (H row Hr); destruct (line_form row d Hr) as [Hf E]; unfold v in *;
        rewrite line_value, E in * by easy; destruct H as [L U]; split; intros T; (apply L in T || apply U in T); nra.
  Qed.

  (** * Objectives *)

  Lemma goal_forms i : (i < k P)%nat -> exists s, 0 < s /\ forall d,
    form (slope (goal_of (objective_at I i))) d = s * times P (C P) d i /\
    form (kinked (goal_of (objective_at I i))) d = s * times P G d i.
  Proof.
    intros Hi. set (o := objective_at I i). destruct (objective_fits o) as (Fc & Fr & _); [now apply nth_In|].
    destruct (denominator_clears (costs o ++ radii o)) as [Hs%IZR_lt [Cc Cr]%Forall_app].
    eexists. split; [exact Hs|]. intros d. cbn [goal_of slope kinked].
    rewrite form_scaled, !(whole_form (n P)) by easy. split; [|easy].
    replace (times P (C P) d i) with ((if minimised o then -1 else 1) * evaluate (n P) (costs o) d + 0 * evaluate (n
      P) [] d).
    - destruct (minimised o); ring.
    - unfold evaluate. rewrite <- sum_linear. apply sum_ext. intros. simpl. fold o. ring.
  Qed.

  Lemma every_goal g : In g (goals M) <-> exists i, (i < k P)%nat /\ g = goal_of (objective_at I i).
  Proof.
    cbn [goals M prepare]. rewrite in_map_iff. split.
    - intros (o & <- & H). eapply In_nth in H as (i & Hi & <-). now exists i.
    - intros (i & Hi & ->). eexists. split; [easy|now apply nth_In].
  Qed.

  Lemma gaining_failing delta d : gaining delta (goals M) d <-> failing P G delta d.
  Proof.
    assert (Same : forall i, (i < k P)%nat -> exists s, 0 < s /\
      gain delta d (goal_of (objective_at I i)) = s * best_gain P G delta d i).
    { intros i (s & Hs & E)%goal_forms. exists s. split; [easy|]. unfold gain, best_gain.
      rewrite (proj1 (E _)), (proj2 (E _)). cbn [goal_of signed form]. ring. }
    unfold gaining. rewrite Forall_forall, Exists_exists. split; intros [All One]; split.
    - intros i Hi. destruct (Same i Hi) as (s & Hs & E). apply (Rmult_le_reg_l s); [easy|].
      rewrite <- E, Rmult_0_r. apply All, every_goal. now exists i.
    - destruct One as (? & (i & Hi & ->)%every_goal & One), (Same i Hi) as (s & Hs & E). exists i. split; [easy|nra].
    - intros ? (i & Hi & ->)%every_goal. destruct (Same i Hi) as (s & Hs & ->). specialize (All i Hi). nra.
    - destruct One as (i & Hi & One), (Same i Hi) as (s & Hs & E). exists (goal_of (objective_at I i)).
      split; [apply every_goal; now exists i|nra].
  Qed.

  (** Only the first n entries of a direction count. *)
  Lemma shortened x delta d : tangent P x d -> failing P G delta d ->
    tangent P x (first_entries (n P) d) /\ failing P G delta (first_entries (n P) d).
  Proof.
    assert (Same : forall j, (j < n P)%nat -> first_entries (n P) d j = d j).
    { unfold first_entries. now intros j ->%Nat.ltb_lt. }
    intros [B S] F. split; [split; intros j Hj|].
    - rewrite Same; auto.
    - replace (times P (A P) (first_entries _ d) j) with (times P (A P) d j); auto. apply sum_ext. intros.
      now rewrite Same.
    - unfold failing. replace (best_gain _ _ _ _) with (best_gain P G delta d); [easy|].
      pointwise. rewrite !best_gain_sum. apply sum_ext. intros. now rewrite Same.
  Qed.

  Lemma accepted_points x others a b e : check M x others a b e = true -> Forall (claim I a b) (x :: others).
  Proof.
    unfold check. rewrite !andb_true_iff.
    intros [[[[[[_ Feasible%feasible_sound] Inverts] [delta Level]%level_exists] Tree] Witness] Others].
    pose proof radii_nonnegative as Radii. assert (Claim : claim I a b x).
    { split; [easy|split].
      - pose proof (proj1 Level) as Low. cbn [low] in Low. apply holds_unless_fails; try easy.
        intros (d & Tangent & Failing)%(fails_further _ _ Radii _ _ delta (proj2 Low))%fails_direction.
        destruct (shortened _ _ _ Tangent Failing) as [Meets%tight_tangent Gaining%gaining_failing].
        revert Meets Gaining. eapply (cover_sound _ _ _ _ _ _ _ _ _ _ _ _ Level); [|eassumption..].
        intros j Hj. apply in_map_iff. eexists (_, _). split; [easy|].
        eapply (numbered_spec _ (None, None)). now exists j.
      - destruct b as [r|]; [|easy].
        apply andb_prop in Witness as [Hr [Tangent%tight_tangent Failing%gaining_failing]%witness_sound].
        eauto using direction_fails, fraction_nonnegative. }
    constructor; [easy|]. apply Forall_forall. rewrite forallb_forall in Others.
    intros y [Fy%feasible_sound Same]%Others%andb_prop. apply (same_outcome_bracket _ _ Radii _ _ _ _ Claim Fy).
    intros i Hi. rewrite forallb_forall in Same. destruct (goal_forms i Hi) as (s & Hs & E).
    specialize (Same (goal_of (objective_at I i)) ltac:(apply every_goal; now exists i)).
    apply Z.eqb_eq, (f_equal IZR) in Same. rewrite !mult_IZR, !dot_form, !point_form, !(proj1 (E _)) in Same.
    destruct (denominator_clears x) as [Hx%IZR_lt _], (denominator_clears y) as [Hy%IZR_lt _].
    apply (Rmult_eq_reg_l (IZR (denominator x) * IZR (denominator y) * s)); [fold P; lra|].
    apply Rgt_not_eq. repeat apply Rmult_lt_0_compat; easy.
  Qed.
End Soundness.

(** If the checker accepts, then x and each of the others is feasible, is efficient for every real matrix within a,
    and is dominated for some matrix within b. *)
Theorem soundness I x others a b e : check (prepare I) x others a b e = true -> Forall (claim I a b) (x :: others).
Proof. intros H. apply (accepted_points I) with (2 := H). unfold check in H. rewrite !andb_true_iff in H. apply H. Qed.
