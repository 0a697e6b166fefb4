(* Lemmas 5.8 and 5.10: estimating q^ / p^, and how it changes along an edge of T.

   By Lemma 5.7, q^ / p^ = tr(P (I + alpha Gamma)) with P = sigma exp(-beta H^S). Lemmas 5.1 and 5.6
   remove Gamma at the cost of a factor 25, and tr P factorises with 2^-n (erratum F6). Along an
   edge, the weight changes by at most 25 (erratum G1) and tr exp(-beta H^S) by at most 49/48
   (erratum G4). *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From FermiGibbs Require Import Compatibility Numbers Programs Systems Section4 Section5.
From FermiGibbs Require Import Limits Exponential Positivity Strings Traces MajoranaAlgebra.
From FermiGibbs Require Import Runs Pinning Invariant AlphaBound Expectation.
From FermiGibbs Require Import PerturbedTrace SiteRemoval Truncation.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Factors.
Variable C : complex_numbers.
Implicit Types a b x y z : C.

Lemma within_factor_sym a x y : within_factor a x y -> within_factor a y x.
Proof. by case. Qed.

Lemma within_factor_ge0 a x y : within_factor a x y -> 0 <= a.
Proof. by case=> x_gt0 y_gt0 x_le _; rewrite -(pmulr_lge0 _ y_gt0) (le_trans (ltW x_gt0)). Qed.

Lemma within_factor_trans a b x y z :
  within_factor a x y -> within_factor b y z -> within_factor (a * b) x z.
Proof.
move=> x_y y_z; have [a_ge0 b_ge0] := (within_factor_ge0 x_y, within_factor_ge0 y_z).
case: x_y y_z => x_gt0 _ x_le y_le [_ z_gt0 y_le' z_le]; split=> //.
  by rewrite -mulrA (le_trans x_le) // ler_wpM2l.
by rewrite (mulrC a) -mulrA (le_trans z_le) // ler_wpM2l.
Qed.

Lemma within_factor_mul a b x y x' y' :
  within_factor a x y -> within_factor b x' y' -> within_factor (a * b) (x * x') (y * y').
Proof.
case=> x_gt0 y_gt0 x_le y_le [x'_gt0 y'_gt0 x'_le y'_le].
by split; rewrite ?mulr_gt0 // mulrACA; apply: ler_pM => //; exact: ltW.
Qed.

Lemma within_factor_weaken a b x y : a <= b -> within_factor a x y -> within_factor b x y.
Proof.
move=> a_le [x_gt0 y_gt0 x_le y_le].
by split; rewrite // (le_trans x_le, le_trans y_le) // ler_pM2r.
Qed.

(* Step (g) multiplies the weight by 1 - alpha or 1 + alpha. *)
Lemma absorbed_within_25 a x :
  `|a| <= 24%:R / 25%:R -> a \is Num.real -> 0 < x -> within_factor 25%:R x ((1 + a) * x).
Proof.
move=> + a_real x_gt0; rewrite real_ler_norml // => /andP[a_ge a_le].
have lower : 1 <= 25%:R * (1 + a).
  rewrite -subr_ge0 (_ : _ - 1 = 25%:R * (a - - (24%:R / 25%:R))); last by field.
  by rewrite mulr_ge0 ?ler0n // subr_ge0.
split=> //.
- by rewrite mulr_gt0 // -(@pmulr_rgt0 _ 25%:R) ?ltr0n // (lt_le_trans ltr01).
- by rewrite mulrA ler_pMl.
rewrite ler_pM2r // mulrS lerD2l (le_trans a_le) //.
by rewrite ler_pdivrMr ?ltr0n // -natrM ler_nat.
Qed.

Lemma gamma_T_suffices : 25%:R * (25%:R * (49%:R / 48%:R)) * 25%:R <= gamma_T C.
Proof.
rewrite -subr_ge0 /gamma_T (_ : _ - _ = 19%:R * 125%:R / 48%:R); last by field.
by apply: divr_ge0 (mulr_ge0 _ _) _; exact: ler0n.
Qed.
End Factors.

Section NodeRatios.
Variables (C : complex_numbers) (sys : system C).
Notation node := (node C (modes sys).*2).
Implicit Types (v : node) (S : seq (site_of sys)).

Lemma trace_sigma v : matching (pairs v) -> \tr (sigma v) = weight v * dimension sys.
Proof. by move=> is_matching; rewrite mxtraceZ trace_pair_product. Qed.

Section Tree.
Variable beta : C.
Hypothesis hot : in_sampling_range sys beta.
Notation given := (run_with sys 25%:R beta).

Lemma exponent_hermitian (b : C) S : 0 <= b -> dag (- b *: restricted S) = - b *: restricted S.
Proof. by move=> b_ge0; rewrite dag_scale_real ?restricted_hermitian // realN ger0_real. Qed.

Lemma partition_gt0 S : 0 < \tr (boltzmann beta S).
Proof. exact/trace_exp_gt0/exponent_hermitian/(proj1 hot). Qed.

Lemma half_boltzmann_hermitian S : dag (boltzmann (beta / 2%:R) S) = boltzmann (beta / 2%:R) S.
Proof. by apply/exp_hermitian/exponent_hermitian; rewrite divr_ge0 ?ler0n ?(proj1 hot). Qed.

Lemma half_boltzmann_square S :
  boltzmann (beta / 2%:R) S * boltzmann (beta / 2%:R) S = boltzmann beta S.
Proof. by rewrite /boltzmann -exp_scale_add -opprD -splitr. Qed.

Section Node.
Variables (J j : nat) (v : node).
Hypothesis at_v : reachable given J j v.
Let formed : well_formed v := reachable_well_formed (ltr0Sn _ 24) at_v.
Notation half := (boltzmann (beta / 2%:R) (remaining v)).
Notation P := (sigma v * boltzmann beta (remaining v)).
Notation A := (alpha v *: matrix_opt (Gamma v)).

Lemma tree_weight_gt0 : 0 < weight v.
Proof. by apply: reachable_weight_positive at_v; rewrite ler_nat. Qed.

Lemma tree_sigma_psd : positive_semidefinite (sigma v).
Proof. exact: psd_scale (ltW tree_weight_gt0) (psd_pair_product (pairs_match formed)). Qed.

Lemma ratio_as_sandwich : node_ratio beta v = \tr (half * running v * half).
Proof.
have [_ _ to_mean] := lemma_5_7 (sampling_range_admissible hot) at_v.
by rewrite /node_ratio (limit_eq to_mean).
Qed.

Lemma ratio_real : node_ratio beta v \is Num.real.
Proof.
rewrite CrealE ratio_as_sandwich -trace_dag 2!dag_mul half_boltzmann_hermitian.
by rewrite (running_hermitian formed) mulrA.
Qed.

Lemma ratio_as_perturbation : node_ratio beta v = \tr (P * (1 + A)).
Proof.
rewrite ratio_as_sandwich mxtrace_mulC mulmxE mulrA half_boltzmann_square /running.
by rewrite mulrA mxtrace_mulC mulmxE mulrA.
Qed.

Lemma unperturbed_psd : positive_semidefinite P.
Proof.
have commutes : GRing.comm half (sigma v).
  rewrite /GRing.comm /sigma -scalerAr -scalerAl; congr (_ *: _).
  by apply: even_on_commutes_with_pairs (remaining_unpaired formed); exact: even_on_exp_restricted.
rewrite -half_boltzmann_square mulrA -commutes -{1}half_boltzmann_hermitian.
exact: psd_sandwich tree_sigma_psd.
Qed.

Lemma unperturbed_trace : \tr P = weight v * \tr (boltzmann beta (remaining v)).
Proof.
rewrite /sigma -scalerAl mxtraceZ; congr (_ * _).
apply: trace_pairs_times (pairs_match formed) (remaining_unpaired formed).
exact: even_on_exp_restricted.
Qed.

Lemma perturbation_small : norm_at_most A (24%:R / 25%:R).
Proof.
have /andP[alpha_ge0 alpha_le] := proj1 (lemma_5_1 hot) _ _ _ at_v.
apply: norm_at_most_weaken (@norm_at_most_scale _ _ _ _ 1 _) _; last by rewrite mulr1 ger0_norm.
by case: (Gamma v) => [s|]; [exact: string_norm_at_most_1 | exact: norm_at_most_zero ler01].
Qed.

Lemma ratio_estimate :
  within_factor 25%:R (node_ratio beta v) (weight v * \tr (boltzmann beta (remaining v))).
Proof.
have in_range : 0 < (25%:R^-1 : C) <= 1 by rewrite invr_gt0 invf_le1 ?ltr0n ?ler1n.
have small : norm_at_most A (1 - 25%:R^-1).
  by rewrite (_ : 1 - _ = 24%:R / 25%:R); [exact: perturbation_small | field].
have [_] := lemma_5_6 unperturbed_psd in_range small.
rewrite -ratio_as_perturbation invrK -unperturbed_trace; apply; last exact: ratio_real.
have : 0 < \tr P by rewrite unperturbed_trace; exact: mulr_gt0 tree_weight_gt0 (partition_gt0 _).
by apply: contraTneq => ->; rewrite mxtrace0 ltxx.
Qed.

Lemma weight_changes_slowly c :
  possible given J v c -> within_factor 25%:R (weight v) (weight (child given v c)).
Proof.
move=> open; have := proj2 (lemma_5_1 hot) _ _ _ _ at_v open.
have := weight_child 25%:R beta v c; rewrite /= !inE.
move: (alpha _) (weight (child _ _ _)) => a w cases /andP[a_ge0 a_le].
case/or3P: cases => /eqP->; first rewrite -{2}[weight v]mul1r -[X in X * weight v]addr0.
all: apply: absorbed_within_25 tree_weight_gt0.
all: by rewrite ?normrN ?realN ?ger0_norm ?ger0_real // (le_trans a_ge0).
Qed.
End Node.

(* Lemma 5.9 with C = 50, as a perturbation of the parent's exp(-beta H^S). *)
Lemma partition_changes_slowly S i : i \in S ->
  within_factor (49%:R / 48%:R) (\tr (boltzmann beta (without i S))) (\tr (boltzmann beta S)).
Proof.
move=> i_in; have beta_ge0 := proj1 hot.
have hot_enough : beta * strength sys <= (2%:R * 50%:R * (degree sys)%:R)^-1.
  rewrite -!natrM; apply: (sampling_range_below hot).
  by rewrite muln_gt0 degree_at_least_1 leq_mul2r mulnC leq_mul2l locality_at_least_2 !orbT.
have := lemma_5_9 (etrans (ltr1n _ 50) isT) beta_ge0 hot_enough i_in.
rewrite (_ : (50%:R - 1)^-1 = 1 - 48%:R / 49%:R); last by field.
have in_range : 0 < (48%:R / 49%:R : C) <= 1.
  by rewrite divr_gt0 ?ler_pdivrMr ?mul1r ?ltr0n ?ler_nat.
case/(lemma_5_6 (psd_exp (exponent_hermitian S beta_ge0)) in_range) => _.
rewrite invf_div addrC subrK mxtrace_mulC mulmxE -mulrA -exp_scale_add subrr scale0r exp_zero mulr1.
apply; last exact: gtr0_real (partition_gt0 _).
by apply: contraTneq (partition_gt0 S); rewrite /boltzmann => ->; rewrite mxtrace0 ltxx.
Qed.
End Tree.

Theorem lemma_5_8 : lemma_5_8_statement sys.
Proof.
move=> beta hot J j v at_v; split.
  have formed := reachable_well_formed (ltr0Sn _ 24) at_v.
  rewrite /estimate (trace_sigma (pairs_match formed)) [weight v * _ * _]mulrAC.
  by rewrite (mulfK (lt0r_neq0 (dimension_positive sys))); exact: ratio_estimate at_v.
move=> last_level; rewrite last_level in at_v; congr (\tr _); apply: limit_eq.
apply: converges_ext (converges_const _) => K.
by rewrite (leaf_sum_at_leaf _ _ _ (reachable_leaf at_v)).
Qed.

Theorem lemma_5_10 : lemma_5_10_statement sys.
Proof.
move=> beta J j v c hot at_v open; have [i next] := possible_next_site open.
apply: within_factor_weaken (gamma_T_suffices C) _.
apply: within_factor_trans (within_factor_sym (ratio_estimate hot (one_step_on at_v open))).
apply: within_factor_trans (ratio_estimate hot at_v) _.
apply: within_factor_mul (weight_changes_slowly hot at_v open) _.
rewrite (remaining_child _ _ _ next).
exact: within_factor_sym (partition_changes_slowly hot (next_site_remains next)).
Qed.
End NodeRatios.
