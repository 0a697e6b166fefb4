(* Section 6 and Theorem 1.3, from the bounds at one size.

   The number of couplings lies between n^q / q! and (2n)^q. Every other power of n is a whole power
   of its fourth root. *)
From mathcomp Require Import all_ssreflect all_algebra zify ring.
From FermiGibbs Require Import Compatibility Numbers Systems Gaussian Chance Section6.
From FermiGibbs Require Import Positivity PolynomialMeans MomentBounds SykTraces SykChances.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Lemma binomial_le_power N q : ('C(N, q) <= N ^ q)%N.
Proof.
apply: leq_trans (leq_pmulr _ (fact_gt0 q)) _; rewrite bin_ffact.
by elim: q => // q IH; rewrite ffactnSr expnSr leq_mul ?leq_subr.
Qed.

Lemma power_le_binomial n q : (q <= n)%N -> (n ^ q <= 'C(n.*2, q) * q`!)%N.
Proof.
rewrite bin_ffact; elim: q => // q IH small.
by rewrite ffactnSr expnSr leq_mul ?IH //; lia.
Qed.

Lemma many_couplings n q : (1 < q)%N -> (q + q`! <= n)%N ->
  [/\ 0 < n, n <= 'C(n.*2, q) & n ^ q <= 'C(n.*2, q) * q`!]%N.
Proof.
move=> q_gt1 large; have n_gt0 : (0 < n)%N by lia.
have power := power_le_binomial (leq_trans (leq_addr _ _) large); split=> //.
rewrite -(leq_pmul2r (fact_gt0 q)); apply: leq_trans (leq_trans (leq_pexp2l n_gt0 q_gt1) power).
by rewrite -mulnn leq_pmul2l // (leq_trans _ large) ?leq_addl.
Qed.

Lemma half_of_even q : (0 < q)%N -> ~~ odd q -> exists2 p, (0 < p)%N & q = p.*2.
Proof. by exists q./2; lia. Qed.

Section Asymptotics.
Variable C : complex_numbers.
Notation power := (fractional_power C).
Notation rate := (275%:R / 288%:R : C).

Lemma power_gt0 n a b : (0 < n)%N -> (0 < b)%N -> 0 < power n a b.
Proof. by move=> n_gt0 b_gt0; rewrite exprn_gt0 // rootC_gt0 ?ltr0n. Qed.

Lemma power_halves n a : power n a 2 = power n (2 * a) 4.
Proof.
rewrite /fractional_power exprM; congr (_ ^+ a).
by rewrite -[RHS]sqrCK ?exprn_ge0 ?rootC_ge0 ?ler0n // -exprM rootCK.
Qed.

Lemma sqrt_of_power c n a : sqrtC (c * n ^ a)%:R = sqrtC c%:R * power n a 2.
Proof. by rewrite natrM rootCMl ?ler0n // natrX rootCX ?ler0n. Qed.

Lemma root_grows k (x : C) :
  (0 < k)%N -> 0 <= x -> exists n0, forall n, (n0 <= n)%N -> x < power n 1 k.
Proof.
move=> k_gt0 x_ge0; have [n0 large] := archimedean (exprn_ge0 k x_ge0); exists n0.+1 => n late.
rewrite /fractional_power expr1 -(ltr_pXn2r k_gt0) ?nnegrE ?rootC_ge0 ?ler0n // rootCK //.
by rewrite (le_lt_trans large) ?ltr_nat.
Qed.

Let rate_ge0 : 0 <= rate. Proof. by rewrite divr_ge0 ?ler0n. Qed.
Let rate_lt1 : rate < 1. Proof. by rewrite ltr_pdivrMr ?ltr0n // mul1r ltr_nat. Qed.

Let rate_le n j : (n <= j)%N -> rate ^+ j <= rate ^+ n.
Proof. exact: (ler_wiXn2l rate_ge0 (ltW rate_lt1)). Qed.

Let half_le n j : (n <= j)%N -> 2%:R ^- j <= rate ^+ n.
Proof.
move/rate_le; apply: le_trans; rewrite -exprVn lerXn2r ?nnegrE // ?invr_ge0 ?ler0n //.
by rewrite ler_pdivlMr ?ltr0n // ler_pdivrMl ?ltr0n // -natrM ler_nat.
Qed.

Let net_exponent p n : (0 < p)%N -> (n <= p * n.*2 ^ 2)%N.
Proof. by move=> p_gt0; apply: leq_trans (leq_pmull _ p_gt0); nia. Qed.

Variable m : nat -> C.
Notation property := (forall n D, majoranas C n D -> 'M[C]_D.+1 -> Prop).

Lemma almost_always_from (c : C) n0 p (P : property) : (0 < p)%N ->
  (forall n D (g : majoranas C n D), (n0 <= n)%N -> D.+1 = (2 ^ n)%N ->
     [/\ 0 < n, n <= 'C(n.*2, p.*2) & n ^ p.*2 <= 'C(n.*2, p.*2) * p.*2`!]%N ->
     fails_with_chance_at_most m (c * rate ^+ n) (fun J => P n D g (syk g p.*2 J))) ->
  almost_always m p.*2 P.
Proof.
move=> p_gt0 each; exists c, rate, (maxn n0 (p.*2 + p.*2`!)); rewrite rate_ge0; split=> // n D g.
rewrite geq_max => /andP[late large] dimension; apply: each => //.
by apply: many_couplings large; rewrite (leq_double 1).
Qed.

Lemma almost_always_weaken n1 q (P Q : property) : almost_always m q P ->
  (forall n D g H, (0 < n)%N -> (n1 <= n)%N -> P n D g H -> Q n D g H) -> almost_always m q Q.
Proof.
move=> [c [r [n0 [range each]]]] implies; exists c, r, (maxn n0 n1.+1); split=> // n D g.
rewrite geq_max => /andP[late later] /(each n D g late) /chance_weaken; apply=> // J _.
by apply: implies; lia.
Qed.

Lemma energy_boundE p n : energy_bound C p n = energy_bound C p 1 * power n (p.*2 + 4) 4.
Proof.
rewrite /energy_bound -(mul2n n) expnMn mulnA sqrt_of_power power_halves.
by rewrite mulnDr (mul2n p).
Qed.

Hypothesis light_tails : subgaussian m.
Variable p : nat.
Hypothesis p_gt0 : (0 < p)%N.
Notation q := p.*2.

Lemma norm_almost_always :
  exists2 c, 0 < c & almost_always m q (fun n D g H => norm_at_most H (c * power n (q + 1) 2)).
Proof.
exists (sqrtC (8 * 2 ^ q)%:R); first by rewrite sqrtC_gt0 ltr0n muln_gt0 expn_gt0.
apply: (@almost_always_from 1 0) => // n D g _ dimension [n_gt0 many _].
apply: chance_weaken (syk_norm_small g light_tails n_gt0 dimension (leq_trans n_gt0 many)) _ _.
  by rewrite mul1r half_le.
move=> J _ /norm_at_most_weaken; apply; rewrite -sqrt_of_power ler_sqrtC ?nnegrE ?ler0n // ler_nat.
rewrite addn1 expnS -!mulnA leq_pmul2l // mulnCA leq_pmul2l // -expnMn mul2n.
exact: binomial_le_power.
Qed.

Lemma variance_almost_always : exists c1 c2, 0 < c1 < c2 /\
  almost_always m q (fun n D g H => c1 * n%:R ^+ q <= \tr (H ^+ 2) / 2%:R ^+ n <= c2 * n%:R ^+ q).
Proof.
have positive : 0 < (q`! * 4)%:R :> C by rewrite ltr0n muln_gt0 fact_gt0.
exists (q`! * 4)%:R^-1, (6 * 2 ^ q)%:R; split.
  rewrite invr_gt0 positive /= (@le_lt_trans _ _ 1) ?invf_le1 ?ler1n ?ltr1n -?(ltr0n C) //.
  by rewrite (leq_trans _ (leq_pmulr _ _)) ?expn_gt0.
apply: (@almost_always_from 2%:R 0) => // n D g _ dimension [n_gt0 many lower].
have some : (0 < #|@of_size_q n p|)%N by rewrite count_of_size_q (leq_trans n_gt0).
have := chance_and (squares_not_small light_tails some) (squares_not_large light_tails some).
rewrite count_of_size_q => /chance_weaken; apply.
  by rewrite [X in _ <= X]mulr_natl [X in _ <= X]mulr2n lerD ?rate_le ?half_le.
move=> J _ [above below]; rewrite syk_trace_square // -!natrX -dimension mulfK ?pnatr_eq0 //.
apply/andP; split; [apply: le_trans above | apply: le_trans below _].
  by rewrite ler_pdivrMl // natrM -mulrA (mulrC 4%:R) divfK ?pnatr_eq0 // -natrM ler_nat mulnC.
by rewrite -natrM ler_nat -mulnA leq_pmul2l // -expnMn mul2n binomial_le_power.
Qed.

Lemma energy_almost_always : exists2 c, 0 < c & almost_always m q (fun n D g H =>
  forall tau, gaussian g tau -> `|\tr (tau * H)| <= c * power n (q + 4) 4).
Proof.
exists (energy_bound C p 1); first exact: energy_bound_gt0.
apply: (@almost_always_from 1 0) => // n D g _ _ [n_gt0 _ _]; rewrite -energy_boundE.
apply: chance_weaken (gaussian_energies_small g light_tails p_gt0 n_gt0) _ _ => //.
by rewrite mul1r half_le ?net_exponent.
Qed.

Hypothesis p_ge3 : (3 <= p)%N.

Lemma enough_couplings : exists n0, forall n, (n0 <= n)%N ->
  64%:R * 8%:R ^+ q * energy_bound C p n ^+ 2 <= 'C(n.*2, q)%:R.
Proof.
exists (q + 64 * 8 ^ q * energy_constant p * 2 ^ (p + 2) * q`!)%N => n late.
have q_le_n : (q <= n)%N := leq_trans (leq_addr _ _) late.
have large := leq_trans (leq_addl _ _) late; clear late.
rewrite sqrtCK -natrX -!natrM ler_nat -(leq_pmul2r (fact_gt0 q)).
apply: leq_trans (power_le_binomial q_le_n); apply: (@leq_trans (n ^ (p + 2).+1)); last first.
  by clear large; apply: leq_pexp2l; lia.
rewrite -(mul2n n) expnMn mulnA (mulnA _ (2 ^ _)%N) (mulnAC _ (n ^ _)%N) (expnS n).
exact: leq_mul large (leqnn _).
Qed.

Lemma every_beta_almost_always : exists2 c, 0 < c & almost_always m q (fun n D g H =>
  forall beta, c * syk_threshold C q n <= beta -> ~ convex_gaussian g (thermal_state (beta *: H))).
Proof.
have unit_gt0 : 0 < 8%:R * energy_bound C p 1 by rewrite mulr_gt0 ?ltr0n ?energy_bound_gt0.
exists (8%:R * energy_bound C p 1 * q`!%:R); first by rewrite mulr_gt0 // ltr0n fact_gt0.
have [n0 enough] := enough_couplings.
apply: (@almost_always_from 2%:R n0) => // n D g late _ [n_gt0 many lower].
apply: chance_weaken (not_convex_gaussian g light_tails p_gt0 n_gt0 (enough n late)) _ _.
  by rewrite [X in _ <= X]mulr_natl [X in _ <= X]mulr2n lerD ?rate_le ?half_le ?net_exponent.
move=> J _ excluded beta cold; apply: excluded; apply: le_trans cold.
rewrite energy_boundE mulrA -!(mulrA (8%:R * _)) ler_pM2l //.
rewrite ler_pdivlMr ?power_gt0 // mulrAC ler_pdivrMr ?ltr0n ?(leq_trans n_gt0) // -exprD.
have -> : (q + 4 + (3 * q - 4) = 4 * q)%N by move: p_ge3; clear; lia.
by rewrite exprM rootCK // -natrX -natrM ler_nat mulnC.
Qed.
End Asymptotics.

Section Theorems.
Variable C : complex_numbers.

Theorem lemma_6_1 : lemma_6_1_statement C.
Proof. by move=> m q tails q_gt0 /(half_of_even q_gt0) [p p_gt0 ->]; apply: norm_almost_always. Qed.

Theorem lemma_6_3 : lemma_6_3_statement C.
Proof.
by move=> m q tails q_gt0 /(half_of_even q_gt0) [p p_gt0 ->]; apply: variance_almost_always.
Qed.

Theorem lemma_6_4 : lemma_6_4_statement C.
Proof.
by move=> m q tails q_gt0 /(half_of_even q_gt0) [p p_gt0 ->]; apply: energy_almost_always.
Qed.

Theorem syk_every_beta : syk_every_beta_statement C.
Proof.
move=> m q tails q_ge6 /half_of_even [|p p_gt0 q_eq]; first exact: leq_trans q_ge6.
by rewrite q_eq; apply: every_beta_almost_always; rewrite // -leq_double -q_eq.
Qed.

Lemma threshold_gt0 q n : (0 < n)%N -> 0 < syk_threshold C q n.
Proof. by move=> n_gt0; rewrite invr_gt0 power_gt0. Qed.

Theorem theorem_6_5 : theorem_6_5_statement C.
Proof.
move=> m q beta tails q_ge6 even [b [k [n0 [b_gt0 k_gt0 above]]]].
have [c c_gt0 always] := syk_every_beta tails q_ge6 even.
have [n1 large] := root_grows k_gt0 (ltW (divr_gt0 c_gt0 b_gt0)).
apply: (almost_always_weaken (n1 := maxn n0 n1) always) => n D g H n_gt0.
rewrite geq_max => /andP[/above below /large root_large] excluded.
exists (c * syk_threshold C q n); last exact: excluded.
rewrite mulr_gt0 ?threshold_gt0 //=; apply: lt_le_trans below.
by rewrite mulrAC ltr_pM2r ?threshold_gt0 // -ltr_pdivrMl // mulrC.
Qed.

Theorem corollary_6_6 : corollary_6_6_statement C.
Proof.
move=> m q a beta tails q_ge6 even normalisation beta_gt0.
have a_le_q : (a <= q)%N by move: normalisation; rewrite !inE => /orP[] /eqP ->; rewrite ?leq_subr.
have [c c_gt0 always] := syk_every_beta tails q_ge6 even.
have [n1 large] := @root_grows _ 4 _ isT (ltW (divr_gt0 c_gt0 beta_gt0)).
apply: (almost_always_weaken (n1 := n1) always) => n D g H n_gt0 /large root_large excluded.
have scale_gt0 : 0 < fractional_power C n a 2 by apply: power_gt0.
exists (c * syk_threshold C q n * fractional_power C n a 2); last first.
  by rewrite scalerA mulfK ?lt0r_neq0 //; apply: excluded.
rewrite !mulr_gt0 ?threshold_gt0 //= mulrAC ltr_pdivrMr ?power_gt0 // -ltr_pdivrMl // mulrA
  (mulrC _ c).
rewrite -(ltr_pM2r scale_gt0) in root_large; apply: lt_le_trans root_large _.
rewrite power_halves -exprD ler_weXn2l ?rootC_ge1 ?ler1n //.
by move: q_ge6 a_le_q; clear; lia.
Qed.

Lemma gaussian_moments_subgaussian : subgaussian (gaussian_moments C).
Proof.
split=> //= [|k]; rewrite ?mulr1 // lexx andbT mulr_ge0 ?ler0n //.
by elim/ltn_ind: k => -[|[|k]] IH //=; rewrite ?ler01 // mulr_ge0 ?ler0n ?IH.
Qed.

Theorem theorem_1_3 : theorem_1_3_statement C.
Proof.
by move=> q beta q_ge12; apply: theorem_6_5 gaussian_moments_subgaussian (leq_trans _ q_ge12).
Qed.
End Theorems.
