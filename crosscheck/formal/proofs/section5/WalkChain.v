(* The chain of Theorem 5.5's walk: it is reversible, and it obeys a Poincare inequality.

   A position is a node with the list of its ancestors. The stationary weight of a node v is
   p_v e(v), times the depth at a leaf. The edge from v to a child w carries the flow
   p_w min(e(v), e(w)) / 4 each way. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From FermiGibbs Require Import Numbers Walk Compatibility WeightedLists.
Set Implicit Arguments. Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Chain.
Variables (C : complex_numbers) (V : eqType) (T : tree C V) (r e : V -> C) (c gamma : nat).
Notation D := (depth T).
Notation position := (V * seq V)%type.
Implicit Types (x y : position) (f F : position -> C).

Definition start : position := (top T, [::]).
Definition is_leaf x := size x.2 == D.

Inductive placed : position -> Prop :=
  | placed_start : placed start
  | placed_child x w : placed x -> (size x.2 < D)%N -> w \in children T x.1 ->
      placed (w.2, x.1 :: x.2).

Definition above x : seq (C * position) := if x.2 is v :: up then [:: (1, (v, up))] else [::].
Definition below x : seq (C * position) :=
  if (size x.2 < D)%N then [seq (w.1, (w.2, x.1 :: x.2)) | w <- children T x.1] else [::].

Definition holding x : C := if is_leaf x then D%:R else 1.
Definition acceptance x y : C := if e x.1 <= e y.1 then 1 else e y.1 / e x.1.
Definition moves x := tilt (fun y => acceptance x y / (4%:R * holding x)) (above x ++ below x).

(* The mean of f after one step from x. *)
Definition stepped f x : C := weighed (moves x) (fun y => f y - f x) + f x.

Fixpoint level (j : nat) : seq (C * position) :=
  if j is k.+1 then [seq (u.1 * w.1, w.2) | u <- level k, w <- below u.2] else [:: (1, start)].

Definition positions := flatten [seq level j | j <- index_iota 0 D.+1].
Definition stationary := tilt (fun x => holding x * e x.1) positions.

Definition flow x y : C := e x.1 * acceptance x y / 4%:R.
Definition over_edges (G : position -> position -> C) : C :=
  \sum_(j < D) weighed (level j) (fun x => weighed (below x) (G x)).
Definition energy f : C := over_edges (fun x y => flow x y * `|f y - f x| ^+ 2).

Hypothesis valid : conditions T r e c gamma.

Lemma depth_gt0 : (0 < D)%N. Proof. by case: (constants_positive valid). Qed.
Lemma quality_gt0 : (0 < c)%N. Proof. by case: (constants_positive valid). Qed.
Lemma gain_gt0 : (0 < gamma)%N. Proof. by case: (constants_positive valid). Qed.

(* ---- Positions ---- *)

Lemma placed_level x : placed x -> at_level T (size x.2) x.1.
Proof. by elim=> [|y w _]; [apply: at_the_top | apply: one_level_down]. Qed.

Lemma placed_size x : placed x -> (size x.2 <= D)%N.
Proof. by case. Qed.

Lemma placed_parent v w up : placed (w, v :: up) -> placed (v, up).
Proof. by move E: (w, _) => x at_x; case: at_x E => // -[v' up'] ? ? _ _ [_ -> ->]. Qed.

Lemma estimate_close x : placed x -> within_factor c%:R (r x.1) (e x.1).
Proof. by move/placed_level/(condition_1 valid). Qed.

Lemma e_gt0 x : placed x -> 0 < e x.1. Proof. by case/estimate_close. Qed.
Lemma r_gt0 x : placed x -> 0 < r x.1. Proof. by case/estimate_close. Qed.

Lemma holding_ge1 x : 1 <= holding x.
Proof. by rewrite /holding; case: ifP; rewrite // ler1n depth_gt0. Qed.

Lemma holding_gt0 x : 0 < holding x.
Proof. exact: lt_le_trans ltr01 (holding_ge1 x). Qed.

Lemma acceptance_range x y : placed x -> placed y -> 0 <= acceptance x y <= 1.
Proof.
move=> /e_gt0 x_gt0 /e_gt0 y_gt0; rewrite /acceptance.
case: (real_leP (gtr0_real x_gt0) (gtr0_real y_gt0)) => [_|/ltW less]; first by rewrite ler01 lexx.
by rewrite ler_pdivrMr // mul1r less divr_ge0 // ltW.
Qed.

Lemma flow_least x y : placed x -> flow x y = (if e x.1 <= e y.1 then e x.1 else e y.1) / 4%:R.
Proof.
move=> /e_gt0 /lt0r_neq0 nonzero; rewrite /flow /acceptance; case: ifP => _; first by rewrite mulr1.
by rewrite [e x.1 * _]mulrC divfK.
Qed.

Lemma flow_sym x y : placed x -> placed y -> flow x y = flow y x.
Proof.
move=> at_x at_y; rewrite !flow_least //.
by case: (real_ltgtP (gtr0_real (e_gt0 at_x)) (gtr0_real (e_gt0 at_y))) => // ->.
Qed.

Definition child_of x y :=
  [/\ placed y, y.2 = x.1 :: x.2 & r y.1 <= gamma%:R * r x.1].

Lemma below_carried x : placed x -> carried_by (child_of x) (below x).
Proof.
move=> at_x y; rewrite /below; case: ifP => // inner /mapP[w w_in ->].
have [/(_ w w_in) w_ge0 _] := p_is_a_law valid (placed_level at_x) inner.
have [_ _ _ gain] := condition_4 valid (placed_level at_x) inner w_in.
by split=> //; split=> //; apply: placed_child.
Qed.

Lemma weighed_below x F : (size x.2 < D)%N ->
  weighed (below x) F = \sum_(w <- children T x.1) w.1 * F (w.2, x.1 :: x.2).
Proof. by rewrite /below /weighed => ->; rewrite big_map. Qed.

Lemma below_total x : placed x -> (size x.2 < D)%N -> total_weight (below x) = 1.
Proof.
move=> at_x inner; rewrite /total_weight weighed_below // -mulr_suml mulr1.
by case: (p_is_a_law valid (placed_level at_x) inner).
Qed.

Lemma below_ratio x : placed x -> (size x.2 < D)%N -> weighed (below x) (fun y => r y.1) = r x.1.
Proof. by move=> at_x inner; rewrite weighed_below // (q_adds_up valid (placed_level at_x)). Qed.

Lemma neighbours_placed x : placed x -> carried_by placed (above x ++ below x).
Proof.
move=> at_x y; rewrite mem_cat => /orP[|/(below_carried at_x)[? []] //].
by case: x at_x => w [|v up] // /placed_parent at_v; rewrite inE => /eqP->; rewrite ler01.
Qed.

Lemma moves_placed x : placed x -> carried_by placed (moves x).
Proof.
move=> at_x; apply: carried_tilt (neighbours_placed at_x) _ => y /(acceptance_range at_x).
by case/andP=> ge0 _; rewrite divr_ge0 // mulr_ge0 ?ler0n // ltW // holding_gt0.
Qed.

Lemma moves_lazy x : placed x -> 2%:R * total_weight (moves x) <= 1.
Proof.
move=> at_x; rewrite /total_weight weighed_tilt -ler_pdivlMl ?ltr0n //.
apply: le_trans (weighed_le (neighbours_placed at_x) (g := fun=> 4%:R^-1) _) _.
  move=> y /(acceptance_range at_x) /andP[_ le1].
  rewrite mulr1 ler_pdivrMr ?mulr_gt0 ?holding_gt0 ?ltr0n // mulKf ?pnatr_eq0 //.
  exact: le_trans le1 (holding_ge1 x).
rewrite weighed_const (_ : 2%:R^-1 * 1 = 4%:R^-1 * (1 + 1)); last by field.
rewrite ler_wpM2l ?invr_ge0 ?ler0n // /total_weight weighed_cat; apply: lerD.
  by rewrite /above; case: x.2 => [|v up]; rewrite ?weighed_nil ?weighed_sure ?ler01.
case inner: (size x.2 < D)%N; first by rewrite [weighed _ _]below_total.
by rewrite /below inner weighed_nil ler01.
Qed.

(* ---- Levels ---- *)

Lemma level_carried j : carried_by (fun x => placed x /\ size x.2 = j) (level j).
Proof.
elim: j => [|j IH] z.
  by rewrite inE => /eqP->; rewrite ler01; do 2!split=> //; apply: placed_start.
case/allpairsPdep=> x [y [/IH[x_ge0 [at_x <-]] /(below_carried at_x)[y_ge0 [at_y up _]] ->]].
by rewrite /= mulr_ge0 // up.
Qed.
Arguments level_carried : clear implicits.

Lemma next_level j F : weighed (level j.+1) F = weighed (level j) (fun x => weighed (below x) F).
Proof.
rewrite /weighed big_allpairs_dep; apply: eq_bigr => x _; rewrite mulr_sumr.
by apply: eq_bigr => y _; rewrite mulrA.
Qed.

Lemma level_mean j (g : V -> C) : (j <= D)%N ->
  weighed (level j) (fun x => g x.1) = mean_below T j g (top T).
Proof.
suff unfold k : (j <= D)%N ->
    weighed (level j) (fun x => mean_below T k g x.1) = mean_below T (k + j) g (top T).
  exact: (unfold 0%N).
elim: j k => [|j IH] k inner; first by rewrite weighed_sure addn0.
rewrite next_level addnS -addSn -(IH _ (ltnW inner)).
by apply: (weighed_eq (level_carried j)) => x [_ size_x]; rewrite weighed_below ?size_x.
Qed.

Lemma level_ratio j : (j <= D)%N -> weighed (level j) (fun x => r x.1) = r (top T).
Proof.
elim: j => [|j IH] inner; first by rewrite weighed_sure.
rewrite next_level -(IH (ltnW inner)).
by apply: (weighed_eq (level_carried j)) => x [at_x size_x]; rewrite below_ratio ?size_x.
Qed.

Lemma weighed_positions F : weighed positions F = \sum_(j < D.+1) weighed (level j) F.
Proof. by rewrite /weighed big_flatten big_map big_mkord. Qed.

Lemma positions_placed : carried_by placed positions.
Proof. by move=> x /flatten_mapP[j _ /level_carried[? []]]. Qed.

Lemma stationary_placed : carried_by placed stationary.
Proof.
apply: carried_tilt positions_placed _ => x /e_gt0 positive.
exact/ltW/(mulr_gt0 (holding_gt0 x)).
Qed.

Lemma weighed_stationary F : weighed stationary F =
  \sum_(j < D) weighed (level j) (fun x => e x.1 * F x) +
  D%:R * weighed (level D) (fun x => r x.1 * F x).
Proof.
rewrite weighed_tilt weighed_positions big_ord_recr -weighedZ; congr (_ + _).
  apply: eq_bigr => j _; apply: (weighed_eq (level_carried j)) => x [_ size_x].
  by rewrite /holding /is_leaf size_x ltn_eqF // mul1r.
apply: (weighed_eq (level_carried D)) => x [/placed_level at_x size_x].
by rewrite /holding /is_leaf size_x eqxx mulrA (condition_2 valid) // -size_x.
Qed.

(* ---- Detailed balance ---- *)

Lemma balance G : weighed stationary (fun x => weighed (moves x) (G x)) =
  over_edges (fun x y => flow x y * (G x y + G y x)).
Proof.
pose along law x := weighed (law x) (fun y => flow x y * G x y).
rewrite weighed_tilt (@weighed_ext _ _ _ _ (fun x => along above x + along below x)); last first.
  move=> x; rewrite -weighed_cat weighed_tilt -weighedZ; apply: weighed_ext => y; rewrite /flow.
  move: (holding x) (lt0r_neq0 (holding_gt0 x)) (e _) (acceptance _ _) (G x y) => h nonzero a b g.
  by field; rewrite ?nonzero ?pnatr_eq0.
rewrite weighedD !weighed_positions big_ord_recl [X in _ + X]big_ord_recr.
rewrite [weighed (level ord0) _]weighed_sure [along _ _]weighed_nil add0r.
rewrite [weighed (level ord_max) _](weighed_eq (level_carried D) (g := fun=> 0)); last first.
  by move=> x [_ size_x]; rewrite /along /below size_x ltnn weighed_nil.
rewrite weighed_const mul0r [X in _ + X]addr0 -big_split; apply: eq_bigr => j _.
rewrite lift0 next_level -[LHS]weighedD; apply: (weighed_eq (level_carried j)) => x [at_x _].
rewrite -weighedD; apply: (weighed_eq (below_carried at_x)) => y [at_y up _].
by rewrite /along /above up weighed_sure -surjective_pairing (flow_sym at_y at_x) addrC mulrDr.
Qed.

Lemma over_edges_scale a G G' :
  (forall x y, G x y = a * G' x y) -> over_edges G = a * over_edges G'.
Proof.
move=> scaled; rewrite mulr_sumr; apply: eq_bigr => j _; rewrite -weighedZ.
by apply: weighed_ext => x; rewrite -weighedZ; apply: weighed_ext.
Qed.

Lemma step_keeps_mean f : weighed stationary (stepped f) = weighed stationary f.
Proof.
rewrite weighedD balance (@over_edges_scale 0 _ flow) ?mul0r ?add0r // => x y.
by rewrite addrA subrK subrr mulr0 mul0r.
Qed.

Lemma step_spends_energy f m :
  weighed stationary (fun x => `|stepped f x - m| ^+ 2) <=
  weighed stationary (fun x => `|f x - m| ^+ 2) - energy f.
Proof.
pose G x y := `|f y - f x + (f x - m)| ^+ 2 - `|f x - m| ^+ 2 - 2%:R^-1 * `|f y - f x| ^+ 2.
have <- : over_edges (fun x y => flow x y * (G x y + G y x)) = - energy f.
  rewrite -[RHS]mulN1r; apply: over_edges_scale => x y.
  rewrite /G ![_ + (_ - m)]addrA !subrK (distrC (f x) (f y)).
  by move: (flow _ _) `|f y - m| `|f x - m| `|f y - f x| => w a b d; field.
rewrite -balance -weighedD; apply: (weighed_le stationary_placed) => x at_x.
by rewrite -addrA; apply: (lazy_jensen (moves_placed at_x)); apply: moves_lazy.
Qed.

(* ---- The Poincare inequality ---- *)

Section Poincare.
Variable f : position -> C.

Let spread j := weighed (level j) (fun x => r x.1 * `|f x - f start| ^+ 2).
Let change j :=
  weighed (level j) (fun x => weighed (below x) (fun y => r y.1 * `|f y - f x| ^+ 2)).

Lemma change_ge0 j : 0 <= change j.
Proof.
apply: (weighed_ge0 (level_carried j)) => x [at_x _].
by apply: (weighed_ge0 (below_carried at_x)) => y [/r_gt0/ltW ? _ _]; rewrite mulr_ge0 ?square_ge0.
Qed.

Lemma spread_step j : (j < D)%N -> j%:R * spread j.+1 <= j.+1%:R * (spread j + j%:R * change j).
Proof.
move=> inner; rewrite /spread next_level -!weighedZ -weighedD -weighedZ.
apply: (weighed_le (level_carried j)) => x [at_x size_x].
rewrite -(below_ratio at_x) ?size_x // [weighed _ _ * _]mulrC -!weighedZ -weighedD -weighedZ.
apply: (weighed_le (below_carried at_x)) => y [/r_gt0 positive _ _].
rewrite [_ * r y.1]mulrC ![j%:R * (r _ * _)]mulrCA -mulrDr [X in _ <= X]mulrCA ler_pM2l //.
by have := square_of_sum_le j (f x - f start) (f y - f x); rewrite [_ + (f y - _)]addrC addrA subrK.
Qed.

Lemma spread_le j : (j <= D)%N -> spread j <= j%:R * \sum_(i < D) change i.
Proof.
move=> le_D; apply: (@le_trans _ _ (j%:R * \sum_(i < j) change i)); last first.
  rewrite ler_wpM2l ?ler0n // -(subnKC le_D) big_split_ord lerDl.
  by apply: sumr_ge0 => i _; apply: change_ge0.
elim: j le_D => [|[|j] IH] inner.
- by rewrite /spread weighed_sure subrr normr0 expr2 !mulr0 mul0r.
- by rewrite big_ord1 mul1r /spread /change next_level !weighed_sure.
rewrite -(ler_pM2l (ltr0Sn C j)); apply: le_trans (spread_step inner) _.
rewrite [X in _ <= X]mulrCA ler_pM2l ?ltr0n // big_ord_recr [X in _ <= X]mulrDr lerD2r.
exact: IH (ltnW inner).
Qed.

Lemma change_le_energy : \sum_(i < D) change i <= (4 * c * gamma)%:R * energy f.
Proof.
rewrite mulr_sumr; apply: ler_sum => j _; rewrite -weighedZ.
apply: (weighed_le (level_carried j)) => x [at_x _]; rewrite -weighedZ.
apply: (weighed_le (below_carried at_x)) => y [at_y _ gain].
rewrite [X in _ <= X]mulrA ler_wpM2r ?square_ge0 // flow_least // -mulnA natrM mulrC -mulrA.
rewrite mulKf ?pnatr_eq0 // mulrC mulnC natrM -mulrA; case: ifP => _.
  by apply: le_trans gain _; rewrite ler_wpM2l ?ler0n //; case: (estimate_close at_x).
have [_ e_pos close _] := estimate_close at_y; apply: le_trans close _.
by rewrite ler_peMl ?ler1n ?gain_gt0 // mulr_ge0 ?ler0n // ltW.
Qed.

Definition relaxation : nat := (6 * c ^ 2 * gamma * D ^ 2)%N.

Lemma poincare : weighed stationary (fun x => `|f x - f start| ^+ 2) <= relaxation%:R * energy f.
Proof.
have all_ge0 : 0 <= \sum_(i < D) change i by apply: sumr_ge0 => i _; apply: change_ge0.
have triangle k : \sum_(j < k) j%:R <= k%:R * k%:R / 2%:R :> C.
  elim: k => [|k IH]; first by rewrite big_ord0 !mul0r.
  rewrite big_ord_recr /=; apply: le_trans (lerD IH (lexx _)) _.
  rewrite -subr_ge0 (_ : _ - _ = 2%:R^-1) ?invr_ge0 ?ler0n // [k.+1%:R]mulrS.
  by move: (k%:R : C) => z; field.
apply: (@le_trans _ _ (c%:R * (D%:R * D%:R / 2%:R + D%:R * D%:R) * \sum_(i < D) change i)).
  rewrite weighed_stationary -mulrA mulrDl mulrDr; apply: lerD; last first.
    apply: le_trans (ler_wpM2l (ler0n _ _) (spread_le (leqnn D))) _.
    by rewrite [X in X <= _]mulrA ler_peMl ?ler1n ?quality_gt0 // !mulr_ge0 ?ler0n.
  apply: le_trans (ler_wpM2l (ler0n _ _) (ler_wpM2r all_ge0 (triangle D))).
  rewrite mulr_suml mulr_sumr; apply: ler_sum => j _.
  apply: le_trans (ler_wpM2l (ler0n _ _) (spread_le (ltnW (ltn_ord j)))); rewrite -weighedZ.
  apply: (weighed_le (level_carried j)) => x [/estimate_close[_ _ _ close] _].
  by rewrite [X in _ <= X]mulrA ler_wpM2r ?square_ge0.
apply: le_trans (ler_wpM2l _ change_le_energy) _.
  by rewrite mulr_ge0 ?addr_ge0 ?mulr_ge0 ?invr_ge0 ?ler0n.
rewrite le_eqVlt; apply/orP; left; apply/eqP; rewrite /relaxation !natrM.
by move: (energy f) (c%:R : C) (gamma%:R : C) (D%:R : C) => E a g d; field.
Qed.
End Poincare.
End Chain.
