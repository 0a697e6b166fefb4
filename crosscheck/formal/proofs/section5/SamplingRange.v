(* Corollary 5.3: the sampler's range of beta lies in the range of Lemma 5.2.

   From 1/k! <= 2/2^k, the series for e converges and 1 <= e <= 4. That is enough, because then
   e (e + 1) (1 + e (d - 1)) d <= 80 d^2, and 50 R d^2 >= 100 d^2. *)
From mathcomp Require Import all_ssreflect all_algebra zify.
From FermiGibbs Require Import Compatibility Numbers Systems Section5 Limits.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section SamplingRange.
Variables (C : complex_numbers) (sys : system C).

Lemma inverse_factorial_bound k : k`!%:R^-1 <= 2%:R / 2%:R ^+ k :> C.
Proof.
rewrite ler_pdivlMr ?exprn_gt0 ?ltr0n // ler_pdivrMl ?ltr0n ?fact_gt0 //.
rewrite -natrX -natrM ler_nat; elim: k => [|[|k] IH] //.
by rewrite expnS factS -mulnA leq_mul.
Qed.

Lemma euler_series_tends : tends (fun K => \sum_(k < K) k`!%:R^-1) (euler C).
Proof.
apply: (@halving_series_tends C 2%:R (fun k => k`!%:R^-1)) => k.
by rewrite normfV normr_nat inverse_factorial_bound.
Qed.

Lemma euler_at_least_1 : 1 <= euler C.
Proof.
apply: (tends_le_eventually (K1 := 1) (tends_const 1) euler_series_tends) => -[|K] // _.
by rewrite big_ord_recl invr1 lerDl sumr_ge0 // => k _; rewrite invr_ge0 ler0n.
Qed.

Lemma euler_at_most_4 : euler C <= 4%:R.
Proof.
apply: tends_at_most euler_series_tends _ => K.
suff : \sum_(k < K) k`!%:R^-1 + 4%:R / 2%:R ^+ K <= 4%:R :> C.
  by apply: le_trans; rewrite lerDl divr_ge0 ?exprn_ge0 ?ler0n.
elim: K => [|K]; first by rewrite big_ord0 add0r divr1.
apply: le_trans; rewrite big_ord_recr /= -addrA lerD2l {1}(natrM _ 2 2) exprS invfM mulrA.
by rewrite mulfK ?pnatr_eq0 // (natrD _ 2 2) [X in _ <= X]mulrDl lerD2r inverse_factorial_bound.
Qed.

Theorem corollary_5_3 : corollary_5_3_statement sys.
Proof.
split=> [|beta [_ in_range]]; first exact: euler_series_tends.
apply: le_lt_trans in_range _.
move: (euler C) euler_at_least_1 euler_at_most_4 => e e_ge1 e_le4.
move: (locality sys) (degree sys) (locality_at_least_2 sys) (degree_at_least_1 sys).
move=> R [|d] // R_ge2 _; rewrite -[in d.+1%:R - 1]addn1 natrD addrK.
have e_gt0 : 0 < e := lt_le_trans ltr01 e_ge1.
have second_gt0 : 0 < e + 1 := addr_gt0 e_gt0 ltr01.
have third_gt0 : 0 < 1 + e * d%:R by rewrite ltr_wpDr ?ltr01 // mulr_ge0 ?ler0n // ltW.
have small : e * (e + 1) * (1 + e * d%:R) * d.+1%:R <= (4 * (4 + 1) * (1 + 4 * d) * d.+1)%:R.
  rewrite natrM ler_wpM2r ?ler0n // natrM.
  apply: ler_pM (ltW (mulr_gt0 e_gt0 second_gt0)) (ltW third_gt0) _ _.
    by rewrite natrM natrD ler_pM ?lerD2r // ltW.
  by rewrite natrD natrM lerD2l ler_wpM2r ?ler0n.
have margin : (4 * (4 + 1) * (1 + 4 * d) * d.+1 < 50 * R * d.+1 ^ 2)%N.
  by rewrite -mulnn mulnA ltn_pmul2r //; clear -R_ge2; nia.
rewrite ltf_pV2 ?posrE ?ltr0n ?(leq_ltn_trans _ margin) ?mulr_gt0 ?ltr0n //.
by apply: le_lt_trans small _; rewrite ltr_nat.
Qed.
End SamplingRange.
