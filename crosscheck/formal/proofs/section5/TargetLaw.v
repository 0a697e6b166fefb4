(* The law q on the whole of T, and Lemma 5.17 for it.

   A larger J adds leaves and keeps the old ones, so a bounded f has a mean by q. Its part on T' is
   a multiple of the mean by q', and the rest is at most the mass that T' omits. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From FermiGibbs Require Import Numbers Programs Systems Section4 Section5 Compatibility.
From FermiGibbs Require Import Limits DominatedLimits Positivity Traces MajoranaAlgebra Runs.
From FermiGibbs Require Import Structural Truncation NodeRatios PartialMeans TruncationError.
Set Implicit Arguments. Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section TargetLaw.
Variables (C : complex_numbers) (sys : system C) (beta eps : C) (t_max : nat).
Hypothesis valid : truncated sys beta eps t_max.
Notation node := (node C (modes sys).*2).
Notation operator := 'M[C]_((last_row sys).+1).
Notation given := (run_with sys 25%:R beta).
Notation Z := (partition_function sys beta).
Notation leaves_up_to J := (leaves given (mu given J) (root_node given)).
Notation count := (leaf_count sys beta t_max).
Notation q_up_to := (@q_up_to C sys beta).
Implicit Types f : node -> C.

Let hot := truncated_in_range valid.
Let structural := theorem_4_2 (etrans (ler_nat _ 24 25) isT) (sampling_range_admissible hot).

Lemma reachable_matching J j (v : node) : reachable given J j v -> matching (pairs v).
Proof. by case/(proj1 structural). Qed.

Lemma leaf_up_to J x : x \in leaves_up_to J -> reachable given J (modes sys).*2 x.2.
Proof. exact: leaves_reachable (mu_draws_within (leqnn J)) (at_the_root _ _). Qed.

Lemma q_ge0 J x : x \in leaves_up_to J -> 0 <= x.1 * \tr (sigma x.2) / Z.
Proof.
move=> x_in; apply: divr_ge0 (ltW (Z_gt0 valid)); apply: mulr_ge0.
  exact: runs_nonnegative (sampling_law_nonnegative hot) x_in.
exact: psd_trace_ge0 (tree_sigma_psd (leaf_up_to x_in)).
Qed.

Lemma more_leaves J : subseq (leaves_up_to J) (leaves_up_to J.+1).
Proof.
rewrite /leaves; move: (size _) => k; move: (root_node given).
elim: k => [|k IH] v; first exact: subseq_refl.
apply: subseq_flatten_map => [|z]; last exact: map_subseq (IH _).
exact: choices_grow.
Qed.

Lemma q_up_to_observable (A : operator) f J :
  (forall v, matching (pairs v) -> f v = \tr (A * matching_state (pairs v))) ->
  q_up_to f J = \tr (A * (Z^-1 *: leaf_sum given (mu given J) (root_node given))).
Proof.
move=> is_mean; rewrite scaler_sumr mulr_sumr raddf_sum.
apply: eq_big_seq => x /leaf_up_to/reachable_matching is_matching.
rewrite is_mean // trace_sigma // /matching_state /sigma -!scalerAr /= !mxtraceZ.
move: (lt0r_neq0 (dimension_positive sys)).
by move: (Z^-1) (dimension sys) (weight _) (\tr _) x.1 => z dim w a p nonzero; field.
Qed.

Lemma q_gives_gibbs (A : operator) f :
  (forall v, matching (pairs v) -> f v = \tr (A * matching_state (pairs v))) ->
  tends (q_up_to f) (\tr (A * gibbs_state sys beta)).
Proof.
move=> is_mean; apply: tends_ext (fun J => esym (q_up_to_observable J is_mean)) _.
have [_ [_ _ to_boltzmann]] := structural.
exact: converges_trace (converges_mul (converges_const A) (converges_scale _ to_boltzmann)).
Qed.

Lemma q_is_normalized : tends (q_up_to (fun=> 1)) 1.
Proof.
have := @q_gives_gibbs 1 (fun=> 1); rewrite mul1r mxtraceZ (mulVf (lt0r_neq0 (Z_gt0 valid))).
by apply=> v /trace_matching_state; rewrite mul1r.
Qed.

Lemma q_has_means f : (forall v, `|f v| <= 1) ->
  exists2 m, tends (q_up_to f) m & forall J, `|m - q_up_to f J| <= 1 - q_up_to (fun=> 1) J.
Proof.
move=> small; apply: dominated_steps q_is_normalized _ => J.
have [added same] := perm_to_subseq (more_leaves J).
rewrite /Section5.q_up_to !(perm_big _ same) !big_cat /= ![_ + _ - _]addrAC !subrr !add0r.
apply: le_trans (ler_norm_sum _ _ _) _; rewrite !big_seq; apply: ler_sum => x x_in.
have /q_ge0 ge0 : x \in leaves_up_to J.+1 by rewrite (perm_mem same) mem_cat x_in orbT.
by rewrite normrM (ger0_norm ge0); apply: ler_wpM2l.
Qed.

Definition by_q' f : C := \sum_(k < count) q' sys beta t_max k * f (leaf sys beta t_max k).

Lemma by_q'E f : by_q' f =
  (\sum_(x <- leaves_in_T' sys beta t_max) x.1 * (\tr (sigma x.2) * f x.2)) /
  ratio' beta t_max (root_node given).
Proof.
rewrite (big_nth (0, root_node given)) big_mkord mulr_suml; apply: eq_bigr => k _.
by rewrite /q' /p' /leaf !(nth_map (0, root_node given)) // mulrAC mulrA.
Qed.

Lemma q_on_T' f : q_up_to f t_max = kept_mass sys beta t_max * by_q' f.
Proof.
rewrite mulr_sumr; under [RHS]eq_bigr do rewrite mulrA -(q_rescaled valid).
rewrite /Section5.q_up_to -/(leaves_in_T _ _ _) (leaves_in_T_rescaled valid) big_map.
rewrite (big_nth (0, root_node given)) big_mkord; apply: eq_bigr => k _.
by rewrite /q (p_rescaled valid) /p' /leaf !(nth_map (0, root_node given)).
Qed.

Lemma q'_near_q : near_q beta by_q' (eps / 2%:R).
Proof.
move=> f small; have [m to_m /(_ t_max)] := q_has_means small.
have total : by_q' (fun=> 1) = 1 by rewrite /by_q' -mulr_suml (q'_total valid) mulr1.
rewrite !q_on_T' total mulr1 distrC => omitted; exists m => //.
apply: le_trans (omitted_mass_small valid); rewrite ler_pdivrMr ?ltr0n // mulr_natr mulr2n.
apply: le_trans (ler_distD _ _ _) (lerD _ omitted).
have omitted_ge0 := le_trans (normr_ge0 _) omitted.
rewrite -[X in `|X - _|]mul1r -mulrBl normrM (ger0_norm omitted_ge0) ler_piMr //.
rewrite -(q'_total valid); apply: le_trans (ler_norm_sum _ _ _) _; apply: ler_sum => k _.
by have ge0 := q'_ge0 valid (ltn_ord k); rewrite normrM (ger0_norm ge0); apply: ler_piMr.
Qed.
End TargetLaw.

Theorem lemma_5_17_on_T C (sys : system C) : lemma_5_17_on_T_statement sys.
Proof.
move=> beta eps t_max valid; split=> [f J f_ge0||k listed|].
- by rewrite /q_up_to big_seq; apply: sumr_ge0 => x /(q_ge0 valid) ge0; apply: mulr_ge0.
- exact: q_is_normalized valid.
- split; last exact: (q'_ge0 valid).
  rewrite (q_rescaled valid); apply: mulr_ge0 (q'_ge0 valid listed).
  apply: divr_ge0 (ltW (Z_gt0 valid)).
  exact: psd_trace_ge0 (partial_mean_psd (truncated_in_range valid) (at_the_root _ _)).
exact: q'_near_q.
Qed.
