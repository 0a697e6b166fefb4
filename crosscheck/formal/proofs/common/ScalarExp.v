(* The exponential of a number, and its first inequalities. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From FermiGibbs Require Import Compatibility Numbers Limits Exponential Positivity.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section ScalarExp.
Variable C : complex_numbers.
Implicit Types x y : C.

Definition scalar_exp x : C := \tr (exp (x%:M : 'M_1)).
Definition scalar_series x K : C := \sum_(k < K) k`!%:R^-1 * x ^+ k.

Lemma scalar_exp_tends x : tends (scalar_series x) (scalar_exp x).
Proof.
apply: tends_ext (converges_trace (exp_converges _)) => K.
rewrite raddf_sum; apply: eq_bigr => k _ /=.
by rewrite mxtraceZ -scalemx1 exprZn expr1n mxtraceZ mxtrace1 mulr1.
Qed.

Lemma scalar_exp0 : scalar_exp 0 = 1.
Proof. by rewrite /scalar_exp -scalemx1 scale0r exp_zero mxtrace1. Qed.

Lemma scalar_expD x y : scalar_exp (x + y) = scalar_exp x * scalar_exp y.
Proof.
rewrite /scalar_exp -[(x + y)%:M]scalemx1 exp_scale_add !scalemx1 !trace_mx11 mxE.
by rewrite big_ord1.
Qed.

Lemma scalar_expNK x : scalar_exp (- x) * scalar_exp x = 1.
Proof. by rewrite -scalar_expD addNr scalar_exp0. Qed.

Lemma scalar_exp_gt0 x : x \is Num.real -> 0 < scalar_exp x.
Proof. by move=> real; apply: trace_exp_gt0; rewrite -scalemx1 dag_scale_real // dag_one. Qed.

Lemma series_le_scalar_exp K x : 0 <= x -> scalar_series x K <= scalar_exp x.
Proof.
move=> x_ge0; apply: (tends_le_eventually (K1 := K) (tends_const _) (scalar_exp_tends x)).
move=> L /subnKC <-; rewrite /scalar_series big_split_ord lerDl sumr_ge0 // => k _.
by rewrite mulr_ge0 ?invr_ge0 ?ler0n ?exprn_ge0.
Qed.

Lemma scalar_exp_ge_quadratic x : 0 <= x -> 1 + x + x ^+ 2 / 2%:R <= scalar_exp x.
Proof.
move/(series_le_scalar_exp 3); rewrite /scalar_series !big_ord_recr big_ord0 /=.
by rewrite invr1 !mul1r add0r mulrC.
Qed.

(* The two quadratics multiply to 1 + x^4 / 4. *)
Lemma scalar_expN_le_quadratic x : 0 <= x -> scalar_exp (- x) <= 1 - x + x ^+ 2 / 2%:R.
Proof.
move=> x_ge0; have half_ge0 : 0 <= x ^+ 2 / 2%:R by rewrite divr_ge0 ?exprn_ge0 ?ler0n.
have positive : 0 < 1 + x + x ^+ 2 / 2%:R by rewrite !ltr_wpDr ?ltr01.
rewrite -(ler_pM2r positive); apply: (@le_trans _ _ 1).
  rewrite -[X in _ <= X](scalar_expNK x) ler_pM2l ?scalar_exp_ge_quadratic //.
  by rewrite scalar_exp_gt0 // rpredN ger0_real.
have -> : (1 - x + x ^+ 2 / 2%:R) * (1 + x + x ^+ 2 / 2%:R) = 1 + (x ^+ 2 / 2%:R) ^+ 2 by field.
by rewrite lerDl exprn_ge0.
Qed.

(* exp lies above its tangent at 0. *)
Lemma scalar_exp_ge_tangent x : x \is Num.real -> 1 + x <= scalar_exp x.
Proof.
move=> real; have positive := scalar_exp_gt0 real.
have [x_ge0|/ltW] := real_ge0P real.
  by apply: le_trans (scalar_exp_ge_quadratic x_ge0); rewrite lerDl divr_ge0 ?exprn_ge0 ?ler0n.
rewrite -oppr_ge0 => opp_ge0; have [near|/ltW far] := real_ge0P (rpredD (real1 _) real); last first.
  exact: le_trans far (ltW positive).
rewrite -(ler_pM2l (scalar_exp_gt0 (ger0_real opp_ge0))) scalar_expNK mulrC.
apply: tends_at_most (tends_scale _ (scalar_exp_tends _)) _ => K.
apply: (@le_trans _ _ ((1 + x) * \sum_(k < K) (- x) ^+ k)).
  rewrite ler_wpM2l // ler_sum // => k _.
  by rewrite ler_piMl ?exprn_ge0 // invf_le1 ?ltr0n ?ler1n ?fact_gt0.
by rewrite -[1 + x]opprK opprD (addrC (-1)) mulNr -subrX1 opprB gerDl oppr_le0 exprn_ge0.
Qed.

Lemma scalar_exp_monotone x y : x \is Num.real -> x <= y -> scalar_exp x <= scalar_exp y.
Proof.
move=> real; rewrite -subr_ge0 => gap; rewrite -(subrK x y) scalar_expD.
rewrite ler_pMl ?scalar_exp_gt0 //; apply: le_trans (scalar_exp_ge_tangent (ger0_real gap)).
by rewrite lerDl.
Qed.
End ScalarExp.
