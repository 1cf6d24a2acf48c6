(** The leaf rule with the degenerate bound, and the witness. *)
From Coq Require Import ZArith NArith Bool Lra Lia Psatz FunctionalExtensionality.
Require Import Input Directions Cones Vectors Levels Checker.
Local Open Scope R_scope.

(** Turns the tests that the checker has passed into facts. *)
Ltac passed := repeat match goal with
  | H : _ && _ = true |- _ => apply andb_prop in H as [? ?]
  | H : (_ <? _)%Z = true |- _ => apply Z.ltb_lt, IZR_lt in H
  | H : (_ <=? _)%Z = true |- _ => apply Z.leb_le, IZR_le in H
  end.

Definition meets (conditions : table) (d : vector) : Prop := Forall (fun c => 0 <= form (snd c) d) conditions.

Lemma lookup_meets conditions key d : meets conditions d -> 0 <= form (lookup key conditions) d.
Proof. induction 1 as [|[i h]]; simpl; [lra|]. now destruct (key ?= i)%N. Qed.

Lemma priced_meets conditions ms d : meets conditions d -> nonnegative ms = true -> 0 <= form (priced conditions ms) d.
Proof.
  intros Meets. induction ms as [|m ms IH]; simpl; intros H; [lra|]. passed. rewrite form_plus, form_scaled.
  pose proof (lookup_meets _ (fst m) _ Meets). apply Rplus_le_le_0_compat; auto using Rmult_le_pos.
Qed.

Definition real_maxima (pairs : list (sparse * sparse)) (d : vector) : R :=
  fold_right (fun pair t => Rmax (form (fst pair) d) (form (snd pair) d) + t) 0 pairs.

Lemma maxima_real pairs g : IZR (maxima pairs g) = real_maxima pairs (real g).
Proof.
  induction pairs as [|[p q] pairs IH]; [easy|]. simpl. rewrite plus_IZR, IH, <- !dot_form. f_equal.
  destruct (Z.max_spec (dot p g) (dot q g)) as [[H%IZR_lt ->]|[H%IZR_le ->]]; unfold Rmax; destruct Rle_dec; lra.
Qed.

Lemma maxima_sublinear pairs : sublinear (real_maxima pairs).
Proof.
  intros a u b v Ha Hb. induction pairs as [|[p q] pairs IH]; simpl; [lra|]. rewrite !form_linear.
  unfold Rmax. repeat destruct Rle_dec; nra.
Qed.

Lemma sizes_sublinear spread : monotone spread -> sublinear (fun d => form spread (sizes d)).
Proof.
  intros Mono a u b v Ha Hb. rewrite <- form_linear. apply Mono. intros j. unfold sizes, combination.
  eapply Rle_trans; [apply Rabs_triang|]. rewrite !Rabs_mult, (Rabs_pos_eq a), (Rabs_pos_eq b); lra.
Qed.

Lemma tightened_bounds conditions s spread bs d : 0 < IZR s -> meets conditions d ->
  forallb (fun b => nonnegative (alpha b) && nonnegative (beta b)) bs = true ->
  let t := tightened conditions s spread bs in
  IZR s * form spread (sizes d) <= IZR s * form (fst t) (sizes d) + real_maxima (snd t) d.
Proof.
  intros Hs Meets. induction bs as [|b bs IH]; cbn [forallb tightened]; [simpl; lra|].
  intros [[Ha Hb]%andb_prop Rest%IH]%andb_prop. destruct (tightened conditions s spread bs) as [rest pairs].
  apply (priced_meets _ _ _ Meets) in Ha, Hb. set (c := Z.abs _). pose proof (IZR_le 0 c (Z.abs_nonneg _)) as Hc.
  unfold real_maxima in *. cbn [fst snd fold_right] in *.
  rewrite !form_scaled, !form_plus, !form_single, !opp_IZR, RmaxRmult by easy.
  set (most := Rmax _ _). enough (IZR s * sizes d (N.to_nat (bounded b)) <= most) by nra.
  unfold most, sizes, Rmax. destruct Rle_dec; absolute.
Qed.

Section Level.
  Variable delta : R.

  (** A positive multiple of an entry of Cd + δS(d). *)
  Definition gain (d : vector) (g : goal) : R :=
    form (slope g) d + delta * (form (signed g) d + form (kinked g) (sizes d)).
  Definition gaining (goals : list goal) (d : vector) : Prop :=
    Forall (fun g => 0 <= gain d g) goals /\ Exists (fun g => 0 < gain d g) goals.

  Lemma straightened_gaining conditions d : meets conditions d ->
    forall goals, gaining goals d -> gaining (fold_left straightened conditions goals) d.
  Proof.
    induction 1 as [|[key h] conditions Met _ IH]; intros goals Gaining; [easy|]. apply IH. unfold straightened.
    cbn [fst snd] in *. destruct (equal _ _) eqn:E; [|easy]. rewrite (equal_form _ _ d E), form_single in Met.
    set (f := fun g : goal => _). assert (Same : forall g, gain d (f g) = gain d g).
    { intros g. unfold gain, f. cbn [slope signed kinked]. rewrite !form_plus, !form_single, mult_IZR, opp_IZR.
      replace (sizes d (N.to_nat (N.div2 key))) with (IZR (if N.even key then 1 else -1) * d (N.to_nat (N.div2 key)));
        [ring|unfold sizes; destruct (N.even key); absolute]. }
    destruct Gaining as [All One].
    split; [apply Forall_map; revert All; apply Forall_impl|apply Exists_map; revert One; apply Exists_impl];
      intros g; now rewrite Same.
  Qed.

  Definition term_value (s : R) (d : vector) (t : term) : R :=
    value_at delta (multiplier t) * (s * gain d (body t) + delta * real_maxima (corrections t) d).
  Definition real_column (s : R) (terms : list term) (d : vector) : R :=
    fold_right (fun t r => term_value s d t + r) 0 terms.

  Lemma column_real s terms d : value_at delta (column s terms d) = real_column (IZR s) terms (real d).
  Proof.
    unfold column, real_column. induction terms as [|t terms IH]; cbn [fold_right]; [easy|].
    rewrite !add_value, IH. cbn [value_at]. unfold term_value, gain.
    rewrite !multiple_value, plus_IZR, !mult_IZR, plus_IZR, !dot_form, dot_sizes, maxima_real. ring.
  Qed.

  Lemma column_positive s terms d : Forall (fun t => 0 <= term_value s d t) terms ->
    0 <= real_column s terms d /\ (Exists (fun t => 0 < term_value s d t) terms -> 0 < real_column s terms d).
  Proof.
    unfold real_column. induction 1 as [|t terms Ht _ [IH Strict]]; cbn [fold_right]; (split; [lra|]);
      [now intros ?%Exists_nil|intros [?|?%Strict]%Exists_cons; lra].
  Qed.

  Variable L : level.
  Hypothesis Level : denotes L delta.

  Lemma level_nonnegative : 0 <= delta.
  Proof. destruct Level. lra. Qed.

  Lemma column_sublinear s terms : 0 <= s ->
    forallb (fun t => is_nonnegative L (multiplier t) && convex (body t)) terms = true ->
      sublinear (real_column s terms).
  Proof.
    intros Hs H a u b v Ha Hb. unfold real_column.
    induction terms as [|t terms IH]; cbn [fold_right forallb] in *; [lra|].
    apply andb_prop in H as [[Hw%(is_nonnegative_sound _ _ _ Level) Convex%nonnegative_monotone]%andb_prop Rest%IH].
    enough (term_value s (combination a u b v) t <= a * term_value s u t + b * term_value s v t) by lra.
    pose proof (maxima_sublinear (corrections t) a u b v Ha Hb) as M.
    pose proof (sizes_sublinear _ Convex a u b v Ha Hb) as S. cbv beta in S.
    apply (Rmult_le_compat_l s _ _ Hs) in S. pose proof (Rplus_le_compat _ _ _ _ S M) as Both.
    apply (Rmult_le_compat_l _ _ _ level_nonnegative), (Rmult_le_compat_l _ _ _ Hw) in Both.
    unfold term_value, gain. rewrite (form_linear (slope _)), (form_linear (signed _)). lra.
  Qed.

  Theorem leaf_sound goals conditions gens l (S : vector -> Prop) d : check_leaf goals L conditions gens l = true ->
    (forall e, S e -> exists g, In g gens /\ e = real (move g)) -> cone S d -> meets conditions d -> ~ gaining goals d.
  Proof.
    unfold check_leaf. set (terms := _ ++ _). rewrite !andb_true_iff.
    intros [[[[[Len%Nat.eqb_eq Weights] Hs] Signs] Terms] Gens] Among Cone Meets [All One]. passed.
    set (s := IZR (divisor l)) in *. apply (Rle_not_lt 0 (real_column s terms d)).
    { apply (cone_bound S); [apply column_sublinear; [lra|easy]| |easy].
      rewrite forallb_forall in Gens. intros ? (g & Hg%Gens & ->)%Among. passed. unfold s. rewrite <- column_real.
      destruct (estimate_bounds _ _ (column (divisor l) terms (move g)) Level) as (r & ? & ?). nra. }
    rewrite forallb_forall in Weights, Terms. rewrite Forall_forall in All.
    assert (Goal : forall w g, In (w, g) (combine (weights l) goals) ->
      exists r, 0 < r /\ r * gain d g <= term_value s d (objective_term conditions l (w, g))).
    { intros w g Hw%in_combine_l%Weights%(is_positive_sound _ _ _ Level). exists (value_at delta w * s). split; [nra|].
      pose proof (tightened_bounds conditions (divisor l) (kinked g) (size_bounds l) d Hs Meets Signs) as B.
      cbv zeta in B.
      apply (Rmult_le_compat_l _ _ _ level_nonnegative), (Rmult_le_compat_l _ _ _ (Rlt_le _ _ Hw)) in B.
      unfold term_value, gain, s. cbn [objective_term multiplier body corrections slope signed kinked fst snd]. lra. }
    apply column_positive.
    - apply Forall_forall. intros t Ht.
      destruct (andb_prop _ _ (Terms t Ht)) as [Hw%(is_nonnegative_sound _ _ _ Level) _].
      apply in_app_or in Ht as [([w g] & <- & H)%in_map_iff|([key w] & <- & _)%in_map_iff].
      + destruct (Goal w g H) as (r & ? & ?). apply in_combine_r, All in H. nra.
      + apply Rmult_le_pos; [easy|]. pose proof (lookup_meets _ key _ Meets). unfold gain. simpl. nra.
    - apply Exists_exists in One as (g & (i & Hi & <-)%(In_nth _ _ (Build_goal Zero Zero Zero)) & One).
      assert (H : In (nth i (weights l) [], nth i goals (Build_goal Zero Zero Zero)) (combine (weights l) goals)).
      { rewrite <- combine_nth by easy. apply nth_In. rewrite combine_length. lia. }
      destruct (Goal _ _ H) as (r & ? & ?). apply Exists_exists. eexists.
      split; [apply in_or_app; left; apply in_map, H|nra].
  Qed.
End Level.

Theorem witness_sound goals b conditions d : check_witness goals b conditions d = true ->
  meets conditions (real d) /\ gaining (Q2R b) goals (real d).
Proof.
  unfold check_witness. rewrite !andb_true_iff, !forallb_forall, existsb_exists.
  pose proof (IZR_lt 0 (Zpos (Qden b)) eq_refl) as Bottom.
  set (f := fun g : goal => _). assert (E : forall g, IZR (f g) = IZR (Zpos (Qden b)) * gain (Q2R b) (real d) g).
  { intros. unfold f, gain, Q2R. rewrite plus_IZR, !mult_IZR, plus_IZR, !dot_form, dot_sizes. field. lra. }
  intros [[Meets All] (? & (g & <- & Hg)%in_map_iff & One)]. repeat split.
  - apply Forall_forall. intros c Hc%Meets. passed. now rewrite <- dot_form.
  - apply Forall_forall. intros c Hc%(in_map f)%All. passed. rewrite E in Hc. nra.
  - apply Exists_exists. exists g. passed. rewrite E in One. split; [easy|nra].
Qed.
