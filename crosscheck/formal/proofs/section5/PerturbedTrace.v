(* Lemma 5.6: a factor I + A changes the trace of P >= 0 little. By Hoelder's inequality the new
   trace lies between eps and 2 - eps times the old, and eps (2 - eps) <= 1. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Compatibility Numbers Section5 Positivity.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section PerturbedTrace.
Variable C : complex_numbers.

Lemma within_factor_of_distance (eps x y : C) : 0 < eps <= 1 -> x \is Num.real -> 0 < y ->
  `|x - y| <= (1 - eps) * y -> within_factor eps^-1 x y.
Proof.
move=> /andP[eps_gt0 eps_le1] x_real y_gt0; have difference := rpredB x_real (gtr0_real y_gt0).
rewrite real_ler_distl // {1}mulrBl mul1r opprB addrC subrK => /andP[lower upper].
split; rewrite ?ler_pdivlMl //; first exact: lt_le_trans (mulr_gt0 _ _) lower.
apply: le_trans (ler_wpM2l (ltW eps_gt0) upper) _.
rewrite mulrDr -lerBrDl -{2}(mul1r y) -mulrBl ler_piMl //.
by rewrite mulr_ge0 ?subr_ge0 // ltW.
Qed.

Theorem lemma_5_6 : lemma_5_6_statement C.
Proof.
move=> D P A eps P_psd eps_range A_small.
have distance : `|\tr (P * (1 + A)) - \tr P| <= (1 - eps) * \tr P.
  by rewrite mulrDr mulr1 mxtraceD addrAC subrr add0r trace_mul_bound.
split=> // nonzero real_trace.
exact: within_factor_of_distance (psd_trace_gt0 P_psd nonzero) distance.
Qed.
End PerturbedTrace.
