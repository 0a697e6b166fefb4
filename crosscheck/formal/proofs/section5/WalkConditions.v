(* Theorem 5.11: T' meets the four conditions of Theorem 5.5, and a t_max exists.

   By Lemma 5.16, q^ / p^ changes by a factor of at most 1 + eps / 2 from T to T'. So Lemmas 5.8 and
   5.10 carry over. The error half of the theorem is in TruncationError.v. *)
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

Theorem walk_conditions : walk_conditions_hold sys.
Proof.
move=> beta eps t_max j v valid at_v; have hot := truncated_in_range valid.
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

(* Take the least t with 2^-t <= delta. *)
Lemma ceiling_log_exists (delta : C) : 0 < delta -> delta <= 1 -> exists t, is_t_max delta t.
Proof.
move=> delta_gt0 delta_le1; have some_power : exists t, 2%:R ^- t <= delta.
  by have [t small] := halving_gets_small ler01 delta_gt0; exists t; rewrite -div1r small.
case: (ex_minnP some_power) => t below least; exists t; rewrite /is_t_max below /=.
case: t least {below} => [_|t least].
  by rewrite expr0 divr1 (le_lt_trans delta_le1) ?ltr1n.
rewrite exprS invfM mulVKf ?pnatr_eq0 //.
rewrite real_ltNge ?(gtr0_real delta_gt0) ?rpredV ?rpredX ?realn //.
by apply/negP => /least; rewrite ltnn.
Qed.

Theorem some_t_max : t_max_exists sys.
Proof.
move=> beta eps hot eps_in_range; have /andP[eps_gt0 eps_le1] := eps_in_range.
have large : 1 <= 16%:R * n%:R * (gamma_T C + 2%:R).
  rewrite -natrM; apply: mulr_ege1; first by rewrite ler1n muln_gt0 some_mode.
  exact: ler_wpDr (ler0n _ _) (gamma_T_ge1 C).
have positive := lt_le_trans ltr01 large.
have [|t_max is_ceiling] := ceiling_log_exists (divr_gt0 eps_gt0 positive).
  by rewrite (ler_pdivrMr _ _ positive) mul1r; exact: le_trans eps_le1 large.
by exists t_max; exact: (And3 hot eps_in_range is_ceiling).
Qed.

Theorem theorem_5_11 : theorem_5_11_statement sys.
Proof. exact: (And3 walk_conditions some_t_max (@output_close _ sys)). Qed.
End WalkConditions.
