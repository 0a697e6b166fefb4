(* Theorem 4.2, Corollary 4.4, Lemma 4.9, Corollary 4.10 and Theorem 1.1.

   Every leaf is a positive multiple of a matching state, and the mean of the leaves tends to
   exp(-beta H). The nonnegative combinations of matching states are closed under limits. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Compatibility Numbers Programs Systems Section4 Traces ClosedCone.
From FermiGibbs Require Import Runs Pinning Invariant AlphaBound IterationMean Expectation.
From FermiGibbs Require Import GaussianStates.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Results.
Variables (C : complex_numbers) (sys : system C).

Lemma reachable_positive_matching N beta J j v : 24%:R <= N ->
  reachable (run_with sys N beta) J j v -> matching (pairs v) /\ 0 < weight v.
Proof.
move=> N_large at_v; split; last exact: reachable_weight_positive at_v.
have N_positive : 0 < N by apply: lt_le_trans N_large; rewrite ltr0n.
exact: pairs_match (reachable_well_formed N_positive at_v).
Qed.

Theorem theorem_4_2 : theorem_4_2_statement sys.
Proof.
move=> N beta N_large hot; split; last exact: root_mean.
move=> J j v /(reachable_positive_matching N_large)[match_v positive].
by split=> //; apply: sigma_unnormalized_gaussian.
Qed.

Theorem corollary_4_4 : corollary_4_4_statement sys.
Proof.
move=> N beta hot J j v at_v; have [N_positive _ _] := hot.
have wf := reachable_well_formed N_positive at_v; have match_v := pairs_match wf.
split=> // [|N_large]; last by have [/(_ J j v at_v)[]] := theorem_4_2 N_large hot.
exists (weight v * dimension sys), (matching_state (pairs v)); split.
- exact: rpredM (weight_real wf) (realn _ _).
- exact: matching_state_gaussian.
exact: sigma_multiple.
Qed.

Theorem lemma_4_9 : lemma_4_9_statement sys.
Proof.
move=> beta _ _ J j v /(reachable_positive_matching (lexx _))[match_v /ltW weight_ge0] _.
by rewrite mxtraceZ trace_pair_product // mulr_ge0 ?ler0n.
Qed.

Theorem corollary_4_10 : corollary_4_10_statement sys.
Proof.
move=> beta beta_ge0 in_range; have hot : admissible sys 24%:R beta.
  by split; rewrite ?ltr0n // -!natrM mulnA.
suff mixture : mixture_of_matching_states (gibbs_state sys beta).
  by split=> //; apply: mixture_convex_gaussian.
have [_ _ mean] := root_mean hot; apply/gibbs_state_from_cone/(cone_closed mean) => J.
apply: cone_sum => x x_in.
have at_x := leaves_reachable (mu_draws_within (leqnn J)) (at_the_root _ J) x_in.
have [match_x /ltW weight_ge0] := reachable_positive_matching (lexx _) at_x.
apply: cone_scale (runs_nonnegative (@mu_nonnegative _ _ _ _ hot J) x_in) _.
exact/(cone_scale weight_ge0)/cone_pair_product.
Qed.
End Results.

(* The threshold is 1/(48 R d L), with room for R, d or L to be zero. *)
Theorem theorem_1_1 (C : complex_numbers) : theorem_1_1_statement C.
Proof.
move=> R d L L_ge0; have L1_positive : 0 < L + 1 by rewrite ltr_wpDl ?ltr01.
exists ((48 * R * d).+1%:R^-1 / (L + 1)); first by rewrite divr_gt0 // invr_gt0 ltr0n.
move=> sys beta le_R le_d le_L /andP[beta_ge0]; rewrite ler_pdivlMr // => below.
apply: corollary_4_10 => //.
apply: le_trans (ler_wpM2l beta_ge0 (ler_wpDr ler01 le_L)) (le_trans below _).
rewrite lef_pV2 ?posrE ?ltr0n //; first by rewrite ler_nat leqW // !leq_mul.
by rewrite !muln_gt0 degree_at_least_1 (ltnW (locality_at_least_2 sys)).
Qed.
