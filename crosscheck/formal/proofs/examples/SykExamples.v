(* No statement of section 6 is vacuous. Each one yields real couplings, on Jordan-Wigner matrices,
   that have its property. The sizes are far too large to write down, so n is left abstract. *)
From mathcomp Require Import all_ssreflect all_algebra zify ring.
From FermiGibbs Require Import Compatibility Numbers Systems Gaussian Chance Section6.
From FermiGibbs Require Import Limits JordanWigner PolynomialMeans GaussianIntegral SykChances.
From FermiGibbs Require SykAsymptotics Theorems.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Examples.
Variable C : complex_numbers.
Notation normal := (gaussian_moments C).
Notation power := (fractional_power C).
Notation g := (jordan_wigner C).

Let light_tails : subgaussian normal := SykAsymptotics.gaussian_moments_subgaussian C.

Lemma powers_vanish (c r : C) : 0 <= r < 1 ->
  exists n0, forall n, (n0 <= n)%N -> `|c * r ^+ n| < 1.
Proof.
case/andP=> r_ge0 r_lt1; have gap : 0 < 1 - r by rewrite subr_gt0.
have bernoulli n : n%:R * (1 - r) * r ^+ n <= 1.
  apply: (@le_trans _ _ (1 - r ^+ n)); last by rewrite gerDl oppr_le0 exprn_ge0.
  rewrite -[X in _ <= X]opprB subrX1 -mulNr opprB -mulrA mulrCA ler_pM2l // mulr_natl.
  rewrite -[X in _ *+ X]card_ord -sumr_const; apply: ler_sum => i _.
  exact: (ler_wiXn2l r_ge0 (ltW r_lt1) (ltnW (ltn_ord i))).
have [n0 large] := archimedean (divr_ge0 (normr_ge0 c) (ltW gap)); exists n0.+1 => n late.
rewrite normrM normrX (ger0_norm r_ge0); have [->|nonzero] := eqVneq (r ^+ n) 0.
  by rewrite mulr0 ltr01.
apply: lt_le_trans (bernoulli n); rewrite ltr_pM2r; last by rewrite lt0r nonzero exprn_ge0.
by rewrite -ltr_pdivrMr // (le_lt_trans large) // ltr_nat.
Qed.

Lemma for_large_n q P : almost_always normal q P ->
  exists n0, forall n, (n0 <= n)%N -> exists2 J, real_couplings J & P n _ (g n) (syk (g n) q J).
Proof.
move=> [c [r [n0 [/(powers_vanish c) [n1 small] each]]]]; exists (maxn n0 n1) => n.
rewrite geq_max => /andP[late /small].
exact: gaussian_success (each n _ (g n) late (basis_size n)).
Qed.

Example lemma_6_1_applies :
  exists c n0, forall n, (n0 <= n)%N ->
  exists2 J, real_couplings J & norm_at_most (syk (g n) 4 J) (c * power n 5 2).
Proof.
by have [c _ /for_large_n some] := Theorems.lemma_6_1 C normal 4%N light_tails isT isT; exists c.
Qed.

Example lemma_6_3_applies :
  exists c1 c2, 0 < c1 < c2 /\ exists n0, forall n, (n0 <= n)%N ->
  exists2 J : {set 'I_n.*2} -> C, real_couplings J &
  c1 * n%:R ^+ 4 <= \tr (syk (g n) 4 J ^+ 2) / 2%:R ^+ n <= c2 * n%:R ^+ 4.
Proof.
have [c1 [c2 [range /for_large_n some]]] := Theorems.lemma_6_3 C normal 4%N light_tails isT isT.
by exists c1, c2.
Qed.

Example lemma_6_4_applies :
  exists c n0, forall n, (n0 <= n)%N -> exists2 J, real_couplings J &
  forall tau, gaussian (g n) tau -> `|\tr (tau * syk (g n) 6 J)| <= c * power n 10 4.
Proof.
by have [c _ /for_large_n some] := Theorems.lemma_6_4 C normal 6%N light_tails isT isT; exists c.
Qed.

(* A constant beta is above the threshold, with eps = 1. *)
Lemma constant_above_threshold q : (3 <= q)%N -> above_threshold q (fun=> 1 : C).
Proof.
move=> q_ge3; exists 1, 1%N, 1%N; split; rewrite ?ltr01 // => n n_gt0.
rewrite mul1r ler_pdivrMl ?SykAsymptotics.power_gt0 // mulr1 /fractional_power rootCK //.
rewrite -[X in X <= _](@rootCK _ 4) // ler_weXn2l ?rootC_ge1 ?ler1n //.
by move: q_ge3; clear; lia.
Qed.

Example theorem_1_3_applies :
  exists n0, forall n, (n0 <= n)%N ->
  exists2 J, real_couplings J & not_mixture_below (g n) (syk (g n) 12 J) 1.
Proof.
exact: for_large_n (Theorems.theorem_1_3 C 12%N _ isT isT (@constant_above_threshold 12 isT)).
Qed.

Example theorem_6_5_applies :
  exists n0, forall n, (n0 <= n)%N ->
  exists2 J, real_couplings J & not_mixture_below (g n) (syk (g n) 6 J) 1.
Proof.
have above := @constant_above_threshold 6 isT.
exact: for_large_n (Theorems.theorem_6_5 C normal 6%N _ light_tails isT isT above).
Qed.

Example corollary_6_6_applies :
  exists n0, forall n, (n0 <= n)%N ->
  exists2 J, real_couplings J & not_mixture_below (g n) ((power n 6 2)^-1 *: syk (g n) 6 J) 1.
Proof.
exact: for_large_n (Theorems.corollary_6_6 C normal 6%N 6%N 1 light_tails isT isT isT ltr01).
Qed.

Example syk_every_beta_applies :
  exists c n0, forall n, (n0 <= n)%N -> exists2 J, real_couplings J &
  forall beta, c / power n 14 4 <= beta ->
  ~ convex_gaussian (g n) (thermal_state (beta *: syk (g n) 6 J)).
Proof.
by have [c _ /for_large_n some] := Theorems.syk_every_beta C normal 6%N light_tails isT isT;
  exists c.
Qed.

(* At q = 6 the condition on the size can be met, with a chance of failure below 1. *)
Example syk_explicit_applies :
  exists n J beta,
  [/\ real_couplings J, 0 < beta & ~ convex_gaussian (g n) (thermal_state (beta *: syk (g n) 6 J))].
Proof.
(* With p abstract, Coq computes none of the constants. *)
have [p p_ge3 ->] : exists2 p, (3 <= p)%N & 6%N = p.*2 by exists 3%N.
have p_gt0 : (0 < p)%N by apply: leq_trans p_ge3.
have [n0 /(_ (n0 + p.*2).+1 (leqW (leq_addr _ _)))] :=
  SykAsymptotics.enough_couplings C p_gt0 p_ge3.
have : (p.*2 < (n0 + p.*2).+1)%N by rewrite ltnS leq_addl.
move: (n0 + p.*2).+1 => n large enough; have n_gt0 : (0 < n)%N by apply: leq_trans large.
have M_gt0 : (0 < 'C(n.*2, p.*2))%N by rewrite bin_gt0; move: large; clear; lia.
have k_ge5 : (5 <= p * n.*2 ^ 2)%N by move: n_gt0 p_ge3; clear; nia.
have /gaussian_success [|J real excluded] :=
  Theorems.syk_explicit C normal p n _ (g n) light_tails p_gt0 n_gt0 enough.
  have rate_ge0 : 0 <= 275%:R / 288%:R :> C by rewrite divr_ge0 ?ler0n.
  rewrite ger0_norm; last by rewrite addr_ge0 ?invr_ge0 ?exprn_ge0 ?ler0n.
  apply: (@le_lt_trans _ _ (275%:R / 288%:R + 2%:R ^- 5)).
    apply: lerD; first by rewrite ler_iXnr // ler_pdivrMr ?ltr0n // mul1r ler_nat.
    by rewrite lef_pV2 ?posrE ?exprn_gt0 ?ltr0n // ler_weXn2l ?ler1n.
  by rewrite -subr_gt0 [X in 0 < X](_ : _ = 72%:R^-1) ?invr_gt0 ?ltr0n //; field.
exists n, J, (8%:R * energy_bound C p n / 'C(n.*2, p.*2)%:R); split; [by [] | | exact: excluded].
by rewrite divr_gt0 ?mulr_gt0 ?ltr0n ?energy_bound_gt0.
Qed.

(* Corollary 6.6 for couplings that are fair signs: few patterns of signs are exceptions. *)
Example chance_bounds_probability_applies :
  exists (c r : C) n0, 0 <= r < 1 /\ forall n, (n0 <= n)%N ->
  fails_with_probability_at_most (fun=> 2%:R^-1) (fun sign : bool => (-1) ^+ sign) (c * r ^+ n)
    (fun J => not_mixture_below (g n) ((power n 6 2)^-1 *: syk (g n) 6 J) 1).
Proof.
pose m k : C := (~~ odd k)%:R.
have signs : subgaussian m by split=> // k; rewrite /m /= negbK ler0n ler_peMl ?ler0n ?ler1n.
have [c [r [n0 [range each]]]] := Theorems.corollary_6_6 C m 6%N 6%N 1 signs isT isT isT ltr01.
exists c, r, n0; split=> // n late.
apply: (Theorems.chance_bounds_probability C) (each n _ (g n) late (basis_size n)) => [t|t|k].
- by rewrite invr_ge0 ler0n.
- exact: rpred_sign.
by rewrite big_bool /m /= expr1 expr0 expr1n -signr_odd; case: (odd k) => /=; field.
Qed.

(* The integral of x^4 y^2 against two normal densities is 3. *)
Example mean_is_gaussian_integral_applies :
  tends (fun K => finite_mean (@grid_weight C K) (@grid_value C K)
                              (fun J => J true ^+ 4 * J false ^+ 2)) 3%:R.
Proof.
apply: (Theorems.mean_is_gaussian_integral C _).1.
have := mean_of_monomial normal (fun A : bool => if A then 4%N else 2%N).
by rewrite big_bool /= !mulr1 => /mean_of_same; apply=> J _; rewrite big_bool.
Qed.
End Examples.
