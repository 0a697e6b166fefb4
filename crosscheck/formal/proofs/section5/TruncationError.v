(* Lemmas 5.16 and 5.17.

   The proof of 5.16 is the repair of erratum G2. Write r and r' for q^ / p^ in T and in T', and s
   for the part of r that lies on the leaves of T'. With k levels left, s = (1 - delta)^2k r'. The
   children that T' drops carry a small share of r, by Lemma 5.10. So s is close to both r' and r.

   At the root, q on T' is the multiple s / r of q', which gives 5.17. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From FermiGibbs Require Import Compatibility Numbers Programs.
From FermiGibbs Require Import Systems Section2And3 Section4 Section5.
From FermiGibbs Require Import Limits Positivity Traces MajoranaAlgebra Runs Structural.
From FermiGibbs Require Import Truncation NodeRatios PartialMeans.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(* The second bound of Lemma 5.16 follows from the first. *)
Lemma close_within_factor (C : complex_numbers) (a x y : C) :
  0 <= a -> 2%:R * a <= 1 -> 0 < x -> 0 < y -> `|x - y| <= a * Num.max x y ->
  within_factor (1 + 2%:R * a) x y.
Proof.
move=> a_ge0 a_small; have factor_ge1 : 1 <= 1 + 2%:R * a by rewrite lerDl mulr_ge0 ?ler0n.
wlog y_le_x : x y / y <= x => [ordered x_gt0 y_gt0|x_gt0 y_gt0].
  have comparable := real_comparable (gtr0_real y_gt0) (gtr0_real x_gt0).
  case/orP: (comparable) => [y_le_x|x_le_y]; first exact: ordered.
  by rewrite distrC -(comparable_maxC comparable) => /(ordered _ _ x_le_y y_gt0 x_gt0)[].
rewrite (max_l y_le_x) ger0_norm ?subr_ge0 // => close; split=> //; last first.
  by rewrite (le_trans y_le_x) // ler_peMl // ltW.
rewrite -subr_ge0.
have -> : (1 + 2%:R * a) * y - x = (1 + 2%:R * a) * (a * x - (x - y)) + a * (1 - 2%:R * a) * x.
  by ring.
by rewrite addr_ge0 // !mulr_ge0 ?subr_ge0 ?(ltW x_gt0) ?(le_trans ler01 factor_ge1).
Qed.

Lemma trace_bounds_psd (C : complex_numbers) D (P A : 'M[C]_D.+1) :
  positive_semidefinite P -> norm_at_most A 1 -> `|\tr (A * P)| <= \tr P.
Proof. by move=> P_psd /(trace_mul_bound P_psd); rewrite mul1r mxtrace_mulC. Qed.

Section Errors.
Variables (C : complex_numbers) (sys : system C).
Notation n := (modes sys).
Notation node := (node C n.*2).
Notation gamma := (gamma_T C).
Variable beta : C.
Notation given := (run_with sys 25%:R beta).
Notation mean_up_to J := (leaf_sum given (mu given J)).
Notation choices_up_to J := (choices given (mu given J)).
Variables (eps : C) (t_max : nat).
Hypothesis valid : truncated sys beta eps t_max.
Let hot := truncated_in_range valid.
Notation edge := (edge_error sys eps).
Notation in_T' := (reachable given t_max).
Implicit Types (v : node).

Lemma ratio_gt0 J j v : reachable given J j v -> 0 < node_ratio beta v.
Proof. by case/(lemma_5_8 hot)=> -[]. Qed.

Lemma gamma_T_ge0 : 0 <= gamma.
Proof. exact: le_trans ler01 (gamma_T_ge1 C). Qed.

Lemma dropped_share_ge0 : 0 <= gamma * edge.
Proof. exact: mulr_ge0 gamma_T_ge0 (edge_error_ge0 valid). Qed.

(* The share in Lemma 5.16, with k levels left. *)
Definition share (k : nat) : C := k%:R * (gamma + 1) * edge.

Lemma share_split k : share k = k%:R * edge + k%:R * (gamma * edge).
Proof. by rewrite /share mulrDr mulrDl mulr1 addrC -[_ * gamma * _]mulrA. Qed.

Lemma share_ge0 k : 0 <= share k.
Proof.
rewrite share_split; apply: addr_ge0; apply: mulr_ge0 (ler0n _ _) _.
  exact: edge_error_ge0 valid.
exact: dropped_share_ge0.
Qed.

Lemma share_at_most_quarter k : (k <= n.*2)%N -> share k <= eps / 4%:R.
Proof.
move=> k_le; apply: (@le_trans _ _ (n.*2%:R * (gamma + 2%:R) * edge)).
  apply: (ler_wpM2r (edge_error_ge0 valid)).
  apply: ler_pM; rewrite ?ler0n ?ler_nat ?lerD2l ?ler1n //.
  exact: addr_ge0 gamma_T_ge0 ler01.
rewrite mulrAC path_error invfM mulrA (divfK (lt0r_neq0 (gamma_T_add2_gt0 C))).
exact: lexx.
Qed.

Lemma share_small k : (k <= n.*2)%N -> share k <= eps / 2%:R.
Proof.
move/share_at_most_quarter/le_trans; apply; have [_ /andP[eps_gt0 _] _] := valid.
by rewrite ler_pM2l // lef_pV2 ?posrE ?ltr0n ?ler_nat.
Qed.

Lemma twice_share_le1 k : (k <= n.*2)%N -> 2%:R * share k <= 1.
Proof.
have [_ /andP[_ eps_le1] _] := valid.
by move/share_small; rewrite ler_pdivlMr ?ltr0n // mulrC => /le_trans; apply.
Qed.

Lemma dropped_le_share k : k%:R * (gamma * edge) <= share k.
Proof. by rewrite share_split lerDr; exact: mulr_ge0 (ler0n _ _) (edge_error_ge0 valid). Qed.

Lemma dropped_share_lt1 : gamma * edge < 1.
Proof.
rewrite -[_ * _]mul1r; apply: le_lt_trans (dropped_le_share 1) _.
rewrite -(@ltr_pM2l _ 2%:R) ?ltr0n // mulr1.
by apply: le_lt_trans (twice_share_le1 _) _; rewrite ?ltr1n // double_gt0 some_mode.
Qed.

(* ---- Lemma 5.16 ---- *)

(* The dropped children have a small chance, and none has more than gamma_T times the ratio. *)
Lemma kept_children j v i : in_T' j v -> uniq (remaining v) -> next_site v = Some i ->
  (1 - gamma * edge) * node_ratio beta v <=
  \sum_(c <- choices_up_to t_max v) c.1 * node_ratio beta (child given v c.2).
Proof.
move=> at_v uniq_S next; rewrite mulrBl mul1r lerBlDr.
apply: (ratio_le_bound hot at_v) => J le_J; have at_v_in_T := reachable_monotone le_J at_v.
have [dropped split_choices] := more_choices beta v le_J.
have dropped_chance : \sum_(c <- dropped) c.1 <= edge.
  rewrite -[edge]mul1r; apply: le_trans (leave_chance_le valid 1).
  rewrite lerBrDl [stay_chance _ _ _](esym (total_chance hot t_max next)).
  rewrite -big_cat -(perm_big _ split_choices) (total_chance hot J next) exprn_ile1 //.
    by rewrite subr_ge0 invf_le1 ?exprn_gt0 ?ltr0n // exprn_ege1 // ler1n.
  by rewrite lerBlDr lerDl invr_ge0 exprn_ge0 // ler0n.
apply: (@le_trans _ _ (\sum_(c <- choices_up_to J v) c.1 * node_ratio beta (child given v c.2))).
  rewrite (partial_ratio_unfold _ _ uniq_S next) !big_seq; apply: ler_sum => c c_in.
  apply: (ler_wpM2l (chance_ge0 hot c_in)).
  exact: (partial_ratio_le hot (child_reachable at_v_in_T c_in)).
rewrite (perm_big _ split_choices) big_cat lerD2l [gamma * _]mulrC -[edge * _ * _]mulrA.
apply: le_trans (ler_wpM2r (mulr_ge0 gamma_T_ge0 (ltW (ratio_gt0 at_v))) dropped_chance).
rewrite mulr_suml !big_seq; apply: ler_sum => c c_dropped.
have c_in : c \in choices_up_to J v by rewrite (perm_mem split_choices) mem_cat c_dropped orbT.
have [_ _ _] := lemma_5_10 hot at_v_in_T (map_f snd c_in).
exact: (ler_wpM2l (chance_ge0 hot c_in)).
Qed.

(* Erratum G2's s. *)
Definition kept_ratio v : C := \tr (mean_up_to t_max v).

Lemma kept_ratio_ge j v :
  in_T' j v -> (1 - gamma * edge) ^+ (n.*2 - j) * node_ratio beta v <= kept_ratio v.
Proof.
have kept_ge0 : 0 <= 1 - gamma * edge by rewrite subr_ge0; exact: ltW dropped_share_lt1.
pose bounded k v := (1 - gamma * edge) ^+ k * node_ratio beta v <= kept_ratio v.
move: j v; apply: (@levels_left_ind _ _ _ _ bounded); rewrite /bounded /kept_ratio.
  move=> v at_leaf /(lemma_5_8 hot)[_ -> //].
  by rewrite leaf_sum_at_leaf // expr0 mul1r.
move=> k j v i at_v uniq_S next IH; rewrite exprSr -[X in X <= _]mulrA.
apply: le_trans (ler_wpM2l (exprn_ge0 k kept_ge0) (kept_children at_v uniq_S next)) _.
rewrite (partial_ratio_unfold _ _ uniq_S next) mulr_sumr !big_seq; apply: ler_sum => c c_in.
by rewrite mulrCA; exact: (ler_wpM2l (chance_ge0 hot c_in) (IH _ c_in)).
Qed.

Lemma kept_ratio_close j v :
  in_T' j v ->
  node_ratio beta v - kept_ratio v <= (n.*2 - j)%:R * (gamma * edge) * node_ratio beta v.
Proof.
move=> at_v; apply: le_trans (lerB (lexx _) (kept_ratio_ge at_v)) _.
rewrite -[X in X - _ <= _]mul1r -mulrBl (ler_pM2r (ratio_gt0 at_v)).
by apply: bernoulli_inequality; rewrite dropped_share_ge0 (ltW dropped_share_lt1).
Qed.

Lemma kept_ratio_rescaled j v :
  in_T' j v -> kept_ratio v = stay_chance C t_max (n.*2 - j) * ratio' beta t_max v.
Proof.
move=> at_v; rewrite /kept_ratio /ratio' /leaf_sum (leaves_rescaled valid) (reachable_size at_v).
rewrite big_map -mxtraceZ scaler_sumr; congr (\tr _); apply: eq_bigr => x _.
by rewrite [RHS]scalerA.
Qed.

Lemma ratio'_gt0 j v : in_T' j v -> 0 < ratio' beta t_max v.
Proof.
move=> at_v; rewrite -(pmulr_rgt0 _ (stay_chance_gt0 valid (n.*2 - j))) -kept_ratio_rescaled //.
apply: lt_le_trans (kept_ratio_ge at_v); apply: mulr_gt0 (ratio_gt0 at_v).
by apply: exprn_gt0; rewrite subr_gt0; exact: dropped_share_lt1.
Qed.

Lemma ratios_are_close j v : in_T' j v ->
  `|ratio' beta t_max v - node_ratio beta v| <=
  share (n.*2 - j) * Num.max (ratio' beta t_max v) (node_ratio beta v).
Proof.
move=> at_v; have r'_gt0 := ratio'_gt0 at_v.
have comparable := real_comparable (gtr0_real r'_gt0) (gtr0_real (ratio_gt0 at_v)).
apply: le_trans (ler_distD (kept_ratio v) _ _) _; rewrite share_split mulrDl; apply: lerD.
  rewrite (kept_ratio_rescaled at_v); apply: le_trans (rescaling_error valid _ (ltW r'_gt0)) _.
  apply: (ler_wpM2l (mulr_ge0 (ler0n _ _) (edge_error_ge0 valid))).
  by rewrite (comparable_le_max _ comparable) lexx.
rewrite distrC ger0_norm ?subr_ge0; last exact: (partial_ratio_le hot at_v).
apply: le_trans (kept_ratio_close at_v) (ler_wpM2l (mulr_ge0 (ler0n _ _) dropped_share_ge0) _).
by rewrite (comparable_le_max _ comparable) lexx orbT.
Qed.

(* ---- Lemma 5.17 ---- *)

Notation Z := (partition_function sys beta).
Notation leaf := (leaf sys beta t_max).
Notation count := (leaf_count sys beta t_max).
Notation q := (q sys beta t_max).
Notation q' := (q' sys beta t_max).
Let at_root := at_the_root given t_max.
Let structural := theorem_4_2 (etrans (ler_nat _ 24 25) isT) (sampling_range_admissible hot).

Lemma whole_mean_root : whole_mean beta (root_node given) = exp (- beta *: hamiltonian sys).
Proof. by have [_ [_ _ /limit_eq]] := structural. Qed.

Lemma ratio_root : node_ratio beta (root_node given) = Z.
Proof. exact: (congr1 mxtrace whole_mean_root). Qed.

Lemma Z_gt0 : 0 < Z.
Proof. by rewrite -ratio_root; exact: ratio_gt0 at_root. Qed.

Lemma leaf_is_state k : (k < count)%N -> matching (pairs (leaf k)) /\ 0 < weight (leaf k).
Proof.
rewrite /leaf_count -(size_map snd) => /(mem_nth (root_node given)) /mapP[x x_in].
rewrite /Section5.leaf => ->.
by case: (proj1 structural _ _ _ (leaves_reachable (@mu'_draws_within _ _ _ _ _) at_root x_in)).
Qed.

Lemma mean_by_places : leaf_sum given (mu' given t_max) (root_node given) =
  \sum_(k < count) p' sys beta t_max k *: sigma (leaf k).
Proof.
rewrite /leaf_sum (big_nth (0, root_node given)) big_mkord; apply: eq_bigr => k _.
by rewrite /p' /Section5.leaf !(nth_map (0, root_node given)).
Qed.

Lemma q'_ge0 k : (k < count)%N -> 0 <= q' k.
Proof.
move=> k_lt; have [is_matching /ltW weight_ge0] := leaf_is_state k_lt.
apply: divr_ge0 (ltW (ratio'_gt0 at_root)); apply: mulr_ge0 (p'_ge0 valid k_lt) _.
by rewrite trace_sigma // mulr_ge0 // ler0n.
Qed.

Lemma q'_total : \sum_(k < count) q' k = 1.
Proof.
rewrite -mulr_suml -[RHS](divff (lt0r_neq0 (ratio'_gt0 at_root))); congr (_ / _).
by rewrite /ratio' mean_by_places raddf_sum; apply: eq_bigr => k _; exact/esym/mxtraceZ.
Qed.

(* The mass that q gives to the leaves of T'. *)
Definition kept_mass : C := kept_ratio (root_node given) / Z.

Lemma q_rescaled k : q k = kept_mass * q' k.
Proof.
rewrite /Section5.q /Section5.q' /kept_mass (p_rescaled valid) (kept_ratio_rescaled at_root) subn0.
move: (lt0r_neq0 Z_gt0) (lt0r_neq0 (ratio'_gt0 at_root)).
move: Z (ratio' _ _ _) (stay_chance _ _ _) (p' _ _ _ _) (\tr _) => z r' a b c z_neq0 r'_neq0.
by field; rewrite z_neq0 r'_neq0.
Qed.

Lemma q_total : \sum_(k < count) q k = kept_mass.
Proof. by under eq_bigr do rewrite q_rescaled; rewrite -mulr_sumr q'_total mulr1. Qed.

Lemma kept_mass_le1 : kept_mass <= 1.
Proof.
by rewrite (ler_pdivrMr _ _ Z_gt0) mul1r -ratio_root; exact: (partial_ratio_le hot at_root).
Qed.

Lemma omitted_mass : 1 - kept_mass = (Z - kept_ratio (root_node given)) / Z.
Proof. by rewrite mulrBl (divff (lt0r_neq0 Z_gt0)). Qed.

Lemma omitted_mass_small : 1 - kept_mass <= eps / 2%:R.
Proof.
apply: le_trans (share_small (leq_subr 0 _)); apply: le_trans (dropped_le_share _).
by rewrite omitted_mass (ler_pdivrMr _ _ Z_gt0) -ratio_root; exact: kept_ratio_close at_root.
Qed.

Lemma distance_on_T' : \sum_(k < count) `|q k - q' k| = 1 - kept_mass.
Proof.
rewrite -[RHS]mulr1 -[X in _ = _ * X]q'_total mulr_sumr; apply: eq_bigr => k _.
rewrite distrC q_rescaled -[X in X - _]mul1r -mulrBl; apply: ger0_norm.
by apply: mulr_ge0 (q'_ge0 (ltn_ord k)); rewrite subr_ge0; exact: kept_mass_le1.
Qed.
End Errors.

Section Results.
Variables (C : complex_numbers) (sys : system C).

Theorem lemma_5_16 : lemma_5_16_statement sys.
Proof.
move=> beta eps t_max j v valid at_v; rewrite -[_ * eps / _]mulrA.
have close := ratios_are_close valid at_v; split; first exact: close.
apply: close_within_factor close.
- exact: share_ge0 valid _.
- exact: (twice_share_le1 valid (leq_subr j _)).
- exact: (ratio'_gt0 valid at_v).
- exact: (ratio_gt0 valid at_v).
Qed.

Theorem lemma_5_17 : lemma_5_17_statement sys.
Proof.
move=> beta eps t_max valid; cbv beta iota zeta; rewrite (q_total valid) (distance_on_T' valid).
split; [exact: q'_total valid | exact: kept_mass_le1 valid |].
by rewrite mulrDl -splitr; exact: omitted_mass_small valid.
Qed.
End Results.
