(* No statement is vacuous: the hypotheses of each can all be met at once.

   The examples speak of the trusted definitions and of [example_system], which the first one
   describes. Their beta is positive, a node has a nonzero alpha Gamma, and a leaf has pairs. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Numbers Programs Systems Section5.
From FermiGibbs Require Import Positivity Strings Traces MajoranaAlgebra Runs ExampleSystem.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Examples.
Variable C : complex_numbers.
Notation sys := (example_system C).
Notation n := (modes sys).
Notation R := (locality sys).
Notation d := (degree sys).
Notation L := (strength sys).
Notation matrix_of := (@matrix_of C sys).
Notation matrix_opt := (@matrix_opt C sys).
Notation given beta := (run_with sys 25%:R beta).

Let beta := example_beta C.

(* These are in the context of every proof below. *)
Let positive_beta : 0 < beta := beta_positive C.
Let in_range : in_sampling_range sys beta := beta_in_range C.
Let is_admissible : admissible sys 25%:R beta := beta_admissible C.
Let positive_25 : 0 < 25%:R :> C := ltr0Sn C 24.
Let node_of_T := some_node positive_25 (ltn0Sn 0).
Let leaf_of_T := some_leaf (25%:R : C) (ltn0Sn 0).

Example the_system_interacts :
  exists s t : string_of sys,
  [/\ terms sys = [:: (1, s); (1, t)], size (supp s) = 4%N, size (supp t) = 2%N,
      matrix_of s * matrix_of t = - (matrix_of t * matrix_of s)
    & matrix_of s * matrix_of t != 0].
Proof.
exists quartic_term, pair_term; split=> //; last by rewrite -matrix_multiply matrix_nonzero.
by rewrite (@matrix_swap _ sys quartic_term pair_term) // -scaleN1r.
Qed.

(* ---- Sections 2 and 3, and Lemma 6.2 ---- *)

(* The statement has no hypothesis. These are the data that it turns into a system. *)
Example systems_exist_applies :
  exists n (H : seq (C * string n.*2)),
  [/\ (0 < n)%N, size H = 2%N & forall a, a \in H -> local_term 4 1 1 H a].
Proof. by exists 3%N, (example_terms C); split=> //; apply: example_terms_are_local. Qed.

Example algebra_applies :
  exists (s t : string_of sys) (m : seq (site_of sys * site_of sys)),
  [/\ even_string s, even_string t, odd (count_in (supp t) (supp s)), matching m & size m = 3%N].
Proof.
by exists quartic_term, pair_term, [:: (site_ 0, site_ 3); (site_ 2, site_ 1); (site_ 4, site_ 5)].
Qed.

Example telescoping_applies :
  exists (beta : C) order, 0 < beta /\ perm_eq order (enum (site_of sys)).
Proof. by exists beta, (enum (site_of sys)). Qed.

Example lemma_3_1_applies :
  exists K N beta S i x,
  [/\ 1 < K, 0 < beta, beta * L <= (K * d%:R)^-1, i \in S
    & x \in taylor_terms (run_with sys N beta) S i 1].
Proof.
exists 2%:R, 25%:R, beta, sites, (site_ 0); eexists; split; last exact: mem_head.
all: by rewrite ?ltr1n // -natrM beta_below.
Qed.

Example lemma_3_2_applies :
  exists N beta S i J p t s,
  [/\ 0 < beta, admissible sys N beta, i \in S
    & (p, (t, Some s)) \in mu (run_with sys N beta) J S i].
Proof.
have [p drawn] := first_word_is_drawn (25%:R : C) (ltn0Sn 0).
by exists 25%:R, beta, sites, (site_ 0), 1%N, p, 1%N, first_word.
Qed.

(* At t = 1, where the null outcome is counted. *)
Example corollary_3_3_applies :
  exists K N beta S i x,
  [/\ 0 < K, 0 < beta, beta * L <= (K * d%:R)^-1, i \in S
    & x \in word_law (run_with sys N beta) S i 1].
Proof.
exists 2%:R, 25%:R, beta, sites, (site_ 0); eexists; split; last exact: mem_head.
all: by rewrite ?ltr0n // -natrM beta_below.
Qed.

Example lemma_6_2_applies :
  exists q (A : {set site_of sys}), [/\ (0 < q)%N, ~~ odd q & #|A| = q].
Proof. by exists 4%N, [set k in supp quartic_term]; split; rewrite // cardsE; apply/card_uniqP. Qed.

(* ---- Section 4, and Theorem 1.1 ---- *)

Example theorem_4_2_applies :
  exists N beta J v,
  [/\ 24%:R <= N, 0 < beta, admissible sys N beta, reachable (run_with sys N beta) J n.*2 v
    & size (pairs v) = 2%N].
Proof. by have [v [? ?]] := leaf_of_T; exists 25%:R, beta, 1%N, v; split; rewrite ?ler_nat. Qed.

Example lemma_4_3_applies :
  exists N beta J j v,
  [/\ 0 < beta, admissible sys N beta, reachable (run_with sys N beta) J j v
    & alpha v *: matrix_opt (Gamma v) != 0].
Proof. by have [v [c [i [? ? _ _]]]] := node_of_T; exists 25%:R, beta, 1%N, 1%N, v. Qed.

Example corollary_4_4_applies :
  exists N beta J j v,
  [/\ 0 < beta, admissible sys N beta, reachable (run_with sys N beta) J j v
    & alpha v *: matrix_opt (Gamma v) != 0].
Proof. exact: lemma_4_3_applies. Qed.

Example corollary_4_5_applies :
  exists N beta J v,
  [/\ 0 < beta, admissible sys N beta, reachable (run_with sys N beta) J n.*2 v
    & size (pairs v) = 2%N].
Proof. by have [v [? ?]] := leaf_of_T; exists 25%:R, beta, 1%N, v. Qed.

Example corollary_4_6_applies :
  exists N beta J j v,
  [/\ 0 < beta, admissible sys N beta, reachable (run_with sys N beta) J j v
    & alpha v *: matrix_opt (Gamma v) != 0].
Proof. exact: lemma_4_3_applies. Qed.

Example lemma_4_7_applies :
  exists N beta J j v i,
  [/\ 0 < beta, admissible sys N beta, reachable (run_with sys N beta) J j v,
      alpha v *: matrix_opt (Gamma v) != 0 & next_site v = Some i].
Proof. by have [v [c [i [? ? _ ?]]]] := node_of_T; exists 25%:R, beta, 1%N, 1%N, v, i. Qed.

Example lemma_4_8_applies :
  exists N beta J j v c,
  [/\ 24%:R <= N /\ 0 < beta, admissible sys N beta, reachable (run_with sys N beta) J j v,
      alpha v *: matrix_opt (Gamma v) != 0 & possible (run_with sys N beta) J v c].
Proof.
have [v [c [i [? ? ? _]]]] := node_of_T.
by exists 25%:R, beta, 1%N, 1%N, v, c; split; rewrite ?ler_nat.
Qed.

Example lemma_4_9_applies :
  exists beta J v,
  [/\ 0 < beta, beta * L <= (48 * R * d)%:R^-1, reachable (run_with sys 24%:R beta) J n.*2 v
    & size (pairs v) = 2%N].
Proof.
have [v [? ?]] := some_leaf (24%:R : C) (ltn0Sn 0).
by exists beta, 1%N, v; split=> //; apply: beta_below.
Qed.

Example corollary_4_10_applies : exists beta, 0 < beta /\ beta * L <= (48 * R * d)%:R^-1.
Proof. by exists beta; split; last apply: beta_below. Qed.

(* Whatever threshold the theorem gives for R = 4, d = 1 and L = 1. *)
Example theorem_1_1_applies (threshold : C) : 0 < threshold ->
  exists beta, [/\ (R <= 4)%N, (d <= 1)%N, 0 <= L <= 1 & 0 < beta <= threshold].
Proof. by move=> positive; exists threshold; split; rewrite // ?ler01 ?positive lexx. Qed.

(* The conclusion can fail, even for a state. Mixtures commute with the parity, the product of all
   the Majoranas, and (I + g0) / 8 does not. *)
Lemma mixtures_commute_with_parity rho :
  mixture_of_matching_states rho -> GRing.comm (matrix_of (0%N, sites)) rho.
Proof.
have scaled c (X Y : 'M[C]_((last_row sys).+1)) : GRing.comm X Y -> GRing.comm X (c *: Y).
  by move=> commute; rewrite /GRing.comm -scalerAr commute scalerAl.
case=> law [_ _ ->]; apply: commr_sum => x _; apply/scaled/scaled/commr_prod => -[k l] _.
apply/commrD/commr_sym; first exact: commr1.
rewrite -matrix_pair_string /GRing.comm (@matrix_swap _ sys _ (0%N, sites)) //.
by rewrite /count_in [count _ _]/= -(all_sites C) !mem_enum sqrrN expr1n scale1r.
Qed.

Example some_state_is_not_a_mixture :
  exists rho, [/\ positive_semidefinite rho, \tr rho = 1 & ~ @mixture_of_matching_states C sys rho].
Proof.
pose g := matrix_of (0%N, [:: site_ 0]); pose parity := matrix_of (0%N, sites).
have g_is_gamma : g = gammas sys (site_ 0) by rewrite /g matrix_ofE scale1r /monomial big_seq1.
have anticommute : g * parity = - (parity * g) by rewrite matrix_swap // -scaleN1r.
have nonzero : parity * g != 0 by rewrite -matrix_multiply matrix_nonzero.
have dimension_nonzero := lt0r_neq0 (dimension_positive sys).
have := @mixtures_commute_with_parity; rewrite -/parity; clearbody g parity => commute.
exists ((dimension sys)^-1 *: (1 + g)); split.
- apply: psd_scale; first by rewrite invr_ge0 ler0n.
  rewrite -[1 + g]mulr1 g_is_gamma; apply: psd_one_plus_involution (commr1 _) (psd_one _ _).
    exact: gamma_hermitian.
  exact: gamma_square.
- by rewrite mxtraceZ mxtraceD g_is_gamma trace_gamma addr0 mxtrace1 mulVf.
move/commute; rewrite /GRing.comm -scalerAr -scalerAl.
move/(scalerI (invr_neq0 dimension_nonzero)); rewrite mulrDr mulrDl mulr1 mul1r anticommute.
move/addrI/eqP; rewrite -addr_eq0 -mulr2n -scaler_nat scaler_eq0 pnatr_eq0.
exact/negP.
Qed.

(* ---- Section 5 ---- *)

Example lemma_5_1_applies :
  exists beta J j v c,
  [/\ 0 < beta, in_sampling_range sys beta, reachable (given beta) J j v,
      alpha v *: matrix_opt (Gamma v) != 0 & possible (given beta) J v c].
Proof. by have [v [c [i [? ? ? _]]]] := node_of_T; exists beta, 1%N, 1%N, v, c. Qed.

Example corollary_5_3_applies : exists beta, 0 < beta /\ in_sampling_range sys beta.
Proof. by exists beta. Qed.

Example lemma_5_6_applies :
  exists (P A : 'M[C]_2) eps,
  [/\ positive_semidefinite P /\ P != 0, 0 < eps <= 1, norm_at_most A (1 - eps), A != 0
    & \tr (P * (1 + A)) \is Num.real].
Proof.
have half_positive : 0 < 2%:R^-1 :> C by rewrite invr_gt0 ltr0n.
exists 1, (2%:R^-1 *: 1), 2%:R^-1; split.
- by split; [apply: psd_one | apply: oner_neq0].
- by rewrite half_positive invf_le1 ?ltr0n ?ler1n.
- apply: norm_at_most_weaken (norm_at_most_scale _ (norm_at_most_one _ _)) _.
  by rewrite mulr1 gtr0_norm // [X in X - _]splitr div1r addrK.
- by rewrite scaler_eq0 oner_eq0 gt_eqF.
by rewrite mul1r mxtraceD mxtraceZ mxtrace1 rpredD ?rpredM ?rpredV ?realn.
Qed.

Example lemma_5_7_applies :
  exists N beta J j v,
  [/\ 0 < beta, admissible sys N beta, reachable (run_with sys N beta) J j v
    & alpha v *: matrix_opt (Gamma v) != 0].
Proof. exact: lemma_4_3_applies. Qed.

Example lemma_5_8_applies :
  exists beta J j v w,
  [/\ 0 < beta, in_sampling_range sys beta,
      reachable (given beta) J j v /\ alpha v *: matrix_opt (Gamma v) != 0
    & reachable (given beta) J n.*2 w /\ size (pairs w) = 2%N].
Proof.
have [v [c [i [? ? _ _]]]] := node_of_T; have [w ?] := leaf_of_T.
by exists beta, 1%N, 1%N, v, w.
Qed.

Example lemma_5_9_applies :
  exists K beta (S : seq (site_of sys)) i,
  [/\ 1 < K, 0 < beta, beta * L <= (2%:R * K * d%:R)^-1 & i \in S].
Proof. by exists 2%:R, beta, sites, (site_ 0); split; rewrite ?ltr1n // -!natrM beta_below. Qed.

Example lemma_5_10_applies :
  exists beta J j v c,
  [/\ 0 < beta, in_sampling_range sys beta, reachable (given beta) J j v,
      alpha v *: matrix_opt (Gamma v) != 0 & possible (given beta) J v c].
Proof. exact: lemma_5_1_applies. Qed.

Example lemma_5_12_applies :
  exists beta (delta : C) t_max S i x,
  [/\ 0 < beta, admissible sys 25%:R beta, 0 < delta < 1 /\ is_t_max delta t_max, i \in S
    & x \in word_law (given beta) S i 1].
Proof.
exists beta, 2%:R^-1, 1%N, sites, (site_ 0); eexists; split; last exact: mem_head.
all: rewrite // /is_t_max expr1 lexx mulfV ?pnatr_eq0 //.
by rewrite invr_gt0 invf_lt1 ?ltr0n ?ltr1n.
Qed.

Example lemma_5_14_applies :
  exists beta eps t_max j v,
  [/\ 0 < beta, truncated sys beta eps t_max, reachable (given beta) t_max j v,
      alpha v *: matrix_opt (Gamma v) != 0 & (0 < leaf_count sys beta t_max)%N].
Proof.
have [eps [t_max [? _ positive]]] := some_truncation C; have leaves := T'_has_leaves C positive.
by have [v [c [i [? ? _ _]]]] := some_node positive_25 positive; exists beta, eps, t_max, 1%N, v.
Qed.

Example lemma_5_15_applies :
  exists beta eps t_max j v,
  [/\ 0 < beta, truncated sys beta eps t_max, reachable (given beta) t_max j v
    & alpha v *: matrix_opt (Gamma v) != 0].
Proof.
by have [b [eps [t_max [j [v [? ? ? ? _]]]]]] := lemma_5_14_applies; exists b, eps, t_max, j, v.
Qed.

Example lemma_5_16_applies :
  exists beta eps t_max j v,
  [/\ 0 < beta, truncated sys beta eps t_max, reachable (given beta) t_max j v
    & alpha v *: matrix_opt (Gamma v) != 0].
Proof. exact: lemma_5_15_applies. Qed.

Example lemma_5_17_applies :
  exists beta eps t_max, [/\ 0 < beta, truncated sys beta eps t_max & eps < 1].
Proof. by have [eps [t_max [? ? _]]] := some_truncation C; exists beta, eps, t_max. Qed.

(* The three parts: an inner node with an edge and a leaf of T', the range of eps, and a q''. *)
Example theorem_5_11_applies :
  exists beta eps t_max (q'' : nat -> C),
  [/\ 0 < beta /\ in_sampling_range sys beta, truncated sys beta eps t_max /\ 0 < eps < 1,
      exists j v c w,
        [/\ reachable (given beta) t_max j v, (j < n.*2)%N,
            c \in choices (given beta) (mu' (given beta) t_max) v
          & reachable (given beta) t_max n.*2 w],
      (0 < leaf_count sys beta t_max)%N
    & \sum_(k < leaf_count sys beta t_max) `|q'' k - q' sys beta t_max k| / 2%:R <= eps / 2%:R].
Proof.
have [eps [t_max [is_truncated small positive]]] := some_truncation C.
have [_ /andP[eps_positive _] _] := is_truncated.
exists beta, eps, t_max, (q' sys beta t_max); split.
- exact: (conj positive_beta in_range).
- by split; [exact: is_truncated | rewrite eps_positive small].
- have [v [_ [i [at_v _ _ next]]]] := some_node positive_25 positive.
  have [w [at_w _]] := some_leaf (25%:R : C) positive.
  have [x drawn] : exists x, x \in mu' (given beta) t_max (remaining v) i.
    have [p drawn] := no_word_is_drawn (25%:R : C) positive (remaining v) i.
    by eexists; apply: map_f drawn.
  have /choicesP edge := ChoiceSpec 25%:R beta false next drawn drawn (mem_head 1%N (iota 2 6)).
  by exists 1%N, v; eexists; exists w; split; [exact: at_v | | exact: edge | exact: at_w].
- exact: (T'_has_leaves C positive).
rewrite big1 => [|k _]; last by rewrite subrr normr0 mul0r.
exact: (divr_ge0 (ltW eps_positive) (ler0n _ _)).
Qed.
End Examples.
