(* The two programs through which the walk sees T': Algorithm 5.13, and Lemma 5.8's estimate. *)
From mathcomp Require Import all_ssreflect all_algebra ring zify.
From FermiGibbs Require Import Numbers Programs Systems Section4 Section5 Compatibility.
From FermiGibbs Require Import Cost PartitionFunction TimedDraws Walk CostRules.
From FermiGibbs Require Import Traces Runs Pinning Invariant Truncation NodeRatios TreeWalk.
From FermiGibbs Require Import DrawSampler EstimatorError.
Set Implicit Arguments. Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Definition estimate_cost (n d : nat) : nat := ((4 * n) ^ (30 + 20 * lg d) + 1)%N.
Definition draw_cost (n d t_max : nat) : nat := (t_max * (t_max + n.*2 * (d + 1) + 6))%N.
Definition child_cost (n d t_max : nat) : nat :=
  (t_max + n.*2 + (draw_cost n d t_max + (draw_cost n d t_max + 3)))%N.

Section ChildSampler.
Variables (C : complex_numbers) (sys : system C) (beta : C).
Notation n := (modes sys).
Notation d := (degree sys).
Notation node := (node C n.*2).
Notation given := (run_with sys 25%:R beta).
Implicit Types v : node.

(* ---- The estimate ---- *)

Definition estimated v : C := mean (estimate_ratio given v) id.

Lemma estimate_ratio_spec J j v : in_sampling_range sys beta -> reachable given J j v ->
  [/\ computes (estimate_ratio given v) (estimated v),
      within_factor 2%:R (estimate beta v) (dimension sys * estimated v),
      j = n.*2 -> \tr (sigma v) = dimension sys * estimated v
    & (cost (estimate_ratio given v) <= estimate_cost n d)%N].
Proof.
move=> hot at_v; have [_ /(_ _ (proj1 (reachable_remaining at_v)))] := corollary_5_3_estimate hot.
case/(_ 25%:R 1%N isT) => -[z result]; rewrite invr1 muln1 => close quick.
have trace := trace_sigma (pairs_match (reachable_well_formed (ltr0Sn _ 24) at_v)).
have product : computes (estimate_ratio given v) (weight v * z) by apply: computes_bind result _.
rewrite /estimated (computes_mean _ product); split=> [||last_level|]; first exact: product.
- rewrite /estimate trace mulrAC (mulfK (lt0r_neq0 (dimension_positive sys))) mulrCA -[2%:R]mul1r.
  apply: within_factor_mul (within_factor_sym close).
  by have positive := tree_weight_gt0 at_v; split; rewrite ?mul1r.
- rewrite last_level in at_v; rewrite (reachable_leaf at_v) in result.
  by rewrite trace -[z]result mulr1 mulrC.
exact: leq_trans (cost_bind_computes _ result) (leq_add quick _).
Qed.

(* ---- Algorithm 5.13 ---- *)

Definition sample_update : program C nat :=
  Coin (update_chance given 1) (fun keep =>
    if keep then Return 1%N else Uniform 5 (fun k => Return k.+2)).

Lemma update_listed : ensures sample_update (fun u => u \in iota 1 7).
Proof.
split; last by case=> //; do 6?case=> //.
rewrite (ltW (update_chance_positive _ _ _ _)) /update_chance /= div1r.
by rewrite lerBlDr lerDl invr_ge0 ler0n.
Qed.

Lemma update_mean f : mean sample_update f = \sum_(u <- iota 1 7) update_chance given u * f u.
Proof.
rewrite /= !big_ord_recl big_ord0 !big_cons big_nil /update_chance /= /bump /= !addn0 !add1n natrM.
by move: (lt0r_neq0 (locality_positive sys)); move: (_%:R : C) => R nonzero; field.
Qed.

Lemma update_cost : (cost sample_update <= 2)%N.
Proof. by rewrite /= big1. Qed.

Variables (eps : C) (t_max : nat).
Hypothesis valid : truncated sys beta eps t_max.

Lemma draw_spec S i : samples (sample_draw given S i t_max) (mu' given t_max S i) /\
  (cost (sample_draw given S i t_max) <= draw_cost n d t_max)%N.
Proof.
have positive := delta_gt0 C t_max.
apply: (@lemma_5_12_time _ _ _ (2%:R ^- t_max)).
- exact: sampling_range_admissible (truncated_in_range valid).
- by rewrite positive (delta_lt1 valid).
by rewrite /is_t_max lexx ltr_pMl // ltr1n.
Qed.

Definition children_in_T' v : seq (C * node) :=
  [seq (z.1, child given v z.2) | z <- choices given (mu' given t_max) v].

Lemma sample_child_spec v i : next_site v = Some i ->
  samples (sample_child given t_max v) (children_in_T' v) /\
  (cost (sample_child given t_max v) <= child_cost n d t_max)%N.
Proof.
move=> next; rewrite /sample_child next -/sample_update.
have [[listed law] quick] := draw_spec (remaining v) i.
move: (sample_draw _ _ _ _) listed law quick => draw listed law quick.
move: sample_update update_listed update_mean update_cost => update u_listed u_law u_quick.
split; first split=> [|f].
- apply: (ensures_bind listed) => _ /mapP[x x_in ->].
  apply: (ensures_bind listed) => _ /mapP[y y_in ->].
  apply: (ensures_bind u_listed) => u u_in; split=> [|sign].
    by rewrite inverse_is_probability ?ler1n.
  have /choicesP open := ChoiceSpec 25%:R beta sign next x_in y_in u_in.
  exact: map_f snd _ _ (map_f (fun z => (z.1, child given v z.2)) open).
- rewrite big_map (sum_choices _ _ _ _ next) [LHS]mean_bind law; apply: eq_bigr => x _.
  rewrite mean_bind law mulr_sumr; apply: eq_bigr => y _.
  rewrite mean_bind u_law !mulr_sumr; apply: eq_bigr => u _; rewrite big_cons big_seq1 /=.
  by move: x.1 y.1 (update_chance _ _) (f _) (f _) => a b p yes no; field.
apply: leq_add (leqnn _) _.
do 2!(apply: leq_trans (leq_add quick (leqnn _)); apply: (cost_bind listed) => ? _).
by apply: leq_trans (leq_add u_quick (leqnn 1)); apply: (cost_bind u_listed).
Qed.
End ChildSampler.

Theorem lemma_5_8_time C (sys : system C) : lemma_5_8_time_statement sys.
Proof.
move=> beta hot J j v at_v; have [near exact_at_leaf] := lemma_5_8 hot at_v.
have [result close at_leaf quick] := estimate_ratio_spec hot at_v.
exists (estimated beta v); split=> [||last_level|]; [exact: result | | | exact: quick].
  by rewrite (natrM _ 25 2); apply: within_factor_trans near close.
by rewrite exact_at_leaf // at_leaf.
Qed.
