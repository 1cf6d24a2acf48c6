(** The edges of a basis generate the tangent cone, and each change of the generators loses no direction. *)
From Coq Require Import ZArith NArith Bool Lra Lia Psatz FunctionalExtensionality.
Require Import Input Directions Cones Vectors Levels Checker Leaves.
Local Open Scope R_scope.

Fixpoint rebuild (frame : list (sparse * edge)) (d : vector) : vector :=
  match frame with
  | [] => origin
  | (h, e) :: rest => combination (form h d) (real (direction e)) 1 (rebuild rest d)
  end.

Lemma rebuilt_real frame d : real (rebuilt frame d) = rebuild frame (real d).
Proof.
  induction frame as [|[h e] rest IH]; [easy|]. simpl. rewrite <- IH. pointwise. unfold real at 1.
  rewrite form_plus, form_scaled, dot_form. unfold real. ring.
Qed.

Lemma rebuild_linear frame j : linear (fun d => rebuild frame d j).
Proof.
  intros a u b v. induction frame as [|[h e] rest IH]; simpl; [unfold origin; ring|].
  rewrite form_linear. unfold combination in *. rewrite IH. ring.
Qed.

Lemma real_single j c : real (single j c) = combination (IZR c) (axis (N.to_nat j)) 0 origin.
Proof. pointwise. unfold real. rewrite form_single. unfold axis. rewrite Nat.eqb_sym. ring. Qed.

(** The first n entries of d. *)
Definition first_entries (n : nat) (d : vector) : vector := fun j => if (j <? n)%nat then d j else 0.

Theorem inverts_sound n axes s frame d :
  (forall j, (j < n)%nat -> In (N.of_nat j) axes) -> inverts axes s frame = true ->
  first_entries n d = combination (/ IZR s) (rebuild frame (first_entries n d)) 0 origin /\ 0 < IZR s.
Proof.
  intros Axes [Hs Inverse]%andb_prop. passed.
  assert (E : forall i, rebuild frame (first_entries n d) i = IZR s * first_entries n d i).
  { intros i. induction n as [|n IH].
    - change (first_entries 0 d) with origin. rewrite (linear_origin _ (rebuild_linear frame i)). unfold origin. ring.
    - replace (first_entries (S n) d) with (combination 1 (first_entries n d) (d n) (real (single (N.of_nat n) 1))).
      + rewrite (rebuild_linear frame i), IH, <- rebuilt_real by auto. rewrite forallb_forall in Inverse.
        unfold combination, real. rewrite (equal_form _ _ _ (Inverse _ (Axes n (le_n _)))), !form_single. ring.
      + rewrite real_single, Nat2N.id. pointwise. unfold first_entries, axis.
        destruct (Nat.ltb_spec x n), (Nat.ltb_spec x (S n)), (Nat.eqb_spec x n); subst; lia || ring. }
  split; [|easy]. pointwise. rewrite E. field. lra.
Qed.

Lemma numbered_values {T} (l : list T) first : map snd (numbered first l) = l.
Proof. revert first. induction l; simpl; congruence. Qed.

Lemma numbered_in {T} (l : list T) t : In t l -> exists i, In (i, t) (numbered 0 l).
Proof. rewrite <- (numbered_values l 0%N) at 1. intros ([i ?] & <- & H)%in_map_iff. now exists i. Qed.

Section Generators.
  (** A direction uses at most one of the two edges of each variable v, and so not the edge [barred v]. *)
  Variable barred : N -> N.
  Hypothesis Barred : forall v, barred v = (2 * v)%N \/ barred v = (2 * v + 1)%N.

  Definition usable (g : generator) : Prop := forall v, real (steps g) (N.to_nat (barred v)) = 0.
  Definition among (gens : list generator) (d : vector) : Prop := exists g, In g gens /\ usable g /\ d = real (move g).

  Lemma member gens g : In g gens -> usable g -> cone (among gens) (real (move g)).
  Proof. intros. apply cone_generator. now exists g. Qed.

  Lemma cone_more gens more d : incl gens more -> cone (among gens) d -> cone (among more) d.
  Proof. intros Sub. apply cone_within. intros ? (g & Hg & ? & ->). auto using member. Qed.

  Lemma cone_union gens left right d : (forall g, In g gens -> In g left \/ In g right) -> cone (among gens) d ->
    exists u v, cone (among left) u /\ cone (among right) v /\ d = combination 1 u 1 v.
  Proof. intros Cover. apply cone_parts. intros ? (g & [Hg|Hg]%Cover & ? & ->); [left|right]; now exists g. Qed.

  (** * The root *)

  Lemma rebuild_cone conditions frame d : meets conditions d ->
    (forall h e, In (h, e) frame ->
      barred (nonbasic e) = if Rle_dec 0 (form h d) then (2 * nonbasic e + 1)%N else (2 * nonbasic e)%N) ->
    cone (among (generators conditions frame)) (rebuild frame d).
  Proof.
    intros Meets. induction frame as [|[h e] rest IH]; cbn [rebuild]; intros H; [constructor|].
    set (S := among _). assert (Rest : cone S (rebuild rest d)).
    { eapply cone_more; [|apply IH; auto with datatypes]. intros g Hg. apply in_or_app. now right. }
    specialize (H h e (or_introl eq_refl)).
    assert (Edge : forall i u, i <> barred (nonbasic e) -> (2 * nonbasic e <= i <= 2 * nonbasic e + 1)%N ->
                               usable (Build_generator 0 (single i 1) u)).
    { intros i u Other Own v. unfold real, axis. cbn [steps]. rewrite form_single.
      destruct (Nat.eqb_spec (N.to_nat i) (N.to_nat (barred v))); [|ring].
      assert (v = nonbasic e) by (destruct (Barred v); lia). subst. lia. }
    destruct (total_order_T 0 (form h d)) as [[Up|Still]|Down].
    - apply cone_sum; try easy; try lra. destruct Rle_dec; [|lra].
      apply (member _ (Build_generator 0 (single (2 * nonbasic e) 1) (direction e))); [|apply Edge; lia].
      apply in_or_app. left. apply in_or_app. left.
      destruct (equal _ _) eqn:E; [|now left]. apply (equal_form _ _ d) in E. rewrite form_scaled in E.
      pose proof (lookup_meets _ (2 * nonbasic e + 1) _ Meets). lra.
    - apply (cone_combine _ 0 origin 1 (rebuild rest d)); auto using cone with real. rewrite <- Still. pointwise. ring.
    - apply (cone_combine _ (- form h d) (real (scaled (-1) (direction e))) 1 (rebuild rest d));
        try easy; try lra; [|pointwise; unfold real; rewrite form_scaled; ring]. destruct Rle_dec; [lra|].
      apply (member _ (Build_generator 0 (single (2 * nonbasic e + 1) 1) (scaled (-1) (direction e)))); [|apply Edge;
        lia].
      apply in_or_app. left. apply in_or_app. right.
      destruct (equal _ _) eqn:E; [|now left]. apply (equal_form _ _ d) in E.
      pose proof (lookup_meets _ (2 * nonbasic e) _ Meets). lra.
  Qed.

  Lemma labelled_covers gens d : cone (among gens) d -> cone (among (labelled gens)) d.
  Proof.
    apply cone_within. intros ? (g & [i Hg]%numbered_in & Usable & ->).
    apply (member _ (Build_generator i (steps g) (move g))); [|easy]. apply in_map_iff. now exists (i, g).
  Qed.

  Lemma avoiding_covers v gens d : cone (among gens) d -> cone (among (avoiding (barred v) gens)) d.
  Proof.
    apply cone_within. intros ? (g & Hg & Usable & ->). apply member; [|easy]. apply filter_In. split; [easy|].
    apply Z.eqb_eq, eq_IZR. rewrite dot_form, form_single, Usable. ring.
  Qed.

  (** * Blends *)

  Lemma summed_cons field share g parts :
    real (summed field ((share, g) :: parts)) = combination (IZR share) (real (field g)) 1 (real (summed field parts)).
  Proof. pointwise. unfold real, summed. cbn [fold_right fst snd]. rewrite form_plus, form_scaled. ring. Qed.

  Lemma blend_member gens name parts : In (blend name parts) gens -> Forall (fun p => usable (snd p)) parts ->
    cone (among gens) (real (summed move parts)).
  Proof.
    intros H Parts. assert (Usable : forall v, real (summed steps parts) (N.to_nat (barred v)) = 0).
    { intros v. clear H. induction Parts as [|[s g] parts Hg _ IH]; [easy|].
      rewrite summed_cons. unfold combination. cbn [snd] in Hg. rewrite (Hg v), IH. ring. }
    unfold blend in H. set (c := content _ _) in H. destruct (Z.ltb_spec 1 c) as [Big|_]; [|now apply (member _ _ H)].
    destruct (content_divides _ _ c (Z.divide_refl _)) as [[_ Steps]%content_divides Move].
    pose proof (IZR_lt _ _ Big). apply member in H.
    - apply (cone_combine _ (IZR c) _ 0 origin _ H); auto using cone; try lra.
      pointwise. unfold real. rewrite Move by lia. cbn [move]. ring.
    - intros v. specialize (Usable v). unfold real in *. rewrite Steps in Usable by lia. cbn [steps]. nra.
  Qed.

  Theorem cut_covers h gens d : cone (among gens) d -> 0 <= form h d -> cone (among (cut gens h)) d.
  Proof.
    set (rate g := (dot h (move g), g)).
    assert (Rated : forall test g, In g gens -> test (rate g) = true -> In (rate g) (filter test (map rate gens))).
    { intros. apply filter_In. auto using in_map. }
    apply cone_cut; [apply form_linear| |].
    - intros ? (g & Hg & Usable & ->). rewrite <- dot_form. intros H%le_IZR%Z.leb_le. apply member; [|easy].
      apply in_or_app. left. apply in_map_iff. exists (rate g). auto.
    - intros ? ? (g & Hg & Usable & ->) (g' & Hg' & Usable' & ->). rewrite <- !dot_form.
      intros H%lt_IZR%Z.ltb_lt H'%lt_IZR%Z.ltb_lt.
      replace (combination _ _ _ _) with (real (summed move [(dot h (move g), g'); ((- dot h (move g'))%Z, g)])).
      + apply (blend_member _ 0%N); [|auto]. apply in_or_app. right.
        apply in_flat_map. exists (rate g). split; [auto|]. apply in_map_iff. exists (rate g'). auto.
      + rewrite !summed_cons, opp_IZR. change (real (summed move [])) with origin. pointwise. ring.
  Qed.

  (** * The split *)

  Lemma cone_head g gens d : cone (among (g :: gens)) d ->
    exists t w, 0 <= t /\ (t = 0 \/ usable g) /\ cone (among gens) w /\ d = combination t (real (move g)) 1 w.
  Proof.
    induction 1 as [|? (e & [<-|He] & Usable & ->)|a ? b ? Ha _ (s & u & ? & Hs & ? & ->) Hb _ (t & v & ? & Ht & ? &
      ->)];
      [exists 0, origin|exists 1, origin|exists 0, (real (move e))|exists (a * s + b * t), (combination a u b v)];
      repeat split; auto using cone, member; try nra; try (pointwise; ring).
    destruct Hs, Ht; auto. left. nra.
  Qed.

  Lemma step_in gens t g w : 0 <= t -> t = 0 \/ usable g -> cone (among gens) w ->
    cone (among (g :: gens)) (combination t (real (move g)) 1 w).
  Proof.
    intros Ht Usable Hw%(cone_more _ (g :: gens)); [|auto with datatypes]. destruct Usable as [->|Usable].
    - now replace (combination _ _ _ _) with w by (pointwise; ring).
    - auto using cone, member with real datatypes.
  Qed.

  Lemma omissions_within {T} (l others : list T) : In others (omissions l) -> incl others l.
  Proof.
    revert others. induction l as [|t l IH]; [easy|].
    intros others [<-|(r & <- & H%IH)%in_map_iff]; auto with datatypes.
  Qed.

  (** The largest multiple of the shares that can be taken out of d leaves one of the parts unused. *)
  Lemma largest_multiple parts : parts <> [] -> Forall (fun p => 0 < IZR (fst p)) parts ->
    forall d, cone (among (map snd parts)) d -> exists t others w,
      0 <= t /\ (t = 0 \/ Forall (fun p => usable (snd p)) parts) /\ In others (omissions (map snd parts)) /\
      cone (among others) w /\ d = combination t (real (summed move parts)) 1 w.
  Proof.
    induction parts as [|[s g] parts IH]; [easy|].
    intros _ [Hs Shares]%Forall_cons_iff d (t & u & Ht & Usable & Hu & ->)%cone_head.
    rewrite summed_cons. cbn [fst snd map omissions] in *. set (r :=
      t / IZR s). assert (E : t = r * IZR s) by (unfold r; field; lra).
    assert (Hr : 0 <= r) by nra. assert (Ur : r = 0 \/ usable g) by (destruct Usable; [left; nra|auto]). clearbody r.
    subst t.
    assert (parts = [] \/ parts <> []) as [->|Some] by (destruct parts; auto; now right).
    { exists r, [], u. repeat split; auto with datatypes; [destruct Ur; auto|].
      change (real (summed move [])) with origin. pointwise. ring. }
    destruct (IH Some Shares u Hu) as (q & others & w & Hq & Uq & Omits & Hw & ->).
    destruct (Rle_lt_dec q r) as [Less|More].
    - exists q, (g :: others), (combination ((r - q) * IZR s) (real (move g)) 1 w).
      repeat split; [easy|destruct Uq, Ur; auto; left; lra|right; now apply in_map| |pointwise; ring].
      apply step_in; [nra|destruct Ur; [left; nra|auto]|easy].
    - destruct Uq as [|Uq]; [lra|]. exists r, (map snd parts), (combination (q - r) (real (summed move parts)) 1 w).
      repeat split; [easy|destruct Ur; auto|now left| |pointwise; ring].
      apply cone_sum; try lra; [|eauto using cone_more, omissions_within].
      clear - Shares Uq. induction Shares as [|[s g] parts Hs _ IH]; [apply cone_origin|].
      apply Forall_cons_iff in Uq as [Ug Uq]. rewrite summed_cons. apply step_in; auto with real.
  Qed.

  Lemma take_spec name gens : forall g rest, take name gens = Some (g, rest) -> incl gens (g :: rest).
  Proof.
    induction gens as [|e gens IH]; [easy|]. cbn [take]. intros g rest.
    destruct (named name e); [now intros [= <- <-]|].
    destruct (take name gens) as [[g' rest']|]; [|easy]. intros [= <- <-] f [<-|H%(IH _ _ eq_refl)]; simpl in *; tauto.
  Qed.

  Lemma take_all_spec shares : forall gens parts rest, take_all shares gens = Some (parts, rest) ->
    Forall (fun p => 0 < IZR (fst p)) parts /\ forall g, In g gens -> In g (map snd parts) \/ In g rest.
  Proof.
    induction shares as [|[name s] shares IH]; cbn [take_all]; intros gens parts rest; [intros [= <- <-]; auto|].
    destruct (take name gens) as [[g others]|] eqn:One, (0 <? s)%Z eqn:Hs; try easy. passed.
    destruct (take_all shares others) as [[parts' rest']|] eqn:All; [|easy]. intros [= <- <-].
    apply IH in All as [Shares Cover]. split; [auto|]. intros e [<-|H%Cover]%(take_spec _ _ _ _ One); simpl; tauto.
  Qed.

  Theorem split_covers name shares gens parts rest d :
    take_all shares gens = Some (parts, rest) -> parts <> [] -> cone (among gens) d ->
    exists others, In others (omissions (map snd parts)) /\ cone (among (blend name parts :: others ++ rest)) d.
  Proof.
    intros [Shares Cover]%take_all_spec Some (u & v & Hu & Hv & ->)%(cone_union _ _ _ _ Cover).
    destruct (largest_multiple parts Some Shares u Hu) as (t & others & w & Ht & Usable & Omits & Hw & ->).
    exists others. split; [easy|]. set (all := _ :: _).
    apply (cone_more _ all) in Hv, Hw; try (unfold all; auto with datatypes). apply cone_sum; auto with real.
    destruct Usable as [->|Usable]; [now replace (combination _ _ _ _) with w by (pointwise; ring)|].
    apply cone_sum; auto with real. apply (blend_member _ name); [now left|easy].
  Qed.
End Generators.
