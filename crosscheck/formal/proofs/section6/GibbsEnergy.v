(* A lower bound on the energy of a Gibbs state, at every low enough temperature, from three traces.

   With Y = -H - a, the claim is tr (Y exp(beta Y)) > 0. On each eigenvalue y of Y, the function
   y exp(beta y) grows with beta, and lies above its Taylor polynomial of order 2. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From FermiGibbs Require Import Compatibility Numbers Systems Gaussian.
From FermiGibbs Require Import Limits Positivity ScalarExp Spectral.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section GibbsEnergy.
Variable C : complex_numbers.

Lemma cubic_below_exp (y b beta : C) : y \is Num.real -> 0 <= b -> b <= beta ->
  y * (1 + b * y + (b * y) ^+ 2 / 2%:R) <= y * scalar_exp (beta * y).
Proof.
move=> real b_ge0 colder; have beta_real := ger0_real (le_trans b_ge0 colder).
have [y_ge0|/ltW y_le0] := real_ge0P real.
  rewrite ler_wpM2l //; apply: le_trans (scalar_exp_ge_quadratic (mulr_ge0 b_ge0 y_ge0)) _.
  by apply: scalar_exp_monotone; [apply/ger0_real/mulr_ge0 | apply: ler_wpM2r].
rewrite ler_wnM2l //; apply: le_trans (scalar_exp_monotone _ (ler_wnM2r y_le0 colder)) _.
  exact: rpredM.
by rewrite -[b * y]opprK sqrrN scalar_expN_le_quadratic // oppr_ge0 mulr_ge0_le0.
Qed.

(* The normalised trace of that cubic in Y, at b = 2a / s. *)
Lemma cubic_trace_positive (a s t K : C) : 0 < a -> 1 <= K -> 16%:R * K * a ^+ 2 <= s ->
  t \is Num.real -> t ^+ 2 <= K * s ^+ 3 ->
  let b := 2%:R * a / s in
  is_true (0 < - a + b * (s + a ^+ 2) - b ^+ 2 / 2%:R * (t + 3%:R * a * s + a ^+ 3)).
Proof.
move=> a_gt0 K_ge1 wide t_real t_small b; have square_gt0 := exprn_gt0 2 a_gt0.
have narrow : 16%:R * a ^+ 2 <= s by apply: le_trans wide; rewrite ler_pM2r // ler_pMr ?ltr0n.
have s_gt0 : 0 < s by apply: lt_le_trans narrow; rewrite mulr_gt0 ?ltr0n.
have s_neq0 := lt0r_neq0 s_gt0.
have b_ge0 : 0 <= b by rewrite divr_ge0 ?mulr_ge0 ?ler0n // ltW.
have third : b ^+ 2 * t <= a.
  have real : b ^+ 2 * t \is Num.real by rewrite rpredM // rpredX // ger0_real.
  apply: le_trans (real_ler_norm real) _; rewrite -ler_sqr ?nnegrE ?(ltW a_gt0) // real_normK //.
  rewrite exprMn; apply: le_trans (ler_wpM2l (exprn_ge0 _ (exprn_ge0 _ b_ge0)) t_small) _.
  rewrite [X in X <= _](_ : _ = a ^+ 2 * (16%:R * K * a ^+ 2 / s)); last by rewrite /b; field.
  by rewrite ger_pMr // ler_pdivrMr // mul1r.
pose u := 16%:R * a ^+ 2 / s.
have u_ge0 : 0 <= u by rewrite divr_ge0 ?(ltW s_gt0) // mulr_ge0 ?ler0n // ltW.
have u_le1 : u <= 1 by rewrite ler_pdivrMr // mul1r.
rewrite [X in 0 < X](_ : _ = a * ((31%:R + (1 - u) * (33%:R + u)) / 128%:R) +
                           (a - b ^+ 2 * t) / 2%:R); last by rewrite /u /b; field.
apply: ltr_wpDr; first by rewrite divr_ge0 ?ler0n ?subr_ge0.
rewrite mulr_gt0 // divr_gt0 ?ltr0n // ltr_wpDr ?ltr0n // mulr_ge0 ?subr_ge0 //.
by rewrite addr_ge0 ?ler0n.
Qed.

Theorem gibbs_energy D (H : 'M[C]_D.+1) (a s K beta : C) :
  dag H = H -> \tr H = 0 -> \tr (H ^+ 2) = s * D.+1%:R ->
  (`|\tr (H ^+ 3)| / D.+1%:R) ^+ 2 <= K * s ^+ 3 ->
  0 < a -> 1 <= K -> 16%:R * K * a ^+ 2 <= s -> 2%:R * a / s <= beta ->
  a < - \tr (thermal_state (beta *: H) * H).
Proof.
move=> hermitian first second third a_gt0 K_ge1 wide; set b := _ / s => cold.
have a_real := gtr0_real a_gt0.
have s_ge0 : 0 <= s.
  by apply: le_trans wide; rewrite !mulr_ge0 ?ler0n ?(le_trans ler01 K_ge1) // ltW.
have b_ge0 : 0 <= b by rewrite divr_ge0 ?mulr_ge0 ?ler0n // ltW.
have beta_real := ger0_real (le_trans b_ge0 cold).
have [spectrum [P resolution]] := spectral_theorem hermitian.
have eigen := projector_eigen resolution.
have moment k := spectral_trace resolution (fun x => power_eigen k (eigen x)).
have boltzmann x : exp (- (beta *: H)) * P x = scalar_exp (- beta * x) *: P x.
  by apply: exp_eigen; rewrite -scaleNr -scalerAl eigen scalerA.
have energy x : exp (- (beta *: H)) * H * P x = (x * scalar_exp (- beta * x)) *: P x.
  by rewrite -mulrA eigen -scalerAr boltzmann scalerA.
rewrite -scalerAl mxtraceZ -mulrN ltr_pdivlMl ?trace_exp_gt0 ?dag_opp ?dag_scale_real ?hermitian //.
rewrite -subr_gt0 (spectral_trace resolution energy) (spectral_trace resolution boltzmann).
rewrite [X in 0 < X](_ : _ = scalar_exp (beta * a) *
    \sum_(x <- spectrum) (- x - a) * scalar_exp (beta * (- x - a)) * \tr (P x)); last first.
  rewrite -sumrN mulr_suml -sumrB [RHS]mulr_sumr; apply: eq_bigr => x _.
  have -> : - beta * x = beta * a + beta * (- x - a) by ring.
  by rewrite scalar_expD; move: (scalar_exp _) (scalar_exp _) (\tr _) => u v w; ring.
rewrite mulr_gt0 ?scalar_exp_gt0 ?rpredM //.
apply: (@lt_le_trans _ _ (\sum_(x <- spectrum)
    (- x - a) * (1 + b * (- x - a) + (b * (- x - a)) ^+ 2 / 2%:R) * \tr (P x))); last first.
  rewrite !big_seq; apply: ler_sum => x listed.
  apply: ler_wpM2r; first exact: psd_trace_ge0 (projector_psd resolution listed).
  apply: cubic_below_exp => //.
  by rewrite rpredB // rpredN (spectrum_real resolution).
pose t := \tr (H ^+ 3) / D.+1%:R.
have t_real : t \is Num.real by rewrite rpred_div ?realn // CrealE -trace_dag dag_power hermitian.
have t_small : t ^+ 2 <= K * s ^+ 3 by rewrite -real_normK // normf_div normr_nat.
have /= := cubic_trace_positive a_gt0 K_ge1 wide t_real t_small; rewrite -/b; clearbody b.
move/mulr_gt0/(_ (ltr0Sn _ D)); congr (0 < _).
transitivity ((- a + b * a ^+ 2 - b ^+ 2 / 2%:R * a ^+ 3) * \tr (H ^+ 0) +
              (- 1 + 2%:R * a * b - 3%:R * b ^+ 2 / 2%:R * a ^+ 2) * \tr (H ^+ 1) +
              (b - 3%:R * b ^+ 2 / 2%:R * a) * \tr (H ^+ 2) + - (b ^+ 2 / 2%:R) * \tr (H ^+ 3)).
  rewrite (expr0 H) (expr1 H) first second mxtrace1 /t;
    have : D.+1%:R != 0 :> C by rewrite pnatr_eq0.
  by move: (D.+1%:R) (\tr _) => d cube nonzero; field.
rewrite !moment !mulr_sumr -!big_split; apply: eq_bigr => x _ /=.
by move: (\tr _) => w; field.
Qed.

Lemma convex_gaussian_energy n D (g : majoranas C n D) (H rho : 'M[C]_D.+1) (a : C) :
  (forall tau, gaussian g tau -> `|\tr (tau * H)| <= a) ->
  convex_gaussian g rho -> `|\tr (rho * H)| <= a.
Proof.
move=> bound [law [parts total ->]]; rewrite -[a]mul1r -total !mulr_suml raddf_sum.
apply: le_trans (ler_norm_sum _ _ _) _; rewrite !big_seq; apply: ler_sum => x /parts [ge0 /bound].
by rewrite /= -scalerAl mxtraceZ normrM (ger0_norm ge0); apply: ler_wpM2l.
Qed.
End GibbsEnergy.
