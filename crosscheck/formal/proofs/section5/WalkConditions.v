(* T' meets the four conditions of Theorem 5.5.

   By Lemma 5.16, q^ / p^ changes by a factor of at most 1 + eps / 2 from T to T'. So Lemmas 5.8 and
   5.10 carry over. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Compatibility Numbers Programs Systems Section4 Section5.
From FermiGibbs Require Import Limits Draws Runs Truncation NodeRatios TruncationError.
Set Implicit Arguments. Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section WalkConditions.
Variables (C : complex_numbers) (sys : system C).
Notation n := (modes sys).

Section Tree.
Variables (beta eps : C) (t_max : nat).
Hypothesis valid : truncated sys beta eps t_max.
Notation given := (run_with sys 25%:R beta).

Lemma ratio'_near_ratio j v : reachable given t_max j v ->
  within_factor (1 + eps / 2%:R) (ratio' beta t_max v) (node_ratio beta v).
Proof.
case/(lemma_5_16 valid) => _; apply: within_factor_weaken.
rewrite lerD2l -[_ * eps / _]mulrA.
apply: le_trans (ler_wpM2l (ler0n _ 2) (share_at_most_quarter valid (leq_subr j _))) _.
by rewrite mulrC (natrM _ 2 2) invfM mulrA divfK ?pnatr_eq0.
Qed.

Lemma mu'_total S i : \sum_(x <- mu' given t_max S i) x.1 = 1.
Proof.
rewrite /mu' half_toE big_map /= -mulr_suml mu_total; apply/mulfV/lt0r_neq0.
by rewrite subr_gt0; exact: (delta_lt1 valid).
Qed.
End Tree.

Theorem walk_conditions :
  forall beta eps t_max j v, let given := run_with sys 25%:R beta in
  truncated sys beta eps t_max -> reachable given t_max j v ->
  let r' := ratio' beta t_max in
  let slack := 1 + eps / 2%:R in
  let edges := choices given (mu' given t_max) v in
  [/\ (* 1 *) within_factor (25%:R * slack) (r' v) (estimate beta v),
      (* 2 *) j = n.*2 -> r' v = \tr (sigma v),
      (* 3 *) (j < n.*2)%N -> (forall c, c \in edges -> 0 <= c.1) /\ \sum_(c <- edges) c.1 = 1
    & (* 4 *) forall c, c \in edges ->
              within_factor (gamma_T C * slack ^+ 2) (r' v) (r' (child given v c.2))].
Proof.
move=> beta eps t_max j v given valid at_v; have hot := truncated_in_range valid.
have near_v := ratio'_near_ratio valid at_v; split.
- rewrite [25%:R * _]mulrC; apply: within_factor_trans near_v _.
  exact: (proj1 (lemma_5_8 hot at_v)).
- move=> last_level; rewrite last_level in at_v.
  by rewrite /ratio' (leaf_sum_at_leaf _ _ _ (reachable_leaf at_v)).
- move=> inner_node; split=> [c|].
    exact: choices_nonnegative (truncated_law_nonnegative valid).
  case next: (next_site v) => [i|].
    by rewrite (total_of_choices _ _ _ next) (mu'_total valid) expr1n.
  move/no_next_site: next inner_node => none_left.
  by rewrite -subn_gt0 -(reachable_size at_v) none_left.
move=> c /(choices_possible (@mu'_draws_within _ _ _ _ _)) open.
rewrite expr2 [gamma_T C * _]mulrCA; apply: within_factor_trans near_v _.
apply: within_factor_trans (lemma_5_10 hot at_v open) _.
exact: (within_factor_sym (ratio'_near_ratio valid (one_step_on at_v open))).
Qed.
End WalkConditions.
