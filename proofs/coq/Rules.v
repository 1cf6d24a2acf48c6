(** Each rule of the checker is sound for the model in integers. *)
From Coq Require Import ZArith NArith Bool Lra Lia Psatz FunctionalExtensionality.
Require Import Input Directions Cones Vectors Checker.
Local Open Scope R_scope.

(** Turns the tests that the checker has passed into facts. *)
Ltac passed := repeat match goal with
  | H : _ && _ = true |- _ => apply andb_prop in H as [? ?]
  | H : (_ <? _)%Z = true |- _ => apply Z.ltb_lt, IZR_lt in H
  | H : (_ <=? _)%Z = true |- _ => apply Z.leb_le, IZR_le in H
  end.

Definition meets (conditions : table) (d : vector) : Prop := Forall (fun c => 0 <= form (snd c) d) conditions.
Definition among (gens : list sparse) (d : vector) : Prop := exists g, In g gens /\ d = real g.

Lemma member gens g : In g gens -> cone (among gens) (real g).
Proof. intros. apply cone_generator. now exists g. Qed.

Lemma primitive_member gens g : In (primitive g) gens -> cone (among gens) (real g).
Proof. intros H. destruct (primitive_direction g) as (c & Hc & ->). auto using cone, member with real. Qed.

Lemma lookup_meets conditions key d : meets conditions d -> 0 <= form (lookup key conditions) d.
Proof. induction 1 as [|[i h]]; simpl; [lra|]. now destruct (key ?= i)%N. Qed.

Lemma priced_meets conditions ms d : meets conditions d -> nonnegative ms = true -> 0 <= form (priced conditions ms) d.
Proof.
  intros Meets. induction ms as [|m ms IH]; simpl; intros H; [lra|]. passed. rewrite form_plus, form_scaled.
  pose proof (lookup_meets _ (fst m) _ Meets). apply Rplus_le_le_0_compat; auto using Rmult_le_pos.
Qed.

(** * The root (Lemma 2) *)

Fixpoint rebuild (frame : list (sparse * edge)) (d : vector) : vector :=
  match frame with
  | [] => origin
  | (h, e) :: rest => combination (IZR (stretch e) * form h d) (real (direction e)) 1 (rebuild rest d)
  end.

Lemma rebuilt_real frame d : real (rebuilt frame d) = rebuild frame (real d).
Proof.
  induction frame as [|[h e] rest IH]; [easy|]. simpl. rewrite <- IH. pointwise. unfold real at 1.
  rewrite form_plus, form_scaled, mult_IZR, dot_form. unfold real. ring.
Qed.

Lemma rebuild_linear frame j : linear (fun d => rebuild frame d j).
Proof.
  intros a u b v. induction frame as [|[h e] rest IH]; simpl; [unfold origin; ring|].
  rewrite form_linear. unfold combination in *. rewrite IH. ring.
Qed.

Lemma rebuild_cone conditions frame d : meets conditions d -> forallb (fun '(_, e) => 0 <? stretch e)%Z frame = true ->
  cone (among (generators conditions frame)) (rebuild frame d).
Proof.
  intros Meets. induction frame as [|[h e] rest IH]; cbn [forallb rebuild]; intros H; [constructor|]. passed.
  set (S := among _). assert (Rest : cone S (rebuild rest d)).
  { eapply cone_within; [|now apply IH]. intros ? (g & Hg & ->). apply member, in_or_app. now right. }
  destruct (total_order_T 0 (form h d)) as [[Up|Still]|Down].
  - apply cone_sum; try easy; try nra. apply member, in_or_app. left. apply in_or_app. left.
    destruct (equal _ _) eqn:E; [|now left]. apply (equal_form _ _ d) in E. rewrite form_scaled in E.
    pose proof (lookup_meets _ (2 * nonbasic e + 1) _ Meets). lra.
  - apply (cone_combine _ 0 origin 1 (rebuild rest d)); auto using cone with real. rewrite <- Still. pointwise. ring.
  - apply (cone_combine _ (- IZR (stretch e) * form h d) (real (scaled (-1) (direction e))) 1 (rebuild rest d));
      try easy; try nra; [|pointwise; unfold real; rewrite form_scaled; ring].
    apply member, in_or_app. left. apply in_or_app. right.
    destruct (equal _ _) eqn:E; [|now left]. apply (equal_form _ _ d) in E.
    pose proof (lookup_meets _ (2 * nonbasic e) _ Meets). lra.
Qed.

Lemma real_single j c : real (single j c) = combination (IZR c) (axis (N.to_nat j)) 0 origin.
Proof. pointwise. unfold real. rewrite form_single. unfold axis. rewrite Nat.eqb_sym. ring. Qed.

(** The first n entries of d. *)
Definition first_entries (n : nat) (d : vector) : vector := fun j => if (j <? n)%nat then d j else 0.

Theorem root_sound n axes s frame conditions d : (forall j, (j < n)%nat -> In (N.of_nat j) axes) ->
  inverts axes s frame = true -> meets conditions (first_entries n d) ->
  cone (among (generators conditions frame)) (first_entries n d).
Proof.
  unfold inverts. intros Axes [[Hs Stretch]%andb_prop Inverse]%andb_prop Meets. passed.
  assert (E : forall i, rebuild frame (first_entries n d) i = IZR s * first_entries n d i).
  { intros i. clear Meets. induction n as [|n IH].
    - change (first_entries 0 d) with origin. rewrite (linear_origin _ (rebuild_linear frame i)). unfold origin. ring.
    - replace (first_entries (S n) d) with (combination 1 (first_entries n d) (d n) (real (single (N.of_nat n) 1))).
      + rewrite (rebuild_linear frame i), IH, <- rebuilt_real by auto. rewrite forallb_forall in Inverse.
        unfold combination, real. rewrite (equal_form _ _ _ (Inverse _ (Axes n (le_n _)))), !form_single. ring.
      + rewrite real_single, Nat2N.id. pointwise. unfold first_entries, axis.
        destruct (Nat.ltb_spec x n), (Nat.ltb_spec x (S n)), (Nat.eqb_spec x n); subst; lia || ring. }
  apply (cone_combine _ (/ IZR s) (rebuild frame (first_entries n d)) 0 origin);
    auto using cone, rebuild_cone with real. pointwise. rewrite E. field. lra.
Qed.

Section Tree.
  Variables (goals : list goal) (top bottom : Z).
  Hypotheses (Top : 0 <= IZR top) (Bottom : 0 < IZR bottom).

  (** A positive multiple of an entry of Cd + δG|d|. *)
  Definition gain (d : vector) (g : goal) : R := IZR bottom * form (fst g) d + IZR top * form (snd g) (sizes d).
  Definition gaining (d : vector) : Prop :=
    Forall (fun g => 0 <= gain d g) goals /\ Exists (fun g => 0 < gain d g) goals.

  (** * The leaf rule, with the degenerate bound *)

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

  Lemma weighted_gains d ws : length ws = length goals -> forallb (Z.ltb 0) ws = true -> gaining d ->
    0 < gain d (weighted fst ws goals, weighted snd ws goals).
  Proof.
    intros Len Positive [All One]. set (t := gain d _).
    enough (0 <= t /\ (Exists (fun g => 0 < gain d g) goals -> 0 < t)) by tauto. subst t. clear One.
    revert ws Len Positive. induction All as [|g gs Hg _ IH]; intros [|w ws] [=]; cbn [forallb weighted].
    - split; [unfold gain; simpl; lra|now intros ?%Exists_nil].
    - intros [Hw Rest%IH]%andb_prop; [|easy]. passed. destruct Rest as [Rest Strict].
      replace (gain d (plus _ _, _)) with (IZR w * gain d g + gain d (weighted fst ws gs, weighted snd ws gs)).
      + split; [|intros [?|?%Strict]%Exists_cons]; nra.
      + unfold gain. cbn [fst snd]. rewrite !form_plus, !form_scaled. ring.
  Qed.

  Theorem leaf_sound conditions gens l d : check_leaf goals top bottom conditions gens l = true ->
    cone (among gens) d -> meets conditions d -> ~ gaining d.
  Proof.
    unfold check_leaf. intros H Cone Meets Gaining.
    pose proof (tightened_bounds conditions (divisor l) (weighted snd (weights l) goals) (size_bounds l) d) as Bounds.
    destruct (tightened _ _ _ _) as [spread pairs]. set (slope := plus _ _) in H.
    rewrite !andb_true_iff in H. destruct H as [[[[[[Len%Nat.eqb_eq Weights] Prices] Hs] Signs] Spread] Gens]. passed.
    specialize (Bounds Hs Meets Signs). apply (priced_meets _ _ _ Meets) in Prices.
    apply (weighted_gains d _ Len Weights) in Gaining. unfold gain in Gaining. cbn [fst snd] in *.
    set (s := IZR (divisor l)) in *.
    set (f d := IZR bottom * s * form slope d + IZR top * (s * form spread (sizes d) + real_maxima pairs d)).
    assert (F : f d <= 0).
    { apply (cone_bound (among gens)); [| |easy].
      - intros a u b v Ha Hb. pose proof (maxima_sublinear pairs a u b v Ha Hb) as M.
        pose proof (sizes_sublinear spread (nonnegative_monotone _ Spread) a u b v Ha Hb) as S. cbv beta in S.
        apply (Rmult_le_compat_l s) in S; [|lra]. unfold f. rewrite (form_linear slope). nra.
      - intros ? (g & Hg & ->). rewrite forallb_forall in Gens. apply Gens in Hg. passed.
        now rewrite plus_IZR, !mult_IZR, plus_IZR, mult_IZR, dot_form, dot_sizes, maxima_real in Hg. }
    unfold f, slope in F. rewrite form_plus in F. assert (0 < IZR bottom * s) by nra. nra.
  Qed.

  (** * The cut and the split *)

  Lemma cut_covers h gens d : cone (among gens) d -> 0 <= form h d -> cone (among (cut h gens)) d.
  Proof.
    assert (Rated : forall test g, In g gens -> test (dot h g, g) = true ->
                                   In (dot h g, g) (filter test (map (fun g => (dot h g, g)) gens))).
    { intros. apply filter_In. split; [|easy]. now apply (in_map (fun g => (dot h g, g))). }
    apply cone_cut; [apply form_linear| |].
    - intros ? (g & Hg & ->). rewrite <- dot_form. intros H%le_IZR%Z.leb_le. apply member, in_or_app. left.
      apply in_map_iff. exists (dot h g, g). auto.
    - intros ? ? (g & Hg & ->) (g' & Hg' & ->). rewrite <- !dot_form, <- opp_IZR, <- real_combine.
      intros H%lt_IZR%Z.ltb_lt H'%lt_IZR%Z.ltb_lt. apply primitive_member, in_or_app. right.
      apply in_flat_map. exists (dot h g, g). split; [auto|]. apply in_map_iff. exists (dot h g', g'). auto.
  Qed.

  Lemma replaced_here i p gens g : nth_error gens i = Some g -> In p (replaced i p gens).
  Proof. revert i. induction gens; intros [|i]; simpl; auto; easy. Qed.

  Lemma replaced_elsewhere i j p gens g : nth_error gens j = Some g -> i <> j -> In g (replaced i p gens).
  Proof.
    revert i j. induction gens as [|e gens IH]; intros [|i] [|j] H Apart; simpl in *; try easy;
      [right; now apply (nth_error_In _ j)|left; congruence|right; apply (IH i j); auto].
  Qed.

  Lemma split_covers a i g b j g' gens d : 0 < IZR a -> 0 < IZR b -> i <> j ->
    nth_error gens i = Some g -> nth_error gens j = Some g' -> cone (among gens) d ->
    let p := primitive (combine a g b g') in cone (among (replaced i p gens)) d \/ cone (among (replaced j p gens)) d.
  Proof.
    intros Ha Hb Apart Hi Hj Cone p.
    apply (cone_split (among gens) _ _ (IZR a) (real g) (IZR b) (real g')); rewrite <- ?real_combine;
      eauto using primitive_member, replaced_here; try solve [eexists; eauto using replaced_elsewhere].
    intros ? (e & [l Hl]%In_nth_error & ->).
    destruct (Nat.eq_dec i l); [left; congruence|]. destruct (Nat.eq_dec j l); [right; left; congruence|].
    right. right. split; exists e; eauto using replaced_elsewhere.
  Qed.

  (** * The support rule *)

  Definition grouped (groups : list (list sparse)) (d : vector) : Prop := exists g, In g groups /\ cone (among g) d.
  Definition region (gens : list sparse) (groups : list (list sparse)) (room : nat) (d : vector) : Prop :=
    exists u v, cone (among gens) u /\ mixture (grouped groups) room v /\ d = combination 1 u 1 v.

  Lemma cone_region gens d : cone (among gens) d -> region gens [] 0 d.
  Proof. exists d, origin. repeat split; auto using mixture. pointwise. ring. Qed.

  Lemma cone_more gens more d : incl gens more -> cone (among gens) d -> cone (among more) d.
  Proof. intros Sub. apply cone_within. intros ? (g & Hg & ->). auto using member. Qed.

  Lemma region_cone gens groups room d : region gens groups room d -> cone (among (usable gens groups room)) d.
  Proof.
    intros (u & v & Hu & Hv & ->). apply cone_sum; try lra; destruct room; simpl; eauto using cone_more with datatypes.
    - inversion Hv. constructor.
    - apply mixture_cone in Hv. revert Hv. apply cone_within. intros e (g & Hg & He). revert He. apply cone_more.
      intros h Hh. apply in_or_app. right. apply in_concat. eauto.
  Qed.

  Lemma marked_covers marks : forall gens g, In g gens -> In g (fst (marked marks gens)) \/ In g (snd (marked marks gens)).
  Proof.
    induction marks as [|mark marks IH]; intros [|e gens] g; simpl; auto. specialize (IH gens g).
    destruct (marked marks gens), mark; simpl in *; tauto.
  Qed.

  (** The gain under the worst matrix of d is linear, and at most the gain of any other direction. *)
  Lemma worst_matrix d g : monotone (snd g) ->
    let L e := IZR bottom * form (fst g) e + IZR top * form (snd g) (fun j => sign (d j) * e j) in
    linear L /\ L d = gain d g /\ forall e, L e <= gain e g.
  Proof.
    intros Mono L. unfold L, gain. repeat split.
    - intros a u b v. rewrite (form_linear (fst g)).
      replace (fun j => sign (d j) * combination a u b v j)
        with (combination a (fun j => sign (d j) * u j) b (fun j => sign (d j) * v j)) by (pointwise; ring).
      rewrite form_linear. ring.
    - do 3 f_equal. pointwise. unfold sign, sizes. absolute.
    - intros e. apply Rplus_le_compat_l, Rmult_le_compat_l, Mono; [easy|]. intros j. unfold sign, sizes. absolute.
  Qed.

  Hypothesis Radii : forall g, In g goals -> monotone (snd g).

  Lemma few_generators S d : cone S d -> gaining d -> exists e, mixture S (length goals) e /\ gaining e.
  Proof.
    intros Cone [All One].
    set (L (g : goal) e := IZR bottom * form (fst g) e + IZR top * form (snd g) (fun j => sign (d j) * e j)).
    destruct (caratheodory S (map L goals) d) as (e & Few & Same); [|easy|].
    { apply Forall_map, Forall_forall. intros g Hg. apply worst_matrix. auto. }
    rewrite map_length in Few. rewrite Forall_map, Forall_forall in Same. exists e. split; [easy|].
    assert (More : forall g, In g goals -> gain d g <= gain e g).
    { intros g Hg. destruct (worst_matrix d g (Radii g Hg)) as (_ & <- & H). fold (L g d). rewrite <- Same by easy. apply H. }
    unfold gaining. rewrite Forall_forall, Exists_exists in *. destruct One as (g & Hg & One).
    split; [intros h Hh|exists g]; eauto using Rle_trans, Rlt_le_trans.
  Qed.

  Lemma support_covers conditions gens block singles d :
    (forall g, In g gens -> In g block \/ In g singles) -> cone (among gens) d -> meets conditions d -> gaining d ->
    exists e, region [] (block :: map (fun g => [g]) singles) (length goals) e /\ gaining e /\
      meets (filter (fun c => forallb (fun g => dot (snd c) g =? 0)%Z singles) conditions) e.
  Proof.
    intros Cover Cone Meets Gaining.
    destruct (cone_parts (among gens) (among block) (among singles) d) as (u & v & Hu & Hv & ->); [|easy|].
    { intros ? (g & [Hg|Hg]%Cover & ->); [left|right]; now exists g. }
    destruct (few_generators (fun g => g = u \/ among singles g) (combination 1 u 1 v)) as (e & Few & Gains); [|easy|].
    { apply cone_sum; auto using cone with real. revert Hv. apply cone_within. auto using cone. }
    exists e. split; [|split; [easy|]].
    - exists origin, e. repeat split; [constructor| |pointwise; ring]. revert Few. apply mixture_within.
      intros ? [->|(g & Hg & ->)]; [exists block; now split; [left|]|exists [g]].
      split; [right; now apply (in_map (fun g => [g]))|apply member; now left].
    - unfold meets in *. rewrite Forall_forall in *. intros [i h] [Met%Meets Still]%filter_In. cbn [snd] in *.
      assert (Zero : forall g, among singles g -> form h g = 0).
      { rewrite forallb_forall in Still. intros ? (g & Hg%Still%Z.eqb_eq & ->). now rewrite <- dot_form, Hg. }
      assert (form h v <= 0).
      { apply (cone_bound (among singles)); [|now intros g ->%Zero; right|easy]. intros ? **. rewrite form_linear. lra. }
      rewrite form_linear in Met. apply mixture_cone in Few. enough (- form h e <= 0) by lra. revert Few.
      apply (cone_bound _ (fun e => - form h e)); [intros ? **; rewrite form_linear; lra|].
      intros g [->| ->%Zero]; lra.
  Qed.

  Lemma choice_covers gens earlier group later room d : region gens (earlier ++ group :: later) (S room) d ->
    region (gens ++ group) (earlier ++ later) room d \/ region gens (earlier ++ later) (S room) d.
  Proof.
    intros (u & v & Hu & Hv & ->).
    apply (mixture_choice _ (among group) (grouped (earlier ++ later))) in Hv as [Out|(? & w & z & [= <-] & Hw & Hz & ->)].
    - right. now exists u, v.
    - left. exists (combination 1 u 1 w), z. repeat split; [|easy|pointwise; ring].
      apply cone_sum; try lra; eauto using cone_more with datatypes.
    - intros e (g & [->|Hg]%in_elt_inv & He); [now left|right; now exists g].
  Qed.

  (** * The tree *)

  Theorem tree_sound t : forall conditions gens groups room,
    check_tree goals top bottom conditions gens groups room t = true ->
    forall d, region gens groups room d -> meets conditions d -> ~ gaining d.
  Proof.
    induction t as [l|j ? Rising ? Falling|key ? Child|a i b j ? First ? Second|marks ? Child|i ? Inside ? Outside];
      cbn [check_tree]; intros conditions gens groups room H d Region Meets.
    - eauto using leaf_sound, region_cone.
    - apply andb_prop in H as [Up Down].
      destruct (Rle_dec 0 (d (N.to_nat j))); [apply (Rising _ _ _ _ Up)|apply (Falling _ _ _ _ Down)]; try easy;
        constructor; try easy; cbn [snd]; rewrite form_single; lra.
    - apply (Child _ _ _ _ H); auto using cone_region, cut_covers, region_cone, lookup_meets.
    - destruct (nth_error gens i) as [g|] eqn:Hi, (nth_error gens j) as [g'|] eqn:Hj; try easy.
      rewrite !andb_true_iff, negb_true_iff, Nat.eqb_neq in H. destruct H as [[[[Ha Hb] Apart] L] R].
      passed. destruct Region as (u & v & Hu & Hv & E).
      destruct (split_covers a i g b j g' gens u Ha Hb Apart Hi Hj Hu);
        [apply (First _ _ _ _ L)|apply (Second _ _ _ _ R)]; try easy; now exists u, v.
    - pose proof (marked_covers marks (usable gens groups room)) as Cover. destruct (marked _ _) as [block singles].
      intros Gaining. destruct (support_covers _ _ _ _ _ Cover (region_cone _ _ _ _ Region) Meets Gaining) as (e & ? & ? & ?).
      now apply (Child _ _ _ _ H e).
    - rewrite <- (firstn_skipn i groups) in Region. destruct room, (skipn i groups); try easy.
      apply andb_prop in H as [In Out]. apply choice_covers in Region as [Region|Region]; eauto.
  Qed.

  (** * The witness (Lemma 5) *)

  Theorem witness_sound conditions d : check_witness goals top bottom conditions d = true ->
    meets conditions (real d) /\ gaining (real d).
  Proof.
    unfold check_witness. rewrite !andb_true_iff, !forallb_forall, existsb_exists.
    set (f := fun g : goal => _). assert (E : forall g, gain (real d) g = IZR (f g)).
    { intros. unfold f. now rewrite plus_IZR, !mult_IZR, dot_form, dot_sizes. }
    intros [[Meets All] (? & (g & <- & Hg)%in_map_iff & One)]. repeat split.
    - apply Forall_forall. intros c Hc%Meets. passed. now rewrite <- dot_form.
    - apply Forall_forall. intros c Hc%(in_map f)%All. passed. now rewrite E.
    - apply Exists_exists. exists g. passed. now rewrite E.
  Qed.
End Tree.
