(** Cones that are given by generators: the cut, and Carathéodory's theorem. *)
From Coq Require Import Lra Lia Psatz List FunctionalExtensionality.
Require Import Spec Directions.
Import ListNotations.

Definition origin : vector := fun _ => 0.
Definition linear (L : vector -> R) : Prop := forall a u b v, L (combination a u b v) = a * L u + b * L v.
Definition sublinear (f : vector -> R) : Prop :=
  forall a u b v, 0 <= a -> 0 <= b -> f (combination a u b v) <= a * f u + b * f v.

Ltac pointwise := apply functional_extensionality; intros; unfold combination, origin.

Lemma origin_combination : origin = combination 0 origin 0 origin.
Proof. pointwise. ring. Qed.

Lemma linear_origin L : linear L -> L origin = 0.
Proof. intros H. rewrite origin_combination, H. ring. Qed.

Inductive cone (S : vector -> Prop) : vector -> Prop :=
| cone_origin : cone S origin
| cone_generator g : S g -> cone S g
| cone_sum a u b v : 0 <= a -> cone S u -> 0 <= b -> cone S v -> cone S (combination a u b v).

Lemma cone_combine S a u b v d :
  cone S u -> cone S v -> 0 <= a -> 0 <= b -> d = combination a u b v -> cone S d.
Proof. intros. subst. now apply cone_sum. Qed.

Lemma cone_within (S T : vector -> Prop) d : (forall g, S g -> cone T g) -> cone S d -> cone T d.
Proof. induction 2; auto using cone. Qed.

Lemma cone_bound (S : vector -> Prop) f d : sublinear f -> (forall g, S g -> f g <= 0) -> cone S d -> f d <= 0.
Proof.
  intros Sub Gen. induction 1 as [| |a u b v Ha _ Hu Hb _ Hv]; auto.
  - rewrite origin_combination. specialize (Sub 0 origin 0 origin). lra.
  - specialize (Sub a u b v Ha Hb). nra.
Qed.

Lemma cone_parts (S T U : vector -> Prop) d : (forall g, S g -> T g \/ U g) -> cone S d ->
  exists u v, cone T u /\ cone U v /\ d = combination 1 u 1 v.
Proof.
  intros Cover. induction 1 as [|g Hg|a ? b ? Ha _ (u & v & Hu & Hv & ->) Hb _ (u' & v' & Hu' & Hv' & ->)].
  - exists origin, origin. repeat split; auto using cone. pointwise. ring.
  - destruct (Cover g Hg); [exists g, origin|exists origin, g]; repeat split; auto using cone; pointwise; ring.
  - exists (combination a u b u'), (combination a v b v'). repeat split; auto using cone. pointwise. ring.
Qed.

(** One step of the double description method. *)
Theorem cone_cut (S T : vector -> Prop) h d : linear h ->
  (forall g, S g -> 0 <= h g -> cone T g) ->
  (forall g g', S g -> S g' -> 0 < h g -> h g' < 0 -> cone T (combination (h g) g' (- h g') g)) ->
  cone S d -> 0 <= h d -> cone T d.
Proof.
  intros Lin Kept Crossed Hd Sign. pose proof (linear_origin h Lin) as Origin.
  destruct (cone_parts S (fun g => S g /\ 0 <= h g) (fun g => S g /\ h g < 0) d) as (u & v & Hu & Hv & ->); auto.
  { intros g Hg. destruct (Rle_lt_dec 0 (h g)); auto. }
  assert (Ku : cone T u) by (revert Hu; apply cone_within; intros g []; auto).
  assert (Pair : cone T (combination (h u) v (- h v) u)).
  { clear Hd Sign Ku. induction Hu as [|g [Sg Hg]|a u b u' Ha _ IH Hb _ IH'].
    - apply (cone_combine _ 0 origin 0 origin); auto using cone with real. rewrite Origin. pointwise. ring.
    - induction Hv as [|g' [Sg' Hg']|a v b v' Ha _ IH Hb _ IH'].
      + apply (cone_combine _ 0 origin 0 origin); auto using cone with real. rewrite Origin. pointwise. ring.
      + destruct Hg as [Hg|Hg]; [auto|].
        apply (cone_combine _ (- h g') g 0 origin); auto using cone with real. rewrite <- Hg. pointwise. ring.
      + apply (cone_combine _ a _ b _ _ IH IH'); auto. rewrite Lin. pointwise. ring.
    - apply (cone_combine _ a _ b _ _ IH IH'); auto. rewrite Lin. pointwise. ring. }
  assert (Strict : h v < 0 \/ v = origin).
  { clear Hd Sign Pair. induction Hv as [|g [_ Hg]|a v b v' Ha _ IH Hb _ IH']; auto. rewrite Lin.
    destruct IH as [IH| ->], IH' as [IH'| ->], Ha as [Ha| <-], Hb as [Hb| <-]; rewrite ?Origin;
      solve [left; nra|right; pointwise; ring]. }
  rewrite Lin in Sign. destruct Strict as [Strict| ->].
  - assert (0 < / h u) by (apply Rinv_0_lt_compat; lra).
    apply (cone_combine _ (/ h u) _ ((h u + h v) * / h u) _ _ Pair Ku); try nra. pointwise. field. lra.
  - apply (cone_combine _ 1 u 1 origin); auto using cone with real.
Qed.

(** * Carathéodory's theorem *)

(** The sum of t_i g_i. *)
Fixpoint total (ts : list R) (gs : list vector) : vector :=
  match ts, gs with t :: ts, g :: gs => combination t g 1 (total ts gs) | _, _ => origin end.

(** More vectors than linear forms: some combination of the vectors vanishes under all the forms. *)
Lemma dependence gs : forall Ls, Forall linear Ls -> (length Ls < length gs)%nat ->
  exists cs, length cs = length gs /\ Exists (Rlt 0) cs /\ Forall (fun L => L (total cs gs) = 0) Ls.
Proof.
  induction gs as [|g gs IH]; simpl; intros Ls Lin Len; [lia|].
  destruct (Forall_Exists_dec (fun L => L g = 0) (fun L => Req_EM_T (L g) 0) Ls) as [All|One].
  - assert (Z : total (repeat 0 (length gs)) gs = origin).
    { clear. induction gs; simpl; [easy|]. rewrite IHgs. pointwise. ring. }
    exists (1 :: repeat 0 (length gs)). simpl. rewrite repeat_length, Z. repeat split; [left; lra|].
    rewrite Forall_forall in *. intros L HL. rewrite (Lin L HL), All, linear_origin; auto. ring.
  - apply Exists_exists in One as (K & In & Pivot). apply in_split in In as (Ls1 & Ls2 & ->).
    rewrite Forall_app, Forall_cons_iff in Lin. destruct Lin as (Lin1 & LinK & Lin2).
    assert (Lin : Forall linear (Ls1 ++ Ls2)) by now apply Forall_app. rewrite Forall_forall in Lin.
    destruct (IH (map (fun L d => L d - L g / K g * K d) (Ls1 ++ Ls2))) as (cs & Hlen & Pos & Zero).
    + apply Forall_map, Forall_forall. intros L HL a u b v. rewrite (Lin L HL), LinK. ring.
    + rewrite map_length, app_length in *. simpl in Len. lia.
    + exists (- K (total cs gs) / K g :: cs). simpl. repeat split; auto.
      rewrite Forall_map, Forall_forall in Zero. apply Forall_forall. intros L HL.
      apply in_elt_inv in HL as [->|HL]; [rewrite LinK; now field|].
      rewrite (Lin L HL), <- (Zero L HL). now field.
Qed.

(** [mixture S r d]: d is a combination of at most r generators. *)
Inductive mixture (S : vector -> Prop) : nat -> vector -> Prop :=
| mixture_origin r : mixture S r origin
| mixture_step r t g d : 0 <= t -> S g -> mixture S r d -> mixture S (1 + r) (combination t g 1 d).

Lemma mixture_more S r s d : mixture S r d -> (r <= s)%nat -> mixture S s d.
Proof. intros H. revert s. induction H; intros [|s] Hs; try lia; constructor; auto with zarith. Qed.

Lemma mixture_cone S r d : mixture S r d -> cone S d.
Proof. induction 1; auto using cone with real. Qed.

Lemma mixture_within (S T : vector -> Prop) r d : (forall g, S g -> T g) -> mixture S r d -> mixture T r d.
Proof. induction 2; constructor; auto. Qed.

(** A mixture does without T, or else it uses one generator fewer outside T. *)
Lemma mixture_choice (S T U : vector -> Prop) r d : (forall g, S g -> cone T g \/ U g) -> mixture S r d ->
  mixture U r d \/ exists s u v, r = (1 + s)%nat /\ cone T u /\ mixture U s v /\ d = combination 1 u 1 v.
Proof.
  intros Cover. induction 1 as [|r t g d Ht Hg _ [IH|(s & u & v & -> & Hu & Hv & ->)]]; [left; constructor|..];
    destruct (Cover g Hg) as [In|Out]; [right|left; now constructor|right..].
  - exists r, (combination t g 0 origin), d. repeat split; auto using cone with real. pointwise. ring.
  - exists (1 + s)%nat, (combination t g 1 u), v. repeat split; eauto using cone, mixture_more with real arith.
    pointwise. ring.
  - exists (1 + s)%nat, u, (combination t g 1 v). repeat split; auto using mixture. pointwise. ring.
Qed.

Lemma cone_mixture S d : cone S d -> exists r, mixture S r d.
Proof.
  intros H. enough (Add : forall t r e, 0 <= t -> mixture S r e -> exists s, mixture S s (combination t d 1 e)).
  { replace d with (combination 1 d 1 origin) by (pointwise; ring). apply (Add 1 0%nat); [lra|constructor]. }
  induction H as [|g Hg|a u b v Ha _ IH Hb _ IH']; intros t r e Ht He.
  - exists r. now replace (combination t origin 1 e) with e by (pointwise; ring).
  - exists (1 + r)%nat. now constructor.
  - destruct (IH' (t * b) r e) as [s Hs]; [nra|easy|].
    replace (combination t _ 1 e) with (combination (t * a) u 1 (combination (t * b) v 1 e)) by (pointwise; ring).
    apply (IH _ s); [nra|easy].
Qed.

Lemma mixture_total S r d : mixture S r d ->
  exists ts gs, d = total ts gs /\ length ts = length gs /\ (length gs <= r)%nat /\ Forall (Rle 0) ts /\ Forall S gs.
Proof.
  induction 1 as [|r t g d Ht Hg _ (ts & gs & -> & ? & ? & ? & ?)]; [exists [], []|exists (t :: ts), (g :: gs)];
    simpl; repeat split; auto with zarith.
Qed.

(** The ratio test: t - θc stays non-negative up to some θ, at which it loses a generator. *)
Lemma ratio_test (S : vector -> Prop) gs : forall ts cs,
  length ts = length gs -> length cs = length gs -> Forall (Rle 0) ts -> Forall S gs ->
  let moved s := combination 1 (total ts gs) (- s) (total cs gs) in
  (~ Exists (Rlt 0) cs /\ forall s, 0 <= s -> mixture S (length gs) (moved s)) \/
  exists u r, 0 <= u /\ length gs = (1 + r)%nat /\ mixture S r (moved u) /\
              forall s, 0 <= s <= u -> mixture S (length gs) (moved s).
Proof.
  induction gs as [|g gs IH]; intros [|t ts] [|c cs] [= ] [= ] Ts Gs; simpl.
  { left. split; [now intros ?%Exists_nil|]. intros s _.
    replace (combination _ _ _ _) with origin by (pointwise; ring). constructor. }
  apply Forall_cons_iff in Ts as [Ht Ts], Gs as [Hg Gs].
  set (rest s := combination 1 (total ts gs) (- s) (total cs gs)).
  assert (E : forall s, combination 1 (combination t g 1 (total ts gs)) (- s) (combination c g 1 (total cs gs))
                        = combination (t - s * c) g 1 (rest s)) by (intros; unfold rest; pointwise; ring).
  assert (Here : 0 < c -> (forall s, 0 <= s -> s * c <= t -> mixture S (length gs) (rest s)) ->
    exists u, 0 <= u /\ mixture S (length gs) (combination (t - u * c) g 1 (rest u)) /\
      forall s, 0 <= s <= u -> mixture S (1 + length gs) (combination (t - s * c) g 1 (rest s))).
  { intros Hc Rest. assert (Hu : t / c * c = t) by (field; lra). exists (t / c). repeat split; [nra| |].
    - replace (combination _ g 1 _) with (rest (t / c)) by (rewrite Hu; pointwise; ring). apply Rest; nra.
    - intros s Hs. constructor; [nra|easy|apply Rest; nra]. }
  destruct (IH ts cs) as [[None Rest]|(u & r & Hu & Len & Less & Rest)]; auto.
  - destruct (Rlt_le_dec 0 c) as [Hc|Hc].
    + right. destruct Here as (u & ? & ? & ?); [easy|intros; now apply Rest|]. exists u, (length gs).
      repeat split; intros; rewrite ?E; auto.
    + left. split; [intros [?|?]%Exists_cons; [lra|easy]|]. intros s Hs. rewrite E.
      constructor; [nra|easy|now apply Rest].
  - right. destruct (Rlt_le_dec t (u * c)) as [Hc|Hc].
    + assert (0 < c) by nra. destruct Here as (v & ? & ? & ?); [easy|intros; apply Rest; nra|].
      exists v, (length gs). repeat split; intros; rewrite ?E; auto.
    + exists u, (length gs). repeat split; [easy|rewrite E, Len; constructor; auto; lra|].
      intros s Hs. rewrite E. constructor; [destruct (Rle_dec 0 c); nra|easy|now apply Rest].
Qed.

(** Under k linear forms, a direction of the cone has the values of one on at most k generators. *)
Theorem caratheodory S Ls d : Forall linear Ls -> cone S d ->
  exists e, mixture S (length Ls) e /\ Forall (fun L => L e = L d) Ls.
Proof.
  intros Lin [r Hd]%cone_mixture. revert d Hd. induction r as [r IH] using lt_wf_ind. intros d Hd.
  destruct (mixture_total _ _ _ Hd) as (ts & gs & -> & Len & Few & Ts & Gs).
  destruct (le_lt_dec (length gs) (length Ls)) as [Enough|Many].
  - exists (total ts gs). split; [|now apply Forall_forall]. apply (mixture_more _ (length gs)); [|easy].
    clear - Ts Gs. revert gs Gs. induction Ts; intros gs []; constructor; auto.
  - destruct (dependence gs Ls Lin Many) as (cs & Len' & Pos & Zero).
    destruct (ratio_test S gs ts cs) as [[]|(u & s & _ & Hs & Less & _)]; try easy.
    destruct (IH s) with (2 := Less) as (e & He & Same); [lia|]. exists e. split; [easy|].
    rewrite Forall_forall in *. intros L HL. rewrite (Same L HL), (Lin L HL), (Zero L HL). ring.
Qed.
