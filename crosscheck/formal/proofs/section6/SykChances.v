(* The SYK model at one size, with explicit constants: its norm, the energy of Gaussian states, and
   the Gibbs states whose energy no mixture of those can reach. *)
From mathcomp Require Import all_ssreflect all_algebra zify ring.
From FermiGibbs Require Import Compatibility Numbers Systems Gaussian Chance Section6.
From FermiGibbs Require Import Limits Positivity Spectral.
From FermiGibbs Require Import PolynomialMeans MomentBounds SykTraces GibbsEnergy EnergyNet.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

(* The square of the bound on Gaussian energies is this times N^(p + 2). *)
Definition energy_constant (p : nat) : nat := 128 * p.*2 * 2 ^ p.*2 * pairing_count p.

Lemma pairing_count_gt0 p : (0 < pairing_count p)%N.
Proof. exact: prodn_gt0. Qed.

Lemma energy_constant_gt0 p : (0 < p)%N -> (0 < energy_constant p)%N.
Proof. by move=> p_gt0; rewrite !muln_gt0 double_gt0 p_gt0 expn_gt0 pairing_count_gt0. Qed.

Section OneSize.
Variables (C : complex_numbers) (m : nat -> C) (p n D : nat) (g : majoranas C n D).
Hypotheses (light_tails : subgaussian m) (p_gt0 : (0 < p)%N) (n_gt0 : (0 < n)%N).
Notation N := n.*2.
Notation M := 'C(n.*2, p.*2).

Lemma syk_norm_small : D.+1 = (2 ^ n)%N -> (0 < M)%N ->
  fails_with_chance_at_most m (2%:R ^- n)
    (fun J => norm_at_most (syk g p.*2 J) (sqrtC (8 * n * M)%:R)).
Proof.
move=> dimension M_gt0; have t_gt0 : 0 < (8 * n * M)%:R :> C by rewrite ltr0n !muln_gt0 n_gt0.
have mean : mean_within m (fun J => \tr (syk g p.*2 J ^+ (2 * n))) ((4 * n * M)%:R ^+ n).
  have each A (_ : of_size_q p A) := syk_term_norm g p A.
  apply: within_same (matrix_moment light_tails n each) _ _ => [J _|]; first by rewrite sykE.
  rewrite expr1n sumr_const count_of_size_q dimension natrX -exprMn -!natrM !mulnA.
  exact: lexx.
apply: chance_weaken (markov light_tails mean (exprn_gt0 n t_gt0) _) _ _.
- move=> J /(syk_hermitian g p n_gt0) hermitian; apply: psd_trace_ge0.
  by rewrite (mul2n n) -[X in _ ^+ X]addnn exprD -{1}hermitian -dag_power; apply: psd_dag_mul.
- rewrite ler_pdivrMr ?exprn_gt0 // -[8%N]/(2 * 4)%N -!(mulnA 2%N) (natrM _ 2%N) exprMn.
  by rewrite mulKf ?expf_neq0 ?pnatr_eq0.
move=> J /(syk_hermitian g p n_gt0) hermitian /ltW small.
by apply: (norm_from_trace hermitian n_gt0); rewrite ?sqrtC_ge0 ?ler0n // [X in _ <= X]exprM sqrtCK.
Qed.

Definition energy_bound : C := sqrtC (energy_constant p * N ^ (p + 2))%:R.

Lemma energy_bound_gt0 : 0 < energy_bound.
Proof. by rewrite sqrtC_gt0 ltr0n muln_gt0 energy_constant_gt0 // expn_gt0 double_gt0 n_gt0. Qed.

Theorem gaussian_energies_small : fails_with_chance_at_most m (2%:R ^- (p * N ^ 2))
  (fun J => forall tau, gaussian g tau -> `|\tr (tau * syk g p.*2 J)| <= energy_bound).
Proof.
have [net [few variance covers]] := energy_net g p.
have N_gt0 : (0 < N)%N by rewrite double_gt0.
have k_gt0 : (0 < p * N ^ 2)%N by rewrite muln_gt0 p_gt0 expn_gt0 N_gt0.
apply: chance_weaken (linear_forms_small light_tails k_gt0 _ few variance) _ _ => //.
  by rewrite ltr0n muln_gt0 pairing_count_gt0 expn_gt0 muln_gt0 expn_gt0 N_gt0.
move=> J real small tau /(covers J tau real) [x /small below above].
rewrite -ler_sqr ?nnegrE ?(ltW energy_bound_gt0) // sqrtCK /syk doubleK.
rewrite -(@ler_pM2r _ (N ^ p)%:R) ?ltr0n ?expn_gt0 ?N_gt0 //.
apply: le_trans above (le_trans below _); rewrite -!natrM ler_nat /energy_constant.
rewrite -(mul2n p) expnM expnMn (expnAC N) expnD -[(2 ^ 2)%N]/4%N -(mulnn (N ^ p)).
by move: (N ^ p)%N (N ^ 2)%N (4 ^ p)%N (pairing_count p) => a b c d; lia.
Qed.

Theorem not_convex_gaussian : 64%:R * 8%:R ^+ p.*2 * energy_bound ^+ 2 <= M%:R ->
  fails_with_chance_at_most m ((275%:R / 288%:R) ^+ M + 2%:R ^- (p * N ^ 2)) (fun J =>
    forall beta, 8%:R * energy_bound / M%:R <= beta ->
    ~ convex_gaussian g (thermal_state (beta *: syk g p.*2 J))).
Proof.
have := gaussian_energies_small; move: energy_bound energy_bound_gt0 => a a_gt0 energies many.
have M_gt0 : 0 < M%:R :> C.
  by apply: lt_le_trans many; rewrite !pmulr_rgt0 ?exprn_gt0 ?mulr_gt0 ?exprn_gt0 ?ltr0n.
have := @squares_not_small _ _ _ light_tails (@of_size_q n p).
rewrite count_of_size_q -(ltr0n C) => /(_ M_gt0) squares.
apply: chance_weaken (chance_and squares energies) _ _ => // J real [wide bounded] beta cold.
have quarter_gt0 : 0 < M%:R / 4%:R :> C by rewrite divr_gt0 // ltr0n.
have energy : a < - \tr (thermal_state (beta *: syk g p.*2 J) * syk g p.*2 J).
  apply: (gibbs_energy (syk_hermitian g p n_gt0 real) (syk_trace g n_gt0 J p_gt0)
                       (syk_trace_square g p n_gt0 J) (syk_trace_cube g p n_gt0 real) a_gt0).
  - by rewrite exprn_ege1 ?ler1n.
  - apply: le_trans wide; rewrite ler_pdivlMr ?ltr0n //; apply: le_trans many.
    by rewrite mulrC !(mulrA 4%:R) -natrM.
  apply: le_trans cold; rewrite ler_pdivrMr ?(lt_le_trans quarter_gt0) //.
  apply: le_trans (ler_wpM2l _ wide); last by rewrite divr_ge0 ?mulr_ge0 ?ler0n // ltW.
  rewrite [X in _ <= X](_ : _ = 2%:R * a) //.
  by move: (M%:R) (lt0r_neq0 M_gt0) => x nonzero; field.
move/(convex_gaussian_energy bounded); rewrite -normrN gtr0_norm ?(lt_trans a_gt0) //.
by rewrite lt_geF.
Qed.
End OneSize.

Theorem syk_explicit C : syk_explicit_statement C.
Proof. by move=> m p n D g; apply: not_convex_gaussian. Qed.
