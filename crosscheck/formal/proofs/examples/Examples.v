(* No statement is vacuous: each theorem is applied here, with all of its hypotheses met.

   The examples speak of the trusted definitions and of [example_system], which the first one
   describes. Their beta is positive, a node has a nonzero alpha Gamma, and a leaf has pairs. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Numbers Programs Systems Gaussian Section2And3 Section4 Section5.
From FermiGibbs Require Import Positivity Strings Traces MajoranaAlgebra Runs ExampleSystem.
From FermiGibbs Require Theorems.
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
Let beta_ge0 : 0 <= beta := ltW positive_beta.
Let N_large : 24%:R <= 25%:R :> C. Proof. by rewrite ler_nat. Qed.
Let first_site : site_ 0 \in sites := isT.

(* A node of T after one step, with a nonzero alpha Gamma. *)
Let inner_node (v : node C n.*2) :=
  reachable (given beta) 1 1 v /\ alpha v *: matrix_opt (Gamma v) != 0.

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

Example systems_exist_applies : inhabited (majoranas C 3 7).
Proof. by have [D [[->]]] := Theorems.systems_exist C 3%N. Qed.

Example algebra_applies :
  matrix_of (multiply quartic_term pair_term) = matrix_of quartic_term * matrix_of pair_term /\
  \tr (@matching_state C sys [:: (site_ 0, site_ 3); (site_ 2, site_ 1); (site_ 4, site_ 5)]) = 1.
Proof.
have [strings _ states _] := Theorems.algebra C sys; split; last exact: (states _ _).2.
by case: (strings quartic_term pair_term isT isT).
Qed.

Example telescoping_applies : let E := telescope beta (enum (site_of sys)) in
  exp (- beta *: hamiltonian sys) = E * dag E.
Proof. exact: (Theorems.telescoping C sys beta _ beta_ge0 (perm_refl _)). Qed.

Let below_half : beta * L <= (2%:R * d%:R)^-1. Proof. by rewrite -natrM beta_below. Qed.

Example lemma_3_1_applies :
  \sum_(x <- taylor_terms (given beta) sites (site_ 0) 3) beta ^+ 3 * x.1 <= 2%:R ^- 3.
Proof.
have above_1 : 1 < 2%:R :> C by rewrite ltr1n.
have [_ _] := Theorems.lemma_3_1 C sys _ 25%:R _ _ _ above_1 beta_ge0 below_half first_site.
exact.
Qed.

Example lemma_3_2_applies : \sum_(x <- mu (given beta) 3 sites (site_ 0)) x.1 = 1 - 2%:R ^- 3.
Proof. by have [_ mass _ _ _] := Theorems.lemma_3_2 C sys _ _ _ _ is_admissible first_site. Qed.

Example corollary_3_3_applies : \sum_(x <- word_law (given beta) sites (site_ 0) 3) x.1 <= 1.
Proof.
have positive : 0 < 2%:R :> C by rewrite ltr0n.
by case: (Theorems.corollary_3_3 C sys _ 25%:R _ _ _ 3%N positive beta_ge0 below_half first_site).
Qed.

Example lemma_6_2_applies :
  \tr ('i ^+ 2 *: \sum_(A : {set site_of sys} | #|A| == 4%N) 1 *: \prod_(k <- enum A) gammas sys k)
  = 0.
Proof. exact: (Theorems.lemma_6_2 C sys 4%N (fun=> 1) isT isT). Qed.

(* ---- Section 4, and Theorem 1.1 ---- *)

Example theorem_4_2_applies :
  exists2 v, reachable (given beta) 1 n.*2 v /\ size (pairs v) = 2%N
  & unnormalized_gaussian (gammas sys) (sigma v).
Proof.
have [v [at_v ?]] := leaf_of_T; exists v => //.
by case: ((Theorems.theorem_4_2 C sys _ _ N_large is_admissible).1 _ _ _ at_v).
Qed.

Example lemma_4_3_applies :
  exists2 v, inner_node v & (count_outside (remaining v) (supp_opt (Gamma v)) <= 1)%N.
Proof.
have [v [_ [_ [at_v ? _ _]]]] := node_of_T; exists v => //.
exact: (Theorems.lemma_4_3 C sys _ _ is_admissible _ _ _ at_v).2.
Qed.

Example corollary_4_4_applies :
  exists2 v, inner_node v & unnormalized_gaussian (gammas sys) (sigma v).
Proof.
have [v [_ [_ [at_v ? _ _]]]] := node_of_T; exists v => //.
by have [_ _] := Theorems.corollary_4_4 C sys _ _ is_admissible _ _ _ at_v; apply.
Qed.

Example corollary_4_5_applies :
  exists2 v, reachable (given beta) 1 n.*2 v /\ size (pairs v) = 2%N & Gamma v = None.
Proof.
have [v [at_v ?]] := leaf_of_T; exists v => //.
exact: (Theorems.corollary_4_5 C sys _ _ is_admissible _ _ _ at_v erefl).1.
Qed.

Example corollary_4_6_applies : exists2 v, inner_node v & dag (running v) = running v.
Proof.
have [v [_ [_ [at_v ? _ _]]]] := node_of_T; exists v => //.
exact: (Theorems.corollary_4_6 C sys _ _ is_admissible _ _ _ at_v).
Qed.

Example lemma_4_7_applies : exists2 v, inner_node v & exists i,
  converges (fun J => \sum_(c <- choices (given beta) (mu (given beta) J) v)
                      c.1 *: running (child (given beta) v c.2))
            (M beta (remaining v) i * running v * dag (M beta (remaining v) i)).
Proof.
have [v [_ [i [at_v ? _ next]]]] := node_of_T; exists v => //; exists i.
exact: ((Theorems.lemma_4_7 C sys _ _ is_admissible).2 _ _ _ at_v _ next).
Qed.

Example lemma_4_8_applies : exists2 v, inner_node v &
  exists2 c, possible (given beta) 1 v c & 0 <= alpha (before_absorbing (given beta) v c).
Proof.
have [v [c [_ [at_v ? open _]]]] := node_of_T; exists v => //; exists c => //.
by case/andP: ((Theorems.lemma_4_8 C sys _ _ N_large is_admissible).2 _ _ _ _ at_v open).
Qed.

Let structural : beta * L <= (48 * R * d)%:R^-1. Proof. exact: beta_below. Qed.

Example lemma_4_9_applies :
  exists2 v, reachable (run_with sys 24%:R beta) 1 n.*2 v /\ size (pairs v) = 2%N
  & 0 <= \tr (sigma v).
Proof.
have [v [at_v ?]] := some_leaf (24%:R : C) (ltn0Sn 0); exists v => //.
exact: (Theorems.lemma_4_9 C sys _ beta_ge0 structural _ _ _ at_v erefl).
Qed.

Example corollary_4_10_applies : convex_gaussian (gammas sys) (gibbs_state sys beta).
Proof. exact: (Theorems.corollary_4_10 C sys _ beta_ge0 structural).1. Qed.

Example theorem_1_1_applies : exists2 b, 0 < b & convex_gaussian (gammas sys) (gibbs_state sys b).
Proof.
have [b positive mixture] := Theorems.theorem_1_1 C 4%N 1%N 1 ler01.
by exists b => //; apply: (mixture sys b _ _ _ _).1; rewrite ?lexx ?ltW.
Qed.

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

Example lemma_5_1_applies : exists2 v, inner_node v & exists2 c, possible (given beta) 1 v c &
  0 <= alpha (before_absorbing (given beta) v c) <= 24%:R / 25%:R.
Proof.
have [v [c [_ [at_v ? open _]]]] := node_of_T; exists v => //; exists c => //.
exact: ((Theorems.lemma_5_1 C sys _ in_range).2 _ _ _ _ at_v open).
Qed.

Example corollary_5_3_applies : let e := euler C in
  beta * L < (e * (e + 1) * (1 + e * (d%:R - 1)) * d%:R)^-1.
Proof. exact: ((Theorems.corollary_5_3 C sys).2 _ in_range). Qed.

(* P = I, A = I/2 and eps = 1/2. *)
Example lemma_5_6_applies :
  within_factor 2%:R (\tr (1 * (1 + 2%:R^-1 *: 1) : 'M[C]_2)) (\tr (1 : 'M[C]_2)).
Proof.
have half_positive : 0 < 2%:R^-1 :> C by rewrite invr_gt0 ltr0n.
have range : 0 < (2%:R^-1 : C) <= 1 by rewrite half_positive invf_le1 ?ltr0n ?ler1n.
have small : norm_at_most (2%:R^-1 *: 1 : 'M[C]_2) (1 - 2%:R^-1).
  apply: norm_at_most_weaken (norm_at_most_scale _ (norm_at_most_one _ _)) _.
  by rewrite mulr1 gtr0_norm // [X in X - _]splitr div1r addrK.
have [_] := Theorems.lemma_5_6 C _ _ _ _ (psd_one _ _) range small.
rewrite invrK; apply; first exact: oner_neq0.
by rewrite mul1r mxtraceD mxtraceZ mxtrace1 rpredD ?rpredM ?rpredV ?realn.
Qed.

Example lemma_5_7_applies : exists2 v, inner_node v &
  let half := @boltzmann C sys (beta / 2%:R) (remaining v) in
  converges (fun J => leaf_sum (given beta) (mu (given beta) J) v) (half * running v * half).
Proof.
have [v [_ [_ [at_v ? _ _]]]] := node_of_T; exists v => //.
by have [_ _] := Theorems.lemma_5_7 C sys _ _ is_admissible _ _ _ at_v; apply.
Qed.

Example lemma_5_8_applies :
  (exists2 v, inner_node v & within_factor 25%:R (node_ratio beta v) (estimate beta v)) /\
  exists2 w, reachable (given beta) 1 n.*2 w & node_ratio beta w = \tr (sigma w).
Proof.
have lemma := Theorems.lemma_5_8 C sys _ in_range; split.
  by have [v [_ [_ [at_v ? _ _]]]] := node_of_T; exists v; last exact: (lemma _ _ _ at_v).1.
by have [w [at_w _]] := leaf_of_T; exists w; last exact: ((lemma _ _ _ at_w).2 erefl).
Qed.

Example lemma_5_9_applies : let H := @restricted C sys in
  norm_at_most (exp (- beta *: H (without (site_ 0) sites)) * exp (beta *: H sites) - 1)
               (2%:R - 1)^-1.
Proof.
apply: (Theorems.lemma_5_9 C sys _ _ _ _ _ beta_ge0 _ first_site); first by rewrite ltr1n.
by rewrite -!natrM beta_below.
Qed.

Example lemma_5_10_applies : exists2 v, inner_node v & exists2 c, possible (given beta) 1 v c &
  within_factor (gamma_T C) (node_ratio beta v) (node_ratio beta (child (given beta) v c)).
Proof.
have [v [c [_ [at_v ? open _]]]] := node_of_T; exists v => //; exists c => //.
exact: (Theorems.lemma_5_10 C sys _ _ _ _ _ in_range at_v open).
Qed.

(* delta = 1/2 *)
Example lemma_5_12_applies :
  sampler_law (given beta) 1 sites (site_ 0) = mu' (given beta) 1 sites (site_ 0).
Proof.
have range : 0 < (2%:R^-1 : C) < 1 by rewrite invr_gt0 invf_lt1 ?ltr0n ?ltr1n.
have t_max : is_t_max (2%:R^-1 : C) 1.
  by rewrite /is_t_max expr1 lexx mulfV ?pnatr_eq0 //; case/andP: range.
have [_ _ _ same _] := Theorems.lemma_5_12 C sys _ _ _ _ _ is_admissible range t_max first_site.
exact: same.
Qed.

Example lemma_5_14_applies : exists2 t_max, (0 < leaf_count sys beta t_max)%N &
  [seq x.2 | x <- leaves_in_T sys beta t_max] = [seq x.2 | x <- leaves_in_T' sys beta t_max].
Proof.
have [eps [t_max [cut _ positive]]] := some_truncation C.
by exists t_max; [exact: T'_has_leaves | exact: (Theorems.lemma_5_14 C sys _ _ _ cut).2.1].
Qed.

Example lemma_5_15_applies : exists t_max, exists2 v, reachable (given beta) t_max 1 v &
  (size (choices (given beta) (mu' (given beta) t_max) v) <= 14 * outcome_bound sys t_max ^ 2)%N.
Proof.
have [eps [t_max [cut _ positive]]] := some_truncation C.
have [v [_ [_ [at_v _ _ _]]]] := some_node positive_25 positive.
by exists t_max, v; [exact: at_v | exact: (Theorems.lemma_5_15 C sys _ _ _ _ _ cut at_v).1].
Qed.

Example lemma_5_16_applies :
  exists t_max, exists2 v, reachable (given beta) t_max 1 v & 0 < ratio' beta t_max v.
Proof.
have [eps [t_max [cut _ positive]]] := some_truncation C.
have [v [_ [_ [at_v _ _ _]]]] := some_node positive_25 positive; exists t_max, v => //.
by have [_ [r'_positive _ _ _]] := Theorems.lemma_5_16 C sys _ _ _ _ _ cut at_v; exact: r'_positive.
Qed.

Example lemma_5_17_applies :
  exists2 t_max, (0 < t_max)%N & \sum_(k < leaf_count sys beta t_max) q' sys beta t_max k = 1.
Proof.
have [eps [t_max [cut _ positive]]] := some_truncation C; exists t_max => //.
by have [mass _ _] := Theorems.lemma_5_17 C sys _ _ _ cut; exact: mass.
Qed.
End Examples.
