(* Theorems 5.11 and 1.2: Theorem 5.5 on the tree T'.

   The walk samples q' to eps / 2, and q' is within eps / 2 of q. By q, the mean of tr(A rho) over
   the matching states is that of the Gibbs state, so the trace distance is at most eps too. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From FermiGibbs Require Import Numbers Programs Systems Gaussian Section4 Section5 Compatibility.
From FermiGibbs Require Import Cost Walk CostRules Limits Positivity Traces MajoranaAlgebra.
From FermiGibbs Require Import GaussianStates Runs Truncation NodeRatios TruncationError.
From FermiGibbs Require Import WalkConditions TargetLaw TreeWalk ChildSampler SamplerCost.
Set Implicit Arguments. Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Lemma t_max_by_bits (C : complex_numbers) bits K :
  (1 < K)%N -> is_t_max (2%:R ^- bits / K%:R : C) (bits + up_log 2 K).
Proof.
move=> K_gt1; have /andP[below above] := up_log_bounds (ltnSn 1) K_gt1.
have K_gt0 := ltnW K_gt1; have unit_gt0 := delta_gt0 C bits.
rewrite /is_t_max exprD invfM mulrCA ler_pM2l // ltr_pM2l // -natrX.
rewrite lef_pV2 ?posrE ?ltr0n ?expn_gt0 // ler_nat above ltr_pdivlMr ?ltr0n ?expn_gt0 //.
rewrite ltr_pdivrMl ?ltr0n // -natrM ltr_nat -[up_log _ _]prednK ?up_log_gt0 //.
by rewrite expnSr ltn_pmul2r.
Qed.

Lemma within_factor_divide (C : complex_numbers) (a k x y : C) :
  0 < k -> within_factor a x y -> within_factor a (x / k) (y / k).
Proof.
move=> k_gt0 close; rewrite -[a]mulr1; apply: within_factor_mul close _.
by split; rewrite ?mul1r ?invr_gt0.
Qed.

Lemma mean_of_trace (C : complex_numbers) D (V : Type) (p : program C V) (X : V -> 'M[C]_D.+1) A :
  \tr (A * \matrix_(i, j) mean p (fun v => X v i j)) = mean p (fun v => \tr (A * X v)).
Proof.
rewrite mean_sum; apply: eq_bigr => i _; under [RHS]mean_ext do rewrite mxE.
by rewrite mxE mean_sum; apply: eq_bigr => j _; rewrite mxE mean_scale.
Qed.

Section OnTheTree.
Variables (C : complex_numbers) (sys : system C) (beta eps : C) (t_max : nat).
Hypothesis valid : truncated sys beta eps t_max.
Notation n := (modes sys).
Notation d := (degree sys).
Notation node := (node C n.*2).
Notation given := (run_with sys 25%:R beta).
Implicit Types (v : node) (f : node -> C).

Let hot := truncated_in_range valid.
Let dimension_gt0 := dimension_positive sys.
Let dimension_neq0 := lt0r_neq0 dimension_gt0.

Definition T' := Tree (root_node given) n.*2 (children_in_T' beta t_max).
Let r v := ratio' beta t_max v / dimension sys.

Lemma level_reachable j v : at_level T' j v -> reachable given t_max j v.
Proof.
elim=> [|k u _ _ at_u _ /mapP[z z_in ->]]; first exact: at_the_root.
exact: one_step_on at_u (choices_possible (@mu'_draws_within _ _ _ _ _) z_in).
Qed.

Lemma inner_node j v : at_level T' j v -> (j < n.*2)%N -> exists i, next_site v = Some i.
Proof.
move/level_reachable/reachable_size; rewrite -subn_gt0 => <-.
by case next: (next_site v) => [i|]; [exists i | move/no_next_site: next => ->].
Qed.

Variables (c gamma : nat).
Hypotheses (c_large : 25%:R * (3%:R / 2%:R) * 2%:R <= c%:R :> C)
           (gamma_large : gamma_T C * (3%:R / 2%:R) ^+ 2 <= gamma%:R).

Lemma T'_conditions : conditions T' r (estimated beta) c gamma.
Proof.
have [_ /andP[/ltW eps_ge0 eps_le1] _] := valid.
have slack_ge0 : 0 <= 1 + eps / 2%:R by exact: addr_ge0 ler01 (divr_ge0 eps_ge0 (ler0n _ 2)).
have slack : 1 + eps / 2%:R <= 3%:R / 2%:R.
  rewrite (natrD _ 2 1) mulrDl divff ?pnatr_eq0 // lerD2l.
  by rewrite ler_wpM2r ?invr_ge0 ?ler0n.
have gamma_T_gt0 := lt_le_trans ltr01 (gamma_T_ge1 C).
split=> [|j v /level_reachable at_v inner|j v at_v inner|j v /level_reachable at_v|
         v /level_reachable at_v|j v _ /level_reachable at_v _ /mapP[z z_in ->]].
- split; rewrite ?double_gt0 ?some_mode // -(ltr0n C).
    by apply: lt_le_trans c_large; rewrite !mulr_gt0 ?invr_gt0 ?ltr0n.
  apply: lt_le_trans gamma_large; apply: mulr_gt0 gamma_T_gt0 _.
  by rewrite exprn_gt0 // divr_gt0 ?ltr0n.
- have [_ _ /(_ inner)[ge0 total] _] := walk_conditions valid at_v.
  by rewrite big_map; split=> // _ /mapP[z /ge0 ? ->].
- have [i next] := inner_node at_v inner.
  have [uniq_S _] := reachable_remaining (level_reachable at_v).
  rewrite /= big_map /r /ratio' (leaf_sum_unfold _ _ _ uniq_S next) raddf_sum mulr_suml.
  by apply: eq_bigr => z _; rewrite /= mxtraceZ mulrA.
- have [near _ _ _] := walk_conditions valid at_v.
  have [_ close _ _] := estimate_ratio_spec hot at_v.
  rewrite -[estimated _ _](mulfK dimension_neq0) [estimated _ _ * _]mulrC.
  apply: within_factor_divide dimension_gt0 _.
  apply: within_factor_weaken (within_factor_trans near close).
  by apply: le_trans c_large; rewrite ler_pM2r ?ltr0n // ler_pM2l ?ltr0n.
- have [_ exact_ratio _ _] := walk_conditions valid at_v.
  have [_ _ exact_estimate _] := estimate_ratio_spec hot at_v.
  by rewrite /r exact_ratio // exact_estimate // [_ * estimated _ _]mulrC mulfK.
have [_ _ _ /(_ z z_in) close] := walk_conditions valid at_v.
apply: within_factor_divide dimension_gt0 (within_factor_weaken _ close).
by apply: le_trans gamma_large; rewrite (ler_pM2l gamma_T_gt0) !expr2 ler_pM.
Qed.

Lemma mean_below_runs k f v :
  mean_below T' k f v = \sum_(x <- runs given (mu' given t_max) k v) x.1 * f x.2.
Proof.
elim: k v => [|k IH] v; first by rewrite big_seq1 mul1r.
rewrite [RHS]big_allpairs_dep [LHS]big_map; apply: eq_bigr => z _.
by rewrite -/(mean_below T' k f) IH mulr_sumr; apply: eq_bigr => x _; rewrite mulrA.
Qed.

Lemma target_is_q' f : target T' r f = by_q' beta t_max f.
Proof.
rewrite by_q'E /target mean_below_runs /r invf_div mulrA mulr_suml; congr (_ / _).
rewrite /leaves_in_T' /leaves [size _]size_enum_ord; apply: eq_big_seq => x x_in.
have at_leaf := runs_reachable (@mu'_draws_within _ _ _ _ _) (at_the_root _ _) x_in.
have [_ -> // _ _] := walk_conditions valid at_leaf.
by rewrite -mulrA [_ * f _ * _]mulrAC divfK.
Qed.

Lemma walk_on_T' bits :
  let run := tree_walk (root_node given) n.*2 (estimate_ratio given) (sample_child given t_max)
                       c gamma bits in
  let t := (estimate_cost n d + child_cost n d t_max)%N in
  [/\ ensures run (fun v => matching (pairs v)),
      near_q beta (mean run) (2%:R ^- bits + eps / 2%:R)
    & (cost run <=
       most_looks c bits * ((steps_in_a_look n.*2 c gamma bits).+1 * (3 * t + n.*2 + 3)))%N].
Proof.
move=> run t; have estimates j v : at_level T' j v ->
    computes (estimate_ratio given v) (estimated beta v) /\ (cost (estimate_ratio given v) <= t)%N.
  case/level_reachable/(estimate_ratio_spec hot) => result _ _ quick.
  by split; [exact: result | exact: leq_trans quick (leq_addr _ _)].
have draws j v : at_level T' j v -> (j < n.*2)%N ->
    samples (sample_child given t_max v) (children T' v) /\
    (cost (sample_child given t_max v) <= t)%N.
  move=> at_v /(inner_node at_v)[i /(sample_child_spec valid)[law quick]].
  by split; [exact: law | exact: leq_trans quick (leq_addl _ _)].
have [safe close quick] := theorem_5_5 T'_conditions estimates draws bits.
split=> [|f small|]; last exact: quick.
  by apply: ensures_weaken safe _ => v [->|/level_reachable/(reachable_matching valid)].
have [m to_m near] := q'_near_q valid small; exists m => //.
apply: le_trans (lerD (close f small) near); rewrite -mulrDl target_is_q'.
by rewrite ler_wpM2r ?invr_ge0 ?ler0n // ler_distD.
Qed.

Lemma near_q_near_gibbs (run : program C node) delta :
  ensures run (fun v => matching (pairs v)) -> near_q beta (mean run) delta ->
  trace_distance_at_most (\matrix_(i, j) mean run (fun v => matching_state (pairs v) i j))
                         (gibbs_state sys beta) delta.
Proof.
move=> safe near A A_small.
pose f v := if matching (pairs v) then \tr (A * matching_state (pairs v)) else 0.
have observed v : matching (pairs v) -> f v = \tr (A * matching_state (pairs v)).
  by rewrite /f => ->.
have [v|m to_m] := near f.
  rewrite /f; case: ifP => [is_matching|_]; last by rewrite normr0.
  rewrite -(trace_matching_state is_matching).
  exact: trace_bounds_psd (psd_matching_state is_matching) A_small.
rewrite (tends_unique to_m (q_gives_gibbs valid observed)) (mean_ext_on safe observed).
by rewrite -mean_of_trace mulrBr raddfB.
Qed.
End OnTheTree.

Theorem theorem_5_11 C : theorem_5_11_statement C.
Proof.
move=> d; have [k polynomial] := cost_is_polynomial 75 (36 * 1000) (16 * 1000 + 2) d.
exists k => sys beta d_le hot bits.
move: (polynomial _ _ bits (some_mode sys) d_le) => {polynomial}.
have scaleE : (16 * 1000 + 2)%:R = gamma_T C + 2%:R by rewrite natrD natrM.
have scale_gt0 : (0 < 16 * 1000 + 2)%N by rewrite addn_gt0 orbT.
have gamma_large : gamma_T C * (3%:R / 2%:R) ^+ 2 <= (36 * 1000)%:R.
  rewrite le_eqVlt natrM /gamma_T; apply/orP; left; apply/eqP.
  by move: (1000%:R : C) => thousand; field.
have c_large : 25%:R * (3%:R / 2%:R) * 2%:R <= 75%:R :> C.
  by rewrite -mulrA divfK ?pnatr_eq0 // -natrM.
rewrite /gibbs_sampler; move: (16 * 1000 + 2)%N scaleE scale_gt0 => scale scaleE scale_gt0.
move: (36 * 1000)%N gamma_large => gamma gamma_large; move: 75%N c_large => c c_large polynomial.
have valid : truncated sys beta (2%:R ^- bits) (bits + up_log 2 (8 * (modes sys).*2 * scale)).
  split; [exact: hot | by rewrite delta_gt0 invf_le1 ?exprn_gt0 ?exprn_ege1 ?ltr0n ?ler1n |].
  rewrite -scaleE -!natrM -mul2n mulnA; apply: t_max_by_bits.
  by rewrite -mulnA (@leq_trans 16) // leq_pmulr // muln_gt0 some_mode.
have [safe near quick] := walk_on_T' valid c_large gamma_large bits.+1.
rewrite exprSr invfM -splitr in near.
have close := near_q_near_gibbs valid safe near.
split; [| exact: near | exact: close | exact: leq_trans quick polynomial].
by apply: ensures_weaken safe _ => v is_matching; split; last exact: matching_state_gaussian.
Qed.

Theorem theorem_1_2 C : theorem_1_2_statement C.
Proof.
move=> R d L L_ge0; have [k sampled] := theorem_5_11 C d.
have size_gt0 : 0 < (50 * R * d ^ 2).+1%:R :> C by rewrite ltr0n.
have L1_gt0 : 0 < L + 1 := ltr_wpDl L_ge0 ltr01.
exists ((50 * R * d ^ 2).+1%:R^-1 / (L + 1)); first by rewrite divr_gt0 // invr_gt0.
exists k => sys beta R_le d_le L_le /andP[beta_ge0]; rewrite ler_pdivlMr // => hot.
apply: (sampled _ _ d_le); split=> //.
apply: le_trans (ler_wpM2l beta_ge0 (ler_wpDr ler01 L_le)) (le_trans hot _).
rewrite lef_pV2 ?posrE // ?ler_nat; first by rewrite leqW // !leq_mul.
by rewrite ltr0n !muln_gt0 degree_at_least_1 (ltnW (locality_at_least_2 sys)).
Qed.
