(* Lemma 5.6 for a trace that is not real. If |1 - z| <= 1 - eps, the series of - log eps bounds
   that of log z term by term, and a geometric series bounds it in turn. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From FermiGibbs Require Import Numbers Section5 Compatibility Limits DominatedLimits Positivity.
From FermiGibbs Require Import WeightedLists PerturbedTrace.
Set Implicit Arguments. Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Logarithm.
Variables (C : complex_numbers) (eps : C).
Hypotheses (eps_gt0 : 0 < eps) (eps_le1 : eps <= 1).
Let rate_ge0 : 0 <= 1 - eps. Proof. by rewrite subr_ge0. Qed.
Let rate_le1 : 1 - eps <= 1. Proof. by rewrite lerBlDr lerDl ltW. Qed.

Lemma powers_vanish : tends (fun K => (1 - eps) ^+ K) 0.
Proof.
have [|t large] := @archimedean C eps^-1; first by rewrite invr_ge0 ltW.
have t_gt0 : (0 < t)%N by rewrite -(ltr0n C) (lt_le_trans _ large) // invr_gt0.
have slower : 1 - eps <= 1 - t%:R^-1.
  by rewrite lerD2l lerN2 -[eps]invrK lef_pV2 ?posrE ?ltr0n ?invr_gt0.
move=> delta /(halving_gets_small ler01)[k /(_ k (leqnn k))]; rewrite div1r => small.
exists (t * k)%N => K late; rewrite subr0 ger0_norm ?exprn_ge0 //.
apply: le_trans (ler_wiXn2l rate_ge0 rate_le1 late) (le_trans _ small).
apply: le_trans (misses_halve _ k t_gt0).
by apply: lerXn2r; rewrite ?nnegrE // (le_trans rate_ge0).
Qed.

Lemma log_series_step (z : C) K : log_series z K - log_series z K.+1 = (1 - z) ^+ K.+1 / K.+1%:R.
Proof. by rewrite /log_series big_ord_recr opprK addKr. Qed.

Lemma log_eps_exists : exists x, tends (log_series eps) x.
Proof.
have [K|x] := dominated_steps (u := log_series eps) (tends_scale (- eps^-1) powers_vanish).
  rewrite distrC log_series_step ger0_norm ?divr_ge0 ?exprn_ge0 ?ler0n //.
  rewrite [X in _ <= X](_ : _ = (1 - eps) ^+ K); last first.
    by rewrite exprS; move: (_ ^+ K) (lt0r_neq0 eps_gt0) => a nonzero; field.
  rewrite exprSr -mulrA ler_piMr ?exprn_ge0 // ler_pdivrMr ?ltr0n // mul1r.
  by rewrite (le_trans rate_le1) ?ler1n.
by exists x.
Qed.

Lemma logarithm_is_small z : `|1 - z| <= 1 - eps ->
  exists x y, [/\ tends (log_series z) x, tends (log_series eps) y & `|x| <= - y].
Proof.
move=> close; have [y to_y] := log_eps_exists.
have [K|x to_x /(_ 0%N)] := dominated_steps (u := log_series z) (tends_opp to_y).
  rewrite distrC opprK [X in _ <= X]addrC !log_series_step normf_div normr_nat normrX.
  by rewrite ler_wpM2r ?invr_ge0 ?ler0n // lerXn2r ?nnegrE.
by rewrite {1 2}/log_series !big_ord0 !oppr0 !addr0; exists x, y.
Qed.
End Logarithm.

Theorem lemma_5_6_complex C : lemma_5_6_complex_statement C.
Proof.
move=> D P A eps P_psd nonzero in_range small; have positive := psd_trace_gt0 P_psd nonzero.
have [distance _] := lemma_5_6 P_psd in_range small; have /andP[eps_gt0 eps_le1] := in_range.
apply: logarithm_is_small => //; rewrite -[X in `|X - _|](divff (lt0r_neq0 positive)) -mulrBl.
by rewrite normf_div (gtr0_norm positive) ler_pdivrMr // distrC.
Qed.
