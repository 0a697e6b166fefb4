(* The exponential series converges, and the rules for exp.

   The k-th term is at most a constant over 8^k. That gives convergence, and it bounds what the
   Cauchy product of two such series leaves out of the product of their partial sums. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Compatibility Numbers Limits.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Exponential.
Variables (C : complex_numbers) (D : nat).
Notation operator := 'M[C]_D.+1.
Implicit Types (X Y A B : operator).

Definition exp_term X k : operator := k`!%:R^-1 *: X ^+ k.

Lemma exp_term0 X : exp_term X 0 = 1.
Proof. by rewrite /exp_term invr1 scale1r. Qed.

Lemma exp_term_left X k : exp_term X k.+1 *+ k.+1 = X * exp_term X k.
Proof.
rewrite /exp_term -scaler_nat scalerA factS natrM invfM mulrA mulfV ?pnatr_eq0 //.
by rewrite mul1r exprS scalerAr.
Qed.

Lemma exp_term_right X k : exp_term X k.+1 *+ k.+1 = exp_term X k * X.
Proof. by rewrite exp_term_left /exp_term -scalerAr -scalerAl -exprS -exprSr. Qed.

(* Once k is past 8 |X|, each term is at most an eighth of the one before. *)
Lemma exp_term_bound X : exists2 c, 0 <= c & forall k, entry_norm (exp_term X k) * 8%:R ^+ k <= c.
Proof.
pose f k := entry_norm (exp_term X k) * 8%:R ^+ k.
have f_ge0 k : 0 <= f k by rewrite mulr_ge0 ?entry_norm_ge0 ?exprn_ge0 ?ler0n.
have [n large] := archimedean (mulr_ge0 (ler0n _ 8) (entry_norm_ge0 X)).
exists (\sum_(k < n.+1) f k); first exact: sumr_ge0.
have early k (small : (k < n.+1)%N) : f k <= \sum_(k < n.+1) f k.
  by rewrite (bigD1 (Ordinal small)) //= lerDl sumr_ge0.
elim=> [|k IH]; first exact: early.
case: (ltnP k n) => [small|late]; first exact: early.
apply: le_trans IH; rewrite exprS mulrA ler_wpM2r ?exprn_ge0 ?ler0n //.
rewrite -(@ler_pM2l _ k.+1%:R) ?ltr0n // mulrA -{1}normr_nat -entry_norm_scale scaler_nat.
rewrite exp_term_left mulrC; apply: le_trans (ler_wpM2l (ler0n _ 8) (entry_norm_mul _ _)) _.
by rewrite mulrA ler_wpM2r ?entry_norm_ge0 // (le_trans large) // ler_nat ltnW.
Qed.

Theorem exp_converges X : converges (exp_series X) (exp X).
Proof.
have [c _ bound] := exp_term_bound X.
apply: (@halving_series_converges _ _ c (exp_term X)) => k.
rewrite ler_pdivlMr ?exprn_gt0 ?ltr0n //; apply: le_trans (bound k).
by rewrite ler_wpM2l ?entry_norm_ge0 // lerXn2r ?nnegrE ?ler0n ?ler_nat.
Qed.

(* ---- The Cauchy product ---- *)

(* The part of exp A * exp B of order t. *)
Definition product_term A B t : operator := \sum_(k < t.+1) exp_term A k * exp_term B (t - k).

Lemma product_term_recursion A B t :
  product_term A B t.+1 *+ t.+1 = A * product_term A B t + product_term A B t * B.
Proof.
rewrite /product_term -sumrMnl.
rewrite (eq_bigr (fun k : 'I_t.+2 => exp_term A k *+ k * exp_term B (t.+1 - k) +
                    exp_term A k * (exp_term B (t.+1 - k) *+ (t.+1 - k)))); last first.
  by move=> k _; rewrite mulrnAl mulrnAr -mulrnDr subnKC // -ltnS.
rewrite big_split /=; congr (_ + _).
  rewrite big_ord_recl mulr0n mul0r add0r mulr_sumr; apply: eq_bigr => k _.
  by rewrite lift0 exp_term_left subSS mulrA.
rewrite big_ord_recr /= subnn mulr0n mulr0 addr0 mulr_suml; apply: eq_bigr => k _.
by rewrite subSn -1?ltnS // exp_term_right mulrA.
Qed.

Lemma product_term_sum A B K :
  \sum_(t < K) product_term A B t = \sum_(k < K) \sum_(l < K - k) exp_term A k * exp_term B l.
Proof.
elim: K => [|K IH]; first by rewrite !big_ord0.
rewrite big_ord_recr /= IH.
rewrite [RHS](eq_bigr (fun k : 'I_K.+1 => \sum_(l < K - k) exp_term A k * exp_term B l +
                                          exp_term A k * exp_term B (K - k))); last first.
  by move=> k _; rewrite subSn -1?ltnS // big_ord_recr.
by rewrite big_split /= [in RHS]big_ord_recr /= subnn big_ord0 addr0.
Qed.

(* At most K^2 products are left out, and each is at most a constant over 8^K. *)
Lemma high_orders_vanish A B :
  converges (fun K => \sum_(k < K) \sum_(l < K | ~~ (l < K - k)%N) exp_term A k * exp_term B l) 0.
Proof.
have [a a_ge0 A_bound] := exp_term_bound A; have [b b_ge0 B_bound] := exp_term_bound B.
move=> eps /(halving_gets_small (mulr_ge0 a_ge0 b_ge0)) [K0 small].
exists K0 => K /small; apply: le_trans; rewrite subr0.
have power_gt0 : 0 < 8%:R ^+ K :> C by rewrite exprn_gt0 ?ltr0n.
have share_ge0 : 0 <= a * b / 8%:R ^+ K by rewrite divr_ge0 ?mulr_ge0 // ltW.
apply: (@le_trans _ _ (\sum_(k < K) \sum_(l < K) a * b / 8%:R ^+ K)).
  apply: le_trans (entry_norm_sum _ _ _) _; apply: ler_sum => k _.
  apply: le_trans (entry_norm_sum _ _ _) _; rewrite big_mkcond; apply: ler_sum => l _.
  case: ifP => // high; rewrite ler_pdivlMr //.
  apply: le_trans (ler_pM _ _ (A_bound k) (B_bound l));
    try by rewrite mulr_ge0 ?entry_norm_ge0 ?exprn_ge0 ?ler0n.
  rewrite mulrACA -exprD; apply: ler_pM (entry_norm_ge0 _) (ltW power_gt0) (entry_norm_mul _ _) _.
  by rewrite ler_weXn2l ?ler1n // -leq_subLR leqNgt.
rewrite !sumr_const card_ord -mulrnA -mulrnAr ler_wpM2l ?mulr_ge0 // -[_ *+ (K * K)]mulr_natr.
rewrite ler_pdivrMl // ler_pdivlMr ?exprn_gt0 ?ltr0n // -!natrX -natrM ler_nat.
have K_small : (K <= 2 ^ K)%N by rewrite ltnW // ltn_expl.
by rewrite -[8%N]/(2 * 2 * 2)%N !expnMn !leq_mul.
Qed.

(* A series whose terms follow the recursion of Lemma 3.1 sums to exp A * exp B. *)
Theorem cauchy_product A B (f : nat -> operator) :
  f 0%N = 1 -> (forall t, f t.+1 *+ t.+1 = A * f t + f t * B) ->
  converges (fun K => \sum_(t < K) f t) (exp A * exp B).
Proof.
move=> start recursion; have f_eq t : f t = product_term A B t.
  elim: t => [|t IH]; first by rewrite /product_term big_ord1 !exp_term0 mulr1.
  apply: (@scalerI _ _ t.+1%:R); rewrite ?pnatr_eq0 //.
  by rewrite !scaler_nat recursion product_term_recursion IH.
have product := converges_mul (exp_converges A) (exp_converges B).
rewrite -[exp A * exp B]subr0.
apply: converges_ext (converges_sub product (high_orders_vanish A B)) => K.
rewrite [RHS](eq_bigr _ (fun (t : 'I_K) _ => f_eq t)) product_term_sum mulr_suml -sumrB.
apply: eq_bigr => k _; rewrite mulr_sumr (bigID (fun l : 'I_K => (l < K - k)%N)) /= addrK.
by rewrite [RHS](big_ord_widen K (fun l => exp_term A k * exp_term B l)) ?leq_subr.
Qed.

(* ---- Rules ---- *)

Lemma exp_add A B : GRing.comm A B -> exp (A + B) = exp A * exp B.
Proof.
move=> commute; apply: limit_eq; apply: (cauchy_product (f := exp_term (A + B)) (exp_term0 _)) => t.
rewrite exp_term_left mulrDl /exp_term -[B * _]scalerAr -scalerAl; congr (_ + _ *: _).
by apply/commrX/commrD.
Qed.

Lemma exp_zero : exp (0 : operator) = 1.
Proof.
apply: limit_eq; apply: (converges_eventually (K1 := 1)) (converges_const 1) => -[|K] // _.
rewrite /exp_series big_ord_recl -/(exp_term 0 0) exp_term0 big1 ?addr0 // => k _.
by rewrite lift0 exprS mul0r scaler0.
Qed.

Lemma exp_scale_add (a b : C) X : exp ((a + b) *: X) = exp (a *: X) * exp (b *: X).
Proof. by rewrite scalerDl exp_add // /GRing.comm -!scalerAl -!scalerAr !scalerA mulrC. Qed.

Lemma exp_mul_opp X : exp X * exp (- X) = 1.
Proof. by rewrite -(exp_add (commrN (commr_refl X))) subrr exp_zero. Qed.

Lemma exp_opp_mul X : exp (- X) * exp X = 1.
Proof. by rewrite -{2}(opprK X) exp_mul_opp. Qed.

Lemma exp_halves X : exp (2%:R^-1 *: X) * exp (2%:R^-1 *: X) = exp X.
Proof. by rewrite -exp_scale_add -mulr2n -[_ *+ 2]mulr_natr mulVf ?pnatr_eq0 // scale1r. Qed.

Lemma dag_exp X : dag (exp X) = exp (dag X).
Proof.
apply/esym/limit_eq; apply: converges_ext (converges_dag (exp_converges X)) => K.
by rewrite dag_sum; apply: eq_bigr => k _; rewrite dag_scale_real ?rpredV ?realn // dag_power.
Qed.

Lemma exp_hermitian X : dag X = X -> dag (exp X) = exp X.
Proof. by rewrite dag_exp => ->. Qed.

Lemma commute_exp Y X : GRing.comm Y X -> GRing.comm Y (exp X).
Proof.
move=> commute; apply: converges_unique (converges_mul (converges_const Y) (exp_converges X)) _.
apply: converges_ext (converges_mul (exp_converges X) (converges_const Y)) => K.
rewrite mulr_suml mulr_sumr; apply: eq_bigr => k _.
by rewrite -scalerAl -scalerAr (commrX k commute).
Qed.
End Exponential.
