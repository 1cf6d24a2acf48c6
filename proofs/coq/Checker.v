(** The executable checker. It works in integers, and neither searches nor inverts. *)
From Coq Require Import ZArith Bool.
Require Import Input Vectors.
Local Open Scope Z_scope.

(** * Evidence *)

(** Variable n + i is the value of row i. Condition 2v is d_v >= 0, and condition 2v + 1 is d_v <= 0. *)
Definition multipliers := list (N * Z).

(** |d_j| <= max(d_j + αᵀHd, -d_j + βᵀHd). A known sign is the case in which α or β is 2 on its condition. *)
Record bound := { bounded : N; alpha : multipliers; beta : multipliers }.

(** Each α and β is to be divided by [divisor]. *)
Record leaf := { weights : list Z; prices : multipliers; divisor : Z; size_bounds : list bound }.

Inductive tree :=
| Leaf (l : leaf)
| Sign (j : N) (rising falling : tree)
| Cut (condition : N) (child : tree)
| Split (a : Z) (first : nat) (b : Z) (second : nat) (without_first without_second : tree)
| Support (in_block : list bool) (child : tree)
| Choose (group : nat) (inside outside : tree).

(** [stretch * direction / scale] raises the nonbasic variable by 1 and keeps the others still. *)
Record edge := { nonbasic : N; stretch : Z; direction : sparse }.

Record evidence := { scale : Z; edges : list edge; proof : tree; witness : sparse }.

(** * The model in integers *)

Definition denominator (ts : terms) : Z := fold_right (fun t s => Z.lcm (Zpos (Qden (snd t))) s) 1 ts.
Definition whole (s : Z) (ts : terms) : sparse :=
  fold_right (fun t u => plus (single (fst t) (Qnum (snd t) * (s / Zpos (Qden (snd t))))) u) Zero ts.

(** A variable or a row, multiplied by [factor]. *)
Record line := { coefficients : sparse; factor : Z; extent : range }.
Definition line_of (row : terms * range) : line :=
  let s := denominator (fst row) in Build_line (whole s (fst row)) s (snd row).

(** A row of C and its row of G, multiplied by one positive number. *)
Definition goal := (sparse * sparse)%type.
Definition goal_of (o : objective) : goal :=
  let s := denominator (costs o ++ radii o) in
  (scaled (if minimised o then -1 else 1) (whole s (costs o)), whole s (radii o)).

Fixpoint numbered {T} (first : N) (l : list T) : list (N * T) :=
  match l with [] => [] | t :: rest => (first, t) :: numbered (N.succ first) rest end.

Definition all_rows (I : input) : list (terms * range) :=
  map (fun v => ([(fst v, 1%Q)], snd v)) (numbered 0 (variables I)) ++ rows I.

Definition well_formed (I : input) : bool :=
  let size := N.of_nat (length (variables I)) in
  let fits := forallb (fun t : N * Q => (fst t <? size)%N) in
  forallb (fun row => fits (fst row)) (all_rows I) &&
  forallb (fun o => fits (costs o) && fits (radii o) && forallb (fun t => 0 <=? Qnum (snd t)) (radii o)) (objectives I).

(** * The point *)

(** Linear forms by their numbers. A number that is absent has the form 0. *)
Definition table := list (N * sparse).
Fixpoint lookup (key : N) (t : table) : sparse :=
  match t with [] => Zero | (i, h) :: rest => match (key ?= i)%N with Eq => h | _ => lookup key rest end end.

Definition test (relation : Q -> bool) (absent : bool) (limit : option Q) : bool :=
  match limit with Some r => relation r | None => absent end.

(** The value of a line at the point x / s. *)
Definition value (x : sparse) (s : Z) (l : line) : Q := dot (coefficients l) x # Z.to_pos (factor l * s).

Definition is_feasible (lines : list (N * line)) (x : sparse) (s : Z) : bool :=
  forallb (fun '(_, l) => let v := value x s l in
    test (fun r => Qle_bool r v) true (fst (extent l)) && test (Qle_bool v) true (snd (extent l))) lines.

(** The conditions of the tight limits. *)
Definition tight (lines : list (N * line)) (x : sparse) (s : Z) : table :=
  flat_map (fun '(i, l) => let v := value x s l in
    (if test (Qeq_bool v) false (fst (extent l)) then [(2 * i, coefficients l)%N] else []) ++
    (if test (Qeq_bool v) false (snd (extent l)) then [((2 * i + 1)%N, scaled (-1) (coefficients l))] else [])) lines.

(** * The generators at the root *)

(** Each edge, with the form of its nonbasic variable. *)
Definition framed (forms : table) (es : list edge) : list (sparse * edge) :=
  map (fun e => (lookup (nonbasic e) forms, e)) es.

(** The sum of the edges, each times the change of its variable along d. *)
Definition rebuilt (frame : list (sparse * edge)) (d : sparse) : sparse :=
  fold_right (fun '(h, e) u => plus (scaled (stretch e * dot h d) (direction e)) u) Zero frame.

(** The edges invert the basis: they rebuild each axis. *)
Definition inverts (axes : list N) (s : Z) (frame : list (sparse * edge)) : bool :=
  (0 <? s) && forallb (fun '(_, e) => 0 <? stretch e) frame &&
  forallb (fun j => equal (rebuilt frame (single j 1)) (single j s)) axes.

Definition generators (conditions : table) (frame : list (sparse * edge)) : list sparse :=
  flat_map (fun '(h, e) =>
    (if equal (lookup (2 * nonbasic e + 1) conditions) (scaled (-1) h) then [] else [direction e]) ++
    (if equal (lookup (2 * nonbasic e) conditions) h then [] else [scaled (-1) (direction e)])) frame.

(** * The tree, at δ = top / bottom *)

Section Tree.
  Variables (goals : list goal) (top bottom : Z).

  Definition nonnegative (ms : multipliers) : bool := forallb (fun m => 0 <=? snd m) ms.

  (** μᵀH. *)
  Definition priced (conditions : table) (ms : multipliers) : sparse :=
    fold_right (fun m u => plus (scaled (snd m) (lookup (fst m) conditions)) u) Zero ms.

  Fixpoint weighted (part : goal -> sparse) (ws : list Z) (gs : list goal) : sparse :=
    match ws, gs with w :: ws, g :: gs => plus (scaled w (part g)) (weighted part ws gs) | _, _ => Zero end.

  (** Takes each bounded variable out of λᵀG, and gives the two forms whose maximum stands in for it. *)
  Fixpoint tightened (conditions : table) (s : Z) (spread : sparse) (bs : list bound)
      : sparse * list (sparse * sparse) :=
    match bs with
    | [] => (spread, [])
    | b :: bs =>
      let (rest, pairs) := tightened conditions s spread bs in
      let c := Z.abs (dot rest (single (bounded b) 1)) in
      let side sign ms := scaled c (plus (single (bounded b) sign) (priced conditions ms)) in
      (plus rest (single (bounded b) (- c)), (side s (alpha b), side (- s) (beta b)) :: pairs)
    end.

  Definition maxima (pairs : list (sparse * sparse)) (g : sparse) : Z :=
    fold_right (fun pair t => Z.max (dot (fst pair) g) (dot (snd pair) g) + t) 0 pairs.

  (** λ > 0, μ, α, β >= 0, and λᵀ(Cg + δGU(g)) + μᵀHg <= 0 for each generator g. *)
  Definition check_leaf (conditions : table) (gens : list sparse) (l : leaf) : bool :=
    let s := divisor l in
    let slope := plus (weighted fst (weights l) goals) (priced conditions (prices l)) in
    let (spread, pairs) := tightened conditions s (weighted snd (weights l) goals) (size_bounds l) in
    (length (weights l) =? length goals)%nat && forallb (Z.ltb 0) (weights l) && nonnegative (prices l) &&
    (0 <? s) && forallb (fun b => nonnegative (alpha b) && nonnegative (beta b)) (size_bounds l) &&
    all (Z.leb 0) spread &&
    forallb (fun g => bottom * s * dot slope g + top * (s * dot_with Z.abs spread g + maxima pairs g) <=? 0) gens.

  (** The generators with h·g >= 0, and then one on h = 0 for each positive and each negative generator. *)
  Definition cut (h : sparse) (gens : list sparse) : list sparse :=
    let rated := map (fun g => (dot h g, g)) gens in
    let negative := filter (fun r => fst r <? 0) rated in
    map snd (filter (fun r => 0 <=? fst r) rated) ++
    flat_map (fun p => map (fun q => primitive (combine (fst p) (snd q) (- fst q) (snd p))) negative)
             (filter (fun r => 0 <? fst r) rated).

  Fixpoint replaced (i : nat) (p : sparse) (gens : list sparse) : list sparse :=
    match i, gens with _, [] => [] | O, _ :: rest => p :: rest | S i, g :: rest => g :: replaced i p rest end.

  (** The generators that are marked, and the others. *)
  Fixpoint marked (marks : list bool) (gens : list sparse) : list sparse * list sparse :=
    match marks, gens with
    | mark :: marks, g :: gens => let (yes, no) := marked marks gens in if mark then (g :: yes, no) else (yes, g :: no)
    | _, _ => ([], gens)
    end.

  (** The directions of a node meet its conditions, and combine [gens] with at most [room] of the [groups]. *)
  Definition usable (gens : list sparse) (groups : list (list sparse)) (room : nat) : list sparse :=
    match room with O => gens | _ => gens ++ concat groups end.

  Fixpoint check_tree (conditions : table) (gens : list sparse) (groups : list (list sparse)) (room : nat) (t : tree) :=
    match t with
    | Leaf l => check_leaf conditions (usable gens groups room) l
    | Sign j rising falling =>
      check_tree (((2 * j)%N, single j 1) :: conditions) gens groups room rising &&
      check_tree (((2 * j + 1)%N, single j (-1)) :: conditions) gens groups room falling
    | Cut key child => check_tree conditions (cut (lookup key conditions) (usable gens groups room)) [] 0 child
    | Split a i b j without_i without_j =>
      match nth_error gens i, nth_error gens j with
      | Some g, Some g' =>
        let p := primitive (combine a g b g') in
        (0 <? a) && (0 <? b) && negb (i =? j)%nat &&
        check_tree conditions (replaced i p gens) groups room without_i &&
        check_tree conditions (replaced j p gens) groups room without_j
      | _, _ => false
      end
    | Support in_block child =>
      let (block, singles) := marked in_block (usable gens groups room) in
      let kept := filter (fun c => forallb (fun g => dot (snd c) g =? 0) singles) conditions in
      check_tree kept [] (block :: map (fun g => [g]) singles) (length goals) child
    | Choose i inside outside =>
      match room, skipn i groups with
      | S less, group :: later =>
        let others := firstn i groups ++ later in
        check_tree conditions (gens ++ group) others less inside && check_tree conditions gens others room outside
      | _, _ => false
      end
    end.

  (** d meets the conditions, and Cd + δG|d| is non-negative and not 0. *)
  Definition check_witness (conditions : table) (d : sparse) : bool :=
    let gains := map (fun g : goal => bottom * dot (fst g) d + top * dot_with Z.abs (snd g) d) goals in
    forallb (fun c => 0 <=? dot (snd c) d) conditions && forallb (Z.leb 0) gains && existsb (Z.ltb 0) gains.
End Tree.

(** * Points *)

Record prepared := { sound : bool; axes : list N; lines : list (N * line); goals : list goal }.
Definition prepare (I : input) : prepared := {|
  sound := well_formed I; axes := map fst (numbered 0 (variables I));
  lines := numbered 0 (map line_of (all_rows I)); goals := map goal_of (objectives I) |}.

(** The evidence is about x. The [others] are feasible and have the objective values of x. *)
Definition check (M : prepared) (x : terms) (others : list terms) (a : Q) (b : option Q) (e : evidence) : bool :=
  let s := denominator x in
  let point := whole s x in
  let conditions := tight (lines M) point s in
  let frame := framed (map (fun '(i, l) => (i, coefficients l)) (lines M)) (edges e) in
  sound M && is_feasible (lines M) point s &&
  inverts (axes M) (scale e) frame && (0 <=? Qnum a) &&
  check_tree (goals M) (Qnum a) (Zpos (Qden a)) conditions (generators conditions frame) [] 0 (proof e) &&
  test (fun r => (0 <=? Qnum r) && check_witness (goals M) (Qnum r) (Zpos (Qden r)) conditions (witness e)) true b &&
  forallb (fun y => let t := denominator y in let other := whole t y in
    is_feasible (lines M) other t &&
    forallb (fun g : goal => t * dot (fst g) point =? s * dot (fst g) other) (goals M)) others.
